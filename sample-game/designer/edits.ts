// The changes that the designer makes. Each returns a new design, and leaves the other settings alone.
import { NEWEST_GENERATOR } from "../address.js";
import { type Design, type HeightmapSource, landformOf, settingsOf, type JsonObject } from "../design.js";

export type Edit = (design: Design) => Design;
export type Group = "landform" | "erosion" | "climate";

export const DEFAULT_DESIGN: Design = { options: { landform: "tectonic", seed: "42", generator: NEWEST_GENERATOR } };

const defined = (values: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));

export function erosionOf(design: Design): string {
  const { type } = settingsOf(design, "erosion");
  if (typeof type === "string") return type;
  return landformOf(design) === "layered" ? "droplets" : "stream-power";
}

/**
 * A value of undefined removes an option. The keys keep a fixed order, since a saved game is looked up by their JSON.
 */
export function withOptions(design: Design, changes: JsonObject): Design {
  const { size, landform, erosion, climate, ...rest }: JsonObject = { ...design.options, ...changes };
  return { ...design, options: defined({ size, landform, erosion, climate, ...rest }) as Design["options"] };
}

export function withSetting(design: Design, group: Group, key: string, value: unknown): Design {
  const type = { landform: landformOf(design), erosion: erosionOf(design), climate: undefined }[group];
  return withOptions(design, { [group]: defined({ type, ...settingsOf(design, group), [key]: value }) });
}

export function withReading(design: Design, changes: Partial<HeightmapSource>): Design {
  return design.heightmap ? { ...design, heightmap: { ...design.heightmap, ...changes } } : design;
}

export function withChoice(design: Design, key: string, value: unknown): Design {
  const choices = defined({ ...design.heightmap?.choices, [key]: value });
  return withReading(design, { choices: Object.keys(choices).length > 0 ? choices : undefined });
}

/** Keeps the seed, the landform, the file and the way to read it. */
export function withDefaultSettings(design: Design, landform: string): Design {
  const options = { ...DEFAULT_DESIGN.options, landform, seed: design.options.seed };
  return withReading({ ...design, options }, { range: undefined });
}

/** Switches between kinds of landform and of erosion, and remembers the settings of each for a return to it. */
export class TypeSwitcher {
  private readonly remembered = new Map<string, unknown>();

  erosion(design: Design, type: string): Design {
    return withOptions(design, { erosion: this.swap("erosion", erosionOf(design), type, design) ?? type });
  }

  landform(design: Design, type: string): Design {
    const from = landformOf(design);
    // A heightmap has a size of its own, and the other landforms share one.
    const sizeOwner = (landform: string): string => (landform === "heightmap" ? landform : "others");
    return withOptions(design, {
      landform: this.swap("landform", from, type, design) ?? type,
      size: this.swap("size", sizeOwner(from), sizeOwner(type), design),
    });
  }

  /** A file of the same name is taken to be the same land, perhaps edited, and so keeps its settings. */
  heightmap(design: Design, { id, name }: HeightmapSource): Design {
    const switched = this.landform(design, "heightmap");
    if (design.heightmap?.name === name) return withReading(switched, { id });
    return { ...withOptions(switched, { landform: "heightmap", size: undefined }), heightmap: { id, name } };
  }

  private swap(option: string, from: string, to: string, { options }: Design): unknown {
    this.remembered.set(`${option} ${from}`, options[option]);
    return this.remembered.get(`${option} ${to}`);
  }
}
