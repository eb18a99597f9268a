import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { ChunkData, ContentOptions, WorldAccess } from "../src/adapter.js";
import { BackgroundWork } from "./common/background-work.js";
import { BakedTextures } from "./common/baked-textures.js";
import type { BudgetedTask, FrameBudget } from "./common/frame-budget.js";
import type { LookOptions } from "./common/look-options.js";
import { plainMaterial } from "./common/material.js";
import { RenderChunk } from "./common/render-chunk.js";
import type { SceneContext } from "./common/scene-context.js";
import { CLOCK_WRAP } from "./common/shader.js";
import { SharedTextures } from "./common/shared-textures.js";
import { TexturePool } from "./common/texture-pool.js";
import type { View } from "./common/views.js";
import { type DrawnVolume, VolumeMeshes } from "./ground/volume-meshes.js";
import { GroundMaterials } from "./ground/material.js";
import { Palette } from "./ground/palette.js";
import { bindMaps } from "./ground/bind-maps.js";
import { DetailMaps } from "./ground/detail-maps.js";
import { GROUND_KINDS, type GroundKind, kindOf } from "./ground/variants.js";
import type { OptionalParts } from "./optional-parts.js";
import { Scatter } from "./scatter/scatter.js";
import type { AttachedContents, ChunkRenderer } from "./streaming/chunk-renderer.js";
import type { WaterSurface } from "./water/surface.js";
import { Underwater } from "./water/underwater.js";
import { Waters } from "./water/waters.js";

/** The ground's albedo with `ground: false`. */
const PLAIN_GREY = 0.3;

const isSolid = ({ isVisible, visibility, material }: Mesh): boolean =>
  isVisible && visibility === 1 && material?.alpha === 1 && !material.wireframe && !material.clipPlane;

/** Gives the chunks that the streamer loads their material, water and scatter. */
export class Renderer implements ChunkRenderer {
  readonly contentOptions: ContentOptions;
  private readonly context: SceneContext;
  private readonly background: BackgroundWork;
  private readonly backgroundSteps: BudgetedTask;
  readonly shared: SharedTextures;
  private readonly textures: TexturePool;
  private readonly detailMaps: DetailMaps;
  /** Whether anything draws with the baked maps: our own material, or a game that has asked for them. */
  private usesMaps: boolean;
  private readonly rebuildFrom: (level: number) => void;
  private readonly material: Material;
  private readonly hasCustomMaterial: boolean;
  private readonly ground: GroundMaterials | null = null;
  private readonly volumes: VolumeMeshes;
  private readonly underwater: Underwater | null;
  private readonly waters: Waters | null;
  readonly scatter: Scatter | null;
  private readonly chunks = new Map<string, RenderChunk>();
  private readonly chunkOfMesh = new WeakMap<AbstractMesh, RenderChunk>();
  private readonly shown = new Set<RenderChunk>();
  private waterTriangles = 0;

  /** `rebuildFrom` has the chunks from a level up built again. */
  constructor(
    context: SceneContext,
    core: WorldAccess,
    { ground = true, water = true, scatter = true }: LookOptions,
    budget: FrameBudget,
    { customArt }: OptionalParts,
    rebuildFrom: Renderer["rebuildFrom"],
  ) {
    const { scene, owned, shaders } = context;
    this.context = context;
    this.rebuildFrom = rebuildFrom;
    this.background = owned.add(new BackgroundWork(core, context.report));
    this.backgroundSteps = budget.task();
    this.shared = owned.add(new SharedTextures(context, this.background));
    this.textures = owned.add(new TexturePool(context));
    this.waters = water ? owned.add(new Waters(context, this.background, this.shared)) : null;
    this.scatter = scatter
      ? new Scatter(
          context,
          this.background,
          this.shared,
          core,
          scatter === true ? {} : scatter,
          customArt && new customArt.CustomModels(context),
          this.shown,
          budget,
          (canopies) => this.changeContents({ canopies }),
        )
      : null;
    this.underwater = water ? owned.add(new Underwater(context, core)) : null;
    this.contentOptions = { water, models: this.scatter?.models.indices, ...this.treeLevels() };
    this.detailMaps = new DetailMaps(context, this.background, this.textures, this.contentOptions, budget.task());

    const { material, textures = {}, layers = {} } = typeof ground === "object" ? ground : {};
    this.hasCustomMaterial = material !== undefined;
    this.usesMaps = Boolean(ground) && !material;
    if (ground) {
      const given = material ? {} : { ...layers };
      for (const [name, albedo] of Object.entries(textures))
        if (albedo && !material) given[name] = { albedo, ...given[name] };
      const palette = new Palette(core.layers, given);
      if (palette.hasCustomLayers) this.detailMaps.includeLayers();
      const customTextures =
        customArt && palette.custom.length > 0
          ? owned.add(new customArt.CustomTextures(context, this.background, palette.custom))
          : null;
      this.ground = new GroundMaterials(context, this.shared, palette, customTextures, (effect, mesh) =>
        this.bindChunk(effect, mesh),
      );
      this.material = material ?? this.ground.land;
    } else {
      const plain = plainMaterial("TerranePlain", context);
      plain.albedoColor.set(PLAIN_GREY, PLAIN_GREY, PLAIN_GREY);
      this.material = plain;
    }
    this.volumes = new VolumeMeshes(context, { land: this.material, walls: () => this.ground?.walls ?? this.material });
    const { onContextRestoredObservable } = scene.getEngine();
    owned.observe(onContextRestoredObservable, () => core.isDisposed || this.restoreTextures());
    GROUND_KINDS.forEach((kind, k) => shaders.require(`ground ${k}`, (mesh) => this.applyMaterial(mesh, kind)));
    // With parallel compilation this delays nothing, and the first tunnel then shows at once.
    if (scene.getEngine().getCaps().parallelShaderCompile) this.volumes.requireShaders();
  }

  /** The renderer's own work that is still to come. */
  get pending(): number {
    return this.background.pending + this.detailMaps.pending + (this.scatter?.isBehind ? 1 : 0);
  }

  /** The triangles of the enabled water, walls and scatter. */
  get triangles(): number {
    return this.waterTriangles + this.volumes.triangles + (this.scatter?.triangles ?? 0);
  }

  /** The bytes that it holds besides the chunks' own contents. */
  get bytes(): number {
    return (
      this.detailMaps.bytes +
      (this.waters?.spareBytes ?? 0) +
      this.textures.spareBytes +
      (this.ground?.customTextures?.bytes ?? 0)
    );
  }

  get shadowCasters(): readonly AbstractMesh[] {
    const { scatter, volumes } = this;
    return [...(scatter?.shadowCasters ?? []), ...(scatter?.objectMeshes.all ?? []), ...volumes.shadowCasters];
  }

  /** What a pick of one of our meshes hit: the ground, or the position of a scatter object. */
  pickedBy(mesh: AbstractMesh, instance: number): "ground" | { x: number; z: number } | undefined {
    return this.chunkOfMesh.has(mesh) ? "ground" : this.scatter?.positionOf(mesh, instance);
  }

  prepare({ volume }: ChunkData): void {
    if (volume) this.volumes.requireShaders();
  }

  canDraw(): boolean {
    return this.context.shaders.isReady();
  }

  attach(mesh: Mesh, data: ChunkData): AttachedContents {
    const { bitmap, baked, survey, water, objects } = data.contents;
    const chunk = new RenderChunk(data, this.textures.acquire(bitmap), new BakedTextures(this.textures, baked));
    this.chunks.set(chunk.key, chunk);
    this.chunkOfMesh.set(mesh, chunk);
    if (survey) this.detailMaps.offer(chunk, survey);
    const kind = kindOf(data);
    this.applyMaterial(mesh, kind);
    // Fill it now, within the upload's budget, because chunks are later shown four or more at a time.
    const surface = (water && this.waters?.surfaceFor(chunk, water)) ?? null;
    const volume = data.volume && this.volumes.add(chunk, data.volume);
    for (const part of volume?.meshes ?? []) {
      this.chunkOfMesh.set(part, chunk);
      this.ground?.selectVariant(part, kind);
    }
    for (const part of [mesh, surface?.mesh ?? [], volume?.meshes ?? []].flat())
      this.context.shaders.precompile(part, this.context.views.all);
    const bytes =
      bitmap.texels.byteLength + chunk.baked.bytes + objects.byteLength + (surface?.bytes ?? 0) + (volume?.bytes ?? 0);
    return this.handleOf(chunk, mesh, surface, volume, (water?.indices.length ?? 0) / 3, bytes);
  }

  private applyMaterial(mesh: Mesh, kind: GroundKind): void {
    mesh.material = this.material;
    this.ground?.selectVariant(mesh, kind);
  }

  /** This is separate from `attach`, so that its closures do not keep the chunk's arrays alive. */
  private handleOf(
    chunk: RenderChunk,
    mesh: Mesh,
    surface: WaterSurface | null,
    volume: DrawnVolume | null,
    waterTriangles: number,
    bytes: number,
  ): AttachedContents {
    // A chunk's caves open only once its morph is complete, because the walls fit only its final shape.
    const updateVolume = (): void => {
      if (volume) this.volumes.setOpen(volume, this.shown.has(chunk) && chunk.morph === 1);
    };
    const setVisible = (visible: boolean): void => {
      if (visible === this.shown.has(chunk)) return;
      if (visible) this.shown.add(chunk);
      else this.shown.delete(chunk);
      if (!visible) this.detailMaps.dropSurvey(chunk);
      this.scatter?.onChunkChanged(chunk, visible);
      surface?.mesh.setEnabled(visible);
      updateVolume();
      this.waterTriangles += visible ? waterTriangles : -waterTriangles;
    };
    return {
      meshes: [mesh, ...(volume?.meshes ?? [])],
      mapOf: (name) => {
        this.usesMaps = true;
        this.detailMaps.includeLayers();
        return chunk.detail?.[name] ?? chunk.baked[name] ?? undefined;
      },
      // A game's own material may bend the ground, or cut it away.
      isOpaque: () => mesh.material === this.material && !this.hasCustomMaterial && isSolid(mesh),
      isSeen: () => chunk.isSeenBy(this.context.views.all),
      setVisible,
      setMorph: (t) => {
        chunk.morph = t;
        updateVolume();
      },
      bytes,
      dispose: () => {
        if (chunk.isDisposed) return;
        chunk.isDisposed = true;
        setVisible(false);
        if (surface) this.waters?.release(surface);
        if (volume) this.volumes.remove(volume);
        this.chunks.delete(chunk.key);
        this.detailMaps.drop(chunk);
        this.textures.release(chunk.texture);
        chunk.baked.release();
      },
    };
  }

  /** Call once a frame: it follows the clock, the lights and the game's textures. */
  animate(views: readonly View[], seconds: number): void {
    const { context } = this;
    if (views.length === 0) return;
    if (context.scene.animationsEnabled)
      context.clock = (context.clock + seconds * context.scene.animationTimeScale) % CLOCK_WRAP;
    this.ground?.customTextures?.update();
    this.underwater?.update(views);
  }

  /** Call in each frame in which a view has changed or work is pending. */
  update(views: readonly View[]): void {
    this.background.update(this.backgroundSteps);
    this.scatter?.update(views);
    if (this.usesMaps) this.detailMaps.update(this.shown, views);
  }

  /** Call after the limits have changed. */
  applyLimits(): void {
    this.shared.applyLimits();
    this.ground?.updateVariants();
    this.scatter?.applyLimits();
    if (this.context.limits.lastTreeLevel !== this.contentOptions.lastTreeLevel) this.changeContents(this.treeLevels());
  }

  private treeLevels(): ContentOptions {
    const { lastTreeLevel } = this.context.limits;
    return { lastTreeLevel, lastScatterLevel: this.scatter ? lastTreeLevel : -1 };
  }

  /** Changes how far forests look. Their colour starts one level below the last that has trees. */
  private changeContents(changes: ContentOptions): void {
    const { lastTreeLevel = 0 } = this.contentOptions;
    Object.assign(this.contentOptions, changes);
    this.rebuildFrom(Math.min(lastTreeLevel, this.context.limits.lastTreeLevel) - 1);
  }

  private bindChunk(effect: Effect, mesh: AbstractMesh): void {
    const chunk = this.chunkOfMesh.get(mesh);
    if (!chunk) return;
    const parent = this.chunks.get(chunk.parentKey);
    chunk.bind(effect, parent?.rows);
    bindMaps(effect, chunk, parent, this.context.limits);
  }

  /** The chunks' textures were only on the GPU, so they are made again after a lost context is restored. */
  private restoreTextures(): void {
    for (const chunk of this.chunks.values()) this.detailMaps.drop(chunk);
    this.rebuildFrom(0);
  }
}
