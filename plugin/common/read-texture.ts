import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { ConversionMode, CopyTextureToTexture } from "@babylonjs/core/Misc/copyTextureToTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type Bitmap, blankBitmap } from "../../src/adapter.js";
import { TerraneError } from "../../src/index.js";
import { hasGpu } from "./gpu.js";

const POLL_MS = 20;
/**
 * Milliseconds after which the terrain continues without a game's texture. Babylon itself waits forever for a KTX2 file
 * whose decoder is missing.
 */
export const LOAD_TIMEOUT_MS = 10_000;

export const isLoaded = (texture: BaseTexture): boolean => texture.isReady() && !texture.loadingError;
export const isSettled = (texture: BaseTexture): boolean => texture.isReady() || texture.loadingError;

/**
 * Resolves to whether `isDone` came true in time. It counts polls, because the clock keeps running in a suspended tab.
 */
export async function pollUntil(isDone: () => boolean, timeoutMs: number): Promise<boolean> {
  for (let waited = 0; !isDone(); waited += POLL_MS) {
    if (waited >= timeoutMs) return false;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  return true;
}

/** The error for a game's texture that failed to load, or is late. `use` says what the game gave it for. */
export function loadingErrorOf(texture: BaseTexture, use: string): TerraneError {
  const { message, exception } = texture.errorObject ?? {};
  // A data URL may be megabytes long.
  const truncate = (text: string): string => text.slice(0, 200);
  const fault = texture.loadingError
    ? `did not load: ${truncate(message ?? "Babylon gave no reason")}`
    : `has not loaded after ${LOAD_TIMEOUT_MS / 1000} s. If it is a KTX2 file, check that Babylon can fetch its decoder.`;
  return new TerraneError("invalid-option", `The texture "${truncate(texture.name)}" of ${use} ${fault}`, {
    cause: exception,
  });
}

/**
 * Reads a game's texture, which must be ready, at `side` × `side` texels. The first row is the one at v = 0. The
 * texture is first drawn into a plain one, because compressed and several other formats cannot be read directly.
 * Resolves to null if the engine has no GPU, or if the scene or the texture is disposed meanwhile.
 */
export async function readTexture(texture: BaseTexture, side: number, scene: Scene): Promise<Bitmap | null> {
  if (!hasGpu(scene) || scene.isDisposed) return null;
  const copier = new CopyTextureToTexture(scene.getEngine());
  const target = new RenderTargetTexture("terrane copy", side, scene, {
    generateDepthBuffer: false,
    type: Constants.TEXTURETYPE_UNSIGNED_BYTE,
  });
  try {
    await pollUntil(() => scene.isDisposed || copier.isReady(), Number.POSITIVE_INFINITY);
    const source = texture.getInternalTexture();
    if (scene.isDisposed || !source) return null;
    // The GPU makes an sRGB texture linear as it reads it.
    const conversion = source._useSRGBBuffer ? ConversionMode.ToGammaSpace : ConversionMode.None;
    copier.copy(texture, target, conversion, Math.max(Math.log2(Math.min(source.width, source.height) / side), 0));
    const bitmap = blankBitmap(side, side);
    bitmap.texels.set((await target.readPixels()) as Uint8Array);
    return bitmap;
  } finally {
    target.dispose();
    copier.dispose();
  }
}
