import { RECIPES } from "../generators/versions.js";
import type { Cave, Core, Deposit, Surface } from "../index.js";
import type { Command } from "./command.js";

/** The most that the text lists; `--json` has all. */
const MAX_LISTED = 10;

const metres = (value: number): string => `${value.toFixed(1)} m`;

function describeSurface({ height, biome, rock, soilDepth, temperature, rainfall, context, water }: Surface): string[] {
  return [
    `  ground    ${metres(height)}, ${biome}`,
    `  rock      ${rock} under ${metres(soilDepth)} of soil, ${context}`,
    `  climate   ${temperature.toFixed(1)} °C, ${rainfall.toFixed(0)} mm of rain a year`,
    ...(water ? [`  water     ${water.kind}, ${metres(water.depth)} deep`] : []),
  ];
}

function describeCore({ layers, voids, ores }: Core): string[] {
  const stretch = ({ top, bottom }: { top: number; bottom: number }): string =>
    `${top.toFixed(1).padStart(9)} to ${metres(bottom).padEnd(11)}`;
  return [
    ...layers.map((layer) => stretch(layer) + layer.rock),
    ...voids.map((gap) => `${stretch(gap)}void`),
    ...ores.map((ore) => `${stretch(ore)}ore: ${ore.gem ?? ore.ore}, grade ${ore.grade.toFixed(2)}`),
  ];
}

function describeDeposit({ ore, gem, shape, position: { x, y, z }, distance }: Deposit): string {
  return `  ${gem ?? ore} ${shape} at ${[x, y, z].map(Math.round).join(",")}, ${distance.toFixed(0)} m away`;
}

function describeCave({ kind, entrances: [{ x, y, z }], distance }: Cave): string {
  return `  ${kind} with its mouth at ${[x, y, z].map(Math.round).join(",")}, ${distance.toFixed(0)} m away`;
}

export const queryCommand: Command = {
  summary: "print the ground, a drill core, the ore and the caves at a place",
  example: "--generator 2 --seed 42 --at 1200,-300 --json",
  flags: {
    at: ["X,Z|X,Y,Z", "in metres; with a y, also the rock and ore there (default: the spawn point)"],
    depth: ["METRES", "of the core (default 100)"],
    radius: ["METRES", "of the search for deposits and caves (default 500)"],
    ore: ["NAME", "search for this ore alone"],
  },
  prepare(flags) {
    const at = flags.numbers("at", 2, 3);
    const depth = flags.number("depth") ?? 100;
    const radius = flags.number("radius") ?? 500;
    return async (world) => {
      const place = at ?? world.spawnPoint();
      const x = place[0];
      const z = place[place.length - 1];
      const point =
        at?.length === 3 ? { y: at[1], rock: world.rockAt(x, at[1], z), ore: world.oreAt(x, at[1], z) } : null;
      const deposits = world.findDeposits({ x, z, radius, ore: flags.text("ore") });
      const caves = world.findCaves({ x, z, radius });
      const surface = world.surfaceAt(x, z);
      const core = world.columnAt(x, z, depth);
      const lines = [
        `At x = ${x}, z = ${z}`,
        ...describeSurface(surface),
        ...(point ? [`  at y = ${point.y}: ${point.rock ?? "no rock"}, ${point.ore?.ore ?? "no ore"}`] : []),
        "Core",
        ...describeCore(core),
        `Deposits within ${radius} m: ${deposits.length}`,
        ...deposits.slice(0, MAX_LISTED).map(describeDeposit),
        ...(RECIPES[world.generator].hasCaves ? [`Caves within ${radius} m: ${caves.length}`] : []),
        ...caves.slice(0, MAX_LISTED).map(describeCave),
      ];
      return { text: lines.join("\n"), data: { x, z, ...point, surface, core, deposits, caves } };
    };
  },
};
