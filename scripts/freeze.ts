// Records the answers and saves that each release must keep for good: node scripts/run.mjs scripts/freeze.ts
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createWorld } from "terrane";
import { FROZEN } from "../test/support/releases.js";

for (const { folder, name, options, hasSave, ask, change } of FROZEN) {
  const path = `test/fixtures/${folder}/${name}`;
  // A released recording must stay as it is.
  if (existsSync(`${path}.json`)) continue;
  const world = await createWorld({ ...options, workers: 0 });
  const recordings = { bare: await ask(world), edits: await change(world), edited: await ask(world) };
  mkdirSync(`test/fixtures/${folder}`, { recursive: true });
  if (hasSave) writeFileSync(`${path}.terrane`, await world.save());
  writeFileSync(`${path}.json`, `${JSON.stringify(recordings, null, 1)}\n`);
  console.log(`${path}: ${Object.keys(recordings.edited).length} fields`);
  world.dispose();
}
