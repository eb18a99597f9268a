import { blurred, maximum, xOf, zOf } from "../../math/grid.js";
import type { Strata } from "../../geology/strata.js";
import { smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { edgeFraction } from "../landforms/coast.js";
import { heightmapSpacing } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { breachHollows, inciseStreams } from "./breach.js";
import { collapseSlopes, rainDroplets } from "./droplets.js";
import type { DropletSettings } from "./settings.js";
import { carveValleys } from "./valleys.js";

/** Of the summit's height, the deepest gorge that is cut to drain a basin. Deeper basins keep a lake. */
const GORGE_SHARE = 0.09;
/** Of a cell's height, the most that rivers take. */
const MAX_CUT = 0.8;
const VALLEY_ERODIBILITY = 0.15;
const CHANNEL_ERODIBILITY = 0.3;
/** Droplets times erosion rate at which channels are cut in full: that of the defaults. */
const FULL_WEAR = 30_000;
/** Of the water's depth, the most that sediment fills, so that the coast stays where it is. */
const MAX_SILTING = 0.7;

/** Lays what reached the sea on its floor: near where it came in while there is room, and then farther out. Returns the rest. */
function settleOffshore(heights: Float32Array, delivered: Float32Array): number {
  const side = Math.sqrt(heights.length);
  const room = heights.map((height, i) => {
    const edge = edgeFraction((i % side) - (side - 1) / 2, Math.floor(i / side) - (side - 1) / 2, side - 3);
    return Math.max(-height, 0) * MAX_SILTING * smoothstep(1, 0.8, edge);
  });
  let left = delivered.reduce((sum, amount) => sum + amount, 0);
  const nearness = blurred(delivered, side / 40);
  for (const weights of [room.map((space, i) => space * Math.max(nearness[i], 0)), room]) {
    const share = left / (weights.reduce((sum, weight) => sum + weight, 0) || 1);
    for (let i = 0; i < heights.length; i++) {
      const laid = Math.min(share * weights[i], room[i]);
      heights[i] += laid;
      room[i] -= laid;
      left -= laid;
    }
  }
  return left;
}

/** Isostatic rebound: land that has lost ground rises. The rise grows with height, so the coast stays and water runs as before. */
function rebound(heights: Float32Array, amount: number): void {
  const knee = maximum(heights) / 4;
  const weights = heights.map((height) => (height > 0 ? height / (height + knee) : 0));
  const share = amount / (weights.reduce((sum, weight) => sum + weight, 0) || 1);
  for (let i = 0; i < heights.length; i++) heights[i] += share * weights[i];
}

/**
 * Droplets alone leave a fifth of the land in closed hollows, because none lives long enough to cut through a sill.
 * So the rivers that they gather into cut their channels too, and carry that ground to the sea.
 * What a small or shallow sea has no room for goes back under the land, so the sum of all heights never changes.
 */
export function erodeByDroplets(world: CoarseWorld, strata: Strata, settings: DropletSettings, random: Random): void {
  const { map } = world;
  const { landform, size } = world.settings;
  const { elevation, sediment } = map.layers;
  const delivered = new Float32Array(elevation.length);
  const rain = Math.min((settings.droplets * settings.erosionRate) / FULL_WEAR, 1);
  const isGiven = landform.type === "heightmap";
  const gorge = rain * (isGiven ? heightmapSpacing(landform, size) : GORGE_SHARE * maximum(elevation));
  const softness = elevation.map((height, i) =>
    height > 0 ? 1.3 - 0.7 * strata.hardness[strata.sample(xOf(map, i), height, zOf(map, i))] : 0,
  );
  const key = random.int32();
  const floor = elevation.map((height) => height - Math.min(rain * MAX_CUT * height, isGiven ? gorge / 4 : height));
  const toSea = (cut: () => void): void => {
    const before = elevation.slice();
    cut();
    for (let i = 0; i < elevation.length; i++) delivered[i] += before[i] - elevation[i];
  };
  const cutChannels = (maxCut: number): void => {
    breachHollows(elevation, map.cellSize, maxCut);
    inciseStreams(elevation, floor, (cell) => rain * CHANNEL_ERODIBILITY * softness[cell], key);
  };
  toSea(() => {
    carveValleys(map, elevation, { floor, maxCut: gorge / 2, erodibility: rain * VALLEY_ERODIBILITY, key });
    cutChannels(gorge / 2);
  });
  const bedrock = elevation.slice();
  rainDroplets(elevation, delivered, map.cellSize, settings, random.int32());
  collapseSlopes(elevation, delivered, map.cellSize, settings);
  toSea(() => cutChannels(gorge / 4));
  for (let i = 0; i < elevation.length; i++) sediment[i] = Math.max(elevation[i] - bedrock[i], 0);
  rebound(elevation, settleOffshore(elevation, delivered));
}
