// Has GDAL write the files in test/fixtures/gdal, from synthetic heights. It never overwrites one.
// node scripts/run.mjs scripts/gdal-fixtures.ts
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { GDAL_FOLDER, HILLS, HILLS_COLUMNS, VOIDS } from "../test/support/gdal-files.js";

const TILES = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
const FIXTURES: Record<string, string> = {
  "26910+6360.tif": "-a_srs EPSG:26910+6360",
  "2263+5703.tif": "-a_srs EPSG:2263+5703",
  "2227+5703.tif": "-a_srs EPSG:2227+5703",
  "32610+5715.tif": "-a_srs EPSG:32610+5715",
  "32610+5773-scaled.tif": "-a_srs EPSG:32610+5773 -a_scale 0.1 -a_offset 50",
  "32610+6358-scaled.tif": "-a_srs EPSG:32610+6358 -a_scale 0.1 -a_offset 50",
  "2263+5703-esri.tif": "-a_srs EPSG:2263+5703 -co GEOTIFF_KEYS_FLAVOR=ESRI_PE",
  "32610+6358-version-1.0.tif": "-a_srs EPSG:32610+6358 -co GEOTIFF_VERSION=1.0",
  "bigtiff.tif": "-co BIGTIFF=YES -co ENDIANNESS=BIG",
  "float16.tif": "-ot Float32 -co NBITS=16",
  "zstd.tif": "-co COMPRESS=ZSTD -co PREDICTOR=2 -co BLOCKYSIZE=8",
  "zstd-float.tif": `-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=3 ${TILES}`,
  "lerc.tif": "-co COMPRESS=LERC -co BLOCKYSIZE=8",
  "lerc-deflate.tif": `-ot Float64 -co COMPRESS=LERC_DEFLATE ${TILES}`,
  "lerc-zstd.tif": "-ot Float32 -co COMPRESS=LERC_ZSTD -co BIGTIFF=YES",
  // LERC keeps NaN in a mask, apart from the samples.
  "lerc-nan.tif": `-ot Float32 -co COMPRESS=LERC ${TILES}`,
  "lzma.tif": "-co COMPRESS=LZMA",
};

const header = `ncols ${HILLS_COLUMNS}\nnrows ${HILLS.length / HILLS_COLUMNS}\nxllcorner 500000\nyllcorner 4100000\ncellsize 30`;
for (const [name, flags] of Object.entries(FIXTURES)) {
  const target = join(GDAL_FOLDER, name);
  const type = flags.includes("-ot") ? [] : ["-ot", "Int16"];
  const mark = name.includes("nan") ? "nan" : "-9999";
  const samples = HILLS.map((height, i) => (VOIDS.includes(i) ? mark : height.toFixed(1)));
  const input = `${header}\nNODATA_value ${mark}\n${samples.join(" ")}\n`;
  if (!existsSync(target))
    execFileSync("gdal_translate", ["-q", ...type, ...flags.split(" "), "/vsistdin/", target], { input });
}
