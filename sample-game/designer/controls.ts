import { GENERATORS } from "../address.js";
import { type Design, heightmapOf, landformOf, type ReadOptions, settingsOf, type JsonObject } from "../design.js";
import { element } from "../dom.js";
import { type LoadedHeightmap, sizeFor, DEFAULT_RANGE } from "../heightmap-reading.js";
import { type Edit, erosionOf, type Group, withChoice, withOptions, withReading, withSetting } from "./edits.js";
import { CLIMATE_SLIDERS, EROSION_SLIDERS, LANDFORM_SLIDERS, RANGE_SLIDERS, type Slider } from "./sliders.js";

const SIZES = [2048, 4096, 8192, 16384, 32768, 65536, 131072, 262144];
const GENERATOR_CHOICES = GENERATORS.toReversed().map(String);

/** Called with the name of a field, and the change that was made in it. */
export type OnEdit = (field: string, edit: Edit) => void;

/** Fills `parent` with a button for each name, of which one is pressed. */
export function showChoices<Name extends string>(
  parent: HTMLElement,
  names: readonly Name[],
  chosen: string,
  choose: (name: Name) => void,
): void {
  if (parent.children.length === 0)
    parent.append(...names.map((name) => element("button", { onclick: () => choose(name) }, name)));
  for (const button of parent.children) button.setAttribute("aria-pressed", String(button.textContent === chosen));
}

/** A URL may hold any value where a name or a number belongs. */
const textOf = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

/** Without `autocomplete="off"`, the Back button would fill in a value that the design does not have. */
function field(label: string, input: HTMLInputElement | HTMLSelectElement, ...between: Node[]): HTMLElement {
  input.setAttribute("autocomplete", "off");
  const made = element("label", {}, label, ...between, input);
  made.dataset.field = input.name;
  return made;
}

function sliders(list: Slider[], values: JsonObject, move: (key: string, value: number) => void): HTMLElement[] {
  return list.map(({ key, label, min, max, step, defaultValue }) => {
    const value = values[key] ?? defaultValue;
    const readout = element("output", {}, textOf(value ?? "auto"));
    const input = element("input", { type: "range", name: key, min: `${min}`, max: `${max}`, step: `${step}` });
    input.value = textOf(value ?? (min + max) / 2);
    input.oninput = () => {
      readout.textContent = input.value;
      move(key, input.valueAsNumber);
    };
    return field(label, input, readout);
  });
}

function menu(
  label: string,
  name: string,
  choices: string[],
  given: unknown,
  choose: (value: string) => void,
): HTMLElement {
  const chosen = textOf(given);
  const options = [...new Set([...choices, chosen])].map((value) =>
    element("option", { value, selected: value === chosen }, value),
  );
  const select = element("select", { name, onchange: () => choose(select.value) }, ...options);
  return field(label, select);
}

const FROM_FILE = "as it says";
// biome-ignore format: a table
const READING_MENUS: [key: keyof ReadOptions, label: string, choices: string[]][] = [
  ["format", "Format", ["png", "terrain-rgb", "terrarium", "tiff", "hgt", "bil", "ascii", "r8", "r16", "i16", "f32"]],
  ["cellUnit", "Cell unit", ["metres", "feet", "degrees", "web-mercator"]],
  ["decimalMark", "Decimal mark", ["point", "comma"]],
];
const READING_NUMBERS = [
  ["verticalScale", "Vertical scale, m"],
  ["columns", "Columns"],
  ["band", "Band"],
] as const;

/** The controls for the options of `readHeightmap`. */
export function readingControls(choices: ReadOptions, onEdit: OnEdit): HTMLElement[] {
  const choose = (key: string, value: unknown): void => onEdit(key, (design) => withChoice(design, key, value));
  return [
    ...READING_MENUS.map(([key, label, names]) =>
      menu(label, key, [FROM_FILE, ...names], choices[key] ?? FROM_FILE, (name) =>
        choose(key, name === FROM_FILE ? undefined : name),
      ),
    ),
    ...READING_NUMBERS.map(([key, label]) => {
      const input = element("input", { type: "number", name: key, step: "any", placeholder: FROM_FILE });
      input.value = textOf(choices[key] ?? "");
      input.onchange = () => choose(key, input.value ? input.valueAsNumber : undefined);
      return field(label, input);
    }),
  ];
}

function rangeSliders(design: Design, reading: LoadedHeightmap | undefined, onEdit: OnEdit): HTMLElement[] {
  const source = heightmapOf(design);
  // If the range itself makes the reading fail, the user needs its sliders to correct it.
  if (!(reading ?? source)?.range) return [];
  const [low, high] = source?.range ?? DEFAULT_RANGE;
  return sliders(RANGE_SLIDERS, { low, high }, (key, value) =>
    onEdit(key, (latest) => {
      const [black, white] = latest.heightmap?.range ?? DEFAULT_RANGE;
      return withReading(latest, { range: key === "low" ? [value, white] : [black, value] });
    }),
  );
}

export function controlsFor(
  design: Design,
  reading: LoadedHeightmap | undefined,
  onEdit: OnEdit,
  chooseErosion: (type: string) => void,
): HTMLElement[] {
  const landform = landformOf(design);
  const erosion = erosionOf(design);
  const defaultSize = landform === "heightmap" ? sizeFor(reading) : landform === "island" ? 4096 : 65536;
  const sizes = [...SIZES, defaultSize].sort((a, b) => a - b).map(String);
  const setNumber = (key: string) => (text: string) =>
    onEdit(key, (latest) => withOptions(latest, { [key]: Number(text) }));
  const set = (group: Group, key: string, value: unknown): void =>
    onEdit(key, (latest) => withSetting(latest, group, key, value));
  const slidersOf = (group: Group, list: Slider[]): HTMLElement[] =>
    sliders(list, settingsOf(design, group), (key, value) => set(group, key, value));
  const listFor = (lists: Record<string, Slider[]>, type: string): Slider[] =>
    Object.hasOwn(lists, type) ? lists[type] : [];
  const applies = ({ key }: Slider): boolean => key !== "sedimentation" || landform !== "heightmap";
  const { biomes = "whittaker" } = settingsOf(design, "climate");
  return [
    menu("Generator", "generator", GENERATOR_CHOICES, String(design.options.generator), setNumber("generator")),
    menu("Size, m", "size", sizes, design.options.size ?? defaultSize, setNumber("size")),
    element("h2", {}, "Land"),
    ...rangeSliders(design, reading, onEdit),
    ...slidersOf("landform", listFor(LANDFORM_SLIDERS, landform)),
    element("h2", {}, "Erosion"),
    menu("By", "erosion", Object.keys(EROSION_SLIDERS), erosion, chooseErosion),
    ...slidersOf("erosion", listFor(EROSION_SLIDERS, erosion).filter(applies)),
    element("h2", {}, "Climate"),
    ...slidersOf("climate", CLIMATE_SLIDERS),
    menu("Biomes", "biomes", ["whittaker", "holdridge"], biomes, (scheme) => set("climate", "biomes", scheme)),
  ];
}
