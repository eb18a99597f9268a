// For each release that froze a generator: its worlds, and how they are questioned and changed.
import type { World } from "terrane";
import { FIRST_WORLDS, type FrozenWorlds, SECOND_WORLDS } from "./frozen-worlds.js";
import { readFixture } from "./paths.js";
import { type Recording, recordAnswers, recordEdits } from "./recording.js";
import { recordBuilding, recordBuiltAnswers } from "./recording-building.js";

export interface Release {
  /** In `test/fixtures`. */
  folder: string;
  worlds: FrozenWorlds;
  ask: (world: World) => Promise<Recording>;
  change: (world: World) => Promise<Recording>;
}

export const RELEASES: Release[] = [
  { folder: "generator-1", worlds: FIRST_WORLDS, ask: recordAnswers, change: async (world) => recordEdits(world) },
  {
    folder: "generator-2",
    worlds: SECOND_WORLDS,
    ask: async (world) => ({ ...(await recordAnswers(world)), ...(await recordBuiltAnswers(world)) }),
    change: async (world) => ({ ...recordEdits(world), ...(await recordBuilding(world)) }),
  },
];

/** Each world of each release, with the means to read its fixtures. */
export const FROZEN = RELEASES.flatMap((release) =>
  Object.entries(release.worlds).map(([name, world]) => {
    const read = (extension: string): Buffer => readFixture(`${release.folder}/${name}.${extension}`);
    return {
      ...release,
      ...world,
      name,
      save: () => read("terrane"),
      recorded: () => JSON.parse(read("json").toString()),
    };
  }),
);
