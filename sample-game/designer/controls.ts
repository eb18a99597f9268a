import { type Design, erosionOf, hasGreyLevels, sizeOf, type Values } from "./design.js";
import type { ReadingChoices } from "./dropped-files.js";
import {
  CLIMATE_SLIDERS,
  EROSION_SLIDERS,
  type ErosionType,
  LANDFORM_SLIDERS,
  RANGE_SLIDERS,
  type Slider,
} from "./knobs.js";

const SIZES = [2048, 4096, 8192, 16384, 32768, 65536, 131072, 262144];

/** Children are added as nodes or as text, never as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Fills `parent` with a button for each name, of which one is pressed. */
export function showChoices<Name extends string>(
  parent: HTMLElement,
  names: readonly Name[],
  chosen: Name,
  choose: (name: Name) => void,
): void {
  if (parent.children.length === 0)
    parent.append(...names.map((name) => element("button", { onclick: () => choose(name) }, name)));
  for (const button of parent.children) button.setAttribute("aria-pressed", String(button.textContent === chosen));
}

function sliders(list: Slider[], values: Values, changed: () => void): HTMLElement[] {
  return list.map(({ key, label, min, max, step, usual }) => {
    const value = values[key] ?? usual;
    const readout = element("output", {}, String(value ?? "auto"));
    const input = element("input", {
      type: "range",
      name: key,
      min: String(min),
      max: String(max),
      step: String(step),
    });
    input.value = String(value ?? (min + max) / 2);
    input.oninput = () => {
      values[key] = input.valueAsNumber;
      readout.textContent = input.value;
      changed();
    };
    return element("label", {}, label, readout, input);
  });
}

function menu(
  label: string,
  name: string,
  choices: string[],
  chosen: string,
  choose: (value: string) => void,
): HTMLElement {
  const options = choices.map((value) => element("option", { value, selected: value === chosen }, value));
  const select = element("select", { name, onchange: () => choose(select.value) }, ...options);
  return element("label", {}, label, select);
}

const AS_IT_SAYS = "as it says";
// biome-ignore format: a table
const READING_MENUS: [key: keyof ReadingChoices, label: string, choices: string[]][] = [
  ["format", "Format", ["png", "terrain-rgb", "terrarium", "tiff", "hgt", "bil", "ascii", "r8", "r16", "i16", "f32"]],
  ["cellUnit", "Cell unit", ["metres", "feet", "degrees", "web-mercator"]],
  ["decimalMark", "Decimal mark", ["point", "comma"]],
];
const READING_NUMBERS = [
  ["verticalScale", "Vertical scale, m"],
  ["columns", "Columns"],
] as const;

/** The answers to what the reader may ask of a file. They change `choices` in place. */
export function readingControls(choices: ReadingChoices, changed: () => void): HTMLElement[] {
  const choose = (key: keyof ReadingChoices, value: string | number | undefined): void => {
    if (value === undefined) delete choices[key];
    else Object.assign(choices, { [key]: value });
    changed();
  };
  return [
    ...READING_MENUS.map(([key, label, names]) =>
      menu(label, key, [AS_IT_SAYS, ...names], AS_IT_SAYS, (name) =>
        choose(key, name === AS_IT_SAYS ? undefined : name),
      ),
    ),
    ...READING_NUMBERS.map(([key, label]) => {
      const input = element("input", { type: "number", name: key, step: "any", placeholder: AS_IT_SAYS });
      input.onchange = () => choose(key, input.value ? input.valueAsNumber : undefined);
      return element("label", {}, label, input);
    }),
  ];
}

/** The controls for a design, which they change in place. */
export function controlsFor(design: Design, changed: () => void): HTMLElement[] {
  const sizes = [...new Set([...SIZES, sizeOf(design)])].sort((a, b) => a - b).map(String);
  const applies = ({ key }: Slider): boolean => key !== "sedimentation" || design.type !== "heightmap";
  const erosionSliders = (): HTMLElement[] =>
    sliders(EROSION_SLIDERS[erosionOf(design)].filter(applies), design.erosion, changed);
  const erosion = element("div", {}, ...erosionSliders());
  return [
    menu("Size, m", "size", sizes, String(sizeOf(design)), (size) => {
      design.size = Number(size);
      changed();
    }),
    element("h2", {}, "Land"),
    ...sliders(hasGreyLevels(design) ? RANGE_SLIDERS : [], design.range, changed),
    ...sliders(LANDFORM_SLIDERS[design.type], design.landform, changed),
    element("h2", {}, "Erosion"),
    menu("By", "erosion", Object.keys(EROSION_SLIDERS), erosionOf(design), (type) => {
      design.erosionType = type as ErosionType;
      design.erosion = {};
      erosion.replaceChildren(...erosionSliders());
      changed();
    }),
    erosion,
    element("h2", {}, "Climate"),
    ...sliders(CLIMATE_SLIDERS, design.climate, changed),
    menu("Biomes", "biomes", ["whittaker", "holdridge"], design.biomes ?? "whittaker", (biomes) => {
      design.biomes = biomes;
      changed();
    }),
  ];
}
