// Each shader is written once, in the subset of GLSL that maps word for word onto WGSL: no `?:`, no assignment to
// several components or to a parameter, braces on every branch, and no function that mixes a vector with a scalar
// bound. `U.`, `IN.`, `OUT.` and `ATTRIBUTE.` mark uniforms, varyings and attributes, and `CLIP.` marks the clip-space
// position. The texture macros are below. Those for a slice need plain names for the uv and the slice.
//
// Derivatives are undefined once a neighbouring pixel has been discarded, and Babylon discards for clip planes and for
// alpha before any hook but the first. So `dFdx`, `dFdy` and `READ` belong in `CUSTOM_FRAGMENT_MAIN_BEGIN` alone. With
// antialiasing, a varying may lie far outside the range of its vertices: clamp one that must stay within it.

type Rules = readonly (readonly [RegExp, string | ((...match: string[]) => string)])[];

const TYPE = "(float|int|vec[234])";
const wgslType = (type: string): string => ({ float: "f32", int: "i32" })[type] ?? type;

const TO_GLSL: Rules = [
  [/\b(U|IN|OUT|ATTRIBUTE|SCENE)\./g, ""],
  [/\bCLIP\./g, "gl_Position."],
  // At the default precision, a phone may return too few bits for the numbers that are packed into texels.
  [/\bsampler2D(Array)?\b/g, "highp $&"],
  [/\bREAD_SLICE\((\w+), ?(\w+), ?(\w+),/g, "textureGrad($1, vec3($2, $3),"],
  [/\bREAD_SLICE_LOD\((\w+), ?(\w+), ?([\w.]+),/g, "textureLod($1, vec3($2, $3),"],
  [/\bREAD\(/g, "texture("],
  [/\bREAD_GRAD\(/g, "textureGrad("],
  [/\bREAD_LOD\(/g, "textureLod("],
  [/\bFETCH\(/g, "texelFetch("],
];

const TO_WGSL: Rules = [
  [/\buniform sampler2DArray (\w+);/g, "var $1Sampler: sampler;\nvar $1: texture_2d_array<f32>;"],
  [/\buniform sampler2D (\w+);/g, "var $1Sampler: sampler;\nvar $1: texture_2d<f32>;"],
  [/\buniform vec4 (\w+)\[(\d+)\];/g, "uniform $1: array<vec4, $2>;"],
  [
    new RegExp(`\\b(uniform|varying|attribute) ${TYPE} (\\w+);`, "g"),
    (_, kind, type, name) => `${kind} ${name}: ${wgslType(type)};`,
  ],
  [
    new RegExp(`\\b${TYPE} (\\w+)\\(([^)]*)\\) ?\\{`, "g"),
    (_, type, name, parameters) =>
      `fn ${name}(${parameters.replace(/(\w+) (\w+)/g, (__, own, word) => `${word}: ${wgslType(own)}`)}) -> ${wgslType(type)} {`,
  ],
  [new RegExp(`\\b${TYPE} (\\w+) ?=`, "g"), (_, type, name) => `var ${name}: ${wgslType(type)} =`],
  [/\b(float|int)\(/g, (_, type) => `${wgslType(type)}(`],
  [/\bvec([234])\b/g, "vec$1f"],
  [/\bivec2\b/g, "vec2i"],
  [/\bdFd([xy])\b/g, "dpd$1"],
  [/\bU\./g, "uniforms."],
  [/\bIN\./g, "fragmentInputs."],
  [/\bOUT\./g, "vertexOutputs."],
  [/\bATTRIBUTE\./g, "vertexInputs."],
  [/\bSCENE\./g, "scene."],
  [/\bCLIP\./g, "vertexOutputs.position."],
  [/\bREAD_SLICE\((\w+), ?(\w+), ?(\w+),/g, "textureSampleGrad($1, $1Sampler, $2, i32($3),"],
  [/\bREAD_SLICE_LOD\((\w+), ?(\w+), ?([\w.]+),/g, "textureSampleLevel($1, $1Sampler, $2, i32($3),"],
  [/\bREAD\((\w+),/g, "textureSample($1, $1Sampler,"],
  [/\bREAD_GRAD\((\w+),/g, "textureSampleGrad($1, $1Sampler,"],
  [/\bREAD_LOD\((\w+),/g, "textureSampleLevel($1, $1Sampler,"],
  [/\bFETCH\(/g, "textureLoad("],
];

export function translate(code: string, toWgsl: boolean): string {
  return (toWgsl ? TO_WGSL : TO_GLSL).reduce(
    (text, [pattern, to]) => (typeof to === "string" ? text.replace(pattern, to) : text.replace(pattern, to)),
    code.replace(/\/\/.*/g, ""),
  );
}

/** Formats a number as a float literal for a shader. */
export const float = (value: number): string => (Number.isInteger(value) ? `${value}.` : `${value}`);
