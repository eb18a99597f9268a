import { createWorld, loadWorld, type Point, type World } from "terrane";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { forkRandom } from "../../src/math/random.js";
import { median } from "../support/land.js";
import { inMs, type Row, type Suite } from "./measure.js";

const COUNT = 10_000;
/** The first edits of a world are timed up to this one, and their middle one is the 10th. */
const SAMPLE = 19;
const ROUNDS = 15;
/** Edits fall within this many metres of a wood's middle, so that they come to overlap. */
const REACH = 250;

/** Each takes a place and the id of an object there, does what must come first, and returns the edit to time. */
const KINDS: Record<string, (world: World, place: Point, id: number) => () => unknown> = {
  dig: (world, place) => () => world.dig({ ...place, radius: 3, depth: 1 }),
  "raise with a sheer edge and keepScatter": (world, place) => () =>
    world.raise({ ...place, radius: 3, height: 0.3, edge: 0, keepScatter: true }),
  smooth: (world, place) => () => world.smooth({ ...place, radius: 3 }),
  paint: (world, place, id) => () =>
    world.paint({ ...place, radius: 3, layer: id % 2 ? "dirt" : "sand", opacity: 0.7 }),
  "carved box": (world, place) => {
    const y = world.heightAt(place.x, place.z) - 2;
    return () => world.carve({ ...place, y, size: [3, 3, 3], yaw: place.x });
  },
  "filled box": (world, place) => {
    const y = world.heightAt(place.x, place.z) + 1;
    return () => world.fill({ ...place, y, size: [3, 1, 3], yaw: place.x });
  },
  addScatter: (world, place) => () => world.addScatter({ ...place, species: "oak" }),
  removeScatter: (world, _, id) => () => world.removeScatter(id),
  restoreScatter: (world, _, id) => {
    world.removeScatter(id);
    return () => world.restoreScatter(id);
  },
};

export const edits: Suite = async () => {
  const pristine = await createWorld({ generator: NEWEST_GENERATOR, seed: 42, workers: 0 });
  const save = await pristine.save();
  const [x, , z] = pristine.spawnPoint();
  const random = forkRandom("bench", "edits");
  const places = Array.from({ length: COUNT + ROUNDS * SAMPLE }, () => ({
    x: x + random.range(-REACH, REACH),
    z: z + random.range(-REACH, REACH),
  }));
  // A tile at a time, as a player would come to them.
  const tileOf = ({ position }): number => 1e5 * Math.floor(position.z / 64) + Math.floor(position.x / 64);
  const objects = pristine
    .findScatter({ x, z, radius: 1000 })
    .slice(0, places.length)
    .sort((a, b) => tileOf(a) - tileOf(b));
  const open = async (): Promise<World> => {
    const world = await loadWorld(save, { workers: 0 });
    // The ground and its caves are made on first use, which would count against the early edits.
    for (const place of places) world.heightAt(place.x, place.z);
    return world;
  };
  const rows: Row[] = [{ measure: "A default world's save", value: save.length / 1e6, unit: "MB", atMost: 4 }];
  for (const [kind, prepare] of Object.entries(KINDS)) {
    const time = (world: World, k: number): number => {
      const edit = prepare(world, places[k], objects[k].id);
      const start = performance.now();
      edit();
      return performance.now() - start;
    };
    const [young, old] = await Promise.all([open(), open()]);
    for (let k = 0; k < COUNT; k++) time(old, k);
    const growth = ((await old.save()).length - save.length) / COUNT;
    // The two worlds get the same edits in turns, so that a slow spell of the machine affects both.
    const times = new Map<World, number[]>([young, old].map((world) => [world, []]));
    for (let k = COUNT; k < places.length; k++) {
      if ((k - COUNT) % SAMPLE === 0) young.restore({ x, z, radius: 2000 });
      for (const world of k % 2 ? [young, old] : [old, young]) times.get(world).push(time(world, k));
    }
    const [early, late] = [...times.values()].map(median);
    rows.push({
      measure: `The 10,000th ${kind} against the 10th`,
      value: late / early,
      unit: "times",
      atMost: 1.5,
      detail: `${inMs(late)} against ${inMs(early)}; the save grows by ${growth.toFixed(0)} bytes each`,
    });
  }
  return rows;
};
