// AssemblyScript. Paints the maps of the ground's cover. No query reads their colours, so those may change.
import { biomePair } from "../../ecology/kernels/biomes.as";
import { barenessOf, beachTop, CoverInput, CoverSample, gully, sampleCover, shore } from "../../ecology/kernels/cover.as";
import { blend, floatAt, intAt } from "../../math/kernels/lanes.as";
import { maxOf, rounded, smoothstep } from "../../math/kernels/scalars.as";
import { GRASS, NO_GRASS, PAINT_SIDE } from "../constants";
import { CELLS, putHeight, putShares, putTexel, siteIndex, texelIndex } from "./texels.as";

/** The seabed cannot be seen through this many metres of water from afar, so its cover is not sampled. */
const HIDDEN_SEABED_DEPTH = 40.0;
/** That applies to chunks whose cells are wider than this, in metres. */
const HIDDEN_SEABED_CELL = 4.0;

@inline function coverAt(covers: usize, column: i32, row: i32): CoverSample {
  return changetype<CoverSample>(covers + <usize>(row * (CELLS + 1) + column) * offsetof<CoverSample>());
}

/** The share of a sample that no edit has turned over. */
@inline function keptAt(disturbed: usize, i: i32): f64 { return disturbed === 0 ? 1 : 1 - <f64>floatAt(disturbed, i); }

/** In sRGB from 0 to 255, for the cover that was last sampled. */
@inline function grassColor(ground: CoverInput, cover: CoverSample): v128 {
  const strawToMeadow = blend(f32x4(152, 136, 94, 0), f32x4(98, 120, 60, 0), <f32>cover.lushness);
  const moor = f32x4(122, 118, 76, 0);
  const byClimate = blend(moor, strawToMeadow, <f32>smoothstep(-4, 4, cover.temperature));
  const byBiome = v128.shuffle<f32>(f32x4.demote_f64x2_zero(biomePair(2)), f32x4.demote_f64x2_zero(biomePair(4)), 0, 1, 4, 5);
  const natural = blend(byClimate, byBiome, <f32>(0.25 * (1 - cover.snow)));
  return blend(natural, f32x4(<f32>ground.placedRed, <f32>ground.placedGreen, <f32>ground.placedBlue, 0), <f32>ground.placedShare);
}

/** Samples the cover along a row into `covers`, and paints what neither paint nor an overlay changes. */
export function paintCoverRow(inputs: usize, covers: usize, disturbed: usize, vegetation: usize, tint: usize, row: i32): void {
  let sampled = changetype<CoverInput>(inputs);
  for (let column = 0; column <= CELLS; column++) {
    const ground = changetype<CoverInput>(inputs + <usize>column * offsetof<CoverInput>());
    const cover = coverAt(covers, column, row);
    if (column > 0 && ground.cell > HIDDEN_SEABED_CELL && maxOf(sampled.aboveWater, ground.height) < -HIDDEN_SEABED_DEPTH)
      memory.copy(changetype<usize>(cover), changetype<usize>(coverAt(covers, column - 1, row)), offsetof<CoverSample>());
    else sampleCover((sampled = ground), cover);
    const kept = keptAt(disturbed, siteIndex(column, row));
    const washed = smoothstep(0.25 * beachTop + 0.15, 0.05, sampled.aboveWater) * shore;
    const wetness = maxOf(washed, 0.3 * maxOf(gully * cover.lushness, 1 - kept));
    putShares(vegetation, texelIndex(column, row), cover.trees * kept, 0, wetness, cover.lushness);
    if ((row | column) & 1) continue;
    putTexel(tint, texelIndex(column >> 1, row >> 1), f32x4.replace_lane(grassColor(sampled, cover), 3, <f32>(255 * cover.conifers)));
  }
}

@inline function paintedGrassAt(paint: usize, column: i32, row: i32): f64 {
  const texel = paint === 0 ? 0 : intAt(paint, ((row * PAINT_SIDE + column) * (PAINT_SIDE - 1)) / CELLS);
  return ((texel >> 8) & (NO_GRASS - 1)) === GRASS ? <f64>(texel & 255) / 255 : 0;
}

/**
 * Paints the rest, and returns whether there is any grass. `overlaid` is how much of the grass the overlays hide, which
 * is negative where they add some. `disturbed`, `paint` and `heightMap` may be 0.
 */
export function paintMinerals(
  covers: usize, soil: usize, heights: usize, overlaid: usize, disturbed: usize, paint: usize, growsGrass: bool,
  mineral: usize, vegetation: usize, heightMap: usize,
): bool {
  let mostGrass: f64 = 0;
  for (let row = 0; row <= CELLS; row++) {
    for (let column = 0; column <= CELLS; column++) {
      const cover = coverAt(covers, column, row);
      const i = siteIndex(column, row);
      const texel = texelIndex(column, row);
      const kept = keptAt(disturbed, i);
      const painted = paintedGrassAt(paint, column, row);
      const hidden = <f64>floatAt(overlaid, i);
      const bare = inline.always(barenessOf(cover, floatAt(soil, i), kept)) * (1 - painted);
      const grass = growsGrass ? maxOf(cover.grass * kept * (1 - maxOf(hidden, 0)), maxOf(painted, -hidden)) : 0;
      putShares(mineral, texel, bare, cover.gravel * kept, cover.sand, cover.snow * kept);
      store<u8>(vegetation + 4 * <usize>texel + 1, rounded(255 * grass));
      mostGrass = maxOf(mostGrass, grass);
      if (heightMap !== 0) putHeight(heightMap, texel, floatAt(heights, i));
    }
  }
  return mostGrass > 0.05;
}
