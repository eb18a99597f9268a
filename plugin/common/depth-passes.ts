// Babylon's depth and geometry renderers draw every mesh with their own shader, which has no hooks. Meshes that are
// shaped in our vertex shader would be missing there, so they get a copy of that shader with our code inserted.
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { copyEffect, replaceEffects } from "./effects.js";
import type { Binder } from "./material.js";
import { hooksOf, samplersOf, uniformsOf } from "./shader-hooks.js";
import type { Shader } from "./shader.js";

const PASSES: readonly unknown[] = ["depth", "geometry"];
const MAIN = /void main\(|@vertex|@fragment/;
const POSITION_DECLARED = /positionUpdated(: vec3f)?\s*=\s*(vertexInputs\.)?position;/;
const BODY_BEGUN = /(void|fn) main\([^{]*\{/;

function copyWith(shader: Shader, effect: Effect): Effect {
  const toWgsl = effect.shaderLanguage === ShaderLanguage.WGSL;
  const vertex = hooksOf(shader, "vertex", toWgsl);
  const fragment = hooksOf(shader, "fragment", toWgsl);
  const insert = (code: string, definitions: string, after: RegExp, body: string): string =>
    code.replace(MAIN, (found) => `${definitions}\n${found}`).replace(after, (found) => `${found}\n${body}\n`);
  return copyEffect(effect, {
    define: shader.name.toUpperCase(),
    attributes: shader.attributes,
    uniforms: uniformsOf(shader),
    samplers: samplersOf(shader),
    processCode: (stage, code) =>
      stage === "vertex"
        ? insert(code, vertex.CUSTOM_VERTEX_DEFINITIONS, POSITION_DECLARED, vertex.CUSTOM_VERTEX_UPDATE_POSITION)
        : insert(code, fragment.CUSTOM_FRAGMENT_DEFINITIONS, BODY_BEGUN, fragment.CUSTOM_FRAGMENT_MAIN_BEGIN),
  });
}

/**
 * Applies a shader's `CUSTOM_VERTEX_UPDATE_POSITION` and its alpha test (`CUSTOM_FRAGMENT_MAIN_BEGIN`) in those passes.
 */
export function patchDepthPasses(subMesh: SubMesh, shader: Shader, bind: Binder): void {
  const mesh = subMesh.getRenderingMesh();
  let isBound = false;
  const bindCopy = (): void => {
    const effect = subMesh._getDrawWrapper()?.effect;
    if (effect && PASSES.includes(effect.name)) bind(effect, mesh);
  };
  replaceEffects(subMesh, (effect) => {
    if (!PASSES.includes(effect.name)) return effect;
    if (!isBound) mesh.onBeforeDrawObservable.add(bindCopy);
    isBound = true;
    return copyWith(shader, effect);
  });
}
