// From a game's meshes to what the scatter draws.
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { type Bitmap, blankBitmap, type Sitter } from "../../src/adapter.js";
import { meshesUnder } from "../common/look-options.js";
import { readTexture } from "../common/read-texture.js";
import type { SceneContext } from "../common/scene-context.js";

/** Texels a side at which a texture is read for a portrait. */
const PORTRAIT_TEXTURE = 128;
/** Milliseconds after which a portrait is drawn without a texture that has not loaded. */
const LONGEST_LOAD_MS = 10_000;
/** The area of a usual screen, a metre from the eye, for levels of detail that go by coverage. */
const SCREEN_AREA = 1.27;

/** A hidden copy of one mesh, and the metres between which it is drawn. */
export interface OwnPart {
  mesh: Mesh;
  from: number;
  to: number;
}

/** A mesh, and its own levels of detail. The last goes on for ever, even if the game's ends in nothing. */
function levelsOf(mesh: Mesh): OwnPart[] {
  const radius = mesh.getBoundingInfo().boundingSphere.radiusWorld;
  const levels = mesh
    .getLODLevels()
    .flatMap(({ mesh: plainer, distanceOrScreenCoverage: at }) =>
      plainer
        ? [{ mesh: plainer, from: mesh.useLODScreenCoverage ? radius * Math.sqrt(Math.PI / (SCREEN_AREA * at)) : at }]
        : [],
    )
    .sort((a, b) => a.from - b.from);
  return [{ mesh, from: 0 }, ...levels].map((level, k) => ({
    ...level,
    to: levels[k]?.from ?? Number.POSITIVE_INFINITY,
  }));
}

/** Copies of all that is under a node, standing on the origin and 1 high; and their width. */
export function copyModel(context: SceneContext, root: TransformNode): { parts: OwnPart[]; aspect: number } {
  const { x, y, z } = root.computeWorldMatrix(true).getTranslation();
  const all = meshesUnder(root).map((node) => ({ node, levels: levelsOf((node as InstancedMesh).sourceMesh ?? node) }));
  const plainer = new Set<unknown>(all.flatMap(({ levels }) => levels.slice(1).map(({ mesh }) => mesh)));
  const parts = all.flatMap(({ node, levels }) => {
    const toRoot = node.computeWorldMatrix(true).multiply(Matrix.Translation(-x, -y, -z));
    return plainer.has(node)
      ? []
      : levels.map((level) => ({ ...level, mesh: bareCopy(context, level.mesh).bakeTransformIntoVertices(toRoot) }));
  });
  const boxes = parts.filter(({ from }) => from === 0).map(({ mesh }) => mesh.refreshBoundingInfo().getBoundingInfo());
  const top = Math.max(...boxes.map(({ maximum }) => maximum.y));
  const scale = top > 0 ? 1 / top : 1;
  const reach = Math.max(...boxes.flatMap(({ minimum, maximum }) => [-minimum.x, -minimum.z, maximum.x, maximum.z]));
  for (const { mesh } of parts)
    mesh.bakeTransformIntoVertices(Matrix.Scaling(scale, scale, scale)).refreshBoundingInfo();
  return { parts, aspect: Math.max(2 * reach * scale, 0.02) };
}

function bareCopy(context: SceneContext, source: Mesh): Mesh {
  const mesh = context.mesh(`terrane ${source.name}`, source).makeGeometryUnique();
  Object.assign(mesh, {
    parent: null,
    rotationQuaternion: null,
    skeleton: null,
    morphTargetManager: null,
    isVisible: true,
  });
  mesh.setPivotMatrix(Matrix.Identity(), false);
  mesh.position.setAll(0);
  mesh.rotation.setAll(0);
  mesh.scaling.setAll(1);
  mesh.setEnabled(false);
  return mesh;
}

/** What the standard and the PBR materials call their colours. */
type Colored = Material &
  Partial<Record<"albedoColor" | "baseColor" | "diffuseColor" | "emissiveColor", Color3>> &
  Partial<Record<"albedoTexture" | "baseTexture" | "diffuseTexture" | "emissiveTexture", BaseTexture | null>> & {
    disableLighting?: boolean;
  };

/** Linear, with what glows added to what reflects. */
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

async function textureOf(material: Colored | null): Promise<Bitmap> {
  const isKnown = material && (material.albedoColor ?? material.baseColor ?? material.diffuseColor);
  const texture = isKnown
    ? (material.albedoTexture ??
      material.baseTexture ??
      material.diffuseTexture ??
      (material.disableLighting && material.emissiveTexture))
    : material?.getActiveTextures().find(({ isCube }) => !isCube);
  const until = performance.now() + LONGEST_LOAD_MS;
  while (
    texture &&
    texture.getScene()?.isDisposed === false &&
    !texture.isReady() &&
    !texture.loadingError &&
    performance.now() < until
  )
    await new Promise((resolve) => setTimeout(resolve, 50));
  const read = texture && texture.isReady() && (await readTexture(texture, PORTRAIT_TEXTURE).catch(() => null));
  const bitmap = read || blankBitmap(1, 1);
  if (!read) bitmap.texels.fill(isKnown ? 255 : 128);
  for (let i = 3; i < bitmap.texels.length && !(read && texture.hasAlpha); i += 4) bitmap.texels[i] = 255;
  return bitmap;
}

/** What a worker needs to draw the portrait of a model: a sitter for each material of its nearest level. */
export async function sittersOf(parts: readonly OwnPart[], aspect: number): Promise<Sitter[]> {
  const sitters = parts.flatMap(({ mesh, from }) => {
    const squeezed = Float32Array.from(mesh.getVerticesData("position") ?? [], (value, k) =>
      k % 3 === 1 ? value : value / aspect,
    );
    const count = squeezed.length / 3;
    const given = mesh.getVerticesData("normal") ?? [];
    // A leaf may face away, and a crown is lit from above whichever way its leaves face.
    const normals = squeezed.map(
      (_, k) => 0.8 * (given[k] ?? 0) * (given[k - (k % 3) + 2] > 0 ? -1 : 1) + (k % 3 === 1 ? 0.2 : 0),
    );
    const uvs = Float32Array.from(mesh.getVerticesData("uv") ?? new Float32Array(2 * count));
    const shades = mesh.useVertexColors ? mesh.getVerticesData("color") : null;
    const indices = Uint32Array.from(
      mesh.isUnIndexed ? { length: count } : (mesh.getIndices() ?? []),
      (index: number | undefined, k) => index ?? k,
    );
    return (from === 0 ? mesh.subMeshes : []).map(
      async ({ materialIndex, indexStart, indexCount }): Promise<Sitter> => {
        const material: Colored | null =
          (mesh.material as MultiMaterial | null)?.getSubMaterial?.(materialIndex) ?? mesh.material;
        const color = material ? colorOf(material) : [1, 1, 1];
        const stride = (shades?.length ?? 0) / count;
        const colors = Float32Array.from(
          { length: 4 * count },
          (_, k) => (color[k & 3] ?? 1) * (shades?.[(k >> 2) * stride + (k & 3)] ?? 1),
        );
        const own = mesh.isUnIndexed ? indices : indices.slice(indexStart, indexStart + indexCount);
        return { positions: squeezed, normals, uvs, colors, indices: own, texture: await textureOf(material) };
      },
    );
  });
  return await Promise.all(sitters);
}
