import type { Material } from "@babylonjs/core/Materials/material.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import {
  isStone,
  isTreeKind,
  type LookNumbers,
  type LookRequest,
  type Model,
  MOST_TREE_LOOKS,
  type WorldAccess,
} from "../../src/adapter.js";
import { TerraneError } from "../../src/index.js";
import type { QualityLimits, ScatterOptions } from "../common/look-options.js";
import type { SceneContext } from "../common/scene-context.js";
import { Batch, type Tinting } from "./batch.js";
import type { OwnLook, OwnLooks } from "./own-looks.js";

const PLANT_TINTING: Tinting = { linear: 2, square: 0, cube: 0 };
/** From sRGB, nearly, and as bright as the ground's rock. */
const STONE_TINTING: Tinting = { linear: 0, square: 0.54, cube: 0.18 };

/** One mesh of a look, and the metres between which it is drawn. */
export interface Level {
  batch: Batch;
  from: number;
  to: number;
}

/** What our own forms are drawn with, once a worker has made it. */
export interface BuiltInArt {
  /** By look: the near model and the middle one. */
  models: Model[][];
  plants: Material;
  stones: Material;
}

type Look = Extract<LookRequest, { form: unknown }> | OwnLook;

/** The ways in which a world's species are drawn: our forms, young and old, and the game's own meshes. Species share them. */
export class Looks {
  readonly numbers: LookNumbers;
  /** The first so many are those of trees. */
  readonly trees: number;
  private readonly all: Look[] = [];
  private readonly context: SceneContext;

  /** It copies the game's meshes at once, since the game may dispose them when the terrain is made. */
  constructor(
    context: SceneContext,
    species: WorldAccess["scatter"]["species"],
    { meshes = {}, wind }: ScatterOptions,
    own: OwnLooks | undefined,
  ) {
    const known = new Map<string | TransformNode, number>();
    const numberOf = (key: string | TransformNode, make: () => Look): number => {
      if (!known.has(key)) known.set(key, this.all.push(make()) - 1);
      return known.get(key) as number;
    };
    const numbersOf = ({ name, kind, form }: (typeof species)[number]): number[] => {
      const given = meshes[name] ?? meshes[kind];
      if (given && own)
        return [given].flat().map((root) => numberOf(root, () => own.copy(root, wind === true && kind !== "rock")));
      const ages = isTreeKind(kind) || form === "stone" ? [true, false] : [true];
      return ages.map((isYoung) => numberOf(`${form} ${isYoung}`, () => ({ form, isYoung })));
    };
    this.context = context;
    for (const row of species) if (isTreeKind(row.kind)) numbersOf(row);
    this.trees = this.all.length;
    this.numbers = {
      ofSpecies: species.map(numbersOf),
      aspects: this.all.map((look) => ("aspect" in look ? look.aspect : 0)),
    };
    if (this.trees <= MOST_TREE_LOOKS) return;
    throw new TerraneError(
      "invalid-option",
      `options.scatter.meshes makes ${this.trees} shapes of tree, but there may be at most ${MOST_TREE_LOOKS}.`,
    );
  }

  /** What to ask a worker for. */
  async requests(): Promise<LookRequest[]> {
    return await Promise.all(
      this.all.map(async (look, k) => ("form" in look ? look : { parts: k < this.trees ? await look.sitters() : [] })),
    );
  }

  /** New meshes for one look. */
  levelsOf(number: number, art: BuiltInArt, { nearTrees }: QualityLimits): Level[] {
    const look = this.all[number];
    if ("parts" in look)
      return look.parts.map(({ mesh, from, to }) => ({ batch: new Batch(look.meshFor(mesh), null), from, to }));
    return art.models[number].map((model, level) => {
      const mesh = this.context.mesh(
        `terrane ${look.isYoung ? "young " : ""}${look.form} ${level === 0 ? "near" : "middle"}`,
      );
      mesh.material = isStone(look.form) ? art.stones : art.plants;
      Object.assign(new VertexData(), model).applyToMesh(mesh);
      const batch = new Batch(mesh, isStone(look.form) ? STONE_TINTING : PLANT_TINTING);
      return level === 0 ? { batch, from: 0, to: nearTrees } : { batch, from: nearTrees, to: Number.POSITIVE_INFINITY };
    });
  }
}
