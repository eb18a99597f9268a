// Makes a world of a save or a store, in slices, so that the game goes on meanwhile.
import * as v from "valibot";
import type { WorldSettings } from "../generators/settings.js";
import type { StoredFeature } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import { noParts, PART_KINDS, type Parts } from "../ground/parts.js";
import { forRuns, inSlices, mapInSteps, type Steps } from "../math/steps.js";
import { storeSchema } from "../options/store.js";
import { decodeSave } from "../saves/decode.js";
import { readStore } from "../saves/store-reader.js";
import { storedFeatures, storedFeaturesInSteps } from "./complete-edit.js";
import { FeatureIds } from "./feature-ids.js";
import { LiveWorld } from "./live-world.js";
import { islandCodeFor } from "./start.js";
import type { WorldWorkers } from "./workers.js";

function* fill(ground: Ground, features: readonly StoredFeature[], parts: Parts): Steps<void> {
  yield* mapInSteps(features, (feature) => ground.changeFeatures(feature), 1);
  for (const kind of PART_KINDS)
    yield* forRuns(parts[kind].length, 16, (start, end) =>
      ground.putParts({ ...noParts(), [kind]: parts[kind].slice(start, end) }),
    );
}

const checkFeatures = (settings: WorldSettings, list: unknown[]): StoredFeature[] =>
  storedFeatures(settings, list, "features", "invalid-save").features;

export async function openSaved(source: unknown, workers: WorldWorkers): Promise<LiveWorld> {
  const stored = v.is(storeSchema, source) ? await readStore(source, workers.packer, checkFeatures) : null;
  const { coarse, spawn, parts, features } = stored ?? (await decodeSave(source, workers.packer));
  const name = "The save is damaged: features";
  const list = stored
    ? (features.list as StoredFeature[])
    : (await inSlices(storedFeaturesInSteps(coarse.settings, features.list, name, "invalid-save"))).features;
  const ground = await inSlices(workers.openGround(coarse));
  await inSlices(fill(ground, list, parts));
  const ids = new FeatureIds(features.nextId);
  const world = new LiveWorld(ground, workers, spawn, ids, await islandCodeFor(coarse.settings));
  if (stored) world.saving.continueFrom(ground, stored.loaded);
  return world;
}
