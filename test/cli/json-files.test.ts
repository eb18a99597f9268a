import { expect, test } from "vitest";
import { parseObject } from "../../src/cli/json-files.js";

test.each([
  ['```json\n{"seed": 1}\n```', "line 1 has a Markdown fence"],
  ['{"seed": "a//b",\n// the size\n"size": 2}', "line 2 has a comment"],
  ['{"seed": "it\'s",\r\n"size": 2,\r\n}', "line 2 has a comma after the last item"],
  ["{\n\n“seed”: 1}", "line 3 has a quotation mark"],
  ['{"size": NaN}', "line 1 has a word in place of a number"],
  ['{\n\u00A0"size": 2}', "line 2 has an invisible character"],
  [" \n", "it is empty"],
])("the options %j are refused because %s", (text, cause) => {
  expect(() => parseObject(text, "o.json")).toThrow(`o.json must hold a JSON object: ${cause}`);
});
