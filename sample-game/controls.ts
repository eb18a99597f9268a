/** Radians a pixel. */
const LOOK_SPEED = 0.0022;

export interface Actions {
  look(yaw: number, pitch: number): void;
  /** +1 for a notch of the wheel away from the player, -1 towards. */
  scroll(notches: number): void;
  /** By `KeyboardEvent.code`, or `Mouse0` and `Mouse2` for the buttons. */
  press: Record<string, () => unknown>;
  /** Whether a key or a button may act now. */
  allows(code: string): boolean;
}

/** What the player is doing, on whichever device. A button on the screen acts as the key with its code. */
export class Controls {
  readonly held = new Set<string>();
  /** How far the stick is pushed to the right and forwards. At its rim that is 1, and it goes a little beyond. */
  readonly stick = { right: 0, ahead: 0 };
  readonly actions: Actions;

  constructor(actions: Actions) {
    this.actions = actions;
  }

  press(code: string): void {
    if (!this.actions.allows(code)) return;
    this.held.add(code);
    this.actions.press[code]?.();
  }
}

/** Listens to the mouse under pointer lock, and to the keys. */
export function listenToMouseAndKeys(canvas: HTMLCanvasElement, controls: Controls): void {
  const { held, actions } = controls;
  const isLocked = (): boolean => document.pointerLockElement === canvas;

  // Browsers refuse the lock for a moment after Escape; the next click gets it.
  canvas.addEventListener("click", () => {
    if (!isLocked() && !document.body.classList.contains("touch")) canvas.requestPointerLock()?.catch(() => {});
  });
  document.addEventListener("pointerlockchange", () => {
    document.body.classList.toggle("playing", isLocked());
    held.clear();
  });
  // Babylon cancels pointer events, which suppresses mouse events. A second button arrives as a `pointermove`.
  for (const type of ["pointerdown", "pointermove", "pointerup"] as const) {
    canvas.addEventListener(type, ({ pointerType, button, buttons, movementX, movementY }) => {
      if (!isLocked() || pointerType !== "mouse") return;
      if (button === -1) actions.look(movementX * LOOK_SPEED, movementY * LOOK_SPEED);
      else if (buttons & [1, 4, 2][button]) controls.press(`Mouse${button}`);
      else held.delete(`Mouse${button}`);
    });
  }
  canvas.addEventListener("wheel", ({ deltaY }) => actions.scroll(-Math.sign(deltaY)), { passive: true });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());

  addEventListener("keydown", ({ code, repeat, altKey, ctrlKey, metaKey, target }) => {
    const isTyping = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
    if (!repeat && !altKey && !ctrlKey && !metaKey && !isTyping) controls.press(code);
  });
  addEventListener("keyup", ({ code }) => held.delete(code));
  addEventListener("blur", () => held.clear());
}
