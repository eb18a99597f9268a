import { hashUnit } from "../../math/hash.js";
import { cosTurns, lerp, sinTurns } from "../../math/portable.js";
import { ATLAS, type Bitmap, blankBitmap, PICTURES } from "../layout.js";
import { fractal } from "./grain.js";

type Rgb = readonly [number, number, number];

const NEEDLE: Rgb = [70, 94, 60];
const LEAF: Rgb = [92, 118, 60];
const FROND: Rgb = [96, 124, 60];
const LEAFLET: Rgb = [100, 118, 66];
const TWIG: Rgb = [78, 62, 44];
const BARK: Rgb = [128, 108, 86];
/** Grass is pale, and takes its colour from the ground. */
const BLADE: Rgb = [180, 180, 180];

export function pictureTexel(picture: number, x: number, y: number): number {
  const { cell, columns } = ATLAS;
  return 4 * ((Math.floor(picture / columns) * cell + y) * cell * columns + (picture % columns) * cell + x);
}

/** Draws in one picture of the atlas, which runs from 0 to 1 both ways. Plants grow towards greater y. */
class Brush {
  private readonly texels: Uint8ClampedArray;
  private readonly picture: number;
  private throws = 0;

  /** The clear texels get a colour too, or filtering would draw a dark line round each leaf. */
  constructor({ texels }: Bitmap, picture: number, [r, g, b]: Rgb) {
    this.texels = texels;
    this.picture = picture;
    const row = Uint8ClampedArray.from({ length: 4 * ATLAS.cell }, (_, k) => [r, g, b, 0][k & 3]);
    for (let y = 0; y < ATLAS.cell; y++) texels.set(row, pictureTexel(picture, 0, y));
  }

  between(low: number, high: number): number {
    return lerp(low, high, hashUnit(this.picture, this.throws++, 0));
  }

  /** A pointed leaf from (x, y), turned from straight up by `turn`. Returns its tip. */
  leaf(
    x: number,
    y: number,
    turn: number,
    length: number,
    width: number,
    color: Rgb,
    light: number,
    curl = 0,
  ): [number, number] {
    const { cell } = ATLAS;
    const steps = Math.ceil(length * cell * 1.5);
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      const dx = sinTurns(turn + curl * t);
      const dy = cosTurns(turn + curl * t);
      x += (dx * length) / steps;
      y += (dy * length) / steps;
      const half = width * cell * Math.sqrt(t + 0.05) * (1 - t) * 1.3;
      for (let out = -half; out <= half + 0.01; out += 0.7) {
        const column = Math.round(x * cell + dy * out);
        const row = Math.round(y * cell - dx * out);
        if (column < 2 || row < 2 || column > cell - 3 || row > cell - 3) continue;
        const at = pictureTexel(this.picture, column, row);
        const shade = light * (0.82 + 0.3 * t + (out > 0 ? 0.06 : 0));
        for (let k = 0; k < 3; k++) this.texels[at + k] = color[k] * shade;
        this.texels[at + 3] = 255;
      }
    }
    return [x, y];
  }
}

function paintNeedles(brush: Brush): void {
  brush.leaf(0.5, 0, 0, 0.95, 0.02, TWIG, 1);
  for (let n = 0; n < 34; n++) {
    const y = 0.04 + n * 0.025;
    const turn = (n & 1 ? 1 : -1) * brush.between(0.1, 0.16);
    const length = Math.min(0.25 + 1.3 * y, 0.72 * (1.03 - y)) * brush.between(0.75, 1.1);
    const light = brush.between(0.75, 1.1);
    for (let along = 0; along < length; along += 0.009) {
      const [x0, y0] = [0.5 + sinTurns(turn) * along, y + cosTurns(turn) * along];
      brush.leaf(
        x0,
        y0,
        turn + brush.between(-0.17, 0.17),
        0.052,
        0.008,
        NEEDLE,
        light * (0.8 + (0.5 * along) / length),
      );
    }
  }
}

/** A round spray of twigs from the middle, with `count` leaves on each. */
function paintSpray(brush: Brush, color: Rgb, size: number, count: number): void {
  for (let twig = 0; twig < 17; twig++) {
    const turn = twig * 0.382 + brush.between(0, 0.04);
    const length = brush.between(0.3, 0.47 - size * 0.7);
    brush.leaf(0.5, 0.5, turn, length, 0.008, TWIG, 0.9);
    for (let n = 0; n < count; n++) {
      const along = length * Math.sqrt(brush.between(0.04, 1));
      const aside = turn + brush.between(-0.025, 0.025);
      const light = brush.between(0.7, 1.2);
      const [x, y] = [0.5 + sinTurns(aside) * along, 0.5 + cosTurns(aside) * along];
      brush.leaf(x, y, turn + brush.between(-0.25, 0.25), size * brush.between(0.7, 1.1), size * 0.5, color, light);
    }
  }
}

function paintFrond(brush: Brush): void {
  for (let n = 0; n < 50; n++) {
    const y = 0.08 + n * 0.0165;
    const length = 0.5 * Math.min(Math.sqrt(4 * y), 1, 3 * (0.96 - y));
    brush.leaf(
      0.5,
      y,
      (n & 1 ? 1 : -1) * (0.2 - 0.06 * y),
      length,
      0.02,
      FROND,
      brush.between(0.75, 1.15),
      n & 1 ? -0.03 : 0.03,
    );
  }
  brush.leaf(0.5, 0, 0, 0.97, 0.035, FROND, 1.3);
}

function paintTuft(brush: Brush, blades: number, flowers: number): void {
  for (let n = 0; n < blades + flowers; n++) {
    const x = brush.between(0.14, 0.86);
    const lean = (x - 0.5) * 0.05 + brush.between(-0.03, 0.03);
    const isFlower = n >= blades;
    const length = isFlower ? brush.between(0.6, 0.9) : brush.between(0.3, 0.97) * (1.1 - Math.abs(x - 0.5));
    const light = brush.between(0.75, 1.15);
    const [tipX, tipY] = brush.leaf(
      x,
      0,
      lean,
      length,
      isFlower ? 0.008 : 0.02,
      BLADE,
      light,
      brush.between(-0.1, 0.1),
    );
    // Petals have no blue, which is how the shader tells them from blades.
    for (let petal = 0; petal < 7 && isFlower; petal++)
      brush.leaf(tipX, tipY, petal / 7, 0.036, 0.025, [255, 255, 0], 1);
  }
}

function paintBark({ texels }: Bitmap): void {
  const furrows = fractal(50, ATLAS.cell, 32, 0.7);
  const flakes = fractal(51, ATLAS.cell, 16, 0.9);
  for (let i = 0; i < furrows.length; i++) {
    const [x, y] = [i % ATLAS.cell, Math.floor(i / ATLAS.cell)];
    const light = 0.62 + 1.5 * Math.abs(furrows[(y >> 3) * ATLAS.cell + x] + 0.2 * flakes[i]) + 0.25 * flakes[i];
    const at = pictureTexel(PICTURES.bark, x, y);
    for (let k = 0; k < 4; k++) texels[at + k] = k < 3 ? BARK[k] * light : 255;
  }
}

/** The plant atlas, all but its far trees. */
export function paintFoliage(): Bitmap {
  const atlas = blankBitmap(ATLAS.cell * ATLAS.columns, ATLAS.cell * ATLAS.rows);
  paintNeedles(new Brush(atlas, PICTURES.needles, NEEDLE));
  paintSpray(new Brush(atlas, PICTURES.leaves, LEAF), LEAF, 0.044, 46);
  paintFrond(new Brush(atlas, PICTURES.frond, FROND));
  paintSpray(new Brush(atlas, PICTURES.leaflets, LEAFLET), LEAFLET, 0.04, 36);
  paintTuft(new Brush(atlas, PICTURES.grass, BLADE), 70, 0);
  paintTuft(new Brush(atlas, PICTURES.flowers, BLADE), 40, 5);
  paintBark(atlas);
  return atlas;
}
