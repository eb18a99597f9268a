// Horizon culling: at eye height, hills hide a third of the meshes that are in the view frustum.
import type { BoundingBox } from "@babylonjs/core/Culling/boundingBox.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { length2 } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";

/** The horizon is found for this many wedges around the camera. */
const WEDGES = 128;
const WEDGE_ANGLE = (2 * Math.PI) / WEDGES;
/** The distances, in metres, at which the ground is sampled. */
const RADII = Array.from({ length: 30 }, (_, k) => 8 * 1.3 ** k);
/** The ground is taken to be this many metres lower, which allows for the two eyes of a headset. */
const MARGIN = 0.2;
/** The directions of each wedge's edges and of its middle. */
const EAST = Array.from({ length: 2 * WEDGES + 1 }, (_, k) => Math.cos((k * WEDGE_ANGLE) / 2));
const NORTH = Array.from({ length: 2 * WEDGES + 1 }, (_, k) => Math.sin((k * WEDGE_ANGLE) / 2));

/** The ground as it is drawn. */
export interface Occluder {
  /** Changes whenever the ground does. */
  readonly revision: number;
  /** A height below which the ground around a point is solid, or minus infinity. */
  solidBelow(x: number, z: number): number;
}

let versions = 0;

/** How high the drawn ground rises around one camera. It errs on the low side, so it hides nothing that would show. */
export class Horizon {
  /** Differs from that of any other horizon, and changes with this one. */
  version = 0;
  private readonly eye = new Vector3(Number.NaN, 0, 0);
  private revision = -1;
  /** By wedge and radius: the steepest slope from the eye to solid ground, out to that radius. */
  private readonly slopes = new Float32Array(WEDGES * RADII.length);
  /** By wedge: the version for which its slopes were found. Only those in view ever are. */
  private readonly foundFor = new Float64Array(WEDGES);
  private isAboveGround = false;
  private readonly ground: Occluder;
  private readonly groundHeight: (x: number, z: number) => number;
  private nearPlane = 0;

  /** `groundHeight` tells whether the eye is under the ground, from where it would see through it. */
  constructor(ground: Occluder, groundHeight: Horizon["groundHeight"]) {
    this.ground = ground;
    this.groundHeight = groundHeight;
  }

  /** `nearPlane` is the camera's `minZ`. */
  moveTo(eye: Vector3, nearPlane: number): void {
    if (this.eye.equals(eye) && this.revision === this.ground.revision && nearPlane === this.nearPlane) return;
    this.eye.copyFrom(eye);
    this.revision = this.ground.revision;
    this.version = ++versions;
    this.nearPlane = nearPlane;
    this.isAboveGround = eye.y > this.groundHeight(eye.x, eye.z);
  }

  hides({ minimumWorld, maximumWorld }: BoundingBox): boolean {
    return this.riseOf(minimumWorld, maximumWorld, 0) < 0;
  }

  /** How far the top of a box may stand above the horizon, as rise over run. It looks no further once that is `enough`. */
  riseOf(min: Vector, max: Vector, enough: number): number {
    const { eye } = this;
    const west = min.x - eye.x;
    const east = max.x - eye.x;
    const south = min.z - eye.z;
    const north = max.z - eye.z;
    const nearest = length2(Math.max(west, -east, 0), Math.max(south, -north, 0));
    let ring = RADII.length - 1;
    while (ring >= 0 && RADII[ring] >= nearest) ring--;
    if (ring < 0 || !this.isAboveGround) return enough;
    const farthest = length2(Math.max(-west, east), Math.max(-south, north));
    const slope = (max.y - eye.y) / (max.y > eye.y ? nearest : farthest);
    // The corners that bound the box on the right and on the left, as the eye sees it.
    const right = Math.atan2(
      west > 0 || (east >= 0 && south > 0) ? south : north,
      south > 0 || (north >= 0 && east < 0) ? east : west,
    );
    const left = Math.atan2(
      east < 0 || (west <= 0 && south > 0) ? south : north,
      north < 0 || (south <= 0 && east < 0) ? east : west,
    );
    const first = Math.floor(right / WEDGE_ANGLE) + WEDGES;
    const last = Math.floor(left / WEDGE_ANGLE) + (left < right ? 2 : 1) * WEDGES;
    let rise = Number.NEGATIVE_INFINITY;
    for (let wedge = first; wedge <= last && rise < enough; wedge++)
      rise = Math.max(rise, slope - this.slopeAt(wedge % WEDGES, ring));
    return rise;
  }

  private slopeAt(wedge: number, ring: number): number {
    if (this.foundFor[wedge] !== this.version) this.find(wedge);
    return this.slopes[wedge * RADII.length + ring];
  }

  private find(wedge: number): void {
    const { eye, ground } = this;
    let steepest = Number.NEGATIVE_INFINITY;
    for (let ring = 0; ring < RADII.length; ring++) {
      const radius = RADII[ring];
      // The near plane cuts away the closest ground, and more of it at the edge of a wide view.
      let slope = radius > 3 * this.nearPlane ? Number.POSITIVE_INFINITY : steepest;
      for (let k = 2 * wedge; k <= 2 * wedge + 2 && slope > steepest; k++) {
        const height = ground.solidBelow(eye.x + radius * EAST[k], eye.z + radius * NORTH[k]);
        slope = Math.min(slope, (height - MARGIN - eye.y) / radius);
      }
      steepest = Math.max(steepest, slope);
      this.slopes[wedge * RADII.length + ring] = steepest;
    }
    this.foundFor[wedge] = this.version;
  }
}
