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
  /** False leaves it out for the camera that is being drawn. */
  isForCamera: (() => boolean) | null = null;
  /** Whether it surrounds every camera, whatever its bounds. */
  isEverywhere = false;

  override intersects(...ray: Parameters<Mesh["intersects"]>): PickingInfo {
    const mayHit = this.stopsRays || this.isPickable;
    return mayHit && this.isEnabled() && this.isVisible ? super.intersects(...ray) : new PickingInfo();
  }

  override isInFrustum(planes: Plane[]): boolean {
    return this.isForCamera?.() !== false && (this.isEverywhere || super.isInFrustum(planes));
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
