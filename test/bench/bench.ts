// npm run bench [-- SUITE...]. Prints a table, and writes the same to out/bench.json.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { features, route } from "./building.js";
import { carves, caves } from "./caves.js";
import { crowd } from "./crowd.js";
import { edits } from "./edits.js";
import { flight, memory, memory2, start, view } from "./flight.js";
import { forest, frame } from "./frame.js";
import { coarse, detail, large, scaling } from "./generation.js";
import { host } from "./host.js";
import { noiseMapMs, type Row, type Suite } from "./measure.js";
import { queries } from "./queries.js";
import { saves } from "./saves.js";
import { today } from "./today.js";

const SUITES: Record<string, Suite> = {
  detail,
  coarse,
  large,
  queries,
  scaling,
  start,
  view,
  flight,
  frame,
  forest,
  crowd,
  memory,
  memory2,
  edits,
  saves,
  host,
  carves,
  caves,
  route,
  features,
  today,
};
const [first, ...rest] = process.argv.slice(2);

const isMet = ({ value, atMost = value, atLeast = value }: Row): boolean => value <= atMost && value >= atLeast;
const figure = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(value >= 1 ? 3 : 2);

if (first === "--one") {
  const mapMs = await noiseMapMs();
  process.stdout.write(JSON.stringify({ suite: rest[0], mapMs, rows: await SUITES[rest[0]](mapMs) }));
} else {
  const names = first ? [first, ...rest] : Object.keys(SUITES);
  const unknown = names.find((name) => !SUITES[name]);
  if (unknown) throw new Error(`There is no suite "${unknown}". There are: ${Object.keys(SUITES).join(", ")}.`);
  const machine = `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`;
  console.log(`${machine}\n\n| Measure | Result | Target | |\n|---|---|---|---|`);
  // Each suite has its own process, so that its garbage and compiled code do not affect the next.
  const results = names.map((name) => {
    const output = execFileSync(process.execPath, ["--expose-gc", fileURLToPath(import.meta.url), "--one", name], {
      encoding: "utf8",
    });
    const result = JSON.parse(output) as { suite: string; mapMs: number; rows: Row[] };
    for (const row of result.rows) {
      const target =
        row.atMost === undefined
          ? row.atLeast === undefined
            ? ""
            : `≥ ${row.atLeast}`
          : `≤ ${row.atMost.toLocaleString("en")}`;
      console.log(
        `| ${row.measure} | ${figure(row.value)} ${row.unit} | ${target}${isMet(row) ? "" : " MISSED"} | ${row.detail ?? ""} |`,
      );
    }
    return result;
  });
  console.log(`\nA noise map took ${results.map(({ mapMs }) => mapMs.toFixed(1)).join(", ")} ms before each suite.`);
  mkdirSync("out", { recursive: true });
  writeFileSync("out/bench.json", `${JSON.stringify({ machine, results }, null, 2)}\n`);
}
