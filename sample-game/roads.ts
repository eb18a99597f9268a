import type { Cave, Route, World } from "terrane";
import type { GameState } from "./game-state.js";

/** Metres. */
export const ROAD_WIDTH = 5;
/** In metres. */
const CAVE_SEARCH_RADII = [1000, 2500];
const CAVES_TRIED = 3;

/** Builds a road, keeps its bridges in the game's state, and returns its id. */
export function layRoad(world: World, state: GameState, { points, bridges }: Route): number {
  const id = world.addFeature({ area: { path: points, width: ROAD_WIDTH }, level: true, paint: "gravel", clear: true });
  state.bridges = { ...state.bridges, [id]: bridges.map(([first, last]) => points.slice(first, last + 1)) };
  return id;
}

/** A new game starts on a road to a cave, if there is one near, and faces along it. Caves towards the scenery come first. */
export async function layRoadToCave(world: World, state: GameState): Promise<void> {
  const [x, , z] = world.spawnPoint();
  const [viewX, , viewZ] = world.spawnTarget();
  const isBehind = ({ entrances: [mouth] }: Cave): number =>
    Number((mouth.x - x) * (viewX - x) + (mouth.z - z) * (viewZ - z) < 0);
  for (const radius of CAVE_SEARCH_RADII) {
    const caves = world.findCaves({ x, z, radius }).sort((a, b) => isBehind(a) - isBehind(b));
    for (const { entrances, passages } of caves.slice(0, CAVES_TRIED)) {
      const mouth = entrances[0];
      const inside = passages[0][4];
      // The road stops short of the cave, or its banks would bury the mouth.
      const to = { x: 2 * mouth.x - inside.x, z: 2 * mouth.z - inside.z };
      const route = await world.findRoute({ from: { x, z }, to, maxGrade: 0.2 });
      if (!route) continue;
      layRoad(world, state, route);
      const ahead = route.points[10] ?? to;
      state.cave = { mouth, isVisited: false };
      // The road may have moved the ground underfoot.
      state.pose = [...world.spawnPoint(), (Math.atan2(ahead.x - x, ahead.z - z) * 180) / Math.PI, 0];
      return;
    }
  }
}
