import { hashUnit } from "../math/hash.js";
import { clamp, lerp } from "../math/portable.js";
import { fnv1a64, forkRandom } from "../math/random.js";
import { type Address, siteKernels } from "../math/site-memory.js";
import type { Place } from "./place.js";
import { isTreeKind, type RockSize } from "./kinds.js";
import { DRY_FOOTING, type Placed, type Scatter, type Scatterer } from "./scatter.js";
import { scatterId, SPECIES_IDS } from "./scatter-id.js";
import type { Site } from "./site.js";
import { MAX_SOLID_RADIUS, orderedNames, type Species } from "./tables.js";
import { MEASURE, Rule, UNBOUNDED } from "./where.js";

/** What kernels/candidates.as.ts exports. */
interface Kernels extends Record<"lattice" | "candidates", Address> {
  findCandidates(covers: number, side: number): number;
}

const CANDIDATE_DOUBLES = 4;
const HECTARE = 10_000;
/** Stands and the groves within them, as multiples of the mean distance between neighbours. */
const CLUMP_SIZES = [9, 2.8];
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
    const { water } = place.site;
    for (const batch of this.candidatesOn(place.site, stride)) {
      for (let at = 0; at < batch.length; at += CANDIDATE_DOUBLES) {
        place.x = batch[at];
        place.z = batch[at + 1];
        place.read();
        if (!this.row.where.aboveWater && water.riverEdge[place.index] < 1) continue;
        const share = this.rule.share(place, batch[at + 3]);
        if (share > 0) yield this.grow(place, batch[at + 2] | 0, share);
      }
    }
  }

  /** Batches of the kernel's `Candidate`s. */
  private *candidatesOn({ left, bottom, cells, cell, covers }: Site, stride: number): Generator<Float64Array, void> {
    const kernels = siteKernels<Kernels>();
    const { key, spacing, edge, chance, frequencies, rule } = this;
    const [east, north] = [left, bottom].map((from) => Math.min(from + cells * cell, edge));
    const [west, south] = [left, bottom].map((from) => Math.max(from, -edge));
    const first = [west, south].map((from) => Math.floor(from / (spacing * stride)) * stride);
    const trees = rule.fadeInOf(MEASURE.trees);
    const species = [key, spacing, stride, chance, this.row.clumping, ...frequencies, ...(trees ?? [0, 0])];
    let state = Float64Array.of(...species, west, south, east, north, left, bottom, cell, ...first);
    const lattice = new Float64Array(kernels.memory.buffer, kernels.lattice.value, state.length);
    for (;;) {
      // Both are copied, since the caller may scatter another species between two batches.
      lattice.set(state);
      const count = kernels.findCandidates(trees ? covers : 0, cells + 1);
      if (count === 0) return;
      state = lattice.slice();
      yield new Float64Array(kernels.memory.buffer, kernels.candidates.value, count * CANDIDATE_DOUBLES).slice();
    }
  }

  private grow(place: Place, bits: number, share: number): Placed {
    const { row } = this;
    const { x, z } = place;
    place.readCover();
    const random = hashUnit(bits, 1, 0);
    // Most stones are small.
    const age = row.kind === "rock" ? random * random * random : random * lerp(STUNTED, 1, Math.sqrt(share));
    const height = lerp(row.height[0], row.height[1], age);
    const width = height * row.width * (1 + WIDTH_SPREAD * (2 * hashUnit(bits, 2, 0) - 1));
    return {
      id: scatterId(SPECIES_IDS, x, z, this.slot),
      kind: row.kind,
      species: this.index,
      age,
      x,
      z,
      turn: hashUnit(bits, 3, 0),
      height,
      width,
      solidRadius: solidRadiusOf(row, height),
      size: rockSizeOf(row, width),
    };
  }
}

const solidRadiusOf = ({ solidRadius, height }: Species, metres: number): number => (solidRadius * metres) / height[1];

const rockSizeOf = ({ kind }: Species, width: number): RockSize | undefined =>
  kind === "rock" ? ROCK_SIZES.find(([, least]) => width >= least)?.[0] : undefined;

/** An object of a game's choice, with the proportions of its species. The species must have a row. */
export function placedAs(
  { species: all }: Scatter,
  {
    id,
    species: name,
    x,
    z,
    height,
    yaw,
  }: Pick<Placed, "id" | "x" | "z" | "height"> & { species: string; yaw: number },
): Placed {
  const species = all.findIndex((each) => each.name === name);
  const row = all[species].row as Species;
  const [least, most] = row.height;
  const turns = yaw / (2 * Math.PI);
  const width = height * row.width;
  return {
    id,
    kind: row.kind,
    species,
    age: most > least ? clamp((height - least) / (most - least), 0, 1) : Number(height >= most),
    x,
    z,
    turn: turns - Math.floor(turns),
    height,
    width,
    solidRadius: Math.min(solidRadiusOf(row, height), MAX_SOLID_RADIUS),
    size: rockSizeOf(row, width),
  };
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
    if (!row) continue;
    if (row.perHectare > 0)
      scatterers.push(
        new SpeciesScatterer(row, species.length, forkRandom(seed, `species ${name}`).int32(), slot, size),
      );
    species.push({ name, kind: row.kind, form: row.form, row });
  }
  return { species, scatterers, tallest: Math.max(0, ...scatterers.map(({ most }) => most.height)) };
}
