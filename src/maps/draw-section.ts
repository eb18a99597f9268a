import * as v from "valibot";
import type { Color } from "../geology/ores.js";
import type { Point } from "../ground/area.js";
import { bilinear } from "../math/grid.js";
import { lerp } from "../math/portable.js";
import { abortSignal } from "../options/abort-signal.js";
import { type Input, pointSchema } from "../options/points.js";
import { checked, numberIn, only } from "../options/validate.js";
import type { World } from "../world/world.js";
import { coordinate, pixelCount } from "./draw-map.js";
import { spacingFor } from "./drawing.js";
import { groundOf } from "./internals.js";
import { timeSlicer } from "./time-slicing.js";
import { LegendBuilder, WATER } from "./painting.js";
import { blankPicture, brighten, type Picture, tint } from "./picture.js";

/** The options of {@link drawSection}. */
export interface SectionOptions {
  /** The point at the left edge of the picture. Its x and z are from -400,000 to 400,000 m, and a y is ignored. */
  from: Point;
  /** The point at the right edge, in the same range and at least 1 m from the first. */
  to: Point;
  /** How far the picture reaches below the lowest ground, from 1 to 10,000 m. The default is 500. */
  depth?: number;
  /** The width of the picture, from 16 to 4,096 pixels. The default is 1,024. */
  width?: number;
  /**
   * The height of the picture, from 16 to 4,096 pixels. By default it is true to scale, but no less than a quarter of
   * the width and no more than the width.
   */
  height?: number;
  /** Stops the drawing. Its promise then rejects with the code `"aborted"`. */
  signal?: AbortSignal;
}

/** A picture of a cross-section, from {@link drawSection}. */
export interface Section extends Picture {
  /** The height of its upper edge, in metres. */
  top: number;
  /** The height of its lower edge, in metres. */
  bottom: number;
}

const VOID: Color = [16, 14, 20];
const SKY: Color = [232, 240, 247];
/** The share of the picture's rock and ground that is added above as sky. */
const HEADROOM = 0.08;
/** The brightness of the line between two rocks. */
const CONTACT_SHADE = 0.8;
/** The brightness of the line at the ground's surface. */
const SURFACE_SHADE = 0.4;
/** The heights for this many pixels of the line are fetched together. */
const BATCH_PIXELS = 48;

const end = pointSchema(coordinate);
const schema = v.pipe(
  only({
    from: end,
    to: end,
    depth: v.optional(numberIn(1, 10000), 500),
    width: v.optional(pixelCount, 1024),
    height: v.optional(pixelCount),
    signal: v.optional(abortSignal),
  }),
  v.check(({ from, to }) => Math.hypot(to.x - from.x, to.z - from.z) >= 1, "a line whose ends are at least 1 m apart"),
);

async function groundAlong(world: World, line: Point[], metresPerPixel: number): Promise<number[]> {
  const spacing = spacingFor(metresPerPixel);
  const batches = Array.from({ length: Math.ceil(line.length / BATCH_PIXELS) }, async (_, k) => {
    const points = line.slice(k * BATCH_PIXELS, (k + 1) * BATCH_PIXELS);
    const [x, z] = (["x", "z"] as const).map(
      (axis) => Math.floor(Math.min(...points.map((point) => point[axis])) / spacing) * spacing,
    );
    const count = Math.ceil((BATCH_PIXELS * metresPerPixel) / spacing) + 2;
    const heights = await world.sampleHeights({ x, z, spacing, count });
    const grid = { resolution: count, cellSize: spacing, origin: 0 };
    return points.map((point) => bilinear(grid, heights, point.x - x, point.z - z));
  });
  return (await Promise.all(batches)).flat();
}

/**
 * Draws the rock, ore, voids and water under a straight line. The legend lists the rocks, then the ores, and then the
 * voids. Each end may be `{ x, z }`, `[x, z]` or `[x, y, z]`.
 *
 * @throws A `TerraneError`, as a rejection, with the code `"invalid-argument"`, `"aborted"` or `"disposed"`.
 */
export async function drawSection(world: World, options: Input<SectionOptions>): Promise<Section> {
  const live = groundOf(world, "drawSection");
  const { built, volumes } = live;
  const { strata, deposits, tables } = built.generator;
  const { from, to, depth, width, height, signal } = checked(schema, options, "drawSection", "invalid-argument");
  const metresPerPixel = Math.hypot(to.x - from.x, to.z - from.z) / width;
  const line = Array.from({ length: width }, (_, column) => ({
    x: lerp(from.x, to.x, (column + 0.5) / width),
    z: lerp(from.z, to.z, (column + 0.5) / width),
  }));
  const ground = await groundAlong(world, line, metresPerPixel);
  const water = line.map(({ x, z }) => built.water(x, z, 1, 1, 0).level[0]);
  const bottom = Math.min(...ground) - depth;
  const top = lerp(bottom, Math.max(...ground, ...water), 1 + HEADROOM);
  const rows = height ?? Math.round(Math.min(Math.max((top - bottom) / metresPerPixel, width / 4, 16), width));
  const picture = blankPicture(width, rows);
  const rocks = new LegendBuilder();
  const ores = new LegendBuilder();
  const voids = new LegendBuilder();
  await timeSlicer(signal)(width, (column) => {
    const { x, z } = line[column];
    let above: string | null = null;
    for (let row = 0, i = column; row < rows; row++, i += width) {
      const y = lerp(top, bottom, (row + 0.5) / rows);
      if (volumes.mayBeNear(x, y, z) ? !live.isUnderground(x, y, z) : y > ground[column]) {
        tint(
          picture,
          i,
          above && y < ground[column]
            ? voids.count("cave or tunnel", VOID)
            : y > water[column] || y < ground[column]
              ? SKY
              : WATER,
        );
        continue;
      }
      const rock = tables.rockNames[strata.sample(x, y, z)];
      const ore = deposits.bodyAt(x, y, z)?.ore;
      tint(picture, i, ore ? ores.count(ore, tables.ores[ore].color) : rocks.count(rock, tables.rocks[rock].color));
      if ((ore ?? rock) !== above) brighten(picture, i, above ? CONTACT_SHADE : SURFACE_SHADE);
      above = ore ?? rock;
    }
  });
  return { ...picture, legend: [...rocks.build(), ...ores.build(), ...voids.build()], top, bottom };
}
