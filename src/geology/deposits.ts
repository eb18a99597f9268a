import { ByteCache, tileKey } from "../math/cache.js";
import { length2 } from "../math/portable.js";
import { forkRandom } from "../math/random.js";
import { type Body, BODY_SIZES, envelopeDistance, gradeOf } from "./bodies.js";
import { CELL, lodesOfCell, type LodeSource } from "./lodes.js";
import { type GravelBar, placerOfBar } from "./placers.js";

const CACHE_BYTES = 3e6;
const BODY_BYTES = 200;

export interface DepositSource extends LodeSource {
  /** Metres a side of the world; there is no ore beyond it. */
  size: number;
  /** Called once, by the first query. */
  gravels(): GravelBar[];
}

const cellOf = (coordinate: number): number => Math.floor(coordinate / CELL);

/** The ore bodies of a world. They come from hashing a lattice, so nothing is stored but a small cache. */
export class Deposits {
  /** The grade found by the last `bodyAt`. */
  grade = 0;
  private readonly source: DepositSource;
  private readonly key: number;
  private readonly lodes = new ByteCache<Body[]>(CACHE_BYTES);
  private readonly bodies = new ByteCache<Body[]>(CACHE_BYTES);
  private barsByCell: Map<number, GravelBar[]> | undefined;
  private readonly placers = new Map<GravelBar, Body | null>();

  constructor(seed: string, source: DepositSource) {
    this.source = source;
    this.key = forkRandom(seed, "deposits").int32();
  }

  private lodesIn(cellX: number, cellZ: number): Body[] {
    if (Math.max(Math.abs(cellX + 0.5), Math.abs(cellZ + 0.5)) * CELL > this.source.size / 2) return [];
    const key = tileKey(0, cellX, cellZ);
    let lodes = this.lodes.get(key);
    if (!lodes) {
      lodes = lodesOfCell(this.source, this.key, cellX, cellZ);
      this.lodes.set(key, lodes, BODY_BYTES * (lodes.length + 1));
    }
    return lodes;
  }

  private placerIn(bar: GravelBar): Body | null {
    let placer = this.placers.get(bar);
    if (placer === undefined) {
      const lodesNear = (x: number, z: number, radius: number): Body[] =>
        gather(x, z, radius, (cellX, cellZ) => this.lodesIn(cellX, cellZ));
      placer = placerOfBar(bar, this.key, this.source.tables, lodesNear);
      this.placers.set(bar, placer);
    }
    return placer;
  }

  /** Every body that reaches into a lattice cell. Placers come first: gravel lies on top of whatever is below. */
  private bodiesIn(cellX: number, cellZ: number): Body[] {
    const key = tileKey(0, cellX, cellZ);
    let bodies = this.bodies.get(key);
    if (!bodies) {
      this.barsByCell ??= indexBars(this.source.gravels());
      const placers = (this.barsByCell.get(key) ?? []).flatMap((bar) => this.placerIn(bar) ?? []);
      bodies = [...placers, ...this.lodesIn(cellX, cellZ)];
      this.bodies.set(key, bodies, BODY_BYTES * (bodies.length + 1));
    }
    return bodies;
  }

  /** The bodies that may reach the upright line through a point. */
  over(x: number, z: number): readonly Body[] {
    return this.bodiesIn(cellOf(x), cellOf(z));
  }

  /** The bodies that come within `radius` of a point, measured level, and some that only nearly do. */
  near(x: number, z: number, radius: number): Body[] {
    return gather(x, z, radius, (cellX, cellZ) => this.bodiesIn(cellX, cellZ));
  }

  /** The body whose ore fills a point, whether or not the ground is still there. */
  bodyAt(x: number, y: number, z: number): Body | null {
    const { strata, tables } = this.source;
    for (const body of this.over(x, z)) {
      const distance = envelopeDistance(body, x, y, z);
      if (distance >= 1) continue;
      const rock = tables.rocks[tables.rockNames[strata.sample(x, y, z)]];
      const isHost = rock.ores.includes(body.ore) && (!body.gem || rock.gems.includes(body.gem));
      this.grade = isHost || body.shape === "placer" ? gradeOf(body, distance, strata) : 0;
      if (this.grade > 0) return body;
    }
    return null;
  }
}

function indexBars(bars: GravelBar[]): Map<number, GravelBar[]> {
  const byCell = new Map<number, GravelBar[]>();
  const reach = BODY_SIZES.placer.radius[1];
  for (const bar of bars) {
    for (let z = cellOf(bar.z - reach); z <= cellOf(bar.z + reach); z++) {
      for (let x = cellOf(bar.x - reach); x <= cellOf(bar.x + reach); x++)
        byCell.set(tileKey(0, x, z), [...(byCell.get(tileKey(0, x, z)) ?? []), bar]);
    }
  }
  return byCell;
}

function gather(x: number, z: number, radius: number, bodiesIn: (cellX: number, cellZ: number) => Body[]): Body[] {
  const found = new Set<Body["id"]>();
  const bodies: Body[] = [];
  for (let cellZ = cellOf(z - radius); cellZ <= cellOf(z + radius); cellZ++) {
    for (let cellX = cellOf(x - radius); cellX <= cellOf(x + radius); cellX++) {
      for (const body of bodiesIn(cellX, cellZ)) {
        if (length2(body.x - x, body.z - z) > radius + body.radius || found.has(body.id)) continue;
        found.add(body.id);
        bodies.push(body);
      }
    }
  }
  return bodies;
}
