import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import {
  isStone,
  isTreeKind,
  type JobInput,
  type ModelIndices,
  type ModelRequest,
  type ModelMesh,
  MAX_TREE_MODELS,
  type WorldAccess,
} from "../../src/adapter.js";
import { TerraneError } from "../../src/index.js";
import type { ScatterOptions } from "../common/look-options.js";
import type { SceneContext } from "../common/scene-context.js";
import { InstanceBatch, type Tinting } from "./instance-batch.js";
import type { CustomModel, CustomModels } from "./custom-models.js";

const PLANT_TINTING: Tinting = { linear: 2, square: 0, cube: 0 };
/** Approximately converts from sRGB, and matches the brightness of the ground's rock. */
const STONE_TINTING: Tinting = { linear: 0, square: 0.54, cube: 0.18 };

/**
 * One level of detail of a model, and the distances between which it is drawn. They are in metres for a custom model,
 * and in multiples of the quality's `fullMeshRange` for a built-in one.
 */
export interface LodLevel {
  batch: InstanceBatch;
  from: number;
  to: number;
}

/** The meshes and materials of the built-in forms, once a worker has made them. */
export interface BuiltInArt {
  /** By model: the near mesh and the middle one. */
  meshes: ModelMesh[][];
  plants: Material;
  /** The same, for meshes whose backs are not drawn. */
  oneSidedPlants: Material;
  stones: Material;
}

/** What one material draws of a model, 1 m high. */
export interface ModelShape {
  vertices: VertexData;
  material: Material | null;
  /** The mesh that it was read from, if the model is a custom one. */
  source?: Mesh;
  tinting: Tinting | null;
}

type BuiltInModel = Extract<ModelRequest, { form: unknown }>;

function shapeOf({ form }: BuiltInModel, data: ModelMesh, art: BuiltInArt): ModelShape {
  return {
    vertices: Object.assign(new VertexData(), data),
    material: isStone(form) ? art.stones : data.isOneSided ? art.oneSidedPlants : art.plants,
    tinting: isStone(form) ? STONE_TINTING : PLANT_TINTING,
  };
}

type ScatterModel = BuiltInModel | CustomModel;

/**
 * The models that a world's species are drawn with: built-in forms, young and old, and custom ones. Species share them.
 */
export class ScatterModels {
  readonly indices: ModelIndices;
  /** The first `treeCount` models are trees. */
  readonly treeCount: number;
  private readonly all: ScatterModel[] = [];

  /** Copies the game's meshes at once, since the game may dispose them as soon as the terrain is created. */
  constructor(
    species: WorldAccess["scatter"]["species"],
    { meshes = {}, wind }: ScatterOptions,
    custom: CustomModels | undefined,
  ) {
    const known = new Map<string | TransformNode, number>();
    const indexOf = (key: string | TransformNode, make: () => ScatterModel): number => {
      if (!known.has(key)) known.set(key, this.all.push(make()) - 1);
      return known.get(key) as number;
    };
    const indicesOf = ({ name, kind, form }: (typeof species)[number]): number[] => {
      const given = meshes[name] ?? meshes[kind];
      if (given && custom)
        return [given].flat().map((root) => indexOf(root, () => custom.copy(root, wind === true && kind !== "rock")));
      const ages = isTreeKind(kind) || form === "stone" ? [true, false] : [true];
      return ages.map((isYoung) => indexOf(`${form} ${isYoung}`, () => ({ form, isYoung })));
    };
    for (const row of species) if (isTreeKind(row.kind)) indicesOf(row);
    this.treeCount = this.all.length;
    this.indices = {
      ofSpecies: species.map(indicesOf),
      aspects: this.all.map((model) => ("aspect" in model ? model.aspect : 0)),
    };
    if (this.treeCount <= MAX_TREE_MODELS) return;
    throw new TerraneError(
      "invalid-option",
      `options.scatter.meshes makes ${this.treeCount} shapes of tree, but there may be at most ${MAX_TREE_MODELS}.`,
    );
  }

  /** What to ask a worker for. */
  async request(): Promise<JobInput<"scatterModels">> {
    const models = await Promise.all(
      this.all.map(async (model, k) =>
        "form" in model ? model : { parts: k < this.treeCount ? await model.impostorSources() : [] },
      ),
    );
    return { models, trees: this.treeCount };
  }

  /** The nearest level of a model, which the caller may change. It is null for a built-in one until there is `art`. */
  shapesOf(index: number, art: BuiltInArt | null): ModelShape[] | null {
    const model = this.all[index];
    if (!("parts" in model)) return art && [shapeOf(model, structuredClone(art.meshes[index][0]), art)];
    return model.parts
      .filter(({ from }) => from === 0)
      .map(({ mesh }) => ({
        vertices: VertexData.ExtractFromMesh(mesh, true, true),
        material: mesh.material,
        source: mesh,
        tinting: null,
      }));
  }

  /** Creates the meshes of one model. */
  levelsOf(index: number, art: BuiltInArt, context: SceneContext): LodLevel[] {
    const model = this.all[index];
    if ("parts" in model)
      return model.parts.map(({ mesh, from, to }) => ({
        batch: new InstanceBatch(model.meshFor(mesh), null),
        from,
        to,
      }));
    return art.meshes[index].map((data, level) => {
      const mesh = context.createMesh(
        `terrane ${model.isYoung ? "young " : ""}${model.form} ${level === 0 ? "near" : "middle"}`,
      );
      const { vertices, material, tinting } = shapeOf(model, data, art);
      mesh.material = material;
      vertices.applyToMesh(mesh);
      const batch = new InstanceBatch(mesh, tinting);
      return level === 0 ? { batch, from: 0, to: 1 } : { batch, from: 1, to: Number.POSITIVE_INFINITY };
    });
  }
}
