import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type ChunkObject, OBJECT, OBJECT_FLOATS } from "../../src/adapter.js";
import type { World } from "../../src/index.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import { factorOf } from "./instance-batch.js";
import type { BuiltInArt, ModelShape, ScatterModels } from "./models.js";
import { WOOD_V } from "./shaders.js";

/** The skyline of the nearest object that is drawn as a mesh, packed as it is there. With none, the sky is open. */
function skylineAt(shown: Iterable<RenderChunk>, { x, z }: ChunkObject): ArrayLike<number> {
  let skyline: ArrayLike<number> = [0, 0, 0, 0];
  let least = Number.POSITIVE_INFINITY;
  for (const { objects, left, bottom, size } of shown) {
    if (x < left || z < bottom || x >= left + size || z >= bottom + size) continue;
    for (let at = 0; at < objects.length; at += OBJECT_FLOATS) {
      const away = Math.hypot(left + objects[at + OBJECT.x] - x, bottom + objects[at + OBJECT.z] - z);
      if (away < least) skyline = objects.subarray(at + OBJECT.skyline, at + OBJECT.skyline + 4);
      least = Math.min(least, away);
    }
  }
  return skyline;
}

/** Shears a model so that it lies along the slope, as its instances do. */
function leanOf(world: World, { x, z, turn, width, height, lean }: ChunkObject): Matrix {
  const rise = (east: number, north: number): number =>
    (lean * (world.heightAt(x + east, z + north) - world.heightAt(x - east, z - north)) * width) / (2 * height);
  const cos = Math.cos(2 * Math.PI * turn);
  const sin = Math.sin(2 * Math.PI * turn);
  return Matrix.FromValues(1, rise(cos, -sin), 0, 0, 0, 1, 0, 0, 0, rise(sin, cos), 1, 0, 0, 0, 0, 1);
}

/** Gives the vertices the colour that an instance has from its own attribute. A plant's wood has no tint. */
function applyTint(
  { vertices: { colors, uvs }, material, tinting }: ModelShape,
  tint: readonly number[],
  art: BuiltInArt | null,
): void {
  for (let vertex = 0; tinting && colors && 4 * vertex < colors.length; vertex++) {
    if (material !== art?.stones && uvs && uvs[2 * vertex + 1] > WOOD_V) continue;
    for (let k = 0; k < 3; k++) colors[4 * vertex + k] *= factorOf(tinting, tint[k]);
  }
}

/** Makes ordinary meshes of single objects, for a game to move. They end with the terrain, whose materials they use. */
export class ObjectMeshes {
  /** All of them, with their children. */
  readonly all = new Set<Mesh>();
  private readonly context: SceneContext;
  private readonly world: World;
  private readonly models: ScatterModels;
  private readonly shown: Iterable<RenderChunk>;
  private art: BuiltInArt | null = null;
  /** Those that have no shape yet, because a worker is still making the built-in models. */
  private readonly waiting = new Map<Mesh, ChunkObject>();

  constructor(context: SceneContext, world: World, models: ScatterModels, shown: Iterable<RenderChunk>) {
    this.context = context;
    this.world = world;
    this.models = models;
    this.shown = shown;
    context.owned.defer(() => {
      for (const mesh of this.all) mesh.dispose();
    });
  }

  setArt(art: BuiltInArt): void {
    this.art = art;
    for (const [mesh, object] of this.waiting) this.shape(mesh, object);
  }

  create(name: string, object: ChunkObject): Mesh {
    const { x, y, z, turn, width, height, model } = object;
    const mesh = this.addMesh(name);
    const across = this.models.indices.aspects[model] > 0 ? height : width;
    mesh.position.set(x, y, z);
    mesh.rotationQuaternion = Quaternion.RotationAxis(Vector3.UpReadOnly, 2 * Math.PI * turn);
    mesh.scaling.set(across, height, across);
    this.waiting.set(mesh, object);
    this.shape(mesh, object);
    return mesh;
  }

  private addMesh(name: string): Mesh {
    const { scene, options } = this.context;
    const mesh = new Mesh(name, scene);
    mesh.layerMask = options.layerMask;
    mesh.renderingGroupId = options.renderingGroupId;
    mesh.receiveShadows = true;
    this.all.add(mesh);
    mesh.onDisposeObservable.add(() => {
      this.all.delete(mesh);
      this.waiting.delete(mesh);
    });
    return mesh;
  }

  private shape(root: Mesh, object: ChunkObject): void {
    const shapes = this.models.shapesOf(object.model, this.art);
    if (!shapes) return;
    this.waiting.delete(root);
    shapes.forEach((shape, k) => {
      const { vertices, material, source, tinting } = shape;
      const mesh = k === 0 ? root : Object.assign(this.addMesh(`${root.name} ${k}`), { parent: root });
      applyTint(shape, object.tint, this.art);
      if (object.lean > 0) vertices.transform(leanOf(this.world, { ...object, width: root.scaling.x }));
      vertices.applyToMesh(mesh);
      mesh.material ??= material;
      if (source) {
        const { sideOrientation, hasVertexAlpha, useVertexColors } = source;
        Object.assign(mesh, { sideOrientation, hasVertexAlpha, useVertexColors });
      }
      if (!tinting) return;
      const skyline = skylineAt(this.shown, object);
      const values = Float32Array.from({ length: 4 * mesh.getTotalVertices() }, (_, at) => skyline[at % 4]);
      mesh.setVerticesData("tSkyline", values, false, 4);
    });
  }
}
