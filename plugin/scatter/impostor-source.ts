// Extracts from a game's meshes and materials the data from which a worker bakes their impostors.
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type Bitmap, blankBitmap, type ImpostorSource } from "../../src/adapter.js";
import {
  isLoaded,
  isSettled,
  loadingErrorOf,
  LOAD_TIMEOUT_MS,
  pollUntil,
  readTexture,
} from "../common/read-texture.js";
import type { SceneContext } from "../common/scene-context.js";

/** Textures are read at this many texels a side for baking. */
const BAKE_TEXTURE_SIZE = 128;

/** What the standard and the PBR materials call their colours. */
type Colored = Material &
  Partial<Record<"albedoColor" | "baseColor" | "diffuseColor" | "emissiveColor", Color3>> &
  Partial<Record<"albedoTexture" | "baseTexture" | "diffuseTexture" | "emissiveTexture", BaseTexture | null>> & {
    disableLighting?: boolean;
  };

/** A material's linear colour: the emissive colour added to the reflected one. */
function colorOf({
  albedoColor,
  baseColor,
  diffuseColor,
  emissiveColor,
  emissiveTexture,
  disableLighting,
}: Colored): number[] {
  const toLinear = (color?: Color3): number[] =>
    (diffuseColor ? color?.toLinearSpace() : color)?.asArray() ?? [0, 0, 0];
  const reflected = albedoColor ?? baseColor ?? diffuseColor;
  if (!reflected) return [1, 1, 1];
  const glow = toLinear(emissiveTexture ? undefined : emissiveColor);
  return toLinear(reflected).map((share, k) =>
    Math.min((disableLighting && !emissiveTexture ? 0 : share) + glow[k], 1),
  );
}

const hasKnownColor = (material: Colored | null): material is Colored =>
  Boolean(material?.albedoColor ?? material?.baseColor ?? material?.diffuseColor);

function baseTextureOf(material: Colored | null): BaseTexture | null {
  if (!hasKnownColor(material))
    return (material as Material | null)?.getActiveTextures().find(({ isCube }) => !isCube) ?? null;
  const { albedoTexture, baseTexture, diffuseTexture, emissiveTexture, disableLighting } = material;
  return albedoTexture ?? baseTexture ?? diffuseTexture ?? (disableLighting ? (emissiveTexture ?? null) : null);
}

async function texelsOf(material: Colored | null, { scene, report }: SceneContext): Promise<Bitmap> {
  const texture = baseTextureOf(material);
  if (texture) await pollUntil(() => scene.isDisposed || isSettled(texture), LOAD_TIMEOUT_MS);
  if (texture && !isLoaded(texture)) report(loadingErrorOf(texture, `the material "${material?.name}"`));
  const read = texture && isLoaded(texture) && (await readTexture(texture, BAKE_TEXTURE_SIZE, scene));
  const bitmap = read || blankBitmap(1, 1);
  if (!read) bitmap.texels.fill(hasKnownColor(material) ? 255 : 128);
  for (let i = 3; i < bitmap.texels.length && !(read && texture?.hasAlpha); i += 4) bitmap.texels[i] = 255;
  return bitmap;
}

/** The uv set that a texture reads, with the texture's scale, offset and rotation applied. */
function uvsOf(mesh: Mesh, texture: BaseTexture | null): Float32Array {
  const set = texture?.coordinatesIndex ?? 0;
  const given =
    mesh.getVerticesData(set === 0 ? "uv" : `uv${set + 1}`) ?? new Float32Array(2 * mesh.getTotalVertices());
  const uvs = Float32Array.from(given);
  const m = texture?.getTextureMatrix().m;
  for (let k = 0; m && k < uvs.length; k += 2) {
    uvs[k] = m[0] * given[k] + m[4] * given[k + 1] + m[8];
    uvs[k + 1] = m[1] * given[k] + m[5] * given[k + 1] + m[9];
  }
  return uvs;
}

/** The data that a worker needs to bake one part of a model that is `aspect` wide. */
export async function impostorSourceOf(mesh: Mesh, aspect: number, context: SceneContext): Promise<ImpostorSource> {
  const material: Colored | null = mesh.material;
  const count = mesh.getTotalVertices();
  const positions = Float32Array.from(mesh.getVerticesData("position") ?? [], (value, k) =>
    k % 3 === 1 ? value : value / aspect,
  );
  const given = mesh.getVerticesData("normal") ?? [];
  // Flip normals that face away and tilt all upwards, since a crown is lit from above whichever way its leaves face.
  const normals = positions.map(
    (_, k) => 0.8 * (given[k] ?? 0) * (given[k - (k % 3) + 2] > 0 ? -1 : 1) + (k % 3 === 1 ? 0.2 : 0),
  );
  const color = material ? colorOf(material) : [1, 1, 1];
  const shades = mesh.useVertexColors ? mesh.getVerticesData("color") : null;
  const stride = (shades?.length ?? 0) / count;
  const colors = Float32Array.from(
    { length: 4 * count },
    (_, k) => (color[k & 3] ?? 1) * (shades?.[(k >> 2) * stride + (k & 3)] ?? 1),
  );
  const indices = Uint32Array.from(mesh.getIndices() ?? []);
  const uvs = uvsOf(mesh, baseTextureOf(material));
  return { positions, normals, uvs, colors, indices, texture: await texelsOf(material, context) };
}
