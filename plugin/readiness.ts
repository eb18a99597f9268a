import type { Vector } from "../src/index.js";

/** A point stays loaded this many milliseconds after it became ready, so that the game can move there. */
const HOLD_MS = 5000;
const MAX_HELD = 4;
const NO_PINS: readonly Vector[] = [];

interface Waiter {
  position: Vector;
  resolve(): void;
  reject(error: unknown): void;
}

/** The points that `whenReadyAsync` is waiting for. */
export class Readiness {
  private waiters: Waiter[] = [];
  private held: { position: Vector; until: number }[] = [];

  get isWaiting(): boolean {
    return this.waiters.length > 0;
  }

  /** The pinned points, which need the finest ground wherever the camera is. */
  pins(now: number): readonly Vector[] {
    if (this.held.length + this.waiters.length === 0) return NO_PINS;
    if (this.held.length > 0) this.held = this.held.filter(({ until }) => until > now).slice(-MAX_HELD);
    return [...this.waiters, ...this.held].map(({ position }) => position);
  }

  wait(position: Vector): Promise<void> {
    return new Promise((resolve, reject) => this.waiters.push({ position, resolve, reject }));
  }

  settle(now: number, isReady: (position: Vector) => boolean): void {
    this.waiters = this.waiters.filter((waiter) => {
      if (!isReady(waiter.position)) return true;
      this.held.push({ position: waiter.position, until: now + HOLD_MS });
      waiter.resolve();
      return false;
    });
  }

  fail(error: unknown): void {
    for (const waiter of this.waiters.splice(0)) waiter.reject(error);
  }
}
