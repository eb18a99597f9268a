import { SYSTEMS } from "./epsg-table.js";
import type { CoordinateSystem } from "./system.js";

function holds(runs: string, code: number): boolean {
  let end = 0;
  const index = runs.split(" ").findIndex((length) => {
    end += Number(length);
    return code < end;
  });
  return index % 2 === 1;
}

/** Empty for a code that is unknown, and for a plain system in degrees. */
export function systemOfCode(code = 0): CoordinateSystem {
  return SYSTEMS.find(([, runs]) => holds(runs, code))?.[0] ?? {};
}
