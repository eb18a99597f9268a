// Records the queries and the changes that came with generator 2 and format 2.
import type { Cave, Point, World } from "terrane";
import { placeOfCell, Recorder, type Recording, recordPlace, spread } from "./recording.js";

/** Where each of these layers is highest: a glacier, dunes, a sea cliff, a fan and the greatest river. */
const LANDFORM_LAYERS = ["ice", "dunes", "seaCliff", "sediment", "drainedArea"] as const;

function landformsIn(world: World): Point[] {
  const cells = LANDFORM_LAYERS.flatMap((name) => {
    const layer = Array.from(world.map.layers[name] ?? []);
    const most = layer.reduce((a, b) => Math.max(a, b), 0);
    return most ? [layer.indexOf(most)] : [];
  });
  const fall = world.rivers.flatMap(({ points }) => points.filter(({ y }, k) => y - (points[k + 1]?.y ?? y) > 3));
  return [...cells.map((cell) => placeOfCell(world, cell)), ...spread(fall, 1)];
}

async function recordCave(world: World, cave: Cave, recorder: Recorder): Promise<void> {
  for (const point of [...spread(cave.passages.flat(), 8), ...cave.passages[0].slice(0, 6), ...cave.pools]) {
    const { x, y, z } = point;
    recorder.add("caves.skyAt", world.skyAt(x, y, z));
    recorder.add("caves.columnAt", world.columnAt(x, z));
    for (let k = 0; k < 8; k++) {
      const direction = { x: (k % 2) - 0.4, y: (k >> 2) - 0.55, z: ((k >> 1) % 2) - 0.5 };
      recorder.add("caves.raycast", world.raycast({ x, y, z }, direction, 40));
    }
  }
  for (const { x, z } of [
    cave.entrances[0],
    cave.entrances[cave.entrances.length - 1],
    cave.chambers[0] ?? cave.entrances[0],
  ])
    recorder.add("caves.sampleMesh", await world.sampleMesh({ x: x - 12, z: z - 12, size: 24 }));
}

export async function recordBuiltAnswers(world: World): Promise<Recording> {
  const recorder = new Recorder();
  const [x, y, z] = world.spawnPoint();
  const { generator, features, ecology } = world;
  recorder.add("built", { generator, features, spawnTarget: world.spawnTarget() });
  for (const [table, rows] of Object.entries(ecology ?? {}))
    recorder.add(
      `ecology.${table}`,
      Object.entries<object>(rows).map(([name, row]) => ({ name, ...row })),
    );
  for (const place of landformsIn(world)) recordPlace(world, place, recorder, "landforms.");
  const caves = world.findCaves({ x, z, radius: 2000 });
  recorder.add("findCaves", caves);
  // The nearest of each kind.
  for (const cave of caves)
    if (cave === caves.find(({ kind }) => kind === cave.kind)) await recordCave(world, cave, recorder);
  // The square that `recordBuilding` builds on.
  for (const spacing of [1, 4, 16])
    recorder.add(
      "built.sampleHeights",
      await world.sampleHeights({ x: x - 128, z: z - 128, spacing, count: 256 / spacing }),
    );
  for (let k = 0; k < 625; k++) {
    const atX = x + 9.1 * ((k % 25) - 12);
    const atZ = z + 8.7 * (Math.floor(k / 25) - 12);
    recorder.add("built.surfaceAt", world.surfaceAt(atX, atZ));
    if (k % 5 === 0)
      recorder.add(
        "built.raycast",
        world.raycast({ x, y, z }, { x: atX - x, y: -1, z: atZ - z }, 120, { scatter: true }),
      );
  }
  for (let k = 0; k < 20; k++) recorder.add("built.skyAt", world.skyAt(x + 20 + k, y - 2 - 0.4 * k, z - 20));
  recorder.add("built.columnAt", world.columnAt(x + 36, z - 20, 40));
  recorder.add("built.findScatter", world.findScatter({ x, z, radius: 110 }));
  recorder.add("built.sampleMesh", await world.sampleMesh({ x: x + 10, z: z - 50, size: 48, scatter: true }));
  return recorder.finish();
}

/** From one bank of a river to the other. */
function crossingIn(world: World): [Point, Point] {
  const { points } = world.rivers.reduce((a, b) => (a.points.length >= b.points.length ? a : b));
  const [before, at] = points.slice(points.length >> 1);
  const alongX = at.x - before.x;
  const alongZ = at.z - before.z;
  const scale = (at.width + 70) / Math.sqrt(alongX * alongX + alongZ * alongZ);
  return [1, -1].map((side) => ({ x: at.x + side * scale * alongZ, z: at.z - side * scale * alongX })) as [
    Point,
    Point,
  ];
}

/** Builds one feature of each kind, roads, a mine and shaped edits, over one another, and records what each returns and announces. */
export async function recordBuilding(world: World): Promise<Recording> {
  const recorder = new Recorder();
  const stop = world.onEdit((edit) => recorder.add("built.onEdit", edit));
  const [x, , z] = world.spawnPoint();
  const at = (east: number, north: number): Point => ({ x: x + east, z: z + north });
  const y = world.heightAt(x + 20, z - 20);
  const pond = world.heightAt(x - 70, z + 60);
  const stamp = { heights: [0, 3, 1, -2, 9, 4], columns: 3, rows: 2 };
  const ids = [
    world.addFeature({ area: { ...at(60, 60), radius: 9 }, lift: 14 }),
    world.addFeature({ area: { ...at(-60, -70), radius: 25 }, lift: stamp, falloff: 10 }),
    world.addFeature({
      area: { polygon: [at(25, 20), at(50, 28), at(44, 50), at(20, 41)] },
      level: true,
      paint: "dirt",
      clear: true,
    }),
    world.addFeature({ area: { ...at(-70, 60), radius: 12 }, level: pond - 2, water: pond - 0.5, clear: "scatter" }),
    world.addFeature({
      area: { path: [at(-100, 0), at(-40, 25), at(30, 90)], width: 5 },
      level: true,
      paint: "gravel",
    }),
    world.addFeature({ id: 70, area: { ...at(45, -38), radius: 4 }, hole: true }),
    world.addFeature({ area: { ...at(0, -60), radius: 20 }, level: y - 6 }),
    world.addFeature({ area: { ...at(80, -60), radius: 15 }, paint: "sand", clear: "grass" }),
  ];
  world.removeFeature(ids[6]);
  recorder.add("addFeature", ids);
  for (const [from, to] of [crossingIn(world), [at(-100, -20), at(110, 100)], [at(38, 30), at(90, -30)]]) {
    const route = await world.findRoute({ from, to, maxGrade: 0.2 });
    recorder.add("findRoute", route);
    if (!route) continue;
    world.addFeature({ area: { path: route.points, width: 4 }, level: true, paint: "gravel", clear: true });
    recorder.add(
      "findRoute.road",
      route.points.map((point) => world.heightAt(point.x + 2.5, point.z)),
    );
  }
  const ore = world.findDeposits({ x, z, radius: 3000 })[1]?.position ?? { x, y, z };
  const results = [
    world.dig({ path: [at(-30, -30), at(-10, -45), at(15, -35)], width: 5, depth: 3 }),
    world.raise({ polygon: [at(-40, 40), at(-20, 44), at(-28, 62)], height: 4 }),
    world.flatten({ path: [at(55, 0), at(85, 12)], width: 8 }),
    world.carve({ ...at(20, -20), y, radius: 2.2, to: { ...at(50, -20), y: y - 12 } }),
    world.fill({ ...at(44, -19), y: y - 10, radius: 1.5 }),
    world.fill({ ...at(28, -8), y: y + 2, radius: 2, to: { ...at(36, -6), y: y + 7 } }),
    world.carve({ ...ore, radius: 4 }),
  ];
  world.restore({ ...at(-10, -45), radius: 6 });
  stop();
  recorder.add(
    "built.edit",
    results.map(({ rocks, ores, ...rest }) => ({ ...rest, rocks: Object.entries(rocks), ores: Object.entries(ores) })),
  );
  return recorder.finish();
}
