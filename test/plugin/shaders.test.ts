import { ECOLOGY_2 } from "../../src/generators/v2/ecology.js";
import { describe, expect, test } from "vitest";
import { hooksOf } from "../../plugin/common/shader-hooks.js";
import { Palette } from "../../plugin/ground/palette.js";
import { groundShader } from "../../plugin/ground/shader.js";
import { wallShader } from "../../plugin/ground/wall-shader.js";
import { FAR_TREE_SHADER, GRASS_SHADER, PLANT_SHADER, ROCK_SHADER } from "../../plugin/scatter/shaders.js";
import { SKY_SHADER } from "../../plugin/sky/shader.js";
import { WATER_SHADER } from "../../plugin/water/shader.js";

const layers = { rows: ECOLOGY_2.layers, names: Object.keys(ECOLOGY_2.layers), overlays: [{ name: "litter" }] };
const palettes = [{}, { rock: {}, grass: {} }].map((custom) => new Palette(layers, custom));
const SHADERS = [
  ...palettes.flatMap((palette) => [groundShader(palette), wallShader(palette)]),
  FAR_TREE_SHADER,
  GRASS_SHADER,
  PLANT_SHADER,
  ROCK_SHADER,
  SKY_SHADER,
  WATER_SHADER,
];
/** Of GLSL: a read that picks its own mipmap takes derivatives too. */
const DERIVATIVE = /\b(dFdx|dFdy|fwidth|texture)\(/;

// A software renderer tolerates these mistakes, so no screenshot would show them.
describe.each(SHADERS)("$name", (shader) => {
  const { CUSTOM_FRAGMENT_MAIN_BEGIN: first = "", ...later } = hooksOf(shader, "fragment", false);

  test("takes derivatives only before any pixel may be discarded, and outside every branch", () => {
    expect(first).toMatch(DERIVATIVE);
    const unsafe = [...Object.values(later), first.slice(first.search(/\b(discard|if|for)\b|$/))];
    expect(unsafe.filter((code) => DERIVATIVE.test(code))).toEqual([]);
  });

  test("reads its textures at high precision", () => {
    const samplers = later.CUSTOM_FRAGMENT_DEFINITIONS.match(/uniform .*sampler.*/g) ?? [];
    expect(samplers).toHaveLength(shader.fragmentSamplers.length + (shader.arraySamplers?.length ?? 0));
    expect(samplers.filter((declared) => !declared.startsWith("uniform highp "))).toEqual([]);
  });
});
