import { createWorld } from "terrane";
import { expect, test } from "vitest";
import { changedFields } from "../support/recording.js";
import { FROZEN } from "../support/releases.js";

test.each(FROZEN)(
  "$folder, $name: the bare options give every recorded answer, before and after edits",
  async ({ options, recorded, ask, change }) => {
    const { bare, edits, edited } = recorded();
    const world = await createWorld({ ...options, workers: 0, cacheBytes: 4e8 });
    expect(changedFields(bare, await ask(world))).toEqual([]);
    expect(changedFields(edits, await change(world))).toEqual([]);
    expect(changedFields(edited, await ask(world))).toEqual([]);
    world.dispose();
  },
);
