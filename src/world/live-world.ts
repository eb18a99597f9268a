import type { GenericSchema, InferOutput } from "valibot";
import type { WorldMap } from "../coarse/map.js";
import type { Lake } from "../coarse/world.js";
import { TerraneError } from "../errors.js";
import type { GroundLayerName } from "../ecology/layers.js";
import type { GeneratorVersion } from "../generators/settings.js";
import type { OreName } from "../geology/ores.js";
import type { RockName } from "../geology/rocks.js";
import type { Area, Box, Disc, Point } from "../ground/area.js";
import type { EditResult } from "../ground/edit-result.js";
import type { Edit } from "../ground/edits.js";
import { type Feature, type StoredFeature, withStampFalloff } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import { PART_KINDS } from "../ground/parts.js";
import type { PlantedObject, Planting } from "../ground/planted.js";
import { byRows } from "../ground/square-map.js";
import type { Capsule } from "../ground/volumes/capsule.js";
import type { Cuboid } from "../ground/volumes/cuboid.js";
import { toBase64 } from "../math/base64.js";
import { type Bytes, bytesOf } from "../math/bytes.js";
import { length2 } from "../math/portable.js";
import { normalized, type Vector } from "../math/vector.js";
import { restoredArea } from "../options/areas.js";
import { ARGUMENTS } from "../options/arguments.js";
import { featureSchema } from "../options/features.js";
import type { Input } from "../options/points.js";
import type { Store } from "../options/store.js";
import { checked, oneOf, refuseCoordinates } from "../options/validate.js";
import { bestViewFrom } from "../queries/best-view.js";
import { type Cave, findCaves, skyAt } from "../queries/caves.js";
import { raycast, raycastSolids, type RayHit, type RayOptions } from "../queries/raycast.js";
import { listRivers, type River } from "../queries/rivers.js";
import type { MeshArea, Triangles } from "../queries/sample-mesh.js";
import { objectOfPlanted, scatterIn, type ScatterObject, scatterWithId } from "../queries/scatter.js";
import { type Spawn, spawnPointAt } from "../queries/spawn-point.js";
import { type Surface, surfaceAt } from "../queries/surface.js";
import {
  columnAt,
  type Core,
  type Deposit,
  findDeposits,
  oreAt,
  type OreSample,
  rockAt,
  sampleVoxels,
  type VoxelBox,
  type Voxels,
} from "../queries/underground.js";
import type { Route, RouteSearch } from "../routes/find-route.js";
import type { SavedFeatures } from "../saves/sections.js";
import { patchOfArea, patchOfFeatures } from "../snapshots/patch.js";
import { type HeightGrid, prefetch, sampleHeights } from "./bulk-queries.js";
import { type EditChange, SquareSet } from "./edit-change.js";
import { Editing } from "./editing.js";
import type { FeatureIds } from "./feature-ids.js";
import type { NewScatter } from "./given-objects.js";
import type { Island, islandOf } from "./island.js";
import { Saving } from "./saving.js";
import { encodeSnapshot } from "./snapshots.js";
import type { WorldWorkers } from "./workers.js";
import type { MoveOptions, World } from "./world.js";

function argument<Schema extends GenericSchema>(method: string, schema: Schema, value: unknown): InferOutput<Schema> {
  return checked(schema, value, method, "invalid-argument");
}

const isPlainObject = (value: unknown): boolean => (value as object | null)?.constructor === Object;
const isCuboid = (shape: unknown): boolean => typeof shape === "object" && shape !== null && "size" in shape;

/** Checks the arguments of each call, and passes it on. The methods are documented on `World`. */
export class LiveWorld implements World {
  readonly generator: GeneratorVersion;
  readonly seed: string;
  readonly size: number;
  readonly map: WorldMap;
  readonly lakes: readonly Lake[];
  readonly rocks: World["rocks"];
  readonly ores: World["ores"];
  readonly ecology: World["ecology"];
  readonly workers: WorldWorkers;
  readonly editing: Editing;
  readonly saving: Saving;
  private openGround: Ground | null;
  private riverList: River[] | undefined;
  private readonly spawn: { x: number; z: number };
  private bareTarget: Spawn["bareTarget"];
  private readonly makeIsland: typeof islandOf | undefined;
  private ownIsland: Island | undefined;

  constructor(
    ground: Ground,
    workers: WorldWorkers,
    { bareTarget, ...spawn }: Spawn,
    featureIds: FeatureIds,
    makeIsland?: typeof islandOf,
  ) {
    const { coarse, tables } = ground.generator;
    this.generator = coarse.settings.generator;
    this.seed = coarse.settings.seed;
    this.size = coarse.settings.size;
    this.map = coarse.map;
    this.lakes = coarse.lakes;
    this.rocks = tables.rocks;
    this.ores = tables.ores;
    this.ecology = JSON.parse(JSON.stringify(coarse.settings.ecology ?? null));
    this.openGround = ground;
    this.workers = workers;
    this.spawn = spawn;
    this.bareTarget = bareTarget;
    this.editing = new Editing(() => this.ground, featureIds);
    this.editing.listeners.watchers.add(() => (this.bareTarget = undefined));
    this.saving = new Saving(spawn, workers.packer);
    this.makeIsland = makeIsland;
  }

  get isDisposed(): boolean {
    return this.openGround === null;
  }

  get ground(): Ground {
    if (!this.openGround) throw new TerraneError("disposed", "The world was disposed.");
    return this.openGround;
  }

  get rivers(): readonly River[] {
    this.riverList ??= listRivers(this.ground.generator.coarse.rivers);
    return this.riverList;
  }

  get features(): readonly StoredFeature[] {
    return this.editing.features;
  }

  get island(): Island | null {
    const { ground } = this;
    return (this.ownIsland ??= this.makeIsland?.(ground, this.workers)) ?? null;
  }

  spawnPoint(): [number, number, number] {
    return spawnPointAt(this.ground, this.spawn);
  }

  spawnTarget(): [number, number, number] {
    const eye = this.spawnPoint();
    return this.bareTarget ? [...this.bareTarget] : bestViewFrom(this.ground, eye);
  }

  heightAt(x: number, z: number): number {
    if (!Number.isFinite(x) || !Number.isFinite(z)) refuseCoordinates("heightAt", { x, z });
    return this.ground.heightAt(x, z);
  }

  estimateHeightAt(x: number, z: number): number {
    if (!Number.isFinite(x) || !Number.isFinite(z)) refuseCoordinates("estimateHeightAt", { x, z });
    return this.ground.estimateHeightAt(x, z);
  }

  async prefetch(area: Disc): Promise<void> {
    await prefetch(this.ground, this.workers, argument("prefetch", ARGUMENTS.prefetch, area));
  }

  async sampleHeights(grid: HeightGrid): Promise<Float32Array> {
    return await sampleHeights(this.ground, this.workers, argument("sampleHeights", ARGUMENTS.sampleHeights, grid));
  }

  surfaceAt(x: number, z: number): Surface {
    if (!Number.isFinite(x) || !Number.isFinite(z)) refuseCoordinates("surfaceAt", { x, z });
    return surfaceAt(this.ground, x, z);
  }

  raycast(
    origin: Input<Vector>,
    direction: Input<Vector>,
    maxDistance = Number.POSITIVE_INFINITY,
    options: RayOptions = {},
  ): RayHit | null {
    const ray = argument("raycast", ARGUMENTS.raycast, { origin, direction, maxDistance, options });
    const { x, y, z } = ray.direction;
    const longest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
    const unit = normalized(x / longest, y / longest, z / longest);
    const hit = raycast(this.ground, ray.origin, unit, maxDistance);
    return (ray.options.scatter && raycastSolids(this.ground, ray.origin, unit, hit?.distance ?? maxDistance)) || hit;
  }

  async sampleMesh(area: MeshArea): Promise<Triangles> {
    return await this.workers.run("mesh", argument("sampleMesh", ARGUMENTS.sampleMesh, area));
  }

  findScatter(area: Disc): ScatterObject[] {
    const { x, z, radius } = argument("findScatter", ARGUMENTS.findScatter, area);
    const away = ({ position }: ScatterObject): number => length2(position.x - x, position.z - z);
    return scatterIn(this.ground, x - radius, z - radius, x + radius + 1, z + radius + 1)
      .filter((object) => away(object) <= radius)
      .sort((a, b) => away(a) - away(b) || a.id - b.id);
  }

  rockAt(x: number, y: number, z: number): RockName | null {
    if (!Number.isFinite(x) || !Number.isFinite(y) || !Number.isFinite(z)) refuseCoordinates("rockAt", { x, y, z });
    return rockAt(this.ground, x, y, z);
  }

  oreAt(x: number, y: number, z: number): OreSample | null {
    if (!Number.isFinite(x) || !Number.isFinite(y) || !Number.isFinite(z)) refuseCoordinates("oreAt", { x, y, z });
    return oreAt(this.ground, x, y, z);
  }

  columnAt(x: number, z: number, depth = 200): Core {
    argument("columnAt", ARGUMENTS.columnAt, { x, z, depth });
    return columnAt(this.ground, x, z, depth);
  }

  findDeposits(search: Disc & { ore?: OreName }): Deposit[] {
    const { x, z, radius, ore } = argument("findDeposits", ARGUMENTS.findDeposits, search);
    if (ore !== undefined) argument("findDeposits.ore", oneOf(Object.keys(this.ores)), ore);
    return findDeposits(this.ground, x, z, radius, search.ore);
  }

  findCaves(area: Disc): Cave[] {
    return findCaves(this.ground, argument("findCaves", ARGUMENTS.findCaves, area));
  }

  skyAt(x: number, y: number, z: number): number {
    if (!Number.isFinite(x) || !Number.isFinite(y) || !Number.isFinite(z)) refuseCoordinates("skyAt", { x, y, z });
    return skyAt(this.ground, x, y, z);
  }

  sampleVoxels(box: Input<VoxelBox>): Voxels {
    return sampleVoxels(this.ground, argument("sampleVoxels", ARGUMENTS.sampleVoxels, box));
  }

  dig(pit: Input<Area & { depth: number } & MoveOptions>): EditResult {
    return this.edit("dig", "dig", pit);
  }

  raise(mound: Input<Area & { height: number } & MoveOptions>): EditResult {
    return this.edit("raise", "raise", mound);
  }

  flatten(area: Input<Area & { height?: number } & MoveOptions>): EditResult {
    return this.edit("flatten", "flatten", area);
  }

  smooth(patch: Input<Area & { strength?: number } & MoveOptions>): EditResult {
    const { strength, edge, keepScatter, ...area } = argument("smooth", ARGUMENTS.smooth, patch);
    return this.edit("smooth", "smooth", { area, strength, edge, keepScatter });
  }

  paint(patch: Input<Area & { layer: GroundLayerName; opacity?: number; edge?: number }>): void {
    const { layer, opacity, edge, ...area } = argument("paint", ARGUMENTS.paint, patch);
    this.edit("paint", "paint", { area, layer, opacity, edge });
  }

  carve(shape: Input<Capsule> | Input<Cuboid>): EditResult {
    return this.edit("carve", isCuboid(shape) ? "carve-box" : "carve", shape);
  }

  fill(shape: Input<Capsule> | Input<Cuboid>): EditResult {
    return this.edit("fill", isCuboid(shape) ? "fill-box" : "fill", shape);
  }

  restore(area: Input<Area>): void {
    this.edit("restore", "restore", { area: argument("restore", restoredArea, area) });
  }

  addFeature(feature: Input<Feature>): number {
    const ready = this.editing.prepare("addFeature", "add-feature", {
      feature: withStampFalloff(argument("addFeature", featureSchema, feature)),
    });
    return this.editing.execute(ready, false, () => (ready.edit as Extract<Edit, { type: "add-feature" }>).feature.id);
  }

  removeFeature(id: number): void {
    this.edit("removeFeature", "remove-feature", { id });
  }

  async findRoute(search: Input<RouteSearch>): Promise<Route | null> {
    const { signal, ...request } = argument("findRoute", ARGUMENTS.findRoute, search);
    return await this.workers.run("route", request, signal);
  }

  addScatter(object: NewScatter): ScatterObject {
    const { y: _, ...fields } = argument("addScatter", ARGUMENTS.addScatter, object);
    const ready = this.editing.prepare("addScatter", "add-scatter", fields);
    const { id } = ready.edit as Planting;
    return this.editing.execute(ready, false, () =>
      objectOfPlanted(this.ground, this.ground.edits.planted.withId(id) as PlantedObject),
    );
  }

  restoreScatter(id: number): ScatterObject | null {
    const ready = this.editing.prepare("restoreScatter", "restore-scatter", { id });
    const wasRemoved = this.ground.edits.removed.includes(id);
    return this.editing.execute(ready, false, () => (wasRemoved ? scatterWithId(this.ground, id) : null));
  }

  removeScatter(id: number): ScatterObject | null {
    const ready = this.editing.prepare("removeScatter", "remove-scatter", { id });
    const object = scatterWithId(this.ground, id);
    return this.editing.execute(ready, false, () => object);
  }

  applyEdit(edit: Input<Edit>): EditResult {
    argument("applyEdit", ARGUMENTS.editType, edit);
    const { type, ...fields } = edit;
    return this.edit("applyEdit", type, fields);
  }

  checkEdit(edit: unknown): { edit: Edit; bounds: Box } {
    argument("checkEdit", ARGUMENTS.editType, edit);
    const { type, ...fields } = edit as Edit;
    return this.editing.check("checkEdit", type, fields);
  }

  batch<Result>(edit: () => Result): Result {
    argument("batch", ARGUMENTS.listener, edit);
    return this.editing.listeners.batch(edit);
  }

  private edit(method: string, type: Edit["type"], fields: unknown): EditResult {
    return this.editing.execute(this.editing.prepare(method, type, fields), method === "applyEdit", (result) => result);
  }

  onEdit(listener: (edit: Edit, replayed: boolean) => void): () => void {
    argument("onEdit", ARGUMENTS.listener, listener);
    return this.editing.listeners.add(listener, ({ edit, replayed }) => listener(edit, replayed));
  }

  onChange(listener: (change: EditChange) => void): () => void {
    argument("onChange", ARGUMENTS.listener, listener);
    return this.editing.listeners.add(listener, listener);
  }

  snapshot(area: Input<Area> | "features"): Bytes {
    const { ground, editing } = this;
    const patch =
      area === "features"
        ? { parts: [], features: patchOfFeatures(this.features, editing.featureIds.next) }
        : patchOfArea(ground, argument("snapshot", restoredArea, area));
    return encodeSnapshot(patch, ground.generator.coarse.settings);
  }

  applySnapshot(bytes: Uint8Array | ArrayBuffer): void {
    const snapshot = toBase64(bytesOf(argument("applySnapshot", ARGUMENTS.applySnapshot, bytes)));
    this.edit("applySnapshot", "apply-snapshot", { snapshot });
  }

  editedSquares(): Point[] {
    const squares = new SquareSet();
    for (const kind of PART_KINDS) for (const part of this.ground.parts[kind].values()) squares.add(kind, part);
    return squares.toArray().sort(byRows);
  }

  private get savedFeatures(): SavedFeatures {
    return { list: this.features, nextId: this.editing.featureIds.next };
  }

  async save(options: { edits?: boolean } = {}): Promise<Bytes> {
    // Programs of earlier releases may pass anything, as `button.onclick = world.save.bind(world)` does.
    const { edits } = argument("save", ARGUMENTS.save, isPlainObject(options) ? options : {});
    return await this.saving.save(this.ground, edits ? this.savedFeatures : null);
  }

  async saveTo(store: Store, options: { overwrite?: boolean } = {}): Promise<void> {
    const { overwrite } = argument("saveTo", ARGUMENTS.saveTo, { store, options }).options;
    await this.saving.saveTo(this.ground, this.savedFeatures, store, overwrite);
  }

  dispose(): void {
    this.workers.close();
    this.openGround?.clear();
    this.openGround = null;
    this.editing.listeners.clear();
  }
}
