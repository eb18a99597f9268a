import {
  type Bitmap,
  isTreeKind,
  type LookNumbers,
  PORTRAITS,
  portraitTexel,
  type WorldAccess,
} from "../../src/adapter.js";
import type { Canopy, SceneContext } from "../common/scene-context.js";

/** A wood seen from afar is darker than one tree, for the shade between its crowns. */
const SHADED = 0.6;
/** Of a portrait's texels, one in so many is read each way. */
const STEP = 4;

/** The mean linear colour of a portrait. */
function colorOf({ texels }: Bitmap, look: number): number[] {
  const { cell } = PORTRAITS;
  const sum = [0, 0, 0];
  // Its clear texels hold the mean of the others.
  for (let y = 0; y < cell; y += STEP)
    for (let x = 0; x < cell; x += STEP)
      for (let k = 0; k < 3; k++) sum[k] += (texels[portraitTexel(look, x, y) + k] / 255) ** 2.2;
  return sum.map((total) => total / (cell / STEP) ** 2);
}

/** The colours that the game's own trees give to woods that are too far off for pictures, by their share of the species. */
export function canopiesOf(
  species: WorldAccess["scatter"]["species"],
  { ofSpecies, aspects }: LookNumbers,
  portraits: Bitmap,
): SceneContext["canopies"] {
  const canopyOf = (isConifer: boolean): Canopy => {
    const looks = species.flatMap(({ kind }, k) =>
      isTreeKind(kind) && (kind === "conifer") === isConifer ? [ofSpecies[k][0]] : [],
    );
    const own = looks
      .filter((look) => aspects[look] > 0)
      .map((look) => [...colorOf(portraits, look).map((share) => SHADED * share), 1]);
    return [0, 1, 2, 3].map((k) => own.reduce((sum, color) => sum + color[k] / looks.length, 0)) as Canopy;
  };
  return { conifers: canopyOf(true), broadleaves: canopyOf(false) };
}
