import type { Controls } from "./controls.js";
import { byId } from "./dom.js";

/** Radians a pixel. A thumb travels less far than a mouse. */
const LOOK_SPEED = 0.005;
/** Fractions of the stick's radius: within the first it rests, and it follows a finger out to the second. */
const DEAD_ZONE = 0.12;
const MAX_PUSH = 1.3;

interface FingerListener {
  start?: (event: PointerEvent) => void;
  move?: (event: PointerEvent, before: PointerEvent) => void;
  end?: () => void;
}

/** Follows one finger at a time from where it lands on an element, wherever it then goes. */
function followFinger(element: HTMLElement, { start, move, end }: FingerListener): void {
  let last: PointerEvent | null = null;
  element.addEventListener("pointerdown", (event) => {
    if (last || event.pointerType === "mouse") return;
    last = event;
    element.setPointerCapture(event.pointerId);
    start?.(event);
  });
  element.addEventListener("pointermove", (event) => {
    if (event.pointerId !== last?.pointerId) return;
    move?.(event, last);
    last = event;
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    // On the window, since a button may have been hidden under the finger.
    addEventListener(type, ({ pointerId }) => {
      if (pointerId !== last?.pointerId) return;
      last = null;
      end?.();
    });
  }
}

function listenToStick({ stick }: Controls): void {
  const base = byId("stick");
  const show = (right: number, ahead: number): void => {
    Object.assign(stick, { right, ahead });
    byId("knob").style.translate = `${(right * base.clientWidth) / 2}px ${(-ahead * base.clientWidth) / 2}px`;
  };
  const move = ({ clientX, clientY }: PointerEvent): void => {
    const { left, top, width } = base.getBoundingClientRect();
    const right = (2 * (clientX - left)) / width - 1;
    const ahead = 1 - (2 * (clientY - top)) / width;
    const push = Math.hypot(right, ahead);
    const scale = push < DEAD_ZONE ? 0 : Math.min(MAX_PUSH / push, 1);
    show(right * scale, ahead * scale);
  };
  followFinger(base, { start: move, move, end: () => show(0, 0) });
}

export const isTouchDevice = (): boolean => matchMedia("(pointer: coarse)").matches;

/** Listens to the stick, to the buttons, and to drags across the view. They show while the player uses a finger. */
export function listenToTouch(canvas: HTMLCanvasElement, controls: Controls): void {
  const { classList } = document.body;
  classList.toggle("touch", isTouchDevice());
  addEventListener("pointerdown", ({ pointerType }) => classList.toggle("touch", pointerType !== "mouse"), true);

  followFinger(canvas, {
    move: ({ clientX, clientY }, before) =>
      controls.actions.look((clientX - before.clientX) * LOOK_SPEED, (clientY - before.clientY) * LOOK_SPEED),
  });
  listenToStick(controls);
  for (const button of byId("touch").querySelectorAll<HTMLElement>("[data-code]")) {
    const { code = "" } = button.dataset;
    // Browsers let a page use the clipboard only once a finger has lifted.
    if (code === "KeyJ") button.onclick = () => controls.actions.press[code]();
    else followFinger(button, { start: () => controls.press(code), end: () => controls.held.delete(code) });
  }
  // A long press would open a menu.
  byId("touch").oncontextmenu = (event) => event.preventDefault();
}
