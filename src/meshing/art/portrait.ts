import { ATLAS, type Bitmap, PORTRAIT_SPAN } from "../layout.js";
import { pictureTexel } from "./foliage.js";
import type { Model } from "./model.js";

/** It looks down this much, as rise over run, so that level boughs are not seen edge on. */
const LOOK_DOWN = 0.12;

/** Draws a model from the side into a picture of the atlas, and its normals into the one a row on, so that a far tree looks like the near one. */
export function paintPortrait(
  { texels, width, rows }: Bitmap,
  picture: number,
  { positions, normals, uvs, colors, indices }: Model,
): void {
  const { cell } = ATLAS;
  const nearest = new Float32Array(cell * cell).fill(Number.POSITIVE_INFINITY);
  const sum = [0, 0, 0, 0];
  const toNormals = pictureTexel(ATLAS.columns, 0, 0);
  const flat = Uint8ClampedArray.from({ length: 4 * cell }, (_, k) => [128, 200, 60, 0][k & 3]);
  for (let y = 0; y < cell; y++) texels.set(flat, pictureTexel(picture, 0, y) + toNormals);
  for (let k = 0; k < indices.length; k += 3) {
    const [a, b, c] = indices.slice(k, k + 3);
    const [ax, bx, cx] = [a, b, c].map((v) => (positions[3 * v] / PORTRAIT_SPAN + 0.5) * cell);
    const [ay, by, cy] = [a, b, c].map(
      (v) => ((positions[3 * v + 1] + LOOK_DOWN * positions[3 * v + 2]) / PORTRAIT_SPAN) * cell,
    );
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    for (let y = Math.max(Math.ceil(Math.min(ay, by, cy)), 0); y <= Math.min(Math.max(ay, by, cy), cell - 3); y++) {
      for (let x = Math.max(Math.ceil(Math.min(ax, bx, cx)), 2); x <= Math.min(Math.max(ax, bx, cx), cell - 3); x++) {
        const u = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area;
        const v = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area;
        const w = 1 - u - v;
        const depth = positions[3 * a + 2] * w + positions[3 * b + 2] * u + positions[3 * c + 2] * v;
        if (!(u >= 0 && v >= 0 && w >= 0 && depth < nearest[y * cell + x])) continue;
        const column = Math.floor((uvs[2 * a] * w + uvs[2 * b] * u + uvs[2 * c] * v) * width);
        const from =
          4 * (Math.floor((uvs[2 * a + 1] * w + uvs[2 * b + 1] * u + uvs[2 * c + 1] * v) * rows) * width + column);
        if (texels[from + 3] === 0) continue;
        nearest[y * cell + x] = depth;
        // The square root takes the model's linear shade into the atlas's sRGB, nearly enough.
        const light = Math.sqrt(colors[4 * a] * w + colors[4 * b] * u + colors[4 * c] * v);
        const to = pictureTexel(picture, x, y);
        for (let k = 0; k < 3; k++)
          texels[to + toNormals + k] =
            128 + 127 * (normals[3 * a + k] * w + normals[3 * b + k] * u + normals[3 * c + k] * v);
        for (let channel = 0; channel < 4; channel++) {
          texels[to + channel] = channel < 3 ? texels[from + channel] * light : 255;
          sum[channel] += texels[to + channel];
        }
      }
    }
  }
  for (let i = 0; i < nearest.length; i++) {
    const at = pictureTexel(picture, i % cell, Math.floor(i / cell));
    for (let channel = 0; channel < 3 && texels[at + 3] === 0; channel++)
      texels[at + channel] = (255 * sum[channel]) / sum[3];
  }
}
