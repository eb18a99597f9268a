import { hash2, hashUnit, valueNoise } from "../math/hash.js";
import { clamp, lerp } from "../math/portable.js";
import { fnv1a64, forkRandom } from "../math/random.js";
import type { Place } from "./place.js";
import { isTreeKind, type RockSize } from "./kinds.js";
import { DRY_FOOTING, type Placed, type Scatter, type Sower } from "./scatter.js";
import { scatterId, SPECIES_IDS } from "./scatter-id.js";
import { inOrder, type Species } from "./tables.js";
import { ENDLESS, Rule } from "./where.js";

const HECTARE = 10_000;
/** Stands and the groves within them, as multiples of the mean distance between neighbours. */
const CLUMP_SIZES = [9, 2.8];
/** How sharply noise parts thickets from gaps. */
const CLUMP_EDGE = 4;
/** Where its rules barely hold, as at a wood's edge, a species gets only this far up its range of heights. */
const STUNTED = 0.5;
const WIDTH_SPREAD = 0.15;
/** Each with the least metres across. */
// biome-ignore format: a table
const ROCK_SIZES: readonly [RockSize, number][] = [["boulder", 2.5], ["large", 1.3], ["medium", 0.65], ["small", 0.3], ["pebble", 0]];

/** Each square of a species' own lattice holds one candidate, so nothing depends on another object or another species. */
class SpeciesSower implements Sower {
  readonly holdsTrees: boolean;
  readonly most: Sower["most"];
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

  constructor(row: Species, index: number, key: number, slot: number, edge: number) {
    const area = HECTARE / row.perHectare;
    this.holdsTrees = isTreeKind(row.kind);
    this.most = { height: row.height[1], width: row.height[1] * row.width * (1 + WIDTH_SPREAD) };
    this.row = row;
    this.index = index;
    this.key = key;
    this.slot = slot;
    this.edge = edge;
    this.rule = new Rule({ ...row.where, aboveWater: row.where.aboveWater ?? [DRY_FOOTING, ENDLESS] });
    this.spacing = Math.max(Math.floor(Math.sqrt(area) / (1 + row.clumping)), 1);
    this.chance = (this.spacing * this.spacing) / area;
    this.frequencies = CLUMP_SIZES.map((size) => 1 / (size * Math.sqrt(area)));
  }

  sow(place: Place, stride: number): Iterable<Placed> {
    return this.rule.mayHold(...place.extremes) ? this.candidates(place, stride) : [];
  }

  private *candidates(place: Place, stride: number): Generator<Placed, void> {
    const { left, bottom, cells, cell } = place.site;
    const { spacing, edge } = this;
    const [right, top] = [left, bottom].map((from) => Math.min(from + cells * cell, edge));
    const [west, south] = [left, bottom].map((from) => Math.max(from, -edge));
    const first = (from: number): number => Math.floor(from / (spacing * stride)) * stride;
    for (let row = first(south); row * spacing < top; row += stride) {
      for (let column = first(west); column * spacing < right; column += stride) {
        const bits = hash2(this.key, column, row);
        // Thinned lattices would show their rows, so their candidates wander over the squares that were skipped.
        const x = (column + (stride * ((bits & 0xffff) + 0.5)) / 0x10000) * spacing;
        const z = (row + (stride * ((bits >>> 16) + 0.5)) / 0x10000) * spacing;
        const placed = x >= west && z >= south && x < right && z < top && this.tryAt(place, x, z, bits);
        if (placed) yield placed;
      }
    }
  }

  private tryAt(place: Place, x: number, z: number, bits: number): Placed | null {
    const { kind, height: heights, width: girth, solidRadius, clumping, where } = this.row;
    const roll = hashUnit(bits, 0, 0);
    const { site } = place;
    const atMost = this.chance * (1 + clumping) * (1 + clumping);
    if (site.covers && roll >= atMost * this.rule.shareByTrees(site.covers.treesAt(site.nearest(x, z)))) return null;
    const inStand = this.chance * this.clumpAt(0, x, z);
    if (roll >= inStand * (1 + clumping)) return null;
    const chance = inStand * this.clumpAt(1, x, z);
    if (roll >= chance) return null;
    place.moveTo(x, z);
    if (!where.aboveWater && site.water.riverEdge[place.index] < 1) return null;
    const share = this.rule.share(place, roll / chance);
    if (share === 0) return null;
    place.readCover();
    const dice = hashUnit(bits, 1, 0);
    // Most stones are small.
    const age = kind === "rock" ? dice * dice * dice : dice * lerp(STUNTED, 1, Math.sqrt(share));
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

  /** A factor on the density, from stands or from groves. Noise is as often above 0 as below, so its mean is 1. */
  private clumpAt(size: number, x: number, z: number): number {
    const frequency = this.frequencies[size];
    const noise = valueNoise(this.key + 1 + size, (0.8 * x + 0.6 * z) * frequency, (0.8 * z - 0.6 * x) * frequency);
    return 1 + this.row.clumping * clamp(CLUMP_EDGE * noise, -1, 1);
  }
}

/** A species' dice and ids come from its name alone. Where two names would share a slot, the `builtIn` or earlier one keeps it. */
export function sowSpecies(
  table: Readonly<Record<string, Species>>,
  builtIn: readonly string[],
  { seed, size }: { seed: string; size: number },
): Scatter {
  const slots = new Set<number>();
  const species: Scatter["species"][number][] = [];
  const sowers: Sower[] = [];
  for (const name of inOrder(builtIn, table)) {
    let slot = Number(fnv1a64(name) >> 32n) % SPECIES_IDS.slots;
    while (slots.has(slot)) slot = (slot + 1) % SPECIES_IDS.slots;
    slots.add(slot);
    const row = table[name];
    if (!(row?.perHectare > 0)) continue;
    sowers.push(new SpeciesSower(row, species.length, forkRandom(seed, `species ${name}`).int32(), slot, size));
    species.push({ name, kind: row.kind, form: row.form });
  }
  return { species, sowers, tallest: Math.max(0, ...species.map(({ name }) => table[name].height[1])) };
}
