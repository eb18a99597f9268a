import { scatterCell } from "../ecology/scatter-id.js";
import { type Box, grown, Outline, squareOf } from "./area.js";
import { areaOf } from "./earthmoving.js";
import type { GroundEdit } from "./edits.js";
import { PlacedFeature } from "./feature.js";
import type { Ground } from "./ground.js";
import { shapeOf } from "./volumes/carve.js";

/** Metres beyond its own shape in which an edit reads slopes, smooths, erases paint or uproots what was planted. */
const MARGIN = 4;

const reachOf = ({ outline, reach }: PlacedFeature): Box => grown(outline.box, reach);

function shapeBoxOf(ground: Ground, edit: GroundEdit): Box {
  switch (edit.type) {
    case "carve":
    case "fill":
    case "carve-box":
    case "fill-box": {
      const { x, z, wide, long } = shapeOf(edit).bounds;
      // These samples include a border that stays as it is.
      return { minX: x + 1, minZ: z + 1, maxX: x + wide - 2, maxZ: z + long - 2 };
    }
    case "add-scatter":
    case "remove-scatter":
    case "restore-scatter":
      return squareOf(scatterCell(edit.id), 1);
    case "add-feature":
      return reachOf(new PlacedFeature(edit.feature, 0));
    case "remove-feature":
      return reachOf(ground.built.features.byId.get(edit.id) as PlacedFeature);
    case "paint":
    case "restore":
      return new Outline(edit.area).box;
    default:
      return new Outline(areaOf(edit)).box;
  }
}

/** A box around all the earlier edits that an edit may read or change. Call it before the edit is made. */
export const boundsOf = (ground: Ground, edit: GroundEdit): Box => grown(shapeBoxOf(ground, edit), MARGIN);
