import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MaterialDefines } from "@babylonjs/core/Materials/materialDefines.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { SceneContext } from "./scene-context.js";
import { hooksOf, lightHooksOf, MATT, samplersOf, uniformsOf } from "./shader-hooks.js";
import type { Shader } from "./shader.js";

/** Runs after Babylon's own plugins, but before the Atmosphere add-on (600), which then adds haze to our surfaces. */
const SURFACE_PRIORITY = 300;
/** Runs after the Atmosphere add-on, which sets the sunlight that our hills then shade. */
const LIGHTS_PRIORITY = 700;

/** `Constants.MATERIAL_DIFFUSE_MODEL_LAMBERT`. */
const LAMBERT = 2;

type Code = Record<"vertex" | "fragment", Record<string, string>>;
export type Binder = (effect: Effect, mesh: AbstractMesh) => void;

/** A matt PBR material, which is disposed with the terrain. */
export function plainMaterial(name: string, context: SceneContext): PBRMaterial {
  const material = context.addMaterial(new PBRMaterial(name, context.scene));
  material.maxSimultaneousLights = context.options.maxLights;
  // A scene's `performancePriority` would freeze it, and it would then miss new lights and passes.
  material.checkReadyOnlyOnce = false;
  material.metallic = 0;
  material.roughness = 1;
  material.metallicF0Factor = 0;
  material.forceIrradianceInFragment = true;
  material.doNotSerialize = true;
  return material;
}

/**
 * The class is made in a closure, because the base constructor asks for the code before a subclass can set its fields.
 */
function pluginClass(
  name: string,
  code: Code,
  variants: string[] = [],
): new (
  material: Material,
  priority: number,
) => MaterialPluginBase {
  // The same shader has different code in different worlds, so its define includes a hash of the code.
  const digest = Array.from(JSON.stringify(code)).reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) >>> 0, 0);
  const unset = Object.fromEntries(variants.map((variant) => [variant, false]));
  return class extends MaterialPluginBase {
    constructor(material: Material, priority: number) {
      // Babylon tells compiled shaders apart by their defines, and its own define names only the plugin added last.
      super(material, name, priority, { [`${name.toUpperCase()}_${digest}`]: true, ...unset });
      this.registerForExtraEvents = true;
      this.doNotSerialize = true;
      this._enable(true);
    }
    override getClassName(): string {
      return name;
    }
    override isCompatible(): boolean {
      return true;
    }
    override getCustomCode(stage: string): Record<string, string> {
      return stage === "vertex" ? code.vertex : code.fragment;
    }
  };
}

/** A PBR material with one of our shaders in it. `bind` sets its own uniforms and samplers before each mesh is drawn. */
export function shadedMaterial(shader: Shader, context: SceneContext, bind?: Binder): PBRMaterial {
  const material = plainMaterial(shader.name, context);
  material.metallicF0Factor = shader.specular ?? 0;
  if (!shader.specular) material.environmentBRDFTexture = null;
  // Babylon's default model gives the same light on our surfaces, at several times the cost. Its oldest releases have no choice.
  if ("baseDiffuseModel" in material.brdf) material.brdf.baseDiffuseModel = LAMBERT;
  addShader(material, shader, context, bind);
  return material;
}

function roughenShadows(defines: MaterialDefines, lights: number): void {
  for (let k = 0; k < lights; k++) {
    if (!defines[`SHADOWPCF${k}`]) continue;
    defines[`SHADOWLOWQUALITY${k}`] = true;
    defines[`SHADOWCSMNOBLEND${k}`] = true;
  }
}

export function addShader(material: Material, shader: Shader, context: SceneContext, bind?: Binder): void {
  const toWgsl = material.shaderLanguage === ShaderLanguage.WGSL;
  const code = { vertex: hooksOf(shader, "vertex", toWgsl), fragment: hooksOf(shader, "fragment", toWgsl) };
  const { variants = [], tables = {} } = shader;
  class Surface extends pluginClass(shader.name, code, [MATT, ...variants]) {
    override prepareDefines(defines: MaterialDefines, _scene: unknown, mesh: AbstractMesh): void {
      defines[MATT] = material instanceof PBRMaterial && material.metallicF0Factor === 0 && material.metallic === 0;
      for (const variant of variants) defines[variant] = shader.hasVariant?.(variant, mesh) ?? false;
      if (shader.hasRoughShadows) roughenShadows(defines, context.options.maxLights);
    }
    // With no type, a name is registered and kept out of the buffer. `externalUniforms` does the same only from Babylon 8.27.
    override getUniforms(): { ubo: { name: string }[] } {
      return { ubo: [...uniformsOf(shader), ...Object.keys(tables)].map((name) => ({ name })) };
    }
    override getSamplers(samplers: string[]): void {
      samplers.push(...samplersOf(shader));
    }
    override getAttributes(attributes: string[]): void {
      attributes.push(...(shader.attributes ?? []));
    }
    override hardBindForSubMesh(_buffer: unknown, _scene: unknown, _engine: unknown, subMesh: SubMesh): void {
      if (!subMesh.effect) return;
      context.bind(subMesh.effect, subMesh.getMesh());
      bind?.(subMesh.effect, subMesh.getMesh());
    }
  }
  const lightHooks = lightHooksOf(shader, toWgsl, context.scene.getEngine().supportsUniformBuffers);
  const Lights = pluginClass(`${shader.name}Lights`, lightHooks);
  new Surface(material, SURFACE_PRIORITY);
  if (shader.sunlight) new Lights(material, LIGHTS_PRIORITY);
}
