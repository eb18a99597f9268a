import { createWorld, loadWorld } from "terrane";
import { expect, test } from "vitest";
import { GENERATORS as IN_SAMPLE } from "../../sample-game/address.js";
import { GENERATOR_VERSIONS } from "../../src/generators/settings.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { fingerprintOf } from "../support/fingerprint.js";
import { code, SMALL } from "../support/worlds.js";

test.each([undefined, ...GENERATOR_VERSIONS])("generator %s is kept through workers and a save", async (generator) => {
  const world = await createWorld({ ...SMALL, generator, workers: 1 });
  const loaded = await loadWorld(await world.save(), { workers: 0 });
  expect([world.generator, loaded.generator]).toEqual([generator ?? 1, generator ?? 1]);
  expect(await fingerprintOf(loaded)).toBe(await fingerprintOf(world));
  world.dispose();
});

test.each([0, 1.5, "2", NEWEST_GENERATOR + 1])("generator %j is refused", async (generator) => {
  await expect(createWorld({ generator } as never)).rejects.toMatchObject(
    code("invalid-option", /generator is .*1, 2/),
  );
});

test("the sample knows every version, so that it finds games stored with any of them", () => {
  expect(IN_SAMPLE).toEqual(GENERATOR_VERSIONS.toReversed());
});
