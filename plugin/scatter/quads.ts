import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { hashUnit } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { Binder } from "../common/material.js";
import { createPartialSubMesh, upwardNormals } from "../common/meshes.js";
import { patchDepthPasses } from "../common/depth-passes.js";
import type { SceneContext } from "../common/scene-context.js";
import type { Shader } from "../common/shader.js";
import { foliageMaterial } from "./foliage-material.js";

const QUAD = [0, 1, 2, 1, 3, 2];

/**
 * A pool of meshes that share one buffer of quads, and each draw as many as they need. A quad's four vertices lie at
 * one point until the vertex shader expands them.
 */
export class QuadMeshes {
  readonly capacity: number;
  private readonly source: Mesh;
  private readonly spare: Mesh[] = [];
  private readonly material: Material;
  private readonly context: SceneContext;
  private readonly shader: Shader;
  private readonly bind: Binder;
  private isReserving = false;

  constructor(
    context: SceneContext,
    shader: Shader,
    bind: Binder,
    capacity: number,
    positionOf: (quad: number) => number[],
  ) {
    const material = foliageMaterial(shader, context, bind);
    this.context = context;
    this.shader = shader;
    this.bind = bind;
    this.material = material;
    this.capacity = capacity;
    const positions = new Float32Array(12 * capacity);
    const corners = new Float32Array(16 * capacity);
    const indices = new Uint16Array(6 * capacity);
    for (let quad = 0; quad < capacity; quad++) {
      const position = positionOf(quad);
      for (let k = 0, vertex = 4 * quad; k < 4; k++, vertex++) {
        for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = position[axis];
        corners[4 * vertex] = k & 1 ? 1 : -1;
        corners[4 * vertex + 1] = k >> 1;
        corners[4 * vertex + 2] = hashUnit(1, quad, 0);
        corners[4 * vertex + 3] = hashUnit(1, quad, 1);
      }
      for (let k = 0; k < 6; k++) indices[6 * quad + k] = 4 * quad + QUAD[k];
    }
    this.source = context.createMesh(material.name);
    this.source.setVerticesData(VertexBuffer.PositionKind, positions);
    this.source.setVerticesData("tQuad", corners, false, 4);
    this.source.setVerticesBuffer(upwardNormals(context.scene, 4 * capacity));
    this.source.setIndices(indices);
    this.source.material = material;
    this.source.setEnabled(false);
  }

  /** Keeps the shader compiled for meshes that receive shadows, or for those that do not. */
  requireShader(receiveShadows: boolean): void {
    const { material } = this;
    this.context.shaders.require(`${material.name} ${receiveShadows}`, (mesh) =>
      Object.assign(mesh, { material, receiveShadows }),
    );
  }

  /** The caller places it, and sets its count. */
  acquire(): Mesh {
    const mesh = this.spare.pop() ?? this.make();
    mesh.setEnabled(true);
    return mesh;
  }

  /** Creates up to `count` spare meshes in the background, so that a frame that needs them all need not create them. */
  reserve(count: number, background: BackgroundWork): void {
    if (this.isReserving || this.spare.length >= count) return;
    this.isReserving = true;
    background.enqueue(() => {
      this.isReserving = false;
      this.release(this.make());
      this.reserve(count, background);
    });
  }

  private make(): Mesh {
    const mesh = this.context.createMesh(this.material.name);
    this.source.geometry?.applyToMesh(mesh);
    patchDepthPasses(createPartialSubMesh(mesh), this.shader, (effect) => {
      this.context.bind(effect, mesh);
      this.bind(effect, mesh);
    });
    mesh.material = this.material;
    return mesh;
  }

  setCount(mesh: Mesh, quads: number): void {
    mesh.subMeshes[0].indexCount = 6 * Math.min(quads, this.capacity);
  }

  release(mesh: Mesh): void {
    mesh.setEnabled(false);
    this.spare.push(mesh);
  }
}
