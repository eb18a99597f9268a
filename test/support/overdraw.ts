/** The fragments that each kind of foliage covers, as a multiple of the screen's pixels. */
export type Overdraw = Record<"plants" | "impostors" | "grass", number>;

/**
 * In a page, before any shader is compiled: makes a canvas show how many fragments of foliage each pixel gets, hidden
 * and transparent ones included. Returns a function that draws a frame and reads it.
 */
export function showOverdraw(canvas: HTMLCanvasElement): (draw: () => void) => Overdraw {
  const gl = canvas.getContext("webgl2") as WebGL2RenderingContext;
  const shaderSource = gl.shaderSource.bind(gl);
  gl.shaderSource = (shader, source) => {
    const counts = ["PLANT", "FARTREE", "GRASS"].map((name) =>
      source.includes(`#define TERRANE${name}_`) ? 1 / 255 : 0,
    );
    const counting = `void main() { glFragColor = vec4(${counts.join(", ")}, 0); }`;
    shaderSource(shader, source.includes("glFragColor") ? source.replace(/void main\(.*/s, counting) : source);
  };
  for (const name of ["drawElements", "drawElementsInstanced"] as const) {
    const draw = gl[name].bind(gl) as (...given: number[]) => void;
    gl[name] = (...given: number[]) => {
      if (gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) !== null) return;
      gl.disable(gl.DEPTH_TEST);
      gl.enable(gl.BLEND);
      gl.blendFunc(gl.ONE, gl.ONE);
      draw(...given);
    };
  }
  gl.clearColor = () => {};
  return (draw) => {
    WebGL2RenderingContext.prototype.clearColor.call(gl, 0, 0, 0, 1);
    draw();
    const pixels = new Uint8Array(4 * canvas.width * canvas.height);
    gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    const sums = [0, 0, 0, 0];
    pixels.forEach((count, i) => (sums[i & 3] += (4 * count) / pixels.length));
    return { plants: sums[0], impostors: sums[1], grass: sums[2] };
  };
}
