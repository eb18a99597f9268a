import { createWorld, loadWorld, type WorldOptions } from "terrane";
import { expect, onTestFinished, test, vi } from "vitest";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";

const TINY: WorldOptions = { size: 2048, resolution: 64, erosion: "none", workers: 0 };

// One test, since the notice is given once for all the worlds of this file.
test("the first new world with no generator says that a newer one exists, and no other world does", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());

  const named = await createWorld({ ...TINY, generator: 1 });
  const loaded = await loadWorld(await named.save(), { workers: 0 });
  await expect(createWorld({ ...TINY, size: 1 })).rejects.toThrow(/options\.size/);
  expect(warn).not.toHaveBeenCalled();

  const first = await createWorld(TINY);
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(`oldest.*keep their land.*"generator: ${NEWEST_GENERATOR}".*"generator: 1"`)],
  ]);
  expect(first.map.layers.elevation).toEqual(named.map.layers.elevation);

  const second = await createWorld({ ...TINY, generator: undefined });
  expect(warn).toHaveBeenCalledOnce();
  for (const world of [named, loaded, first, second]) world.dispose();
});
