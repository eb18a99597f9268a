import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import {
  type Box,
  type Change,
  type ChunkData,
  DAYLIGHT_REACH,
  grown,
  PRIORITY,
  TILE_CELLS,
  type WorldAccess,
} from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import type { BudgetedTask, FrameBudget } from "../common/frame-budget.js";
import type { SceneContext } from "../common/scene-context.js";
import { FLYING_SPEED, type View } from "../common/views.js";
import { CHUNK_MESH_BYTES, CHUNK_SHAPE_BYTES, MeshPool } from "./chunk-mesh.js";
import type { ChunkRenderer } from "./chunk-renderer.js";
import type { ChunkNode } from "./node.js";
import { GroundOcclusion } from "./occlusion.js";
import { Roots } from "./roots.js";
import { LodSelector } from "./lod-selector.js";
import { firstMorph, ShownChunks } from "./shown-chunks.js";
import { LodTimer } from "./lod-timer.js";
import { LoadedChunk, type TerrainChunk } from "./terrain-chunk.js";

export interface StreamerEvents {
  loaded(chunk: TerrainChunk): void;
  unloaded(chunk: TerrainChunk): void;
  failed(error: unknown): void;
  /** A worker has answered. */
  progressed(): void;
}

/** Streaming stops following a camera this many metres from the origin, well inside what the core can address. */
const MAX_CAMERA_COORDINATE = 3e6;
const RETRY_MS = 3000;
/** A chunk that waits only for the main thread counts as this many in the backlog. */
const ARRIVAL_WEIGHT = 9;

const hasEditedWalls = ({ level, shown, hasVolumes, isEdited }: ChunkNode): boolean =>
  level === 0 && shown && hasVolumes && isEdited;
const markStale = (node: ChunkNode): boolean => (node.stale = Boolean(node.loaded ?? node.ticket ?? node.arrived));

function priorityOf({ loaded, shown, isEdited, level, priority }: ChunkNode): number {
  if (loaded && !shown) return PRIORITY.hiddenChunk;
  return loaded && isEdited ? PRIORITY.editedChunk + level / 100 : priority;
}

/** Keeps a quadtree of chunks loaded and drawn around the views. */
export class Streamer {
  readonly shownChunks = new ShownChunks();
  /** Chunks that are wanted and not yet loaded, or not yet up to date. */
  missing = 0;
  private readonly lodTimer = new LodTimer();
  private readonly roots = new Roots();
  private readonly loaded = new Map<ChunkNode, LoadedChunk>();
  private readonly nodeOfMesh = new WeakMap<AbstractMesh, ChunkNode>();
  private readonly arrivals = new Set<ChunkNode>();
  private readonly lodSelector: LodSelector;
  private readonly meshes: MeshPool;
  private readonly core: WorldAccess;
  private readonly renderer: ChunkRenderer;
  private readonly events: StreamerEvents;
  private readonly selecting: BudgetedTask;
  private readonly requesting: BudgetedTask;
  private readonly uploading: BudgetedTask;
  private readonly morphing: BudgetedTask;
  private readonly showing: BudgetedTask;
  /** Whether the chunks that the last LOD selection wants have been requested. */
  private areRequestsCurrent = true;
  private retryAt = 0;

  constructor(
    context: SceneContext,
    core: WorldAccess,
    renderer: ChunkRenderer,
    budget: FrameBudget,
    events: StreamerEvents,
  ) {
    this.core = core;
    this.renderer = renderer;
    this.events = events;
    this.lodSelector = new LodSelector(core.world, context);
    context.occlusion = new GroundOcclusion(context.scene, core.world, this.roots, this.shownChunks);
    this.meshes = new MeshPool(context);
    this.selecting = budget.task();
    this.requesting = budget.task();
    this.uploading = budget.task();
    this.morphing = budget.task();
    this.showing = budget.task();
  }

  get bytes(): number {
    let bytes = this.meshes.bytes;
    for (const { loaded } of this.loaded.keys())
      bytes += loaded ? CHUNK_MESH_BYTES + CHUNK_SHAPE_BYTES + loaded.contents.bytes : 0;
    return bytes;
  }

  /** The triangles of the shown chunks. */
  get triangles(): number {
    let triangles = 0;
    for (const { loaded } of this.shownChunks.shown) triangles += loaded?.chunkMesh.triangles ?? 0;
    return triangles;
  }

  /** How far streaming is behind, in chunks. In fast flight, a burst of arrivals is normal. */
  backlog(views: readonly View[]): number {
    const isWaiting = this.arrivals.size > 0 && views.every(({ speed }) => speed < FLYING_SPEED);
    return Math.max(this.missing, isWaiting ? ARRIVAL_WEIGHT * this.arrivals.size : 0);
  }

  /** Chunks that are still to be loaded, brought up to date, shown or morphed. */
  get pending(): number {
    return (
      Math.max(this.missing, this.lodTimer.isOutdated || this.isShownStale() ? 1 : 0) + this.shownChunks.morphing.size
    );
  }

  update(views: readonly View[], pins: readonly Vector[], seconds: number): void {
    const { selecting, requesting, uploading, showing } = this;
    this.lodTimer.advance(views, pins, seconds);
    if (this.lodTimer.isDue && this.areRequestsCurrent && selecting.start()) {
      this.selectLod(views, pins);
      selecting.finish();
    }
    if (!this.areRequestsCurrent && requesting.start()) {
      this.updateRequests();
      requesting.finish();
    }
    if (!this.mayChangeShown()) return this.shownChunks.advanceMorphs(seconds, this.morphing);
    for (let next = this.nextArrivals(); next.length > 0 && uploading.start(); next = this.nextArrivals()) {
      for (const node of next) this.upload(node);
      uploading.finish();
    }
    this.shownChunks.advanceMorphs(seconds, this.morphing);
    if (this.isShownStale() && showing.start()) {
      for (const root of this.roots.all) this.shownChunks.update(root);
      showing.finish();
    }
  }

  /**
   * A chunk whose shader is still compiling would be a hole. The first chunks replace nothing, so they need not wait.
   */
  private mayChangeShown(): boolean {
    if (this.arrivals.size === 0 && !this.isShownStale()) return true;
    return this.shownChunks.shown.size === 0 || this.renderer.canDraw();
  }

  private isShownStale(): boolean {
    for (const root of this.roots.all) if (root.changed) return true;
    return false;
  }

  private selectLod(views: readonly View[], pins: readonly Vector[]): void {
    // Until the requests are updated, the view may lack chunks that have not been counted.
    if (this.lodTimer.isOutdated) this.missing ||= 1;
    this.lodTimer.restart(views, pins);
    this.placeRoots(views, pins);
    this.lodSelector.run(this.roots.all, views, pins);
    this.areRequestsCurrent = false;
  }

  private updateRequests(): void {
    this.missing = 0;
    for (const root of this.roots.all) this.updateNode(root);
    // Send them now, so that waking a worker counts towards this step's cost.
    this.core.sendRequests();
    this.areRequestsCurrent = true;
  }

  /**
   * The most urgent chunk to upload next. Chunks with edited walls are uploaded together once all have arrived, or a
   * passage would show a gap where two of them meet.
   */
  private nextArrivals(): ChunkNode[] {
    let best: ChunkNode | undefined;
    let areWallsDue: boolean | undefined;
    for (const node of this.arrivals) {
      if (hasEditedWalls(node))
        areWallsDue ??= ![...this.shownChunks.shown].some(
          (other) => other.level === 0 && other.isEdited && other.ticket,
        );
      else if (!best || node.priority < best.priority) best = node;
    }
    return areWallsDue ? [...this.arrivals].filter(hasEditedWalls) : best ? [best] : [];
  }

  /** Whether the finest chunk at a point is drawn, in its own shape and with every edit. */
  isFinestAt(x: number, z: number): boolean {
    let node = this.roots.at(x, z);
    while (node && node.level > 0) node = node.children?.find((child) => child.contains(x, z));
    return node?.shown === true && node.morph === 1 && !node.stale && !node.ticket && !node.arrived;
  }

  /** The loaded chunk whose ground or walls a mesh draws. */
  chunkOf(mesh: AbstractMesh): TerrainChunk | null {
    const node = this.nodeOfMesh.get(mesh);
    return (node && this.loaded.get(node)) ?? null;
  }

  /** Call after the limits or the view distance have changed. */
  reconsider(): void {
    for (const { loaded } of this.loaded.keys()) loaded?.chunkMesh.updateIndices();
    this.lodTimer.expire();
  }

  /** Has the chunks from a level up built again. They stay as they are until then. */
  rebuildFrom(level: number): void {
    const visit = (node: ChunkNode): void => {
      markStale(node);
      if (node.level > level) node.children?.forEach(visit);
    };
    this.roots.all.forEach(visit);
    this.lodTimer.expire();
  }

  applyChange({ boxes, shadowReach, ground }: Change): void {
    for (const box of boxes) {
      this.forEachNodeIn(grown(box, shadowReach), (node) => {
        if (node.level === 0 || ground !== "hollowed") node.isEdited = markStale(node);
      });
      if (ground === "same") continue;
      this.forEachNodeIn(grown(box, DAYLIGHT_REACH), (node) => node.level === 0 && node.hasVolumes && markStale(node));
    }
    this.lodTimer.expire();
  }

  /** Visits the chunks that would show a change in a box. */
  private forEachNodeIn({ minX, minZ, maxX, maxZ }: Box, callback: (node: ChunkNode) => void): void {
    const visit = (node: ChunkNode): void => {
      const spacing = node.size / TILE_CELLS;
      // Normals and morph targets reach two samples past a chunk's edge.
      const left = node.x * node.size;
      const bottom = node.z * node.size;
      const reach = 2 * spacing;
      if (
        maxX < left - reach ||
        minX > left + node.size + reach ||
        maxZ < bottom - reach ||
        minZ > bottom + node.size + reach
      )
        return;
      // A small edit falls between the samples of a coarse chunk, even those of its textures.
      const isSampled = (from: number, to: number): boolean => Math.ceil((4 * from) / spacing) <= (4 * to) / spacing;
      if (node.level < 5 || (isSampled(minX, maxX) && isSampled(minZ, maxZ))) callback(node);
      node.children?.forEach(visit);
    };
    this.roots.all.forEach(visit);
  }

  dispose(): void {
    for (const root of this.roots.all.splice(0)) this.release(root);
    this.meshes.dispose();
  }

  private placeRoots(views: readonly View[], pins: readonly Vector[]): void {
    if (views.length === 0 && pins.length === 0) return;
    for (const pin of pins) this.roots.createAround(pin.x, pin.z, 0);
    for (const { position: cameraPosition, distance } of views)
      if (Math.max(Math.abs(cameraPosition.x), Math.abs(cameraPosition.z)) < MAX_CAMERA_COORDINATE)
        this.roots.createAround(cameraPosition.x, cameraPosition.z, distance);
    for (const root of this.roots.sweep()) this.release(root);
  }

  /**
   * Requests wanted chunks, and releases those that are neither wanted nor drawn. Returns whether the node is still
   * needed.
   */
  private updateNode(node: ChunkNode): boolean {
    let childrenNeeded = false;
    if (node.children) for (const child of node.children) childrenNeeded = this.updateNode(child) || childrenNeeded;
    if (node.children && !childrenNeeded) {
      for (const child of node.children) this.release(child);
      node.children = null;
      node.markChanged();
    }
    const wanted = node.wantedFrame === this.lodSelector.frame;
    if (wanted && (!node.loaded || node.stale || node.ticket || node.arrived)) {
      this.missing++;
      const priority = priorityOf(node);
      if (node.ticket) node.ticket.priority = priority;
      else if (!node.arrived && performance.now() > this.retryAt) this.request(node, priority);
    } else if (node.ticket) {
      node.ticket.cancel();
      node.ticket = null;
      node.stale = node.loaded !== null;
    }
    return wanted || node.shown || childrenNeeded;
  }

  private request(node: ChunkNode, priority: number): void {
    const ticket = this.core.requestChunk(
      { level: node.level, x: node.x, z: node.z, contents: this.renderer.contentOptions },
      priority,
    );
    node.ticket = ticket;
    node.stale = false;
    const arrive = (chunk: ChunkData | null): void => {
      if (node.ticket !== ticket || !chunk) return this.core.discard(chunk);
      node.ticket = null;
      node.arrived = chunk;
      node.minY = chunk.minY;
      node.maxY = chunk.maxY;
      node.error = chunk.error;
      node.hasVolumes = chunk.volume !== null || chunk.contents.hasOpenings;
      this.lodTimer.isOutdated = true;
      this.arrivals.add(node);
      this.renderer.prepare(chunk);
      this.events.progressed();
    };
    const fail = (error: unknown): void => {
      if (node.ticket !== ticket) return;
      node.ticket = null;
      node.stale = node.loaded !== null;
      // Jobs fail in batches when workers do, and one report for the batch is enough.
      const isFirst = performance.now() > this.retryAt;
      this.retryAt = performance.now() + RETRY_MS;
      if (isFirst) this.events.failed(error);
    };
    ticket.result.then(arrive, fail);
  }

  private upload(node: ChunkNode): void {
    const { arrived: chunk, loaded: before } = node;
    this.arrivals.delete(node);
    node.arrived = null;
    node.isEdited &&= node.stale;
    if (!chunk) return;
    const chunkMesh = before?.chunkMesh ?? this.meshes.acquire(node.size);
    before?.contents.dispose();
    if (!before) node.morph = firstMorph(node);
    chunkMesh.load(chunk, node.morph);
    const contents = this.renderer.attach(chunkMesh.mesh, chunk);
    contents.setMorph(node.morph);
    contents.setVisible(node.shown);
    this.core.discard([
      chunk.normals,
      chunk.contents.bitmap,
      chunk.contents.baked,
      chunk.contents.water,
      before?.arrays,
    ]);
    node.loaded = {
      chunkMesh,
      contents,
      arrays: [chunk.heights, chunk.parentHeights, chunk.contents.objects],
      hasHoles: chunk.holes !== null,
    };
    if (node.shown) this.shownChunks.revision++;
    for (const mesh of contents.meshes) this.nodeOfMesh.set(mesh, node);
    if (before) return;
    node.markChanged();
    const event = new LoadedChunk(node, chunkMesh.mesh);
    this.loaded.set(node, event);
    this.events.loaded(event);
  }

  private release(node: ChunkNode): void {
    this.shownChunks.hideAll(node);
    for (const child of node.children ?? []) this.release(child);
    node.ticket?.cancel();
    this.arrivals.delete(node);
    const event = this.loaded.get(node);
    this.loaded.delete(node);
    if (event) this.events.unloaded(event);
    event?.dispose();
    node.loaded?.contents.dispose();
    this.core.discard([node.loaded?.arrays, node.arrived]);
    if (node.loaded) this.meshes.release(node.loaded.chunkMesh);
    node.children = null;
    node.ticket = null;
    node.arrived = null;
    node.loaded = null;
  }
}
