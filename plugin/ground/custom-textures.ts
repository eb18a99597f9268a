import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { type Bitmap, blankBitmap } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { LayerTextures } from "../common/look-options.js";
import {
  isLoaded,
  isSettled,
  loadingErrorOf,
  LOAD_TIMEOUT_MS,
  pollUntil,
  readTexture,
} from "../common/read-texture.js";
import type { SceneContext } from "../common/scene-context.js";
import { tilingArray } from "../common/textures.js";

const MAPS = ["albedo", "normal", "roughness", "height"] as const;
/** A flat normal, full roughness, and no specular. */
const FLAT = [128, 128, 255, 0];
/** Without a height map, heights are the albedo's brightness with its contrast scaled by this. */
const HEIGHT_FROM_ALBEDO = 2;

const texturesOf = (layer: LayerTextures): BaseTexture[] => MAPS.flatMap((map) => layer[map] ?? []);

/**
 * Packs one layer into two slices. The first holds colour and height. The second holds the normal's x and y, the
 * roughness, and whether the layer has a roughness map.
 */
function packLayer(
  slices: Uint8ClampedArray,
  [albedo, normal, roughness, height]: (Bitmap | null)[],
  isGreenUp: boolean,
): void {
  const half = slices.length / 2;
  if (albedo) slices.set(albedo.texels);
  let mean = 0;
  for (let i = 0; i < half; i += 4) mean += (4 * slices[i + 1]) / half;
  for (let i = 0; i < half; i += 4) {
    slices[i + 3] = height ? height.texels[i + 1] : 128 + HEIGHT_FROM_ALBEDO * (slices[i + 1] - mean);
    slices[half + i] = normal ? normal.texels[i] : FLAT[0];
    slices[half + i + 1] = normal ? (isGreenUp ? normal.texels[i + 1] : 255 - normal.texels[i + 1]) : FLAT[1];
    // glTF keeps roughness in the green channel, and in a grey map any channel will do.
    slices[half + i + 2] = roughness ? roughness.texels[i + 1] : FLAT[2];
    slices[half + i + 3] = roughness ? 255 : FLAT[3];
  }
}

/**
 * A game's ground textures, copied into one texture array once all have loaded or failed. Until then each layer has its
 * plain colour. A texture that is very late is left out, and all are copied again when it arrives.
 */
export class CustomTextures {
  array: BaseTexture | null;
  bytes = 0;
  private readonly textures: BaseTexture[];
  private readonly reported = new Set<BaseTexture>();
  /** How many textures had loaded or failed at the last copy. */
  private settled = -1;
  private isOverdue = false;
  private isDisposed = false;
  private readonly context: SceneContext;
  private readonly background: BackgroundWork;
  private readonly layers: readonly (LayerTextures & { name: string; color: readonly number[] })[];

  constructor(context: SceneContext, background: BackgroundWork, layers: CustomTextures["layers"]) {
    this.context = context;
    this.background = background;
    this.layers = layers;
    this.array = tilingArray(this.solidColors(1), context.scene);
    this.textures = layers.flatMap(texturesOf);
    const isDone = (): boolean => this.isDisposed || this.textures.every(isSettled);
    void pollUntil(isDone, LOAD_TIMEOUT_MS).then((isInTime) => (this.isOverdue = !isInTime));
  }

  update(): void {
    const { textures } = this;
    if (this.array) this.array.anisotropicFilteringLevel = this.context.limits.anisotropy;
    if (!this.array || this.settled === textures.length) return;
    const settled = textures.filter(isSettled).length;
    if (settled === this.settled || (settled < textures.length && !this.isOverdue)) return;
    this.settled = settled;
    const largest = Math.max(...textures.flatMap((texture) => [texture.getSize().width, texture.getSize().height]));
    const side = Math.min(2 ** Math.ceil(Math.log2(Math.max(largest, 1))), this.context.limits.maxTextureSize);
    this.background.await(this.copy(side), (slices) => {
      if (settled !== this.settled) return;
      this.array?.dispose();
      this.array = tilingArray(slices, this.context.scene, this.context.limits.anisotropy);
      this.bytes = 2 * slices.texels.byteLength;
    });
  }

  dispose(): void {
    this.isDisposed = true;
    this.array?.dispose();
  }

  private solidColors(side: number): Bitmap {
    const slices = blankBitmap(side, 2 * this.layers.length * side);
    const texels = new Uint32Array(slices.texels.buffer);
    this.layers.forEach(({ color }, k) => {
      const [colored, flat] = new Uint32Array(new Uint8ClampedArray([...color, 128, ...FLAT]).buffer);
      texels.fill(colored, 2 * k * side * side).fill(flat, (2 * k + 1) * side * side);
    });
    return slices;
  }

  private async copy(side: number): Promise<Bitmap> {
    const slices = this.solidColors(side);
    const length = 8 * side * side;
    for (const [k, layer] of this.layers.entries()) {
      const maps: (Bitmap | null)[] = [];
      for (const map of MAPS) maps.push(await this.read(layer[map], side, `ground.layers.${layer.name}.${map}`));
      // Babylon flips an image as it loads it, unless told not to, and green points to the top of the image.
      const isGreenUp = layer.normal?.getInternalTexture()?.invertY === true;
      packLayer(slices.texels.subarray(k * length, (k + 1) * length), maps, isGreenUp);
    }
    return slices;
  }

  private async read(texture: BaseTexture | undefined, side: number, use: string): Promise<Bitmap | null> {
    if (!texture) return null;
    if (isLoaded(texture)) return await readTexture(texture, side, this.context.scene);
    if (!this.reported.has(texture)) this.context.report(loadingErrorOf(texture, use));
    this.reported.add(texture);
    return null;
  }
}
