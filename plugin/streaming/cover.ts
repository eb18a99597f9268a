import type { ChunkNode } from "./node.js";

/** Seconds that a chunk takes to grow out of its parent's shape, or to sink back into it. */
const MORPH_SECONDS = 0.35;
/** Rewrites of a chunk's vertices: at 60 Hz, enough for four siblings to move in every frame. */
const MORPHS_A_SECOND = 220;

/** Decides which loaded chunks are drawn, so that every point of the ground is covered exactly once. */
export class Cover {
  readonly shown = new Set<ChunkNode>();
  /** Where each shown chunk's morph is heading; it leaves when it gets there. */
  readonly morphing = new Map<ChunkNode, 0 | 1>();

  update(root: ChunkNode): void {
    if (this.measure(root)) this.draw(root, false);
    else this.hideAll(root);
  }

  private measure(node: ChunkNode): boolean {
    let byChildren = node.children !== null;
    if (node.children) for (const child of node.children) byChildren = this.measure(child) && byChildren;
    node.childrenCover = byChildren;
    return byChildren || node.loaded !== null;
  }

  /** `grows` if the ground here was in view a moment ago, at a coarser level. */
  private draw(node: ChunkNode, grows: boolean): void {
    const { children } = node;
    if (children !== null && node.childrenCover && (node.split || !node.loaded)) {
      const wasInView = node.shown ? isInView(node) : grows;
      this.setShown(node, false);
      for (const child of children) this.draw(child, wasInView);
    } else if (node.shown) {
      if (node.morph < 1) this.morphing.set(node, 1);
    } else if (
      children?.every((child) => child.shown) &&
      children.some((child) => child.morph > 0 && isInView(child))
    ) {
      for (const child of children) this.morphing.set(child, 0);
    } else {
      this.hideAll(node);
      this.setShown(node, true);
      setMorph(node, grows ? 0 : 1);
      if (grows) this.morphing.set(node, 1);
    }
  }

  hideAll(node: ChunkNode): void {
    this.setShown(node, false);
    if (node.children) for (const child of node.children) this.hideAll(child);
  }

  private setShown(node: ChunkNode, shown: boolean): void {
    if (node.shown === shown) return;
    node.shown = shown;
    node.loaded?.chunkMesh.mesh.setEnabled(shown);
    node.loaded?.look.setVisible(shown);
    this.morphing.delete(node);
    if (shown) this.shown.add(node);
    else this.shown.delete(node);
  }

  /** When many chunks morph at once they take turns, each with a longer step. Returns whether any reached its goal. */
  advanceMorphs(seconds: number): boolean {
    const count = this.morphing.size;
    const turns = Math.min(Math.max(Math.ceil(seconds * MORPHS_A_SECOND), 1), count);
    let finished = false;
    for (let turn = 0; turn < turns; turn++) {
      const [[node, goal]] = this.morphing;
      const step = isInView(node) ? (seconds * count) / turns / MORPH_SECONDS : 1;
      setMorph(node, goal === 1 ? Math.min(node.morph + step, 1) : Math.max(node.morph - step, 0));
      this.morphing.delete(node);
      if (node.morph === goal) finished = true;
      else this.morphing.set(node, goal);
    }
    return finished;
  }
}

/** By the last frame's frustum. What nobody sees need not morph. */
function isInView({ loaded }: ChunkNode): boolean {
  const mesh = loaded?.chunkMesh.mesh;
  const planes = mesh?.getScene().frustumPlanes;
  return mesh !== undefined && planes !== undefined && mesh.getBoundingInfo().isInFrustum(planes);
}

function setMorph(node: ChunkNode, morph: number): void {
  if (node.morph === morph) return;
  node.morph = morph;
  node.loaded?.chunkMesh.morph(node.loaded.shape, morph);
  node.loaded?.look.setMorph(morph);
}
