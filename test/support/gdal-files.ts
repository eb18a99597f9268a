// The heights in the files that scripts/gdal-fixtures.ts has GDAL write. Their cells are 30 units wide.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const GDAL_FOLDER = "test/fixtures/gdal";
export const HILLS_COLUMNS = 21;
export const HILLS = Array.from({ length: HILLS_COLUMNS * 18 }, (_, i) => {
  const x = i % HILLS_COLUMNS;
  const y = Math.floor(i / HILLS_COLUMNS);
  return 20 + x * (20 - x) + 3 * y + ((x * y) % 5);
});
/** The samples that are marked as missing. */
export const VOIDS = [50, 51, 52, 371];

export const gdalFile = (name: string): Buffer => readFileSync(join(GDAL_FOLDER, name));
