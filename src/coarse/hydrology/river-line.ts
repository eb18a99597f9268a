import { valueNoise } from "../../math/hash.js";
import { clamp, cosTurns, length2, lerp, sinTurns, smoothstep } from "../../math/portable.js";

export interface LinePoint {
  x: number;
  y: number;
  z: number;
  width: number;
  plain: number;
}

function between(a: LinePoint, b: LinePoint, t: number): LinePoint {
  return {
    x: lerp(a.x, b.x, t),
    y: lerp(a.y, b.y, t),
    z: lerp(a.z, b.z, t),
    width: lerp(a.width, b.width, t),
    plain: lerp(a.plain, b.plain, t),
  };
}

/** On the quadratic curve from `a` to `c` that leans towards `b`. */
function onCurve(a: LinePoint, b: LinePoint, c: LinePoint, t: number): LinePoint {
  const toB = 2 * t * (1 - t);
  const toC = t * t;
  return {
    x: a.x + (b.x - a.x) * toB + (c.x - a.x) * toC,
    y: a.y + (b.y - a.y) * toB + (c.y - a.y) * toC,
    z: a.z + (b.z - a.z) * toB + (c.z - a.z) * toC,
    width: a.width + (b.width - a.width) * toB + (c.width - a.width) * toC,
    plain: a.plain + (b.plain - a.plain) * toB + (c.plain - a.plain) * toC,
  };
}

export function distance(a: LinePoint, b: LinePoint): number {
  return length2(a.x - b.x, a.z - b.z);
}

/** Moves each point towards the middle of its neighbours; the ends stay. */
export function relaxed(line: LinePoint[]): LinePoint[] {
  return line.map((point, i) =>
    i === 0 || i === line.length - 1 ? point : between(point, between(line[i - 1], line[i + 1], 0.5), 0.42),
  );
}

/** The quadratic B-spline through the line's ends, with points about `step` metres apart. */
export function spline(line: LinePoint[], step: number): LinePoint[] {
  const last = line.length - 1;
  const result: LinePoint[] = [];
  for (let i = Math.min(1, last - 1); i < last; i++) {
    const from = i <= 1 ? line[0] : between(line[i - 1], line[i], 0.5);
    const to = i === last - 1 ? line[last] : between(line[i], line[i + 1], 0.5);
    const count = Math.max(1, Math.round(distance(from, to) / step));
    for (let k = 0; k < count; k++) {
      result.push(onCurve(from, line[i], to, k / count));
    }
  }
  return [...result, { ...line[last] }];
}

/** Swings the line from side to side within its floodplain, in loops some twelve widths long, of uneven size. */
export function meandering(line: LinePoint[], step: number, key: number): LinePoint[] {
  let phase = 0;
  return line.map((point, i) => {
    const behind = line[Math.max(i - 3, 0)];
    const ahead = line[Math.min(i + 3, line.length - 1)];
    const usual = Math.max(15 * point.width, 10 * step);
    if (i > 0) phase += distance(line[i - 1], point) / (usual * (1.15 + 0.6 * valueNoise(key, phase * 1.3, 0)));
    const span = distance(behind, ahead) || 1;
    const toEnd = Math.min(i, line.length - 1 - i) * step;
    const room =
      clamp(0.75 * point.plain + 0.6 * point.width, 0.7 * step, 0.3 * usual) * smoothstep(0, 0.6 * usual, toEnd);
    const swing = room * clamp(0.62 + 0.6 * valueNoise(key, phase * 1.1, 7), 0.1, 1);
    const aside = swing * sinTurns(phase) + 0.7 * room * valueNoise(key, phase * 0.6, 13);
    // Hurrying over the crests and lingering between them rounds a sine into loops.
    const along = -((swing * swing) / usual) * 2.3 * sinTurns(phase) * cosTurns(phase);
    const dx = (ahead.x - behind.x) / span;
    const dz = (ahead.z - behind.z) / span;
    const { y, width, plain } = point;
    return { x: point.x - dz * aside + dx * along, y, z: point.z + dx * aside + dz * along, width, plain };
  });
}
