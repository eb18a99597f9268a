// Thins real surveys, amplifies them, and compares the result with the full survey. All figures are per cent.
// node scripts/run.mjs scripts/check-heightmaps.ts
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { compareWithSurvey, realSurveys } from "../test/support/heightmaps.js";
import { hasShared, sharedFolder } from "../test/support/reference-data.js";

if (!hasShared) throw new Error(`The surveys are read from ${sharedFolder}, which is absent.`);
const rows: Record<string, object> = {};
for (const survey of realSurveys()) {
  const result = await compareWithSurvey(survey, { generator: NEWEST_GENERATOR });
  rows[survey.name] = Object.fromEntries(Object.entries(result).map(([name, value]) => [name, +value.toFixed(2)]));
  if (!(result.departure < 3 && result.ponded <= 2 && result.pondedAt2m <= 2)) process.exitCode = 1;
}
console.table(rows);
