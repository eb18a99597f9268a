// Lengths are fractions of a tree's height.
import { lerp, smoothstep } from "../../math/portable.js";
import { SPRITES } from "./atlases.js";
import {
  unitSteps,
  onCircle,
  spiralDirection,
  dot,
  GOLDEN_TURN,
  type ModelBuilder,
  plus,
  type Point,
  type Shading,
  normalize,
} from "./model.js";

/** A trunk reaches this far below the ground, so that it still meets a slope or a coarser ground mesh. */
const ROOT_Y = -0.08;

/** The shape of a tree whose crown is clusters of leaves (lobes) on branches. */
export interface Crown {
  /** The width divided by the height. */
  aspect: number;
  /** The height at which the lowest branch leaves the trunk, or 0 for a bush. */
  fork: number;
  /** The height at which the trunk ends. */
  leader: number;
  /** The trunk's radius. */
  trunk: number;
  /** How far the trunk and branches bend. */
  gnarl: number;
  /** The height at which the crown starts. */
  base: number;
  /** How much narrower the crown's top is than its middle. */
  taper: number;
  lobes: number;
  lobeRadius: number;
  /** A lobe's height over its width. */
  squash: number;
  /** The sprite of its leaves, or null for a dead tree. */
  leaves: number | null;
  /** The sprite of its bark. */
  bark: number;
}

/** The young form of a crown: narrower, lower, and on one straight stem. */
export const youngCrown = (crown: Crown): Crown => ({
  ...crown,
  fork: 0.75 * crown.fork,
  leader: lerp(crown.leader, 0.85, 0.6),
  trunk: 0.75 * crown.trunk,
  gnarl: 0.6 * crown.gnarl,
  base: 0.7 * crown.base,
  taper: crown.taper + 0.25,
  lobes: Math.round(0.8 * crown.lobes),
});

function trunkCurve({ gnarl }: Crown, builder: ModelBuilder): (y: number) => Point {
  const first = builder.jitter(0, 20);
  const second = builder.jitter(0, 21);
  return (y) =>
    plus(onCircle(first + 1.3 * y, gnarl * Math.max(y, 0), y), onCircle(second - 3.1 * y, gnarl * y * 0.4, 0));
}

function lobesOf({ aspect, base, taper, lobes, lobeRadius, squash }: Crown, builder: ModelBuilder): Point[] {
  const middle = (1 + base) / 2;
  const rise = (1 - base) / 2;
  return Array.from({ length: lobes }, (_, lobe) => {
    const [x, y, z] = spiralDirection(lobe, lobes, -0.85);
    const out = 1 + 0.6 * builder.jitter(lobe, 2);
    const wide = (aspect / 2 - lobeRadius) * out * (1 - taper * (y + 0.2));
    return [x * wide, middle + y * (rise - squash * lobeRadius) * Math.min(out, 1.08), z * wide];
  });
}

/** A point on the trunk or on a branch from which another branch may start. */
interface Fork {
  at: Point;
  radius: number;
  isTaken: boolean;
}

function buildBranches(crown: Crown, centers: Point[], builder: ModelBuilder): void {
  const { fork, leader, trunk, gnarl, bark, leaves } = crown;
  const { isNear } = builder;
  const stem = trunkCurve(crown, builder);
  const radiusAt = (y: number): number =>
    trunk *
    (lerp(1, 0.85, Math.min(y / fork, 1)) -
      0.6 * smoothstep(fork, leader + 0.05, y) +
      0.55 * smoothstep(0.05, -0.01, y));
  const heights = isNear
    ? [ROOT_Y, 0, 0.02, ...unitSteps(8).map((t) => lerp(0.06, leader, t))]
    : [ROOT_Y, fork, leader];
  builder.limb(heights.map(stem), heights.map(radiusAt), isNear ? 8 : 4, bark);
  // The outermost lobes get branches from the trunk. The others get theirs from the cheapest fork made so far.
  const forks = unitSteps(12).map(
    (t): Fork => ({ at: stem(lerp(fork, leader, t)), radius: radiusAt(lerp(fork, leader, t)), isTaken: false }),
  );
  const reachOf = ([x, , z]: Point): number => x * x + z * z;
  for (const [n, center] of centers.toSorted((a, b) => reachOf(b) - reachOf(a)).entries()) {
    const costOf = ({ at, isTaken }: Fork): number => {
      const direction = plus(center, at, -1);
      return (
        (Math.sqrt(dot(direction, direction)) + 1.5 * Math.max(0.7 * Math.sqrt(reachOf(direction)) - direction[1], 0)) *
        (isTaken ? 1.5 : 1)
      );
    };
    const from = forks.reduce((best, next) => (costOf(next) < costOf(best) ? next : best));
    const direction = plus(center, from.at, -1);
    const length = Math.sqrt(dot(direction, direction));
    const bough = unitSteps(4).map((t, k): Fork => {
      const kink: Point = [builder.jitter(n, 12 + k), builder.jitter(n, 22 + k) - 0.35, builder.jitter(n, 32 + k)];
      const at = plus(plus(from.at, direction, t), kink, (0.1 + 2.2 * gnarl) * length * 4 * t * (1 - t));
      return { at, radius: from.radius * lerp(0.62, 0.14, t), isTaken: false };
    });
    from.isTaken = true;
    forks.push(...bough.slice(1, -1));
    const drawn = isNear ? bough : [bough[0], bough[4]];
    if (isNear || leaves === null || n < 5)
      builder.limb(
        drawn.map(({ at }) => at),
        drawn.map(({ radius }) => radius),
        isNear && from.radius > 0.35 * trunk ? 5 : 3,
        bark,
      );
  }
}

function crownShading({ aspect, base }: Crown, center: Point, variation: number): Shading {
  return (at) => {
    const inCrown: Point = [(2 * at[0]) / aspect, (2 * at[1] - 1 - base) / (1 - base), (2 * at[2]) / aspect];
    const normal = plus(plus(normalize(inCrown), normalize(plus(at, center, -1)), 0.95), [0, 0.6, 0]);
    const exposed = smoothstep(0.25, 1.05, Math.sqrt(dot(inCrown, inCrown)) + 0.25 * inCrown[1]);
    return [normal, lerp(0.5, 1.1, exposed) * (1 + 0.3 * variation)];
  };
}

export function leafyTree(crown: Crown, builder: ModelBuilder): void {
  const { fork, lobeRadius, squash, leaves } = crown;
  const { isNear } = builder;
  const centers = lobesOf(crown, builder);
  if (fork > 0) buildBranches(crown, centers, builder);
  // From afar, the cards that face away are hidden by the others. Leaving them out halves a wood's overdraw.
  builder.mesh.isOneSided = !isNear && fork > 0;
  const cards = fork > 0 ? (isNear ? 9 : 3) : isNear ? 6 : 2;
  for (let k = 0; leaves !== null && k < cards * centers.length; k++) {
    const lobe = Math.floor(k / cards);
    const center = centers[lobe];
    const [x, y, z] = normalize(
      plus(spiralDirection((k * 7) % 23, 23, -0.7), normalize([center[0], 0.01, center[2]]), 0.3),
    );
    const at = plus(center, [x, y * squash, z], lobeRadius * (isNear ? 0.72 : 0.3));
    const facing = plus(
      builder.mesh.isOneSided
        ? plus([x, y, z], normalize([center[0], center[1] - (1 + crown.base) / 2, center[2]]), 0.4)
        : [x, y + 1.2 * (1 - squash), z],
      [builder.jitter(k, 4), builder.jitter(k, 5), builder.jitter(k, 6)],
    );
    builder.card(
      at,
      facing,
      lobeRadius * (isNear ? 0.92 : fork > 0 ? 1.6 : 1.45),
      leaves,
      crownShading(crown, center, builder.jitter(lobe, 3)),
    );
  }
}

/** A leafy tree with curtains of shoots that hang from each lobe. */
export function weepingTree(crown: Crown, builder: ModelBuilder): void {
  leafyTree(crown, builder);
  lobesOf(crown, builder).forEach((center, lobe) => {
    for (let n = 0; n < (builder.isNear ? 5 : 2); n++) {
      const turn = (lobe + 2 * n) * GOLDEN_TURN;
      const drop = Math.min(center[1] - 0.08, 0.42 + 0.2 * builder.jitter(lobe, n));
      const line = unitSteps(builder.isNear ? 3 : 1).map((t) =>
        plus(center, onCircle(turn, crown.lobeRadius * (0.4 + 0.8 * Math.sqrt(t)), 0.06 - (drop + 0.06) * t)),
      );
      builder.strip(
        line,
        onCircle(turn - 0.25, builder.isNear ? 0.085 : 0.14, 0),
        0,
        SPRITES.strands,
        crownShading(crown, center, 0),
      );
    }
  });
}

/**
 * A leafy tree with roots that leave the trunk at `height` and arch out to `spread`: buttresses, or a mangrove's
 * stilts.
 */
export function treeWithRoots(crown: Crown, count: number, height: number, spread: number, thickness: number) {
  return (builder: ModelBuilder, isYoung: boolean): void => {
    leafyTree(isYoung ? youngCrown(crown) : crown, builder);
    const roots = builder.isNear ? count : Math.ceil(count / 3);
    const isStilt = thickness < 0.4;
    for (let n = 0; n < roots; n++) {
      const size = 1 + 0.7 * builder.jitter(n, 15);
      const steps = unitSteps(builder.isNear ? 4 : 2);
      const line = steps.map((t) =>
        onCircle(
          n * GOLDEN_TURN,
          spread * size * (isStilt ? t * (1.6 - 0.6 * t) : t * t),
          lerp(height * size, isStilt ? ROOT_Y : -0.01, isStilt ? t * t : t * (1.8 - 0.8 * t)),
        ),
      );
      builder.limb(
        line,
        steps.map((t) => crown.trunk * thickness * lerp(1, 0.5, t)),
        builder.isNear ? 5 : 3,
        crown.bark,
      );
    }
  };
}

export function spruce(builder: ModelBuilder, isYoung: boolean): void {
  const { isNear } = builder;
  const heights = isNear ? [ROOT_Y, 0, 0.02, 0.08, 0.16, 0.26, 0.4, 0.6, 0.95] : [ROOT_Y, 0.9];
  builder.limb(
    heights.map((y) => [0, y, 0]),
    heights.map((y) => 0.0135 * (1.02 - y) + (y <= 0 ? 0.005 : 0)),
    isNear ? 8 : 3,
    SPRITES.bark,
  );
  const lowest = isYoung ? 0.12 : 0.27;
  const reachAt = (y: number): number => (0.215 * (1.07 - y)) / (1.07 - lowest);
  const shading: Shading = ([x, y, z]) => {
    const out = Math.min(Math.sqrt(x * x + z * z) / reachAt(y), 1);
    return [plus(normalize([x, 0, z]), [0, 0.75, 0]), lerp(0.45, 1.1, Math.max(out, y * y)) * (0.8 + 0.3 * y)];
  };
  const count = isNear ? 96 : 38;
  for (let n = 0; n < count; n++) {
    const t = n / count;
    const y = lerp(lowest, 0.98, t * (1.25 - 0.25 * t));
    const turn = n * GOLDEN_TURN + 0.1 * builder.jitter(n, 0);
    const reach = reachAt(y) * (1 + 0.55 * builder.jitter(n, 1));
    const tip = onCircle(turn, reach, y - reach * (0.5 - 0.45 * t));
    const half = onCircle(turn + 0.25, reach * (isNear ? 0.4 : 0.62), isNear ? 0 : reach * (n & 1 ? 0.35 : -0.35));
    const line: Point[] = isNear
      ? [[0, y, 0], onCircle(turn, 0.55 * reach, y - 0.33 * reach), tip]
      : [[0, y + 0.03, 0], tip];
    builder.strip(line, half, isNear ? 0.3 * reach : 0, SPRITES.needles, shading);
  }
  // An old tree keeps the dead stubs of the boughs that its shade has killed.
  for (let n = 0; n < 12 && isNear && !isYoung; n++) {
    const y = 0.09 + 0.015 * n;
    builder.limb(
      [[0, y, 0], onCircle(n * GOLDEN_TURN, 0.06 + 0.07 * builder.jitter(n, 2), y - 0.012)],
      [0.0016, 0.0005],
      3,
      SPRITES.bark,
    );
  }
  for (const turn of [0, 0.25])
    builder.strip(
      [
        [0, 0.82, 0],
        [0, 1.02, 0],
      ],
      onCircle(turn, 0.04, 0),
      0,
      SPRITES.needles,
      shading,
    );
}

export function palm(builder: ModelBuilder, isYoung: boolean): void {
  const { isNear } = builder;
  const top: Point = isYoung ? [0.02, 0.74, 0] : [0.11, 0.82, 0];
  const steps = unitSteps(isNear ? 9 : 2);
  builder.limb(
    steps.map((t) => [top[0] * t * t, lerp(ROOT_Y, top[1], t), 0]),
    steps.map((t) => lerp(0.017, 0.01, Math.sqrt(t)) * (isYoung ? 1.3 : 1)),
    isNear ? 7 : 3,
    SPRITES.rings,
  );
  const shading: Shading = (at) => [plus(normalize(plus(at, top, -1)), [0, 1, 0]), 0.85 + 1.6 * (at[1] - top[1])];
  const count = isNear ? 24 : 14;
  for (let n = 0; n < count; n++) {
    const direction = spiralDirection(n, count, isYoung ? 0.1 : -0.3);
    const line = unitSteps(isNear ? 4 : 2).map((t) =>
      plus(plus(top, direction, (isYoung ? 0.38 : 0.3) * t), [0, -0.14, 0], t * t),
    );
    builder.strip(line, onCircle(n * GOLDEN_TURN + 0.25, 0.06, 0), 0.03, SPRITES.frond, shading);
  }
}

export function cactus(builder: ModelBuilder, isYoung: boolean): void {
  const column = (line: Point[], radius: number): void => {
    const end = line[line.length - 1];
    const dome = builder.isNear ? [0.6, 0.92, 1] : [1];
    builder.limb(
      [...line, ...dome.map((rise) => plus(end, [0, rise * radius, 0]))],
      [...line.map(() => radius), ...dome.map((rise) => radius * Math.sqrt(1 - rise * rise))],
      builder.isNear ? 9 : 4,
      SPRITES.ribs,
      1.2,
    );
  };
  column(
    [ROOT_Y, 0.2, 0.45, 0.7, 0.95].map((y) => [0, y, 0]),
    isYoung ? 0.06 : 0.042,
  );
  for (let arm = 0; arm < (isYoung ? 1 : 3); arm++) {
    const y = 0.34 + 0.09 * arm;
    const bend = [
      [0, 0],
      [0.08, 0.005],
      [0.125, 0.04],
      [0.145, 0.1],
      [0.15, (isYoung ? 0.18 : 0.36) + 0.2 * builder.jitter(arm, 1)],
    ];
    column(
      bend.map(([out, up]) => onCircle(arm * 0.42, out, y + up)),
      isYoung ? 0.042 : 0.031,
    );
  }
}
