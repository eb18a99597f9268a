// What both pages know of a world before it is made. It is plain data, so that an address can hold it.
import type { WorldOptions } from "terrane";
import type { HeightmapOptions } from "terrane/maps";

export type Values = Record<string, unknown>;

/** What a person may say of a file, where it does not say itself. */
export type ReadingChoices = Pick<
  HeightmapOptions,
  "format" | "cellUnit" | "verticalScale" | "decimalMark" | "columns" | "band"
>;

/** A heightmap does not fit in an address, so the browser stores its files and the address names them. */
export interface HeightmapSource {
  id: string;
  name: string;
  choices?: ReadingChoices;
  /** Metres at black and at white, if the samples are grey levels. */
  range?: [number, number];
}

export interface Design {
  /** All but a heightmap's samples. They may come from an address, and Terrane checks them. */
  options: Values & { seed: string; generator: WorldOptions["generator"] };
  /** It counts only while the landform is `"heightmap"`. */
  heightmap?: HeightmapSource;
}

export const isValues = (value: unknown): value is Values =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The settings of an option such as `landform`, for which a bare name means `{ type: name }`. */
export function settingsOf({ options }: Design, option: string): Values {
  const value = options[option];
  if (typeof value === "string") return { type: value };
  return isValues(value) ? value : {};
}

export function landformOf(design: Design): string {
  const { type } = settingsOf(design, "landform");
  return typeof type === "string" ? type : "tectonic";
}

export const heightmapOf = (design: Design): HeightmapSource | undefined =>
  landformOf(design) === "heightmap" ? design.heightmap : undefined;

export const withSeed = (design: Design, seed: string): Design => ({ ...design, options: { ...design.options, seed } });
