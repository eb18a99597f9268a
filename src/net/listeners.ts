import { callback, checked } from "../options/validate.js";

/** Logs an error that has no caller to go to. */
export function report(what: string, error: unknown): void {
  // oxlint-disable-next-line no-console -- Thrown, it would end a server's process.
  console.error(`Terrane: ${what}`, error);
}

/** A game's listeners to one event. What one throws reaches neither the others nor the network. */
export class Listeners<Arguments extends unknown[]> {
  private readonly name: string;
  private readonly listeners = new Set<(...values: Arguments) => void>();

  /** `name` is that of the method that adds one. */
  constructor(name: string) {
    this.name = name;
  }

  add(listener: (...values: Arguments) => void): () => void {
    checked(callback(), listener, this.name, "invalid-argument");
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  call(...values: Arguments): void {
    for (const listener of Array.from(this.listeners)) {
      try {
        listener(...values);
      } catch (error) {
        report(`a listener of ${this.name} threw.`, error);
      }
    }
  }
}
