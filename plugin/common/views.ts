import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Frustum } from "@babylonjs/core/Maths/math.frustum.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { World } from "../../src/index.js";
import { Motion } from "./motion.js";

/** In metres. */
export const MAX_VIEW_DISTANCE = 300_000;
/**
 * An orthographic camera gets the detail of a perspective camera with this field of view that frames the same ground.
 */
const ORTHOGRAPHIC_FOV = 0.8;
const FOCUS_STEPS = 40;
/** A camera faster than this, in m/s, counts as flying. */
export const FLYING_SPEED = 30;
/** A camera slower than this, in m/s, counts as still. */
const STILL_SPEED = 0.001;
/** A still camera's view is updated only once in this many frames. */
const STILL_FRAMES = 8;

/** The occlusion test samples the land's height at this many points along each line of sight. */
const OCCLUSION_STEPS = 10;
/** The land must rise above that line by this much, as rise over run. */
const OCCLUSION_MARGIN = 0.012;
/** Metres added to the top of a box in the occlusion test, for the trees on it. */
const TREE_HEIGHT = 30;
/**
 * A camera this many metres under the land may be looking out of a cave, so nothing counts as occluded for it. The land
 * must also clear a line of sight by this much.
 */
const UNDERGROUND_DEPTH = 6;

/** The bounding box of a square of ground, in metres. `left` and `bottom` are its least x and z. */
export type GroundBox = Record<"left" | "bottom" | "size" | "minY" | "maxY", number>;

const transform = new Matrix();

/** The state of one camera, as streaming needs it. */
export class View {
  readonly camera: Camera;
  /** The unit vector along which the camera looks. */
  readonly forward = new Vector3();
  /** The point that needs colliders: the camera, or the ground in the middle of an orthographic view. */
  readonly anchor = new Vector3();
  readonly frustum = Frustum.GetPlanes(Matrix.IdentityReadOnly);
  /** The view distance, in metres. */
  distance = 0;
  /** The pixels that one metre spans at a distance of one metre. */
  pixelScale = 0;
  /** The horizontal speed, in m/s. */
  speed = 0;
  /** The approximate metres of ground above the camera. */
  depth = 0;
  /** Whether it differs from the last frame's. */
  hasChanged = true;
  /** Changes whenever Babylon recomputes the view or the projection matrix, and with the view distance. */
  private matrixVersion = Number.NaN;
  private stillFrames = 0;
  private hasPosition = false;
  private readonly motion = new Motion();
  private readonly transform = new Matrix();
  private readonly lodOrigin = new Vector3();

  private readonly world: World;

  constructor(camera: Camera, world: World) {
    this.world = world;
    this.camera = camera;
  }

  /**
   * The point that LOD distances are measured from. For an orthographic camera, it is that of a perspective equivalent.
   */
  get position(): Vector3 {
    return this.motion.position;
  }

  /** In m/s. */
  get velocity(): Vector3 {
    return this.motion.velocity;
  }

  /** Returns whether the camera has a finite position. */
  update(viewDistance: number | undefined, seconds: number): boolean {
    const { camera, forward, anchor, lodOrigin, world } = this;
    const scene = camera.getScene();
    // Brings `globalPosition` up to date with this frame's moves, a parent's and an orbit's included.
    camera.parent?.computeWorldMatrix(true);
    const view = camera.getViewMatrix();
    const projection = camera.getProjectionMatrix();
    const height = scene.getEngine().getRenderHeight(true) * camera.viewport.height;
    const matrixVersion = view.updateFlag + projection.updateFlag + height + (viewDistance ?? 0);
    this.hasChanged = false;
    // The land under a still camera may change, so its view is still updated now and then.
    if (
      matrixVersion === this.matrixVersion &&
      this.velocity.lengthSquared() < STILL_SPEED * STILL_SPEED &&
      ++this.stillFrames % STILL_FRAMES > 0
    )
      return this.hasPosition;
    this.matrixVersion = matrixVersion;
    view.multiplyToRef(projection, transform);
    this.hasChanged = !transform.equals(this.transform);
    if (this.hasChanged) Frustum.GetPlanesToRef(this.transform.copyFrom(transform), this.frustum);
    camera.getDirectionToRef(
      scene.useRightHandedSystem ? Vector3.RightHandedForwardReadOnly : Vector3.LeftHandedForwardReadOnly,
      forward,
    );
    lodOrigin.copyFrom(anchor.copyFrom(camera.globalPosition));
    const isOrthographic = camera.mode === Camera.ORTHOGRAPHIC_CAMERA;
    const halfSpan = Math.tan((isOrthographic ? ORTHOGRAPHIC_FOV : camera.fov) / 2);
    const pixelScale = height / (2 * halfSpan);
    this.hasChanged ||= pixelScale !== this.pixelScale;
    this.pixelScale = pixelScale;
    this.distance = viewDistance ?? Math.min(camera.maxZ || MAX_VIEW_DISTANCE, MAX_VIEW_DISTANCE);
    if (isOrthographic && Number.isFinite(lodOrigin.lengthSquared())) {
      const halfWidth = 1 / Math.abs(projection.m[0]);
      const halfHeight = 1 / Math.abs(projection.m[5]);
      if (this.findFocus())
        lodOrigin
          .copyFrom(forward)
          .scaleInPlace(-halfHeight / halfSpan)
          .addInPlace(anchor);
      if (!viewDistance) this.distance = Math.min(this.distance + halfWidth + halfHeight / halfSpan, MAX_VIEW_DISTANCE);
    }
    this.motion.moveTo(lodOrigin, seconds);
    this.speed = Math.hypot(this.velocity.x, this.velocity.z);
    this.hasPosition = this.motion.isFinite;
    if (this.hasPosition) this.depth = Math.max(world.estimateHeightAt(lodOrigin.x, lodOrigin.z) - lodOrigin.y, 0);
    return this.hasPosition;
  }

  /** Whether a box, grown by `margin` metres, reaches into the view frustum. */
  intersectsFrustum({ left, bottom, size, minY, maxY }: GroundBox, margin = 0): boolean {
    for (const { normal, d } of this.frustum) {
      const x = normal.x > 0 ? left + size : left;
      const z = normal.z > 0 ? bottom + size : bottom;
      if (normal.x * x + normal.y * (normal.y > 0 ? maxY : minY) + normal.z * z + d < -margin) return false;
    }
    return true;
  }

  /** Whether nearer land hides all of a box, as estimated from nine lines of sight. */
  isOccluded({ left, bottom, size, maxY }: GroundBox): boolean {
    const { position, world } = this;
    if (this.depth > UNDERGROUND_DEPTH || this.camera.mode === Camera.ORTHOGRAPHIC_CAMERA) return false;
    for (let k = 0; k < 9; k++) {
      const east = left + (size * (k % 3)) / 2 - position.x;
      const north = bottom + (size * Math.floor(k / 3)) / 2 - position.z;
      const rise = maxY + TREE_HEIGHT + OCCLUSION_MARGIN * Math.sqrt(east * east + north * north) - position.y;
      let step = 0;
      // From far to near, in ever shorter steps.
      for (let t = 0.7; step < OCCLUSION_STEPS; step++, t *= 0.66)
        if (
          world.estimateHeightAt(position.x + t * east, position.z + t * north) >
          position.y + t * rise + UNDERGROUND_DEPTH
        )
          break;
      if (step === OCCLUSION_STEPS) return false;
    }
    return true;
  }

  /**
   * Moves the anchor along the camera's axis to the ground or the sea. Returns false if the camera looks level or up.
   */
  private findFocus(): boolean {
    const { forward, anchor, world } = this;
    if (!(forward.y < -0.05)) return false;
    // Short enough steps not to overshoot a slope of 45°.
    const closing = Math.hypot(forward.x, forward.z) - forward.y;
    for (let step = 0; step < FOCUS_STEPS; step++) {
      const above = anchor.y - Math.max(world.estimateHeightAt(anchor.x, anchor.z), 0);
      if (Math.abs(above) < 0.5) break;
      forward.scaleAndAddToRef(above / closing, anchor);
    }
    return true;
  }
}

/** The cameras that a scene renders with, with or without a frame graph. */
export function camerasOf(scene: Scene): Camera[] {
  if (!scene.frameGraph)
    return scene.activeCameras?.length ? scene.activeCameras : scene.activeCamera ? [scene.activeCamera] : [];
  const tasks = scene.frameGraph.tasks as { camera?: Camera; objectList?: unknown; disabled: boolean }[];
  return [
    ...new Set(
      tasks.flatMap(({ camera, objectList, disabled }) => (camera && objectList && !disabled ? [camera] : [])),
    ),
  ];
}

/** A view for each camera that can see the terrain. */
export class Views {
  readonly all: View[] = [];
  /** Whether any view was added, removed or changed since the last frame. */
  hasChanged = true;
  private readonly known = new WeakMap<Camera, View>();
  private readonly scene: Scene;
  private readonly world: World;
  private readonly settings: { viewDistance?: number; layerMask: number };

  constructor(scene: Scene, world: World, settings: Views["settings"]) {
    this.scene = scene;
    this.world = world;
    this.settings = settings;
  }

  update(seconds: number): void {
    const { viewDistance, layerMask } = this.settings;
    const before = this.all.length;
    this.all.length = 0;
    this.hasChanged = false;
    for (const camera of camerasOf(this.scene)) {
      if ((camera.layerMask & layerMask) === 0) continue;
      const view = this.known.get(camera) ?? new View(camera, this.world);
      this.known.set(camera, view);
      if (view.update(viewDistance, seconds)) this.all.push(view);
      this.hasChanged ||= view.hasChanged;
    }
    this.hasChanged ||= this.all.length !== before;
  }

  /** The first camera's anchor at this moment, also between frames. */
  firstAnchor(): Vector3 | undefined {
    const camera = camerasOf(this.scene).find(({ layerMask }) => (layerMask & this.settings.layerMask) !== 0);
    const view = camera && new View(camera, this.world);
    view?.update(undefined, 0);
    return view?.anchor;
  }

  /** The index of the view that is rendering, or -1 while another camera renders, such as a probe's. */
  get current(): number {
    const { all, scene } = this;
    const camera = scene.activeCamera?.rigParent ?? scene.activeCamera;
    for (let k = 0; k < all.length; k++) if (all[k].camera === camera) return k;
    return -1;
  }
}

/** Remembers where the cameras were, to tell how far they have moved since. */
export class CameraPositions {
  readonly positions: Vector3[] = [];

  /** The farthest that any camera has moved since `record`, in metres. */
  distanceMoved(views: readonly View[]): number {
    if (views.length !== this.positions.length) return Number.POSITIVE_INFINITY;
    let max = 0;
    for (let k = 0; k < views.length; k++) max = Math.max(max, Vector3.Distance(views[k].position, this.positions[k]));
    return max;
  }

  record(views: readonly View[]): void {
    this.positions.length = views.length;
    for (let k = 0; k < views.length; k++) (this.positions[k] ??= new Vector3()).copyFrom(views[k].position);
  }
}
