import { blendCell, type Grid } from "../math/grid.js";
import { hash2, hashUnit, Noise4 } from "../math/hash.js";
import { clamp, sinTurns } from "../math/portable.js";
import { forkRandom } from "../math/random.js";
import { Bedding, columnRow } from "./bedding.js";
import { COVER_DEPTH } from "./constants.js";
import { TRANSFORM } from "./contexts.js";
import { STEPPED_BLOCKS, type Structure } from "./structures.js";
import type { GeologyTables } from "./tables.js";

/** What the strata need from the coarse pass. */
export interface StrataSource {
  readonly map: Grid & {
    readonly layers: { context: Uint8Array; plate: Uint8Array; boundaryDistance: Float32Array; datum: Float32Array };
  };
  /** The height of the top of a column where beds lie level. */
  readonly datumLevel: number;
}

/** Metres sideways per metre of height: the dip of the faults between contexts. */
const CONTACT_LEAN = 0.25;
const PLUTON_SPACING = 2600;
const PLUTON_ROOF_DROP = 420;
const DYKE_SPACING = 520;
const FAR = 1e6;

/** The rock at every point, in or above the ground. `sample` returns a rock id and leaves the rest in the fields. */
export class Strata {
  context = 0;
  /** Metres down the context's column, with each bed at its nominal thickness. Negative above the datum. */
  depth = 0;
  /** Signed metres, measured level, to the nearest fault. */
  faultDistance = 0;
  /** Metres outside the nearest pluton; negative within. */
  plutonDistance = 0;
  /** Whether the rock is a pluton or a dyke, and so no bed of the column. */
  intruded = false;

  readonly beddings: readonly Bedding[];
  /** By rock id. */
  readonly hardness: Float32Array;
  private readonly broad: Noise4;
  private readonly fine: Noise4;
  private readonly key: number;
  private readonly structures: readonly Structure[];
  private readonly plutonRocks: number[][];
  private readonly dykeRocks: number[][];
  private readonly pegmatite: number;
  private readonly map: StrataSource["map"];
  private readonly datumLevel: number;

  constructor(seed: string, source: StrataSource, tables: GeologyTables) {
    const random = forkRandom(seed, "geology");
    const idOf = (rock: string): number => tables.rockNames.indexOf(rock);
    this.map = source.map;
    this.datumLevel = source.datumLevel;
    this.key = random.int32();
    this.broad = new Noise4(random.int32(), 1900);
    this.fine = new Noise4(random.int32(), 380);
    this.beddings = tables.columns.map((beds) => new Bedding(beds, tables.rockNames, random.int32()));
    this.hardness = Float32Array.from(tables.rockNames, (name) => tables.rocks[name].hardness);
    this.structures = tables.structures;
    this.plutonRocks = tables.structures.map((structure) => structure.plutons.map(idOf));
    this.dykeRocks = tables.structures.map((structure) => structure.dykes.map(idOf));
    this.pegmatite = idOf("pegmatite");
  }

  /** The hardness of a context's beds, by nominal depth in whole metres. */
  hardnessByDepth(context: number): Float32Array {
    const { bedOfRow, rockOfBed } = this.beddings[context];
    const hardness = new Float32Array(bedOfRow.length);
    for (let row = 0; row < hardness.length; row++) hardness[row] = this.hardness[rockOfBed[bedOfRow[row]]];
    return hardness;
  }

  sample(x: number, y: number, z: number): number {
    const { broad, fine, map } = this;
    const { resolution, cellSize, origin, layers } = map;
    fine.sample(x, z);
    const lean = (y - this.datumLevel) * CONTACT_LEAN;
    const province = this.provinceCell(x + lean + fine.a * 110, z + 0.6 * lean + fine.b * 110);
    const context = layers.context[province];
    const structure = this.structures[context];
    // The two sides of a transform were laid down far apart, so nothing matches across it.
    const side = context === TRANSFORM ? layers.plate[province] + 1 : 0;
    broad.sample(x + side * 2900, z);

    const px = clamp((x - origin) / cellSize, 0, resolution - 1.000001);
    const pz = clamp((z - origin) / cellSize, 0, resolution - 1.000001);
    const cell = (pz | 0) * resolution + (px | 0);
    const across = blendCell(layers.boundaryDistance, cell, resolution, px - (px | 0), pz - (pz | 0));
    const surface = blendCell(layers.datum, cell, resolution, px - (px | 0), pz - (pz | 0));
    const datum = this.datumLevel + (surface - this.datumLevel) * structure.follow;

    const faults = (across + fine.c * 25 + (datum - y) * structure.faultLean) / structure.faultSpacing;
    const block = Math.floor(faults);
    let top = datum + (hash2(this.key, block, side) / 2147483648) * structure.faultThrow;
    top += structure.faultStep * clamp(STEPPED_BLOCKS - block, 0, STEPPED_BLOCKS);
    if (structure.foldHeight > 0) {
      // Folds lean the way that the faults do.
      const phase =
        (across + (datum - y) * 0.25 * structure.faultLean) / structure.foldLength + broad.d * structure.foldWander;
      top += structure.foldHeight * (0.8 + structure.foldWander * broad.a) * sinTurns(phase);
    }
    this.context = context;
    this.faultDistance = (faults - Math.floor(faults + 0.5)) * structure.faultSpacing;
    this.plutonDistance = FAR;
    const bedded = this.bedAt(this.beddings[context], top - y);
    const intrusion = structure.dykeChance > 0 ? this.intrusionAt(structure, x, y - surface, z) : -1;
    this.intruded = intrusion >= 0;
    return intrusion >= 0 ? intrusion : bedded;
  }

  /** The corner whose province has the most weight here, which rounds off the grid's steps. */
  private provinceCell(x: number, z: number): number {
    const { resolution, cellSize, origin, layers } = this.map;
    const px = clamp((x - origin) / cellSize, 0, resolution - 1.000001);
    const pz = clamp((z - origin) / cellSize, 0, resolution - 1.000001);
    const first = (pz | 0) * resolution + (px | 0);
    const { context, plate } = layers;
    const own = context[first];
    const north = first + resolution;
    if (own !== TRANSFORM && own === context[first + 1] && own === context[north] && own === context[north + 1])
      return first;
    const u = px - (px | 0);
    const v = pz - (pz | 0);
    let best = first;
    let most = 0;
    for (let corner = 0; corner < 4; corner++) {
      const cell = first + (corner & 1) + (corner >> 1) * resolution;
      let weight = 0;
      for (let other = 0; other < 4; other++) {
        const peer = first + (other & 1) + (other >> 1) * resolution;
        if (context[peer] !== context[cell] || (context[cell] === TRANSFORM && plate[peer] !== plate[cell])) continue;
        weight += (other & 1 ? u : 1 - u) * (other >> 1 ? v : 1 - v);
      }
      if (weight > most) {
        most = weight;
        best = cell;
      }
    }
    return best;
  }

  private bedAt(bedding: Bedding, trueDepth: number): number {
    const { a, b, c } = this.broad;
    const { tops, bedCount } = bedding;
    const repeat = trueDepth < 0 ? Math.floor(trueDepth / COVER_DEPTH) * COVER_DEPTH : 0;
    const depth = trueDepth - repeat;
    for (let bed = bedding.bedOfRow[columnRow(depth)]; ; ) {
      const k = 4 * bed;
      const top = tops[k] + tops[k + 1] * a + tops[k + 2] * b + tops[k + 3] * c;
      const bottom = tops[k + 4] + tops[k + 5] * a + tops[k + 6] * b + tops[k + 7] * c;
      if (depth < top && bed > 0) bed--;
      else if (depth >= bottom && bed < bedCount - 1) bed++;
      else {
        this.depth = repeat + tops[k] + ((depth - top) / (bottom - top)) * (tops[k + 4] - tops[k]);
        // Looked up by the nominal depth, as the shader does, so the two agree where the cover repeats.
        return bedding.rockOfBed[bedding.bedOfRow[columnRow(this.depth)]];
      }
    }
  }

  /** `rise` is the height above the datum. Returns a rock id, or -1. */
  private intrusionAt(structure: Structure, x: number, rise: number, z: number): number {
    const { fine, broad, key, context } = this;
    const cellX = Math.floor(x / PLUTON_SPACING);
    const cellZ = Math.floor(z / PLUTON_SPACING);
    const bits = hash2(key + 1, cellX, cellZ);
    let rock = -1;
    if ((bits & 63) < structure.plutonChance * 64) {
      const radius = 600 + ((bits >> 6) & 31) * 10;
      const dx = x + fine.c * 90 - (cellX + 0.5) * PLUTON_SPACING - (((bits >> 11) & 31) - 15.5) * 18;
      const dz = z + fine.d * 90 - (cellZ + 0.5) * PLUTON_SPACING - (((bits >> 16) & 31) - 15.5) * 18;
      const reach = (dx * dx + dz * dz) / (radius * radius);
      if (reach < 0.98) {
        const roof = 260 - ((bits >> 21) & 31) * 22 - (PLUTON_ROOF_DROP * reach) / (1 - reach);
        const pitch = (2 * PLUTON_ROOF_DROP * Math.sqrt(reach)) / (radius * (1 - reach) * (1 - reach));
        this.plutonDistance = (rise - roof) / Math.sqrt(1 + pitch * pitch);
        const kinds = this.plutonRocks[context];
        // The last melt to freeze gathers under the roof as pegmatite.
        if (rise < roof) rock = rise > roof - 70 * fine.a ? this.pegmatite : kinds[(bits >>> 26) % kinds.length];
      }
    }
    const sheets = (x * 0.6 - z * 0.8 + rise * 0.18 + broad.b * 140 + fine.d * 14) / DYKE_SPACING;
    const sheet = Math.floor(sheets);
    if (hashUnit(key + 2, sheet, 0) >= structure.dykeChance) return rock;
    const middle = 0.15 + 0.7 * hashUnit(key + 2, sheet, 1);
    if (Math.abs(sheets - sheet - middle) * DYKE_SPACING > 7 + 9 * broad.c) return rock;
    const kinds = this.dykeRocks[context];
    return kinds[Math.floor(hashUnit(key + 2, sheet, 2) * kinds.length)];
  }
}
