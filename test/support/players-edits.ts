import type { Edit, Point, World } from "terrane";
import type { Random } from "../../src/math/random.js";

/** A stroke of one of the tools that players use most. `land` gives its height. */
export function strokeAt(land: World, random: Random, { x, z }: Point): Edit {
  const y = land.heightAt(x, z);
  const disc = { x, z, radius: random.range(1.5, 3) };
  const strokes: Edit[] = [
    { type: "dig", ...disc, depth: 1 },
    { type: "dig", ...disc, depth: 0.5 },
    { type: "raise", ...disc, height: 1.5 },
    { type: "flatten", ...disc, height: y },
    { type: "carve", ...disc, y: y - random.range(0, 6) },
    { type: "carve", ...disc, y: y - random.range(0, 6) },
    { type: "fill", ...disc, y },
    { type: "paint", area: disc, layer: random.float() < 0.5 ? "gravel" : "dirt", opacity: 1 },
  ];
  return strokes[Math.floor(random.float() * strokes.length)];
}
