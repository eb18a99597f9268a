import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { World } from "../../src/index.js";
import { type ChunkData, type ChunkLookOptions, liveWorld } from "../../src/streaming/index.js";
import type { Chore, FrameBudget } from "../frame-budget.js";
import { Errands } from "./errands.js";
import { groundMaterial } from "./ground.js";
import { plainMaterial } from "./material.js";
import { BUDGETS, type LookOptions, type Quality } from "./options.js";
import { Plot } from "./plot.js";
import { Reliefs } from "./reliefs.js";
import { Scatter } from "./scatter.js";
import { CLOCK_WRAP } from "./shaders/common.js";
import { SharedTextures, SheetPool, TEXTURE_PRIORITY } from "./textures.js";
import { Waters } from "./water.js";
import type { WaterSurface } from "./water-surface.js";

export { type LookOptions, lookEntries, type Quality } from "./options.js";

/** The material, water and scatter of one loaded chunk. */
export interface ChunkLook {
  setVisible(visible: boolean): void;
  /** From 0, shaped as its parent, to 1. */
  setMorph(t: number): void;
  readonly bytes: number;
  dispose(): void;
}

/** The albedo of the ground when it has no look of its own. */
const PLAIN_GREY = 0.3;

/** Dresses the chunks that the streamer loads. */
export class Look {
  /** Sent to the worker with every request for a chunk. */
  readonly chunkOptions: ChunkLookOptions;
  private readonly scene: Scene;
  private readonly errands: Errands;
  private readonly runningErrands: Chore;
  private readonly shared: SharedTextures;
  private readonly sheets: SheetPool;
  private readonly reliefs: Reliefs | null = null;
  private readonly material: Material;
  private readonly waters: Waters | null;
  private readonly scatter: Scatter | null;
  private readonly plots = new Map<string, Plot>();
  private readonly plotOfMesh = new WeakMap<AbstractMesh, Plot>();
  private readonly shown = new Set<Plot>();
  private readonly cleanUps: (() => void)[] = [];
  private readonly lastEye = new Vector3();
  private updatedAt = performance.now();
  private clock = 0;
  private waterTriangles = 0;

  constructor(
    scene: Scene,
    world: World,
    { ground = true, water = true, scatter = true }: LookOptions,
    quality: Quality,
    frames: FrameBudget,
  ) {
    const budget = BUDGETS[quality];
    const bindClock = (effect: Effect): void => void effect.setFloat4("tClock", this.clock, 0, 0, 0);
    this.scene = scene;
    this.chunkOptions = { water, lastScatterLevel: scatter ? budget.lastTreeLevel : -1 };
    this.errands = new Errands(world);
    this.runningErrands = frames.chore();
    this.shared = new SharedTextures(scene, this.errands, budget.anisotropy);
    this.sheets = new SheetPool(scene);
    this.waters = water ? new Waters(scene, this.errands, this.shared, bindClock) : null;
    this.scatter = scatter
      ? new Scatter(
          scene,
          this.errands,
          this.shared,
          budget,
          scatter === true ? {} : scatter,
          bindClock,
          this.shown,
          frames,
        )
      : null;

    const { material, textures } = typeof ground === "object" ? ground : { material: undefined, textures: undefined };
    if (material) this.material = material;
    else if (ground) {
      this.reliefs = new Reliefs(this.errands, this.sheets, budget, frames.chore());
      this.material = groundMaterial(scene, this.shared, textures, budget, (effect, mesh) =>
        this.bindChunk(effect, mesh),
      );
    } else {
      const plain = plainMaterial("TerranePlain", scene);
      plain.albedoColor.set(PLAIN_GREY, PLAIN_GREY, PLAIN_GREY);
      this.material = plain;
    }
    if (!material) this.cleanUps.push(() => this.material.dispose());
    const { onContextRestoredObservable } = scene.getEngine();
    const onRestored = onContextRestoredObservable.add(() => liveWorld(world).isDisposed || this.repaint());
    this.cleanUps.push(() => onContextRestoredObservable.remove(onRestored));
  }

  /** Work of its own that is still to come. */
  get pending(): number {
    return this.errands.pending + (this.reliefs?.pending ?? 0) + (this.scatter?.near.isBehind ? 1 : 0);
  }

  /** In the water and scatter that are enabled. */
  get triangles(): number {
    return this.waterTriangles + (this.scatter?.triangles ?? 0);
  }

  /** Besides those of the chunks' own looks. */
  get bytes(): number {
    return (this.reliefs?.bytes ?? 0) + (this.waters?.spareBytes ?? 0) + this.sheets.spareBytes;
  }

  get shadowCasters(): readonly AbstractMesh[] {
    return this.scatter?.near.meshes ?? [];
  }

  dress(mesh: Mesh, chunk: ChunkData): ChunkLook {
    const { sheet, water, objects } = chunk.look;
    const plot = new Plot(chunk, this.sheets.take(sheet));
    this.plots.set(plot.key, plot);
    this.plotOfMesh.set(mesh, plot);
    mesh.material = this.material;
    // Filled now, within the frame's budget: chunks are shown four or more at a time.
    const surface = (water && this.waters?.surfaceFor(plot, water)) ?? null;
    const bytes = sheet.texels.byteLength + objects.byteLength + (surface?.bytes ?? 0);
    return this.handleOf(plot, surface, (water?.indices.length ?? 0) / 3, bytes);
  }

  /** Apart from `dress`, so that its closures do not keep the chunk's arrays alive. */
  private handleOf(plot: Plot, surface: WaterSurface | null, waterTriangles: number, bytes: number): ChunkLook {
    const setVisible = (visible: boolean): void => {
      if (visible === this.shown.has(plot)) return;
      if (visible) this.shown.add(plot);
      else this.shown.delete(plot);
      this.scatter?.touch(plot, visible);
      surface?.mesh.setEnabled(visible);
      this.waterTriangles += visible ? waterTriangles : -waterTriangles;
    };
    return {
      setVisible,
      setMorph: (t) => {
        plot.morph = t;
      },
      bytes,
      dispose: () => {
        if (plot.isDisposed) return;
        plot.isDisposed = true;
        setVisible(false);
        if (surface) this.waters?.release(surface);
        this.plots.delete(plot.key);
        this.reliefs?.drop(plot);
        this.sheets.give(plot.sheet);
      },
    };
  }

  /** Call once a frame. */
  update(eye: Vector3): void {
    const now = performance.now();
    const seconds = Math.max(now - this.updatedAt, 1) / 1000;
    this.updatedAt = now;
    if (this.scene.animationsEnabled) this.clock = (this.clock + seconds * this.scene.animationTimeScale) % CLOCK_WRAP;
    this.errands.update(this.runningErrands);
    this.scatter?.update(eye);
    // The planes are the last frame's; before the first there are none.
    this.reliefs?.update(this.shown, this.scene.frustumPlanes, Vector3.Distance(eye, this.lastEye) / seconds);
    this.lastEye.copyFrom(eye);
  }

  private bindChunk(effect: Effect, mesh: AbstractMesh): void {
    const plot = this.plotOfMesh.get(mesh);
    if (!plot) return;
    const parent = this.plots.get(plot.parentKey);
    plot.bind(effect, parent?.rows);
    this.reliefs?.bind(effect, plot, parent);
  }

  /** A restored context has lost what was only on the GPU. */
  private repaint(): void {
    for (const plot of this.plots.values()) {
      const { level, x, z } = plot;
      this.scatter?.touch(plot, this.shown.has(plot));
      this.reliefs?.drop(plot);
      this.errands.run(
        "sheet",
        { level, x, z, look: this.chunkOptions },
        this.shown.has(plot) ? TEXTURE_PRIORITY : 1,
        (sheet) => {
          // An edit may have changed the number of trees; the streamer is then about to dress the chunk anew.
          if (plot.isDisposed || sheet.rows !== plot.rows) return;
          this.sheets.give(plot.sheet);
          plot.sheet = this.sheets.take(sheet);
        },
      );
    }
  }

  /** Call after disposing every chunk's look. */
  dispose(): void {
    for (const part of [this.errands, this.scatter, this.waters, this.sheets, this.shared]) part?.dispose();
    for (const cleanUp of this.cleanUps) cleanUp();
  }
}
