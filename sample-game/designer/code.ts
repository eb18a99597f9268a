import { type Design, heightmapOf, isJsonObject, settingsOf, type JsonObject } from "../design.js";
import { type LoadedHeightmap, sizeFor } from "../heightmap-reading.js";

/** Source text, among values that are written as literals. */
class Expression {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

function entry(key: string, value: unknown, indent: string): string {
  const text = literal(value, indent);
  if (text === key && value instanceof Expression) return key;
  return `${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${text}`;
}

function literal(value: unknown, indent = ""): string {
  if (value instanceof Expression) return value.text;
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, indent)).join(", ")}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  const lines = Object.entries(value).map(([key, part]) => `${inner}${entry(key, part, inner)},\n`);
  return `{\n${lines.join("")}${indent}}`;
}

const fetched = (name: string): Expression =>
  new Expression(`await bytesOf(${JSON.stringify(encodeURIComponent(name))})`);

/** The program that makes a design's world. */
export function codeFor(design: Design, reading?: LoadedHeightmap): string {
  const { generator, seed, ...rest } = design.options;
  const creation = (options: JsonObject): string =>
    `const world = await createWorld(${literal({ generator, seed, ...options })});`;
  const source = heightmapOf(design);
  if (!source) return `import { createWorld } from "terrane";\n\n${creation(rest)}`;

  const { type: _, ...settings } = settingsOf(design, "landform");
  const added = Object.entries(settings).map(([key, value]) => `, ${entry(key, value, "  ")}`);
  const landform = new Expression(added.length > 0 ? `{ ...landform${added.join("")} }` : "landform");
  const options = {
    fileName: source.name,
    ...source.choices,
    ...Object.fromEntries(reading?.files.companions.map(({ option, name }) => [option, fetched(name)]) ?? []),
    ...(reading?.range && { range: source.range ?? reading.range }),
  };
  return [
    'import { createWorld } from "terrane";',
    'import { readHeightmapAsync } from "terrane/maps";',
    "",
    "const bytesOf = async (url) => (await fetch(url)).arrayBuffer();",
    `const { landform } = await readHeightmapAsync(${fetched(source.name).text}, ${literal(options)});`,
    creation({ size: sizeFor(reading), ...rest, landform }),
  ].join("\n");
}
