import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";

/**
 * A mesh of the terrain. These come and go as the camera moves, and many lie hidden, so each keeps its own rules
 * for drawing and picking, whatever shortcuts the scene takes.
 */
export class TerrainMesh extends Mesh {
  /** Whether a pick's predicate may choose it even if it is not `isPickable`. No ray hits it while it is hidden. */
  stopsRays = false;
  /** How many of its last indices no ray hits: Babylon would hit a tall skirt some centimetres above its top. */
  skirtIndices = 0;
  /** False leaves it out for the camera that is being drawn. */
  cameraFilter: (() => boolean) | null = null;
  /** Whether it surrounds every camera, whatever its bounds. */
  isAlwaysInFrustum = false;

  override intersects(...ray: Parameters<Mesh["intersects"]>): PickingInfo {
    const mayHit = this.stopsRays || this.isPickable;
    if (!mayHit || !this.isEnabled() || !this.isVisible) return new PickingInfo();
    const [part] = this.subMeshes ?? [];
    if (!part || this.skirtIndices === 0) return super.intersects(...ray);
    part.indexCount -= this.skirtIndices;
    try {
      return super.intersects(...ray);
    } finally {
      part.indexCount += this.skirtIndices;
    }
  }

  override isInFrustum(planes: Plane[]): boolean {
    return this.cameraFilter?.() !== false && (this.isAlwaysInFrustum || super.isInFrustum(planes));
  }

  override render(...draw: Parameters<Mesh["render"]>): Mesh {
    const scene = this.getScene();
    const isUnculled = scene.skipFrustumClipping || scene._activeMeshesFrozen;
    if (isUnculled && !(this.isEnabled() && this.isVisible && this.isInFrustum(scene.frustumPlanes))) return this;
    return super.render(...draw);
  }

  /** Frozen, it would be drawn as it is now for good, even when disabled. */
  override _freeze(): void {}
}
