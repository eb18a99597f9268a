// Marching cubes. Values above 0 are air. Corner c of a cube lies at x = bit 0 of c, y = bit 1 and z = bit 2;
// edge e runs from corner `e >> 2` along axis `e & 3`.
import { isInBox, type SampleBox } from "./blocks.js";

const edgeBetween = (a: number, b: number): number => 4 * Math.min(a, b) + ((a ^ b) >> 1);

/** The corners of each face, anticlockwise from outside. */
const FACES = [0, 1, 2].flatMap((axis) => {
  const u = 1 << ((axis + 1) % 3);
  const v = 1 << ((axis + 2) % 3);
  return [[0, v, u | v, u], [0, u, u | v, v].map((corner) => corner | (1 << axis))];
});

const liesOn = (edge: number, face: number[]): boolean =>
  face.includes(edge >> 2) && face.includes((edge >> 2) | (1 << (edge & 3)));

/** Each face cuts off its solid corners by itself, so two cubes always agree on the face between them. */
function loopsOf(air: number): number[][] {
  const isAir = (corner: number): boolean => ((air >> corner) & 1) === 1;
  const next = new Map<number, number>();
  for (const face of FACES) {
    for (let first = 0; first < 4; first++) {
      if (isAir(face[first]) || !isAir(face[(first + 3) % 4])) continue;
      let last = first;
      while (!isAir(face[(last + 1) % 4])) last++;
      next.set(edgeBetween(face[(first + 3) % 4], face[first]), edgeBetween(face[last % 4], face[(last + 1) % 4]));
    }
  }
  const loops: number[][] = [];
  for (const start of next.keys()) {
    if (loops.some((loop) => loop.includes(start))) continue;
    const loop = [start];
    for (let edge = next.get(start) as number; edge !== start; edge = next.get(edge) as number) loop.push(edge);
    loops.push(loop);
  }
  return loops;
}

/** From a corner none of whose diagonals lies in a face, where the next cube might draw one too. */
function fanOf(loop: number[]): number[] {
  const turns = loop.map((_, k) => [...loop.slice(k), ...loop.slice(0, k)]);
  const isClear = ([apex, ...rest]: number[]): boolean =>
    !rest.slice(1, -1).some((edge) => FACES.some((face) => liesOn(apex, face) && liesOn(edge, face)));
  const [apex, ...rest] = turns.find(isClear) ?? loop;
  return rest.slice(1).flatMap((edge, k) => [apex, rest[k], edge]);
}

const casesByAir: { loops: number[][]; edges: Uint8Array }[] = [];

/** A cube's loops of edges, and three edges for each of its triangles a, b, c. (b − a) × (c − a) points into the air. */
function caseOf(air: number): (typeof casesByAir)[number] {
  if (casesByAir[air]) return casesByAir[air];
  const loops = loopsOf(air);
  return (casesByAir[air] = { loops, edges: Uint8Array.from(loops.flatMap(fanOf)) });
}

/** Triangles that share their vertices. */
export interface Isosurface {
  /** x, y and z of each vertex, in metres from the box's corner. */
  positions: number[];
  /** For each vertex, its edge, or the nearest on its own side of a box's edge: four times the index of the sample that it starts from, plus its axis. */
  edges: number[];
  indices: number[];
  /** For each triangle, the index of the first sample of its cube. */
  cubes: number[];
}

export type CubeTest = (x: number, y: number, z: number) => boolean;

/** By edge: one more than the number of its vertex. All zero between calls. */
let numbers = new Int32Array(0);
/** The vertices in the angles of boxes. It is empty between calls. */
const angles = new Map<number, number>();

/** The surface between the solid and the air of a box. `isLeftOut` is asked of each cube that has some, by its place in the world. */
export function marchCubes(values: Float64Array, box: SampleBox, isLeftOut?: CubeTest): Isosurface {
  const { wide, high, long } = box;
  const layer = wide * long;
  const facets: Isosurface = { positions: [], edges: [], indices: [], cubes: [] };
  const found: number[] = [];
  for (let y = 0; y < high - 1; y++) {
    for (let z = 0; z < long - 1; z++) {
      let at = wide * z + layer * y;
      let west = airOnSide(values, at, layer, wide);
      for (let x = 0; x < wide - 1; x++, at++) {
        const east = airOnSide(values, at + 1, layer, wide);
        const air = west | (east << 1);
        west = east;
        if (air !== 0 && air !== 255 && !isLeftOut?.(box.x + x, box.y + y, box.z + z)) found.push(at, air);
      }
    }
  }
  if (numbers.length < 4 * values.length) numbers = new Int32Array(4 * values.length);
  for (let k = 0; k < found.length; k += 2) addCube(facets, values, box, found[k], found[k + 1]);
  for (const edge of facets.edges) numbers[edge] = 0;
  if (angles.size > 0) angles.clear();
  return facets;
}

function airOnSide(values: Float64Array, at: number, up: number, north: number): number {
  return (
    Number(values[at] > 0) |
    (Number(values[at + up] > 0) << 2) |
    (Number(values[at + north] > 0) << 4) |
    (Number(values[at + up + north] > 0) << 6)
  );
}

/** The index of a corner of the cube whose first sample is `first`. */
export const sampleOf = ({ wide, long }: SampleBox, first: number, corner: number): number =>
  first + (corner & 1) + ((corner >> 1) & 1) * wide * long + (corner >> 2) * wide;

/** The number of the vertex on an edge of a cube, which is added if it is new. */
function vertexOn(facets: Isosurface, values: Float64Array, box: SampleBox, first: number, edge: number): number {
  const axis = edge & 3;
  const from = sampleOf(box, first, edge >> 2);
  if (numbers[4 * from + axis] === 0) {
    const { wide } = box;
    const layer = wide * box.long;
    const share = values[from] / (values[from] - values[from + (axis === 0 ? 1 : axis === 1 ? layer : wide)]);
    facets.positions.push(
      (from % wide) + (axis === 0 ? share : 0),
      Math.floor(from / layer) + (axis === 1 ? share : 0),
      Math.floor((from % layer) / wide) + (axis === 2 ? share : 0),
    );
    numbers[4 * from + axis] = facets.edges.push(4 * from + axis);
  }
  return numbers[4 * from + axis] - 1;
}

function addCube(facets: Isosurface, values: Float64Array, box: SampleBox, first: number, air: number): void {
  let inBox = 0;
  for (let corner = 0; corner < 8; corner++) if (isInBox(values[sampleOf(box, first, corner)])) inBox |= 1 << corner;
  if (inBox !== 0) addSquareCube(facets, air, inBox, (edge) => vertexOn(facets, values, box, first, edge));
  else for (const edge of caseOf(air).edges) facets.indices.push(vertexOn(facets, values, box, first, edge));
  while (3 * facets.cubes.length < facets.indices.length) facets.cubes.push(first);
}

const isLevel = (edge: number): boolean => (edge & 3) !== 1;

/**
 * Where the surface crosses a box's wall on a level edge, and then cuts one corner off an upright face of the cube, it
 * goes around a right angle and not straight across. This gives the upright edge of that cut, or else -1. Both cubes on
 * a face agree.
 */
function uprightEdgeOf(edge: number, air: number, inBox: number): number {
  const isAir = (corner: number): number => (air >> corner) & 1;
  const from = edge >> 2;
  const to = from | (1 << (edge & 3));
  if (!isLevel(edge) || (((inBox >> from) | (inBox >> to)) & 1) === 0 || isAir(from ^ 2) !== isAir(to ^ 2)) return -1;
  const alone = isAir(from) === isAir(from ^ 2) ? to : from;
  return edgeBetween(alone, alone ^ 2);
}

/**
 * The usual triangles, with each vertex that has an upright edge moved to that edge's height, and a wall from there to
 * where it was. The floor and the wall have vertices of their own in the angle, so that each keeps its normal.
 */
function addSquareCube(facets: Isosurface, air: number, inBox: number, vertexOf: (edge: number) => number): void {
  const { positions, indices } = facets;
  const { loops, edges } = caseOf(air);
  const moved = (edge: number, isOfWall: boolean): number => {
    const vertex = vertexOf(edge);
    const upright = uprightEdgeOf(edge, air, inBox);
    if (upright < 0) return vertex;
    const onFloor = vertexOf(upright);
    // A vertex may be moved both up and down, by the cubes over and under it.
    const key = 4 * vertex + ((edge >> 2) & 2) + Number(isOfWall);
    if (!angles.has(key)) {
      positions.push(positions[3 * vertex], positions[3 * onFloor + 1], positions[3 * vertex + 2]);
      angles.set(key, facets.edges.push(facets.edges[isOfWall ? vertex : onFloor]) - 1);
    }
    return angles.get(key) as number;
  };
  for (const edge of edges) indices.push(moved(edge, false));
  for (const loop of loops) {
    loop.forEach((edge, k) => {
      const next = loop[(k + 1) % loop.length];
      if (!isLevel(edge) || !isLevel(next) || ((edge ^ next) >> 2) & 2) return;
      const [a, b] = [edge, next].map(vertexOf);
      const [d, c] = [edge, next].map((each) => moved(each, true));
      if (c !== b) indices.push(a, b, c);
      if (d !== a) indices.push(a, c, d);
    });
  }
}

/** (b − a) × (c − a) of the triangle whose indices start at `first`: its normal times twice its area. */
export function crossOf(
  { positions: p, indices }: Pick<Isosurface, "positions" | "indices">,
  first: number,
  into: Float64Array,
): Float64Array {
  const a = 3 * indices[first];
  const b = 3 * indices[first + 1];
  const c = 3 * indices[first + 2];
  into[0] = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
  into[1] = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
  into[2] = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
  return into;
}

/** Cubic metres of solid in each cube, by its first sample, less a constant for each column that depends on its lowest samples alone. */
export function solidVolumes(values: Float64Array, box: SampleBox, isLeftOut?: CubeTest): Float64Array {
  const facets = marchCubes(values, box, isLeftOut);
  const { positions, indices, cubes } = facets;
  const layer = box.wide * box.long;
  const volumes = new Float64Array(values.length);
  // The solid share of each cube's top: that of its bottom, less the floors in it, plus the ceilings.
  const tops = new Float64Array(values.length);
  const cross = new Float64Array(3);
  for (let k = 0; k < indices.length; k += 3) {
    const cube = cubes[k / 3];
    const area = crossOf(facets, k, cross)[1] / 2;
    const y =
      (positions[3 * indices[k] + 1] + positions[3 * indices[k + 1] + 1] + positions[3 * indices[k + 2] + 1]) / 3;
    volumes[cube] += area * (y - Math.floor(cube / layer));
    tops[cube] -= area;
  }
  for (let cube = 0; cube < values.length - layer; cube++) {
    if (cube >= layer) tops[cube] += tops[cube - layer];
    volumes[cube] += tops[cube];
  }
  return volumes;
}
