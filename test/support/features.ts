import type { Area, Feature, Point, World } from "terrane";
import { Outline } from "../../src/ground/area.js";
import type { Random } from "../../src/math/random.js";

/** Metres outside an area; negative inside. */
export const outside = (area: Area, { x, z }: Point): number => new Outline(area).distanceTo(x, z);

/** A disc, a star-shaped polygon or a bent path, some 10 to 50 m across. */
export function randomArea(random: Random, { x, z }: Point, kind = Math.floor(random.range(0, 3))): Area {
  const round = (turn: number, metres: number) => ({ x: x + metres * Math.cos(turn), z: z + metres * Math.sin(turn) });
  if (kind === 0) return { x, z, radius: random.range(5, 20) };
  if (kind === 1)
    return {
      polygon: Array.from({ length: 7 }, (_, k) => round(0.85 * k + random.range(0, 0.5), random.range(7, 22))),
    };
  const turn = random.range(0, 7);
  return { path: [round(turn, 22), { x, z }, round(turn + random.range(1.5, 4), 18)], width: random.range(4, 9) };
}

export function randomFeature(random: Random, world: World, place: Point): Feature {
  const y = world.heightAt(place.x, place.z);
  const stamp = { heights: Float32Array.from({ length: 20 }, () => random.range(-3, 9)), columns: 5, rows: 4 };
  const effects: Partial<Feature>[] = [
    { level: true, clear: true },
    { level: y + random.range(-8, 8), paint: "gravel" },
    { lift: random.range(-6, 14) },
    { lift: stamp, clear: "scatter" },
    { level: y - 2, water: y - 0.5 },
    { paint: "sand", clear: "grass" },
  ];
  return {
    area: randomArea(random, place),
    falloff: random.range(12, 30),
    ...effects[Math.floor(random.range(0, effects.length))],
  };
}

export function around(random: Random, { x, z }: Point, reach: number, count: number): Point[] {
  return Array.from({ length: count }, () => ({
    x: x + random.range(-reach, reach),
    z: z + random.range(-reach, reach),
  }));
}

/** What a change near a place could alter. */
export async function snapshotOf(world: World, { x, z }: Point) {
  const heights = await Promise.all(
    [1, 4].map((spacing) =>
      world.sampleHeights({ x: Math.round(x) - 64 * spacing, z: Math.round(z) - 64 * spacing, spacing, count: 128 }),
    ),
  );
  const surfaces = Array.from({ length: 121 }, (_, k) =>
    world.surfaceAt(x + 5.3 * ((k % 11) - 5), z + 5.1 * (Math.floor(k / 11) - 5)),
  );
  return JSON.stringify([heights.map((values) => [...values]), surfaces, world.findScatter({ x, z, radius: 60 })]);
}
