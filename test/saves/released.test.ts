import { loadWorld } from "terrane";
import { expect, test } from "vitest";
import { changedFields } from "../support/recording.js";
import { FROZEN } from "../support/releases.js";

test.each(FROZEN.filter(({ hasSave }) => hasSave))(
  "$folder, $name: the released save gives every recorded answer",
  async ({ options, save, recorded, ask }) => {
    const world = await loadWorld(save(), { workers: 0 });
    expect([world.generator, changedFields(recorded().edited, await ask(world))]).toEqual([options.generator ?? 1, []]);
    world.dispose();
  },
);
