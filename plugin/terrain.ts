import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { IDisposable, Scene } from "@babylonjs/core/scene.js";
import { accessTo, checked, describe, numberIn, point, type WorldAccess } from "../src/adapter.js";
import { type Input, type NewScatter, type ScatterObject, TerraneError, type World } from "../src/index.js";
import { Disposables } from "./common/disposables.js";
import { FrameBudget } from "./common/frame-budget.js";
import { isWebGl1 } from "./common/gpu.js";
import { checkLookNames } from "./common/look-options.js";
import { limitsOf, type Quality, qualitySettingSchema } from "./common/quality.js";
import { SceneContext } from "./common/scene-context.js";
import { MAX_VIEW_DISTANCE, Views } from "./common/views.js";
import { Drawing } from "./drawing.js";
import { type Hit, identify, type TerrainHit } from "./identify.js";
import { loadOptionalParts, type OptionalParts } from "./optional-parts.js";
import { splitOptions, type TerrainOptions, type TerrainSettings, viewDistanceSchema } from "./options.js";
import { createWorldFor } from "./own-world.js";
import { TerrainPhysics } from "./physics/index.js";
import { QualitySetting } from "./quality-setting.js";
import type { Sky } from "./sky/options.js";
import type { TerrainChunk } from "./streaming/terrain-chunk.js";
import { UpdateLoop } from "./update-loop.js";

/** What a terrain holds and costs at one moment. */
export interface TerrainStats {
  /** The number of chunks that cover the ground, whether or not they are in view. */
  chunks: number;
  /** The number of triangles in those chunks, with their water and their scatter, before Babylon culls them. */
  triangles: number;
  /** The number of ground squares, each 16 m a side, that have a collider. */
  colliders: number;
  /**
   * The number of chunks, colliders and other jobs that are still to come. It is 0 once the view is complete and still.
   */
  pendingJobs: number;
  /** The bytes that are held in meshes, textures and the caches of all threads. */
  bytes: number;
  /** The time that the terrain's last update took on the main thread, in milliseconds. */
  mainThreadMs: number;
  /** The quality that it is drawn at. With `"auto"`, this is the one that was chosen. */
  quality: Quality;
}

/** A phone has little memory, and the few chunks of its view need little of a cache. */
const LOWEST_CACHE_BYTES = 16e6;

/**
 * A world that is streamed into a scene around its active cameras. It has colliders whenever the scene has physics.
 * Create one with `Terrain.CreateAsync`.
 */
export class Terrain implements IDisposable {
  /** The world that the terrain shows. Use it to query the ground, rock and ore, to edit the ground, and to save. */
  readonly world: World;
  /** The sun, sky and shadows, or null if the terrain was created without the `sky` option or with `draw: false`. */
  readonly sky: Sky | null;
  /** Notifies when a chunk has received its mesh. The chunk may not be drawn yet. */
  readonly onChunkLoadedObservable = new Observable<TerrainChunk>();
  /** Notifies when a chunk is about to lose its mesh, which is then reused for another chunk. */
  readonly onChunkUnloadedObservable = new Observable<TerrainChunk>();
  /**
   * Notifies when ground could not be generated, even by a fresh worker. The terrain tries again a few seconds later.
   * It also notifies when one of the game's textures or materials cannot be used. With no observer, the error goes to
   * the console.
   */
  readonly onErrorObservable = new Observable<TerraneError>();

  private readonly core: WorldAccess;
  private readonly settings: TerrainSettings;
  private readonly views: Views;
  private readonly drawing: Drawing | null;
  private readonly physics: TerrainPhysics;
  private readonly loop: UpdateLoop;
  private readonly owned: Disposables;
  private readonly qualitySetting: QualitySetting;
  private disposed = false;

  /**
   * Creates a terrain, and its world unless `options.world` is given. The promise resolves once the world is made, and
   * the ground arrives over the next frames.
   *
   * @param scene The scene to add the terrain to.
   * @param options How to draw and collide, and which world to show. Every option has a default.
   */
  static async CreateAsync(scene: Scene, options: Input<TerrainOptions> = {}): Promise<Terrain> {
    if (typeof (scene as Partial<Scene> | null)?.getEngine !== "function") {
      throw new TerraneError(
        "invalid-argument",
        `Terrain.CreateAsync: scene is ${describe(scene)}, but must be a Babylon Scene.`,
      );
    }
    const [settings, worldOptions] = splitOptions(options);
    checkEngine(scene, settings);
    const loading = loadOptionalParts(settings);
    const parts = loading ? await loading : {};
    const owned = new Disposables();
    const quality = new QualitySetting(settings.quality, scene.getEngine());
    if (quality.drawn === "lowest") worldOptions.cacheBytes ??= LOWEST_CACHE_BYTES;
    const world = options.world ?? owned.add(await createWorldFor(scene, worldOptions, settings));
    try {
      if (scene.isDisposed) throw new TerraneError("disposed", "The scene was disposed.");
      return new Terrain(scene, world, settings, quality, owned, parts);
    } catch (error) {
      owned.dispose();
      throw error;
    }
  }

  private constructor(
    scene: Scene,
    world: World,
    settings: TerrainSettings,
    quality: QualitySetting,
    owned: Disposables,
    parts: OptionalParts,
  ) {
    const core = accessTo(world);
    checkLookNames(settings.look, core);
    this.world = world;
    this.core = core;
    this.settings = settings;
    this.owned = owned;
    const events = {
      loaded: (chunk: TerrainChunk): void => void this.onChunkLoadedObservable.notifyObservers(chunk),
      unloaded: (chunk: TerrainChunk): void => void this.onChunkUnloadedObservable.notifyObservers(chunk),
      failed: (error: unknown): void => this.fail(error),
      progressed: (): void => this.loop.wake(),
    };
    const budget = new FrameBudget();
    this.views = new Views(scene, world, settings);
    this.qualitySetting = quality;
    quality.onChange = (drawn) => this.drawing?.setQuality(drawn);
    const context =
      settings.draw &&
      new SceneContext(scene, this.views, settings, limitsOf(quality.drawn), owned, (error) => this.report(error));
    this.drawing = context ? new Drawing(context, core, settings, quality.drawn, budget, events, parts) : null;
    this.sky = this.drawing?.sky ?? null;
    const colliders = {
      radius: settings.colliderRadius,
      withScatter: settings.look.scatter !== false,
      options: settings.physics,
    };
    this.physics = owned.add(new TerrainPhysics(scene, core, colliders, budget, events));
    this.loop = new UpdateLoop({
      core,
      views: this.views,
      drawing: this.drawing,
      physics: this.physics,
      quality,
      budget,
      budgetMs: settings.frameBudget,
      isAlive: () => this.isAlive(),
    });
    // Before animations is also before physics, so a body never steps without its ground.
    owned.observe(scene.onBeforeAnimationsObservable, () => this.loop.onFrame());
    const onSceneDisposed = scene.onDisposeObservable.add(() => this.dispose(), undefined, true);
    owned.defer(() => scene.onDisposeObservable.remove(onSceneDisposed));
    owned.defer(
      core.watch((change) => {
        this.drawing?.streamer.applyChange(change);
        this.physics.applyChange(change);
      }),
    );
  }

  /** What the terrain holds and costs now. Each read returns a new object. */
  get stats(): TerrainStats {
    const { drawing, physics } = this;
    const quality = this.qualitySetting.drawn;
    if (!this.isAlive())
      return { chunks: 0, triangles: 0, colliders: 0, pendingJobs: 0, bytes: 0, mainThreadMs: 0, quality };
    return {
      chunks: drawing?.streamer.shownChunks.shown.size ?? 0,
      triangles: drawing ? drawing.streamer.triangles + drawing.renderer.triangles : 0,
      colliders: physics.count,
      pendingJobs: (drawing?.pending ?? 0) + physics.missing,
      bytes: (drawing ? drawing.streamer.bytes + drawing.renderer.bytes : 0) + this.core.cachedBytes,
      mainThreadMs: this.loop.updateMs,
      quality,
    };
  }

  /**
   * The `quality` option, which can be set at any time. The old detail stays until the new has arrived. With `"auto"`,
   * `stats.quality` tells which quality is drawn.
   */
  get quality(): Quality | "auto" {
    return this.qualitySetting.chosen;
  }

  set quality(quality: Quality | "auto") {
    this.throwIfDisposed();
    this.qualitySetting.chosen = checked(qualitySettingSchema, quality, "terrain.quality", "invalid-argument");
  }

  /** The `viewDistance` option, which can be set at any time. With `undefined` it is each camera's `maxZ`. */
  get viewDistance(): number | undefined {
    return this.settings.viewDistance;
  }

  set viewDistance(metres: number | undefined) {
    this.throwIfDisposed();
    this.settings.viewDistance = checked(viewDistanceSchema, metres, "terrain.viewDistance", "invalid-argument");
    this.drawing?.streamer.reconsider();
  }

  /**
   * Finds the chunk that a mesh belongs to, as a game's own ground material needs when it is bound.
   *
   * @param mesh A chunk's mesh, or one of the meshes of its caves and carvings.
   * @returns The chunk, or null for any other mesh.
   */
  chunkOf(mesh: AbstractMesh): TerrainChunk | null {
    return this.drawing?.streamer.chunkOf(mesh) ?? null;
  }

  /**
   * Resolves when the finest mesh exists at a point, and also its collider if the scene has physics. It needs no render
   * loop. Far from the cameras, that ground stays loaded for five seconds afterwards.
   *
   * @param position The point in metres, as `{ x, y, z }`, `[x, y, z]`, `{ x, z }` or `[x, z]`. Only x and z are used.
   * The default is the first camera's position, or the spawn point if there is no camera.
   */
  async whenReadyAsync(position?: Input<{ x: number; y?: number; z: number }>): Promise<void> {
    this.throwIfDisposed();
    const place = position ?? this.views.firstAnchor() ?? this.world.spawnPoint();
    // The y of an array is not checked, just as that of an object is not.
    const flat = Array.isArray(place) && place.length > 2 ? [place[0], place[2]] : place;
    const { x, z } = checked(point, flat, "whenReadyAsync", "invalid-argument");
    await this.loop.whenReady({ x, y: this.world.estimateHeightAt(x, z), z });
  }

  /**
   * Keeps ground colliders within 24 m of a node, wherever the cameras are.
   *
   * @param node The mesh or transform node to follow, such as `body.transformNode`.
   * @returns A handle that ends the tracking when it is disposed. Disposing the node ends it too.
   */
  track(node: TransformNode): IDisposable {
    this.throwIfDisposed();
    if (typeof (node as Partial<TransformNode> | null)?.getAbsolutePosition !== "function") {
      throw new TerraneError(
        "invalid-argument",
        `track: node is ${describe(node)}, but must be a mesh or a TransformNode, such as body.transformNode.`,
      );
    }
    return this.physics.track(node);
  }

  /**
   * Makes the nearby ground and the scatter cast shadows from one of the game's own lights.
   *
   * @param generator The shadow generator of that light.
   * @param distance How far from the cameras the ground casts shadows, in metres, from 0 to 300,000. The default is
   * 500.
   * @returns A handle that removes the terrain's casters again when it is disposed.
   */
  castShadows(generator: ShadowGenerator, distance = 500): IDisposable {
    this.throwIfDisposed();
    if (typeof (generator as Partial<ShadowGenerator> | null)?.addShadowCaster !== "function") {
      throw new TerraneError(
        "invalid-argument",
        `castShadows: generator is ${describe(generator)}, but must be a ShadowGenerator.`,
      );
    }
    checked(numberIn(0, MAX_VIEW_DISTANCE), distance, "castShadows.distance", "invalid-argument");
    return this.drawing?.castShadows(generator, distance) ?? { dispose() {} };
  }

  /**
   * Tells which part of the terrain something hit: the ground, or a tree, bush or rock.
   *
   * @param hit The result of a Havok ray or shape cast, a collision event of a body or a character, or a pick.
   * @returns What was hit, or null if it was no part of this terrain.
   */
  identify(hit: Hit | null): TerrainHit | null {
    this.throwIfDisposed();
    return hit === null ? null : identify(this.core, this.physics, this.drawing?.renderer, hit);
  }

  /**
   * Makes a mesh that looks like a tree, a bush or a rock, and stands where it does, with its origin at its foot. Use it
   * to show a tree falling, or where one would be planted. It has no collider, and is yours to move and to dispose.
   *
   * It uses the terrain's materials, so do not dispose those, and it is disposed with the terrain. A custom model with
   * several materials has a child for each further one. In a terrain's first second, a built-in model has no vertices yet.
   *
   * @param object An object of this world, whether or not it still stands, or what `addScatter` would take.
   */
  createMesh(object: ScatterObject | NewScatter): Mesh {
    this.throwIfDisposed();
    const { drawing } = this;
    const scatter = drawing?.renderer.scatter;
    if (!drawing || !scatter)
      throw new TerraneError(
        "invalid-argument",
        "createMesh needs the scatter's models, but this terrain has scatter: false or draw: false.",
      );
    const look = this.core.lookOf(object, scatter.models.indices);
    // The next update makes it cast shadows.
    drawing.wake();
    return scatter.objectMeshes.create(object.species, look);
  }

  /**
   * Does one frame's streaming and collider work. `scene.render()` does this by itself. A game that steps physics
   * without rendering calls it before each step.
   */
  update(): void {
    this.throwIfDisposed();
    this.loop.onFrame();
  }

  /**
   * Removes everything that the terrain added to the scene, and disposes the world if the terrain created it. Disposing
   * the scene does this too.
   */
  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.loop.fail(new TerraneError("disposed", "The terrain was disposed."));
    this.owned.dispose();
    for (const observable of [this.onChunkLoadedObservable, this.onChunkUnloadedObservable, this.onErrorObservable])
      observable.clear();
  }

  /** A terrain does not outlive its world. */
  private isAlive(): boolean {
    if (this.core.isDisposed) this.dispose();
    return !this.disposed;
  }

  private throwIfDisposed(): void {
    if (!this.isAlive()) throw new TerraneError("disposed", "The terrain was disposed.");
  }

  private fail(cause: unknown): void {
    if (!this.isAlive()) return;
    const error = asTerraneError(cause);
    this.loop.fail(error);
    this.report(error);
  }

  private report(cause: unknown): void {
    if (!this.isAlive()) return;
    const error = asTerraneError(cause);
    if (this.onErrorObservable.hasObservers()) this.onErrorObservable.notifyObservers(error);
    else Logger.Error(error.stack?.includes(error.message) ? error.stack : error.message);
  }
}

function asTerraneError(cause: unknown): TerraneError {
  return cause instanceof TerraneError ? cause : new TerraneError("worker-failed", String(cause), { cause });
}

/** On WebGL 1 our shaders would not compile, and the player would see only sky. */
function checkEngine(
  scene: Scene,
  { draw, sky, look: { ground = true, water = true, scatter = true } }: TerrainSettings,
): void {
  const hasOurGround = typeof ground === "object" ? !ground.material : ground;
  if (!draw || !(hasOurGround || water || scatter || sky) || !isWebGl1(scene)) return;
  throw new TerraneError(
    "unsupported-platform",
    "Terrane needs WebGL2 or WebGPU to draw, but this engine runs on WebGL 1.",
  );
}
