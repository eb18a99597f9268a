import type { WorldOptions } from "terrane";
import { type Heightmap, readHeightmap } from "terrane/maps";
import { NEWEST_GENERATOR } from "../address.js";
import { type ErosionType, type LandformType, RANGE_SLIDERS } from "./knobs.js";

/** Only what has been moved, so that the code says no more than it must. */
export type Values = Record<string, number | undefined>;

export interface DroppedFile {
  name: string;
  bytes: Uint8Array;
  heightmap: Heightmap;
}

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
const LEAST_HEIGHTMAP_SIZE = 256;

export function blankDesign(type: LandformType, seed: string, file?: DroppedFile): Design {
  return { seed, type, file, landform: {}, erosion: {}, climate: {}, range: {} };
}

export function sizeOf({ size, type, file }: Design): number {
  if (type !== "heightmap") return size ?? (type === "island" ? 4096 : 65536);
  return size ?? Math.max(file?.heightmap.size ?? HEIGHTMAP_SIZE, LEAST_HEIGHTMAP_SIZE);
}

export function erosionOf({ erosionType, type }: Design): ErosionType {
  return erosionType ?? (type === "layered" ? "droplets" : "stream-power");
}

export function hasGreyLevels({ type, file }: Design): boolean {
  return type === "heightmap" && (file?.heightmap.format === "png" || file?.heightmap.format === "r16");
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

export function worldOptions(design: Design): WorldOptions {
  const { type, file, range } = design;
  if (type !== "heightmap" || !file) return plainOptions(design);
  const { landform } = isEmpty(range) ? file.heightmap : readHeightmap(file.bytes, { range: rangeOf(design) });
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
  return [
    'import { createWorld } from "terrane";',
    'import { readHeightmap } from "terrane/maps";',
    "",
    `const file = await fetch(${JSON.stringify(encodeURIComponent(file.name))});`,
    "const { landform } = readHeightmap(",
    "  await file.arrayBuffer(),",
    ...(hasGreyLevels(design) ? [`  { range: [${rangeOf(design).join(", ")}] },`] : []),
    ");",
    `const world = await createWorld(${literal({ ...options, landform: null }).replace(/^ {2}landform: null/m, `  ${landform}`)});`,
  ].join("\n");
}
