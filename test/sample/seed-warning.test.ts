import { expect, test } from "vitest";
import { seedWarning } from "../../sample-game/seed-warning.js";

test.each([
  ["42 ", "ends with a space", "42"],
  ["\u00A042", "starts with a no-break space", "42"],
  ["\t a b \n", "starts with a tab and ends with a line break", "a b"],
  ["\uFEFF42", "starts with an invisible character (U+FEFF)", "42"],
  ["42\u200B", "ends with an invisible character (U+200B)", "42"],
  ["42\u200E", "ends with an invisible character (U+200E)", "42"],
  ["42\u00AD", "ends with an invisible character (U+00AD)", "42"],
  ["山\u3000", "ends with an invisible character (U+3000)", "山"],
  ["42\u3164", "ends with an invisible character (U+3164)", "42"],
  ["42\u2800", "ends with an invisible character (U+2800)", "42"],
  ["42\uFE0F", "ends with an invisible character (U+FE0F)", "42"],
  ["42\u{E0041}", "ends with an invisible character (U+E0041)", "42"],
  ["4\n2", "holds a line break", "42"],
  ["a\u00A0b", "holds a no-break space", "a b"],
  ["e\u0301", "has accents or letters that are stored in an unusual way", "\u00E9"],
  ["  ", "starts with a space", ""],
])("%j %s", (seed, fault, visibleSeed) => {
  const text = `The seed ${fault}, so it gives another world than "${visibleSeed}".`;
  expect(seedWarning(seed)).toEqual({ text, visibleSeed });
});

const SCOTLAND = "🏴\u{E0067}\u{E0062}\u{E0073}\u{E0063}\u{E0074}\u{E007F}";

test.each(["", "42", "two words", "\u00E9", "1\uFE0F\u20E3", "❤\uFE0F", "👩\u200D🌾", SCOTLAND])(
  "%j needs no warning",
  (seed) => {
    expect(seedWarning(seed)).toBeUndefined();
  },
);
