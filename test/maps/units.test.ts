import { type HeightmapOptions, readHeightmap } from "terrane/maps";
import { describe, expect, test } from "vitest";
import { gdalFile, HILLS, HILLS_COLUMNS, VOIDS } from "../support/gdal-files.js";
import { asciiGrid, expectRefusal, heightsOf, near, samplesOf, southFirst } from "../support/heightmap-files.js";
import { encodeSamples, geoTags, type Tags, writeTiff } from "../support/tiff-writer.js";

const FOOT = 0.3048;
const SURVEY_FOOT = 1200 / 3937;

// biome-ignore format: a table
test.each<[string, cell: number, scale: number, offset: number]>([
  ["26910+6360.tif", 1, SURVEY_FOOT, 0],
  ["2263+5703.tif", SURVEY_FOOT, 1, 0],
  ["2227+5703.tif", SURVEY_FOOT, 1, 0],
  ["2263+5703-esri.tif", SURVEY_FOOT, 1, 0],
  ["32610+5715.tif", 1, -1, 0],
  ["32610+5773-scaled.tif", 1, 0.1, 50],
  ["32610+6358-scaled.tif", 1, -0.1 * SURVEY_FOOT, -50 * SURVEY_FOOT],
  ["32610+6358-version-1.0.tif", 1, -SURVEY_FOOT, 0],
])("GDAL's %s has each axis in its own unit", (name, cell, scale, offset) => {
  const { landform, size, notes } = readHeightmap(gdalFile(name), { missingHeight: 999 });
  const metres = HILLS.map((value, i) => (VOIDS.includes(i) ? 999 : offset + scale * value));
  expect([size, ...landform.heights]).toEqual(near([600 * cell, ...southFirst(metres, HILLS_COLUMNS)], 1e-5));
  expect(notes).toEqual(scale < 0 ? [expect.stringMatching(/depths, which were negated/)] : []);
});

/** It runs from 100 to 200, and is ten cells long. */
const ramp = samplesOf(11, 2, (x) => 100 + 10 * x);

/** Metres: its length, and the heights of its first and last samples. */
function measured(bytes: Uint8Array, options?: HeightmapOptions): (number | undefined)[] {
  const { size, landform } = readHeightmap(bytes, options);
  return [size, landform.heights[0], landform.heights.at(-1)];
}

describe("a GeoTIFF", () => {
  const tiff = (keys: Record<number, number>, tags: Tags = {}): Buffer =>
    writeTiff({
      columns: 11,
      rows: 2,
      bands: [ramp],
      tags: { ...geoTags([10, 10], [0, 10], { 1024: 1, ...keys }), ...tags },
    });
  const thirdAxis = { 33550: Float64Array.of(10, 10, 2), 33922: Float64Array.of(0, 0, 5, 0, 0, 7) };

  // biome-ignore format: a table
  test.each<[string, Record<number, number>, Tags, number[]]>([
    ["a code in feet, and no name", { 3072: 2263, 4096: 5703 }, {}, [100 * FOOT, 100, 200]],
    ["a code in links", { 3072: 3140, 4096: 5703 }, {}, [20.1168, 100, 200]],
    ["a unit of yards, and heights in fathoms", { 3076: 9096, 4099: 9014 }, {}, [91.44, 182.88, 365.76]],
    ["heights in British feet", { 3072: 29902, 4096: 5754 }, {}, [100, 30.48, 60.96]],
    ["only names", { 3072: 32767 }, { 34737: "Site UTM + Site depth (ft)|" }, [100, -30.48, -60.96]],
    ["a name that its code contradicts", { 3072: 27700 }, { 34737: "Foothills survey|" }, [100, 100, 200]],
    ["a third axis that is tied at a level", { 3072: 32610, 4096: 5773 }, thirdAxis, [100, 197, 397]],
    ["a third axis and no vertical system", { 3072: 32610 }, thirdAxis, [100, 100, 200]],
    ["a scale, and cells in feet", { 3076: 9002 }, { 42112: '<Item role="scale" sample="0">0.5</Item>' }, [100 * FOOT, 50 * FOOT, 100 * FOOT]],
  ])("with %s is read in metres", (_, keys, tags, expected) => {
    expect(measured(tiff(keys, tags))).toEqual(near(expected, 1e-5));
  });

  test("in grads, or in a Mercator projection known by its code, is measured on the ground", () => {
    // Ten grads are nine degrees, of 111,319 m.
    for (const keys of [{ 2054: 9105 }, { 2048: 4807 }] as Record<number, number>[])
      expect([measured(tiff({ 1024: 2, ...keys }))[0]]).toEqual(near([90 * 111319], 1e-3));
    const atSixty = { 33922: Float64Array.of(0, 0, 0, 0, 8399738, 0) };
    expect([measured(tiff({ 3072: 3832 }, atSixty))[0]]).toEqual(near([50], 1e-3));
  });

  test("in survey feet throughout keeps the foot of 0.3048 m, so that its world stays the same", () => {
    const bytes = tiff(
      { 3072: 2263, 4096: 6360 },
      { 34737: "NAD83 / New York Long Island (ftUS) + NAVD88 height (ftUS)|" },
    );
    expect(measured(bytes)).toEqual([10 * FOOT * 10, Math.fround(100 * FOOT), Math.fround(200 * FOOT)]);
  });

  test("follows a verticalScale, also in its sign", () => {
    expect(measured(tiff({ 3072: 32610, 4096: 5715 }), { verticalScale: 1 })).toEqual([100, 100, 200]);
    expect(measured(tiff({ 3072: 32610 }), { verticalScale: -2 })).toEqual([100, -200, -400]);
    expect(() => readHeightmap(tiff({}), { verticalScale: 0 })).toThrow(/verticalScale.*other than 0/);
  });

  test("says when its vertical system is not known, and is refused when its scale is no number", () => {
    expect(readHeightmap(tiff({ 3072: 32610, 4096: 31000 })).notes).toEqual([expect.stringMatching(/EPSG:31000/)]);
    expectRefusal(tiff({}, { 42112: '<Item sample="0" role="scale">x</Item>' }), /damaged.*scale of NaN/);
  });
});

describe("a .prj file", () => {
  const GLOBE = 'GEOGCS["G",DATUM["D",SPHEROID["S",6378137,298.25]],UNIT["Degree",0.0174532925199433]]';
  const projected = (unit: number): string =>
    `PROJCS["P (ft)",${GLOBE},PROJECTION["Transverse_Mercator"],UNIT["U",${unit}]]`;
  const esri = (direction: number, unit: number): string =>
    `VERTCS["V",VDATUM["D"],PARAMETER["Vertical_Shift",0.0],PARAMETER["Direction",${direction}],UNIT["U",${unit}]]`;
  const axis = (direction: string, unit: number): string =>
    `AXIS["a (A)",${direction},ORDER[1],LENGTHUNIT["u",${unit}]]`;
  const projected2 = (unit: number, third = ""): string =>
    `PROJCRS["P",BASEGEOGCRS["G",DATUM["D",ELLIPSOID["S",6378137,298.25,LENGTHUNIT["metre",1]]]],
      CONVERSION["C",METHOD["Lambert"],PARAMETER["Easting",0,LENGTHUNIT["metre",1]]],
      CS[Cartesian,2],${axis("east", unit)},${axis("north", unit)}${third}]`;
  const DEGREE = 111319.5;
  const place = "xllcorner 0\nyllcorner -10\ncellsize 10";

  // biome-ignore format: a table
  test.each<[string, string, number[]]>([
    ["ESRI's heights in feet", `${projected(1)},${esri(1, FOOT)}`, [100, 30.48, 60.96]],
    ["ESRI's heights in metres over feet", `${projected(FOOT)},${esri(1, 1)}`, [30.48, 100, 200]],
    ["ESRI's depths", `${projected(1)},${esri(-1, 1)}`, [100, -100, -200]],
    ["WKT 1's depths in feet", `COMPD_CS["C",${projected(1)},VERT_CS["V",VERT_DATUM["D",2005],UNIT["foot",0.3048],AXIS["Depth",DOWN]]]`, [100, -30.48, -60.96]],
    ["WKT 1's degrees and feet", `COMPD_CS["C (ft)",${GLOBE},VERT_CS["V",UNIT["foot",0.3048],AXIS["Up",UP]]]`, [100 * DEGREE, 30.48, 60.96]],
    ["WKT 2's metres over feet", `COMPOUNDCRS["C",${projected2(FOOT)},VERTCRS["V",VDATUM["D"],CS[vertical,1],${axis("up", 1)}]]`, [30.48, 100, 200]],
    ["WKT 2's depths", `COMPOUNDCRS["C",${projected2(1)},VERTCRS["V",CS[vertical,1],AXIS["depth (D)",down],LENGTHUNIT["foot",0.3048]]]`, [100, -30.48, -60.96]],
    ["WKT 2's third axis", projected2(1, `,${axis("up", FOOT)}`), [100, 30.48, 60.96]],
    ["grads", GLOBE.replace("0.0174532925199433", "0.015707963267949"), [90 * DEGREE, 100, 200]],
    ["the Moon", GLOBE.replace("6378137", "1737400"), [100 * 30323.35, 100, 200]],
    ["a site's own unit", 'LOCAL_CS["Site",UNIT["u",1e-2]]', [1, 100, 200]],
    ["ArcInfo's heights in feet", "Projection UTM\r\nZone 10\r\nZunits FEET\r\nUnits METERS\r\n", [100, 30.48, 60.96]],
    ["ArcInfo's cells in feet", "Projection UTM\nZone 10\nZunits METERS\nUnits FEET\n", [30.48, 100, 200]],
    ["ArcInfo's units in a metre", "Projection STATEPLANE\nZunits 100\nUnits 3.28084\n", [30.48, 1, 2]],
    ["PROJ's settings", "+proj=utm +zone=10 +units=us-ft +vunits=m", [30.48, 100, 200]],
    ["EPSG codes", "EPSG:2263+5715\n", [30.48, -100, -200]],
  ])("with %s is followed by a grid, a .bil and an ENVI file", (_, projection, expected) => {
    const samples = encodeSamples(ramp, "Int16");
    const envi = "ENVI\nsamples = 11\nlines = 2\ndata type = 2\nbyte order = 0\nmap info = {Arbitrary, 1, 1, 0, 10, 10, 10}";
    const readings = [
      measured(asciiGrid(11, place, ramp), { projection }),
      measured(samples, { projection, header: `ncols 11\nnrows 2\nbyteorder I\n${place}` }),
      measured(samples, { projection, header: envi }),
      measured(samples, { header: `${envi}\ncoordinate system string = {${projection}}` }),
    ];
    for (const reading of readings) expect(reading).toEqual(near(expected, 1e-5));
  });

  test("leaves fractions to their range", () => {
    const fractions = asciiGrid(2, place, [0, 1, 0, 1]);
    expect(heightsOf(fractions, { projection: `${projected(1)},${esri(1, FOOT)}`, range: [0, 80] })).toEqual([
      0, 80, 0, 80,
    ]);
  });
});

test("an .aux.xml file gives the scale, offset and unit that a grid cannot hold", () => {
  const grid = asciiGrid(11, "cellsize 10", ramp);
  const band = (number: number, items: string): string => `<PAMRasterBand band="${number}">${items}</PAMRasterBand>`;
  const first = band(1, "<UnitType>ft</UnitType><Offset>50</Offset><Scale>0.1</Scale>");
  const metadata = `<PAMDataset>${band(2, "<Scale>9</Scale>")}${first}</PAMDataset>`;
  expect(measured(grid, { metadata })).toEqual(near([100, 60 * FOOT, 70 * FOOT], 1e-6));
  expect(readHeightmap(grid, { metadata: "<html>" }).notes).toEqual([expect.stringMatching(/not an .aux.xml/)]);
});

describe("cells with no unit, and a corner that could be a longitude and a latitude", () => {
  const grid = (header: string, relief: number): Buffer =>
    asciiGrid(
      61,
      header,
      samplesOf(61, 61, (x) => (relief * x) / 60),
    );
  const ALPS = "xllcorner 7\nyllcorner 44.2375\ncellsize 0.025";

  test("are degrees where no land is as steep as metres would make it", () => {
    const { size, notes } = readHeightmap(grid(ALPS, 600));
    expect([size]).toEqual(near([1.5 * 111132], 1e-4));
    expect(notes).toEqual([expect.stringMatching(/taken as degrees/)]);
  });

  test("are asked about where little land is", () => {
    expectRefusal(grid(ALPS, 6), /1.5 m long with 6 m of relief.*cellUnit: "degrees" or "metres"/);
    expect(readHeightmap(grid(ALPS, 6), { cellUnit: "metres" }).size).toBeCloseTo(1.5);
  });

  test("stay metres where the relief fits, where the corner is the origin, and in whole metres", () => {
    expect(readHeightmap(grid(ALPS, 0.6)).size).toBeCloseTo(1.5);
    expect(readHeightmap(grid(ALPS, 600), { verticalScale: 0.001 }).size).toBeCloseTo(1.5);
    expect(readHeightmap(grid("xllcorner 0\nyllcorner 0\ncellsize 0.5", 600)).size).toBe(30);
    expect(readHeightmap(grid("xllcorner 0\nyllcorner -61\ncellsize 1", 900)).size).toBe(60);
  });
});
