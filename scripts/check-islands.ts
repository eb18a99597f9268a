// Holds the island's guarantees against its streamed heights: npm run check:islands [-- COUNT [FIRST_SEED]]
import { createWorld } from "terrane";
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { brokenGuarantees, type IslandSurvey, surveyIsland } from "../test/support/island.js";

const [count = 100, first = 1] = process.argv.slice(2).map(Number);
const surveys: IslandSurvey[] = [];
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const world = await createWorld({ generator: NEWEST_GENERATOR, seed, landform: "island", workers: 0 });
  const survey = await surveyIsland(world);
  const broken = [...brokenGuarantees(survey), ...(world.island?.report.problems ?? [])];
  world.dispose();
  surveys.push(survey);
  if (broken.length === 0) continue;
  failures++;
  console.log(`seed ${seed} breaks: ${broken.join("; ")}\n${JSON.stringify(survey)}`);
}

const span = (values: number[]) => ({ least: +Math.min(...values).toFixed(4), most: +Math.max(...values).toFixed(4) });
const rivers = surveys.flatMap((survey) => survey.rivers);
console.table({
  "land ratio": span(surveys.map(({ landRatio }) => landRatio)),
  "share of land in one piece": span(surveys.map(({ mainlandShare }) => mainlandShare)),
  "mountain ratio": span(surveys.map(({ mountainRatio }) => mountainRatio)),
  "depth at the rim, m": span(surveys.map(({ rimDepth }) => rimDepth)),
  "share of shores with shallows": span(surveys.map(({ shallowShare }) => shallowShare)),
  "narrow beach, m": span(surveys.map(({ beachWidths }) => beachWidths[0])),
  "wide beach, m": span(surveys.map(({ beachWidths }) => beachWidths[1])),
  rivers: span(surveys.map((survey) => survey.rivers.length)),
  sinuosity: span(rivers.map(({ sinuosity }) => sinuosity)),
  "fords a river": span(rivers.map(({ fords }) => fords)),
});
console.log(`${count - failures} of ${count} islands keep every guarantee.`);
process.exitCode = failures > 0 || surveys.length === 0 ? 1 : 0;
