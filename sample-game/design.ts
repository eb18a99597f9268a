// The description of a world that the game and the designer share. It is plain data, so that a URL can hold it.
import type { WorldOptions } from "terrane";
import type { HeightmapOptions } from "terrane/maps";

export type JsonObject = Record<string, unknown>;

/** The options that the user may set for a file that does not state them itself. */
export type ReadOptions = Pick<
  HeightmapOptions,
  "format" | "cellUnit" | "verticalScale" | "decimalMark" | "columns" | "band"
>;

/** A heightmap does not fit in a URL, so the browser stores its files and the URL names them. */
export interface HeightmapSource {
  id: string;
  name: string;
  choices?: ReadOptions;
  /** Metres at black and at white, if the samples are grey levels. */
  range?: [number, number];
}

export interface Design {
  /** The world's options, without a heightmap's samples. They may come from a URL, and Terrane checks them. */
  options: JsonObject & { seed: string; generator: WorldOptions["generator"] };
  /** It counts only while the landform is `"heightmap"`. */
  heightmap?: HeightmapSource;
}

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The settings of an option such as `landform`, for which a bare name means `{ type: name }`. */
export function settingsOf({ options }: Design, option: string): JsonObject {
  const value = options[option];
  if (typeof value === "string") return { type: value };
  return isJsonObject(value) ? value : {};
}

export function landformOf(design: Design): string {
  const { type } = settingsOf(design, "landform");
  return typeof type === "string" ? type : "tectonic";
}

export const heightmapOf = (design: Design): HeightmapSource | undefined =>
  landformOf(design) === "heightmap" ? design.heightmap : undefined;

export const withSeed = (design: Design, seed: string): Design => ({ ...design, options: { ...design.options, seed } });
