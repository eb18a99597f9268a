// Blends a chunk's layers once, into maps that the ground's shader draws with a few reads.
import { columnRow } from "../../geology/bedding.js";
import type { Ground } from "../../ground/ground.js";
import { blendCell } from "../../math/grid.js";
import { clamp, lerp, smoothstep } from "../../math/portable.js";
import { bedsOf, weatheredBedTexel } from "../art/beds.js";
import { type Bitmap, blankBitmap } from "../bitmap.js";
import { canopyShareAt, CLIFF_STEEPNESS, CROWN_SHADE, FAR_DISTANCES, MAX_SHADE, PAINT_SIDE } from "../layout.js";
import { Albedo, type Canopies, type FarScatter } from "./albedo.js";
import { toLinear, toSrgbByte } from "./gamma.js";
import { BakeInputs, type BakeSources } from "./inputs.js";
import { LayerShares, ROCK, SNOW } from "./shares.js";

/** Each spans its chunk, edges included, from the south-west corner. */
export interface BakedMaps {
  /** The sRGB albedo. Alpha is 0.5, plus half the share of bare rock, minus half that of woods. */
  color: Bitmap;
  /** The normal in world space, and how much of the sky's light arrives. */
  normal: Bitmap;
  /**
   * The index of the layer that shows most, that of the next, and the second's share of the two. Alpha is the factor by
   * which water and shade change the albedo, as a fraction of `MAX_SHADE`.
   */
  layers: Bitmap | null;
}

export interface BakeOptions {
  /** The coarsest level whose chunks would carry trees. Around it, the ground takes the colour of their crowns. */
  lastTreeLevel?: number;
  canopies?: Canopies;
}

/** A chunk is typically seen from this many times its size away. */
const TYPICAL_DISTANCE = 1.7;
/** How much water darkens the ground. */
const WET_DARKENING = 0.45;
const NO_CANOPIES: Canopies = { conifers: [0, 0, 0, 0], broadleaves: [0, 0, 0, 0] };

const inputs = new BakeInputs();

class Baker {
  readonly maps: BakedMaps;
  private readonly sources: BakeSources;
  private readonly side: number;
  private readonly shares: LayerShares;
  private readonly albedo: Albedo;
  private readonly beds: Uint8ClampedArray;
  /** From 0 for a chunk that is seen from near by, to 1 for one that is seen only from afar. */
  private readonly farness: number;
  private readonly crownShade: number;

  constructor(ground: Ground, sources: BakeSources, side: number, options: BakeOptions, withLayers: boolean) {
    const { lastTreeLevel = 4, canopies = NO_CANOPIES } = options;
    const { level, cell, cells } = sources.site;
    const { layers } = ground.generator;
    const canopy = canopyShareAt(level, lastTreeLevel);
    const scatter: FarScatter = { bushes: smoothstep(0.5, 2.5, level), canopy, canopies };
    this.sources = sources;
    this.side = side;
    this.farness = smoothstep(FAR_DISTANCES[0], FAR_DISTANCES[1], TYPICAL_DISTANCE * cell * cells);
    this.crownShade = level === 0 ? CROWN_SHADE.near : CROWN_SHADE.far * (1 - canopy);
    this.shares = new LayerShares(layers, inputs, this.farness);
    this.albedo = new Albedo(layers, inputs, this.shares, this.farness, scatter);
    this.beds = bedsOf(ground).texels;
    this.maps = {
      color: blankBitmap(side, side),
      normal: blankBitmap(side, side),
      layers: withLayers ? blankBitmap(side, side) : null,
    };
  }

  bakeRow(row: number): void {
    const { side, shares, albedo } = this;
    const { paint } = this.sources;
    const { layers } = this.maps;
    const paintStep = (PAINT_SIDE - 1) / (side - 1);
    for (let column = 0, at = 0, texel = 4 * row * side; column < side; column++, at += 4, texel += 4) {
      shares.begin(at);
      if (paint) shares.addPaint(paint, column * paintStep, row * paintStep, paintStep >> 1);
      shares.addLand(at);
      if (shares.shares[ROCK] > 0) this.findBed(column, row, at);
      albedo.blend(at);
      const shade = this.putColor(at, texel);
      this.putNormal(at, texel);
      if (layers) this.putLayers(layers.texels, texel, shade);
    }
  }

  /** A map from above would smear the beds of a cliff. There it holds only the dust, and the shader adds the beds. */
  private findBed(column: number, row: number, at: number): void {
    const { bed } = this.albedo;
    const { steepness, noise } = this.shares;
    const { farness, beds } = this;
    const patches = 1.1 * inputs.broad.values[at + 2] * farness;
    const dusty = clamp(0.1 + 0.3 * farness + 0.3 * smoothstep(0.85, 0.5, steepness) + patches, 0, 1);
    bed[3] = (1 - dusty) * smoothstep(CLIFF_STEEPNESS[1], CLIFF_STEEPNESS[0], steepness);
    if (bed[3] === 0) return;
    const { site, strata } = this.sources;
    const scale = site.cells / (this.side - 1);
    const u = column * scale;
    const v = row * scale;
    const nearest = site.index(Math.round(u), Math.round(v));
    const dip = strata.risesEast[nearest] * (u - Math.round(u)) + strata.risesNorth[nearest] * (v - Math.round(v));
    const height = blendCell(site.ground.height, site.index(u | 0, v | 0), site.side, u % 1, v % 1);
    const depth = strata.tops[nearest] + dip - height + 0.9 * inputs.middle.values[at + 2] + 22 * farness * noise;
    const blur = 0.4 * site.cell * scale * steepness;
    const above = weatheredBedTexel(strata.units[nearest], columnRow(depth - blur));
    const below = weatheredBedTexel(strata.units[nearest], columnRow(depth + blur));
    for (let k = 0; k < 3; k++) bed[k] = toLinear((beds[above + k] + beds[below + k]) / 510);
  }

  /** Returns the factor by which water and shade have changed the colour. */
  private putColor(at: number, texel: number): number {
    const { texels } = this.maps.color;
    const { color, stained } = this.albedo;
    const { shares, woods } = this.shares;
    const damp = 1 - WET_DARKENING * inputs.vegetation.values[at + 2];
    const convexity = clamp(2 * inputs.relief.values[at + 2] - 1, -0.7, 0.4);
    const shade = damp * (1 + 0.3 * convexity) * (1 - this.crownShade * inputs.height.values[at + 3]);
    for (let k = 0; k < 3; k++) texels[texel + k] = toSrgbByte(color[k] * shade);
    // The beds that the shader adds would hide a stain, and would look dry.
    const rock = shares[ROCK] * (1 - stained) * lerp(damp, 1, 0.5);
    texels[texel + 3] = 127.5 * (1 + rock - woods * (1 - shares[ROCK]));
    return shade;
  }

  private putNormal(at: number, texel: number): void {
    const { texels } = this.maps.normal;
    const { shares, steepness, painted, woods } = this.shares;
    const { relief, middle, broad, debris } = inputs;
    // Bumps that are smaller than the land's own, and larger than those of any layer.
    const bumpiness = 2 * (1 - 0.7 * Math.max(shares[SNOW], painted)) * (1 - shares[ROCK]);
    const middleGain = bumpiness * (0.2 + 0.2 * steepness);
    const broadGain = bumpiness * this.farness * (0.1 + 0.6 * steepness);
    const x = 2 * relief.values[at] - 1 + middleGain * middle.values[at] + broadGain * broad.values[at];
    const z = 2 * relief.values[at + 1] - 1 + middleGain * middle.values[at + 1] + broadGain * broad.values[at + 1];
    const y = Math.sqrt(Math.max(1 - steepness * steepness, 0.002));
    const scale = 127.5 / Math.sqrt(x * x + y * y + z * z);
    texels[texel] = 127.5 + x * scale;
    texels[texel + 1] = 127.5 + y * scale;
    texels[texel + 2] = 127.5 + z * scale;
    const hollow = Math.min(2 * relief.values[at + 2] - 1, 0);
    texels[texel + 3] = 255 * debris.values[at + 3] * (1 + 0.5 * hollow) * (1 - 0.1 * woods);
  }

  private putLayers(texels: Uint8ClampedArray, texel: number, shade: number): void {
    const { layers, shares, count } = this.shares;
    let first = layers[0];
    let second = first;
    for (let k = 1; k < count; k++) {
      const layer = layers[k];
      if (shares[layer] > shares[first]) {
        second = first;
        first = layer;
      } else if (second === first || shares[layer] > shares[second]) second = layer;
    }
    texels[texel] = first;
    texels[texel + 1] = second;
    texels[texel + 2] = second === first ? 0 : (255 * shares[second]) / (shares[first] + shares[second]);
    texels[texel + 3] = (255 * shade) / MAX_SHADE;
  }
}

/** Bakes maps of `side` texels a side, which is 65, 129 or 257. */
export function bake(
  ground: Ground,
  sources: BakeSources,
  side: number,
  options: BakeOptions,
  withLayers: boolean,
): BakedMaps {
  const baker = new Baker(ground, sources, side, options, withLayers);
  inputs.begin(sources, ground.generator.layers.overlays.length);
  for (let row = 0; row < side; row++) {
    inputs.read(sources, row, side);
    baker.bakeRow(row);
  }
  return baker.maps;
}
