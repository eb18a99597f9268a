import type { Core, OreName, Vector, World } from "terrane";
import type { GameState } from "./saved-game.js";

/** Metres. */
export const REACH = 60;
export const SCAN_RADIUS = 800;
const CORE_LENGTH = 120;
const STROKE = { radius: 5, depth: 2 };
/** Cubic metres of ore that end the goal. */
const WANTED = 25;
const MOST_CONTACTS = 6;

/** Ore that the scanner found. */
export interface Contact {
  ore: OreName;
  /** The ground above it. */
  position: Vector;
  /** Metres down to it. */
  depth: number;
}

/** The rules of the game: scan, drill and dig, with nothing but the world's queries. */
export class Prospector {
  contacts: Contact[] = [];
  private readonly world: World;
  private readonly state: GameState;

  constructor(world: World, state: GameState) {
    this.world = world;
    this.state = state;
  }

  get steps(): { text: string; isDone: boolean }[] {
    const hauled = Object.values(this.state.haul).reduce((sum, volume) => sum + volume, 0);
    return [
      { text: "Scan for ore with Q", isDone: this.state.hasScanned },
      { text: "Drill at a marker with E", isDone: this.state.hasStruckOre },
      { text: `Dig out ore: ${Math.floor(Math.min(hauled, WANTED))} of ${WANTED} m³`, isDone: hauled >= WANTED },
    ];
  }

  get hasWon(): boolean {
    return this.steps.every((step) => step.isDone);
  }

  /** Finds the deposits that are least work to reach, easiest first. */
  async scan({ x, z }: Vector): Promise<void> {
    const { world } = this;
    const work = (place: Vector, depth: number): number => Math.hypot(place.x - x, place.z - z) + 20 * depth;
    const likely = world
      .findDeposits({ x, z, radius: SCAN_RADIUS })
      .map(({ position }) => ({
        ...position,
        work: work(position, world.estimateHeightAt(position.x, position.z) - position.y),
      }))
      .sort((a, b) => a.work - b.work)
      .slice(0, MOST_CONTACTS);
    // Exact queries on ground that is not cached would stall the frame, so the workers make it first.
    await Promise.all(likely.map((place) => world.prefetch({ x: place.x, z: place.z, radius: 2 })));
    this.contacts = likely
      .flatMap((place): Contact[] => {
        const { height, water } = world.surfaceAt(place.x, place.z);
        const [found] = world.columnAt(place.x, place.z, CORE_LENGTH).ores;
        if (water || !found) return [];
        return [{ ore: found.ore, position: { x: place.x, y: height, z: place.z }, depth: height - found.top }];
      })
      .sort((a, b) => work(a.position, a.depth) - work(b.position, b.depth));
    this.state.hasScanned ||= this.contacts.length > 0;
  }

  drill({ x, z }: Vector): Core {
    const core = this.world.columnAt(x, z, CORE_LENGTH);
    this.state.hasStruckOre ||= core.ores.length > 0;
    return core;
  }

  dig({ x, z }: Vector): void {
    const { haul } = this.state;
    const { ores } = this.world.dig({ x, z, ...STROKE });
    for (const [ore, volume = 0] of Object.entries(ores)) haul[ore] = (haul[ore] ?? 0) + volume;
  }

  fill({ x, z }: Vector): void {
    this.world.raise({ x, z, radius: STROKE.radius, height: STROKE.depth });
  }
}
