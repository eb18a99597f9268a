// The patch steps of land whose streams know their true area: valleys that join, and smooth soil between them.
import { newerLayersOf, type WorldMap } from "../coarse/map.js";
import { bilinear, bytesAt } from "../math/grid.js";
import { length2, lerp, smoothstep } from "../math/portable.js";
import type { Canvas } from "./canvas.js";
import { restingSoil, spreadLattices } from "./character.js";
import { rulesOf, type ValleyRules } from "./levels.js";
import { breachPits } from "./pits.js";
import type { PatchSources } from "./sources.js";

/** The root of the area that starts a stream, in metres: on bare ground in a desert, and under grass and trees. */
const HEAD_LENGTHS = [20, 64];
/** Smoothing along crests and valleys in each round. More would overshoot. */
const LENGTHWISE = 0.25;
/** How far the choice of a way down is left to chance, when cutting valleys and when tracing them. */
const CUTTING_JITTER = 0.55;
const TRACING_JITTER = 0.3;

export const valleyRulesOf = ({ rules }: Canvas): ValleyRules => rules as ValleyRules;

/** Fills what varies slowly: the climate's soil, streams and ledges; ice, dunes and sea cliffs. */
export function readSetting(canvas: Canvas, { character, coarse: { map } }: PatchSources): void {
  const { rainfall, sediment, ice, dunes, seaCliff } = newerLayersOf(map);
  const { weathering, gullying, prominence, head, mantle, cliff } = canvas;
  canvas.hasDunes = canvas.hasCliffs = false;
  spreadLattices(canvas, [weathering, gullying, prominence, head, mantle, canvas.dunes, cliff], (x, z) => {
    const rain = bilinear(map, rainfall, x, z);
    const dryness = smoothstep(900, 220, rain);
    const sand = bytesAt(map, dunes, x, z);
    const waves = bytesAt(map, seaCliff, x, z);
    const covered = Math.max(bytesAt(map, ice, x, z) / 100, smoothstep(0, 5, sand));
    canvas.hasDunes ||= sand > 0;
    canvas.hasCliffs ||= waves > 0;
    character.sample(x, z);
    return [
      restingSoil(rain) * (1 + 0.4 * character.c),
      (0.8 + 0.25 * character.d) * (1 - covered) * lerp(1, 0.7, smoothstep(2, 12, bilinear(map, sediment, x, z))),
      0.1 + 0.9 * dryness + 0.35 * character.b,
      lerp(HEAD_LENGTHS[1], HEAD_LENGTHS[0], dryness) * (1 + 0.35 * character.a),
      covered,
      sand,
      waves,
    ];
  });
}

/** The mean wind over the dunes. A way of their own for each would leave seams between them. */
export function duneWindOf({ layers: { dunes, windX, windZ } }: WorldMap): { x: number; z: number } {
  let x = 0.001;
  let z = 0;
  for (let i = 0; dunes && i < dunes.length; i += 3) {
    x += dunes[i] * windX[i];
    z += dunes[i] * windZ[i];
  }
  return { x: x / length2(x, z), z: z / length2(x, z) };
}

/** It must come before any step that moves the ground. */
export function liftDunes({ kernels, hasDunes, level }: Canvas, { key, duneWind, levels }: PatchSources): void {
  const { dunes } = rulesOf(levels, level + 1) as ValleyRules;
  if (hasDunes) kernels.liftDunes(key, duneWind.x, duneWind.z, dunes);
}

/** After pits are breached: water soaks away between dunes. */
export function layDunes(canvas: Canvas): void {
  if (canvas.hasDunes) canvas.kernels.layDunes(valleyRulesOf(canvas).dunes);
}

export function roughenSurface(canvas: Canvas): void {
  const { kernels } = canvas;
  const { bend, rippling, seeding, roughness } = valleyRulesOf(canvas);
  if (bend > 0) kernels.warp(bend, rippling);
  kernels.measureSlope();
  kernels.findHeads();
  kernels.roughenSurface(seeding, ...roughness);
}

export function steepenCliffs(canvas: Canvas): void {
  if (canvas.hasCliffs) canvas.kernels.steepenCliffs(valleyRulesOf(canvas).hasStacks ?? false);
}

export function cutValleys(canvas: Canvas): void {
  const { kernels } = canvas;
  const { rounds, grading, diagonal, creep, steepest } = valleyRulesOf(canvas);
  if (rounds > 0) kernels.rememberUncut();
  for (let round = 0; round < rounds; round++) {
    breachPits(canvas);
    kernels.drain(CUTTING_JITTER);
    kernels.regrade(grading, diagonal);
    kernels.creep(LENGTHWISE, 0, creep, steepest);
  }
}

export function drawChannels(canvas: Canvas): void {
  const { kernels } = canvas;
  const { sharpen, creep, steepest, hasFans, bed, along, mottling } = valleyRulesOf(canvas);
  breachPits(canvas);
  kernels.drain(TRACING_JITTER);
  kernels.creep(LENGTHWISE, sharpen, creep, steepest);
  if (hasFans) kernels.spreadFans();
  kernels.drawChannels(bed);
  kernels.smoothAlong(along);
  if (mottling > 0) kernels.mottle(mottling);
}
