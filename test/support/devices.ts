// What other devices do, as far as a page can be made to see it. Each driver runs in the page, so it stands alone.
// oxlint-disable typescript/unbound-method -- each is called with the context that it is taken from.
import type { Device } from "./browser.js";

export const MAC: Device = {
  userAgent:
    "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/141.0.0.0 Safari/537.36",
};
export const ANDROID: Device = {
  userAgent:
    "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Mobile Safari/537.36",
};
export const IPHONE: Device = {
  userAgent:
    "Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.6 Mobile/15E148 Safari/604.1",
};

/** The least that WebGL2 promises. It keeps anisotropic filtering alone of the extensions, since the picture needs it to match. */
export function leastLimits(): void {
  const gl = WebGL2RenderingContext;
  const limits = {
    [gl.MAX_TEXTURE_SIZE]: 2048,
    [gl.MAX_CUBE_MAP_TEXTURE_SIZE]: 2048,
    [gl.MAX_RENDERBUFFER_SIZE]: 2048,
    [gl.MAX_ARRAY_TEXTURE_LAYERS]: 256,
    [gl.MAX_TEXTURE_IMAGE_UNITS]: 16,
    [gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS]: 32,
    [gl.MAX_VERTEX_ATTRIBS]: 16,
    [gl.MAX_VARYING_VECTORS]: 15,
    [gl.MAX_FRAGMENT_UNIFORM_VECTORS]: 224,
    [gl.MAX_VERTEX_UNIFORM_VECTORS]: 256,
  };
  const { getParameter, getExtension, texImage2D, texImage3D, linkProgram } = gl.prototype;
  const isTooLarge = (width, height) => {
    const isOver = typeof width === "number" && Math.max(width, height) > 2048;
    if (isOver) console.error(`A texture of ${width} by ${height} is too large.`);
    return isOver;
  };
  Object.assign(gl.prototype, {
    getParameter(name) {
      return limits[name] ?? getParameter.call(this, name);
    },
    getExtension(name) {
      return name.includes("anisotropic") ? getExtension.call(this, name) : null;
    },
    texImage2D(...given) {
      if (given.length < 9 || !isTooLarge(given[3], given[4])) texImage2D.apply(this, given);
    },
    texImage3D(...given) {
      if (!isTooLarge(given[3], given[4])) texImage3D.apply(this, given);
    },
    linkProgram(program) {
      linkProgram.call(this, program);
      const names = Array.from({ length: this.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, k) =>
        this.getActiveUniform(program, k),
      );
      const kinds = [gl.SAMPLER_2D, gl.SAMPLER_CUBE, gl.SAMPLER_2D_ARRAY, gl.SAMPLER_2D_ARRAY_SHADOW];
      if (names.filter(({ type }) => kinds.includes(type)).length > 16) console.error("Over 16 samplers.");
      if (this.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS) > 12) console.error("Over 12 uniform blocks.");
    },
  });
}

/** Makes a NaN of all that GLSL leaves undefined in these functions, lets none of them hide one, and paints it magenta. */
export function unforgiving(): void {
  const sizes = ["float", "vec2", "vec3", "vec4"];
  const anyOf = (type, test, a, b) =>
    type === "float" ? `${a} ${test === "lessThan" ? "<" : "<="} ${b}` : `any(${test}(${a}, ${type}(${b})))`;
  const forEach = (make) => sizes.map(make).join("\n");
  const forVectors = (make) => sizes.slice(1).map(make).join("\n");
  const prelude = `precision highp float;
precision highp int;
bool isBroken = false;
void check(vec4 v) { isBroken = isBroken || any(greaterThan(floatBitsToUint(v) & 0x7fffffffu, uvec4(0x7f800000u))); }
void check(vec3 v) { check(v.xyzz); }
void check(vec2 v) { check(v.xyxy); }
void check(float v) { check(vec4(v)); }
${forEach((T) => `${T} strictPow(${T} x, ${T} y) { isBroken = isBroken || ${anyOf(T, "lessThan", "x", "0.")}; return pow(x, y); }`)}
${forEach((T) => `${T} strictSqrt(${T} x) { isBroken = isBroken || ${anyOf(T, "lessThan", "x", "0.")}; return sqrt(x); }`)}
${forEach((T) => `${T} strictLog2(${T} x) { isBroken = isBroken || ${anyOf(T, "lessThanEqual", "x", "0.")}; return log2(x); }`)}
${forVectors((T) => `${T} strictNormalize(${T} x) { isBroken = isBroken || dot(x, x) == 0.; return normalize(x); }`)}
${forEach((T) => `${T} strictClamp(${T} x, ${T} a, ${T} b) { check(x); return clamp(x, a, b); }`)}
${forVectors((T) => `${T} strictClamp(${T} x, float a, float b) { check(x); return clamp(x, a, b); }`)}
vec4 strictFetch(highp sampler2D from, ivec2 at, int level) {
  isBroken = isBroken || any(lessThan(at, ivec2(0))) || any(greaterThanEqual(at, textureSize(from, level)));
  return texelFetch(from, at, level);
}
#define pow strictPow
#define sqrt strictSqrt
#define log2 strictLog2
#define normalize strictNormalize
#define clamp strictClamp
#define texelFetch strictFetch
`;
  const { shaderSource } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.shaderSource = function (shader, source) {
    const isOurs = /#define TERRANE/.test(source) && /\bglFragColor\b/.test(source);
    const strict = source
      .replace(/precision highp float;/, prelude)
      .replace("finalColor=max(finalColor,0.0);", "check(finalColor); $&")
      .replace(/\}\s*$/, "if (isBroken) { glFragColor = vec4(1., 0., 1., 1.); }\n}");
    if (isOurs && !strict.includes("check(finalColor)")) console.error("Babylon's shader has changed.");
    shaderSource.call(this, shader, isOurs ? strict : source);
  };
}

/** Compiles in the background, as most GPUs do. A program is done a dozen of the page's `window.steps` after it is linked. */
export function slowCompiler(): void {
  const COMPLETION_STATUS_KHR = 0x91b1;
  const doneAt = new WeakMap();
  const { getExtension, getProgramParameter, linkProgram } = WebGL2RenderingContext.prototype;
  const page = Object.assign(window, { steps: 0 });
  Object.assign(WebGL2RenderingContext.prototype, {
    getExtension(name) {
      return name === "KHR_parallel_shader_compile" ? { COMPLETION_STATUS_KHR } : getExtension.call(this, name);
    },
    linkProgram(program) {
      doneAt.set(program, page.steps + 12);
      linkProgram.call(this, program);
    },
    getProgramParameter(program, name) {
      if (name !== COMPLETION_STATUS_KHR) return getProgramParameter.call(this, program, name);
      return page.steps >= doneAt.get(program);
    },
  });
}
