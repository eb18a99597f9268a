import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { View } from "./common/views.js";
import type { ChunkNode } from "./streaming/node.js";

/**
 * Keeps a shadow generator's casters to the scatter and the drawn chunks near the cameras. Babylon does not cull
 * casters.
 */
export class ShadowCasters {
  private casters = new Set<AbstractMesh>();
  private readonly generator: ShadowGenerator;
  private readonly distance: number;

  constructor(generator: ShadowGenerator, distance: number) {
    this.generator = generator;
    this.distance = distance;
  }

  update(views: readonly View[], shown: Iterable<ChunkNode>, others: readonly AbstractMesh[]): void {
    const casters = new Set(others);
    for (const node of shown)
      if (
        node.loaded &&
        views.some(
          ({ position: cameraPosition }) => node.distanceTo(cameraPosition.x, cameraPosition.z) < this.distance,
        )
      )
        casters.add(node.loaded.chunkMesh.mesh);
    this.replace(casters);
  }

  dispose(): void {
    this.replace(new Set());
  }

  private replace(casters: Set<AbstractMesh>): void {
    for (const mesh of this.casters) if (!casters.has(mesh)) this.generator.removeShadowCaster(mesh, false);
    for (const mesh of casters) if (!this.casters.has(mesh)) this.generator.addShadowCaster(mesh, false);
    this.casters = casters;
  }
}
