import { build } from "esbuild";
import { readHeightmap, readHeightmapAsync } from "terrane/maps";
import { expect, test } from "vitest";
import { gdalFile, HILLS, HILLS_COLUMNS, VOIDS } from "../support/gdal-files.js";
import { expectRefusal, southFirst } from "../support/heightmap-files.js";

const FILES = ["zstd", "zstd-float", "lerc", "lerc-deflate", "lerc-zstd", "lerc-nan"].map((stem) => `${stem}.tif`);
const expected = southFirst(
  HILLS.map((height, i) => (VOIDS.includes(i) ? -7 : height)),
  HILLS_COLUMNS,
);

test("the decoders are in chunks of their own, which load on demand", async () => {
  const { metafile } = await build({
    entryPoints: ["src/maps/heightmaps/read-heightmap.ts"],
    bundle: true,
    splitting: true,
    format: "esm",
    outdir: "out",
    write: false,
    metafile: true,
  });
  const sourcesOf = (chunk: string): string[] => {
    const { inputs, imports } = metafile.outputs[chunk];
    return [
      ...Object.keys(inputs),
      ...imports.flatMap(({ kind, path }) => (kind === "dynamic-import" ? [] : sourcesOf(path))),
    ];
  };
  const isDecoder = (path: string): boolean => /node_modules.(fzstd|lerc)/.test(path);
  expect(Object.keys(metafile.inputs).filter(isDecoder)).toHaveLength(2);
  expect(sourcesOf("out/read-heightmap.js").filter(isDecoder)).toEqual([]);
});

test("any other file is read as readHeightmap reads it", async () => {
  const plain = gdalFile("bigtiff.tif");
  expect(await readHeightmapAsync(plain, { verticalScale: 2 })).toEqual(readHeightmap(plain, { verticalScale: 2 }));
});

test.each(FILES)("GDAL's %s gives its heights and its voids, and readHeightmap says how", async (name) => {
  const { landform, size } = await readHeightmapAsync(gdalFile(name), { missingHeight: -7 });
  expect([size, ...landform.heights]).toEqual([600, ...expected]);
  expectRefusal(gdalFile(name), /only readHeightmapAsync reads/);
});

test.each(FILES)("%s with any one byte damaged is read to finite heights, or refused", async (name) => {
  const good = gdalFile(name);
  let refused = 0;
  for (let place = 0; place < good.length; place++) {
    const damaged = good.map((byte, i) => (i === place ? byte ^ (1 << (place % 8)) : byte));
    const outcome = await readHeightmapAsync(damaged).then(
      ({ landform }) => landform.heights.every(Number.isFinite),
      (error) => error.code,
    );
    expect([true, "invalid-heightmap"], `byte ${place}`).toContain(outcome);
    if (outcome !== true) refused++;
  }
  expect(refused).toBeGreaterThan(good.length / 10);
});
