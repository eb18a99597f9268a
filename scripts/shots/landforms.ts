// The stops of the screenshot tour that show what rivers, beds, ice, wind and waves have made.
import { type RiverPoint, TECTONIC_CONTEXTS, type Vector, type World } from "terrane";
import { POINT_STRIDE } from "../../src/coarse/world.js";
import { groundOf } from "../../src/maps/internals.js";
import { best, type Cell, cellAt, coarseHeight, indexAt, land, ring, type View, viewOf } from "./view-search.js";

const contextOf = (world: World, { index }: Cell): string => TECTONIC_CONTEXTS[world.map.layers.context[index]];
const heightsAround = (world: World, place: Vector, radius: number): number[] =>
  ring(place, radius, 12).map(({ x, z }) => coarseHeight(world, x, z));
/** The height of a valley's walls: the lower of two opposite heights, at the bearing where that is greatest. */
const wallHeight = (around: number[]): number =>
  Math.max(...around.map((height, k) => Math.min(height, around[(k + 6) % 12])));
const viewFrom = (eye: Vector, above: number, target: Vector): View => ({ eye: { ...eye, y: eye.y + above }, target });

/** The stretches of every river, each with the point some way upstream of it. */
function reaches(world: World, back: number): { point: RiverPoint; upstream: RiverPoint }[] {
  return world.rivers.flatMap(({ points }) => points.slice(back).map((point, k) => ({ point, upstream: points[k] })));
}

function volcano(world: World): View | null {
  const cones = land(world).filter((cell) => contextOf(world, cell) === "subduction-zone");
  const top = best(cones, (cell) => cell.y - Math.max(...heightsAround(world, cell, 2000)), 200);
  return top && viewOf(world, { ...top, y: 0.6 * top.y }, 4200, top.y, 200);
}

function mesa(world: World): View | null {
  const young = land(world).filter(({ index }) => world.map.layers.maturity[index] < 0.3);
  const alone = (cell: Cell): number => cell.y - heightsAround(world, cell, 650).sort((a, b) => b - a)[2];
  const top = best(young, (cell) => alone(cell) - world.map.layers.rainfall[cell.index] / 12);
  return top && viewOf(world, { ...top, y: top.y - 90 }, 1500, top.y + 130, 80);
}

function hogback(world: World): View | null {
  const folded = land(world).filter(
    (cell) =>
      contextOf(world, cell) === "continental-collision" &&
      cell.y < 500 &&
      world.map.layers.temperature[cell.index] > 7,
  );
  const crest = best(folded, (cell) => {
    const around = heightsAround(world, cell, 450);
    const across = cell.y + wallHeight(around.map((height) => -height));
    return (
      across -
      Math.abs(cell.y - wallHeight(heightsAround(world, cell, 900))) -
      0.3 * (Math.max(...heightsAround(world, cell, 1500)) - cell.y)
    );
  });
  return crest && viewOf(world, crest, 1900, crest.y + 650, 200);
}

/** Where a river cuts through a ridge, with open land before and after. */
function waterGap(world: World): View | null {
  const wallsAt = (point: Vector): number => wallHeight(heightsAround(world, point, 300)) - point.y;
  const gaps = world.rivers.flatMap(({ points }) =>
    points.flatMap((point, k) => {
      if (
        k % 8 > 0 ||
        world.map.layers.temperature[indexAt(world, point.x, point.z)] < 6 ||
        !points[k - 45] ||
        !points[k + 45] ||
        contextOf(world, cellAt(world, point.x, point.z)) !== "continental-collision"
      )
        return [];
      return [
        {
          view: viewFrom(points[k + 45], 190, point),
          score: wallsAt(point) - wallsAt(points[k - 45]) - wallsAt(points[k + 45]),
        },
      ];
    }),
  );
  return best(gaps, ({ score }) => score)?.view ?? null;
}

function cliff(world: World): View | null {
  const bare = land(world).filter(({ index, y }) => y > 250 && world.map.layers.temperature[index] > 3);
  const face = best(bare, (cell) => cell.y - Math.max(Math.min(...heightsAround(world, cell, 130)), 0));
  if (!face) return null;
  const foot = best(ring(face, 420), ({ x, z }) => -coarseHeight(world, x, z)) ?? face;
  return {
    eye: { ...foot, y: Math.max(world.heightAt(foot.x, foot.z) + 60, face.y - 110) },
    target: { ...face, y: face.y - 90 },
  };
}

/** Where a steep stream comes out on a plain. */
function fan(world: World): View | null {
  const { drainedArea, rainfall } = world.map.layers;
  const mouths = land(world).filter(({ index }) => (drainedArea?.[index] ?? 0) > 2e5 && rainfall[index] < 900);
  const mouth = best(mouths, (cell) => {
    const around = heightsAround(world, cell, 450).sort((a, b) => a - b);
    return around[10] - cell.y - 4 * Math.abs(around[5] - cell.y);
  });
  return mouth && viewOf(world, mouth, 650, mouth.y + 150, 100);
}

function brook(world: World): View | null {
  const small = reaches(world, 2).filter(({ point }, k) => k % 20 === 0 && point.width < 3 && point.y > 10);
  const found = best(small, ({ point, upstream }) => {
    const { biome } = cellAt(world, point.x, point.z);
    return (
      biome.grass -
      Math.abs(upstream.y - point.y - 1) +
      Math.min(world.map.layers.rainfall[indexAt(world, point.x, point.z)], 800) / 800
    );
  });
  return found && viewFrom(found.point, 4, found.upstream);
}

/** A bend with its bar, cut bank and terraces. */
function meander(world: World): View | null {
  const found = best(reaches(world, 12), ({ point, upstream }) =>
    point.y < 4 || point.y === upstream.y || point.width < 8
      ? 0
      : (1.1 - cellAt(world, point.x, point.z).biome.trees) *
        point.width *
        (200 - Math.hypot(point.x - upstream.x, point.z - upstream.z)),
  );
  return found && viewOf(world, found.point, 130, found.point.y + 60, 45);
}

function waterfall(world: World): View | null {
  const falls = world.rivers.flatMap(({ points }) =>
    points.flatMap((lip, k) => {
      const foot = points[k + 1];
      const below = points[k + 4];
      if (!below || Math.hypot(foot.x - lip.x, foot.z - lip.z) > 3 || lip.y - foot.y < 3) return [];
      return [{ view: viewFrom(below, 8, { ...lip, y: (lip.y + foot.y) / 2 }), score: (lip.y - foot.y) * lip.width }];
    }),
  );
  return best(falls, ({ score }) => score)?.view ?? null;
}

function oxbow(world: World): View | null {
  const { courses, points } = groundOf(world, "oxbow").generator.coarse.rivers;
  const middles = courses
    .filter(({ isOxbow }) => isOxbow)
    .map(({ first, count }) => points.subarray((first + (count >> 1)) * POINT_STRIDE));
  const [x, y, z] = best(middles, (point) => point[3]) ?? [];
  return x === undefined ? null : viewOf(world, { x, y, z }, 260, y + 190, 100);
}

/** Where several rivers to the sea start from one point. */
function delta(world: World): View | null {
  const heads = world.rivers
    .filter(({ mouth, points }) => mouth === "sea" && points[0].y < 3)
    .map(({ points }) => points[0]);
  const head = best(heads, ({ x, z, width }) => width * heads.filter((other) => other.x === x && other.z === z).length);
  return head && viewOf(world, head, 600, 520, 300);
}

function glacier(world: World): View | null {
  const iceAt = ({ x, z }: Vector): number => world.map.layers.ice?.[indexAt(world, x, z)] ?? 0;
  const tongue = best(
    land(world).filter((cell) => iceAt(cell) > 80),
    (cell) => ring(cell, 400).reduce((sum, point) => sum + iceAt(point), 0) - cell.y / 2,
  );
  return tongue && viewOf(world, tongue, 1700, tongue.y + 350, 200);
}

/** The broad floor of a cold valley between high walls. */
function trough(world: World): View | null {
  const cold = land(world).filter(({ index }) => world.map.layers.temperature[index] < 7);
  const floor = best(
    cold,
    (cell) =>
      wallHeight(heightsAround(world, cell, 700)) - 3 * Math.max(...heightsAround(world, cell, 180)) + 2 * cell.y,
    60,
  );
  return floor && viewOf(world, { ...floor, y: floor.y + 100 }, 1200, floor.y + 250, 150);
}

/** A small, high lake in its cirque. */
function tarn(world: World): View | null {
  const small = world.lakes.filter(
    ({ area, center }) => area < 6e5 && world.map.layers.temperature[indexAt(world, center.x, center.z)] < 6,
  );
  const lake = best(
    small,
    ({ level, center }) => level - 2000 * (world.map.layers.ice?.[indexAt(world, center.x, center.z)] ?? 0),
    300,
  );
  return lake && viewOf(world, { ...lake.center, y: lake.level + 30 }, 650, lake.level + 170, 60);
}

function fjord(world: World): View | null {
  const shores = land(world).filter(({ y, index }) => y < 400 && world.map.layers.temperature[index] < 9);
  const inlets = shores
    .flatMap((cell) => ring({ ...cell, y: 0 }, 260, 4))
    .filter(({ x, z }) => coarseHeight(world, x, z) < -8);
  const inlet = best(inlets, (point) => wallHeight(heightsAround(world, point, 750)), 90);
  return inlet && viewOf(world, inlet, 1500, 380, 200);
}

function dunes(world: World): View | null {
  const sandAt = ({ x, z }: Vector): number => world.map.layers.dunes?.[indexAt(world, x, z)] ?? 0;
  const middle = best(land(world), (cell) => ring(cell, 300, 6).reduce((sum, point) => sum + sandAt(point), 0), 20);
  if (!middle) return null;
  // From downwind, where the slip faces show.
  const x = middle.x + 230 * Math.sign(world.map.layers.windX[middle.index]);
  const z = middle.z - 170;
  return viewFrom({ x, y: world.heightAt(x, z), z }, 45, middle);
}

function seaCliff(world: World): View | null {
  const cliffAt = ({ x, z }: Vector): number => world.map.layers.seaCliff?.[indexAt(world, x, z)] ?? 0;
  const seaOff = (cell: Vector, metres: number): Vector[] =>
    ring(cell, metres).filter(({ x, z }) => coarseHeight(world, x, z) < 0);
  const brinks = land(world).filter((cell) => cliffAt(cell) > 10 && seaOff(cell, 130).length > 2);
  const brink = best(brinks, (cell) => Math.min(cell.y, cliffAt(cell)) + seaOff(cell, 330).length);
  const offshore = brink && seaOff(brink, 330);
  return brink && offshore?.length
    ? { eye: { ...offshore[offshore.length >> 2], y: 45 }, target: { ...brink, y: 15 } }
    : null;
}

// biome-ignore format: a list
export const LANDFORM_STOPS = {
  volcano, mesa, hogback, waterGap, cliff, fan, brook, meander, waterfall, oxbow, delta, glacier, trough, tarn, fjord, dunes, seaCliff,
};
