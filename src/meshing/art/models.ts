import type { ScatterKind } from "../../ecology/scatter.js";
import { hashUnit } from "../../math/hash.js";
import { length2, lerp, smoothstep } from "../../math/portable.js";
import { PICTURES } from "../layout.js";
import { around, dot, type Model, ModelBuilder, plus, type Point, type Shading, unit } from "./model.js";

/** The share of a turn that spreads branches most evenly. */
const GOLDEN_TURN = 0.381966;
/** Of its height, how far a trunk goes on under the ground, so that it meets a slope or a coarser mesh. */
const ROOT = -0.08;

const jitter = (n: number, k: number): number => hashUnit(77, n, k) - 0.5;

/** The `n`th of `count` directions spread over a sphere, from the top down to `lowest`. */
function direction(n: number, count: number, lowest: number): Point {
  const y = lerp(1, lowest, (n + 0.5) / count);
  return around(n * GOLDEN_TURN, Math.sqrt(1 - y * y), y);
}

function conifer(isNear: boolean): Model {
  const builder = new ModelBuilder(0.46);
  const trunk = (isNear ? [ROOT, 0.06, 0.2, 0.45, 0.95] : [ROOT, 0.9]).map((y): Point => [0, y, 0]);
  builder.limb(trunk, 0.016, 0.002, isNear ? 7 : 3);
  const reachAt = (y: number): number => 0.3 * (1.06 - y);
  const shading: Shading = ([x, y, z]) => {
    const out = Math.min(length2(x, z) / reachAt(y), 1);
    return [plus(unit([x, 0, z]), [0, 0.75, 0]), lerp(0.4, 1.1, Math.max(out, y * y)) * (0.75 + 0.3 * y)];
  };
  const count = isNear ? 64 : 34;
  for (let n = 0; n < count; n++) {
    const t = n / count;
    const y = 0.22 + 0.76 * t * (1.25 - 0.25 * t);
    const turn = n * GOLDEN_TURN + 0.1 * jitter(n, 0);
    const reach = reachAt(y) * (1 + 0.45 * jitter(n, 1));
    const tip = around(turn, reach, y - reach * (0.55 - 0.3 * t));
    const half = around(turn + 0.25, reach * (isNear ? 0.46 : 0.6), isNear ? 0 : reach * (n & 1 ? 0.3 : -0.3));
    const line: Point[] = isNear
      ? [[0, y, 0], around(turn, 0.55 * reach, y - 0.3 * reach), tip]
      : [[0, y + 0.03, 0], tip];
    builder.strip(line, half, isNear ? 0.26 * reach : 0, PICTURES.needles, shading);
  }
  for (const turn of [0, 0.25])
    builder.strip(
      [
        [0, 0.8, 0],
        [0, 1.02, 0],
      ],
      around(turn, 0.045, 0),
      0,
      PICTURES.needles,
      shading,
    );
  return builder.model;
}

/** A crown of leafy lobes on branches. Lengths are shares of the height. */
interface Crown {
  aspect: number;
  /** Where the trunk divides, or 0 for a bush. */
  fork: number;
  trunk: number;
  middle: number;
  /** Half its height. */
  rise: number;
  lobes: number;
  lobeRadius: number;
  picture: number;
}

// biome-ignore format: a table
const CROWNS = {
  broadleaf: { aspect: 0.82, fork: 0.25, trunk: 0.022, middle: 0.58, rise: 0.42, lobes: 17, lobeRadius: 0.115, picture: PICTURES.leaves },
  dryland:   { aspect: 1.3,  fork: 0.3,  trunk: 0.03,  middle: 0.78, rise: 0.24, lobes: 12, lobeRadius: 0.17, picture: PICTURES.leaflets },
  bush:      { aspect: 1.5,  fork: 0,    trunk: 0,     middle: 0.34, rise: 0.68, lobes: 9,  lobeRadius: 0.24, picture: PICTURES.leaflets },
} satisfies Record<string, Crown>;

function leafy({ aspect, fork, trunk, middle, rise, lobes, lobeRadius, picture }: Crown, isNear: boolean): Model {
  const builder = new ModelBuilder(aspect);
  const forkAt: Point = [0.01, fork, 0];
  if (fork > 0)
    builder.limb(
      isNear
        ? [[0, ROOT, 0], [0, 0.09, 0], forkAt]
        : [
            [0, ROOT, 0],
            [0, middle, 0],
          ],
      trunk * 1.1,
      trunk * 0.7,
      isNear ? 7 : 3,
    );
  const cards = isNear ? (fork > 0 ? 8 : 5) : fork > 0 ? 3 : 1;
  for (let lobe = 0; lobe < lobes; lobe++) {
    const way = direction(lobe, lobes, -0.8);
    const out = 1 + 0.7 * jitter(lobe, 2);
    const wide = (aspect / 2 - 1.2 * lobeRadius) * out;
    const center: Point = [way[0] * wide, middle + way[1] * (rise - 1.2 * lobeRadius) * out, way[2] * wide];
    if (isNear && fork > 0 && lobe % 3 !== 1) {
      const elbow: Point = [0.55 * center[0], lerp(fork, center[1], 0.45), 0.55 * center[2]];
      builder.limb([plus(forkAt, [0, -0.03, 0]), elbow, center], trunk * 0.55, trunk * 0.1, 4);
    }
    const shading: Shading = (at) => {
      const inCrown: Point = [(2 * at[0]) / aspect, (at[1] - middle) / rise, (2 * at[2]) / aspect];
      const normal = plus(plus(unit(inCrown), unit(plus(at, center, -1)), 0.95), [0, 0.6, 0]);
      const exposed = smoothstep(0.25, 1.05, Math.sqrt(dot(inCrown, inCrown)) + 0.25 * inCrown[1]);
      return [normal, lerp(0.45, 1.1, exposed) * (1 + 0.3 * jitter(lobe, 3))];
    };
    for (let n = 0; n < cards; n++) {
      const k = lobe * cards + n;
      const facing = unit(plus(direction((k * 7) % 23, 23, -0.7), way, 0.35));
      const at = plus(center, facing, lobeRadius * (isNear ? 0.6 : 0.3));
      builder.card(
        at,
        plus(facing, [jitter(k, 4), jitter(k, 5), jitter(k, 6)]),
        lobeRadius * (isNear ? 1.05 : 1.5),
        picture,
        shading,
      );
    }
  }
  return builder.model;
}

function palm(isNear: boolean): Model {
  const builder = new ModelBuilder(0.72);
  const along = (count: number): number[] => Array.from({ length: count + 1 }, (_, k) => k / count);
  const top: Point = [0.06, 0.8, 0];
  builder.limb(
    along(isNear ? 6 : 2).map((t) => [top[0] * t * t, lerp(ROOT, top[1], t), 0]),
    0.018,
    0.011,
    isNear ? 7 : 3,
  );
  const shading: Shading = (at) => [plus(unit(plus(at, top, -1)), [0, 1, 0]), 0.7 + 1.6 * (at[1] - 0.7)];
  const count = isNear ? 22 : 14;
  for (let n = 0; n < count; n++) {
    const [x, y, z] = direction(n, count, -0.25);
    const line = along(isNear ? 4 : 2).map((t) => plus(plus(top, [x, y, z], 0.36 * t), [0, -0.17, 0], t * t));
    builder.strip(line, around(n * GOLDEN_TURN + 0.25, 0.07, 0), 0.035, PICTURES.frond, shading);
  }
  return builder.model;
}

/** A ball cut by planes, half sunk in the ground. */
function rock(isNear: boolean): Model {
  const builder = new ModelBuilder(1);
  const cuts = Array.from({ length: 15 }, (_, n) => ({
    normal: unit(plus(direction(n, 15, -0.8), [jitter(n, 7), jitter(n, 8), jitter(n, 9)], 0.7)),
    distance: 0.8 + 0.3 * jitter(n, 10),
  }));
  const [rings, sides] = isNear ? [8, 13] : [3, 6];
  for (let ring = 0; ring <= rings; ring++) {
    const [flat, , up] = around(0.25 - (0.42 * ring) / rings, 1, 0);
    for (let side = 0; side < sides; side++) {
      const way = around((side + ring / 2) / sides, flat, up);
      const reachOf = ({ normal, distance }: (typeof cuts)[number]): number =>
        distance / Math.max(dot(normal, way), 0.01);
      const cut = cuts.reduce((best, next) => (reachOf(next) < reachOf(best) ? next : best));
      const reach = Math.min(reachOf(cut), 1.05);
      const at: Point = [0.56 * way[0] * reach, 0.2 + way[1] * reach, 0.5 * way[2] * reach];
      const a = builder.vertex(at, plus(cut.normal, way, 0.3), 0.55 + 0.45 * smoothstep(-0.1, 0.5, at[1]), 0, 0, 0);
      const b = a - side + ((side + 1) % sides);
      if (ring < rings) builder.model.indices.push(a, b, a + sides, b, b + sides, a + sides);
    }
  }
  return builder.model;
}

const MAKERS: Record<ScatterKind, (isNear: boolean) => Model> = {
  conifer,
  broadleaf: (isNear) => leafy(CROWNS.broadleaf, isNear),
  palm,
  "dryland-tree": (isNear) => leafy(CROWNS.dryland, isNear),
  bush: (isNear) => leafy(CROWNS.bush, isNear),
  rock,
};

/** The full mesh of a kind, and a plainer one for the middle distance. */
export function modelsOf(kind: ScatterKind): [near: Model, middle: Model] {
  return [MAKERS[kind](true), MAKERS[kind](false)];
}
