import { addressOf, replaceAddress } from "../address.js";
import type { Design } from "../design.js";

/** Browsers ignore or refuse URL changes that come as fast as a slider moves. */
const PAUSE_MS = 350;

/** Keeps the design in the URL, so that Back, a reload and a copied link all restore it. */
export class DesignHistory {
  private waiting: Design | undefined;
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(onNavigate: () => void) {
    addEventListener("popstate", () => {
      this.waiting = undefined;
      onNavigate();
    });
  }

  replace(design: Design): void {
    this.waiting = design;
    if (this.pause === undefined) this.flush();
  }

  /** For a change that drops settings, so that Back undoes it. */
  push(design: Design): void {
    this.flush();
    const url = addressOf(design);
    if (url.href !== location.href) history.pushState(null, "", url);
  }

  flush(): void {
    clearTimeout(this.pause);
    this.pause = this.waiting && setTimeout(() => this.flush(), PAUSE_MS);
    if (this.waiting) replaceAddress(addressOf(this.waiting));
    this.waiting = undefined;
  }
}
