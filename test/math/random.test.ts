import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cosTurns, exp2, log2, pow, sinTurns } from "../../src/math/portable.js";
import { fnv1a64, forkRandom, splitMix64, xoshiro256StarStar } from "../../src/math/random.js";
import { hasShared, sharedFolder } from "../support/reference-data.js";
import fc from "fast-check";

const take = (next: () => bigint, count: number) => Array.from({ length: count }, () => String(next()));

test("the generators give their published outputs", () => {
  expect(take(splitMix64(1477776061723855037n), 2)).toEqual(["1985237415132408290", "2979275885539914483"]);
  expect(take(xoshiro256StarStar([1n, 2n, 3n, 4n]), 5)).toEqual([
    "11520",
    "0",
    "1509978240",
    "1215971899390074240",
    "1216172134540287360",
  ]);
  expect(fnv1a64("foobar")).toBe(0x85944171f73967e8n);
});

test("the generators match every reference vector", ({ skip }) => {
  skip(!hasShared, "the reference data is not beside the checkout");
  const vectors = JSON.parse(readFileSync(join(sharedFolder, "data/prng-vectors.json"), "utf8"));
  for (const { seed, outputs } of vectors.splitmix64)
    expect(take(splitMix64(BigInt(seed)), outputs.length)).toEqual(outputs);
  for (const { state, outputs } of vectors.xoshiro256starstar)
    expect(take(xoshiro256StarStar(state.map(BigInt)), outputs.length)).toEqual(outputs);
  for (const { input, hashHex } of vectors.fnv1a64.cases) expect(fnv1a64(input)).toBe(BigInt(`0x${hashHex}`));
});

test("text is hashed as UTF-8", () => {
  const ofBytes = (text: string) =>
    new TextEncoder()
      .encode(text)
      .reduce((hash, byte) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n), 0xcbf29ce484222325n);
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), (text) => fnv1a64(text) === ofBytes(text)),
    { seed: 1 },
  );
});

test("each label and each of the 64 bits of a seed gives its own stream", () => {
  const firsts = Array.from({ length: 64 }, (_, bit) => forkRandom(String(1n << BigInt(bit)), "a").float());
  expect(new Set([...firsts, forkRandom("1", "b").float()]).size).toBe(65);
});

test("the portable functions are close to the engine's", () => {
  fc.assert(
    fc.property(
      fc.double({ min: -30, max: 30, noNaN: true }),
      fc.double({ min: 1e-6, max: 1e6, noNaN: true }),
      (x, positive) => {
        expect(Math.abs(sinTurns(x) - Math.sin(2 * Math.PI * x))).toBeLessThan(4e-6);
        expect(Math.abs(cosTurns(x) - Math.cos(2 * Math.PI * x))).toBeLessThan(4e-6);
        expect(Math.abs(exp2(x) / 2 ** x - 1)).toBeLessThan(2e-7);
        expect(Math.abs(log2(positive) - Math.log2(positive))).toBeLessThan(1e-7);
        expect(Math.abs(pow(positive, x / 10) / positive ** (x / 10) - 1)).toBeLessThan(1e-6);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
