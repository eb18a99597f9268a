// Copies a game's model into meshes that the scatter can draw as thin instances.
import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { meshesUnder } from "../common/look-options.js";
import type { SceneContext } from "../common/scene-context.js";

/** The area that a typical screen covers one metre from the camera, for LOD levels that are set by screen coverage. */
const SCREEN_AREA = 1.27;

/** A hidden copy of what one mesh draws with one material, and the metres between which it is drawn. */
export interface ModelPart {
  mesh: Mesh;
  from: number;
  to: number;
}

/** A mesh and its LOD levels. The last level has no end, even if the game's own list ends in null. */
function levelsOf(mesh: Mesh): ModelPart[] {
  const radius = mesh.getBoundingInfo().boundingSphere.radiusWorld;
  const levels = mesh
    .getLODLevels()
    .flatMap(({ mesh: lod, distanceOrScreenCoverage: at }) =>
      lod
        ? [{ mesh: lod, from: mesh.useLODScreenCoverage ? radius * Math.sqrt(Math.PI / (SCREEN_AREA * at)) : at }]
        : [],
    )
    .sort((a, b) => a.from - b.from);
  return [{ mesh, from: 0 }, ...levels].map((level, k) => ({
    ...level,
    to: levels[k]?.from ?? Number.POSITIVE_INFINITY,
  }));
}

/**
 * Copies every mesh under a node, standing on the origin and scaled to a height of 1. `aspect` is the resulting width.
 */
export function copyModel(context: SceneContext, root: TransformNode): { parts: ModelPart[]; aspect: number } {
  const { x, y, z } = root.computeWorldMatrix(true).getTranslation();
  const all = meshesUnder(root).map((node) => ({ node, levels: levelsOf((node as InstancedMesh).sourceMesh ?? node) }));
  const lodMeshes = new Set<unknown>(all.flatMap(({ levels }) => levels.slice(1).map(({ mesh }) => mesh)));
  const parts = all.flatMap(({ node, levels }) => {
    const toRoot = node.computeWorldMatrix(true).multiply(Matrix.Translation(-x, -y, -z));
    return (lodMeshes.has(node) ? [] : levels).flatMap((level) =>
      level.mesh.subMeshes.map((subMesh) => ({
        ...level,
        mesh: bareCopy(context, subMesh).bakeTransformIntoVertices(toRoot),
      })),
    );
  });
  const boxes = parts.filter(({ from }) => from === 0).map(({ mesh }) => mesh.refreshBoundingInfo().getBoundingInfo());
  const top = Math.max(...boxes.map(({ maximum }) => maximum.y));
  const scale = top > 0 ? 1 / top : 1;
  const reach = Math.max(...boxes.flatMap(({ minimum, maximum }) => [-minimum.x, -minimum.z, maximum.x, maximum.z]));
  for (const { mesh } of parts)
    mesh.bakeTransformIntoVertices(Matrix.Scaling(scale, scale, scale)).refreshBoundingInfo();
  return { parts, aspect: Math.max(2 * reach * scale, 0.02) };
}

/**
 * A submesh's vertices as they are drawn: as plain floats, and posed by its skeleton and morph targets. A quantized
 * model with a skeleton has its true size and place only in the bones.
 */
function posedVertices(subMesh: SubMesh): VertexData {
  const mesh = subMesh.getRenderingMesh();
  mesh.skeleton?.prepare(true);
  const isSkinned = mesh.useBones && mesh.computeBonesUsingShaders;
  const { indexStart, indexCount, verticesStart, verticesCount } = subMesh;
  return Object.assign(VertexData.ExtractFromMesh(mesh, true, true), {
    positions: mesh.getPositionData(isSkinned, true)?.slice(),
    normals: mesh.isVerticesDataPresent(VertexBuffer.NormalKind) ? mesh.getNormalsData(isSkinned, true)?.slice() : null,
    indices: mesh.isUnIndexed
      ? Uint32Array.from({ length: verticesCount }, (_, k) => verticesStart + k)
      : Uint32Array.from(mesh.getIndices() ?? []).slice(indexStart, indexStart + indexCount),
    matricesIndices: null,
    matricesWeights: null,
    matricesIndicesExtra: null,
    matricesWeightsExtra: null,
  });
}

/** One copy of the vertices for each of the mesh's thin instances, if it has any. */
function withThinInstances(vertices: VertexData, mesh: Mesh): VertexData {
  if (!mesh.hasThinInstances) return vertices;
  const matrices = mesh.thinInstanceGetWorldMatrices().slice(0, mesh.thinInstanceCount);
  const [first, ...rest] = matrices.map((matrix) => vertices.clone().transform(matrix));
  return first.merge(rest, true);
}

function bareCopy(context: SceneContext, subMesh: SubMesh): Mesh {
  const source = subMesh.getRenderingMesh();
  const mesh = context.createMesh(`terrane ${source.name}`, source);
  Object.assign(mesh, {
    parent: null,
    rotationQuaternion: null,
    skeleton: null,
    morphTargetManager: null,
    isVisible: true,
    isUnIndexed: false,
    material: source.material && subMesh.getMaterial(),
  });
  mesh.geometry?.releaseForMesh(mesh);
  withThinInstances(posedVertices(subMesh), source).applyToMesh(mesh);
  mesh.setPivotMatrix(Matrix.Identity(), false);
  mesh.position.setAll(0);
  mesh.rotation.setAll(0);
  mesh.scaling.setAll(1);
  mesh.setEnabled(false);
  return mesh;
}
