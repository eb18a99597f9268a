// The underground stops of the screenshot tour. `nth` picks among the suitable caves, nearest the spawn point first.
import type { Cave, Vector, World } from "terrane";
import type { View } from "./view-search.js";

/** Metres from the spawn point. */
const SEARCH_RADII = [4000, 8000, 16000];

const between = (a: Vector, b: Vector, t: number, lift = 0): Vector => ({
  x: a.x + (b.x - a.x) * t,
  y: a.y + (b.y - a.y) * t + lift,
  z: a.z + (b.z - a.z) * t,
});
const distanceBetween = (a: Vector, b: Vector): number => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

function firstOf(world: World, nth: number, viewIn: (cave: Cave) => View | null): View | null {
  const [x, , z] = world.spawnPoint();
  for (const radius of SEARCH_RADII) {
    let left = nth;
    for (const cave of world.findCaves({ x, z, radius })) {
      const view = viewIn(cave);
      if (view && left-- === 0) return view;
    }
  }
  return null;
}

/** At eye height, from outside. */
export const mouth = (world: World, nth = 0): View | null =>
  firstOf(world, nth, ({ passages: [[start, , , , inside]] }) => {
    const { x, z } = between(start, inside, -0.8);
    return {
      eye: { x, y: Math.max(world.heightAt(x, z) + 1.8, start.y), z },
      target: between(start, inside, 0.7, 1.5),
    };
  });

export const sinkhole = (world: World, nth = 0): View | null =>
  firstOf(world, nth, ({ entrances: [, hole] }) => ({
    eye: { x: hole.x - 13, y: hole.y + 12, z: hole.z - 9 },
    target: { ...hole, y: hole.y - 3 },
  }));

/** A chamber that no daylight reaches, seen from where the first passage enters, with a lamp a few steps ahead. */
export const chamber = (world: World, nth = 0): View | null =>
  firstOf(world, nth, ({ kind, passages: [passage], chambers: [room], pools }) => {
    const pool = pools.find((water) => distanceBetween(water, room) < room.radius);
    const eye = passage.find((point) => distanceBetween(point, room) < 0.95 * room.radius);
    if (kind !== "karst" || !pool || !eye) return null;
    if ([eye, room].some(({ x, y, z }) => world.skyAt(x, y, z) > 0)) return null;
    return { eye, target: between(room, pool, 0.4, 1.5), lamp: { ...between(eye, room, 0.55, 2.2), intensity: 190 } };
  });

export const lavaTube = (world: World, nth = 0): View | null =>
  firstOf(world, nth, ({ kind, passages: [passage] }) =>
    kind === "lava-tube" ? { eye: passage[14], target: passage[17], lamp: { ...passage[15], intensity: 150 } } : null,
  );

/** A wall where a cave cuts ore other than coal. */
export const vein = (world: World, nth = 0): View | null =>
  firstOf(world, nth, ({ passages }) => {
    let richest = 0.4;
    let view: View | null = null;
    for (const passage of passages) {
      for (let k = 1; k < passage.length; k++) {
        const before = passage[k - 1];
        const here = passage[k];
        const hit = world.raycast(here, { x: here.z - before.z, y: 0.01, z: before.x - here.x }, 8);
        const { x, y, z } = hit ? between(here, hit.point, 1.08) : here;
        const ore = world.oreAt(x, y, z);
        if (!hit || !ore || ore.ore === "coal" || ore.grade <= richest || world.skyAt(here.x, here.y, here.z) > 0)
          continue;
        richest = ore.grade;
        view = { eye: before, target: hit.point, lamp: { ...between(before, here, 0.4, 0.3), intensity: 45 } };
      }
    }
    return view;
  });
