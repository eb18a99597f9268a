import { parseArgs } from "node:util";
import { messageOf } from "../errors.js";

/** A mistake in how the command was called, as opposed to a failure in doing it. */
export class UsageError extends Error {}

/** By name: how its value is shown in the help, or null for a switch, and what it does. */
export type FlagTable = Record<string, readonly [value: string | null, help: string]>;

const SHORT: Record<string, string | undefined> = { out: "o", help: "h" };

/** The flags that one call gave. */
export class Flags {
  private readonly values: Record<string, string | boolean | undefined>;
  private readonly table: FlagTable;

  constructor(words: string[], table: FlagTable) {
    const options = Object.fromEntries(
      Object.entries(table).map(([name, [value]]) => [
        name,
        { type: value ? ("string" as const) : ("boolean" as const), ...(SHORT[name] ? { short: SHORT[name] } : {}) },
      ]),
    );
    // Half the world has negative coordinates, which the parser would take for flags.
    const args = words.reduce<string[]>((joined, word) => {
      const isValue = /^-[\d.]/.test(word) && /^--[^=]+$/.test(joined.at(-1) ?? "");
      return isValue ? [...joined.slice(0, -1), `${joined.at(-1)}=${word}`] : [...joined, word];
    }, []);
    this.table = table;
    try {
      this.values = parseArgs({ args, options }).values;
    } catch (error) {
      throw new UsageError(messageOf(error));
    }
  }

  has(name: string): boolean {
    return this.values[name] !== undefined;
  }

  text(name: string): string | undefined {
    return this.has(name) ? String(this.values[name]) : undefined;
  }

  /** Reads numbers that are separated by commas. There must be as many as one of `counts`. */
  numbers(name: string, ...counts: number[]): number[] | undefined {
    const text = this.text(name);
    const numbers = text?.split(",").map((part) => (part.trim() ? Number(part) : Number.NaN));
    if (!numbers || (counts.includes(numbers.length) && numbers.every(Number.isFinite))) return numbers;
    throw new UsageError(
      `--${name} is "${text}", but must be ${counts[0] === 1 ? "a number" : `numbers: ${this.table[name][0]}`}.`,
    );
  }

  number(name: string): number | undefined {
    return this.numbers(name, 1)?.[0];
  }

  missing(name: string): never {
    throw new UsageError(`--${name} ${this.table[name][0]} is needed.`);
  }
}

export function describeFlags(table: FlagTable): string {
  return Object.entries(table)
    .map(
      ([name, [value, help]]) =>
        `  ${`${SHORT[name] ? `-${SHORT[name]}, ` : ""}--${name} ${value ?? ""}`.padEnd(28)}${help}`,
    )
    .join("\n");
}
