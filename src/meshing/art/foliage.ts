import { hashUnit } from "../../math/hash.js";
import { cosTurns, lerp, sinTurns } from "../../math/portable.js";
import { type Bitmap, blankBitmap } from "../bitmap.js";
import { PLANT_ATLAS, SPRITES, spriteTexel } from "./atlases.js";
import { paintBarks } from "./bark.js";

type Rgb = readonly [number, number, number];

const NEEDLE: Rgb = [70, 94, 60];
const LEAF: Rgb = [92, 118, 60];
const FROND: Rgb = [96, 124, 60];
const LEAFLET: Rgb = [100, 118, 66];
const TWIG: Rgb = [78, 62, 44];
const FRESH_LEAF: Rgb = [96, 122, 60];
const GLOSSY: Rgb = [78, 108, 56];
const GREY_LEAF: Rgb = [102, 114, 82];
const WILLOW: Rgb = [124, 144, 82];
const PINE: Rgb = [78, 104, 70];
const FERN: Rgb = [94, 124, 62];
const HEATH: Rgb = [88, 96, 62];
const BLOSSOM: Rgb = [150, 104, 138];
const REED: Rgb = [120, 140, 76];
const STRAW: Rgb = [172, 152, 106];
const AGAVE: Rgb = [102, 126, 104];
/** Grass is painted pale grey, and the shader tints it with the ground's colour. */
const BLADE: Rgb = [180, 180, 180];

/** Draws into one sprite of the atlas, in coordinates from 0 to 1. Plants grow towards +y. */
class Brush {
  private readonly texels: Uint8ClampedArray;
  private readonly sprite: number;
  private randomCount = 0;

  /** Transparent texels get a colour too. Otherwise filtering would draw a dark outline around each leaf. */
  constructor({ texels }: Bitmap, sprite: number, [r, g, b]: Rgb) {
    this.texels = texels;
    this.sprite = sprite;
    const clear = [r, g, b, 0];
    const row = Uint8ClampedArray.from({ length: 4 * PLANT_ATLAS.cell }, (_, k) => clear[k & 3]);
    for (let y = 0; y < PLANT_ATLAS.cell; y++) texels.set(row, spriteTexel(sprite, 0, y));
  }

  random(low: number, high: number): number {
    return lerp(low, high, hashUnit(this.sprite, this.randomCount++, 0));
  }

  /** Draws a pointed leaf from (x, y), rotated from straight up by `turn` whole turns. Returns its tip. */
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
    const { cell } = PLANT_ATLAS;
    const steps = Math.ceil(length * cell * 1.5);
    let dx = sinTurns(turn);
    let dy = cosTurns(turn);
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      if (curl !== 0) {
        dx = sinTurns(turn + curl * t);
        dy = cosTurns(turn + curl * t);
      }
      x += (dx * length) / steps;
      y += (dy * length) / steps;
      const half = width * cell * Math.sqrt(t + 0.05) * (1 - t) * 1.3;
      for (let out = -half; out <= half + 0.01; out += 0.7) {
        const column = Math.round(x * cell + dy * out);
        const row = Math.round(y * cell - dx * out);
        if (column < 2 || row < 2 || column > cell - 3 || row > cell - 3) continue;
        const at = spriteTexel(this.sprite, column, row);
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
    const turn = (n & 1 ? 1 : -1) * brush.random(0.1, 0.16);
    const length = Math.min(0.25 + 1.3 * y, 0.72 * (1.03 - y)) * brush.random(0.75, 1.1);
    const light = brush.random(0.75, 1.1);
    for (let along = 0; along < length; along += 0.009) {
      const x0 = 0.5 + sinTurns(turn) * along;
      const y0 = y + cosTurns(turn) * along;
      brush.leaf(
        x0,
        y0,
        turn + brush.random(-0.17, 0.17),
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
    const turn = twig * 0.382 + brush.random(0, 0.04);
    const length = brush.random(0.3, 0.47 - size * 0.7);
    brush.leaf(0.5 + 0.12 * sinTurns(turn), 0.5 + 0.12 * cosTurns(turn), turn, length - 0.12, 0.006, TWIG, 0.9);
    for (let n = 0; n < count; n++) {
      const along = length * Math.sqrt(brush.random(0, 1));
      const aside = turn + brush.random(-0.025, 0.025);
      const light = brush.random(0.62, 1.2);
      const x = 0.5 + sinTurns(aside) * along;
      const y = 0.5 + cosTurns(aside) * along;
      brush.leaf(x, y, turn + brush.random(-0.25, 0.25), size * brush.random(0.7, 1.1), size * 0.5, color, light);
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
      brush.random(0.75, 1.15),
      n & 1 ? -0.03 : 0.03,
    );
  }
  brush.leaf(0.5, 0, 0, 0.97, 0.035, FROND, 1.3);
}

function paintGrassTuft(brush: Brush, blades: number, flowers: number): void {
  for (let n = 0; n < blades + flowers; n++) {
    const x = brush.random(0.14, 0.86);
    const lean = (x - 0.5) * 0.05 + brush.random(-0.03, 0.03);
    const isFlower = n >= blades;
    const length = isFlower ? brush.random(0.6, 0.9) : brush.random(0.3, 0.97) * (1.1 - Math.abs(x - 0.5));
    const light = brush.random(0.75, 1.15);
    const [tipX, tipY] = brush.leaf(x, 0, lean, length, isFlower ? 0.008 : 0.02, BLADE, light, brush.random(-0.1, 0.1));
    // Petals have no blue, which is how the shader tells them from blades.
    for (let petal = 0; petal < 7 && isFlower; petal++)
      brush.leaf(tipX, tipY, petal / 7, 0.036, 0.025, [255, 255, 0], 1);
  }
}

/** Pine: brushes of long needles at the ends of twigs. */
function paintPineTufts(brush: Brush): void {
  for (let twig = 0; twig < 34; twig++) {
    const turn = twig * 0.382;
    // Twigs that all met in the middle would show as a brown disc.
    const start = 0.33 * Math.sqrt(twig / 34) - 0.03;
    const [x, y] = brush.leaf(0.5 + start * sinTurns(turn), 0.5 + start * cosTurns(turn), turn, 0.07, 0.008, TWIG, 1);
    const light = brush.random(0.8, 1.25);
    for (let n = 0; n < 34; n++)
      brush.leaf(
        x,
        y,
        turn + brush.random(-0.42, 0.42),
        brush.random(0.05, 0.09),
        0.007,
        PINE,
        light * brush.random(0.85, 1.1),
      );
  }
}

/** Willow: long shoots with narrow leaves. */
function paintStrands(brush: Brush): void {
  for (let strand = 0; strand < 11; strand++) {
    const x = 0.09 + 0.082 * strand;
    const length = brush.random(0.55, 0.94);
    const light = brush.random(0.8, 1.15);
    for (let y = 0; y < length; y += 0.009)
      brush.leaf(
        x + 0.012 * sinTurns(2 * y + 0.3 * strand),
        y,
        brush.random(-0.13, 0.13),
        0.045,
        0.016,
        WILLOW,
        light * brush.random(0.85, 1.1),
      );
  }
}

function paintFern(brush: Brush): void {
  for (let n = 0; n < 46; n++) {
    const y = 0.14 + 0.0178 * n;
    const turn = (n & 1 ? 1 : -1) * (0.22 - 0.05 * y);
    const length = 0.47 * Math.min(0.3 + 3 * y, 1.45 * (1 - y), 1);
    const light = brush.random(0.85, 1.12);
    for (let out = 0; out < length; out += 0.018) {
      const size = 0.004 + 0.013 * (1 - out / length);
      for (const side of [-0.04, 0.54])
        brush.leaf(0.5 + sinTurns(turn) * out, y + cosTurns(turn) * out, side, size, 0.02, FERN, light);
    }
  }
  brush.leaf(0.5, 0, 0, 0.97, 0.02, FERN, 0.8);
}

function paintHeather(brush: Brush): void {
  for (let sprig = 0; sprig < 70; sprig++) {
    const x = brush.random(0.15, 0.85);
    const turn = (x - 0.5) * 0.1 + brush.random(-0.03, 0.03);
    const length = brush.random(0.45, 0.95) * (1 - 2.2 * (x - 0.5) * (x - 0.5));
    const blooms = brush.random(0, 1) < 0.6;
    for (let y = 0; y < length; y += 0.012) {
      const color = blooms && y > length - 0.24 ? BLOSSOM : HEATH;
      brush.leaf(
        x + sinTurns(turn) * y,
        y,
        turn + brush.random(-0.14, 0.14),
        0.035,
        0.018,
        color,
        brush.random(0.75, 1.15),
      );
    }
  }
}

function paintReeds(brush: Brush): void {
  for (let stem = 0; stem < 26; stem++) {
    const x = brush.random(0.15, 0.85);
    const lean = brush.random(-0.015, 0.015);
    const length = brush.random(0.55, 0.86);
    const color = stem % 4 === 0 ? STRAW : REED;
    const [tipX, tipY] = brush.leaf(x, 0, lean, length, 0.014, color, brush.random(0.8, 1.15));
    for (let y = 0.15; y < length - 0.1; y += 0.13) {
      const side = brush.random(-1, 1);
      brush.leaf(x + sinTurns(lean) * y, y, 0.08 * side, 0.2, 0.014, color, brush.random(0.85, 1.2), 0.15 * side);
    }
    if (stem % 2 === 0) brush.leaf(tipX, tipY - 0.02, 3 * lean, 0.12, 0.03, STRAW, 0.8);
  }
}

function paintBroadLeaf(brush: Brush): void {
  brush.leaf(0.5, 0.02, 0, 0.95, 0.82, GLOSSY, 1.15);
  for (let y = 0.1; y < 0.8; y += 0.09)
    for (const side of [-0.15, 0.15]) brush.leaf(0.5, y, side, 0.44 * (0.95 - y), 0.012, GLOSSY, 1.45, -0.3 * side);
  brush.leaf(0.5, 0.02, 0, 0.9, 0.03, GLOSSY, 1.6);
}

export function paintFoliage(): Bitmap {
  const atlas = blankBitmap(PLANT_ATLAS.cell * PLANT_ATLAS.columns, PLANT_ATLAS.cell * PLANT_ATLAS.rows);
  const brush = (sprite: keyof typeof SPRITES, color: Rgb): Brush => new Brush(atlas, SPRITES[sprite], color);
  paintSpray(brush("leaves", LEAF), LEAF, 0.042, 48);
  paintSpray(brush("smallLeaves", FRESH_LEAF), FRESH_LEAF, 0.035, 58);
  paintSpray(brush("glossyLeaves", GLOSSY), GLOSSY, 0.058, 32);
  paintSpray(brush("greyLeaves", GREY_LEAF), GREY_LEAF, 0.036, 48);
  paintSpray(brush("leaflets", LEAFLET), LEAFLET, 0.028, 80);
  paintPineTufts(brush("tufts", PINE));
  paintNeedles(brush("needles", NEEDLE));
  paintFrond(brush("frond", FROND));
  paintStrands(brush("strands", WILLOW));
  paintFern(brush("fern", FERN));
  paintHeather(brush("heather", HEATH));
  paintReeds(brush("reeds", REED));
  paintBroadLeaf(brush("broadLeaf", GLOSSY));
  brush("blade", AGAVE).leaf(0.5, 0, 0, 0.98, 0.85, AGAVE, 1);
  paintGrassTuft(brush("grass", BLADE), 70, 0);
  paintGrassTuft(brush("flowers", BLADE), 40, 5);
  paintBarks(atlas);
  return atlas;
}
