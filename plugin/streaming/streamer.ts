import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vector, World } from "../../src/index.js";
import { type ChunkData, discard, type EditBox, requestChunk, TILE_CELLS } from "../../src/streaming/index.js";
import type { Look, Quality } from "../look/index.js";
import { CHUNK_MESH_BYTES, MeshPool } from "./chunk-mesh.js";
import { Cover, firstMorph } from "./cover.js";
import { ChunkNode } from "./node.js";
import { Selection, type View } from "./selection.js";

/** One square of ground with a mesh of its own. */
export interface TerrainChunk {
  /** Reused after the chunk unloads, so do not keep it past that. It is enabled only while the chunk is drawn. */
  readonly mesh: Mesh;
  /** Its samples are 2^`level` metres apart. */
  readonly level: number;
  /** Its corner with the least x and z, in metres. */
  readonly x: number;
  readonly z: number;
  /** Metres a side. */
  readonly size: number;
}

export interface StreamerEvents {
  loaded(chunk: TerrainChunk): void;
  unloaded(chunk: TerrainChunk): void;
  failed(error: unknown): void;
  /** A worker has answered. */
  progressed(): void;
}

const ROOT_LEVEL = 10;
const ROOT_SIZE = TILE_CELLS << ROOT_LEVEL;
/** Metres from the origin past which the view stops following, well inside what the core can address. */
const FARTHEST_EYE = 3e6;
/** The player is looking at the pit, so its chunks go before all else but colliders. */
const EDIT_PRIORITY = -1.5;
const RETRY_MS = 3000;
/** The tree is surveyed anew after this long, or this far. */
const SURVEY_SECONDS = 0.075;
const SURVEY_METRES = 24;
/** However short of time the frames are, a chunk that has arrived is uploaded this often. */
const UPLOAD_SECONDS = 0.04;

/** Keeps a quadtree of chunks loaded and drawn around a view. */
export class Streamer {
  readonly cover = new Cover();
  /** Chunks that are wanted and not yet loaded, or not yet up to date. */
  missing = 0;
  private readonly roots = new Map<string, ChunkNode>();
  private readonly loaded = new Map<ChunkNode, TerrainChunk>();
  private readonly arrivals = new Set<ChunkNode>();
  private readonly selection: Selection;
  private readonly meshes: MeshPool;
  private readonly world: World;
  private readonly look: Look;
  private readonly events: StreamerEvents;
  private retryAt = 0;
  private readonly surveyedFrom = { x: 0, y: 0, z: 0 };
  private surveyedPin: Vector | undefined;
  private sinceSurvey = Number.POSITIVE_INFINITY;
  private sinceUpload = 0;

  constructor(scene: Scene, world: World, look: Look, quality: Quality, events: StreamerEvents) {
    this.world = world;
    this.look = look;
    this.events = events;
    this.selection = new Selection(world, quality);
    this.meshes = new MeshPool(scene);
  }

  get bytes(): number {
    let bytes = this.meshes.bytes;
    for (const { loaded } of this.loaded.keys())
      bytes += loaded ? CHUNK_MESH_BYTES + 2 * loaded.shape.heights.byteLength + loaded.look.bytes : 0;
    return bytes;
  }

  /** `deadline` is a time by `performance.now()`. Work that misses it waits, but never for long. */
  update(view: View | null, pins: readonly Vector[], seconds: number, deadline: number): void {
    const surveys = this.isSurveyDue(view, pins, seconds, performance.now() < deadline);
    if (surveys) {
      this.placeRoots(view, pins);
      this.selection.run(this.roots.values(), view, pins);
    }
    const isOwed = (): boolean => this.sinceUpload >= (surveys ? SURVEY_SECONDS : UPLOAD_SECONDS);
    while (
      this.arrivals.size > 0 &&
      (isOwed() || (performance.now() < deadline && (!surveys || seconds > UPLOAD_SECONDS)))
    ) {
      this.upload(this.mostUrgentArrival());
      this.sinceUpload = 0;
    }
    this.cover.advanceMorphs(seconds, deadline);
    for (const root of this.roots.values()) this.cover.update(root);
    if (!surveys) return;
    this.missing = 0;
    for (const root of this.roots.values()) this.tend(root);
  }

  /** Walking the whole tree is the dearest part of a frame, so it waits until it may find something new. */
  private isSurveyDue(view: View | null, pins: readonly Vector[], seconds: number, hasTime: boolean): boolean {
    const { surveyedFrom: last } = this;
    this.sinceSurvey += seconds;
    this.sinceUpload += seconds;
    const moved = view ? Math.hypot(view.eye.x - last.x, view.eye.y - last.y, view.eye.z - last.z) : 0;
    const patience = hasTime ? 1 : 2;
    if (
      this.sinceSurvey < patience * SURVEY_SECONDS &&
      moved < patience * SURVEY_METRES &&
      pins.at(-1) === this.surveyedPin
    ) {
      // Until then, the view may lack chunks that nothing has counted.
      if (moved > 0) this.missing = Math.max(this.missing, 1);
      return false;
    }
    if (view) Object.assign(last, { x: view.eye.x, y: view.eye.y, z: view.eye.z });
    this.surveyedPin = pins.at(-1);
    this.sinceSurvey = 0;
    return true;
  }

  private mostUrgentArrival(): ChunkNode {
    let [best] = this.arrivals;
    for (const node of this.arrivals) if (node.priority < best.priority) best = node;
    return best;
  }

  /** Whether the finest chunk at a point is drawn, in its own shape and with every edit. */
  isFinestAt(x: number, z: number): boolean {
    let node = this.roots.get(`${Math.floor(x / ROOT_SIZE)},${Math.floor(z / ROOT_SIZE)}`);
    while (node && node.level > 0) node = node.children?.find((child) => child.holds(x, z));
    return node?.shown === true && node.morph === 1 && !node.stale && !node.ticket && !node.arrived;
  }

  markEdited({ minX, minZ, maxX, maxZ }: EditBox): void {
    const visit = (node: ChunkNode): void => {
      const spacing = node.size / TILE_CELLS;
      // Normals and morph targets reach two samples past a chunk's edge.
      const [left, bottom, reach] = [node.x * node.size, node.z * node.size, 2 * spacing];
      if (
        maxX < left - reach ||
        minX > left + node.size + reach ||
        maxZ < bottom - reach ||
        minZ > bottom + node.size + reach
      )
        return;
      // A small edit falls between the samples of a coarse chunk, even those of its textures.
      const isSampled = (from: number, to: number): boolean => Math.ceil((4 * from) / spacing) <= (4 * to) / spacing;
      if (node.level < 5 || (isSampled(minX, maxX) && isSampled(minZ, maxZ)))
        node.stale = Boolean(node.loaded ?? node.ticket ?? node.arrived);
      node.children?.forEach(visit);
    };
    this.roots.forEach(visit);
    this.sinceSurvey = Number.POSITIVE_INFINITY;
  }

  dispose(): void {
    for (const root of this.roots.values()) this.release(root);
    this.roots.clear();
    this.meshes.dispose();
  }

  private placeRoots(view: View | null, pins: readonly Vector[]): void {
    if (!view && pins.length === 0) return;
    const areas = pins.map(({ x, z }) => ({ x, z, reach: 0 }));
    if (view && Math.max(Math.abs(view.eye.x), Math.abs(view.eye.z)) < FARTHEST_EYE)
      areas.push({ x: view.eye.x, z: view.eye.z, reach: view.distance });
    for (const { x, z, reach } of areas) {
      for (let row = Math.floor((z - reach) / ROOT_SIZE); row <= Math.floor((z + reach) / ROOT_SIZE); row++) {
        for (
          let column = Math.floor((x - reach) / ROOT_SIZE);
          column <= Math.floor((x + reach) / ROOT_SIZE);
          column++
        ) {
          if (!this.roots.has(`${column},${row}`))
            this.roots.set(`${column},${row}`, new ChunkNode(null, ROOT_LEVEL, column, row));
        }
      }
    }
    for (const [key, root] of this.roots) {
      if (areas.some(({ x, z, reach }) => root.distanceTo(x, z) <= 1.5 * reach + 1000)) continue;
      this.release(root);
      this.roots.delete(key);
    }
  }

  /** Asks for what is wanted, and lets go of what is neither wanted nor drawn. Returns whether the node is still needed. */
  private tend(node: ChunkNode): boolean {
    let childrenNeeded = false;
    if (node.children) for (const child of node.children) childrenNeeded = this.tend(child) || childrenNeeded;
    if (node.children && !childrenNeeded) {
      for (const child of node.children) this.release(child);
      node.children = null;
      node.touch();
    }
    const wanted = node.wantedFrame === this.selection.frame;
    if (wanted && (!node.loaded || node.stale || node.ticket || node.arrived)) {
      this.missing++;
      const priority = node.loaded ? (node.shown ? EDIT_PRIORITY + node.level / 100 : 1) : node.priority;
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
    const ticket = requestChunk(
      this.world,
      { level: node.level, x: node.x, z: node.z, look: this.look.chunkOptions },
      priority,
    );
    node.ticket = ticket;
    node.stale = false;
    const arrive = (chunk: ChunkData | null): void => {
      if (node.ticket !== ticket || !chunk) return;
      node.ticket = null;
      node.arrived = chunk;
      Object.assign(node, { minY: chunk.minY, maxY: chunk.maxY, error: chunk.error });
      this.arrivals.add(node);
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
    if (!chunk) return;
    const chunkMesh = before?.chunkMesh ?? this.meshes.take();
    before?.look.dispose();
    if (!before) node.morph = firstMorph(node);
    chunkMesh.load(chunk, node.morph);
    const look = this.look.dress(chunkMesh.mesh, chunk);
    look.setMorph(node.morph);
    look.setVisible(node.shown);
    discard(this.world, [chunk.normals, chunk.look.sheet, chunk.look.water, before?.arrays]);
    const shape = { heights: chunk.heights, parentHeights: chunk.parentHeights };
    node.loaded = { chunkMesh, look, shape, arrays: [shape, chunk.look.objects] };
    if (before) return;
    node.touch();
    const { level, size } = node;
    const event = { mesh: chunkMesh.mesh, level, x: node.x * size, z: node.z * size, size };
    this.loaded.set(node, event);
    this.events.loaded(event);
  }

  private release(node: ChunkNode): void {
    this.cover.hideAll(node);
    for (const child of node.children ?? []) this.release(child);
    node.ticket?.cancel();
    this.arrivals.delete(node);
    const event = this.loaded.get(node);
    this.loaded.delete(node);
    if (event) this.events.unloaded(event);
    node.loaded?.look.dispose();
    discard(this.world, [node.loaded?.arrays, node.arrived]);
    if (node.loaded) this.meshes.give(node.loaded.chunkMesh);
    Object.assign(node, { children: null, ticket: null, arrived: null, loaded: null });
  }
}
