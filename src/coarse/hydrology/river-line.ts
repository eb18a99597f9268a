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
      result.push(between(between(from, line[i], k / count), between(line[i], to, k / count), k / count));
    }
  }
  return [...result, { ...line[last] }];
}

/** Swings the line from side to side within its floodplain, in loops some twelve widths long. */
export function meandering(line: LinePoint[], step: number, key: number): LinePoint[] {
  let phase = 0;
  return line.map((point, i) => {
    const behind = line[Math.max(i - 2, 0)];
    const ahead = line[Math.min(i + 2, line.length - 1)];
    const wavelength = Math.max(13 * point.width, 7 * step) * (1.25 + 0.55 * valueNoise(key, phase * 0.7, 0));
    if (i > 0) phase += distance(line[i - 1], point) / wavelength;
    const span = distance(behind, ahead) || 1;
    const toEnd = Math.min(i, line.length - 1 - i) * step;
    const room = clamp(0.62 * point.plain + 0.5 * point.width, 0, 0.27 * wavelength);
    const swing = room * (0.68 + 0.32 * valueNoise(key, phase * 0.9, 7)) * smoothstep(0, 0.6 * wavelength, toEnd);
    const aside = swing * sinTurns(phase);
    // A push along the valley at twice the rate rounds a sine's crests into loops.
    const along = ((swing * swing) / wavelength) * 1.9 * sinTurns(phase) * cosTurns(phase);
    const [dx, dz] = [(ahead.x - behind.x) / span, (ahead.z - behind.z) / span];
    return { ...point, x: point.x - dz * aside + dx * along, z: point.z + dx * aside + dz * along };
  });
}
