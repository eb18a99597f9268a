import type { RouteSearch, World } from "terrane";
import type { GameState } from "./game-state.js";

/** Metres. */
export const ROAD_WIDTH = 5;
const CAVE_SEARCHES = [1000, 2500];
const CAVES_TRIED = 3;

/** Finds a road, builds it, and keeps its bridges in the game's state. Resolves to its id, or to null if there is no way. */
export async function layRoad(world: World, state: GameState, search: RouteSearch): Promise<number | null> {
  const route = await world.findRoute(search);
  if (!route) return null;
  const { points, bridges } = route;
  const id = world.addFeature({ area: { path: points, width: ROAD_WIDTH }, level: true, paint: "gravel", clear: true });
  state.bridges = { ...state.bridges, [id]: bridges.map(([first, last]) => points.slice(first, last + 1)) };
  return id;
}

/** A new game starts on a road to a cave, if there is one near. */
export async function layRoadToCave(world: World, state: GameState): Promise<void> {
  const [x, , z] = world.spawnPoint();
  for (const radius of CAVE_SEARCHES) {
    for (const { entrances, passages } of world.findCaves({ x, z, radius }).slice(0, CAVES_TRIED)) {
      const [mouth, inside] = [entrances[0], passages[0][4]];
      // It stops short, or its banks would bury the mouth.
      const to = { x: 2 * mouth.x - inside.x, z: 2 * mouth.z - inside.z };
      if ((await layRoad(world, state, { from: { x, z }, to, maxGrade: 0.15 })) === null) continue;
      state.cave = { mouth, isVisited: false };
      return;
    }
  }
}
