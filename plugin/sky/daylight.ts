import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** The colours at one time of day. The sky's are in gamma space, and the lights' include their intensity. */
export interface Daylight {
  toSun: Vector3;
  /** Towards the sun by day, and the moon by night. */
  toLight: Vector3;
  horizon: Color3;
  zenith: Color3;
  cloud: Color3;
  light: Color3;
  ambient: Color3;
}

/** The sine of the sun's elevation at which the moon takes over. Neither gives any light there. */
const DUSK = -0.03;

/** By the sine of the sun's elevation: the horizon, zenith, cloud, light and ambient colours. */
// biome-ignore format: a table
const KEYFRAMES: [number, ...number[][]][] = [
  [-0.2, [0.1, 0.14, 0.23],  [0.04, 0.06, 0.13], [0.15, 0.18, 0.26], [0.3, 0.42, 0.72], [0.07, 0.1, 0.19]   ],
  [DUSK, [0.56, 0.44, 0.46], [0.15, 0.2, 0.4],   [0.7, 0.42, 0.4],   [0, 0, 0],         [0.25, 0.25, 0.36]],
  [0.04, [0.92, 0.7, 0.56],  [0.24, 0.34, 0.58], [1.3, 0.85, 0.62],  [3.2, 1.4, 0.55],  [0.36, 0.36, 0.48]],
  [0.17, [0.82, 0.82, 0.9],  [0.28, 0.44, 0.74], [1.45, 1.3, 1.12],  [5, 3.7, 2.4],     [0.42, 0.48, 0.6] ],
  [0.38, [0.7, 0.84, 1.02],  [0.3, 0.49, 0.82],  [1.5, 1.48, 1.45],  [4.7, 4.3, 3.6],   [0.56, 0.64, 0.77]],
  [0.75, [0.72, 0.85, 1.02], [0.29, 0.49, 0.84], [1.5, 1.5, 1.5],    [3.7, 3.55, 3.2],  [0.56, 0.64, 0.77]],
];

/** At an equinox, 45° north: the sun rises in the east at 6, and sets in the west at 18. */
export function daylightAt(hour: number): Daylight {
  const turned = ((hour - 12) / 12) * Math.PI;
  const toSun = new Vector3(-Math.sin(turned), Math.SQRT1_2 * Math.cos(turned), -Math.SQRT1_2 * Math.cos(turned));
  const next = Math.max(
    KEYFRAMES.findIndex(([height]) => height > toSun.y),
    1,
  );
  const [low, ...before] = KEYFRAMES[next - 1];
  const [high, ...after] = KEYFRAMES[next];
  const share = Math.max((toSun.y - low) / (high - low), 0);
  const [horizon, zenith, cloud, light, ambient] = before.map((color, k) =>
    Color3.Lerp(Color3.FromArray(color), Color3.FromArray(after[k]), share),
  );
  return { toSun, toLight: toSun.y > DUSK ? toSun : toSun.negate(), horizon, zenith, cloud, light, ambient };
}
