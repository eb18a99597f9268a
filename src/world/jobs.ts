import type { StageName } from "../coarse/stage-names.js";
import type { Region } from "../detail/window.js";
import { runStage } from "../generators/coarse-pass.js";
import type { WorldData, WorldSettings } from "../generators/settings.js";
import { blankWorld, openGenerator } from "../generators/versions.js";
import type { Point } from "../ground/area.js";
import { BuiltGround } from "../ground/built-ground.js";
import type { FeatureChange } from "../ground/feature-list.js";
import { Ground } from "../ground/ground.js";
import type { Parts } from "../ground/parts.js";
import type { TileData } from "../ground/tile-store.js";
import { tileOf } from "../ground/tiles.js";
import type { Handler } from "../jobs/protocol.js";
import { KERNEL_BINARIES, type KernelBinaries } from "../math/wasm.js";
import type { ChunkAddress } from "../meshing/chunk-contents.js";
import { ART_JOBS, MESHING_JOBS } from "../meshing/jobs.js";
import { bestViewFrom } from "../queries/best-view.js";
import { ISLAND_JOBS } from "../queries/island-tiles.js";
import { sampleMesh } from "../queries/sample-mesh.js";
import type { ScatterObject } from "../queries/scatter.js";
import { generatedSolidsOn } from "../queries/solids.js";
import { type Spawn, spawnPointAt } from "../queries/spawn-point.js";
import { findSpawnSpot } from "../queries/spawn-search.js";
import { findRoute, type RouteRequest } from "../routes/find-route.js";
import { pack, unpack } from "../saves/packing.js";

/** What a worker has not been sent yet, of the state that its jobs need. */
export interface WorkerState {
  kernels?: KernelBinaries;
  world?: { coarse: WorldData; cacheBytes: number };
  features: { changes: FeatureChange[]; revision: number } | null;
  parts: Parts | undefined;
  hasMore: boolean;
}

/** The jobs that need the ground. Their results are transferred, so none may return an array that it still uses. */
const GROUND_JOBS = {
  ...MESHING_JOBS,
  ...ISLAND_JOBS,
  heights: (ground: Ground, region: Region): Float32Array => ground.built.window(region, ["height"]).height,
  tile: (ground: Ground, { level, x, z }: ChunkAddress): TileData => ground.exportTile(level, x, z),
  obstacles: (ground: Ground, { x, z }: { x: number; z: number }): readonly ScatterObject[] =>
    generatedSolidsOn(ground, x, z),
  mesh: sampleMesh,
  // The search works on a copy of the features, because they may change while it pauses.
  route: ({ generator, built }: Ground, request: RouteRequest) =>
    findRoute(new BuiltGround(generator, built.features.copy()), request),
  /** It searches only if the point is not known yet. The target would take the page's cold code several times as long. */
  spawn: (ground: Ground, known: Point | null): { spawn: Spawn; tile: TileData } => {
    const { x, z } = known ?? findSpawnSpot(new Ground(ground.generator, 0));
    const bareTarget = bestViewFrom(ground, spawnPointAt(ground, { x, z }));
    return { spawn: { x, z, bareTarget }, tile: ground.exportTile(0, tileOf(x), tileOf(z)) };
  },
};

/** The jobs that need nothing but their input. */
const STANDALONE_JOBS = { ...ART_JOBS, pack, unpack };

type Jobs = typeof GROUND_JOBS & typeof STANDALONE_JOBS;
export type JobKind = keyof Jobs;
export type StandaloneKind = keyof typeof STANDALONE_JOBS;
export type JobInput<Kind extends JobKind> = Parameters<Jobs[Kind]>[Kind extends StandaloneKind ? 0 : 1];
/** A long job is a generator, which yields whenever it can pause. */
type Finished<Result> = Result extends Generator<unknown, infer Output> ? Output : Result;
export type JobOutput<Kind extends JobKind> = Finished<ReturnType<Jobs[Kind]>>;

const isStandalone = (kind: JobKind): kind is StandaloneKind => kind in STANDALONE_JOBS;

export interface StagesJob {
  kind: "stages";
  /** The world so far, or the settings of a new one. */
  start: WorldData | WorldSettings;
  stages: StageName[];
}

/** The part of a worker's cache that holds whole tiles. It is small, because a worker reads mostly through windows. */
const WORKER_TILE_BYTES = 1e6;

/** Runs a world's jobs. On the calling thread it is given the world's own ground, and in a worker it makes a copy. */
export class WorldHandler implements Handler {
  private copy: Ground | null = null;
  private readonly ground: () => Ground | null;

  constructor(ground?: () => Ground | null) {
    this.ground = ground ?? (() => this.copy);
  }

  syncState(state: unknown): void {
    const { kernels, world, features, parts } = state as WorkerState;
    Object.assign(KERNEL_BINARIES, kernels);
    if (world) this.copy = new Ground(openGenerator(world.coarse, world.cacheBytes), WORKER_TILE_BYTES);
    if (!this.copy) return;
    for (const change of features?.changes ?? []) this.copy.changeFeatures(change);
    if (features) this.copy.tiles.revision = features.revision;
    if (parts) this.copy.putParts(parts);
  }

  *run(job: unknown): Generator<unknown, unknown> {
    const request = job as StagesJob | { kind: JobKind; input: never };
    if (request.kind !== "stages") {
      const { kind, input } = request;
      const output = isStandalone(kind)
        ? STANDALONE_JOBS[kind](input)
        : GROUND_JOBS[kind](this.ground() as Ground, input);
      return "next" in output ? yield* output : output;
    }
    const world = "map" in request.start ? request.start : blankWorld(request.start);
    for (const stage of request.stages) {
      yield stage;
      runStage(world, stage);
    }
    return world;
  }

  heldBytes(): number {
    return this.copy?.bytes ?? 0;
  }
}
