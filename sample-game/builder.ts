import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vector, World } from "terrane";
import { buildBridge } from "./bridges.js";
import type { GameState } from "./saved-game.js";

/** Metres. */
const ROAD_WIDTH = 5;
const PLOT = { width: 16, depth: 22 };
const BRUSH_RADIUS = 4;

/** The tools of the build mode. Each returns what to tell the player. */
export class Builder {
  private roadStart: Vector | null = null;
  private search: AbortController | null = null;
  /** By the id of their road. */
  private readonly bridges = new Map<number, TransformNode[]>();
  private readonly scene: Scene;
  private readonly world: World;
  private readonly spans: Record<number, Vector[][]>;

  constructor(scene: Scene, world: World, state: GameState) {
    this.scene = scene;
    this.world = world;
    state.bridges ??= {};
    this.spans = state.bridges;
    for (const id of Object.keys(this.spans)) this.buildBridges(Number(id));
  }

  /** The first place starts a road, and the second ends it. */
  async road({ x, y, z }: Vector): Promise<string> {
    const from = this.roadStart;
    this.roadStart = from ? null : { x, y, z };
    if (!from) return "Now click where the road ends.";
    this.search?.abort();
    const search = new AbortController();
    this.search = search;
    try {
      const route = await this.world.findRoute({ from: { x: from.x, z: from.z }, to: { x, z }, signal: search.signal });
      if (!route) return "No road can join those places.";
      const { points, bridges } = route;
      const id = this.world.addFeature({
        area: { path: points, width: ROAD_WIDTH },
        level: true,
        paint: "gravel",
        clear: true,
      });
      this.spans[id] = bridges.map(([first, last]) => points.slice(first, last + 1));
      this.buildBridges(id);
      return `The road is built. Bridges: ${bridges.length}`;
    } catch (error) {
      if (search.signal.aborted) return "The search was given up.";
      throw error;
    } finally {
      if (this.search === search) this.search = null;
    }
  }

  /** A plot that faces the player, whose heading is in radians. */
  plot({ x, z }: Vector, heading: number): string {
    const [sin, cos] = [Math.sin(heading), Math.cos(heading)];
    const polygon = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([side, end]) => {
      const [right, ahead] = [(side * PLOT.width) / 2, (end * PLOT.depth) / 2];
      return { x: x + right * cos + ahead * sin, z: z - right * sin + ahead * cos };
    });
    this.world.addFeature({ area: { polygon }, level: true, paint: "dirt", clear: true });
    return "The plot is level.";
  }

  paint({ x, z }: Vector): string {
    this.world.addFeature({ area: { x, z, radius: BRUSH_RADIUS }, paint: "sand", clear: "grass" });
    return "Sand is laid.";
  }

  /** Gives up a road that is under way, or else takes away the newest feature. */
  undo(): string {
    if (this.roadStart || this.search) {
      this.search?.abort();
      this.roadStart = null;
      return "The road is given up.";
    }
    const id = this.world.features.at(-1)?.id;
    if (id === undefined) return "There is nothing to undo.";
    this.world.removeFeature(id);
    for (const bridge of this.bridges.get(id) ?? []) bridge.dispose();
    this.bridges.delete(id);
    delete this.spans[id];
    return "Undone.";
  }

  async copy(): Promise<string> {
    await navigator.clipboard.writeText(JSON.stringify(this.world.features));
    return "Copied. Give it to createWorld as its features.";
  }

  private buildBridges(id: number): void {
    this.bridges.set(
      id,
      this.spans[id].map((points) => buildBridge(this.scene, points, ROAD_WIDTH)),
    );
  }
}
