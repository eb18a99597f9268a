import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { byName, checked, flag, listOf, numberIn, only, SCATTER_KINDS, type WorldAccess } from "../../src/adapter.js";
import type { GroundLayerName, ScatterKind } from "../../src/index.js";
import * as v from "valibot";

/**
 * The textures of one ground layer. All of them must tile, and none may be a cube, 3D or array texture. The terrain
 * copies them once they have loaded, so later changes to them do not show.
 */
export interface LayerTextures {
  /**
   * The colour, in sRGB. The strata tint the albedo of the `rock` layer, so make that one grey. The default is the
   * layer's `color`.
   */
  albedo?: BaseTexture;
  /** A tangent-space normal map, with green pointing up the image, as in glTF and OpenGL. The default is flat. */
  normal?: BaseTexture;
  /** The roughness, in the green channel, as in a glTF metallic-roughness map. By default the layer is fully matt. */
  roughness?: BaseTexture;
  /**
   * The height, in the green channel. Where layers meet, the higher texel shows. The default is the albedo's
   * brightness.
   */
  height?: BaseTexture;
  /**
   * The distance after which the textures repeat, in metres, from 0.25 to 256. It is rounded so that 1,024 m holds a
   * whole number of repeats. The default depends on the layer: 1.5 to 4, and about 8 for snow.
   */
  size?: number;
}

/** How trees, bushes, rocks and grass are drawn. */
export interface ScatterOptions {
  /** Whether to draw blades of grass. The default is `true`. */
  grass?: boolean;
  /**
   * Whether `scene.pick` and `scene.pickWithRay` hit the trees, bushes and rocks that are drawn as meshes. Grass and
   * far trees are never hit. The default is `false`.
   */
  pickable?: boolean;
  /**
   * The game's own models, which replace the built-in ones. Each key is a species, or a kind for all species of that
   * kind that have no entry. Each value is a mesh, the root node of a model, or a list of 1 to 16 variants. A model
   * stands on its origin, and is scaled to each object's height. A world may have up to 256 tree models.
   */
  meshes?: Partial<Record<ScatterKind | (string & {}), TransformNode | readonly TransformNode[]>>;
  /** Whether the plants among `meshes` sway in the wind, as the built-in ones do. The default is `false`. */
  wind?: boolean;
}

/**
 * How the terrain is drawn. The game still owns the textures, materials and meshes that it passes here, and disposes
 * them.
 */
export interface LookOptions {
  /**
   * How the ground is shaded. `false` gives it a plain grey material, and an object replaces its textures or its
   * material. The default is `true`, which uses the built-in material.
   */
  ground?:
    | boolean
    | {
        /** The game's own textures for each named layer, which replace the generated ones. */
        layers?: Partial<Record<GroundLayerName, LayerTextures>>;
        /** A short form of `layers`, for layers that have only an `albedo` texture. */
        textures?: Partial<Record<GroundLayerName, BaseTexture>>;
        /**
         * One material for every chunk, which replaces the built-in one. A chunk has positions relative to its corner,
         * normals, and a uv from 0 to 1.
         */
        material?: Material;
      };
  /** Whether to draw the sea, lakes and rivers. The default is `true`. */
  water?: boolean;
  /**
   * Whether to draw trees, bushes, rocks and grass, or an object that says how. `false` also leaves out their
   * colliders. The default is `true`.
   */
  scatter?: boolean | ScatterOptions;
}

/** The meshes that have vertices, among a node and its descendants. */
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
