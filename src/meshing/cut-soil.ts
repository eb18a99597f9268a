// The band of soil at the top of a pit's wall. It is narrower than a cell, so the maps of the cover cannot hold it.
import type { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { onTriangles } from "../math/grid.js";
import { length2, smoothstep } from "../math/portable.js";
import { PAINT_SIDE } from "./layout.js";

/** A thinner soil, in metres, shows no band. */
const THINNEST = 0.1;
/** The rise over run between which a rim's own normals begin to draw it as rock. */
const STEEP = [0.35, 0.7];

/** Calls `visit` for each texel of a finest chunk's paint map that lies on such a band, with the share that does. */
export function forEachOnCutSoil(ground: Ground, site: Site, visit: (texel: number, share: number) => void): void {
  const { left, bottom, side, cells, memory } = site;
  const region = { level: 0, column: left - 1, row: bottom - 1, side };
  const { soil } = ground.built.window(region, ["soil"], memory);
  // Metres of soil that are left, which are negative where the dig went on into the rock.
  const remaining = memory.floats(side * side);
  remaining.set(site.ground.soil);
  ground.edits.forEachIn(region, (i, offset, deepest, isIntact) => {
    if (!isIntact && offset === deepest) remaining[i] = Math.min(remaining[i], soil[i] + deepest);
  });
  // 1 on the walls of pits and at their rims.
  const isByWall = memory.floats(side * side);
  for (let row = 0; row <= cells; row++) {
    for (let column = 0, i = site.index(0, row); column <= cells; column++, i++) {
      const least = Math.min(
        remaining[i],
        remaining[i - 1],
        remaining[i + 1],
        remaining[i - side],
        remaining[i + side],
      );
      if (least < 0 && soil[i] > THINNEST)
        isByWall[i] = smoothstep(STEEP[0], STEEP[1], length2(site.riseEast(i), site.riseNorth(i)));
    }
  }
  const texels = (PAINT_SIDE - 1) / cells;
  for (let row = 0; row < cells; row++) {
    for (let column = 0, i = site.index(0, row); column < cells; column++, i++) {
      if (isByWall[i] + isByWall[i + 1] + isByWall[i + side] + isByWall[i + side + 1] === 0) continue;
      // The last cells also have the texels on the chunk's edge.
      for (let v = 0; v < texels + Number(row === cells - 1); v++) {
        for (let u = 0; u < texels + Number(column === cells - 1); u++) {
          const inSoil = smoothstep(-0.5, -0.1, onTriangles(remaining, i, side, u / texels, v / texels));
          const share = inSoil * smoothstep(0.15, 0.45, onTriangles(isByWall, i, side, u / texels, v / texels));
          if (share > 0) visit((row * texels + v) * PAINT_SIDE + column * texels + u, share);
        }
      }
    }
  }
}
