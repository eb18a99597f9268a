// From the branches that the search found to the shapes of a cave.
import { hashUnit, valueNoise } from "../../math/hash.js";
import { clamp, cosTurns, length2, lerp, sinTurns } from "../../math/portable.js";
import { fieldAt } from "./field.js";
import { type CavePlan, type CaveShape, POOL_SHORE, type Station } from "./plan.js";
import { type Branch, findBranches, type Node, WALKABLE } from "./search.js";
import { ENTRY_LENGTH, type Mouth, STRIDE, type District } from "./district.js";

const MAX_MOUTHS_TRIED = 2;
/** Stations from one node to the next. */
const STEPS = 4;
/** Metres by which nodes are moved off their lattice. */
const JITTER = 3;
/** Metres by which a passage swings sideways between nodes. */
const SWING = 1.5;
/** Half the width, and the height, in metres: the least that can be walked through, however rough its walls. */
const NARROWEST = { radius: 2.2, height: 4.2 };
/** The hollow in front of a mouth, which is open to the sky and leaves a face of rock over the way in. */
const ENTRANCE_PIT = { radius: 6.5, height: 15, depth: 6, apron: 9 };
/** Metres from the mouth, at the least, of the first chamber. */
const FIRST_CHAMBER = 120;
/** Metres of rock over a chamber. */
const CHAMBER_ROOF = 8;
/** Metres under the floor round it at which a pool's water stands, and its depth. */
const POOL = { freeboard: 0.3, depth: 0.8 };

const station = (x: number, y: number, z: number, radius: number, height: number): Station => ({
  x,
  y,
  z,
  radius,
  height,
});
const apart = (a: Station, b: Station): number => length2(a.x - b.x, a.z - b.z);

/** A smooth curve through `b` and `c`. */
const curve = (a: number, b: number, c: number, d: number, t: number): number =>
  b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));

class Layout {
  readonly plan: CavePlan;
  private readonly district: District;

  constructor(district: District, id: string) {
    this.district = district;
    this.plan = {
      id,
      kind: district.kind,
      key: district.key,
      entrances: [],
      passages: [],
      chambers: [],
      pools: [],
      shapes: [],
    };
  }

  private random(node: Node, draw: number): number {
    return hashUnit(this.district.key + draw, node.index, 3);
  }

  private add(shape: CaveShape["shape"], stations: readonly Station[]): void {
    for (let k = 1; k < stations.length; k++) this.plan.shapes.push({ shape, from: stations[k - 1], to: stations[k] });
  }

  /** Wide and low along a bed, a tall slot along a fault, and pinched in rock that does not dissolve. */
  private stationOf(node: Node, size: number): Station {
    const { key, kind } = this.district;
    const swell = size * (1 + 0.35 * valueNoise(key, node.x / 45, node.z / 45));
    const [radius, height] =
      kind === "lava-tube" ? [4, 6] : node.isOnFault ? [2.3, 9] : node.isHost ? [3.9, 5.4] : [0, 0];
    // Nodes over one another stray alike, so that a shaft is upright.
    const jitter = (axis: number): number => JITTER * (2 * hashUnit(key + axis, node.x, node.z) - 1);
    const headroom = Math.min(height * swell, node.cover - CHAMBER_ROOF);
    return station(
      node.x + jitter(0),
      node.y,
      node.z + jitter(1),
      Math.max(radius * swell, NARROWEST.radius),
      Math.max(headroom, NARROWEST.height),
    );
  }

  private smoothed(knots: readonly Station[]): Station[] {
    const line = [knots[0]];
    for (let k = 1; k < knots.length; k++) {
      const a = knots[Math.max(k - 2, 0)];
      const b = knots[k - 1];
      const c = knots[k];
      const d = knots[Math.min(k + 1, knots.length - 1)];
      const swing = (SWING * (2 * hashUnit(this.district.key, Math.floor(c.x), Math.floor(c.z)) - 1)) / apart(b, c);
      for (let step = 1; step < STEPS; step++) {
        const t = step / STEPS;
        const aside = swing * sinTurns(t);
        const [x, y, z] = (["x", "y", "z"] as const).map((axis) => curve(a[axis], b[axis], c[axis], d[axis], t));
        line.push(
          station(
            x - aside * (c.z - b.z),
            y,
            z + aside * (c.x - b.x),
            lerp(b.radius, c.radius, t),
            lerp(b.height, c.height, t),
          ),
        );
      }
      line.push(c);
    }
    return line;
  }

  /** Returns the stations of the way in. */
  addMouth({ x, z, inX, inZ, fall }: Mouth, floor: number): Station[] {
    const at = (along: number, radius: number, height: number): Station =>
      station(x + along * inX, floor - Math.max(along, 0) * fall, z + along * inZ, radius, height);
    const outside = at(-ENTRANCE_PIT.apron, 4, 8);
    outside.y = clamp(this.district.heightAt(outside.x, outside.z, 0), floor - 4, floor + 3);
    this.add("passage", [
      outside,
      at(0, ENTRANCE_PIT.radius, ENTRANCE_PIT.height),
      at(ENTRANCE_PIT.depth, ENTRANCE_PIT.radius, ENTRANCE_PIT.height),
    ]);
    this.plan.entrances.push({ x, y: floor, z });
    return [at(0, 4, 5.6), at(STRIDE, 4, 5.6), at(2 * STRIDE, 3.6, 5.4)];
  }

  /** `lead` comes before the branch's first node. */
  addBranch({ nodes, endsInSink }: Branch, lead: readonly Station[]): void {
    const knots = nodes.map((node, k) => this.stationOf(node, lead.length > 0 ? 1 : lerp(0.9, 0.65, k / nodes.length)));
    const passage: Station[] = [];
    let run = [...lead, knots[0]];
    for (let k = 1; k <= knots.length; k++) {
      if (k < knots.length && apart(knots[k], knots[k - 1]) > 0) {
        run.push(knots[k]);
        continue;
      }
      const line = this.smoothed(run);
      if (line.length > 1) this.add("passage", line);
      passage.push(...line);
      if (k === knots.length) break;
      const foot = knots[k - 1];
      const head = knots[k];
      this.add("shaft", [station(foot.x, foot.y + 1, foot.z, 2.8, 0), station(head.x, head.y + 3, head.z, 2.4, 0)]);
      run = [head];
    }
    if (endsInSink) passage.push(this.addSink(nodes[nodes.length - 1], knots[knots.length - 1]));
    this.plan.passages.push(passage);
  }

  /** A shaft up to the land, which has slumped into it as a funnel. Returns its top. */
  private addSink(node: Node, { x, y, z }: Station): Station {
    const land = this.district.heightAt(x, z, 2);
    const [radius, funnel] =
      this.plan.kind === "karst" ? [2.3 + this.random(node, 0), 3 + 3 * this.random(node, 1)] : [3.6, 1.5];
    const neck = station(x, Math.max(land - funnel, y + 4), z, radius, 0);
    const rim = station(x, neck.y + funnel + 2, z, radius + 1.2 * (funnel + 2), 0);
    this.add("shaft", [station(x, y + 1, z, radius + 1.2, 0), neck, rim, station(x, rim.y + 12, z, rim.radius + 2, 0)]);
    this.plan.entrances.push({ x, y: land, z });
    return station(x, neck.y, z, radius, 0);
  }

  addChamber(node: Node, size: number): void {
    const { x, y, z } = this.stationOf(node, 1);
    const height = Math.min(size * (9 + 5 * this.random(node, 2)), node.cover - CHAMBER_ROOF);
    const chamber = station(x, y, z, height * (0.85 + 0.25 * this.random(node, 3)), height);
    if (this.plan.chambers.some((other) => apart(other, chamber) < 2 * (other.radius + chamber.radius))) return;
    const turn = this.random(node, 4);
    const lobe = (side: number): Station =>
      station(
        x + side * chamber.radius * cosTurns(turn),
        y,
        z + side * chamber.radius * sinTurns(turn),
        0.7 * chamber.radius,
        0.7 * height,
      );
    this.add("passage", [lobe(-0.55), chamber, lobe(0.55)]);
    this.plan.chambers.push(chamber);
  }

  /** Puts a pool and columns of dripstone where they are in nobody's way. Call once all passages are laid. */
  addPoolsAndColumns(chamber: Station, number: number): void {
    const { plan } = this;
    const taken = plan.passages
      .flat()
      .filter(({ y }) => Math.abs(y - chamber.y) < chamber.height)
      .map((way) => ({ ...way, radius: 1.6 }));
    for (let k = 0, pools = 0; k < 14; k++) {
      const random = (draw: number): number => hashUnit(plan.key + draw, number, 100 + k);
      const isPool = pools === 0 && k < 7;
      const radius = isPool ? chamber.radius * (0.42 - 0.03 * k) : 1.5 + 0.7 * random(0);
      const out = chamber.radius * (isPool ? 0.62 : 0.35 + 0.45 * random(1));
      const spot = station(
        chamber.x + out * cosTurns(random(2)),
        chamber.y,
        chamber.z + out * sinTurns(random(2)),
        radius,
        0,
      );
      if (taken.some((other) => apart(other, spot) < other.radius + radius)) continue;
      if (isPool) pools += Number(this.addPool(spot));
      else this.addColumn(spot, chamber.height, random(3));
      taken.push(spot);
    }
  }

  /** A stalagmite, or one that has met its stalactite. */
  private addColumn({ x, y, z, radius }: Station, headroom: number, age: number): void {
    const at = (share: number, girth: number): Station => station(x, y + share * headroom, z, girth, 0);
    const foot = at(-0.15, 1.25 * radius);
    this.add(
      "column",
      age > 0.4
        ? [foot, at(0.15, 0.75 * radius), at(0.42, 0.95), at(0.7, 0.8 * radius), at(1.15, 1.6 * radius)]
        : [foot, at(0.1, 0.7 * radius), at(0.25 + 0.3 * age, 0.5)],
    );
  }

  /** Only where rock is sure to hold its water in, all round and below. */
  private addPool({ x, y, z, radius }: Station): boolean {
    const { plan, district } = this;
    for (let level = y - POOL.freeboard; level > y - 1.2; level -= 0.3) {
      const pool = station(x, level, z, radius, POOL.depth);
      const shapes = [
        ...plan.shapes.filter(({ from }) => apart(from, pool) < 40),
        { shape: "basin", from: pool, to: pool } as const,
      ];
      const isRock = (out: number, turn: number, down: number): boolean =>
        fieldAt(plan, shapes, district.strata, x + out * cosTurns(turn), level - down, z + out * sinTurns(turn)) <
        -0.12;
      const turns = Array.from({ length: 20 }, (_, k) => k / 20);
      if (
        !turns.every(
          (turn) =>
            isRock(radius + POOL_SHORE, turn, 0) && isRock(radius + 0.5, turn, 1) && isRock(radius / 2, turn, 2),
        )
      )
        continue;
      if (fieldAt(plan, shapes, district.strata, x, level - 0.6 * POOL.depth, z) < 0.1) return false;
      this.add("basin", [pool, pool]);
      plan.pools.push(pool);
      return true;
    }
    return false;
  }
}

function layOut(district: District, id: string, mouth: Mouth, floor: number, branches: Branch[]): CavePlan {
  const layout = new Layout(district, id);
  const lead = layout.addMouth(mouth, floor);
  branches.forEach((branch, k) => layout.addBranch(branch, k === 0 ? lead : []));
  const walkable = branches[0].nodes.filter(({ length }) => length >= FIRST_CHAMBER && length < WALKABLE);
  layout.addChamber(
    walkable.reduce((best, node) =>
      Math.min(node.cover, 24) + 9 * Number(node.isHost) > Math.min(best.cover, 24) + 9 * Number(best.isHost)
        ? node
        : best,
    ),
    1,
  );
  if (district.kind === "lava-tube") return layout.plan;
  // The rock gives way where waters met, and where they rose.
  for (const { nodes, endsInSink } of branches.slice(1))
    for (const node of endsInSink ? [nodes[0]] : [nodes[0], nodes[nodes.length - 1]])
      if (node.isHost && node.length > FIRST_CHAMBER) layout.addChamber(node, 0.85);
  layout.plan.chambers.forEach((chamber, k) => layout.addPoolsAndColumns(chamber, k));
  return layout.plan;
}

/** The cave of a district, if its land and its rock allow one. */
export function planCave(district: District, id: string): CavePlan | null {
  const tried: Mouth[] = [];
  for (const mouth of district.mouths()) {
    if (tried.length === MAX_MOUTHS_TRIED) break;
    if (tried.some((other) => length2(other.x - mouth.x, other.z - mouth.z) < 6 * STRIDE)) continue;
    tried.push(mouth);
    const floor = district.heightAt(mouth.x, mouth.z, 0) - 0.4;
    const inside = district.columnAt(mouth.x + ENTRY_LENGTH * mouth.inX, mouth.z + ENTRY_LENGTH * mouth.inZ);
    const branches = findBranches(district, inside, floor - ENTRY_LENGTH * mouth.fall, mouth);
    if (branches.length > 0) return layOut(district, id, mouth, floor, branches);
  }
  return null;
}
