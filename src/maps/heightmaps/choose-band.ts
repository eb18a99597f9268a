import type { ReadContext } from "./options.js";
import { refuse } from "./raster.js";

/** A grey picture may be stored as colour, with alpha. More bands than that are not compared. */
const MAX_EQUAL_BANDS = 4;

/** The band that was asked for, or else the one that they all repeat. */
export function chooseBand(
  count: number,
  readBand: (index: number) => Float32Array,
  { band }: ReadContext,
): Float32Array {
  if (!(Number.isInteger(count) && count >= 1)) refuse(`The file is damaged: it says that it has ${count} bands.`);
  if (band !== undefined)
    return band <= count ? readBand(band - 1) : refuse(`The file has no band ${band}: its last is ${count}.`);
  const fix = `If one of them holds heights, give the band, from 1 to ${count}.`;
  if (count > MAX_EQUAL_BANDS) refuse(`The file has ${count} bands. ${fix}`);
  const values = readBand(0);
  for (let index = 1; index < count; index++) {
    if (readBand(index).some((value, i) => !Object.is(value, values[i])))
      refuse(`The file has ${count} bands that differ, as a colour picture does. ${fix}`);
  }
  return values;
}
