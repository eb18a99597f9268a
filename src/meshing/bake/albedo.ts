// The colour of the ground at a texel, in linear space.
import { BASE_LAYERS, type BaseLayer, type GroundLayers } from "../../ecology/layers.js";
import { clamp, lerp, smoothstep } from "../../math/portable.js";
import { toLinear } from "./gamma.js";
import type { BakeInputs } from "./inputs.js";
import { DIRT, GRASS, GRAVEL, type LayerShares, noisyEdge, ROCK, SAND, SNOW } from "./shares.js";

/** The linear colour of a game's custom trees, premultiplied by their fraction of a forest, and that fraction. */
export type CanopyColor = [r: number, g: number, b: number, share: number];
export type Canopies = Record<"conifers" | "broadleaves", CanopyColor>;

/** What takes the place of the scatter that is too far from the camera to be drawn. Each share is from 0 to 1. */
export interface FarScatter {
  /** How strongly bushes show as dark flecks. */
  bushes: number;
  /** How much the ground takes the colour of its trees' crowns. */
  canopy: number;
  canopies: Canopies;
}

const DRY_EARTH = [0.36, 0.245, 0.135];
const HUMUS = [0.15, 0.105, 0.062];
const PEBBLES = [0.23, 0.21, 0.18];
const QUARTZ_SAND = [0.56, 0.43, 0.26];
const FAR_DUST = [0.2, 0.18, 0.155];
const BUSH = [0.04, 0.06, 0.025];
const CANOPY = { dry: [0.09, 0.1, 0.04], lush: [0.054, 0.088, 0.028], conifer: [0.03, 0.054, 0.026] };
/** Factors on the colour of grass. The first two are also in the shader of its blades. */
const FRESH_GRASS = [0.86, 0.92, 0.95];
const DRY_GRASS = [1.5, 1.14, 1.35];
const HOLLOW_GRASS = [0.72, 0.88, 0.7];

/** A layer's linear colour. The climate and the rock colour most base layers, so theirs is a factor on that colour. */
export function colorOfLayer({ rows }: GroundLayers, name: string): number[] {
  const base = name in BASE_LAYERS && name !== "snow" ? BASE_LAYERS[name as BaseLayer].color : [255, 255, 255];
  return (rows[name] ?? rows.dirt).color.map((byte, k) => toLinear(byte / 255) / toLinear(base[k] / 255));
}

export class Albedo {
  readonly color = new Float64Array(3);
  /** The weathered colour of the bed under the texel, and how much of it shows through the dust on bare rock. */
  readonly bed = new Float64Array(4);
  /** How much of the texel an ore's stain covers. */
  stained = 0;
  /** Three floats for each layer. */
  private readonly layerColors: Float64Array;
  private readonly inputs: BakeInputs;
  private readonly shares: LayerShares;
  private readonly farness: number;
  private readonly scatter: FarScatter;

  constructor(layers: GroundLayers, inputs: BakeInputs, shares: LayerShares, farness: number, scatter: FarScatter) {
    this.layerColors = Float64Array.from(layers.names.flatMap((name) => colorOfLayer(layers, name)));
    this.inputs = inputs;
    this.shares = shares;
    this.farness = farness;
    this.scatter = scatter;
  }

  /** Finds the colour of the texel whose inputs begin at `at`, once its shares and its bed are known. */
  blend(at: number): void {
    const { layers, shares, count, woods } = this.shares;
    this.color[0] = 0;
    this.color[1] = 0;
    this.color[2] = 0;
    for (let k = 0; k < count; k++) {
      const layer = layers[k];
      if (layer === GRASS) this.addGrass(at, shares[layer]);
      else if (layer === ROCK) this.addRock(at, shares[layer]);
      else this.addLoose(at, layer, shares[layer]);
    }
    this.stained = 0;
    if (this.inputs.stain.values[at + 3] > 0) this.addStain(at);
    if (this.scatter.bushes > 0) this.addBushes(at);
    if (this.scatter.canopy * woods > 0) this.addCanopy(at);
  }

  private addGrass(at: number, share: number): void {
    const { color, layerColors, farness } = this;
    const { tint, relief, fine, middle, broad, huge } = this.inputs;
    const dry = smoothstep(-0.14, 0.28, 0.5 * (broad.values[at + 3] + middle.values[at + 2]));
    const hollow = clamp(0.7 * relief.values[at + 3] - 1.2 * (2 * relief.values[at + 2] - 1), 0, 1);
    const mottle = 1 + 0.5 * lerp(fine.values[at + 3], huge.values[at + 3], farness);
    const gain = share * (0.93 + 0.5 * middle.values[at + 3]) * mottle;
    for (let k = 0; k < 3; k++) {
      const hue = lerp(FRESH_GRASS[k], DRY_GRASS[k], dry) * lerp(1, HOLLOW_GRASS[k], hollow);
      color[k] += toLinear(tint.values[at + k]) * hue * gain * layerColors[3 * GRASS + k];
    }
  }

  private addLoose(at: number, layer: number, share: number): void {
    const { color, layerColors } = this;
    const { noise, woods } = this.shares;
    const lushness = this.inputs.vegetation.values[at + 3];
    const humus = Math.max(lushness, woods);
    for (let k = 0; k < 3; k++) {
      const debris = toLinear(this.inputs.debris.values[at + k]);
      const base =
        layer === DIRT
          ? lerp(lerp(DRY_EARTH[k], HUMUS[k], humus), debris, 0.38 - 0.25 * lushness) * (1 + 0.56 * noise)
          : layer === GRAVEL
            ? lerp(debris, PEBBLES[k], 0.35) * (1 + 0.5 * noise)
            : layer === SAND
              ? lerp(QUARTZ_SAND[k], debris, 0.16) * (1 + 0.26 * noise)
              : 1 + (layer === SNOW ? 0 : 0.24 * noise);
      color[k] += base * share * layerColors[3 * layer + k];
    }
  }

  private addRock(at: number, share: number): void {
    const { color, layerColors, bed, farness } = this;
    const { debris, broad } = this.inputs;
    const gain = share * (1 + 0.3 * broad.values[at + 2] * smoothstep(0.93, 0.65, this.shares.steepness));
    for (let k = 0; k < 3; k++) {
      const dust = lerp(toLinear(debris.values[at + k]), FAR_DUST[k], 0.6 * farness) * layerColors[3 * ROCK + k];
      color[k] += lerp(dust, bed[k], bed[3]) * gain;
    }
  }

  private addStain(at: number): void {
    const { color } = this;
    const { noise, painted, shares } = this.shares;
    const stain = this.inputs.stain.values;
    const speckle = this.inputs.fine.values[at + 3];
    const strength = stain[at + 3];
    this.stained = 0.7 * noisyEdge(0.75 * strength, noise + 0.6 * speckle, 0.35) * (1 - painted) * (1 - shares[SNOW]);
    for (let k = 0; k < 3; k++) {
      const ore = toLinear(Math.min(stain[at + k] / Math.max(strength, 0.01), 1)) * (0.65 + 0.6 * speckle);
      color[k] = lerp(color[k], ore, this.stained);
    }
  }

  private addBushes(at: number): void {
    const { color } = this;
    const { painted, shares } = this.shares;
    const { middle, relief, vegetation } = this.inputs;
    const thicket = 0.1 * relief.values[at + 3] - 0.15 * (2 * relief.values[at + 2] - 1) - middle.values[at + 3];
    if (thicket < 0.16) return;
    const room = smoothstep(0, 0.4, vegetation.values[at + 1]) * (1 - Math.max(painted, shares[SNOW], shares[ROCK]));
    const share = 0.55 * this.scatter.bushes * smoothstep(0.16, 0.3, thicket) * room;
    for (let k = 0; k < 3; k++) color[k] = lerp(color[k], BUSH[k], share);
  }

  private addCanopy(at: number): void {
    const { color } = this;
    const { woods, shares } = this.shares;
    const { tint, vegetation, broad, huge } = this.inputs;
    const { conifers, broadleaves } = this.scatter.canopies;
    const share = this.scatter.canopy * woods * (1 - 0.7 * shares[ROCK]) * (1 - shares[SNOW]);
    const gain = 1 + 0.9 * broad.values[at + 3] + 0.5 * huge.values[at + 3];
    const needled = tint.values[at + 3];
    const builtIn = 1 - lerp(broadleaves[3], conifers[3], needled);
    for (let k = 0; k < 3; k++) {
      const crowns = lerp(lerp(CANOPY.dry[k], CANOPY.lush[k], vegetation.values[at + 3]), CANOPY.conifer[k], needled);
      color[k] = lerp(color[k], (crowns * builtIn + lerp(broadleaves[k], conifers[k], needled)) * gain, share);
    }
  }
}
