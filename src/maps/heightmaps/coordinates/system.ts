import type { CellUnit } from "../options.js";

/** What a coordinate system says of a file's numbers. What it leaves unsaid is absent. */
export interface CoordinateSystem {
  /** A name, or metres a unit. */
  cellUnit?: CellUnit | number;
  /** Where "degrees" stands for another angle, such as grads. */
  degreesPerUnit?: number;
  /** Metres, of the planet that degrees are measured on. Default: the Earth's. */
  radius?: number;
  /** Whether its projection changes the shape of the land. */
  distorts?: boolean;
  /** Metres a unit of height. */
  heightUnit?: number;
  isDepth?: boolean;
}

/** Takes each fact from the first system that has it. */
export function combined(...systems: (CoordinateSystem | undefined)[]): CoordinateSystem {
  const facts = systems.flatMap((system) => Object.entries(system ?? {}));
  return Object.fromEntries(facts.filter(([, value]) => value !== undefined).reverse());
}

/** Leaves out what it says of heights. */
export function horizontalPart({ heightUnit, isDepth, ...rest }: CoordinateSystem): CoordinateSystem {
  return rest;
}

export function verticalPart({ heightUnit, isDepth }: CoordinateSystem): CoordinateSystem {
  return { heightUnit, isDepth };
}
