import { expect, test } from "vitest";
import { seedNotes } from "../../src/cli/seed-notes.js";

test.each([
  ["vale ", "a space (U+0020) at its end"],
  ["42\u00A0", "a no-break space (U+00A0) at its end"],
  ["  vale", "a space (U+0020) at its start,"],
  ["\uFEFFvale\r", "(U+FEFF) at its start, and a line break (U+000D) at its end"],
  ["vale\t", "a tab (U+0009) at its end"],
  ["vale\u200B", "an invisible character (U+200B) at its end"],
  ["vale\u200D", "(U+200D) at its end"],
  ["vale \u200E", "a space (U+0020) at its end"],
  ["\u3000谷", "(U+3000) at its start"],
  ["green\u00A0vale", "(U+00A0) within it"],
  ["green  vale", "(U+0020) within it"],
  ["green\u00ADvale", "(U+00AD) within it"],
])("the seed %j is said to have %s", (seed, words) => {
  expect(seedNotes(seed)).toEqual([expect.stringContaining(words)]);
});

test.each([42, "", "a green vale", "Éire", "🏔️", "👩‍🌾 farm", "می\u200Cروم"])("the seed %j gets no note", (seed) => {
  expect(seedNotes(seed)).toEqual([]);
});
