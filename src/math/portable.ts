// Math.sin, exp, log, pow and their kin differ between engines. These use only exactly rounded operations.

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

export function lerp(from: number, to: number, t: number): number {
  return from + (to - from) * t;
}

/** 0 at `from`, 1 at `to`; `from` may be the greater. */
export function smoothstep(from: number, to: number, value: number): number {
  const t = (value - from) / (to - from);
  return t <= 0 ? 0 : t >= 1 ? 1 : t * t * (3 - 2 * t);
}

/** A smooth hump: 1 at 0, and 0 from ±1 outward. */
export function bell(t: number): number {
  const rest = 1 - t * t;
  return rest > 0 ? rest * rest : 0;
}

export function length2(x: number, z: number): number {
  return Math.sqrt(x * x + z * z);
}

/** The sine of an angle in whole turns, within 4e-6. */
export function sinTurns(turns: number): number {
  let t = turns - Math.floor(turns + 0.5);
  if (t > 0.25) t = 0.5 - t;
  else if (t < -0.25) t = -0.5 - t;
  const x = t * 2 * Math.PI;
  const square = x * x;
  return x * (1 - (square / 6) * (1 - (square / 20) * (1 - (square / 42) * (1 - square / 72))));
}

export function cosTurns(turns: number): number {
  return sinTurns(turns + 0.25);
}

const bits = new DataView(new ArrayBuffer(8));

/** For positive values, within 1e-7. */
export function log2(value: number): number {
  bits.setFloat64(0, value * Math.SQRT2);
  const exponent = (bits.getUint16(0) >> 4) - 1023;
  const mantissa = value * powerOfTwo(-exponent);
  const t = (mantissa - 1) / (mantissa + 1);
  const square = t * t;
  return exponent + (2 / Math.LN2) * t * (1 + square * (1 / 3 + square * (1 / 5 + square / 7)));
}

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (clamp(exponent, -1022, 1023) + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** Within two parts in ten million, and exact at whole numbers. */
export function exp2(value: number): number {
  const whole = Math.floor(value + 0.5);
  const x = (value - whole) * Math.LN2;
  return powerOfTwo(whole) * (1 + x * (1 + (x / 2) * (1 + (x / 3) * (1 + (x / 4) * (1 + (x / 5) * (1 + x / 6))))));
}

/** 0 for a base that is not positive. */
export function pow(base: number, exponent: number): number {
  return base > 0 ? exp2(log2(base) * exponent) : 0;
}

/** The exponent of a power of two. */
export function levelOf(spacing: number): number {
  return 31 - Math.clz32(spacing);
}
