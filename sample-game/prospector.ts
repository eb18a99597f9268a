import type { Core, EditResult, RayHit, Vector, World } from "terrane";
import type { ScanMarker, GameState } from "./game-state.js";

/** How far the player's tools reach, in metres. */
export const REACH = 60;
/** In metres. */
export const SCAN_RADIUS = 800;
/** The depth of a drill core, in metres. */
const CORE_LENGTH = 120;
/** The radius of one dig, and how far its centre lies in front of the surface, in metres. */
const STROKE = { radius: 2, back: 0.4 };
/** Ore counts towards the goal if it is mined this many metres underground. */
const MINE_DEPTH = 6;
/** A scan finds caves within this many metres. */
const CAVE_RADIUS = 1500;
/** A visit to a cave is noticed within this many metres of its mouth. */
const CAVE_VISIT_RADIUS = 120;
/** The cubic metres of ore that complete the goal. */
const GOAL_VOLUME = 10;
const MAX_MARKERS = 6;

/** The rules of the game: scan, drill and tunnel, with nothing but the world's queries. */
export class Prospector {
  private readonly world: World;
  private readonly state: GameState;

  constructor(world: World, state: GameState) {
    this.world = world;
    this.state = state;
  }

  /** What the last scan found, and the cave at the end of the road. The goals among them are marked even out of view. */
  get markers(): (ScanMarker & { isGoal: boolean })[] {
    const { scanned = [], cave } = this.state;
    return [
      ...scanned.map((contact, index) => ({ ...contact, isGoal: index === 0 })),
      ...(cave ? [{ ore: null, position: cave.mouth, depth: 0, isGoal: !cave.isVisited }] : []),
    ];
  }

  get steps(): { text: string; key?: string; isDone: boolean }[] {
    const { mined } = this;
    const { cave } = this.state;
    return [
      ...(cave ? [{ text: "Follow the road, and enter the cave", isDone: cave.isVisited }] : []),
      { text: "Scan for ore", key: "Q", isDone: this.state.hasScanned },
      { text: "Drill at a marker", key: "E", isDone: this.state.hasStruckOre },
      {
        text: `Mine ore under ground: ${Math.floor(Math.min(mined, GOAL_VOLUME))} of ${GOAL_VOLUME} m³`,
        isDone: mined >= GOAL_VOLUME,
      },
    ];
  }

  /** A game that was saved before there were tunnels has no `mined`, so all of its ore counts. */
  private get mined(): number {
    return this.state.mined ?? Object.values(this.state.haul).reduce((sum, volume) => sum + volume, 0);
  }

  get hasWon(): boolean {
    return this.steps.every((step) => step.isDone);
  }

  /**
   * Marks the deposits that are easiest to reach, easiest first, and the nearest cave. Returns the number of deposits.
   */
  async scan({ x, z }: Vector): Promise<number> {
    const { world } = this;
    const effort = (place: Vector, depth: number): number => Math.hypot(place.x - x, place.z - z) + 20 * depth;
    const likely = world
      .findDeposits({ x, z, radius: SCAN_RADIUS })
      .map(({ position }) => ({
        ...position,
        effort: effort(position, world.estimateHeightAt(position.x, position.z) - position.y),
      }))
      .sort((a, b) => a.effort - b.effort)
      .slice(0, 2 * MAX_MARKERS);
    // Exact queries on ground that is not cached would stall the frame, so the workers make it first.
    await Promise.all(likely.map((place) => world.prefetch({ x: place.x, z: place.z, radius: 2 })));
    const deposits = likely
      .flatMap((place): ScanMarker[] => {
        const { height, water } = world.surfaceAt(place.x, place.z);
        const found = world
          .columnAt(place.x, place.z, CORE_LENGTH)
          .ores.find(({ bottom }) => height - bottom > MINE_DEPTH + STROKE.radius);
        if (water || !found) return [];
        return [
          {
            ore: found.ore,
            position: { x: place.x, y: height, z: place.z },
            depth: Math.max(height - found.top, MINE_DEPTH),
          },
        ];
      })
      .sort((a, b) => effort(a.position, a.depth) - effort(b.position, b.depth))
      .slice(0, MAX_MARKERS);
    const [cave] = world.findCaves({ x, z, radius: CAVE_RADIUS });
    const mouth = cave?.entrances[0];
    const marked = this.state.cave?.mouth;
    const isNew = mouth && !(marked && Math.hypot(mouth.x - marked.x, mouth.z - marked.z) < 1);
    this.state.scanned = isNew ? [...deposits, { ore: null, position: mouth, depth: 0 }] : deposits;
    this.state.hasScanned ||= deposits.length > 0;
    return deposits.length;
  }

  /** Returns whether the player has just come into the cave at the end of the road. */
  entersCave({ x, y, z }: Vector): boolean {
    const { cave } = this.state;
    if (!cave || cave.isVisited || Math.hypot(x - cave.mouth.x, y - cave.mouth.y, z - cave.mouth.z) > CAVE_VISIT_RADIUS)
      return false;
    cave.isVisited = this.world.skyAt(x, y, z) < 0.5;
    return cave.isVisited;
  }

  drill({ x, z }: Vector): Core {
    const core = this.world.columnAt(x, z, CORE_LENGTH);
    this.state.hasStruckOre ||= core.ores.length > 0;
    return core;
  }

  dig({ point, normal }: RayHit): { place: Vector; result: EditResult } {
    const [x, y, z] = (["x", "y", "z"] as const).map((axis) => point[axis] + STROKE.back * normal[axis]);
    return { place: { x, y, z }, result: this.world.carve({ x, y, z, radius: STROKE.radius }) };
  }

  win({ x, y, z }: Vector, { ores }: EditResult): void {
    const { state, world } = this;
    // Measure beside the point, because above a shaft's floor the ground is gone.
    const isDeep = y < Math.max(world.heightAt(x + 4, z), world.heightAt(x - 4, z)) - MINE_DEPTH;
    state.mined = this.mined;
    for (const [ore, volume = 0] of Object.entries(ores)) {
      state.haul[ore] = (state.haul[ore] ?? 0) + volume;
      if (isDeep) state.mined += volume;
    }
  }

  fill({ point }: RayHit): void {
    this.world.fill({ ...point, radius: STROKE.radius });
  }
}
