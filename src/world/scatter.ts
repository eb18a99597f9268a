import type { RockName } from "../geology/rocks.js";
import type { Ground } from "./ground.js";
import type { Vector } from "./vector.js";

export type ScatterKind = "conifer" | "broadleaf" | "palm" | "dryland-tree" | "bush" | "rock";

/** A tree, a bush or a rock. */
export interface ScatterObject {
  /** The same in every copy of the world; `removeScatter` takes it. */
  id: number;
  kind: ScatterKind;
  /** Where it meets the ground. */
  position: Vector;
  /** Radians about the y axis. */
  yaw: number;
  /** Metres above the ground. */
  height: number;
  /** The radius of its trunk or stone in metres, or 0 if bodies pass through it. */
  solidRadius: number;
  /** What a rock is made of. */
  rock?: RockName;
}

/** The objects that still stand in a box, its least edges included and its greatest left out. */
export function scatterIn(
  _ground: Ground,
  _minX: number,
  _minZ: number,
  _maxX: number,
  _maxZ: number,
): ScatterObject[] {
  return [];
}
