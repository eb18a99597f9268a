import fc from "fast-check";
import { expect, test } from "vitest";
import { xOf, zOf } from "../../src/math/grid.js";
import { fbm, fbmOver } from "../../src/math/noise.js";
import { forkRandom } from "../../src/math/random.js";

test("noise over a grid has the bits of noise at each of its points, and draws as many random numbers", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const grids = fc.record({
    resolution: fc.integer({ min: 2, max: 20 }),
    cellSize: between(0.01, 500),
    origin: between(-1e5, 1e5),
  });
  fc.assert(
    fc.property(
      fc.string(),
      grids,
      between(0.1, 3e4),
      fc.integer({ min: 1, max: 6 }),
      between(0.2, 0.7),
      (seed, grid, wavelength, octaves, persistence) => {
        const [first, second] = [0, 1].map(() => forkRandom(seed, "noise"));
        const values = fbmOver(grid, first, wavelength, octaves, persistence);
        const noise = fbm(second, wavelength, octaves, persistence);
        expect(values).toEqual(values.map((_, i) => noise(xOf(grid, i), zOf(grid, i))));
        expect(first.int32()).toBe(second.int32());
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});
