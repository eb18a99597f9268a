import type { Capsule, Cuboid, Vector, World } from "terrane";
import type { Random } from "../../src/math/random.js";

export const capsuleVolume = ({ radius, to, ...from }: Capsule): number =>
  Math.PI * radius ** 2 * ((4 / 3) * radius + (to ? Math.hypot(to.x - from.x, to.y - from.y, to.z - from.z) : 0));

export function randomWay(random: Random): Vector {
  const y = random.range(-1, 1);
  const turn = random.range(0, 2 * Math.PI);
  return { x: Math.sqrt(1 - y * y) * Math.cos(turn), y, z: Math.sqrt(1 - y * y) * Math.sin(turn) };
}

export const along = (from: Vector, way: Vector, metres: number): Vector => ({
  x: from.x + way.x * metres,
  y: from.y + way.y * metres,
  z: from.z + way.z * metres,
});

/** A ball or a capsule about a point, within `spread` metres of it. */
export function randomCapsule(random: Random, about: Vector, spread: number, leastRadius = 1): Capsule {
  const from = along(about, randomWay(random), random.range(0, spread));
  const to = random.float() < 0.5 ? along(from, randomWay(random), random.range(0, 12)) : undefined;
  return { ...from, radius: random.range(leastRadius, 4), to };
}

/** A corner of four tiles near the spawn point, on the ground. */
export function tileCorner(world: World): Vector {
  const [x, z] = [0, 2].map((k) => 64 * Math.round(world.spawnPoint()[k] / 64));
  return { x, y: world.heightAt(x, z), z };
}

/** Carves and fills at random about a point, in, on and over the ground. */
export function honeycomb(world: World, random: Random, about: Vector, count: number): void {
  for (let k = 0; k < count; k++) {
    const shape = randomCapsule(random, { ...about, y: about.y - 3 }, 14);
    if (k % 3 === 2) world.fill(shape);
    else world.carve(shape);
  }
}

/** The place that lies some metres along a box's own x and z from its middle. */
export const inCuboid = ({ x, z, yaw = 0 }: Cuboid, right: number, ahead: number) => ({
  x: x + right * Math.cos(yaw) + ahead * Math.sin(yaw),
  z: z - right * Math.sin(yaw) + ahead * Math.cos(yaw),
});
