import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import { type PhysicsShape, PhysicsShapeContainer } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { ScatterObject } from "../../src/index.js";
import { isDynamic } from "./bodies.js";
import { StaticBody } from "./static-body.js";

/** The trunks and boulders that a body stands for, or null for ground. */
type Contents = { readonly objects: readonly ScatterObject[] } | null;

/**
 * Creates and disposes the terrain's bodies, and tells them from the game's. Changed ground gets a new body, because
 * until the next physics step, rays would miss any part of a new shape that lies outside the old shape's bounds.
 */
export class BodyRegistry {
  private readonly contents = new WeakMap<PhysicsBody, Contents>();
  private readonly retired: StaticBody[] = [];
  /** How many of the engine's bodies are ours, retired ones included. */
  private count = 0;
  private readonly scene: Scene;
  private readonly engine: PhysicsEngine;

  constructor(scene: Scene, engine: PhysicsEngine) {
    this.scene = scene;
    this.engine = engine;
  }

  get gameBodyCount(): number {
    return this.engine.getBodies().length - this.count;
  }

  get hasRetired(): boolean {
    return this.retired.length > 0;
  }

  /** The trunks and boulders of one of our bodies. It is null for a ground body, and undefined for any other. */
  objectsOf(body: PhysicsBody): readonly ScatterObject[] | null | undefined {
    const contents = this.contents.get(body);
    return contents && contents.objects;
  }

  /** The game's dynamic bodies. */
  dynamicBodies(): PhysicsBody[] {
    const bodies = this.engine.getBodies();
    return bodies.length === this.count ? [] : bodies.filter((body) => !this.contents.has(body) && isDynamic(body));
  }

  create(name: string, shape: PhysicsShape, x: number, y: number, z: number, contents: Contents = null): StaticBody {
    const collider = new StaticBody(name, this.scene, shape, x, y, z);
    this.contents.set(collider.body, contents);
    this.count++;
    return collider;
  }

  /** Removes a body's shape now. The body itself stays for a while, so that its collisions can end. */
  retire(collider: StaticBody): void {
    collider.reshape(new PhysicsShapeContainer(this.scene));
    this.retired.push(collider);
  }

  /** Call only while `hasRetired` is true. */
  disposeOldestRetired(): void {
    this.retired.shift()?.dispose(true);
    this.count--;
  }

  /** Disposes the retired bodies. The others are disposed by whatever uses them. */
  dispose(engineIsAlive: boolean): void {
    for (const collider of this.retired.splice(0)) collider.dispose(engineIsAlive);
  }
}
