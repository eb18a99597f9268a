import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vector, World } from "terrane";
import { buildBridge } from "./bridges.js";
import { layRoad, ROAD_WIDTH } from "./roads.js";
import type { GameState } from "./game-state.js";

/** In metres. */
const PLOT = { width: 16, depth: 22 };
/** In metres. */
const BRUSH_RADIUS = 4;

/** The tools of the build mode. Each returns a message for the player. */
export class Builder {
  private roadStart: Vector | null = null;
  private search: AbortController | null = null;
  /** By the id of their road. */
  private readonly bridges = new Map<number, TransformNode[]>();
  private readonly scene: Scene;
  private readonly world: World;
  private readonly state: GameState;

  constructor(scene: Scene, world: World, state: GameState) {
    this.scene = scene;
    this.world = world;
    this.state = state;
    for (const id of Object.keys(state.bridges ?? {})) this.buildBridges(Number(id));
  }

  get isRoadStarted(): boolean {
    return this.roadStart !== null;
  }

  forgetRoadStart(): void {
    this.roadStart = null;
  }

  /** The first place starts a road, and the second ends it. */
  async road({ x, y, z }: Vector): Promise<string> {
    const from = this.roadStart;
    this.roadStart = from ? null : { x, y, z };
    if (!from) return "Now choose where the road ends.";
    this.search?.abort();
    const search = new AbortController();
    this.search = search;
    try {
      const route = await this.world.findRoute({ from: { x: from.x, z: from.z }, to: { x, z }, signal: search.signal });
      if (!route) return "No road can join those places.";
      const id = layRoad(this.world, this.state, route);
      this.remember(id);
      return `The road is built. Bridges: ${this.buildBridges(id)}`;
    } catch (error) {
      if (search.signal.aborted) return "The search was given up.";
      throw error;
    } finally {
      if (this.search === search) this.search = null;
    }
  }

  /** Levels a plot that faces the player. `heading` is in radians. */
  plot({ x, z }: Vector, heading: number): string {
    const sin = Math.sin(heading);
    const cos = Math.cos(heading);
    const polygon = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([side, end]) => {
      const right = (side * PLOT.width) / 2;
      const ahead = (end * PLOT.depth) / 2;
      return { x: x + right * cos + ahead * sin, z: z - right * sin + ahead * cos };
    });
    this.remember(this.world.addFeature({ area: { polygon }, level: true, paint: "dirt", clear: true }));
    return "The plot is level.";
  }

  paint({ x, z }: Vector): string {
    this.remember(this.world.addFeature({ area: { x, z, radius: BRUSH_RADIUS }, paint: "sand", clear: "grass" }));
    return "Sand is laid.";
  }

  /** Cancels a road that is under way, or else removes the newest feature that the player built. */
  undo(): string {
    if (this.roadStart || this.search) {
      this.search?.abort();
      this.roadStart = null;
      return "The road is given up.";
    }
    const id = this.state.built?.pop();
    if (id === undefined) return "There is nothing to undo.";
    this.world.removeFeature(id);
    for (const bridge of this.bridges.get(id) ?? []) bridge.dispose();
    this.bridges.delete(id);
    delete this.state.bridges?.[id];
    return "Undone.";
  }

  async copy(): Promise<string> {
    await navigator.clipboard.writeText(JSON.stringify(this.world.features));
    return "Copied. Give it to createWorld as its features.";
  }

  private remember(id: number): void {
    this.state.built = [...(this.state.built ?? []), id];
  }

  /** Builds the bridges of a road, and returns how many there are. */
  private buildBridges(id: number): number {
    const bridges = (this.state.bridges?.[id] ?? []).map((points) => buildBridge(this.scene, points, ROAD_WIDTH));
    this.bridges.set(id, bridges);
    return bridges.length;
  }
}
