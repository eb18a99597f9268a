// Compiled by points.test.ts, and never run.
import {
  type Area,
  type Capsule,
  createWorld,
  type Edit,
  type Feature,
  type Input,
  type RouteSearch,
  type VoxelBox,
  type World,
  type WorldOptions,
} from "terrane";
import { drawSection, type SectionOptions } from "terrane/maps";

// biome-ignore format: a table
export async function arraysAreTaken(world: World): Promise<void> {
  const spawn = world.spawnPoint();
  const area: Input<Area> = { path: [spawn, [9, 3], { x: 20, z: 5 }], width: 4 };
  world.raycast(spawn, [0, -1, 0] as const);
  world.sampleVoxels({ origin: spawn, count: [2, 2, 2] });
  world.carve({ x: 0, y: 0, z: 0, radius: 2, to: spawn });
  world.fill({ x: 0, y: 0, z: 0, radius: 2, to: [1, 2, 3] });
  world.dig({ polygon: [spawn, [9, 0], [9, 9]], depth: 1 });
  world.raise({ ...area, height: 1 });
  world.flatten(area);
  world.restore(area);
  world.addFeature({ area, lift: { heights: new Float32Array(4), columns: 2, rows: 2 } });
  world.applyEdit({ type: "dig-area", area, depth: 1 });
  world.applyEdit({ type: "add-feature", feature: { id: 1, area, level: true } });
  await world.findRoute({ from: spawn, to: [100, 0], signal: AbortSignal.abort() });
  await drawSection(world, { from: spawn, to: [100, 0] });
  await createWorld({ features: [{ area, paint: "dirt" }] });
}

export function wrongArraysAreNot(world: World): void {
  // @ts-expect-error A ray needs a y.
  world.raycast([0, 0], [0, -1, 0]);
  // @ts-expect-error So does a capsule's end.
  world.carve({ x: 0, y: 0, z: 0, radius: 2, to: [1, 2] });
  // @ts-expect-error A disc is not a point.
  world.restore(world.spawnPoint());
  // @ts-expect-error A misspelt key is still caught.
  world.addFeature({ area: { x: 0, z: 0, radius: 5 }, levle: true });
}

const firstX = (area: Area): number =>
  "path" in area ? area.path[0].x : "polygon" in area ? area.polygon[0].x : area.x;

/** The named types hold objects, so a program can read its own values as well as pass them. */
export async function objectsAreReadAndPassed(
  world: World,
  given: { options: WorldOptions; feature: Feature; edit: Edit; capsule: Capsule },
  queries: { box: VoxelBox; search: RouteSearch; section: SectionOptions },
): Promise<(number | undefined)[]> {
  const { options, feature, edit, capsule } = given;
  const { box, search, section } = queries;
  await createWorld(options);
  await createWorld({ features: world.features });
  world.addFeature(feature);
  world.applyEdit(edit);
  world.carve(capsule);
  world.sampleVoxels(box);
  await world.findRoute(search);
  await drawSection(world, section);
  world.onEdit((heard) => "area" in heard && firstX(heard.area));
  const areas = [...(options.features ?? []), ...world.features, feature].map(({ area }) => area);
  return [...areas.map(firstX), capsule.to?.x, box.origin.x, box.count.y, search.from.x, section.to.z];
}
