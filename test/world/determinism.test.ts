import { beforeAll, expect, test } from "vitest";
import { fingerprints } from "../support/fingerprint.js";
import { RUNTIMES } from "../support/runtimes.js";
import { runScript } from "../support/script.js";

let expected: string;
beforeAll(async () => {
  expected = await fingerprints(0);
});

test.each([1, 3])("%i workers give the same worlds as none, to the bit", async (workers) => {
  expect(await fingerprints(workers)).toBe(expected);
});

test("JavaScriptCore gives the same worlds as V8, to the bit", async () => {
  const script = `import { fingerprints } from "./test/support/fingerprint.ts";
    console.log(JSON.stringify([Boolean(process.versions.webkit), await fingerprints(0)]));`;
  expect(await runScript(script, RUNTIMES.Bun[0])).toEqual([true, expected]);
});
