import { readFileSync } from "node:fs";
import { loadWorld } from "terrane";
import { expect, test } from "vitest";
import { FROZEN_WORLDS } from "../support/frozen-worlds.js";
import { changedFields, recordAnswers } from "../support/recording.js";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/generator-1/${name}`, import.meta.url));

test.each(Object.keys(FROZEN_WORLDS).filter((name) => FROZEN_WORLDS[name].hasSave))(
  "the released save of %s gives every recorded answer",
  async (name) => {
    const world = await loadWorld(fixture(`${name}.terrane`), { workers: 0 });
    const { edited } = JSON.parse(fixture(`${name}.json`).toString());
    expect([world.generator, changedFields(edited, await recordAnswers(world))]).toEqual([1, []]);
    world.dispose();
  },
);
