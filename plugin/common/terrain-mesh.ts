import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { GroundBox } from "./views.js";

export interface Occlusion {
  /** Whether the ground hides all of a mesh from the camera that is rendering. */
  hides(mesh: TerrainMesh): boolean;
  /** How far a box may stand above the nearer ground, as rise over run. It looks no further once that is `enough`. */
  riseOf(box: GroundBox, camera: Camera, enough: number): number;
}

/**
 * A mesh of the terrain. These come and go as the camera moves, and many are hidden in pools, so each does its own
 * culling and picking checks, whichever ones the scene skips.
 */
export class TerrainMesh extends Mesh {
  /** Whether a pick's predicate may choose it even if it is not `isPickable`. No ray hits it while it is hidden. */
  stopsRays = false;
  /** How many of its last indices rays ignore. Babylon would hit a tall skirt some centimetres above its top. */
  skirtIndices = 0;
  /** Returns false to hide the mesh from the camera that is rendering. */
  cameraFilter: (() => boolean) | null = null;
  /** Whether it skips frustum culling, as a dome around the camera must. */
  isAlwaysInFrustum = false;
  /** The last answer of an `Occlusion`, and the version of the horizon that gave it. Reset that when the mesh moves. */
  isOccludedByGround = false;
  occludedFor = 0;
  private readonly context: { occlusion: Occlusion | null };

  constructor(name: string, context: { scene: Scene; occlusion: Occlusion | null }, source?: Mesh) {
    super(name, context.scene, null, source, true, false);
    this.context = context;
  }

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
    if (this.cameraFilter?.() === false) return false;
    return this.isAlwaysInFrustum || (super.isInFrustum(planes) && !this.context.occlusion?.hides(this));
  }

  override render(...draw: Parameters<Mesh["render"]>): Mesh {
    const scene = this.getScene();
    const isUnculled = scene.skipFrustumClipping || scene._activeMeshesFrozen;
    if (isUnculled && !(this.isEnabled() && this.isVisible && this.isInFrustum(scene.frustumPlanes))) return this;
    return super.render(...draw);
  }

  /** Ignores freezing. A frozen mesh would be drawn in its present state forever, even when disabled. */
  override _freeze(): void {}
}
