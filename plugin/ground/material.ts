import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { TECTONIC_CONTEXTS } from "../../src/index.js";
import type { LookOptions, QualityLimits } from "../common/look-options.js";
import { shadedMaterial } from "../common/material.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/textures.js";
import { groundShader, type LayerName, LAYERS } from "./shader.js";

type OwnTextures = Exclude<LookOptions["ground"], boolean | undefined>["textures"];

const LAYER_NAMES = Object.keys(LAYERS) as LayerName[];

/** The one material of all chunks. `bindChunk` gives it the textures of the chunk that is about to be drawn. */
export function groundMaterial(
  context: SceneContext,
  shared: SharedTextures,
  own: OwnTextures,
  { farTrees, meshTrees }: Pick<QualityLimits, "farTrees" | "meshTrees">,
  bindChunk: (effect: Effect, mesh: AbstractMesh) => void,
): Material {
  return shadedMaterial(groundShader(LAYER_NAMES.filter((name) => own?.[name])), context, (effect, mesh) => {
    bindChunk(effect, mesh);
    effect.setFloat4("tLand", TECTONIC_CONTEXTS.length, farTrees, meshTrees, 0);
    effect.setTexture("tBeds", shared.get("beds"));
    effect.setTexture("tNoise", shared.get("noise"));
    for (const name of LAYER_NAMES) {
      const given = own?.[name];
      if (given) effect.setTexture(LAYERS[name].sampler, given.isReady() ? given : shared.get("noise"));
      else if (name !== "snow") effect.setTexture(LAYERS[name].sampler, shared.get(name));
    }
  });
}
