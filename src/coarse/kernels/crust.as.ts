// AssemblyScript. Plates that move; drift/crust.ts and drift/index.ts bind them.
import { Bytes, Doubles, Floats, floats, Ints, ints } from "../../math/kernels/arrays.as";
import { quantize } from "../../math/kernels/raster.as";
import { resample } from "../../math/kernels/resample.as";
import { clamp, length2, rounded } from "../../math/kernels/scalars.as";
import { BUOYANT } from "../constants";
import { Grid } from "./grid.as";

/** Cells that a slab travels under the upper plate before it melts. */
const SLAB_REACH = 8.0;
/** Of its thickness, what crust keeps each time that a rift stretches it. */
const STRETCHED = 0.8;
/** In steps. */
const OLD_FLOOR_AGE = 8.0;

/** -1 outside the square. */
@inline function moved(cell: i32, side: i32, dx: i32, dz: i32): i32 {
  const x = (cell % side) + dx;
  const z = cell / side + dz;
  return <u32>x >= <u32>side || <u32>z >= <u32>side ? -1 : z * side + x;
}

@inline function rankOf(plate: Floats, thickness: Floats, cell: i32): f64 { return plate[cell] + (thickness[cell] > BUOYANT ? 256 : 0); }

/** Gives each cell the number of the site that is nearest to its place. `sites` has an x and a z for each. */
export function claimForSites(plate: Floats, xs: Floats, zs: Floats, sites: Doubles): void {
  for (let i = 0, count = plate.length; i < count; i++) {
    let least = Infinity;
    for (let k = 0; k < sites.length; k += 2) {
      const apart = length2(sites[k] - xs[i], sites[k + 1] - zs[i]);
      if (apart >= least) continue;
      least = apart;
      plate[i] = k >> 1;
    }
  }
}

/** Lists each cell whose neighbour to the east or the north is of another plate, and returns how many there are. */
export function listBorders(cells: Ints, plate: Floats): i32 {
  let count = 0;
  for (let i = 0, side = plate.side, end = plate.length - side; i < end; i++)
    if (plate[i] !== plate[i + 1] || plate[i] !== plate[i + side]) cells[count++] = i;
  return count;
}

/** Gives each cell the value of its source, and returns the values from before. */
export function carry(values: Floats, sources: Ints): Floats {
  const before = values.slice();
  for (let i = 0, count = sources.length; i < count; i++) values[i] = sources[i] < 0 ? 0 : before[sources[i]];
  return before;
}

/** One step. `drifts` has an x and a z for each plate. */
export function moveCrust(
  plate: Floats, thickness: Floats, age: Floats, worn: Floats, suture: Floats,
  crumpled: Floats, melted: Floats, sunk: Floats, torn: Floats, drifts: Ints,
): void {
  const count = plate.length;
  const side = plate.side;
  const sources = ints(count).fill(-1);
  /** Pairs of a cell, and of the one that lost it. */
  const lost = ints(2 * count);
  let lostCount = 0;
  for (let i = 0; i < count; i++) {
    const to = moved(i, side, drifts[2 * rounded(plate[i])], drifts[2 * rounded(plate[i]) + 1]);
    if (to < 0) continue;
    const rival = sources[to];
    if (rival < 0 || rankOf(plate, thickness, i) > rankOf(plate, thickness, rival)) sources[to] = i;
    if (rival < 0) continue;
    lost[lostCount++] = to;
    lost[lostCount++] = sources[to] === i ? rival : i;
  }
  const oldPlate = carry(plate, sources);
  const oldThickness = carry(thickness, sources);
  const oldCrumpled = carry(crumpled, sources);
  carry(age, sources);
  carry(worn, sources);
  carry(suture, sources);
  carry(melted, sources);
  carry(sunk, sources);
  carry(torn, sources);
  for (let i = 0; i < count; i++) {
    age[i] += 1;
    if (sources[i] >= 0) continue;
    plate[i] = oldPlate[i];
    // What comes in from beyond the square is old ocean floor.
    if (moved(i, side, -drifts[2 * rounded(plate[i])], -drifts[2 * rounded(plate[i]) + 1]) < 0) age[i] = OLD_FLOOR_AGE;
    else {
      thickness[i] = STRETCHED * oldThickness[i] * oldThickness[i];
      torn[i] = 1;
    }
  }
  for (let k = 0; k < lostCount; k += 2) {
    const cell = lost[k];
    const loser = lost[k + 1];
    if (oldThickness[loser] > BUOYANT) {
      crumpled[cell] += 1 + oldCrumpled[loser];
      continue;
    }
    sunk[cell] += 1;
    const upper = 2 * rounded(plate[cell]);
    const lower = 2 * rounded(oldPlate[loser]);
    const dx = <f64>(drifts[lower] - drifts[upper]);
    const dz = <f64>(drifts[lower + 1] - drifts[upper + 1]);
    const reach = SLAB_REACH / length2(dx, dz);
    const arc = moved(cell, side, <i32>Math.round(dx * reach), <i32>Math.round(dz * reach));
    if (arc >= 0 && plate[arc] === plate[cell]) melted[arc] += 1;
  }
}

/** Carries a `field` on the crust's grid over to a layer of the map, through a warp that is given on the `working` grid. */
export function bend(layer: Floats, field: Floats, crust: Grid, working: Grid, warpX: Floats, warpZ: Floats): Floats {
  const side = working.side;
  const bent = floats(warpX.length);
  for (let row = 0, i = 0; row < side; row++)
    for (let column = 0; column < side; column++, i++)
      bent[i] = crust.bilinear(field, working.placeOf(column) + warpX[i], working.placeOf(row) + warpZ[i]);
  return resample(layer, bent);
}

/** The same for the plates' numbers, which cannot be blended. */
export function bendPlates(layer: Bytes, plate: Floats, crust: Grid, map: Grid, warpX: Floats, warpZ: Floats): void {
  const side = map.side;
  const shiftX = resample(floats(layer.length), warpX);
  const shiftZ = resample(floats(layer.length), warpZ);
  for (let row = 0, i = 0; row < side; row++)
    for (let column = 0; column < side; column++, i++)
      layer[i] = rounded(plate[crust.nearestIndex(map.placeOf(column) + shiftX[i], map.placeOf(row) + shiftZ[i])]);
}

/** Rounds the bent layers, undoes what the resampling overshot, and gives each cell one of two contexts. */
export function settleLayers(context: Bytes, crust: Floats, stress: Floats, boundaryDistance: Floats, continent: i32, ocean: i32): void {
  quantize(crust, 1.0 / 512);
  quantize(stress, 1.0 / 512);
  for (let i = 0, count = crust.length; i < count; i++) {
    context[i] = crust[i] > -0.6 ? continent : ocean;
    crust[i] = clamp(crust[i], -1, 1);
    stress[i] = clamp(stress[i], 0, 1);
    boundaryDistance[i] = max(boundaryDistance[i], 0);
  }
}

/** Gives a cell the `claimed` context where its weight is the greatest so far. */
export function claimContext(context: Bytes, strongest: Floats, claimed: i32, weights: Floats): void {
  for (let i = 0, count = weights.length; i < count; i++) {
    if (weights[i] <= strongest[i]) continue;
    strongest[i] = weights[i];
    context[i] = claimed;
  }
}
