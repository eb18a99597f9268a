// Turns a `Shader` into code for Babylon's shader hooks, in GLSL or WGSL.
import { translate } from "./dialect.js";
import { UNDERWATER_FOG, type Shader } from "./shader.js";

/** As many as `maxLights` allows. */
const HOOKED_LIGHTS = 16;

/** The define of a material that reflects nothing. */
export const MATT = "TERRANE_MATT";
/** Its highlights are 0 anyway, but only this lets the compiler drop the work of finding them. */
const DROP_SPECULAR = `
#if defined(${MATT}) && defined(SPECULARTERM) && !defined(UNLIT)
finalSpecularScaled = vec3(0.);
#endif
#if defined(${MATT}) && defined(REFLECTION) && !defined(UNLIT)
finalRadianceScaled = vec3(0.);
#endif`;

/** A shader's uniforms, including those that `SceneContext.bind` sets. */
export const uniformsOf = (shader: Shader): string[] => [
  "tEye",
  "tClock",
  "tUnderwater",
  "tWaterFog",
  ...shader.uniforms,
];
export const samplersOf = (shader: Shader): string[] => [
  ...new Set([...(shader.vertexSamplers ?? []), ...shader.fragmentSamplers, ...(shader.arraySamplers ?? [])]),
];

export function hooksOf(shader: Shader, stage: "vertex" | "fragment", toWgsl: boolean): Record<string, string> {
  const isVertex = stage === "vertex";
  const declare = (kind: string, names: string[] = []): string => names.map((name) => `${kind} ${name};\n`).join("");
  const definitions = isVertex ? "CUSTOM_VERTEX_DEFINITIONS" : "CUSTOM_FRAGMENT_DEFINITIONS";
  const tables = Object.entries(shader.tables ?? {}).map(([name, length]) => `${name}[${length}]`);
  const hooks = {
    ...shader[stage],
    // Unlit shaders, such as that of the underwater dome, get no underwater fog.
    ...(!isVertex &&
      shader.sunlight && {
        CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: `${shader.fragment.CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION ?? ""}\n${DROP_SPECULAR}`,
        CUSTOM_FRAGMENT_BEFORE_FOG: `${shader.fragment.CUSTOM_FRAGMENT_BEFORE_FOG ?? ""}\n${UNDERWATER_FOG}`,
      }),
    [definitions]:
      declare("uniform vec4", uniformsOf(shader)) +
      declare("uniform vec4", isVertex ? [] : tables) +
      declare("varying vec4", shader.varyings) +
      declare("attribute vec4", isVertex ? shader.attributes : []) +
      declare("uniform sampler2D", isVertex ? shader.vertexSamplers : shader.fragmentSamplers) +
      declare("uniform sampler2DArray", isVertex ? [] : shader.arraySamplers) +
      (shader[stage][definitions] ?? ""),
  };
  return Object.fromEntries(Object.entries(hooks).map(([hook, code]) => [hook, translate(code, toWgsl)]));
}

/** Babylon turns uniform buffers off on some devices, such as Chrome on a Mac. `light0.vLightData` is then `vLightData0`. */
export function lightHooksOf(
  { sunlight = "", skylight = "", vertexSunlight }: Shader,
  toWgsl: boolean,
  hasUniformBuffers: boolean,
): Record<"vertex" | "fragment", Record<string, string>> {
  const forEachLight = (template: string): string[] => {
    const buffered = translate(template, toWgsl);
    const code = hasUniformBuffers ? buffered : buffered.replace(/\blight@\.(\w+)/g, "$1@");
    return Array.from({ length: HOOKED_LIGHTS }, (_, k) => code.replaceAll("@", `${k}`));
  };
  const inFragment = forEachLight(`#ifdef DIRLIGHT@\n${sunlight}\n#endif\n#ifdef HEMILIGHT@\n${skylight}\n#endif`);
  const inVertex = forEachLight(`#ifdef DIRLIGHT@\n${vertexSunlight}\n#endif\n`).reverse();
  return {
    vertex: vertexSunlight ? { CUSTOM_VERTEX_MAIN_END: inVertex.join("") } : {},
    fragment: Object.fromEntries(inFragment.map((code, k) => [`CUSTOM_LIGHT${k}_COLOR`, code])),
  };
}
