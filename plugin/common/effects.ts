// Draws a submesh with a modified copy of its shader, for changes that Babylon has no hook for.
import type { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper.js";
import type { Effect, IEffectCreationOptions } from "@babylonjs/core/Materials/effect.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";

/** What a copy adds to the original effect. */
export interface Additions {
  define: string;
  attributes?: string[];
  uniforms?: string[];
  samplers?: string[];
  processCode?: IEffectCreationOptions["processCodeAfterIncludes"];
}

export function copyEffect(
  effect: Effect,
  { define, attributes = [], uniforms = [], samplers = [], processCode }: Additions,
): Effect {
  const engine = effect.getEngine();
  const options: IEffectCreationOptions = {
    attributes: [...effect.getAttributesNames(), ...attributes],
    uniformsNames: [...effect.getUniformNames(), ...uniforms],
    uniformBuffersNames: effect.getUniformBuffersNames(),
    samplers: [...effect.getSamplers(), ...samplers],
    defines: `${effect.defines}\n#define ${define}\n`,
    indexParameters: effect.getIndexParameters(),
    shaderLanguage: effect.shaderLanguage,
    fallbacks: null,
    onCompiled: null,
    onError: null,
    processCodeAfterIncludes: processCode,
    // The original may still be importing its source.
    extraInitializationsAsync: effect.isReady()
      ? undefined
      : () => new Promise((resolve) => effect.executeWhenCompiled(() => resolve())),
  };
  return engine.createEffect(effect.name, options, engine);
}

/** Passes each effect that a submesh is given, in any pass, through `replace`. */
export function replaceEffects(subMesh: SubMesh, replace: (effect: Effect) => Effect): void {
  const wrapperOf = subMesh._getDrawWrapper.bind(subMesh);
  const watched = new WeakSet<DrawWrapper>();
  subMesh._getDrawWrapper = (pass, create) => {
    const wrapper = wrapperOf(pass, create);
    if (!wrapper || watched.has(wrapper)) return wrapper;
    watched.add(wrapper);
    const setEffect = wrapper.setEffect.bind(wrapper);
    wrapper.setEffect = (effect, ...rest) => setEffect(effect && replace(effect), ...rest);
    return wrapper;
  };
}
