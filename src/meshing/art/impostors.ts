import { type Bitmap, blankBitmap } from "../bitmap.js";
import { IMPOSTOR_SPAN, IMPOSTOR_ATLAS, impostorTexel, OUTLINE_TEXELS } from "./atlases.js";

/** The downward tilt of the baking view, as rise over run, so that horizontal branches are not seen edge on. */
const VIEW_TILT = 0.12;
/** Transparent texels around an impostor, so that its neighbours in the atlas do not bleed in. */
const PADDING = 2;
/** The normal of a transparent texel: up, and towards the camera. */
const [BLANK_NORMAL] = new Uint32Array(Uint8Array.of(128, 200, 60, 0).buffer);

/** One part of a tree to bake an impostor from. The tree stands on the origin, about 1 high and 1 wide. */
export interface ImpostorSource {
  positions: ArrayLike<number>;
  normals: ArrayLike<number>;
  indices: ArrayLike<number>;
  uvs: ArrayLike<number>;
  /** Linear RGBA. */
  colors: ArrayLike<number>;
  /** sRGB. It repeats, and is alpha-tested at one half. */
  texture: Bitmap;
}

/** A vertex's position in its impostor, in texels. */
const screenX = (positions: ArrayLike<number>, vertex: number): number =>
  (positions[3 * vertex] / IMPOSTOR_SPAN + 0.5) * IMPOSTOR_ATLAS.cell;
const screenY = (positions: ArrayLike<number>, vertex: number): number =>
  ((positions[3 * vertex + 1] + VIEW_TILT * positions[3 * vertex + 2]) / IMPOSTOR_SPAN) * IMPOSTOR_ATLAS.cell;

/** A software rasterizer with a depth buffer, which draws the colours and normals of one impostor. */
class ImpostorRasterizer {
  readonly colors = new Uint8ClampedArray(4 * IMPOSTOR_ATLAS.cell * IMPOSTOR_ATLAS.cell);
  readonly normals = new Uint8ClampedArray(this.colors.length);
  private readonly depths = new Float32Array(IMPOSTOR_ATLAS.cell * IMPOSTOR_ATLAS.cell).fill(Number.POSITIVE_INFINITY);

  drawTriangle({ positions, normals, uvs, colors, texture }: ImpostorSource, a: number, b: number, c: number): void {
    const { cell } = IMPOSTOR_ATLAS;
    const { texels, width, rows } = texture;
    const ax = screenX(positions, a);
    const bx = screenX(positions, b);
    const cx = screenX(positions, c);
    const ay = screenY(positions, a);
    const by = screenY(positions, b);
    const cy = screenY(positions, c);
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const left = Math.max(Math.ceil(Math.min(ax, bx, cx)), PADDING);
    const right = Math.min(Math.max(ax, bx, cx), cell - 1 - PADDING);
    const top = Math.min(Math.max(ay, by, cy), cell - 1 - PADDING);
    for (let y = Math.max(Math.ceil(Math.min(ay, by, cy)), 0); y <= top; y++) {
      for (let x = left, i = y * cell + left; x <= right; x++, i++) {
        const u = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area;
        const v = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area;
        const w = 1 - u - v;
        if (!(u >= 0 && v >= 0 && w >= 0)) continue;
        const depth = positions[3 * a + 2] * w + positions[3 * b + 2] * u + positions[3 * c + 2] * v;
        if (!(depth < this.depths[i])) continue;
        const across = uvs[2 * a] * w + uvs[2 * b] * u + uvs[2 * c] * v;
        const up = uvs[2 * a + 1] * w + uvs[2 * b + 1] * u + uvs[2 * c + 1] * v;
        const from =
          4 * (Math.floor((up - Math.floor(up)) * rows) * width + Math.floor((across - Math.floor(across)) * width));
        if (!(texels[from + 3] >= 128)) continue;
        this.depths[i] = depth;
        for (let k = 0; k < 3; k++) {
          // The square root approximates the conversion from linear to sRGB.
          const shade = Math.sqrt(colors[4 * a + k] * w + colors[4 * b + k] * u + colors[4 * c + k] * v);
          this.colors[4 * i + k] = texels[from + k] * shade;
          this.normals[4 * i + k] =
            128 + 127 * (normals[3 * a + k] * w + normals[3 * b + k] * u + normals[3 * c + k] * v);
        }
        this.colors[4 * i + 3] = 255;
      }
    }
  }

  /** The smallest trapezoid around the tree, as atlases.ts describes it, in bytes. */
  outline(): number[] {
    const { cell } = IMPOSTOR_ATLAS;
    const halfWidths = Array.from({ length: cell }, (_, y) => {
      let half = 0;
      for (let x = 0; x < cell; x++)
        if (this.colors[4 * (y * cell + x) + 3] > 0) half = Math.max(half, Math.abs(2 * x + 1 - cell) / cell);
      return half;
    });
    const rows = halfWidths.findLastIndex((half) => half > 0) + 1;
    let best = [1, 1];
    for (let bottom = 0; bottom <= 1; bottom += 1 / 32) {
      const tops = halfWidths.slice(0, rows).map((half, y) => bottom + ((half - bottom) * rows) / (y + 1));
      const top = Math.max(...tops, 0);
      if (top <= 1 && bottom + top < best[0] + best[1]) best = [bottom, top];
    }
    return [...best, rows / cell].map((share) => Math.ceil(255 * share));
  }

  /** Gives transparent texels the mean colour. Otherwise filtering would draw a dark outline around the tree. */
  fillTransparent(): void {
    const { colors, normals } = this;
    const sum = new Float64Array(4);
    for (let i = 0; i < colors.length; i += 4) for (let k = 0; k < 4 && colors[i + 3] > 0; k++) sum[k] += colors[i + k];
    const [mean] = new Uint32Array(Uint8ClampedArray.from(sum, (all, k) => (k < 3 ? (255 * all) / sum[3] : 0)).buffer);
    const colorWords = new Uint32Array(colors.buffer);
    const normalWords = new Uint32Array(normals.buffer);
    for (let i = 0; i < colorWords.length; i++) {
      if (colorWords[i] > 0) continue;
      colorWords[i] = mean;
      normalWords[i] = BLANK_NORMAL;
    }
  }
}

/** Bakes the impostor atlas. Each tree is drawn from the side: its colours in one cell, and its normals in the next. */
export function bakeImpostors(trees: readonly (readonly ImpostorSource[])[]): Bitmap {
  const { cell, columns } = IMPOSTOR_ATLAS;
  const atlas = blankBitmap(cell * columns, cell * Math.max(Math.ceil((2 * trees.length) / columns), 1));
  trees.forEach((parts, tree) => {
    const rasterizer = new ImpostorRasterizer();
    for (const part of parts)
      for (let k = 0; k < part.indices.length; k += 3)
        rasterizer.drawTriangle(part, part.indices[k], part.indices[k + 1], part.indices[k + 2]);
    rasterizer.fillTransparent();
    const outline = rasterizer.outline();
    for (let i = 0; i < OUTLINE_TEXELS * OUTLINE_TEXELS; i++)
      rasterizer.normals.set(outline, 4 * (Math.floor(i / OUTLINE_TEXELS) * cell + (i % OUTLINE_TEXELS)));
    [rasterizer.colors, rasterizer.normals].forEach((pixels, k) => {
      for (let y = 0; y < cell; y++)
        atlas.texels.set(pixels.subarray(4 * y * cell, 4 * (y + 1) * cell), impostorTexel(tree, k * cell, y));
    });
  });
  return atlas;
}
