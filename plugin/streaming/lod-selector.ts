import { PRIORITY } from "../../src/adapter.js";
import type { Vector, World } from "../../src/index.js";
import type { SceneContext } from "../common/scene-context.js";
import type { View } from "../common/views.js";
import { ChunkNode } from "./node.js";

/** A split chunk merges only this much farther out, so that a hovering camera does not flip it. */
const HYSTERESIS = 1.12;
/** Ground within this angle (as a sine) of the frustum counts as seen, which gives the camera room to turn. */
const FRUSTUM_MARGIN = 0.15;
/** Chunks from this level up are read from the coarse map, which is quick. */
const HORIZON_LEVEL = 8;
/** A chunk that the camera crosses in about this many seconds counts as flown by. */
const FLYBY_SECONDS = 1.4;
/** Such a chunk splits only within this distance, in multiples of its size. */
const FLYBY_SPLIT_DISTANCE = 0.5;
const LOOKAHEAD_SECONDS = 1.2;
const LOOKAHEAD_STEPS = 6;
/** Ground this far under the sea cannot be seen from above it. */
const DARK_DEPTH = -80;

/** Decides which chunks should exist, by screen-space error, and the priority of each. */
export class LodSelector {
  frame = 0;
  private views: readonly View[] = [];
  private pins: readonly Vector[] = [];
  private childPriority = 0;
  private readonly context: SceneContext;
  private readonly world: World;

  constructor(world: World, context: SceneContext) {
    this.world = world;
    this.context = context;
  }

  /** `pins` are points that need the finest level wherever the camera is. */
  run(roots: readonly ChunkNode[], views: readonly View[], pins: readonly Vector[]): void {
    this.frame++;
    this.views = views;
    this.pins = pins;
    for (const root of roots) {
      root.priority = this.containsPin(root) ? PRIORITY.awaitedChunk : PRIORITY.horizonChunk;
      this.visit(root, true);
    }
  }

  private containsPin(node: ChunkNode): boolean {
    for (const pin of this.pins) if (node.contains(pin.x, pin.z)) return true;
    return false;
  }

  /** `mayShow` is false under a chunk whose children are only being fetched ahead of the camera. */
  private visit(node: ChunkNode, mayShow: boolean): void {
    node.wantedFrame = this.frame;
    if (node.level === 0) return;
    const pinned = this.containsPin(node);
    const split = (this.evaluate(node) || pinned) && mayShow;
    if (split !== node.split) node.markChanged();
    node.split = split;
    if (!split && this.childPriority === Number.POSITIVE_INFINITY) return;
    if (!node.children) node.markChanged();
    node.children ??= [this.childOf(node, 0), this.childOf(node, 1), this.childOf(node, 2), this.childOf(node, 3)];
    // Siblings share a priority, since none can be shown without the others. None comes before its parent.
    const next = pinned
      ? PRIORITY.awaitedChunk + 0.01 / node.level
      : Math.max(this.childPriority, node.priority + 0.001);
    for (const child of node.children) {
      child.priority = next;
      this.visit(child, split);
    }
    if (pinned && !node.loaded) node.priority = PRIORITY.chunkAboveAwaited;
  }

  /** Returns whether any camera is near enough to split a chunk. It also sets `childPriority`. */
  private evaluate(node: ChunkNode): boolean {
    let isNear = false;
    this.childPriority = Number.POSITIVE_INFINITY;
    for (const view of this.views) {
      const distance = distanceAt(node, view, 0);
      const margin = node.split ? HYSTERESIS : 1;
      // Measured horizontally, because a coarse chunk's samples may miss the very peak that the camera is on.
      const isInRange = node.distanceTo(view.position.x, view.position.z) < view.distance * margin;
      if (isInRange && distance < this.splitDistance(node, view) * margin && !this.canWait(node, view, distance)) {
        isNear = true;
        this.childPriority = Math.min(this.childPriority, this.priorityOf(node, view, distance));
      }
      this.lookAhead(node, view);
    }
    return isNear;
  }

  /** Ground that is out of sight splits only when it is near, or once it is seen. */
  private canWait(node: ChunkNode, view: View, distance: number): boolean {
    if (node.split || distance < this.context.limits.unseenSplit * node.size) return false;
    return !view.intersectsFrustum(node, FRUSTUM_MARGIN * distance) || view.isOccluded(node);
  }

  /**
   * Prefetches only the ground that the camera will pass right over. The rest of that view can wait until it is there.
   */
  private lookAhead(node: ChunkNode, view: View): void {
    const { position: cameraPosition, speed } = view;
    if (node.distanceTo(cameraPosition.x, cameraPosition.z) > speed * LOOKAHEAD_SECONDS + 0.3 * node.size) return;
    for (let step = 1; step <= LOOKAHEAD_STEPS && this.childPriority > PRIORITY.chunkInView + 0.1; step++) {
      const seconds = (step * LOOKAHEAD_SECONDS) / LOOKAHEAD_STEPS;
      if (distanceAt(node, view, seconds, 0.5) < 0.3 * node.size)
        this.childPriority = Math.min(this.childPriority, PRIORITY.chunkInView + 0.2 * seconds);
    }
  }

  /** Chunks in view come before those out of view. */
  private priorityOf(node: ChunkNode, view: View, distance: number): number {
    if (!view.intersectsFrustum(node, FRUSTUM_MARGIN * distance)) return PRIORITY.chunkOutOfView + distance / node.size;
    return node.level > HORIZON_LEVEL ? PRIORITY.horizonChunk : PRIORITY.chunkInView + distance / node.size;
  }

  private splitDistance({ size, error, maxY, hasVolumes }: ChunkNode, view: View): number {
    const { tolerance, nearestSplit, farthestSplit, openingRange } = this.context.limits;
    if (maxY < DARK_DEPTH && view.position.y > 0) return 0.4 * size;
    // Each level's error is about half that of the level above.
    const byError = (0.5 * error * view.pixelScale) / tolerance;
    const byLand = Math.min(Math.max(byError, nearestSplit * size), farthestSplit * size);
    const atRest = hasVolumes ? Math.max(byLand, openingRange) : byLand;
    // Detail that is gone within a second or so is seen only where the camera passes over it.
    const flyby = Math.min(Math.max((view.speed * FLYBY_SECONDS) / size - 0.5, 0), 1);
    return atRest + flyby * (FLYBY_SPLIT_DISTANCE * size - atRest);
  }

  private childOf(parent: ChunkNode, quadrant: number): ChunkNode {
    const child = new ChunkNode(
      parent,
      parent.level - 1,
      2 * parent.x + (quadrant & 1),
      2 * parent.z + (quadrant >> 1),
    );
    child.error = parent.error / 2;
    const middle = this.world.estimateHeightAt((child.x + 0.5) * child.size, (child.z + 0.5) * child.size);
    child.minY = Math.max(parent.minY - 20, middle - 0.5 * child.size - 20);
    child.maxY = Math.min(parent.maxY + 20, middle + 0.5 * child.size + 20);
    return child;
  }
}

/** The distance to a chunk from where the camera will be in some seconds. */
function distanceAt(
  node: ChunkNode,
  { position: cameraPosition, velocity, depth }: View,
  seconds: number,
  heightWeight = 1,
): number {
  const horizontal = node.distanceTo(cameraPosition.x + velocity.x * seconds, cameraPosition.z + velocity.z * seconds);
  const vertical =
    seconds > 0
      ? Math.max(cameraPosition.y - node.maxY - node.size, 0)
      : Math.max(cameraPosition.y - node.maxY, node.minY - cameraPosition.y - depth, 0);
  return Math.sqrt(horizontal * horizontal + heightWeight * vertical * vertical);
}
