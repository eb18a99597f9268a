import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { translate } from "./dialect.js";
import type { Shader } from "./shader.js";

/** After Babylon's own plugins. */
const PLUGIN_PRIORITY = 300;

function codeOf(shader: Shader, stage: "vertex" | "fragment", toWgsl: boolean): Record<string, string> {
  const isVertex = stage === "vertex";
  const declare = (kind: string, names: string[] = []): string => names.map((name) => `${kind} ${name};\n`).join("");
  const definitions = isVertex ? "CUSTOM_VERTEX_DEFINITIONS" : "CUSTOM_FRAGMENT_DEFINITIONS";
  const hooks = {
    ...shader[stage],
    [definitions]:
      declare("uniform vec4", shader.uniforms) +
      declare("varying vec4", shader.varyings) +
      declare("attribute vec4", isVertex ? shader.attributes : []) +
      declare("uniform sampler2D", isVertex ? shader.vertexSamplers : shader.fragmentSamplers) +
      (shader[stage][definitions] ?? ""),
  };
  return Object.fromEntries(Object.entries(hooks).map(([hook, code]) => [hook, translate(code, toWgsl)]));
}

/** A matt PBR material. */
export function plainMaterial(name: string, scene: Scene): PBRMaterial {
  const material = new PBRMaterial(name, scene);
  material.metallic = 0;
  material.roughness = 1;
  // Soil and leaves have none of the sheen that a smooth solid shows at a grazing angle.
  material.metallicF0Factor = 0;
  material.forceIrradianceInFragment = true;
  material.doNotSerialize = true;
  return material;
}

/** A PBR material with one of our shaders in it. `bind` sets its uniforms and samplers before each mesh is drawn. */
export function shadedMaterial(
  shader: Shader,
  scene: Scene,
  bind: (effect: Effect, mesh: AbstractMesh) => void,
): PBRMaterial {
  const material = plainMaterial(shader.name, scene);
  const toWgsl = material.shaderLanguage === ShaderLanguage.WGSL;
  const code = { vertex: codeOf(shader, "vertex", toWgsl), fragment: codeOf(shader, "fragment", toWgsl) };
  // A closure, because the base constructor asks for the code before a subclass could set its fields.
  class Plugin extends MaterialPluginBase {
    constructor() {
      super(material, shader.name, PLUGIN_PRIORITY);
      this.registerForExtraEvents = true;
      this.doNotSerialize = true;
      this._enable(true);
    }
    override getClassName(): string {
      return shader.name;
    }
    override isCompatible(): boolean {
      return true;
    }
    override getCustomCode(stage: string): Record<string, string> {
      return stage === "vertex" ? code.vertex : code.fragment;
    }
    override getUniforms(): { externalUniforms: string[] } {
      return { externalUniforms: shader.uniforms };
    }
    override getSamplers(samplers: string[]): void {
      samplers.push(...(shader.vertexSamplers ?? []), ...shader.fragmentSamplers);
    }
    override getAttributes(attributes: string[]): void {
      attributes.push(...(shader.attributes ?? []));
    }
    override hardBindForSubMesh(_buffer: unknown, _scene: unknown, _engine: unknown, subMesh: SubMesh): void {
      if (subMesh.effect) bind(subMesh.effect, subMesh.getMesh());
    }
  }
  new Plugin();
  return material;
}
