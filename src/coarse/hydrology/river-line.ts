import { valueNoise } from "../../math/hash.js";
import { clamp, cosTurns, length2, sinTurns, smoothstep } from "../../math/portable.js";

/** A class, so that all points have one shape for the engine to compile for. */
export class LinePoint {
  x: number;
  y: number;
  z: number;
  width: number;
  plain: number;
  /** Its depth, as a multiple of what its width would give. */
  pool = 1;

  constructor(x: number, y: number, z: number, width: number, plain: number) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.width = width;
    this.plain = plain;
  }

  movedTo(x: number, y: number, z: number): LinePoint {
    return new LinePoint(x, y, z, this.width, this.plain);
  }
}

/** `a`, moved by shares of the way to `b` and to `c`. */
function blend(a: LinePoint, b: LinePoint, toB: number, c: LinePoint, toC: number): LinePoint {
  return new LinePoint(
    a.x + (b.x - a.x) * toB + (c.x - a.x) * toC,
    a.y + (b.y - a.y) * toB + (c.y - a.y) * toC,
    a.z + (b.z - a.z) * toB + (c.z - a.z) * toC,
    a.width + (b.width - a.width) * toB + (c.width - a.width) * toC,
    a.plain + (b.plain - a.plain) * toB + (c.plain - a.plain) * toC,
  );
}

const midway = (a: LinePoint, b: LinePoint): LinePoint => blend(a, b, 0.5, a, 0);

export function distance(a: LinePoint, b: LinePoint): number {
  return length2(a.x - b.x, a.z - b.z);
}

/** Moves each point towards the middle of its neighbours; the ends stay. */
export function relaxed(line: LinePoint[]): LinePoint[] {
  return line.map((point, i) =>
    i === 0 || i === line.length - 1 ? point : blend(point, line[i - 1], 0.21, line[i + 1], 0.21),
  );
}

/** The quadratic B-spline through the line's ends, with points about `step` metres apart. */
export function spline(line: LinePoint[], step: number): LinePoint[] {
  const last = line.length - 1;
  const result: LinePoint[] = [];
  for (let i = Math.min(1, last - 1); i < last; i++) {
    const from = i <= 1 ? line[0] : midway(line[i - 1], line[i]);
    const to = i === last - 1 ? line[last] : midway(line[i], line[i + 1]);
    const count = Math.max(1, Math.round(distance(from, to) / step));
    for (let k = 0; k < count; k++) {
      const t = k / count;
      result.push(blend(from, line[i], 2 * t * (1 - t), to, t * t));
    }
  }
  result.push(line[last]);
  return result;
}

/** Swings the line from side to side within its floodplain, in loops some twelve widths long, of uneven size. */
export function meandering(line: LinePoint[], step: number, key: number): LinePoint[] {
  const result: LinePoint[] = [];
  const last = line.length - 1;
  for (let i = 0, phase = 0; i <= last; i++) {
    const point = line[i];
    const behind = line[Math.max(i - 3, 0)];
    const ahead = line[Math.min(i + 3, last)];
    const usual = Math.max(15 * point.width, 10 * step);
    phase += distance(line[Math.max(i - 1, 0)], point) / (usual * (1.15 + 0.6 * valueNoise(key, phase * 1.3, 0)));
    const span = distance(behind, ahead) || 1;
    const toEnd = Math.min(i, last - i) * step;
    const room =
      clamp(0.75 * point.plain + 0.6 * point.width, 0.7 * step, 0.3 * usual) * smoothstep(0, 0.6 * usual, toEnd);
    const swing = room * clamp(0.62 + 0.6 * valueNoise(key, phase * 1.1, 7), 0.1, 1);
    const sine = sinTurns(phase);
    const aside = swing * sine + 0.7 * room * valueNoise(key, phase * 0.6, 13);
    // Moving points along the line as well as across it rounds the sine into loops.
    const along = -((swing * swing) / usual) * 2.3 * sine * cosTurns(phase);
    const dx = (ahead.x - behind.x) / span;
    const dz = (ahead.z - behind.z) / span;
    result.push(point.movedTo(point.x - dz * aside + dx * along, point.y, point.z + dx * aside + dz * along));
  }
  return result;
}
