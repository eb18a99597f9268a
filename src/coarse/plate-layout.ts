import { ABYSS, COLLISION, CRATON, RIFT, SPREAD, SUBDUCTION, TRANSFORM } from "../geology/contexts.js";
import { clamp, cosTurns, length2, sinTurns, smoothstep } from "../math/portable.js";
import type { Random } from "../math/random.js";

export interface Plate {
  x: number;
  z: number;
  oceanic: boolean;
  driftX: number;
  driftZ: number;
}

const OCEANIC_SHARE = 0.4;
const DRAWS = 200;
const MEASURING_SIDE = 40;

/** The shortest way from one coordinate to another on a world that wraps. */
export function wrapped(difference: number, size: number): number {
  return difference - size * Math.floor(difference / size + 0.5);
}

/** What two plates make where they meet; the normal points from `a` to `b`. */
export function boundaryContext(a: Plate, b: Plate, normalX: number, normalZ: number): number {
  const closing = (a.driftX - b.driftX) * normalX + (a.driftZ - b.driftZ) * normalZ;
  const sliding = Math.abs((a.driftX - b.driftX) * normalZ - (a.driftZ - b.driftZ) * normalX);
  if (closing > sliding) return a.oceanic || b.oceanic ? SUBDUCTION : COLLISION;
  if (closing < -sliding) return a.oceanic && b.oceanic ? SPREAD : RIFT;
  return TRANSFORM;
}

export function boundaryStress(a: Plate, b: Plate): number {
  return Math.min(length2(a.driftX - b.driftX, a.driftZ - b.driftZ) / 2, 1);
}

export function interiorContext(plate: Plate): number {
  return plate.oceanic ? ABYSS : CRATON;
}

/** Each site is the best of a few tries, which avoids slivers. */
function scatterSites(random: Random, count: number, size: number): Plate[] {
  const plates: Plate[] = [];
  while (plates.length < count) {
    const tries = Array.from({ length: 4 }, () => {
      const x = random.range(-size / 2, size / 2);
      const z = random.range(-size / 2, size / 2);
      const room = Math.min(...plates.map((p) => length2(wrapped(p.x - x, size), wrapped(p.z - z, size))), size);
      return { x, z, room };
    });
    const { x, z } = tries.reduce((best, next) => (next.room > best.room ? next : best));
    plates.push({ x, z, oceanic: false, driftX: 0, driftZ: 0 });
  }
  return plates;
}

interface PlateMeasures {
  /** Per plate, the share of the world's middle that it covers. */
  areas: number[];
  borders: { a: number; b: number; normalX: number; normalZ: number; length: number; lengthAtSea: number }[];
}

/** Measures plates and their borders, counting little of what the sea at the world's edge will drown. */
function measurePlates(plates: Plate[], size: number): PlateMeasures {
  const areas = plates.map(() => 0);
  const borders = new Map<number, PlateMeasures["borders"][number]>();
  const owners = new Uint8Array(MEASURING_SIDE * MEASURING_SIDE);
  let total = 0;
  for (let i = 0; i < owners.length; i++) {
    const x = ((i % MEASURING_SIDE) / MEASURING_SIDE - 0.5) * size;
    const z = (Math.floor(i / MEASURING_SIDE) / MEASURING_SIDE - 0.5) * size;
    const distances = plates.map((p) => length2(wrapped(p.x - x, size), wrapped(p.z - z, size)));
    const a = distances.indexOf(Math.min(...distances));
    const weight = smoothstep(0.44, 0.26, length2(x, z) / size);
    owners[i] = a;
    areas[a] += weight;
    total += weight;
    for (const b of i > MEASURING_SIDE && i % MEASURING_SIDE > 0 ? [owners[i - 1], owners[i - MEASURING_SIDE]] : []) {
      if (b === a) continue;
      const dx = wrapped(plates[b].x - x, size) - wrapped(plates[a].x - x, size);
      const dz = wrapped(plates[b].z - z, size) - wrapped(plates[a].z - z, size);
      const border = borders.get(a * 256 + b) ?? {
        a,
        b,
        normalX: dx / length2(dx, dz),
        normalZ: dz / length2(dx, dz),
        length: 0,
        lengthAtSea: 0,
      };
      border.length += weight / MEASURING_SIDE;
      border.lengthAtSea += (1 - weight) / MEASURING_SIDE;
      borders.set(a * 256 + b, border);
    }
  }
  return { areas: areas.map((area) => area / total), borders: [...borders.values()] };
}

/** Higher for a world with a long collision, every other kind of boundary, and land in the middle. */
function scoreLayout(plates: Plate[], { areas, borders }: PlateMeasures): number {
  const lengths = [0, 0, 0, 0, 0, 0, 0];
  for (const { a, b, normalX, normalZ, length, lengthAtSea } of borders) {
    const context = boundaryContext(plates[a], plates[b], normalX, normalZ);
    const drowned = plates[a].oceanic || plates[b].oceanic;
    const worth = context === RIFT || context === TRANSFORM ? (drowned ? 0.3 : 1) : 1;
    lengths[context] +=
      (context === SPREAD ? length + lengthAtSea : length) * worth * boundaryStress(plates[a], plates[b]);
  }
  const enough = (context: number, wanted: number): number => clamp(lengths[context] / wanted, 0, 1);
  const continent = areas.reduce((sum, area, plate) => sum + (plates[plate].oceanic ? 0 : area), 0);
  const crowding = Math.max(0, lengths[COLLISION] + lengths[SUBDUCTION] - 0.75 * Math.sqrt(plates.length / 9));
  const variety =
    1.5 * enough(SUBDUCTION, 0.18) + enough(RIFT, 0.18) + 0.7 * enough(TRANSFORM, 0.1) + 0.6 * enough(SPREAD, 0.08);
  return 3 * enough(COLLISION, 0.33) + variety - 4 * Math.abs(continent - 0.78) - 3 * crowding;
}

/** Random plates. Their kinds and drifts are the best of many draws, so that no seed gives a dull world. */
export function layOutPlates(random: Random, count: number, size: number): Plate[] {
  const sites = scatterSites(random, count, size);
  const measured = measurePlates(sites, size);
  let best = sites;
  let bestScore = Number.NEGATIVE_INFINITY;
  for (let draw = 0; draw < DRAWS; draw++) {
    const plates = sites.map(({ x, z }) => {
      const heading = random.float();
      const speed = random.range(0.6, 1.1);
      return {
        x,
        z,
        oceanic: random.float() < OCEANIC_SHARE,
        driftX: cosTurns(heading) * speed,
        driftZ: sinTurns(heading) * speed,
      };
    });
    const score = scoreLayout(plates, measured);
    if (score > bestScore) {
      best = plates;
      bestScore = score;
    }
  }
  return best;
}
