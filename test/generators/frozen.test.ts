import { readFileSync } from "node:fs";
import { createWorld } from "terrane";
import { describe, expect, test } from "vitest";
import { FROZEN_WORLDS } from "../support/frozen-worlds.js";
import { changedFields, recordAnswers, recordEdits } from "../support/recording.js";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/generator-1/${name}`, import.meta.url));

describe.each(Object.entries(FROZEN_WORLDS))("generator 1, %s", (name, { options }) => {
  const recorded = JSON.parse(fixture(`${name}.json`).toString());

  test("the bare options give every recorded answer, before and after edits", async () => {
    const world = await createWorld({ ...options, workers: 0, cacheBytes: 4e8 });
    expect(changedFields(recorded.bare, await recordAnswers(world))).toEqual([]);
    expect(changedFields(recorded.edits, recordEdits(world))).toEqual([]);
    expect(changedFields(recorded.edited, await recordAnswers(world))).toEqual([]);
    world.dispose();
  });
});
