import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import {
  byName,
  checked,
  flag,
  listOf,
  numberIn,
  oneOf,
  only,
  SCATTER_KINDS,
  type WorldAccess,
} from "../../src/adapter.js";
import type { GroundLayerName, ScatterKind } from "../../src/index.js";
import * as v from "valibot";

/** Sets the budgets for triangles, textures and scatter. */
export type Quality = "low" | "medium" | "high";

/** The textures of one ground layer. All tile, and are copied once they have loaded. */
export interface LayerTextures {
  /** sRGB. That of rock is tinted by the strata. Default: the layer's `color`. */
  albedo?: BaseTexture;
  /** In tangent space, with green pointing up the picture, as in glTF and OpenGL. */
  normal?: BaseTexture;
  /** Its green channel. Default: wholly matt. */
  roughness?: BaseTexture;
  /** Its green channel. Where layers meet, the higher shows. Default: the albedo's brightness. */
  height?: BaseTexture;
  /** Metres after which they repeat, from 0.25 to 256. Default: 2 to 4, by the layer. */
  size?: number;
}

export interface ScatterOptions {
  /** `false` draws no blades of grass. Default `true`. */
  grass?: boolean;
  /** Whether `scene.pick` and its kin hit the trees, bushes and rocks that are drawn as meshes. Default `false`. */
  pickable?: boolean;
  /**
   * By species, or else by kind: a mesh, the root of a model, or up to 16 variants, in place of the built-in ones.
   * Each stands on its origin, and is scaled to its object's height.
   */
  meshes?: Partial<Record<ScatterKind | (string & {}), TransformNode | readonly TransformNode[]>>;
  /** Whether those of the `meshes` that are plants sway, as the built-in ones do. Default `false`. */
  wind?: boolean;
}

/** How the terrain is drawn. Textures, materials and meshes given here stay the game's to dispose. */
export interface LookOptions {
  /** `false` gives the ground a plain grey material. Default `true`. */
  ground?:
    | boolean
    | {
        /** By layer: the game's own textures, in place of the generated ones. */
        layers?: Partial<Record<GroundLayerName, LayerTextures>>;
        /** By layer: short for `layers` that have an `albedo` alone. */
        textures?: Partial<Record<GroundLayerName, BaseTexture>>;
        /** One material for every chunk, in place of ours. A chunk has normals, and a uv from 0 to 1. */
        material?: Material;
      };
  /** `false` draws no sea, lakes or rivers. Default `true`. */
  water?: boolean;
  /** `false` leaves out trees, bushes, rocks and grass, and their colliders. Default `true`. */
  scatter?: boolean | ScatterOptions;
}

/** A node and its descendants, where they have vertices. */
export function meshesUnder(root: TransformNode): (Mesh | InstancedMesh)[] {
  return [root, ...root.getChildMeshes()].filter(
    (node) => "getTotalVertices" in node && node.getTotalVertices() > 0,
  ) as Mesh[];
}

const withMethod = (method: string, what: string): v.GenericSchema =>
  v.custom((value) => typeof (value as Record<string, unknown> | null)?.[method] === "function", what);
export const flagOr = (entries: v.ObjectEntries): v.GenericSchema =>
  v.optional(
    v.lazy((value) => (typeof value === "object" && value ? only(entries) : v.boolean("true, false or an object"))),
  );
const texture = v.pipe(
  withMethod("getInternalTexture", "a Babylon texture"),
  v.check(
    (given) => !["isCube", "is3D", "is2DArray"].some((shape) => (given as Record<string, unknown>)[shape]),
    "a flat texture",
  ),
);
const model = v.pipe(
  withMethod("getChildMeshes", "a Babylon Mesh or TransformNode, or a list of them"),
  v.check(
    (root) => meshesUnder(root as TransformNode).length > 0,
    "a node with vertices, of its own or in its children",
  ),
);

export const qualitySchema = oneOf(["low", "medium", "high"]);

export const lookEntries = {
  ground: flagOr({
    layers: v.optional(
      byName(
        only({
          albedo: v.optional(texture),
          normal: v.optional(texture),
          roughness: v.optional(texture),
          height: v.optional(texture),
          size: v.optional(numberIn(0.25, 256)),
        }),
      ),
    ),
    textures: v.optional(byName(texture)),
    material: v.optional(withMethod("needAlphaBlending", "a Babylon material")),
  }),
  water: v.optional(flag),
  scatter: flagOr({
    grass: v.optional(flag),
    pickable: v.optional(flag),
    meshes: v.optional(byName(v.lazy((value) => (Array.isArray(value) ? listOf(model, 1, 16) : model)))),
    wind: v.optional(flag),
  }),
};

/** Checks that textures and meshes are for layers and species that the world has. */
export function checkLookNames({ ground, scatter }: LookOptions, { layers, world }: WorldAccess): void {
  const check = (path: string, given: object | undefined, names: readonly string[]): unknown =>
    checked(
      v.optional(only(Object.fromEntries(names.map((name) => [name, v.optional(v.unknown())])))),
      given,
      `options.${path}`,
      "invalid-option",
    );
  if (typeof ground === "object")
    for (const key of ["layers", "textures"] as const) check(`ground.${key}`, ground[key], Object.keys(layers.rows));
  if (typeof scatter === "object")
    check("scatter.meshes", scatter.meshes, [...SCATTER_KINDS, ...Object.keys(world.ecology?.species ?? {})]);
}

/** Distances are metres from the eye. */
export interface QualityLimits {
  /** Levels by which the relief of a chunk in view is finer than its mesh, and how many such reliefs are kept. */
  normalMapLevels: number;
  maxNormalMaps: number;
  /** From this level up, chunks get the short shader; and whether near ones get a plainer one too. */
  farLevel: number;
  isSimplified: boolean;
  /** Of the ground's textures. */
  anisotropy: number;
  /** The most texels a side at which a game's own are kept. */
  maxTextureSize: number;
  /** Out to which trees are full meshes, plain meshes, and pictures. */
  fullMeshRange: number;
  meshRange: number;
  impostorRange: number;
  /** The coarsest level whose chunks carry trees. */
  lastTreeLevel: number;
  /** Out to which grass is at its thickest, and grows at all. */
  denseGrassRange: number;
  grassRange: number;
}

// biome-ignore format: a table
export const QUALITY_LIMITS: Record<Quality, QualityLimits> = {
  low:    { normalMapLevels: 1, maxNormalMaps: 80,  farLevel: 2, isSimplified: true,  anisotropy: 1, maxTextureSize: 512,  fullMeshRange: 22, meshRange: 70,  impostorRange: 1000, lastTreeLevel: 3, denseGrassRange: 3, grassRange: 18 },
  medium: { normalMapLevels: 2, maxNormalMaps: 100, farLevel: 3, isSimplified: false, anisotropy: 4, maxTextureSize: 1024, fullMeshRange: 42, meshRange: 140, impostorRange: 3000, lastTreeLevel: 4, denseGrassRange: 7, grassRange: 42 },
  high:   { normalMapLevels: 2, maxNormalMaps: 220, farLevel: 3, isSimplified: false, anisotropy: 8, maxTextureSize: 2048, fullMeshRange: 80, meshRange: 240, impostorRange: 7000, lastTreeLevel: 5, denseGrassRange: 13, grassRange: 70 },
};
