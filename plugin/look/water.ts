import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { WATER_FLOATS, type WaterMesh } from "../../src/streaming/index.js";
import { shadedMaterial } from "./material.js";
import { asScenery, type Plot, placeMesh } from "./plot.js";
import { upwardNormals } from "./quads.js";
import { WATER_SHADER } from "./shaders/water.js";
import type { SharedTextures } from "./textures.js";

/** Steps of the depth buffer by which water wins over its bed. Far off, the two would otherwise fight. */
const DEPTH_BIAS = -4;
const SPARE_MESHES = 48;

/** The sea, lakes and rivers: a mesh for each chunk that has any. */
export class Waters {
  private readonly material: PBRMaterial;
  private readonly plots = new WeakMap<AbstractMesh, Plot>();

  private readonly buffers = new WeakMap<Mesh, Buffer>();
  private readonly spare: Mesh[] = [];

  constructor(scene: Scene, shared: SharedTextures, bindClock: (effect: Effect) => void) {
    this.material = shadedMaterial(WATER_SHADER, scene, (effect, mesh) => {
      this.plots.get(mesh)?.bind(effect);
      bindClock(effect);
      effect.setTexture("tWaves", shared.get("waves"));
    });
    this.material.roughness = 0.16;
    this.material.metallicF0Factor = 0.5;
    this.material.transparencyMode = Material.MATERIAL_ALPHABLEND;
    this.material.backFaceCulling = false;
    this.material.zOffsetUnits = DEPTH_BIAS;
  }

  meshFor(plot: Plot, { vertices, indices, minY, maxY }: WaterMesh): Mesh {
    const scene = this.material.getScene();
    const mesh = this.spare.pop() ?? asScenery(new Mesh("terrane water", scene));
    const count = vertices.length / WATER_FLOATS;
    const buffer = new Buffer(scene.getEngine(), vertices, false, WATER_FLOATS);
    mesh.setVerticesBuffer(buffer.createVertexBuffer(VertexBuffer.PositionKind, 0, 3), true, count);
    mesh.setVerticesBuffer(buffer.createVertexBuffer("tWater", 3, 4), true, count);
    mesh.setVerticesBuffer(upwardNormals(scene, count), true, count);
    mesh.setIndices(indices, count);
    this.buffers.get(mesh)?.dispose();
    this.buffers.set(mesh, buffer);
    mesh.material = this.material;
    // Before the game's own transparent things, which are mostly above the water.
    mesh.alphaIndex = -1;
    // A river's last stretch runs on into the next chunk.
    placeMesh(mesh, plot.left, plot.bottom, plot.size, 40 + plot.size / 32, minY - 1, maxY + 1);
    this.plots.set(mesh, plot);
    return mesh;
  }

  /** Meshes are reused, because making and disposing one costs more than all the rest of a chunk's upload. */
  release(mesh: Mesh): void {
    mesh.setEnabled(false);
    this.plots.delete(mesh);
    if (this.spare.length < SPARE_MESHES) this.spare.push(mesh);
    else this.destroy(mesh);
  }

  private destroy(mesh: Mesh): void {
    this.buffers.get(mesh)?.dispose();
    mesh.dispose();
  }

  dispose(): void {
    for (const mesh of this.spare.splice(0)) this.destroy(mesh);
    this.material.dispose();
  }
}
