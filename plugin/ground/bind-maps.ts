import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { canopyShareAt } from "../../src/adapter.js";
import type { BakedTextures } from "../common/baked-textures.js";
import type { QualityLimits } from "../common/quality.js";
import type { RenderChunk } from "../common/render-chunk.js";

/** Sets the scale and the offset from a chunk's uv to that of some maps: its own, or a quarter of its parent's. */
function bindRect(effect: Effect, uniform: string, chunk: RenderChunk, maps: BakedTextures, fade: number): void {
  const isOwn = maps === chunk.baked || maps === chunk.detail;
  const span = (maps.side - 1) / maps.side;
  const half = isOwn ? 0 : span / 2;
  const edge = 0.5 / maps.side;
  effect.setFloat4(uniform, span - half, edge + (chunk.x & 1) * half, edge + (chunk.z & 1) * half, fade);
}

/**
 * Binds the finest baked maps that there are of a chunk's ground, and those that they are fading in from. While it
 * morphs, those are its parent's.
 */
export function bindMaps(
  effect: Effect,
  chunk: RenderChunk,
  parent: RenderChunk | undefined,
  { lastTreeLevel }: QualityLimits,
): void {
  const morph = parent ? chunk.morph : 1;
  const inherited = parent?.detail;
  const first = inherited && inherited.side > 2 * chunk.baked.side ? inherited : chunk.baked;
  const isMorphing = parent !== undefined && morph < 1;
  const current = (isMorphing && chunk.detailFade < 1 ? null : chunk.detail) ?? first;
  const previous = isMorphing ? (inherited ?? parent.baked) : first;
  const fade = current === previous ? 1 : isMorphing ? morph : chunk.detailFade;
  effect.setTexture("tColor", current.color);
  effect.setTexture("tNormal", current.normal);
  effect.setTexture("tPreviousColor", previous.color);
  effect.setTexture("tPreviousNormal", previous.normal);
  effect.setTexture("tParentMaps", (parent ?? chunk).texture);
  bindRect(effect, "tMapRect", chunk, current, fade);
  bindRect(effect, "tPreviousRect", chunk, previous, 0);
  effect.setFloat4("tMorph", morph, (chunk.x & 1) / 2, (chunk.z & 1) / 2, 0);
  const { layers, side } = chunk.detail?.layers ? chunk.detail : chunk.baked;
  effect.setTexture("tLayers", layers);
  effect.setFloat4("tLook", canopyShareAt(chunk.level, lastTreeLevel), side - 1, 0, 0);
}
