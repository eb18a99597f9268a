import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { BoundingInfo } from "@babylonjs/core/Culling/boundingInfo.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { OBJECT } from "../../src/adapter.js";
import { placeMesh } from "../common/meshes.js";
import type { ShaderReadiness } from "../common/shader-readiness.js";
import type { TerrainMesh } from "../common/terrain-mesh.js";

const FIRST_CAPACITY = 256;

/** The polynomial by which an object's tint becomes a factor on its material's colour. */
export type Tinting = Record<"linear" | "square" | "cube", number>;

export const factorOf = ({ linear, square, cube }: Tinting, tint: number): number =>
  tint * (linear + tint * (square + tint * cube));

/** An instance's offset from the batch's origin in metres, and a factor on its size. */
export type Placement = Record<"x" | "z" | "scale", number>;

/** The thin instances of one mesh. They are rebuilt whenever the camera has moved. */
export class InstanceBatch {
  readonly mesh: TerrainMesh;
  count = 0;
  private matrices = new Float32Array(0);
  private colors = new Float32Array(0);
  private skylines = new Float32Array(0);
  private hasGrown = false;
  private isCompiled = false;
  /** Null for a custom model, which keeps its own colours and proportions. */
  readonly tinting: Tinting | null;

  constructor(mesh: TerrainMesh, tinting: Tinting | null) {
    this.mesh = mesh;
    this.tinting = tinting;
    mesh.isVisible = false;
  }

  /** Lets rays hit its instances. Call once the mesh has its shape. */
  allowPicking(): void {
    const { mesh } = this;
    const { minimum, maximum } = mesh.getBoundingInfo();
    mesh.rawBoundingInfo = new BoundingInfo(minimum, maximum);
    mesh.isPickable = true;
    mesh.thinInstanceEnablePicking = true;
  }

  /** Where an instance stands. */
  positionOf(index: number): { x: number; z: number } {
    const { x, z } = this.mesh.position;
    return { x: x + this.matrices[16 * index + 12], z: z + this.matrices[16 * index + 14] };
  }

  /** Adds the object whose floats start at `at`. */
  add(objects: Float32Array, at: number, { x, z, scale }: Placement): void {
    if (16 * this.count === this.matrices.length) this.grow();
    const { matrices, colors, skylines, tinting } = this;
    const height = objects[at + OBJECT.height] * scale;
    const width = tinting ? objects[at + OBJECT.width] * scale : height;
    const cos = objects[at + OBJECT.cosYaw] * width;
    const sin = objects[at + OBJECT.sinYaw] * width;
    const m = 16 * this.count;
    // A shear lays it along the slope.
    matrices[m] = cos;
    matrices[m + 1] = cos * objects[at + OBJECT.riseEast] - sin * objects[at + OBJECT.riseNorth];
    matrices[m + 2] = -sin;
    matrices[m + 5] = height;
    matrices[m + 8] = sin;
    matrices[m + 9] = sin * objects[at + OBJECT.riseEast] + cos * objects[at + OBJECT.riseNorth];
    matrices[m + 10] = cos;
    matrices[m + 12] = x;
    matrices[m + 13] = objects[at + OBJECT.y];
    matrices[m + 14] = z;
    matrices[m + 15] = 1;
    for (let k = 0; k < 4 && tinting; k++) {
      colors[4 * this.count + k] = k < 3 ? factorOf(tinting, objects[at + OBJECT.tint + k]) : 1;
      skylines[4 * this.count + k] = objects[at + OBJECT.skyline + k];
    }
    this.count++;
  }

  private grow(): void {
    const capacity = Math.max(2 * this.count, FIRST_CAPACITY);
    const grown = (old: Float32Array, stride: number): Float32Array<ArrayBuffer> => {
      const floats = new Float32Array(stride * capacity);
      floats.set(old);
      return floats;
    };
    this.matrices = grown(this.matrices, 16);
    this.colors = grown(this.colors, 4);
    this.skylines = grown(this.skylines, 4);
    this.hasGrown = true;
  }

  /** Whether its instances would show if they were uploaded now. Asking starts the shader's compilation. */
  canDraw(shaders: ShaderReadiness): boolean {
    if (this.isCompiled || this.count === 0) return true;
    // A mesh with instances needs a different shader from one without.
    if (this.hasGrown) this.send();
    this.isCompiled = shaders.canDraw(this.mesh);
    return this.isCompiled;
  }

  /** Shows the instances, which lie within `radius` of `focus`. */
  upload(focus: Vector3, radius: number): void {
    this.mesh.isVisible = this.count > 0;
    if (this.count === 0) return;
    this.send();
    placeMesh(this.mesh, focus.x, focus.z, 0, radius, focus.y - radius, focus.y + radius);
  }

  private send(): void {
    const { mesh, count } = this;
    const buffers: [string, Float32Array, number][] = [["matrix", this.matrices, 16]];
    if (this.tinting) buffers.push(["instanceColor", this.colors, 4], ["tSkyline", this.skylines, 4]);
    for (const [kind, floats, stride] of buffers) {
      if (this.hasGrown) mesh.thinInstanceSetBuffer(kind, floats, stride, false);
      mesh.thinInstanceCount = count;
      if (!this.hasGrown) mesh.thinInstanceBufferUpdated(kind);
    }
    this.hasGrown = false;
  }
}
