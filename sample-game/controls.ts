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

/** Listens to the mouse under pointer lock and to the keys. Returns the live set of what is held down. */
export function listen(canvas: HTMLCanvasElement, actions: Actions): Set<string> {
  const held = new Set<string>();
  const isLocked = (): boolean => document.pointerLockElement === canvas;
  const press = (code: string): void => {
    if (!actions.allows(code)) return;
    held.add(code);
    actions.press[code]?.();
  };

  // Browsers refuse the lock for a moment after Escape; the next click gets it.
  canvas.addEventListener("click", () => void (isLocked() || canvas.requestPointerLock()?.catch(() => {})));
  document.addEventListener("pointerlockchange", () => {
    document.body.classList.toggle("playing", isLocked());
    held.clear();
  });
  // Babylon cancels pointer events, which suppresses mouse events. A second button arrives as a `pointermove`.
  for (const type of ["pointerdown", "pointermove", "pointerup"] as const) {
    canvas.addEventListener(type, ({ button, buttons, movementX, movementY }) => {
      if (!isLocked()) return;
      if (button === -1) actions.look(movementX * LOOK_SPEED, movementY * LOOK_SPEED);
      else if (buttons & [1, 4, 2][button]) press(`Mouse${button}`);
      else held.delete(`Mouse${button}`);
    });
  }
  canvas.addEventListener("wheel", ({ deltaY }) => actions.scroll(-Math.sign(deltaY)), { passive: true });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());

  addEventListener("keydown", ({ code, repeat, altKey, ctrlKey, metaKey, target }) => {
    const isTyping = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
    if (!repeat && !altKey && !ctrlKey && !metaKey && !isTyping) press(code);
  });
  addEventListener("keyup", ({ code }) => held.delete(code));
  addEventListener("blur", () => held.clear());
  return held;
}
