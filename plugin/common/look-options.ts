import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { flag, only, SCATTER_KINDS } from "../../src/adapter.js";
import type { ScatterKind } from "../../src/index.js";
import * as v from "valibot";

const GROUND_TEXTURES = ["grass", "dirt", "gravel", "sand", "snow", "rock"] as const;

/** Sets the budgets for triangles, textures and scatter. */
export type Quality = "low" | "medium" | "high";

/** How the terrain is drawn. Textures, materials and meshes given here stay the game's to dispose. */
export interface LookOptions {
  /** `false` gives the ground a plain grey material. Default `true`. */
  ground?:
    | boolean
    | {
        /** Tiling sRGB colour textures in place of the generated ones. That of rock is tinted by the strata. */
        textures?: Partial<Record<(typeof GROUND_TEXTURES)[number], BaseTexture>>;
        /** One material for every chunk, in place of ours. A chunk has normals, and a uv from 0 to 1. */
        material?: Material;
      };
  /** `false` draws no sea, lakes or rivers. Default `true`. */
  water?: boolean;
  /** `false` leaves out trees, bushes, rocks and grass, and their colliders. Default `true`. */
  scatter?:
    | boolean
    | {
        /** `false` draws no blades of grass. Default `true`. */
        grass?: boolean;
        /** Whether `scene.pick` and its kin hit the trees, bushes and rocks that are drawn as meshes. Default `false`. */
        pickable?: boolean;
        /** Meshes in place of the built-in ones near the camera. Each stands on its origin, and is scaled to its object's height. */
        meshes?: Partial<Record<ScatterKind, Mesh>>;
      };
}

const having = (method: string, what: string): v.GenericSchema =>
  v.custom((value) => typeof (value as Record<string, unknown> | null)?.[method] === "function", what);
const someOf = (names: readonly string[], schema: v.GenericSchema): v.GenericSchema =>
  v.optional(only(Object.fromEntries(names.map((name) => [name, v.optional(schema)]))));
const flagOr = (entries: v.ObjectEntries): v.GenericSchema =>
  v.optional(
    v.lazy((value) => (typeof value === "object" && value ? only(entries) : v.boolean("true, false or an object"))),
  );

export const lookEntries = {
  ground: flagOr({
    textures: someOf(GROUND_TEXTURES, having("getInternalTexture", "a Babylon texture")),
    material: v.optional(having("needAlphaBlending", "a Babylon material")),
  }),
  water: v.optional(flag),
  scatter: flagOr({
    grass: v.optional(flag),
    pickable: v.optional(flag),
    meshes: someOf(
      SCATTER_KINDS,
      v.pipe(
        having("makeGeometryUnique", "a Babylon Mesh"),
        v.check((mesh) => (mesh as Mesh).getTotalVertices() > 0, "a Mesh with vertices of its own"),
      ),
    ),
  }),
};

/** Distances are metres from the eye. */
export interface QualityLimits {
  /** Levels by which the relief of a chunk in view is finer than its mesh, and how many such reliefs are kept. */
  finer: number;
  reliefs: number;
  /** Of the ground's textures. */
  anisotropy: number;
  /** Out to which trees are full meshes, plain meshes, and pictures. */
  nearTrees: number;
  meshTrees: number;
  farTrees: number;
  /** The coarsest level whose chunks carry trees. */
  lastTreeLevel: number;
  /** Out to which grass is at its thickest, and grows at all. */
  thickGrass: number;
  grass: number;
}

// biome-ignore format: a table
export const QUALITY_LIMITS: Record<Quality, QualityLimits> = {
  low:    { finer: 1, reliefs: 80,  anisotropy: 1, nearTrees: 22, meshTrees: 70,  farTrees: 1000, lastTreeLevel: 3, thickGrass: 3, grass: 18 },
  medium: { finer: 2, reliefs: 100, anisotropy: 4, nearTrees: 42, meshTrees: 140, farTrees: 3000, lastTreeLevel: 4, thickGrass: 7, grass: 42 },
  high:   { finer: 2, reliefs: 220, anisotropy: 8, nearTrees: 80, meshTrees: 240, farTrees: 7000, lastTreeLevel: 5, thickGrass: 13, grass: 70 },
};
