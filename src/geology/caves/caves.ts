import { BLOCK, BLOCK_SAMPLES, blockOf, encodeDistance, MIN_CODE, stackKey } from "../../math/blocks.js";
import { ByteCache, tileKey } from "../../math/cache.js";
import { hash2 } from "../../math/hash.js";
import { length2 } from "../../math/portable.js";
import { forkRandom } from "../../math/random.js";
import type { Strata } from "../strata.js";
import { boundsOf, FIELD_DEPTH, fieldAt } from "./field.js";
import { planCave } from "./layout.js";
import { type CavePlan, type CaveSource, DEEPEST, DISTRICT, type CaveShape } from "./plan.js";
import { kindOfDistrict, District } from "./district.js";

const PLAN_CACHE_BYTES = 12e6;
const FIELD_CACHE_BYTES = 3e6;
const SHAPE_BYTES = 150;
const EMPTY_PLAN_BYTES = 100;
/** Metres over the land's ceiling up to which a porch or a funnel may reach. */
const HIGHEST = 32;
/** Metres round the outer end of a porch. */
const MOUTH_CLEARING = 15;

/** The blocks of one stack that a cave may touch, by their height in blocks, each with the shapes that do. */
export type CaveStack = ReadonlyMap<number, readonly CaveShape[]>;

interface RecentDistrict {
  column: number;
  row: number;
  plan: CavePlan | null;
  stacks?: Map<number, CaveStack>;
}

const slotOf = (column: number, row: number): number => (column & 3) | ((row & 3) << 2);
const districtOf = (metres: number): number => Math.floor(metres / DISTRICT);

function indexByBlock({ shapes }: CavePlan): Map<number, CaveStack> {
  const stacks = new Map<number, Map<number, CaveShape[]>>();
  for (const part of shapes) {
    const [least, most] = boundsOf(part);
    for (let z = blockOf(least.z); z <= blockOf(most.z); z++) {
      for (let x = blockOf(least.x); x <= blockOf(most.x); x++) {
        const stack = stacks.get(stackKey(x, z)) ?? new Map<number, CaveShape[]>();
        stacks.set(stackKey(x, z), stack);
        for (let y = blockOf(least.y); y <= blockOf(most.y); y++) stack.set(y, [...(stack.get(y) ?? []), part]);
      }
    }
  }
  return stacks;
}

/** The natural caves of a world. Each is planned when its district is first queried, and nothing is stored but caches. */
export class Caves {
  private readonly source: CaveSource;
  private readonly key: number;
  private readonly plans = new ByteCache<{ plan: CavePlan | null }>(PLAN_CACHE_BYTES);
  private readonly fields = new ByteCache<Int8Array>(FIELD_CACHE_BYTES);
  /** Queries come in clusters, so recent districts are also kept where their coordinates find them without hashing. */
  private readonly recent: (RecentDistrict | undefined)[] = Array.from({ length: 16 }, () => undefined);
  private lastSent: { plan: CavePlan | null; json: string } = { plan: null, json: "null" };
  private ownStrata: Strata | undefined;

  constructor(seed: string, source: CaveSource) {
    this.source = source;
    this.key = forkRandom(seed, "caves").int32();
  }

  get exist(): boolean {
    return this.source.abundance > 0;
  }

  get bytes(): number {
    return this.plans.bytes + this.fields.bytes;
  }

  private get strata(): Strata {
    return (this.ownStrata ??= this.source.makeStrata());
  }

  /** That of the district that holds a point. */
  planAt(x: number, z: number): CavePlan | null {
    if (!this.exist) return null;
    const column = districtOf(x);
    const row = districtOf(z);
    const { recent } = this;
    const slot = slotOf(column, row);
    if (recent[slot]?.column !== column || recent[slot].row !== row)
      recent[slot] = { column, row, plan: (this.plans.get(tileKey(0, column, row)) ?? this.make(column, row)).plan };
    return recent[slot].plan;
  }

  private make(column: number, row: number): { plan: CavePlan | null } {
    const key = hash2(this.key, column, row);
    const left = column * DISTRICT;
    const bottom = row * DISTRICT;
    const kind = kindOfDistrict(this.source, this.strata, key, left, bottom);
    const plan = kind && planCave(new District(this.source, this.strata, kind, key, left, bottom), `${column},${row}`);
    this.keep(left, bottom, plan);
    return { plan };
  }

  jsonAt(x: number, z: number): string {
    const plan = this.planAt(x, z);
    if (plan !== this.lastSent.plan) this.lastSent = { plan, json: JSON.stringify(plan) };
    return this.lastSent.json;
  }

  /** Takes a district's plan from another thread, as JSON, which spares making it here. */
  adopt(x: number, z: number, json: string): void {
    if (!this.plans.get(tileKey(0, districtOf(x), districtOf(z)))) this.keep(x, z, JSON.parse(json) as CavePlan | null);
  }

  private keep(x: number, z: number, plan: CavePlan | null): void {
    this.plans.set(
      tileKey(0, districtOf(x), districtOf(z)),
      { plan },
      EMPTY_PLAN_BYTES + SHAPE_BYTES * (plan?.shapes.length ?? 0),
    );
  }

  isBeforeMouth(x: number, z: number): boolean {
    const apron = this.planAt(x, z)?.shapes[0].from;
    return apron !== undefined && length2(x - apron.x, z - apron.z) < MOUTH_CLEARING;
  }

  /** False if a point is too deep or too high for any cave. It plans none. */
  mayLieAt(x: number, y: number, z: number): boolean {
    const { bounds } = this.source;
    const column = districtOf(x);
    const row = districtOf(z);
    const known = this.recent[slotOf(column, row)];
    if (known?.column === column && known.row === row && !known.plan) return false;
    return this.exist && y > -BLOCK && y > bounds.floorAt(x, z) - DEEPEST && y < bounds.ceilingAt(x, z) + HIGHEST;
  }

  stackAt(blockX: number, blockZ: number): CaveStack | undefined {
    const x = blockX * BLOCK;
    const z = blockZ * BLOCK;
    const plan = this.planAt(x, z);
    if (!plan) return undefined;
    const district = this.recent[slotOf(districtOf(x), districtOf(z))] as RecentDistrict;
    return (district.stacks ??= indexByBlock(plan)).get(stackKey(blockX, blockZ));
  }

  /** Whether a cave may touch a square that lies within one district, its far edges included. */
  areUnder(x: number, z: number, size: number): boolean {
    if (!this.planAt(x, z)) return false;
    const last = (from: number): number => blockOf(Math.min(from + size, (districtOf(from) + 1) * DISTRICT - 1));
    for (let blockZ = blockOf(z); blockZ <= last(z); blockZ++)
      for (let blockX = blockOf(x); blockX <= last(x); blockX++) if (this.stackAt(blockX, blockZ)) return true;
    return false;
  }

  /** The field of a block that `stackAt` lists. */
  blockAt(blockX: number, blockY: number, blockZ: number): Int8Array {
    // Caves lie within 2¹⁵ blocks of the origin, and 2¹² above the sea.
    const key = ((blockX + 32768) * 65536 + blockZ + 32768) * 8192 + blockY + 64;
    let codes = this.fields.get(key);
    if (codes) return codes;
    const x = blockX * BLOCK;
    const y = blockY * BLOCK;
    const z = blockZ * BLOCK;
    const plan = this.planAt(x, z) as CavePlan;
    const shapes = this.stackAt(blockX, blockZ)?.get(blockY) ?? [];
    codes = new Int8Array(BLOCK_SAMPLES);
    for (let i = 0; i < BLOCK_SAMPLES; i++) {
      const inward = fieldAt(plan, shapes, this.strata, x + (i & 7), y + (i >> 6), z + ((i >> 3) & 7));
      codes[i] = inward > -FIELD_DEPTH ? encodeDistance(inward) : MIN_CODE;
    }
    this.fields.set(key, codes, 2 * BLOCK_SAMPLES);
    return codes;
  }
}
