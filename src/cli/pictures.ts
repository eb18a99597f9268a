import { drawMap, drawSection, encodePicture, MAP_LAYERS, type Picture } from "../maps/index.js";
import { type Command, type Outcome, outOf, REGION_FLAG, regionOf } from "./command.js";
import { UsageError } from "./flags.js";

function outcomeOf(file: string, picture: Picture, caption: string, facts: object): Outcome {
  const { width, height } = picture;
  const legend = picture.legend.map(({ label, color }) => ({
    label,
    color: `#${color.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`,
  }));
  const lines = [
    `Wrote ${file}: ${caption}, ${width} by ${height} pixels.`,
    ...legend.map(({ label, color }) => `  ${color}  ${label}`),
  ];
  return {
    text: lines.join("\n"),
    data: { file, width, height, ...facts, legend },
    files: [[file, encodePicture(picture)]],
  };
}

export const mapCommand: Command = {
  summary: "draw a map as a PNG",
  example: "--generator 2 --seed 42 --layer geology -o geology.png",
  flags: {
    out: ["FILE", "the PNG to write"],
    layer: ["NAME", `${MAP_LAYERS.join(", ")} (default satellite)`],
    width: ["PIXELS", "default 1024"],
    ...REGION_FLAG,
  },
  prepare(flags) {
    const name = flags.text("layer") ?? "satellite";
    const layer = MAP_LAYERS.find((known) => known === name);
    if (!layer) throw new UsageError(`--layer is "${name}", but must be one of ${MAP_LAYERS.join(", ")}.`);
    const file = outOf(flags);
    const width = flags.number("width") ?? 1024;
    const region = regionOf(flags);
    return async (world) => {
      const facts = { layer, region: region ?? { x: 0, z: 0, size: world.size } };
      return outcomeOf(file, await drawMap(world, { layer, width, region }), layer, facts);
    };
  },
};

export const sectionCommand: Command = {
  summary: "draw the rock and ore under a line as a PNG",
  example: "--generator 2 --seed 42 --from -2000,0 --to 2000,0 -o section.png",
  flags: {
    out: ["FILE", "the PNG to write"],
    from: ["X,Z", "the left end, in metres"],
    to: ["X,Z", "the right end"],
    depth: ["METRES", "below the lowest ground (default 500)"],
    width: ["PIXELS", "default 1024"],
    height: ["PIXELS", "default: true to scale"],
  },
  prepare(flags) {
    const [from, to] = ["from", "to"].map((name) => {
      const [x, z] = flags.numbers(name, 2) ?? flags.missing(name);
      return { x, z };
    });
    const [depth, width, height] = ["depth", "width", "height"].map((name) => flags.number(name));
    const file = outOf(flags);
    return async (world) => {
      const section = await drawSection(world, { from, to, depth, width, height });
      const { top, bottom } = section;
      return outcomeOf(file, section, `from y = ${top.toFixed(0)} down to ${bottom.toFixed(0)} m`, {
        from,
        to,
        top,
        bottom,
      });
    };
  },
};
