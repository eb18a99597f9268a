// Records the answers and saves that a generator must keep for good: node scripts/run.mjs scripts/freeze.ts VERSION
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createWorld } from "terrane";
import { GENERATOR_VERSIONS } from "../src/coarse/settings.js";
import { FROZEN_WORLDS } from "../test/support/frozen-worlds.js";
import { recordAnswers, recordEdits } from "../test/support/recording.js";

const generator = GENERATOR_VERSIONS.find((version) => String(version) === process.argv[2]);
if (!generator) throw new Error(`Give a generator version: ${GENERATOR_VERSIONS.join(" or ")}.`);
const folder = `test/fixtures/generator-${generator}`;
mkdirSync(folder, { recursive: true });
for (const [name, { options, hasSave }] of Object.entries(FROZEN_WORLDS)) {
  // A released recording must stay as it is.
  if (existsSync(`${folder}/${name}.json`)) continue;
  const world = await createWorld({ ...options, generator, workers: 0 });
  const recordings = {
    bare: await recordAnswers(world),
    edits: recordEdits(world),
    edited: await recordAnswers(world),
  };
  if (hasSave) writeFileSync(`${folder}/${name}.terrane`, await world.save());
  writeFileSync(`${folder}/${name}.json`, `${JSON.stringify(recordings, null, 1)}\n`);
  console.log(`${name}: ${Object.keys(recordings.edited).length} fields`);
  world.dispose();
}
