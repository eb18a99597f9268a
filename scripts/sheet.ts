import type { Picture } from "terrane/maps";

const GAP = 4;

/** Pictures of one size in a grid, on white. */
export function contactSheet(pictures: Picture[], columns: number): Picture {
  const across = pictures[0].width + GAP;
  const down = pictures[0].height + GAP;
  const width = columns * across - GAP;
  const height = Math.ceil(pictures.length / columns) * down - GAP;
  const pixels = new Uint8ClampedArray(4 * width * height).fill(255);
  pictures.forEach((picture, k) => {
    const corner = Math.floor(k / columns) * down * width + (k % columns) * across;
    for (let row = 0; row < picture.height; row++) {
      pixels.set(
        picture.pixels.subarray(4 * row * picture.width, 4 * (row + 1) * picture.width),
        4 * (corner + row * width),
      );
    }
  });
  return { width, height, pixels, legend: [] };
}
