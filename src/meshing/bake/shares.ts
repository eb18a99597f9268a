// How much of each ground layer shows at a texel. `GroundLayers.at` answers queries by the same rules, without noise.
import { BASE_LAYERS, type BaseLayer, type GroundLayers } from "../../ecology/layers.js";
import { clamp, smoothstep } from "../../math/portable.js";
import { NO_GRASS, PAINT_SIDE } from "../layout.js";
import { type BakeInputs, OVERLAYS_A_MAP } from "./inputs.js";

const indexOf = (name: BaseLayer): number => Object.keys(BASE_LAYERS).indexOf(name);
/** The base layers come first in every world. */
export const GRASS = indexOf("grass");
export const DIRT = indexOf("dirt");
export const GRAVEL = indexOf("gravel");
export const SAND = indexOf("sand");
export const SNOW = indexOf("snow");
export const ROCK = indexOf("rock");

/** A smaller share than this would not change a byte. */
const MIN_SHARE = 0.002;

/** Turns a smooth weight into a ragged edge. It stays 0 at 0 and 1 at 1. `noise` runs from -0.5 to 0.5. */
export function noisyEdge(weight: number, noise: number, softness: number): number {
  return smoothstep(0.5 - softness, 0.5 + softness, weight + noise * 4 * weight * (1 - weight));
}

export class LayerShares {
  /** The first `count` entries are the layers that show at the texel. */
  readonly layers: Int32Array;
  count = 0;
  /** By layer. They add up to 1. */
  readonly shares: Float64Array;
  painted = 0;
  /** How much of the texel lies under trees. */
  woods = 0;
  /** The sine of the slope. */
  steepness = 0;
  /** The noise whose scale suits the edges between layers. */
  noise = 0;
  private uncovered = 1;
  /** By layer: the one that is drawn for it. A layer that the game has removed is drawn as dirt. */
  private readonly drawn: Int32Array;
  private readonly overlays: Int32Array;
  private readonly inputs: BakeInputs;
  private readonly farness: number;

  constructor({ names, rows, overlays }: GroundLayers, inputs: BakeInputs, farness: number) {
    this.layers = new Int32Array(names.length);
    this.shares = new Float64Array(names.length);
    this.drawn = Int32Array.from(names, (name, k) => (name in rows ? k : DIRT));
    this.overlays = Int32Array.from(overlays, ({ name }) => names.indexOf(name));
    this.inputs = inputs;
    this.farness = farness;
  }

  /** Starts on the texel whose inputs begin at `at`. */
  begin(at: number): void {
    const { fine, middle, broad, huge, relief } = this.inputs;
    const east = 2 * relief.values[at] - 1;
    const north = 2 * relief.values[at + 1] - 1;
    const near = 0.6 * (fine.values[at + 3] + middle.values[at + 3]);
    const far = 0.4 * (middle.values[at + 3] + huge.values[at + 3]) + 0.8 * broad.values[at + 3];
    this.steepness = Math.sqrt(east * east + north * north);
    // The noises are laid from above, and would stretch down a cliff.
    this.noise = (near + (far - near) * this.farness) * (0.35 + 0.65 * smoothstep(0.93, 0.65, this.steepness));
    while (this.count > 0) this.shares[this.layers[--this.count]] = 0;
    this.painted = 0;
  }

  /** Adds the mean of the paint map's texels within `reach` of one of them. */
  addPaint(paint: Uint8Array, column: number, row: number, reach: number): void {
    const last = PAINT_SIDE - 1;
    for (let dz = -reach; dz <= reach; dz++) {
      for (let dx = -reach; dx <= reach; dx++) {
        const at = 4 * (clamp(row + dz, 0, last) * PAINT_SIDE + clamp(column + dx, 0, last));
        if ((paint[at] | paint[at + 2]) === 0) continue;
        // The outermost texels are shared with the next square.
        const weight =
          reach === 0
            ? 1
            : ((dx * dx < reach * reach ? 2 : 1) * (dz * dz < reach * reach ? 2 : 1)) / (16 * reach * reach);
        const top = paint[at] / 255;
        const under = ((1 - top) * paint[at + 2]) / 255;
        this.add(paint[at + 1] % NO_GRASS, top * weight);
        this.add(paint[at + 3], under * weight);
        this.painted += (top + under) * weight;
      }
    }
  }

  /** Adds the overlays and the base layers, from the top down, where there is no paint. */
  addLand(at: number): void {
    const { inputs, overlays, steepness, noise } = this;
    const mineral = inputs.mineral.values;
    const grass = inputs.vegetation.values[at + 1];
    const convexity = 2 * inputs.relief.values[at + 2] - 1;
    const gully = inputs.relief.values[at + 3];
    this.uncovered = 1 - this.painted;
    this.woods = noisyEdge(inputs.vegetation.values[at], noise, 0.45) * this.uncovered;
    for (let k = overlays.length - 1; k >= 0; k--) {
      const weight = inputs.overlays[(k / OVERLAYS_A_MAP) | 0].values[at + (k % OVERLAYS_A_MAP)];
      // Alternate overlays invert the noise, so that their edges differ.
      this.cover(overlays[k], weight, k & 1 ? -noise : noise, 0.45);
    }
    this.cover(SNOW, mineral[at + 3] * smoothstep(0.86, 0.55, steepness + 0.45 * convexity), noise, 0.1);
    const exposure = steepness - 0.72 + 1.5 * (mineral[at] - 0.5);
    this.cover(ROCK, smoothstep(-0.2, 0.2, exposure + 0.3 * convexity), noise, 0.2);
    this.cover(GRASS, grass * (1 - 0.55 * this.woods * (1 - this.farness)), noise, 0.45);
    this.cover(SAND, mineral[at + 2], 0.5 * noise - convexity, 0.5);
    const scree = (0.3 * gully + 0.35 * smoothstep(0.3, 0.65, steepness)) * (1 - grass);
    this.cover(GRAVEL, Math.min(mineral[at + 1] + scree, 1), noise, 0.45);
    this.add(DIRT, this.uncovered);
  }

  /** Lays a layer over a part of what those above it left uncovered. */
  private cover(layer: number, weight: number, noise: number, softness: number): void {
    if (weight === 0) return;
    const share = this.uncovered * noisyEdge(weight, noise, softness);
    this.uncovered -= share;
    this.add(layer, share);
  }

  private add(layer: number, share: number): void {
    if (share < MIN_SHARE) return;
    const drawn = this.drawn[layer];
    if (this.shares[drawn] === 0) this.layers[this.count++] = drawn;
    this.shares[drawn] += share;
  }
}
