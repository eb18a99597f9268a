// Derives the table of EPSG codes from PROJ's database, which comes with GDAL. It needs the sqlite3 command:
// node scripts/run.mjs scripts/epsg-table.ts /usr/share/proj/proj.db
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import type { CoordinateSystem } from "../src/maps/heightmaps/coordinates/system.js";
import { inDegrees, withOneFoot } from "../src/maps/heightmaps/coordinates/units.js";

const TARGET = "src/maps/heightmaps/coordinates/epsg-table.ts";
const [database] = process.argv.slice(2);
if (!database) throw new Error("Give the path of proj.db.");

function select<Row>(query: string): Row[] {
  return JSON.parse(execFileSync("sqlite3", ["-json", "-readonly", database, query], { encoding: "utf8" }));
}

interface Axis {
  code: number;
  /** Metres or radians. */
  factor: number;
  direction: string;
}

/** One axis of each system in a table. */
function axes<More>(table: string, order: number, more = "", joins = ""): (Axis & More)[] {
  return select(`select cast(s.code as integer) code, u.conv_factor factor, a.orientation direction ${more} from ${table} s
    join axis a on a.coordinate_system_auth_name = s.coordinate_system_auth_name and a.coordinate_system_code = s.coordinate_system_code
    join unit_of_measure u on u.auth_name = a.uom_auth_name and u.code = a.uom_code ${joins}
    where s.auth_name = 'EPSG' and a.coordinate_system_order = ${order} and u.conv_factor is not null order by 1`);
}

const projected = axes<{ method: string; shift: number }>(
  "projected_crs",
  1,
  ", m.name method, abs(c.param1_value) + abs(coalesce(c.param5_value, c.param4_value)) shift",
  `join conversion_table c on c.auth_name = s.conversion_auth_name and c.code = s.conversion_code
    join conversion_method m on m.auth_name = c.method_auth_name and m.code = c.method_code`,
);

type Entry = [code: number, system: CoordinateSystem];

const horizontal = projected.map(({ code, factor, method, shift }): Entry => {
  // With its origin on the equator, a Mercator map's northing tells its scale.
  if (/^(Popular|Mercator)/.test(method) && shift === 0) return [code, { cellUnit: "web-mercator" }];
  const distorts = /Cylindrical|Equal Earth/.test(method) || undefined;
  return [code, { cellUnit: withOneFoot(factor), distorts }];
});
const angular = axes("geodetic_crs", 1)
  .filter(({ direction, factor }) => /north|east/.test(direction) && inDegrees(factor) !== 1)
  .map(({ code, factor }): Entry => [code, { cellUnit: "degrees", degreesPerUnit: inDegrees(factor) }]);
const vertical = [...axes("vertical_crs", 1), ...axes("geodetic_crs", 3)]
  .filter(({ direction }) => /^(up|down)$/.test(direction))
  .map(
    ({ code, factor, direction }): Entry => [
      code,
      { heightUnit: withOneFoot(factor), isDepth: direction === "down" || undefined },
    ],
  );

/** For each run of codes, the gap before it and its length. Small numbers compress well. */
function runsOf(codes: number[]): number[] {
  const runs: number[] = [];
  let end = 0;
  for (const code of codes.toSorted((a, b) => a - b)) {
    if (code === end) runs[runs.length - 1]++;
    else runs.push(code - end, 1);
    end = code + 1;
  }
  return runs;
}

const groups = new Map<string, number[]>();
for (const [code, system] of [...horizontal, ...angular, ...vertical]) {
  const key = JSON.stringify(system)
    .replace(/"(\w+)":/g, " $1: ")
    .replace("}", " }");
  groups.set(key, [...(groups.get(key) ?? []), code]);
}
const units = select<{ code: number; factor: number; type: string }>(
  `select cast(code as integer) code, conv_factor factor, type from unit_of_measure
    where auth_name = 'EPSG' and type in ('length', 'angle') and conv_factor is not null
    and name not like '% per %' and name not like 'Bin %' order by 1`,
);
const unitTable = (type: string, convert: (factor: number) => number): string =>
  units
    .filter((unit) => unit.type === type)
    .map(({ code, factor }) => `${code}: ${convert(factor)}`)
    .join(", ");
const [{ value: version }] = select<{ value: string }>("select value from metadata where key = 'EPSG.VERSION'");

writeFileSync(
  TARGET,
  `// Written by scripts/epsg-table.ts. Derived from the EPSG Dataset ${version}, which IOGP owns: https://epsg.org/terms-of-use.html
import type { CoordinateSystem } from "./system.js";

/** Each with its codes, as pairs of a gap and the length of the run that follows it. */
// biome-ignore format: a table
export const SYSTEMS: [CoordinateSystem, runs: string][] = [
${[...groups].map(([system, codes]) => `  [${system}, "${runsOf(codes).join(" ")}"],`).join("\n")}
];
// biome-ignore format: a table
export const METRES_IN: Record<number, number | undefined> = { ${unitTable("length", Number)} };
// biome-ignore format: a table
export const DEGREES_IN: Record<number, number | undefined> = { ${unitTable("angle", inDegrees)} };
`,
);
