import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Clamp } from "@babylonjs/core/Maths/math.scalar.functions.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CharacterSupportedState, PhysicsCharacterController } from "@babylonjs/core/Physics/v2/characterController.js";
import type { Terrain } from "terrane/babylon";
import { isBelowGround } from "./lamp.js";
import type { Pose } from "./address.js";

export const GRAVITY = new Vector3(0, -9.81, 0);
const DEGREE = Math.PI / 180;
const MAX_PITCH = 89 * DEGREE;
/** Metres. The controller's position is the middle of its capsule. */
const CAPSULE = { capsuleHeight: 1.8, capsuleRadius: 0.4 };
const EYE_ABOVE_MIDDLE = 0.8;
const EYE_HEIGHT = CAPSULE.capsuleHeight / 2 + EYE_ABOVE_MIDDLE;
/** In metres a second. */
const WALKING_SPEED = 5;
/** In metres a second. */
const JUMP_SPEED = 5;
/** In metres a second. */
const FLYING_SPEEDS = { min: 2, initial: 40, max: 4000 };
/** The metres that a flying camera keeps from a wall. */
const WALL_CLEARANCE = 0.7;
const SPRINT_FACTOR = 2.5;
/** A stick that is pushed this far, which is past its rim, sprints. */
const SPRINT_PUSH = 1.2;
/** A frame longer than this is simulated in several steps. */
const MAX_STEP_SECONDS = 1 / 30;

/** Moves the camera: in free flight, or on foot with Havok's character controller. */
export class Player {
  isWalking = false;
  flyingSpeed = FLYING_SPEEDS.initial;
  private isLanding = false;
  private readonly camera: TargetCamera;
  private readonly terrain: Terrain;
  private readonly body: PhysicsCharacterController;

  constructor(camera: TargetCamera, terrain: Terrain) {
    this.camera = camera;
    this.terrain = terrain;
    this.body = new PhysicsCharacterController(Vector3.Zero(), CAPSULE, camera.getScene());
  }

  get pose(): Pose {
    const { position, rotation } = this.camera;
    return [position.x, position.y, position.z, rotation.y / DEGREE, rotation.x / DEGREE];
  }

  /** Teleports to a pose, in flight. */
  set pose([x, y, z, yaw, pitch]: Pose) {
    this.isWalking = this.isLanding = false;
    this.camera.position.set(x, y, z);
    this.camera.rotation.setAll(0);
    this.look(yaw * DEGREE, pitch * DEGREE);
  }

  look(yaw: number, pitch: number): void {
    const { rotation } = this.camera;
    rotation.y = (rotation.y + yaw) % (2 * Math.PI);
    rotation.x = Clamp(rotation.x + pitch, -MAX_PITCH, MAX_PITCH);
  }

  changeSpeed(notches: number): void {
    this.flyingSpeed = Clamp(this.flyingSpeed * 1.3 ** notches, FLYING_SPEEDS.min, FLYING_SPEEDS.max);
  }

  /** Lands on the ground below, or takes off. */
  async toggleWalking(): Promise<void> {
    this.isLanding = !this.isWalking && !this.isLanding;
    this.isWalking = false;
    if (!this.isLanding) return;
    const { position } = this.camera;
    // There must be a collider to stand on.
    await this.terrain.whenReadyAsync(position);
    if (!this.isLanding) return;
    const { world } = this.terrain;
    const { height, water } = world.surfaceAt(position.x, position.z);
    const floor = isBelowGround(world, position) && world.raycast(position, Vector3.DownReadOnly);
    position.y = floor ? floor.point.y + EYE_HEIGHT + 0.1 : Math.max(height + EYE_HEIGHT + 0.3, water?.level ?? height);
    this.placeBody();
    this.isLanding = false;
    this.isWalking = true;
  }

  update(held: ReadonlySet<string>, seconds: number, stick = { right: 0, ahead: 0 }): void {
    const axis = (plus: string, minus: string): number => Number(held.has(plus)) - Number(held.has(minus));
    const { x: pitch, y: yaw } = this.camera.rotation;
    const tilt = this.isWalking ? 0 : pitch;
    const ahead = new Vector3(Math.sin(yaw) * Math.cos(tilt), -Math.sin(tilt), Math.cos(yaw) * Math.cos(tilt));
    const right = new Vector3(Math.cos(yaw), 0, -Math.sin(yaw));
    const wish = ahead.scale(axis("KeyW", "KeyS") + stick.ahead).add(right.scale(axis("KeyD", "KeyA") + stick.right));
    const isHurrying =
      held.has("ShiftLeft") || held.has("ShiftRight") || Math.hypot(stick.right, stick.ahead) > SPRINT_PUSH;
    const sprint = isHurrying ? SPRINT_FACTOR : 1;

    if (this.isWalking) {
      wish.scaleInPlace((WALKING_SPEED * sprint) / Math.max(wish.length(), 1));
      const steps = Math.ceil(seconds / MAX_STEP_SECONDS);
      for (let step = 0; step < steps; step++) this.walk(wish, held.has("Space"), seconds / steps);
    } else if (!this.isLanding) {
      wish.y += axis("Space", "KeyC");
      this.fly(wish.scale((this.flyingSpeed * sprint * seconds) / Math.max(wish.length(), 1)));
    }
  }

  private fly(move: Vector3): void {
    const { world } = this.terrain;
    const { position } = this.camera;
    const next = position.add(move);
    if (!isBelowGround(world, position) && !isBelowGround(world, next)) {
      position.copyFrom(next).y = Math.max(next.y, world.estimateHeightAt(next.x, next.z) + 1);
      return;
    }
    // Move along one axis at a time, so that the camera slides along walls.
    for (const step of [new Vector3(move.x, 0, 0), new Vector3(0, move.y, 0), new Vector3(0, 0, move.z)]) {
      const length = step.length();
      const hit = length > 0 && world.raycast(position, step, length + WALL_CLEARANCE);
      position.addInPlace(hit ? step.scale(Math.max(hit.distance - WALL_CLEARANCE, 0) / length) : step);
    }
  }

  private walk(wish: Vector3, jumps: boolean, seconds: number): void {
    const { world } = this.terrain;
    const { position } = this.camera;
    const surface = world.surfaceAt(position.x, position.z);
    const water = position.y > surface.height && surface.water;
    // Ground that is filled in underfoot would close over the controller.
    while (world.rockAt(position.x, position.y - EYE_ABOVE_MIDDLE, position.z) !== null) {
      position.y += CAPSULE.capsuleHeight / 2 + 0.3;
      this.placeBody();
    }
    const support = this.body.checkSupport(seconds, Vector3.DownReadOnly);
    const velocity = wish.clone();
    const rising = this.body.getVelocity().y;
    if (water && position.y < water.level + 0.5) {
      velocity.scaleInPlace(0.6).addInPlaceFromFloats(water.flow.x, 3 * (water.level + 0.4 - position.y), water.flow.z);
    } else if (support.supportedState === CharacterSupportedState.SUPPORTED) {
      // Following the slope keeps the feet on the ground downhill.
      const normal = support.averageSurfaceNormal;
      velocity.y = jumps ? JUMP_SPEED : -(normal.x * wish.x + normal.z * wish.z) / normal.y;
    } else {
      velocity.y = rising + GRAVITY.y * seconds;
    }
    this.body.setVelocity(velocity);
    this.body.integrate(seconds, support, GRAVITY);
    position.copyFrom(this.body.getPosition()).y += EYE_ABOVE_MIDDLE;
  }

  private placeBody(): void {
    this.body.setPosition(this.camera.position.subtractFromFloats(0, EYE_ABOVE_MIDDLE, 0));
    this.body.setVelocity(Vector3.Zero());
  }
}
