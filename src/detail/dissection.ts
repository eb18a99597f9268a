// The patch steps of land whose streams know their true area: valleys that join, and smooth soil between them.
import { newerLayersOf, type WorldMap } from "../coarse/map.js";
import { bilinear, bytesAt } from "../math/grid.js";
import { length2, lerp, smoothstep } from "../math/portable.js";
import type { Canvas } from "./canvas.js";
import { restingSoil, spreadLattices } from "./character.js";
import { breachPits } from "./pits.js";
import type { PatchSources } from "./sources.js";

/** The root of the area that starts a stream, in metres: on bare ground in a desert, and under grass and trees. */
const HEAD_LENGTHS = [20, 64];
/** By level: the share of a stream's bed that it digs, and of the dunes' height that it shows. */
const BED_SHARES = [0.3, 0.8];
const DUNE_SHARES = [1, 1, 1, 1, 1, 0.6];
/** By level: metres of unevenness on soil. */
const MOTTLING = [0.024, 0.035, 0.04, 0.06];
const STACK_LEVEL = 3;
const FAN_LEVELS = [2, 3, 4];
/** How far the choice of a way down is left to chance, when cutting valleys and when tracing them. */
const [CUTTING_JITTER, TRACING_JITTER] = [0.55, 0.3];

/** Fills what varies slowly: the climate's soil, streams and ledges; ice, dunes and sea cliffs. */
export function readSetting(canvas: Canvas, { character, coarse: { map } }: PatchSources): void {
  const { rainfall, sediment, ice, dunes, seaCliff } = newerLayersOf(map);
  const { weathering, gullying, prominence, head, mantle, cliff } = canvas;
  canvas.hasDunes = canvas.hasCliffs = false;
  spreadLattices(canvas, [weathering, gullying, prominence, head, mantle, canvas.dunes, cliff], (x, z) => {
    const rain = bilinear(map, rainfall, x, z);
    const dryness = smoothstep(900, 220, rain);
    const [sand, waves] = [bytesAt(map, dunes, x, z), bytesAt(map, seaCliff, x, z)];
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
  let [x, z] = [0.001, 0];
  for (let i = 0; dunes && i < dunes.length; i += 3) {
    x += dunes[i] * windX[i];
    z += dunes[i] * windZ[i];
  }
  return { x: x / length2(x, z), z: z / length2(x, z) };
}

/** It must come before any step that moves the ground. */
export function liftDunes({ kernels, hasDunes, level }: Canvas, { key, duneWind }: PatchSources): void {
  if (hasDunes) kernels.liftDunes(key, duneWind.x, duneWind.z, DUNE_SHARES[level + 1] ?? 0);
}

/** After pits are breached: water soaks away between dunes. */
export function layDunes({ kernels, hasDunes, level }: Canvas): void {
  if (hasDunes) kernels.layDunes(DUNE_SHARES[level] ?? 0);
}

export function roughenSurface({ kernels, rules }: Canvas): void {
  if (rules.bend > 0) kernels.warp(rules.bend, rules.warp);
  kernels.measureSlope();
  kernels.findHeads();
  kernels.roughenSurface(rules.cut[0], ...rules.roughness);
}

export function steepenCliffs({ kernels, hasCliffs, level }: Canvas): void {
  if (hasCliffs) kernels.steepenCliffs(level === STACK_LEVEL);
}

export function cutValleys(canvas: Canvas): void {
  const { kernels, rules } = canvas;
  kernels.rememberUncut();
  for (let round = 0; round < rules.rounds; round++) {
    breachPits(canvas);
    kernels.drain(CUTTING_JITTER);
    kernels.regrade(rules.cut[1]);
    kernels.creep(0.24, 0, rules.creep);
  }
}

export function drawChannels(canvas: Canvas): void {
  const { kernels, rules, level } = canvas;
  breachPits(canvas);
  kernels.drain(TRACING_JITTER);
  kernels.creep(0.25, rules.sharpen, rules.creep);
  if (FAN_LEVELS.includes(level)) kernels.spreadFans();
  kernels.drawChannels(BED_SHARES[level] ?? 0);
  kernels.smoothAlong(level < 2 ? 0.12 : 0.25);
  kernels.mottle(MOTTLING[level] ?? 0);
}
