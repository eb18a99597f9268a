import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { IDisposable } from "@babylonjs/core/scene.js";

/** A list of things to dispose. Each is added as it is made, so that a start that fails half way leaks nothing. */
export class Disposables implements IDisposable {
  private readonly parts: IDisposable[] = [];

  add<Part extends IDisposable>(part: Part): Part {
    this.parts.push(part);
    return part;
  }

  defer(dispose: () => unknown): void {
    this.parts.push({ dispose });
  }

  /** Listens until disposal. The observable does the removing, since `Observer.remove` leaves its `hasObservers` true. */
  observe<Event>(observable: Observable<Event>, callback: (event: Event) => void): void {
    const observer = observable.add(callback);
    this.defer(() => observable.remove(observer));
  }

  /** Disposes the newest first, since it may use older ones. */
  dispose(): void {
    while (this.parts.length > 0) this.parts.pop()?.dispose();
  }
}
