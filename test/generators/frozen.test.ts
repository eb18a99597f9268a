import { isDeepStrictEqual } from "node:util";
import { createWorld, loadWorld, type World } from "terrane";
import { describe, expect, test } from "vitest";
import { groundOf } from "../support/internals.js";
import { changedFields } from "../support/recording.js";
import { FROZEN } from "../support/releases.js";

/** All that generated ground is a function of. The settings go through JSON, as they do in a save. */
function coarseDataOf(world: World): object {
  const { settings, map, datumLevel, lakes, rivers } = groundOf(world).generator.coarse;
  const plain = JSON.stringify({ settings, lakes, courses: rivers.courses }, (key, value) =>
    key === "heights" ? undefined : value,
  );
  return { ...JSON.parse(plain), map, datumLevel, points: rivers.points };
}

describe.each(FROZEN)("$folder, $name", ({ options, hasSave, save, recorded, ask, change }) => {
  test(`the bare options${hasSave ? " and the released save" : ""} give every recorded answer, before and after edits`, async () => {
    const { bare, edits, edited } = recorded();
    const world = await createWorld({ ...options, workers: 0, cacheBytes: 4e8 });
    expect(changedFields(bare, await ask(world))).toEqual([]);
    expect(changedFields(edits, await change(world))).toEqual([]);
    expect(changedFields(edited, await ask(world))).toEqual([]);
    if (hasSave) {
      const loaded = await loadWorld(save(), { workers: 0 });
      expect([loaded.generator, isDeepStrictEqual(coarseDataOf(loaded), coarseDataOf(world))]).toEqual([
        options.generator ?? 1,
        true,
      ]);
      // From the same data it would only make the same patches again, which is half of the work.
      Object.assign(groundOf(loaded).generator, { window: groundOf(world).generator.window.bind(null) });
      expect(changedFields(edited, await ask(loaded))).toEqual([]);
    }
    world.dispose();
  });
});
