// Lengths are fractions of an object's height.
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

/** Normals point mostly up, as the ground's do, and the brightness falls towards the roots. */
const lowShading: Shading = ([x, y, z]) => [
  plus([0, 1, 0], normalize([x, 0, z]), 0.45),
  lerp(0.55, 1.1, smoothstep(0, 0.8, y)),
];

/** Leaves that grow from one root, with the outer ones lower. `arch` bends their tips down. */
export function rosette(sprite: number, leaves: number, length: number, width: number, arch: number) {
  return (builder: ModelBuilder): void => {
    const count = builder.isNear ? leaves : Math.ceil(0.55 * leaves);
    for (let n = 0; n < count; n++) {
      const direction = spiralDirection(n, count, 0.25 + arch);
      const size = length * (1 + 0.4 * builder.jitter(n, 0));
      const out = onCircle(n * GOLDEN_TURN, arch, -arch);
      const line = unitSteps(builder.isNear && arch > 0.1 ? 4 : 2).map((t) =>
        plus(plus([0, -0.03, 0], direction, size * t), out, size * t * t * t),
      );
      builder.strip(
        line,
        onCircle(n * GOLDEN_TURN + 0.25, width, 0),
        arch > 0.1 ? 0 : -0.5 * width,
        sprite,
        lowShading,
      );
    }
  };
}

/** Upright cards spread over a disc, leaning outwards. */
export function tussock(sprite: number, cards: number, radius: number, width: number) {
  return (builder: ModelBuilder): void => {
    const count = builder.isNear ? cards : Math.ceil(cards / 3);
    for (let n = 0; n < count; n++) {
      const out = Math.sqrt((n + 0.5) / count);
      const foot = onCircle(n * GOLDEN_TURN, 0.7 * radius * out, -0.06);
      const top = onCircle(n * GOLDEN_TURN, radius * out, (1.05 - 0.3 * out * out) * (1 + 0.25 * builder.jitter(n, 0)));
      const half = onCircle(n * GOLDEN_TURN + 0.25 + 0.3 * builder.jitter(n, 1), width * (builder.isNear ? 1 : 1.4), 0);
      builder.strip([foot, top], half, 0, sprite, lowShading);
    }
  };
}

/** Large leaves on long stalks. */
export function taro(builder: ModelBuilder): void {
  const count = builder.isNear ? 11 : 7;
  for (let n = 0; n < count; n++) {
    const turn = n * GOLDEN_TURN;
    const height = lerp(0.98, 0.35, n / count);
    const neck = onCircle(turn, lerp(0.08, 0.34, n / count), height);
    const size = 0.42 * (1 + 0.4 * builder.jitter(n, 0));
    if (builder.isNear)
      builder.limb(
        [[0, -0.05, 0], [0.45 * neck[0], 0.6 * height, 0.45 * neck[2]], neck],
        [0.012, 0.008, 0.005],
        3,
        SPRITES.ribs,
        1.3,
      );
    const line = unitSteps(2).map((t) => plus(neck, onCircle(turn, size * (t - 0.2), 0.02 - 0.55 * size * t * t)));
    builder.strip(
      line,
      onCircle(turn + 0.25, 0.42 * size, 0),
      builder.isNear ? -0.03 : 0,
      SPRITES.broadLeaf,
      lowShading,
    );
  }
}

export function log(builder: ModelBuilder): void {
  const steps = unitSteps(builder.isNear ? 7 : 2);
  const line = steps.map((t): Point => [10 * t - 5, 0.4 - 0.1 * t + 0.1 * builder.jitter(7 * t, 0), 1.4 * t * (1 - t)]);
  const radii = steps.map((t) => lerp(0.56, 0.4, t));
  builder.limb(line, radii, builder.isNear ? 9 : 5, SPRITES.moss, 1.1);
  builder.cap(line[0], plus(line[0], line[1], -1), radii[0]);
  builder.cap(line[line.length - 1], plus(line[line.length - 1], line[line.length - 2], -1), radii[line.length - 1]);
  for (let n = 2; n < 6 && builder.isNear; n++)
    builder.limb(
      [line[n], plus(line[n], [0.5, 0.7 + builder.jitter(n, 1), n & 1 ? 0.9 : -0.9])],
      [0.14, 0.05],
      4,
      SPRITES.bark,
      0.9,
    );
}

export function stump(builder: ModelBuilder): void {
  const heights = [-0.35, 0, 0.15, 0.45, 1];
  builder.limb(
    heights.map((y) => [0, y, 0]),
    [0.7, 0.56, 0.43, 0.37, 0.34],
    builder.isNear ? 10 : 5,
    SPRITES.moss,
    1,
  );
  builder.cap([0, 0.995, 0], [0, 1, 0], 0.34);
  for (let n = 0; n < 5 && builder.isNear; n++)
    builder.limb(
      [onCircle(n / 5, 0.25, 0.3), onCircle(n / 5 + 0.01, 0.52, 0.03), onCircle(n / 5 + 0.03, 0.85, -0.14)],
      [0.15, 0.13, 0.06],
      4,
      SPRITES.moss,
      1,
    );
}

/** A ball cut by planes, half sunk in the ground. Few deep cuts make a block, and many shallow ones a worn stone. */
export function stone(planes: number, depth: number, roundness: number) {
  return (builder: ModelBuilder): void => {
    const cuts = Array.from({ length: planes }, (_, n) => ({
      normal: normalize(
        plus(spiralDirection(n, planes, -0.8), [builder.jitter(n, 7), builder.jitter(n, 8), builder.jitter(n, 9)], 0.7),
      ),
      distance: 1 - depth + 0.3 * builder.jitter(n, 10),
    }));
    const [rings, sides] = builder.isNear ? [7, 12] : [3, 6];
    for (let ring = 0; ring <= rings; ring++) {
      const [flat, , up] = onCircle(0.25 - (0.42 * ring) / rings, 1, 0);
      for (let side = 0; side < sides; side++) {
        const direction = onCircle((side + ring / 2) / sides, flat, up);
        const reachOf = ({ normal, distance }: (typeof cuts)[number]): number =>
          distance / Math.max(dot(normal, direction), 0.01);
        const cut = cuts.reduce((best, next) => (reachOf(next) < reachOf(best) ? next : best));
        const reach = (0.8 * Math.min(reachOf(cut), 1.05)) / (1 - depth);
        const at: Point = [0.56 * direction[0] * reach, 0.2 + direction[1] * reach, 0.5 * direction[2] * reach];
        const a = builder.vertex(
          at,
          plus(cut.normal, direction, roundness),
          0.55 + 0.45 * smoothstep(-0.1, 0.5, at[1]),
          0,
          0,
          0,
        );
        const b = a - side + ((side + 1) % sides);
        if (ring < rings) builder.mesh.indices.push(a, b, a + sides, b, b + sides, a + sides);
      }
    }
  };
}
