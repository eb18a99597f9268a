import { expect, test } from "vitest";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { runScript } from "../support/script.js";

test("the first new world with no generator says that a newer one exists, and no other world does", async () => {
  // The notice is given once in a process, so this needs a new one.
  const { before, refusal, afterFirst, afterSecond, isSameLand } = await runScript(`
    import { createWorld, loadWorld } from "terrane";
    const warnings = [];
    console.warn = (...parts) => warnings.push(parts);
    const options = { size: 2048, resolution: 64, erosion: "none", workers: 0 };

    const named = await createWorld({ ...options, generator: 1 });
    await loadWorld(await named.save(), { workers: 0 });
    const refusal = await createWorld({ ...options, size: 1 }).catch((error) => error.message);
    const before = [...warnings];
    const first = await createWorld(options);
    const afterFirst = [...warnings];
    await createWorld({ ...options, generator: undefined });
    const isSameLand = first.map.layers.elevation.join() === named.map.layers.elevation.join();
    console.log(JSON.stringify({ before, refusal, afterFirst, afterSecond: warnings, isSameLand }));`);
  expect([before, refusal]).toEqual([[], expect.stringMatching(/options\.size/)]);
  expect(afterFirst).toEqual([
    [expect.stringMatching(`oldest.*keep their land.*"generator: ${NEWEST_GENERATOR}".*"generator: 1"`)],
  ]);
  expect([afterSecond, isSameLand]).toEqual([afterFirst, true]);
});
