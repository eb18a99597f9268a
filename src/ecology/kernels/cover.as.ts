// AssemblyScript. The rules for what covers the ground; cover.ts binds them. Shares run from 0 to 1.
import { clamp, lerp, maxOf, minOf, NoiseSample, sampleNoise, smoothstep } from "../../math/kernels/scalars.as";
import { WATERED_REACH } from "../constants";
import { biomePair, findInBiomeTable } from "./biomes.as";

/** The ground at one point, in the order in which `Cover.describe` writes it. */
@unmanaged export class CoverInput {
  x: f64;
  z: f64;
  /** Metres between the samples of the ground. */
  cell: f64;
  height: f64;
  riseEast: f64;
  riseNorth: f64;
  soil: f64;
  flow: f64;
  scree: f64;
  /** Metres above the nearby water, or infinite. */
  aboveWater: f64;
  isSea: f64;
  isRiver: f64;
  riverEdge: f64;
  temperature: f64;
  rainfall: f64;
  ice: f64;
  dunes: f64;
  /** How well the rule of a game's own biome holds there, and that biome's row. */
  placedShare: f64;
  placedTrees: f64;
  placedGrass: f64;
  placedRed: f64;
  placedGreen: f64;
  placedBlue: f64;
}

/** In the order of the getters of `Cover`, which explains them. */
@unmanaged export class CoverSample {
  temperature: f64;
  slope: f64;
  lushness: f64;
  hue: f64;
  trees: f64;
  bushes: f64;
  grass: f64;
  stones: f64;
  gravel: f64;
  sand: f64;
  snow: f64;
  conifers: f64;
  dryland: f64;
  palms: f64;
}

/** °C between which trees give out. */
const TREE_LINE_FROM = -1.5;
const TREE_LINE_TO = 2.5;
/** Metres above the sea that waves keep bare. */
const BEACH_TOP = 2.4;
const NOISE_BYTES = 65536;

/** The tables of the three noises: for woods and clearings, for groves, and for thickets. */
export const coverNoises = memory.data(3 * NOISE_BYTES, 16);
/** Room for one call from outside. */
export const coverInput = memory.data(offsetof<CoverInput>(), 16);
export const coverSample = memory.data(offsetof<CoverSample>(), 16);
const broad = changetype<NoiseSample>(memory.data(32, 16));
const middle = changetype<NoiseSample>(memory.data(32, 16));
const fine = changetype<NoiseSample>(memory.data(32, 16));

let closure: f64 = 0;
let glades: f64 = 0;
let flats: f64 = 0;

/** As `CoverRules` explains them. */
export function setCoverRules(givenClosure: f64, givenGlades: f64, givenFlats: f64): void {
  closure = givenClosure;
  glades = givenGlades;
  flats = givenFlats;
}

// What the steps hand on to each other.
/** Noise finer than the samples would only speckle, so it fades out by these. */
let fineShare: f64 = 0;
let middleShare: f64 = 0;
/** How far the ground leans away from the sun. */
let shade: f64 = 0;
let rainfall: f64 = 0;
/** Rain against heat; 1 is about enough for forest. */
let humidity: f64 = 0;
let biomeTrees: f64 = 0;
let biomeGrass: f64 = 0;
let onIce: f64 = 0;
let onDunes: f64 = 0;
let byRiver: f64 = 0;
let watered: f64 = 0;
let rooted: f64 = 0;
let woods: f64 = 0;
/** How much it is a stream's bed, and a shore; and the metres above the water at which the shore ends. */
export let gully: f64 = 0;
export let shore: f64 = 0;
export let beachTop: f64 = 0;

@inline function findSlope(ground: CoverInput, cover: CoverSample): void {
  fineShare = smoothstep(32, 8, ground.cell);
  middleShare = smoothstep(160, 32, ground.cell);
  cover.slope = sqrt(ground.riseEast * ground.riseEast + ground.riseNorth * ground.riseNorth);
  shade = clamp(ground.riseNorth, -0.7, 0.7);
  cover.hue = 0.6 * middle.d * middleShare + 0.4 * broad.d;
}

@inline function findClimate(ground: CoverInput, cover: CoverSample): void {
  cover.temperature = ground.temperature + (0.7 * broad.b + 0.4 * middle.b * middleShare);
  rainfall = ground.rainfall * (1 + 0.12 * broad.c);
  humidity = rainfall / (330 + 26 * maxOf(cover.temperature, 0));
  findInBiomeTable(cover.temperature, rainfall, ground.height);
  const plants = biomePair(0);
  biomeTrees = lerp(f64x2.extract_lane(plants, 0), ground.placedTrees, ground.placedShare);
  biomeGrass = lerp(f64x2.extract_lane(plants, 1), ground.placedGrass, ground.placedShare);
  const ragged = middle.c * middleShare;
  onIce = smoothstep(35, 60, ground.ice + 15 * ragged);
  onDunes = smoothstep(1.2, 3.5, ground.dunes + ragged);
}

@inline function findWater(ground: CoverInput, cover: CoverSample): void {
  const cell = ground.cell;
  const above = ground.aboveWater;
  gully = smoothstep(12 + 2 * cell, 90 + 8 * cell, ground.flow);
  if (ground.isSea > 0) beachTop = BEACH_TOP * (1 + 0.35 * middle.c) * (1 - flats * smoothstep(0.035, 0.008, cover.slope));
  else beachTop = ground.isRiver > 0 ? 0.3 + maxOf(1.6 * fine.c, 0) : 0.7;
  byRiver = smoothstep(<f64>WATERED_REACH + cell, 2, ground.riverEdge) * smoothstep(7 + cell / 4, 2, above);
  watered = maxOf(0.45 * gully, byRiver);
  shore = smoothstep(1.25 * beachTop, 0.6 * beachTop, above);
  if (ground.isRiver > 0) shore *= smoothstep(5 + 3 * fine.d, 1, ground.riverEdge) * smoothstep(12, 4, cell);
  cover.lushness = clamp(smoothstep(0.35, 1.35, humidity) + 0.6 * watered + 0.13 * cover.hue - 0.12 * shade, 0, 1);
}

@inline function findSnow(ground: CoverInput, cover: CoverSample): void {
  const snowLine = lerp(-7, 0.8, smoothstep(600, 1400, ground.height));
  const warmth = cover.temperature - snowLine + 1.5 * shade - 1.5 * gully;
  const snow = maxOf(smoothstep(2.4, -2.4, warmth) * smoothstep(60, 260, rainfall), onIce);
  const footing = ground.soil + 0.12 * smoothstep(0.9, 1.6, humidity);
  rooted = (1 - shore) * (1 - snow) * smoothstep(0.01, 0.16, footing) * (1 - 0.97 * onDunes);
  cover.snow = ground.aboveWater < 0 ? 0 : snow;
}

@inline function findTrees(ground: CoverInput, cover: CoverSample): void {
  const suited = biomeTrees + 0.34 * watered * smoothstep(0.1, 0.5, humidity + byRiver);
  const closing = closure * smoothstep(0.4, 0.95, suited);
  const patchiness = 0.5 * broad.a + 0.33 * middle.a * middleShare + 0.14 * fine.a * fineShare;
  woods =
    smoothstep(-0.13, 0.2, 0.8 * minOf(suited, 1) - 0.45 + patchiness - 0.12 * shade + 0.25 * closing) *
    smoothstep(0.02, 0.25, suited) *
    (1 - glades * smoothstep(0.5, 0.72, middle.c * middleShare + 0.3 * fine.c * fineShare));
  const hardy = smoothstep(TREE_LINE_FROM, TREE_LINE_TO, cover.temperature) * smoothstep(1.15, 0.7, cover.slope) * (1 - 0.7 * ground.scree);
  const loneTrees = 0.1 * minOf(suited, 0.2) * (1.2 + middle.d);
  // Floods keep a river's banks open, and much of its plain where there is rain enough for meadow.
  const meadow = smoothstep(2.6, 4, ground.soil) * smoothstep(0.7, 1.1, humidity) * smoothstep(0.5, -0.1, middle.a + 0.4 * fine.a);
  const flooded = maxOf(smoothstep(<f64>WATERED_REACH, 5, ground.riverEdge), meadow * (1 - closing));
  cover.trees = maxOf(woods * (1 - 0.9 * flooded), loneTrees) * hardy * rooted;
}

@inline function findUndergrowth(ground: CoverInput, cover: CoverSample): void {
  const temperature = cover.temperature;
  const grass = biomeGrass * 1.15 + 0.5 * biomeTrees + 0.7 * watered * smoothstep(0.1, 0.6, humidity + byRiver);
  cover.grass = minOf(grass, 1) * rooted;
  const thicket = smoothstep(-0.1, 0.7, fine.b);
  const scrub = 0.22 * smoothstep(-0.1, 0.35, humidity) * smoothstep(1, 0.6, humidity);
  cover.bushes =
    (1.3 * woods * (1.12 - woods) + scrub + 0.3 * watered + 0.03) *
    (0.15 + thicket) *
    rooted *
    smoothstep(-4, 1, temperature) *
    smoothstep(1.2, 0.8, cover.slope);
  cover.conifers = smoothstep(12.5, 5.5, temperature + 3.5 * middle.b + 1.5 * fine.d);
  cover.dryland = smoothstep(1, 0.6, humidity + 0.8 * byRiver) * smoothstep(10, 17, temperature);
  cover.palms = smoothstep(18, 23, temperature) * (0.15 + 0.8 * smoothstep(12, 3, ground.aboveWater));
}

@inline function findBareGround(ground: CoverInput, cover: CoverSample): void {
  const slope = cover.slope;
  const ridged = 1 - abs(middle.c + 0.4 * fine.c);
  const outcrops = 0.5 * ridged * ridged * ridged * smoothstep(2.2, 0.2, ground.soil);
  cover.stones = clamp(outcrops + 0.35 * minOf(slope, 0.8) + 0.7 * ground.scree, 0, 1) * (1 - onDunes);
  const dunes = smoothstep(0.42, 0.2, humidity + 0.1 * broad.a) * smoothstep(6, 14, cover.temperature) * (1 - watered);
  const shingle = ground.isSea > 0 ? smoothstep(0.22, 0.45, slope) : smoothstep(-0.6, 0.1, middle.b + 3 * slope);
  cover.sand = maxOf(maxOf(shore * (1 - shingle), dunes * smoothstep(0.3, 0.1, slope)), onDunes);
  cover.gravel = maxOf(maxOf(shore, ground.scree * (1 - 0.55 * cover.grass)), 0.8 * gully * (1 - cover.grass)) * (1 - onDunes);
}

export function sampleCover(ground: CoverInput, cover: CoverSample): void {
  sampleNoise(broad, coverNoises, 1.0 / 620, ground.x, ground.z);
  sampleNoise(middle, coverNoises + NOISE_BYTES, 1.0 / 130, ground.x, ground.z);
  sampleNoise(fine, coverNoises + 2 * NOISE_BYTES, 1.0 / 31, ground.x, ground.z);
  findSlope(ground, cover);
  findClimate(ground, cover);
  findWater(ground, cover);
  findSnow(ground, cover);
  findTrees(ground, cover);
  findUndergrowth(ground, cover);
  findBareGround(ground, cover);
}

/** How readily rock shows. `kept` is the share of the ground that no edit has turned over. */
export function barenessOf(cover: CoverSample, soil: f64, kept: f64): f64 {
  const natural = 0.62 - 0.2 * smoothstep(0, 0.6, soil) - 0.1 * cover.grass - 0.12 * cover.trees - 0.1 * cover.gravel;
  return lerp(smoothstep(0.25, 0, soil), natural + 0.1 * (1 - cover.lushness), kept);
}
