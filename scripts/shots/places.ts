import { type Point, TECTONIC_CONTEXTS, type Vector, type World } from "terrane";
import { forkRandom } from "../../src/math/random.js";
import { chamber, lavaTube, mouth, sinkhole, vein } from "./caves.js";
import { LANDFORM_STOPS } from "./landforms.js";
import {
  best,
  type Cell,
  cellAt,
  clearance,
  coarseHeight,
  indexAt,
  land,
  lighting,
  ring,
  type View,
  viewOf,
} from "./view-search.js";

export type { View };

const EYE_HEIGHT = 1.8;
/** Contexts whose beds lie level and differ most in colour. */
const BANDED = ["stable-continental", "continental-rift"];

const raised = ({ x, y, z }: Vector, by: number): Vector => ({ x, y: y + by, z });
const greenness = ({ biome }: Cell): number => Math.min(biome.trees, 0.6) + 0.5 * biome.grass;

function summit(world: World): Cell | null {
  return best(
    land(world),
    ({ y, relief, index }) =>
      Math.min(y, 1500) + 0.5 * y + relief - 70 * Math.max(world.map.layers.temperature[index], -3),
  );
}

function range(world: World): View | null {
  const peak = summit(world);
  return peak && viewOf(world, raised(peak, -0.3 * peak.y), 2.8 * peak.y, 0.75 * peak.y, 150);
}

function aerial(world: World): View | null {
  const peak = summit(world);
  return peak && viewOf(world, raised(peak, -peak.y), 0.2 * world.size, 3000, 800);
}

function canyon(world: World): View | null {
  const { context, rainfall, maturity } = world.map.layers;
  const depth = (cell: Cell): number => {
    const rims = ring(cell, 500, 8).map(({ x, z }) => coarseHeight(world, x, z) - cell.y);
    const walls = Math.max(...[0, 1, 2, 3].map((k) => Math.min(rims[k], rims[k + 4], 400)));
    const banding = BANDED.includes(TECTONIC_CONTEXTS[context[cell.index]]) ? 2 : 1;
    return (walls * banding * (1.5 - maturity[cell.index])) / (400 + rainfall[cell.index]);
  };
  const floor = best(land(world), depth, 0);
  return floor && viewOf(world, raised(floor, 0.4 * floor.relief), 900, floor.y + 0.9 * floor.relief, 50);
}

function river(world: World): View | null {
  const views = world.rivers.flatMap(({ points }) =>
    points.flatMap((point, k) => {
      const far = points[k - 16];
      if (k % 6 > 0 || !far || point.y < 3) return [];
      const cell = cellAt(world, far.x, far.z);
      const view = { eye: raised(point, 38), target: raised(far, 12) };
      const scenery = Math.min(point.width, 16) / 6 + Math.min(cell.relief, 220) / 110 + 2 * greenness(cell);
      const isLake = world.map.layers.lake[cell.index] > 0;
      return isLake ? [] : [{ view, score: scenery + lighting(view) + 20 * Math.min(clearance(world, view), 0.05) }];
    }),
  );
  return best(views, ({ score }) => score)?.view ?? null;
}

function lake(world: World): View | null {
  const found = best(world.lakes, ({ area, center }) => {
    const shore = ring({ ...center, y: 0 }, Math.sqrt(area), 8).map(({ x, z }) => cellAt(world, x, z));
    return (
      Math.sqrt(Math.min(area, 2e6)) *
      shore.reduce((sum, cell) => sum + (60 + cell.relief) * (0.3 + greenness(cell)), 0)
    );
  });
  if (!found) return null;
  const isLake = ({ x, z }: Vector): boolean => world.lakes[world.map.layers.lake[indexAt(world, x, z)] - 1] === found;
  const middle = { ...found.center, y: found.level + 30 };
  const eyes = [0, 0.2, 0.4, 0.6].flatMap((share) => ring(middle, share * Math.sqrt(found.area))).filter(isLake);
  const views = eyes.flatMap((eye) => ring(raised(eye, 20), 700).map((target) => ({ eye, target })));
  // Water in front, then a near shore, and hills behind it.
  return best(views, (view) => {
    const ahead = (t: number): Vector => ({
      x: view.eye.x + (view.target.x - view.eye.x) * t,
      y: 0,
      z: view.eye.z + (view.target.z - view.eye.z) * t,
    });
    const hills = [1, 2, 4, 8].map((t) =>
      Math.min((coarseHeight(world, ahead(t).x, ahead(t).z) - found.level) / (700 * t), 0.2),
    );
    return (
      lighting(view) +
      2 * Number(isLake(ahead(0.4))) +
      Number(!isLake(ahead(0.8))) +
      4 * hills.reduce((sum, rise) => sum + rise)
    );
  });
}

function coast(world: World): View | null {
  const seaShare = (cell: Cell): number =>
    ring(cell, 700).filter(({ x, z }) => coarseHeight(world, x, z) < 0).length / 16;
  const warmth = (cell: Cell): number => Math.min(world.map.layers.temperature[cell.index], 22) / 15;
  const shores = land(world).filter(({ y }) => y < 25);
  const shore = best(
    shores,
    (cell) => Math.min(cell.relief, 160) / 100 + greenness(cell) + warmth(cell) - 6 * Math.abs(seaShare(cell) - 0.4),
  );
  if (!shore) return null;
  // From over the water, along the shore.
  const views = ring(shore, 520).map((eye) => ({ eye: { ...eye, y: 60 }, target: { x: shore.x, y: 15, z: shore.z } }));
  const isSea = ({ x, z }: Vector): number => Number(coarseHeight(world, x, z) < 0);
  return best(views, (view) => {
    const { eye, target } = view;
    const beyond = ring({ x: 3 * target.x - 2 * eye.x, y: 0, z: 3 * target.z - 2 * eye.z }, 500);
    const seaBeyond = beyond.reduce((sum, point) => sum + isSea(point), 0) / beyond.length;
    const seaBetween = isSea({ x: (eye.x + target.x) / 2, y: 0, z: (eye.z + target.z) / 2 });
    return lighting(view) + 10 * isSea(eye) + 2 * seaBetween - 3 * Math.abs(seaBeyond - 0.25);
  });
}

/** A view from near `place` with nothing in the way, and about `wanted` trees in the middle distance. */
function onFoot(world: World, place: Vector, wanted: number): View | null {
  const objects = world.findScatter({ x: place.x, z: place.z, radius: 330 }).filter(({ height }) => height > 1);
  const views = [60, 130, 200, 260]
    .flatMap((radius) => ring(place, radius))
    .filter(({ x, z }) => !world.surfaceAt(x, z).water && world.surfaceAt(x, z).normal.y > 0.93)
    .flatMap(({ x, z }) => {
      const eye = { x, y: world.heightAt(x, z) + EYE_HEIGHT, z };
      return ring(raised(eye, 4), 60, 12).map((target) => ({ eye, target }));
    });
  return best(views, (view) => {
    const { eye, target } = view;
    let blocking = 0;
    let seen = 0;
    for (const { position, height } of objects) {
      const away = Math.hypot(position.x - eye.x, position.z - eye.z);
      const isAhead = (position.x - eye.x) * (target.x - eye.x) + (position.z - eye.z) * (target.z - eye.z) > 48 * away;
      if (away < 0.8 * height || (isAhead && away < 1.3 * height + 3)) blocking++;
      else if (isAhead && away < 80 && height > 4) seen++;
    }
    const rise = world.heightAt(target.x, target.z) - eye.y;
    return lighting(view) - blocking - Math.abs(seen - wanted) / 20 - Math.abs(rise + 4) / 6;
  });
}

function forest(world: World): View | null {
  const wood = best(
    land(world),
    (cell) => -Math.abs(cell.biome.trees - 0.7) - Math.abs(cell.relief - 110) / 200 + Math.min(cell.y, 300) / 2000,
  );
  return wood && onFoot(world, wood, 45);
}

function desert(world: World): View | null {
  const { rainfall, temperature } = world.map.layers;
  const dry = best(
    land(world),
    ({ index, relief }) => temperature[index] / 12 - rainfall[index] / 120 + Math.min(relief, 160) / 110,
  );
  return dry && viewOf(world, raised(dry, 10), 700, dry.y + 40, 14);
}

/** A view at eye height from random walkable, dry ground, in a random direction that no trunk or bush blocks. */
export function randomView(world: World, number: number): View & { biome: string } {
  const random = forkRandom(world.seed, `view ${number}`);
  const cells = land(world);
  for (let tries = 0; ; tries++) {
    const cell = cells[Math.floor(random.float() * cells.length)];
    const x = cell.x + random.range(-50, 50);
    const z = cell.z + random.range(-50, 50);
    const turn = random.range(0, 2 * Math.PI);
    const { height, water, normal, biome } = world.surfaceAt(x, z);
    const ahead = (metres: number): Point => ({ x: x + metres * Math.sin(turn), z: z + metres * Math.cos(turn) });
    const isBlocked = world.findScatter({ ...ahead(1.5), radius: 3 }).some((object) => object.height > 1.4);
    if ((water || normal.y < 0.8 || isBlocked) && tries < 200) continue;
    const rise = Math.max(world.heightAt(ahead(20).x, ahead(20).z) - height, -6);
    const eye = { x, y: height + EYE_HEIGHT, z };
    return { eye, target: { ...ahead(20), y: eye.y + 0.6 * rise }, biome };
  }
}

/** From a metre or two under the sea, over a shallow bed, towards the shore. */
function underwater(world: World): View | null {
  const shore = coast(world);
  if (!shore) return null;
  const { eye, target } = shore;
  const at = (t: number): Point => ({ x: eye.x + (target.x - eye.x) * t, z: eye.z + (target.z - eye.z) * t });
  const depths = Array.from({ length: 200 }, (_, k) => ({
    t: k / 200,
    depth: -world.heightAt(at(k / 200).x, at(k / 200).z),
  }));
  const spot = best(depths, ({ depth }) => -Math.abs(depth - 4));
  return (
    spot && { eye: { ...at(spot.t), y: -spot.depth / 2 }, target: { ...at(spot.t + 0.02), y: 1 - spot.depth / 2 } }
  );
}

/** What the README's example shows. */
function spawn(world: World): View {
  const [eye, target] = [world.spawnPoint(), world.spawnTarget()].map(([x, y, z]) => ({ x, y, z }));
  return { eye, target };
}

/** The stops of the screenshot tour. Each finds its view from a world's data, or returns null if the world has none. */
export const TOUR = {
  range,
  aerial,
  canyon,
  river,
  lake,
  coast,
  forest,
  desert,
  underwater,
  ...LANDFORM_STOPS,
  mouth,
  sinkhole,
  chamber,
  vein,
  lavaTube,
  spawn,
};
