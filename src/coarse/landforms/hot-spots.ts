import { SPREAD } from "../../geology/contexts.js";
import { bilinear, nearestIndex, xOf, zOf } from "../../math/grid.js";
import { hashUnit } from "../../math/hash.js";
import { fbm, type Noise } from "../../math/noise.js";
import { bell, cosTurns, length2, lerp, sinTurns, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { edgeFraction } from "./coast.js";

/** Lengths are metres in the default world. From the youngest to the oldest, which has sunk to a seamount. */
const SUMMITS = [1050, 640, 380, 190, 70, -40];
const FOOT_RADIUS = 4600;
const GAP = 4700;
/** Ground within this of sea level counts partly as land and partly as sea. */
const COASTAL_HEIGHT = 120;
const DRAWS = 240;
/** The most that chance adds to a chain's openness, which is up to 48. */
const TIE_BREAK = 4;

interface Shield {
  x: number;
  z: number;
  radius: number;
  /** Metres above sea level. */
  summit: number;
  /** From 0 to 1. */
  age: number;
}

/** The plate carries each volcano off the hot spot, so a chain runs along its drift, which has turned a little over time. */
function drawChain({ map, settings }: CoarseWorld, random: Random, driftKey: number): Shield[] {
  const { horizontal, vertical } = scaleOf(settings.size);
  let [x, z] = [0, 1].map(() => random.range(-0.45, 0.45) * settings.size);
  // Read on a lattice that every resolution shares.
  const lattice = settings.size / 64;
  const plate =
    map.layers.plate[nearestIndex(map, Math.round(x / lattice) * lattice, Math.round(z / lattice) * lattice)];
  let heading = hashUnit(driftKey, plate, 0) + random.range(-0.1, 0.1);
  const turn = random.range(-0.025, 0.025);
  return SUMMITS.map((summit, k) => {
    const age = k / (SUMMITS.length - 1);
    const bulk = random.range(0.7, 1.25);
    const [offX, offZ] = [0, 1].map(() => random.range(-0.2, 0.2) * GAP * horizontal);
    const shield = {
      x: x + offX,
      z: z + offZ,
      age,
      radius: FOOT_RADIUS * lerp(1, 0.5, age) * bulk * horizontal,
      summit: summit * Math.sqrt(bulk) * vertical,
    };
    const gap = GAP * lerp(1, 0.55, age) * random.range(0.8, 1.45) * horizontal;
    heading += turn;
    x += gap * cosTurns(heading);
    z += gap * sinTurns(heading);
    return shield;
  });
}

/** Higher for a chain in open water, and clear of the world's edge. The young islands matter most. */
function openness({ map, settings }: CoarseWorld, chain: Shield[]): number {
  const coastal = COASTAL_HEIGHT * scaleOf(settings.size).vertical;
  let score = 0;
  for (const { x, z, radius, age } of chain) {
    for (let turn = 0; turn < 1; turn += 1 / 8) {
      const atX = x + 0.8 * radius * cosTurns(turn);
      const atZ = z + 0.8 * radius * sinTurns(turn);
      // By degrees, or a coast that a preview draws a little differently would change which chain wins.
      const water = smoothstep(coastal, -coastal, bilinear(map, map.layers.elevation, atX, atZ));
      score += (water - 2 * smoothstep(0.9, 1.05, edgeFraction(atX, atZ, settings.size))) * (1.5 - age);
    }
  }
  return score;
}

function raiseShield({ map, settings }: CoarseWorld, { x, z, radius, summit, age }: Shield, lobes: Noise): void {
  const { elevation, maturity, context } = map.layers;
  const { vertical } = scaleOf(settings.size);
  for (let i = 0; i < elevation.length; i++) {
    const atX = xOf(map, i);
    const atZ = zOf(map, i);
    if (Math.max(Math.abs(atX - x), Math.abs(atZ - z)) > 2 * radius) continue;
    const out = (length2(atX - x, atZ - z) / radius) * (1 + (0.4 + 0.15 * age) * lobes(atX, atZ));
    const shore = lerp(0.6, 0.3, age);
    const dome = Math.max(1 - out / shore, 0);
    const caldera = 0.16 * (1 - age) * bell(out / 0.07);
    const above = Math.max(summit, 0) * (dome * (0.45 + 0.55 * dome) - caldera);
    const height = Math.min(summit, 0) + above - 2200 * vertical * Math.max(out - shore, 0) * (out - shore + 0.15);
    const edge = Math.max(Math.abs(atX), Math.abs(atZ)) / (settings.size / 2);
    if (height <= elevation[i] || edge > 0.96) continue;
    elevation[i] = lerp(height, elevation[i], smoothstep(0.9, 0.96, edge));
    maturity[i] = lerp(0.55, 1, Math.min(2 * age, 1));
    context[i] = SPREAD;
  }
}

/** Adds chains of basalt islands that grow older, lower and more worn away from the live volcano. */
export function raiseHotSpots(world: CoarseWorld, count: number, random: Random): void {
  if (count === 0) return;
  const lobes = fbm(random, 5200 * scaleOf(world.settings.size).horizontal, 3);
  const driftKey = random.int32();
  for (let chain = 0; chain < count; chain++) {
    const draws = Array.from({ length: DRAWS }, () => drawChain(world, random, driftKey));
    // A random term breaks near ties, which rounding would otherwise break differently in a preview.
    const scores = draws.map((draw) => openness(world, draw) + random.range(0, TIE_BREAK));
    for (const shield of draws[scores.indexOf(Math.max(...scores))]) raiseShield(world, shield, lobes);
  }
}
