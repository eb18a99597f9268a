import type { BudgetedTask } from "../common/frame-budget.js";
import type { ChunkNode } from "./node.js";

/** The seconds that a chunk takes to morph from its parent's shape to its own, or back. */
const MORPH_SECONDS = 0.35;
/** How many vertex rewrites are done each second. This lets four siblings morph in ten steps. */
const MORPHS_PER_SECOND = 120;

/** Decides which loaded chunks are drawn, so that every point of the ground is covered exactly once. */
export class ShownChunks {
  readonly shown = new Set<ChunkNode>();
  /** The target of each morph in progress. A chunk is removed when it reaches its target. */
  readonly morphing = new Map<ChunkNode, 0 | 1>();
  /** Changes whenever the drawn ground does, other than by a morph. */
  revision = 0;

  private clock = 0;
  /** The fraction of a rewrite that is carried over from the last frame. */
  private leftoverUpdates = 0;

  update(root: ChunkNode): void {
    if (!root.changed) return;
    if (this.updateCoverage(root)) this.draw(root, false);
    else this.hideAll(root);
  }

  private updateCoverage(node: ChunkNode): boolean {
    if (node.changed) {
      let byChildren = node.children !== null;
      if (node.children) for (const child of node.children) byChildren = this.updateCoverage(child) && byChildren;
      node.childrenCover = byChildren;
      node.changed = false;
      // This makes `draw` visit the node again.
      node.isDrawnByChildren = false;
    }
    return node.childrenCover || node.loaded !== null;
  }

  /** `shouldMorph` is true if this ground was just in view at a coarser level. */
  private draw(node: ChunkNode, shouldMorph: boolean): void {
    const { children } = node;
    if (node.isDrawnByChildren) return;
    if (children !== null && node.childrenCover && (node.split || !node.loaded)) {
      const wasInView = node.shown ? isInView(node) : shouldMorph;
      this.setShown(node, false);
      for (const child of children) this.draw(child, wasInView);
      node.isDrawnByChildren = true;
    } else if (node.shown) {
      if (node.morph < 1) this.morphTowards(node, 1);
    } else if (children?.every(isShown) && children.some(isSeenInOwnShape)) {
      for (const child of children) this.morphTowards(child, 0);
    } else {
      this.hideAll(node);
      this.setShown(node, true);
      setMorph(node, shouldMorph ? 0 : 1);
      if (shouldMorph) this.morphTowards(node, 1);
    }
  }

  private morphTowards(node: ChunkNode, goal: 0 | 1): void {
    if (!this.morphing.has(node)) node.morphedAt = this.clock;
    this.morphing.set(node, goal);
  }

  hideAll(node: ChunkNode): void {
    node.isDrawnByChildren = false;
    this.setShown(node, false);
    if (node.children) for (const child of node.children) this.hideAll(child);
  }

  private setShown(node: ChunkNode, shown: boolean): void {
    if (node.shown === shown) return;
    node.shown = shown;
    this.revision++;
    node.loaded?.chunkMesh.mesh.setEnabled(shown);
    node.loaded?.contents.setVisible(shown);
    this.morphing.delete(node);
    if (shown) this.shown.add(node);
    else this.shown.delete(node);
  }

  /** When many chunks morph at once they take turns, each with a longer step. */
  advanceMorphs(seconds: number, task: BudgetedTask): void {
    this.clock += seconds;
    const due = this.leftoverUpdates + seconds * MORPHS_PER_SECOND;
    const updates = Math.min(Math.floor(due), this.morphing.size);
    this.leftoverUpdates = due % 1;
    for (let k = 0; k < updates && task.start(); k++) {
      const [node, goal] = this.morphing.entries().next().value as [ChunkNode, 0 | 1];
      const step = isInView(node) ? (this.clock - node.morphedAt) / MORPH_SECONDS : 1;
      node.morphedAt = this.clock;
      setMorph(node, goal === 1 ? Math.min(node.morph + step, 1) : Math.max(node.morph - step, 0));
      this.morphing.delete(node);
      if (node.morph === goal) node.markChanged();
      else this.morphing.set(node, goal);
      task.finish();
    }
  }
}

/** The morph with which a chunk will probably first be drawn. Loading it that way saves a rewrite when it is shown. */
export function firstMorph({ parent }: ChunkNode): number {
  return parent?.shown && isInView(parent) ? 0 : 1;
}

const isShown = (node: ChunkNode): boolean => node.shown;
const isSeenInOwnShape = (node: ChunkNode): boolean => node.morph > 0 && isInView(node);

/** Chunks that are out of view need not morph. */
const isInView = ({ loaded }: ChunkNode): boolean => loaded?.contents.isSeen() === true;

function setMorph(node: ChunkNode, morph: number): void {
  if (node.morph === morph) return;
  node.morph = morph;
  node.loaded?.chunkMesh.morph(morph);
  node.loaded?.contents.setMorph(morph);
}
