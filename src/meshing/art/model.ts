import { hashUnit } from "../../math/hash.js";
import { cosTurns, lerp, sinTurns } from "../../math/portable.js";
import { PLANT_ATLAS, SPRITES } from "./atlases.js";

export type Point = readonly [number, number, number];

/** A mesh that stands on the origin, about 1 high and 1 wide. Its RGBA vertex colours hold baked ambient occlusion. */
export interface ModelMesh<Floats = Float32Array, Indices = Uint16Array> {
  positions: Floats;
  normals: Floats;
  uvs: Floats;
  colors: Floats;
  indices: Indices;
  /** Whether its triangles face outwards, and their backs need not be drawn. */
  isOneSided: boolean;
}

/** a + b × `times`. */
export const plus = (a: Point, b: Point, times = 1): Point => [
  a[0] + b[0] * times,
  a[1] + b[1] * times,
  a[2] + b[2] * times,
];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const normalize = (a: Point): Point => plus([0, 0, 0], a, 1 / (Math.sqrt(dot(a, a)) || 1));
export const cross = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
/** The point at `radius` from the y axis and at height `y`. `turn` is its angle, in whole turns. */
export const onCircle = (turn: number, radius: number, y: number): Point => [
  radius * cosTurns(turn),
  y,
  radius * sinTurns(turn),
];

/** The golden angle in turns, which spreads branches most evenly. */
export const GOLDEN_TURN = 0.381966;

/** The `n`th of `count` directions spread evenly over a sphere, from the top down to y = `lowest`. */
export function spiralDirection(n: number, count: number, lowest: number): Point {
  const y = lerp(1, lowest, (n + 0.5) / count);
  return onCircle(n * GOLDEN_TURN, Math.sqrt(1 - y * y), y);
}

/** `steps` + 1 evenly spaced values from 0 to 1. */
export const unitSteps = (steps: number): number[] => Array.from({ length: steps + 1 }, (_, k) => k / steps);

/**
 * Gives the normal and the brightness of foliage at a point, so that a crown is lit as one volume, not card by card.
 */
export type Shading = (at: Point) => [normal: Point, light: number];

/** The fraction of a sprite that is left unused at each edge, so that its neighbours do not bleed in. */
const SPRITE_PADDING = 0.01;
/** A round spray has only stray leaves beyond this fraction of its sprite. */
const SPRAY_WIDTH = 0.84;

/**
 * The part of a sprite that is drawn, as fractions: its width at the foot and at the tip, and where those lie. A
 * transparent fragment costs as much as any other.
 */
function boundsOf(sprite: number): number[] {
  if (sprite < SPRITES.needles) return [SPRAY_WIDTH, SPRAY_WIDTH, (1 - SPRAY_WIDTH) / 2, (1 + SPRAY_WIDTH) / 2];
  return sprite === SPRITES.needles ? [0.9, 0.6, 0, 1] : [1, 1, 0, 1];
}

export class ModelBuilder {
  readonly mesh: ModelMesh<number[], number[]> = {
    positions: [],
    normals: [],
    uvs: [],
    colors: [],
    indices: [],
    isOneSided: false,
  };
  /** The usual width divided by the height. Shapes are built in true proportions, and stored scaled to a width of 1. */
  private readonly aspect: number;

  /** True for the full mesh, and false for the simpler level of detail. */
  readonly isNear: boolean;
  private readonly key: number;

  constructor(aspect: number, isNear: boolean, key: number) {
    this.aspect = aspect;
    this.isNear = isNear;
    this.key = key;
  }

  /** A random number from -0.5 to 0.5, which is the same in both levels of detail. */
  jitter(n: number, k: number): number {
    return hashUnit(this.key, n, k) - 0.5;
  }

  vertex([x, y, z]: Point, normal: Point, light: number, sprite: number, u: number, v: number): number {
    const { positions, normals, uvs, colors } = this.mesh;
    const inside = (t: number): number => SPRITE_PADDING + t * (1 - 2 * SPRITE_PADDING);
    normals.push(...normalize([normal[0] * this.aspect, normal[1], normal[2] * this.aspect]));
    uvs.push(
      ((sprite % PLANT_ATLAS.columns) + inside(u)) / PLANT_ATLAS.columns,
      (Math.floor(sprite / PLANT_ATLAS.columns) + inside(v)) / PLANT_ATLAS.rows,
    );
    colors.push(light, light, light, 1);
    return positions.push(x / this.aspect, y, z / this.aspect) / 3 - 1;
  }

  /** Triangulates the last `rows` × `columns` vertices as a grid. */
  private joinGrid(rows: number, columns: number): void {
    const first = this.mesh.positions.length / 3 - rows * columns;
    for (let k = 0; k < (rows - 1) * columns; k++) {
      const a = first + k;
      if (k % columns < columns - 1) this.mesh.indices.push(a, a + 1, a + columns, a + 1, a + columns + 1, a + columns);
    }
  }

  /**
   * Adds a trunk or branch: a tube along a line, with a radius at each point. Without a `light`, it darkens with
   * height.
   */
  limb(line: Point[], radii: number[], sides: number, sprite: number, light?: number): void {
    let across: Point = [0.13, 0.05, 1];
    line.forEach((middle, k) => {
      const tangent = normalize(plus(line[Math.min(k + 1, line.length - 1)], line[Math.max(k - 1, 0)], -1));
      across = normalize(plus(across, tangent, -dot(across, tangent)));
      for (let side = 0; side <= sides; side++) {
        const [cos, , sin] = onCircle(side / sides, 1, 0);
        const out = plus(plus([0, 0, 0], across, cos), cross(across, tangent), sin);
        this.vertex(plus(middle, out, radii[k]), out, light ?? 1 - 0.45 * middle[1], sprite, side / sides, k & 1);
      }
    });
    this.joinGrid(line.length, sides + 1);
  }

  /** Adds the disc that closes the cut end of a limb. */
  cap(middle: Point, facing: Point, radius: number): void {
    const right = normalize(cross(facing, [0.13, 0.05, 1]));
    const up = normalize(cross(right, facing));
    for (const share of [0, 1]) {
      for (let side = 0; side <= 9; side++) {
        const [cos, , sin] = onCircle(side / 9, share, 0);
        this.vertex(
          plus(plus(middle, right, cos * radius), up, sin * radius),
          facing,
          1,
          SPRITES.cutWood,
          (1 + cos) / 2,
          (1 + sin) / 2,
        );
      }
    }
    this.joinGrid(2, 10);
  }

  /** Adds a sprite along a line, reaching out by `half` on each side. With a `droop`, its edges fold down. */
  strip(line: Point[], half: Point, droop: number, sprite: number, shading: Shading): void {
    const across = droop ? [-1, 0, 1] : [-1, 1];
    const [footWidth, tipWidth, from, to] = boundsOf(sprite);
    line.forEach((middle, k) => {
      const t = k / (line.length - 1);
      const width = lerp(footWidth, tipWidth, t);
      for (const side of across) {
        const at = plus(plus(middle, half, side * width), [0, -droop, 0], side * side * width);
        this.vertex(at, ...shading(at), sprite, (side * width + 1) / 2, lerp(from, to, t));
      }
    });
    this.joinGrid(line.length, across.length);
  }

  /** Adds a round spray of leaves, centred on a point. */
  card(middle: Point, facing: Point, radius: number, sprite: number, shading: Shading): void {
    const right = normalize(cross(facing, [0.1, 1, 0.2]));
    const up = normalize(cross(right, facing));
    this.strip(
      [plus(middle, up, -SPRAY_WIDTH * radius), plus(middle, up, SPRAY_WIDTH * radius)],
      plus([0, 0, 0], right, radius),
      0,
      sprite,
      shading,
    );
  }
}
