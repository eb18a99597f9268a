import {
  type Bitmap,
  type Canopies,
  type CanopyColor,
  isTreeKind,
  type ModelIndices,
  IMPOSTOR_ATLAS,
  impostorTexel,
  type WorldAccess,
} from "../../src/adapter.js";

/** A wood seen from afar is darker than one tree, for the shade between its crowns. */
const SHADED = 0.6;
/** The mean colour is taken from every fourth texel of an impostor, in both directions. */
const STEP = 4;

/** The mean linear colour of an impostor. */
function colorOf({ texels }: Bitmap, model: number): number[] {
  const { cell } = IMPOSTOR_ATLAS;
  const sum = [0, 0, 0];
  // Its transparent texels hold the mean of the others.
  for (let y = 0; y < cell; y += STEP)
    for (let x = 0; x < cell; x += STEP)
      for (let k = 0; k < 3; k++) sum[k] += (texels[impostorTexel(model, x, y) + k] / 255) ** 2.2;
  return sum.map((total) => total / (cell / STEP) ** 2);
}

/**
 * The colours that custom trees give to forests beyond the impostors' range, weighted by their fraction of the species.
 */
export function canopiesOf(
  species: WorldAccess["scatter"]["species"],
  { ofSpecies, aspects }: ModelIndices,
  impostors: Bitmap,
): Canopies {
  const canopyOf = (isConifer: boolean): CanopyColor => {
    const models = species.flatMap(({ kind, row }, k) =>
      isTreeKind(kind) && row?.perHectare !== 0 && (kind === "conifer") === isConifer ? [ofSpecies[k][0]] : [],
    );
    const customColors = models
      .filter((model) => aspects[model] > 0)
      .map((model) => [...colorOf(impostors, model).map((share) => SHADED * share), 1]);
    return [0, 1, 2, 3].map((k) =>
      customColors.reduce((sum, color) => sum + color[k] / models.length, 0),
    ) as CanopyColor;
  };
  return { conifers: canopyOf(true), broadleaves: canopyOf(false) };
}
