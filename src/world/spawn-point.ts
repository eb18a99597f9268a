import { BIOME_NAMES, BIOMES } from "../coarse/biome-table.js";
import { scaleOf } from "../coarse/settings.js";
import { bilinear, xOf, zOf } from "../math/grid.js";
import { cosTurns, length2, sinTurns, smoothstep } from "../math/portable.js";
import type { Ground } from "./ground.js";
import { normalAt, RIVER_SPILL } from "./surface.js";

/** Metres above the ground, so that a camera put there sees as a person does. */
const EYE_HEIGHT = 1.8;
const CANDIDATES_A_SIDE = 72;
/** The least upward part of the normal, all round the spot: about 12°. */
const GENTLE = 0.978;

/** Coarse cells, best first: open, mild and level, above their surroundings, and in sight of heights and water. */
function rankCells({ generator: { coarse } }: Ground): number[] {
  const { map, settings } = coarse;
  const { elevation, lake, biome, temperature } = map.layers;
  const { resolution: side, cellSize } = map;
  const { horizontal, vertical } = scaleOf(settings.size);
  const stride = Math.max(1, Math.floor(side / CANDIDATES_A_SIDE));
  const ranked: { cell: number; score: number }[] = [];
  for (let row = stride; row < side - 1; row += stride) {
    for (let column = stride; column < side - 1; column += stride) {
      const cell = row * side + column;
      const [x, z, height] = [xOf(map, cell), zOf(map, cell), elevation[cell]];
      if (height <= 0 || lake[cell] || Math.max(Math.abs(x), Math.abs(z)) > 0.47 * settings.size) continue;
      const slope =
        length2(elevation[cell + 1] - elevation[cell - 1], elevation[cell + side] - elevation[cell - side]) /
        (2 * cellSize);
      let [outlook, skyline, water] = [0, 0, 0];
      for (let turn = 0; turn < 1; turn += 1 / 8) {
        const heightOut = (metres: number): number =>
          bilinear(map, elevation, x + cosTurns(turn) * metres * horizontal, z + sinTurns(turn) * metres * horizontal);
        outlook += smoothstep(-20, 60, (height - heightOut(600)) / vertical) / 8;
        skyline = Math.max(skyline, smoothstep(0, 1400, (heightOut(6000) - height) / vertical));
        if (heightOut(2500) < 0) water = 0.4;
      }
      const { grass, trees } = BIOMES[BIOME_NAMES[biome[cell]]];
      const meadow =
        grass * smoothstep(0.9, 0.35, trees) + 0.4 * smoothstep(0, 0.3, trees) + smoothstep(-4, 8, temperature[cell]);
      ranked.push({ cell, score: 1.2 * outlook + 1.8 * skyline + water + meadow - 6 * slope });
    }
  }
  return ranked.sort((a, b) => b.score - a.score || a.cell - b.cell).map(({ cell }) => cell);
}

/** The least upward part of the normal around a spot, or 0 if any of it is wet. */
function footing(ground: Ground, x: number, z: number): number {
  const water = ground.generator.water(x - 2, z - 2, 2, 3, RIVER_SPILL);
  let least = 1;
  for (let i = 0; i < 9; i++) {
    const [atX, atZ] = [x - 2 + 2 * (i % 3), z - 2 + 2 * Math.floor(i / 3)];
    if (water.level[i] + 0.5 > ground.heightAt(atX, atZ)) return 0;
    least = Math.min(least, normalAt(ground, atX, atZ).y);
  }
  return least;
}

/** Chosen on unedited ground, so pass a `Ground` without edits. */
export function findSpawnSpot(ground: Ground): { x: number; z: number } {
  const { map } = ground.generator.coarse;
  let best = { x: 0, z: 0, footing: -1 };
  for (const cell of rankCells(ground).slice(0, 24)) {
    // All within one tile, so that a first try needs only one.
    const [left, bottom] = [xOf(map, cell), zOf(map, cell)].map((coordinate) => Math.floor(coordinate / 64) * 64);
    for (let i = 0; i < 49; i++) {
      const [x, z] = [left + 4.25 + 9 * (i % 7), bottom + 4.25 + 9 * Math.floor(i / 7)];
      const quality = footing(ground, x, z);
      if (quality >= GENTLE) return { x, z };
      if (quality > best.footing) best = { x, z, footing: quality };
    }
  }
  return { x: best.x, z: best.z };
}

export function spawnPointAt(ground: Ground, { x, z }: { x: number; z: number }): [number, number, number] {
  return [x, ground.heightAt(x, z) + EYE_HEIGHT, z];
}
