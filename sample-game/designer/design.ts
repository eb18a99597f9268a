import type { WorldOptions } from "terrane";
import { type Heightmap, readHeightmap } from "terrane/maps";
import { NEWEST_GENERATOR } from "../address.js";
import type { DroppedFile } from "./dropped-files.js";
import { type ErosionType, type LandformType, RANGE_SLIDERS } from "./knobs.js";

/** Only what has been moved, so that the code says no more than it must. */
export type Values = Record<string, number | undefined>;

export interface Design {
  seed: string;
  type: LandformType;
  size?: number;
  erosionType?: ErosionType;
  biomes?: string;
  landform: Values;
  erosion: Values;
  climate: Values;
  range: Values;
  file?: DroppedFile;
}

/** Metres, for a heightmap that does not say. */
const HEIGHTMAP_SIZE = 8192;
const [LEAST_SIZE, MOST_SIZE] = [256, 262144];

export function blankDesign(type: LandformType, seed: string, file?: DroppedFile): Design {
  return { seed, type, file, landform: {}, erosion: {}, climate: {}, range: {} };
}

export function sizeOf({ size, type, file }: Design): number {
  if (type !== "heightmap") return size ?? (type === "island" ? 4096 : 65536);
  return size ?? Math.min(Math.max(Math.round(file?.heightmap.size ?? HEIGHTMAP_SIZE), LEAST_SIZE), MOST_SIZE);
}

export function erosionOf({ erosionType, type }: Design): ErosionType {
  return erosionType ?? (type === "layered" ? "droplets" : "stream-power");
}

/** Fractions from 0 to 1 count too: as metres they would be no land to speak of. */
export function hasGreyLevels({ type, file }: Design): boolean {
  if (type !== "heightmap" || !file || file.choices.verticalScale) return false;
  const { range, samples } = file.heightmap;
  return range !== undefined || (samples.min >= -0.1 && samples.max <= 1.1 && samples.max > 0);
}

/** What was assumed about the file, by the reader and by the designer. */
export function notesOn(design: Design): string[] {
  if (design.type !== "heightmap" || !design.file) return [];
  const { size, notes } = readingOf(design, design.file);
  const taken = `so ${sizeOf(design)} m was taken.`;
  if (design.size !== undefined) return notes;
  if (size === undefined) return [...notes, `The file gives no size, ${taken}`];
  if (size >= LEAST_SIZE && size <= MOST_SIZE) return notes;
  return [...notes, `The file is ${Math.round(size)} m across, which no world can be, ${taken}`];
}

function rangeOf({ range }: Design): [number, number] {
  const [low, high] = RANGE_SLIDERS.map(({ key, usual }) => range[key] ?? usual ?? 0);
  return [low, high];
}

const isEmpty = (values: object): boolean => Object.keys(values).length === 0;
const named = (type: string, values: Values): unknown => (isEmpty(values) ? type : { type, ...values });

/** The options as JSON can hold them: all but a heightmap's samples. */
export function plainOptions(design: Design): Record<string, unknown> {
  const { seed, type, size, erosionType, biomes, erosion } = design;
  const climate = { ...design.climate, ...(biomes ? { biomes } : {}) };
  return {
    generator: NEWEST_GENERATOR,
    seed,
    ...(size || type === "heightmap" ? { size: sizeOf(design) } : {}),
    landform: named(type, design.landform),
    ...(erosionType || !isEmpty(erosion) ? { erosion: named(erosionOf(design), erosion) } : {}),
    ...(isEmpty(climate) ? {} : { climate }),
  };
}

/** The last reading of each file, since every slider asks for it, and few change it. */
const readings = new WeakMap<DroppedFile, Heightmap>();

function readingOf(design: Design, file: DroppedFile): Heightmap {
  if (!hasGreyLevels(design)) return file.heightmap;
  const [range, last] = [rangeOf(design), readings.get(file) ?? file.heightmap];
  const reading = String(last.range) === String(range) ? last : readHeightmap(file.bytes, { ...file.options, range });
  readings.set(file, reading);
  return reading;
}

export function worldOptions(design: Design): WorldOptions {
  const { type, file } = design;
  if (type !== "heightmap" || !file) return plainOptions(design);
  const { landform } = readingOf(design, file);
  return { ...plainOptions(design), landform: { ...landform, ...design.landform } };
}

function literal(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, part]) => `${key}: ${literal(part, `${indent}  `)}`);
  return `{\n${entries.map((entry) => `${indent}  ${entry},\n`).join("")}${indent}}`;
}

export function codeFor(design: Design): string {
  const { type, file } = design;
  const options = plainOptions(design);
  if (type !== "heightmap" || !file)
    return `import { createWorld } from "terrane";\n\nconst world = await createWorld(${literal(options)});`;
  const settings = Object.entries(design.landform).map(([key, value]) => `, ${key}: ${value}`);
  const landform = settings.length > 0 ? `landform: { ...landform${settings.join("")} }` : "landform";
  const fetched = (name: string): string => `await bytesOf(${JSON.stringify(encodeURIComponent(name))})`;
  const reading = [
    ...Object.entries({ fileName: file.name, ...file.choices }).map(([key, value]) => `${key}: ${literal(value)}`),
    ...file.companions.map(([option, name]) => `${option}: ${fetched(name)}`),
    ...(hasGreyLevels(design) ? [`range: [${rangeOf(design).join(", ")}]`] : []),
  ];
  return [
    'import { createWorld } from "terrane";',
    'import { readHeightmap } from "terrane/maps";',
    "",
    "const bytesOf = async (url) => (await fetch(url)).arrayBuffer();",
    `const { landform } = readHeightmap(${fetched(file.name)}, {`,
    ...reading.map((entry) => `  ${entry},`),
    "});",
    `const world = await createWorld(${literal({ ...options, landform: null }).replace(/^ {2}landform: null/m, `  ${landform}`)});`,
  ].join("\n");
}
