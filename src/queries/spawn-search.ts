import { scaleOf } from "../coarse/settings.js";
import type { CoarseWorld } from "../coarse/world.js";
import type { Point } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import { nearestIndex, xOf, zOf } from "../math/grid.js";
import { cosTurns, length2, sinTurns, smoothstep } from "../math/portable.js";
import { scatterIn, type ScatterObject } from "./scatter.js";
import { solidOf, WIDEST_SOLID } from "./solids.js";
import { normalAt, RIVER_SPILL } from "./surface.js";

const CANDIDATES_PER_SIDE = 44;
/** The least y of the normal all around the spawn point. It is a slope of about 12°. */
const MIN_NORMAL_Y = 0.978;

/** The distances at which the view is sampled in each direction, in metres for a world of the default size. */
const VIEW_DISTANCES = [250, 600, 1200, 2200, 3500, 5000, 7000];
/** Metres around the spawn point that should have nothing solid. */
const OBSTACLE_FREE_RADIUS = 7;
/** Metres around it that should have hardly any trees. */
const CLEARING_RADIUS = 28;
/** Half a person's width, in metres. */
const BODY_RADIUS = 0.4;
/** How far a spawn point in a thicket may be moved within its tile, in steps of `BODY_RADIUS`. */
const MAX_STEPS = 25;

/** Scores a view. It is higher where the ground falls away, mountains stand on the skyline, and water is in sight. */
function viewScoreAt({ map, settings }: CoarseWorld, x: number, height: number, z: number): number {
  const { horizontal, vertical } = scaleOf(settings.size);
  let outlook = 0;
  let skyline = 0;
  let water = 0;
  for (let turn = 0; turn < 1; turn += 1 / 8) {
    const dx = cosTurns(turn) * horizontal;
    const dz = sinTurns(turn) * horizontal;
    let horizon = -1;
    for (const metres of VIEW_DISTANCES) {
      const cell = nearestIndex(map, x + dx * metres, z + dz * metres);
      const angle = (Math.max(map.layers.elevation[cell], 0) - height) / vertical / metres;
      if (metres < 1000) outlook += smoothstep(0.01, -0.1, angle) / 16;
      if (angle < horizon) continue;
      horizon = angle;
      if (metres > 2000) skyline = Math.max(skyline, smoothstep(0.02, 0.24, angle));
      if (metres < 4000 && (map.layers.lake[cell] || map.layers.elevation[cell] < 0)) water = 1;
    }
  }
  return 1.5 * outlook + 2 * skyline + 0.7 * water;
}

/** Coarse cells, best first: open, mild and level, above their surroundings, and in sight of heights and water. */
function rankCells({ generator: { coarse, biomes } }: Ground): number[] {
  const { map, settings } = coarse;
  const { elevation, lake, biome, temperature } = map.layers;
  const { resolution: side, cellSize } = map;
  const stride = Math.max(1, Math.floor(side / CANDIDATES_PER_SIDE));
  const ranked: { cell: number; score: number }[] = [];
  for (let row = stride; row < side - 1; row += stride) {
    for (let column = stride; column < side - 1; column += stride) {
      const cell = row * side + column;
      const x = xOf(map, cell);
      const z = zOf(map, cell);
      const height = elevation[cell];
      if (height <= 0 || lake[cell] || Math.max(Math.abs(x), Math.abs(z)) > 0.47 * settings.size) continue;
      const slope =
        length2(elevation[cell + 1] - elevation[cell - 1], elevation[cell + side] - elevation[cell - side]) /
        (2 * cellSize);
      const { grass, trees } = biomes.rows[biomes.names[biome[cell]]];
      const meadow =
        grass * smoothstep(0.7, 0.2, trees) + 0.3 * smoothstep(0, 0.1, trees) + smoothstep(-4, 8, temperature[cell]);
      ranked.push({ cell, score: (slope < 0.2 ? viewScoreAt(coarse, x, height, z) : 0) + meadow - 4 * slope });
    }
  }
  return ranked.sort((a, b) => b.score - a.score || a.cell - b.cell).map(({ cell }) => cell);
}

/** The least y of the normal around a point, or 0 if any of that ground is wet. */
function flatness(ground: Ground, x: number, z: number): number {
  const water = ground.water(x - 2, z - 2, 2, 3, RIVER_SPILL);
  let least = 1;
  for (let i = 0; i < 9; i++) {
    const atX = x - 2 + 2 * (i % 3);
    const atZ = z - 2 + 2 * Math.floor(i / 3);
    if (water.level[i] + 0.5 > ground.heightAt(atX, atZ)) return 0;
    least = Math.min(least, normalAt(ground, atX, atZ).y);
  }
  return least;
}

/** The nearest dry place with room for a person between the trunks and boulders; or failing that, the one with most room. */
function clearOfSolids(ground: Ground, start: Point): Point {
  const reach = MAX_STEPS * BODY_RADIUS + WIDEST_SOLID + BODY_RADIUS;
  const solids = scatterIn(ground, start.x - reach, start.z - reach, start.x + reach, start.z + reach)
    .filter(({ solidRadius }) => solidRadius > 0)
    .map((object) => ({ ...object.position, radius: solidOf(object).radius }));
  const roomAt = ({ x, z }: Point): number =>
    solids.reduce((least, solid) => Math.min(least, length2(solid.x - x, solid.z - z) - solid.radius), BODY_RADIUS);
  let best = { place: start, room: roomAt(start) };
  for (let ring = 1; ring <= MAX_STEPS && best.room < BODY_RADIUS; ring++) {
    for (let k = 0; k < 6 * ring; k++) {
      const turn = k / (6 * ring);
      const place = {
        x: start.x + ring * BODY_RADIUS * cosTurns(turn),
        z: start.z + ring * BODY_RADIUS * sinTurns(turn),
      };
      const room = roomAt(place);
      if (room > best.room && flatness(ground, place.x, place.z) > 0) best = { place, room };
    }
  }
  return best.place;
}

/** Chooses the spawn point. Pass a `Ground` without edits. */
export function findSpawnSpot(ground: Ground): { x: number; z: number } {
  const { map } = ground.generator.coarse;
  let best = { x: 0, z: 0, flatness: -1 };
  for (const cell of rankCells(ground).slice(0, 24)) {
    // The candidates all lie in one tile, so that a first success generates only that one.
    const [left, bottom] = [xOf(map, cell), zOf(map, cell)].map((coordinate) => Math.floor(coordinate / 64) * 64);
    const objects = scatterIn(ground, left, bottom, left + 64, bottom + 64);
    for (let i = 0; i < 49; i++) {
      const x = left + 14.25 + 6 * (i % 7);
      const z = bottom + 14.25 + 6 * Math.floor(i / 7);
      const within = (metres: number): ScatterObject[] =>
        objects.filter(({ position }) => length2(position.x - x, position.z - z) < metres);
      const crowding =
        within(OBSTACLE_FREE_RADIUS).filter(({ solidRadius, height }) => solidRadius > 0 || height > 1).length +
        within(CLEARING_RADIUS).filter(({ height }) => height > 4).length / 3;
      const quality = Math.min(flatness(ground, x, z), MIN_NORMAL_Y) - 0.002 * Math.floor(Math.min(crowding, 5));
      if (quality >= MIN_NORMAL_Y) return { x, z };
      if (quality > best.flatness) best = { x, z, flatness: quality };
    }
  }
  return clearOfSolids(ground, { x: best.x, z: best.z });
}
