import type { Core, RayHit, Vector, World } from "terrane";
import type { Contact, GameState } from "./game-state.js";

/** Metres. */
export const REACH = 60;
export const SCAN_RADIUS = 800;
const CORE_LENGTH = 120;
/** The radius of a stroke of the pick, and how far its middle lies before the point that it strikes. */
const STROKE = { radius: 2, back: 0.4 };
/** Under this much ground, ore counts towards the goal. */
const MINE_DEPTH = 6;
const CAVE_RADIUS = 1500;
/** How far from its mouth a visit to a cave is noticed. */
const CAVE_PORCH = 120;
/** Cubic metres of ore that end the goal. */
const WANTED = 10;
const MOST_CONTACTS = 6;

/** The rules of the game: scan, drill and tunnel, with nothing but the world's queries. */
export class Prospector {
  private readonly world: World;
  private readonly state: GameState;

  constructor(world: World, state: GameState) {
    this.world = world;
    this.state = state;
  }

  /** What the last scan found, and the cave at the end of the road. The goals among them are marked even out of view. */
  get contacts(): (Contact & { isGoal: boolean })[] {
    const { scanned = [], cave } = this.state;
    return [
      ...scanned.map((contact, index) => ({ ...contact, isGoal: index === 0 })),
      ...(cave ? [{ ore: null, position: cave.mouth, depth: 0, isGoal: !cave.isVisited }] : []),
    ];
  }

  get steps(): { text: string; isDone: boolean }[] {
    const { mined } = this;
    const { cave } = this.state;
    return [
      ...(cave ? [{ text: "Follow the road, and enter the cave", isDone: cave.isVisited }] : []),
      { text: "Scan for ore with Q", isDone: this.state.hasScanned },
      { text: "Drill at a marker with E", isDone: this.state.hasStruckOre },
      {
        text: `Mine ore under ground: ${Math.floor(Math.min(mined, WANTED))} of ${WANTED} m³`,
        isDone: mined >= WANTED,
      },
    ];
  }

  /** A game that was saved before there were tunnels keeps what it has won. */
  private get mined(): number {
    return this.state.mined ?? Object.values(this.state.haul).reduce((sum, volume) => sum + volume, 0);
  }

  get hasWon(): boolean {
    return this.steps.every((step) => step.isDone);
  }

  /** Finds the deposits that are least work to reach, easiest first, and the nearest cave. Returns how many deposits. */
  async scan({ x, z }: Vector): Promise<number> {
    const { world } = this;
    const work = (place: Vector, depth: number): number => Math.hypot(place.x - x, place.z - z) + 20 * depth;
    const likely = world
      .findDeposits({ x, z, radius: SCAN_RADIUS })
      .map(({ position }) => ({
        ...position,
        work: work(position, world.estimateHeightAt(position.x, position.z) - position.y),
      }))
      .sort((a, b) => a.work - b.work)
      .slice(0, 2 * MOST_CONTACTS);
    // Exact queries on ground that is not cached would stall the frame, so the workers make it first.
    await Promise.all(likely.map((place) => world.prefetch({ x: place.x, z: place.z, radius: 2 })));
    const deposits = likely
      .flatMap((place): Contact[] => {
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
      .sort((a, b) => work(a.position, a.depth) - work(b.position, b.depth))
      .slice(0, MOST_CONTACTS);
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
    if (!cave || cave.isVisited || Math.hypot(x - cave.mouth.x, y - cave.mouth.y, z - cave.mouth.z) > CAVE_PORCH)
      return false;
    cave.isVisited = this.world.skyAt(x, y, z) < 0.5;
    return cave.isVisited;
  }

  drill({ x, z }: Vector): Core {
    const core = this.world.columnAt(x, z, CORE_LENGTH);
    this.state.hasStruckOre ||= core.ores.length > 0;
    return core;
  }

  dig({ point, normal }: RayHit): void {
    const { state, world } = this;
    const [x, y, z] = (["x", "y", "z"] as const).map((axis) => point[axis] + STROKE.back * normal[axis]);
    // Where the land was: a shaft has taken the ground above its own floor.
    const isDeep = y < Math.max(world.heightAt(x + 4, z), world.heightAt(x - 4, z)) - MINE_DEPTH;
    state.mined = this.mined;
    for (const [ore, volume = 0] of Object.entries(world.carve({ x, y, z, radius: STROKE.radius }).ores)) {
      state.haul[ore] = (state.haul[ore] ?? 0) + volume;
      if (isDeep) state.mined += volume;
    }
  }

  fill({ point }: RayHit): void {
    this.world.fill({ ...point, radius: STROKE.radius });
  }
}
