export interface DrawCounts {
  triangles: number;
  drawCalls: number;
}

/** In a page: what WebGL is asked to draw to the screen while `draw` runs. The calls are counted and not carried out. */
export async function countDraws(canvas: HTMLCanvasElement, draw: () => unknown): Promise<DrawCounts> {
  const gl = canvas.getContext("webgl2") as WebGL2RenderingContext;
  const total = { triangles: 0, drawCalls: 0 };
  const count = (vertices: number, instances = 1): void => {
    if (gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) !== null) return;
    total.triangles += (vertices / 3) * instances;
    total.drawCalls++;
  };
  const counters: Partial<WebGL2RenderingContext> = {
    drawElements: (_mode, vertices) => count(vertices),
    drawElementsInstanced: (_mode, vertices, _type, _offset, instances) => count(vertices, instances),
    drawArrays: (_mode, _first, vertices) => count(vertices),
    drawArraysInstanced: (_mode, _first, vertices, instances) => count(vertices, instances),
  };
  Object.assign(gl, counters);
  await draw();
  for (const name of Object.keys(counters)) Reflect.deleteProperty(gl, name);
  return total;
}
