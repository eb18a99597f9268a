import type { Edit, Point, World } from "terrane";
import type { Random } from "../../src/math/random.js";
import { randomArea, randomFeature } from "./features.js";
import { randomCapsule } from "./volumes.js";

/** Every type of edit. `randomEdit` makes them all. */
// biome-ignore format: a table
export const EDIT_TYPES: Edit["type"][] = [
  "dig", "raise", "flatten", "dig-area", "raise-area", "flatten-area", "smooth", "paint", "carve", "fill", "carve-box",
  "fill-box", "restore", "add-scatter", "remove-scatter", "restore-scatter", "add-feature", "remove-feature",
];

/** Makes one edit of any kind near a place, by the method that a game would call. `felled` gathers the removed ids. */
export function randomEdit(world: World, random: Random, about: Point, felled: number[]): void {
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random.float() * items.length)];
  const near = () => ({ x: about.x + random.range(-22, 22), z: about.z + random.range(-22, 22) });
  const { x, z } = near();
  const y = world.heightAt(x, z);
  const area = randomArea(random, { x, z });
  const moving = { ...area, edge: pick([undefined, 0, 3]), keepScatter: pick([undefined, true, true]) };
  const box = () => ({
    x,
    y: pick([y + random.range(-5, 3), Math.round(y)]),
    z,
    size: [random.range(1, 9), pick([2, random.range(1, 5)]), random.range(1, 9)] as const,
    yaw: pick([0, random.range(-4, 4)]),
  });
  const plant = () => {
    for (let k = 0; k < 6 && world.ecology; k++)
      world.addScatter({
        ...near(),
        species: pick(["oak", "pine", "boulder", "shrub"]),
        height: pick([undefined, 1.5]),
      });
  };
  const fell = () => {
    const object = pick(world.findScatter({ ...about, radius: 40 }).filter(({ solidRadius }) => solidRadius > 0));
    if (object && world.removeScatter(object.id)) felled.push(object.id);
  };
  const paint = () =>
    world.paint({
      ...area,
      layer: pick(["grass", "sand", "snow", "dirt"]),
      opacity: pick([1, random.float()]),
      edge: moving.edge,
    });
  pick([
    () => world.dig({ ...moving, depth: random.range(0, 2) }),
    () => world.raise({ ...moving, height: random.range(0, 2) }),
    () => world.flatten(moving),
    () => world.smooth({ ...moving, strength: random.float() }),
    () => world[pick(["carve", "fill"] as const)](randomCapsule(random, { x, y, z }, 3)),
    () => world.carve(box()),
    () => world.fill(box()),
    () => world.restore(area),
    () => felled.length > 0 && world.restoreScatter(felled.pop()!),
    () =>
      world.features.length > 0
        ? world.removeFeature(world.features[0].id)
        : world.addFeature(randomFeature(random, world, { x, z })),
    paint,
    paint,
    plant,
    plant,
    fell,
    fell,
  ])();
}
