import type { Progress } from "terrane";
import { addressWith } from "../address.js";
import { byId, messageOf } from "../dom.js";
import { spaced } from "./parts.js";

export function showSeed(seed: string): void {
  byId("loading-seed").textContent = `Seed ${seed}`;
}

export function showProgress({ stage, fraction }: Progress): void {
  byId<HTMLProgressElement>("progress").value = fraction;
  byId("stage").textContent = spaced(stage);
}

export function showFailure(error: unknown): void {
  byId("loading").hidden = false;
  byId("loading").classList.add("failed");
  byId("stage").textContent = messageOf(error);
  byId<HTMLAnchorElement>("repair").href = addressWith({ world: null }, "designer.html").href;
  byId("ways-out").hidden = false;
}
