import { expect, test } from "vitest";
import { example } from "../package/examples.js";
import { runScript } from "../support/script.js";

/** Runs the page's example and then some more, and gives the JSON that this prints. */
const afterExample = (more: string) =>
  runScript(example("docs/navigation.md", "sampleMesh").replace("world.dispose();", more));

const nearest = (steps, { x, z }) => Math.min(...steps.map((step) => Math.hypot(step.x - x, step.z - z)));

test("the navigation example walks round the trees, and after a dig round the pit", async () => {
  const { trees, east, pit, before, after } = await afterExample(
    "console.log(JSON.stringify({ trees, east, pit, before, after }));",
  );
  for (const steps of [before, after]) expect(nearest(steps.slice(-1), east)).toBeLessThan(1);
  expect(
    Math.min(...trees.map(({ position, solidRadius }) => nearest(before, position) - solidRadius)),
  ).toBeGreaterThan(0.2);
  expect(nearest(before, pit)).toBeLessThan(3);
  expect(nearest(after, pit)).toBeGreaterThan(5);
});

test("it follows a road over the game's bridge, and goes on into a tunnel", async () => {
  const { route, end, withoutDeck, steps } = await afterExample(`
    import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
    import { Scene } from "@babylonjs/core/scene.js";
    import { buildBridge } from "./sample-game/bridges.js";
    ${example("docs/navigation.md", "trianglesOf")}
    const river = world.rivers.flatMap(({ points }) => points.map((point, k) => ({ ...point, next: points[k + 2] })));
    const banksOf = ({ x, z, next }) => [-1, 1].map((side) => {
      const scale = (35 * side) / Math.hypot(next.x - x, next.z - z);
      return { x: x + scale * (next.z - z), z: z - scale * (next.x - x) };
    });
    const isGentle = (at) => at.next && at.width > 5 && at.y > 5 &&
      banksOf(at).every(({ x, z }) => !world.surfaceAt(x, z).water && world.heightAt(x, z) < at.y + 4);
    const [from, to] = banksOf(river.find(isGentle));
    const route = await world.findRoute({ from, to });
    world.addFeature({ area: { path: route.points, width: 5 }, level: true, paint: "gravel", clear: true });
    const [start, mouth] = [route.points[0], route.points.at(-1)];
    const onward = (metres, y) => ({ x: to.x + ((to.x - from.x) * metres) / 70, y, z: to.z + ((to.z - from.z) * metres) / 70 });
    const end = onward(28, mouth.y - 10);
    world.carve({ ...onward(3, mouth.y + 2), radius: 2.2, to: { ...end, y: end.y + 2.2 } });
    const build = () => buildAround((from.x + end.x) / 2, (from.z + end.z) / 2, 55);
    await build();
    const withoutDeck = walk(start, end);
    const scene = new Scene(new NullEngine());
    for (const [first, last] of route.bridges)
      solids.push(...buildBridge(scene, route.points.slice(first, last + 1), 5).getChildMeshes().map(trianglesOf));
    await build();
    const steps = walk(start, end).map((step) => ({ ...step, ...world.surfaceAt(step.x, step.z) }));
    console.log(JSON.stringify({ route, end, withoutDeck, steps }));`);

  expect(nearest(withoutDeck, end)).toBeGreaterThan(30);
  expect(nearest(steps.slice(-1), end)).toBeLessThan(1);
  const overWater = steps.filter(({ water }) => water);
  expect(overWater.length).toBeGreaterThan(10);
  for (const { y, water } of overWater) expect(y).toBeGreaterThan(water.level + 1);
  for (const point of route.points) expect(nearest(steps, point)).toBeLessThan(3);
  const onRoad = steps.filter((step) => nearest(route.points.slice(0, -1), step) < 2.1);
  const roadAt = (step) => route.points.find((point) => nearest([point], step) < 2.1).y;
  expect(Math.min(...onRoad.map((step) => step.y - roadAt(step)))).toBeGreaterThan(-0.25);
  const { y, height } = steps.at(-1);
  expect([Math.abs(y - end.y) < 0.3, height - y > 5]).toEqual([true, true]);
});
