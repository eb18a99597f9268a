import { hash2, hashUnit, valueNoise } from "../math/hash.js";
import { clamp, lerp } from "../math/portable.js";
import { fnv1a64, forkRandom } from "../math/random.js";
import type { Place } from "./place.js";
import { isTreeKind, type RockSize } from "./kinds.js";
import { DRY_FOOTING, type Placed, type Scatter, type Scatterer } from "./scatter.js";
import { scatterId, SPECIES_IDS } from "./scatter-id.js";
import type { Site } from "./site.js";
import { orderedNames, type Species } from "./tables.js";
import { UNBOUNDED, Rule } from "./where.js";

const HECTARE = 10_000;
/** Stands and the groves within them, as multiples of the mean distance between neighbours. */
const CLUMP_SIZES = [9, 2.8];
/** How sharply noise parts thickets from gaps. */
const CLUMP_EDGE = 4;
/** Where its rules barely hold, as at a wood's edge, a species reaches only this share of its range of heights. */
const STUNTED = 0.5;
const WIDTH_SPREAD = 0.15;
/** Each with the least metres across. */
// biome-ignore format: a table
const ROCK_SIZES: readonly [RockSize, number][] = [["boulder", 2.5], ["large", 1.3], ["medium", 0.65], ["small", 0.3], ["pebble", 0]];

/** Each square of a species' own lattice holds one candidate, so nothing depends on another object or another species. */
class SpeciesScatterer implements Scatterer {
  readonly holdsTrees: boolean;
  readonly most: Scatterer["most"];
  private readonly row: Species;
  private readonly index: number;
  private readonly key: number;
  private readonly slot: number;
  private readonly rule: Rule;
  /** Whole metres, so that no two candidates share a square metre and with it an id. */
  private readonly spacing: number;
  /** A candidate's, where the rules hold in full and clumping neither adds nor takes. */
  private readonly chance: number;
  private readonly frequencies: number[];
  /** Metres from the middle beyond which there is nothing, and no id. */
  private readonly edge: number;
  // The current candidate. It is kept in fields, because V8 allocates each fractional number that crosses a call.
  private x = 0;
  private z = 0;
  private roll = 0;
  private odds = 0;
  private share = 0;
  private bits = 0;

  constructor(row: Species, index: number, key: number, slot: number, edge: number) {
    const area = HECTARE / row.perHectare;
    this.holdsTrees = isTreeKind(row.kind);
    this.most = { height: row.height[1], width: row.height[1] * row.width * (1 + WIDTH_SPREAD) };
    this.row = row;
    this.index = index;
    this.key = key;
    this.slot = slot;
    this.edge = edge;
    this.rule = new Rule({ ...row.where, aboveWater: row.where.aboveWater ?? [DRY_FOOTING, UNBOUNDED] });
    this.spacing = Math.max(Math.floor(Math.sqrt(area) / (1 + row.clumping)), 1);
    this.chance = (this.spacing * this.spacing) / area;
    this.frequencies = CLUMP_SIZES.map((size) => 1 / (size * Math.sqrt(area)));
  }

  *scatter(place: Place, stride: number): Generator<Placed, void> {
    if (!this.rule.mayHold(...place.extremes)) return;
    const { left, bottom, cells, cell } = place.site;
    const { spacing, edge } = this;
    const [right, top] = [left, bottom].map((from) => Math.min(from + cells * cell, edge));
    const [west, south] = [left, bottom].map((from) => Math.max(from, -edge));
    const [firstColumn, firstRow] = [west, south].map((from) => Math.floor(from / (spacing * stride)) * stride);
    for (let row = firstRow; row * spacing < top; row += stride) {
      for (let column = firstColumn; column * spacing < right; column += stride) {
        this.pick(column, row, stride);
        const isInside = this.x >= west && this.z >= south && this.x < right && this.z < top;
        if (isInside && this.isInClump(place.site) && this.isSuitedBy(place)) yield this.grow(place);
      }
    }
  }

  private pick(column: number, row: number, stride: number): void {
    const bits = hash2(this.key, column, row);
    this.bits = bits;
    this.roll = hashUnit(bits, 0, 0);
    // Thinned lattices would show their rows, so their candidates wander over the squares that were skipped.
    this.x = (column + (stride * ((bits & 0xffff) + 0.5)) / 0x10000) * this.spacing;
    this.z = (row + (stride * ((bits >>> 16) + 0.5)) / 0x10000) * this.spacing;
  }

  /** Leaves the candidate's chance in `odds`. The cheap tests come first, and reject most candidates. */
  private isInClump(site: Site): boolean {
    const most = 1 + this.row.clumping;
    const { roll, chance } = this;
    if (
      site.covers &&
      roll >= chance * most * most * this.rule.shareByTrees(site.covers.treesAt(site.nearest(this.x, this.z)))
    )
      return false;
    this.odds = chance;
    this.clump(0);
    if (roll >= this.odds * most) return false;
    this.clump(1);
    return roll < this.odds;
  }

  private isSuitedBy(place: Place): boolean {
    place.x = this.x;
    place.z = this.z;
    place.read();
    if (!this.row.where.aboveWater && place.site.water.riverEdge[place.index] < 1) return false;
    this.share = this.rule.share(place, this.roll / this.odds);
    return this.share > 0;
  }

  private grow(place: Place): Placed {
    const { kind, height: heights, width: girth, solidRadius } = this.row;
    const { x, z, bits, share } = this;
    place.readCover();
    const random = hashUnit(bits, 1, 0);
    // Most stones are small.
    const age = kind === "rock" ? random * random * random : random * lerp(STUNTED, 1, Math.sqrt(share));
    const height = lerp(heights[0], heights[1], age);
    const width = height * girth * (1 + WIDTH_SPREAD * (2 * hashUnit(bits, 2, 0) - 1));
    return {
      id: scatterId(SPECIES_IDS, x, z, this.slot),
      kind,
      species: this.index,
      age,
      x,
      z,
      turn: hashUnit(bits, 3, 0),
      height,
      width,
      solidRadius: (solidRadius * height) / heights[1],
      size: kind === "rock" ? ROCK_SIZES.find(([, least]) => width >= least)?.[0] : undefined,
    };
  }

  /** Scales the odds by stands or by groves. Noise is as often above 0 as below, so the mean factor is 1. */
  private clump(size: number): void {
    const { x, z } = this;
    const frequency = this.frequencies[size];
    const noise = valueNoise(this.key + 1 + size, (0.8 * x + 0.6 * z) * frequency, (0.8 * z - 0.6 * x) * frequency);
    this.odds *= 1 + this.row.clumping * clamp(CLUMP_EDGE * noise, -1, 1);
  }
}

/** A species' random numbers and ids come from its name alone. Where two names would share a slot, the `builtIn` or earlier one keeps it. */
export function scatterSpecies(
  table: Readonly<Record<string, Species>>,
  builtIn: readonly string[],
  { seed, size }: { seed: string; size: number },
): Scatter {
  const slots = new Set<number>();
  const species: Scatter["species"][number][] = [];
  const scatterers: Scatterer[] = [];
  for (const name of orderedNames(builtIn, table)) {
    let slot = Number(fnv1a64(name) >> 32n) % SPECIES_IDS.slots;
    while (slots.has(slot)) slot = (slot + 1) % SPECIES_IDS.slots;
    slots.add(slot);
    const row = table[name];
    if (!(row?.perHectare > 0)) continue;
    scatterers.push(new SpeciesScatterer(row, species.length, forkRandom(seed, `species ${name}`).int32(), slot, size));
    species.push({ name, kind: row.kind, form: row.form });
  }
  return { species, scatterers, tallest: Math.max(0, ...species.map(({ name }) => table[name].height[1])) };
}
