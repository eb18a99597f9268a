import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { decode } from "fast-png";
import { loadWorld, type World } from "terrane";
import { drawMap, readHeightmap } from "terrane/maps";
import { beforeAll, expect, test } from "vitest";
import { version } from "../../package.json";
import { esbuildEmbed } from "../../scripts/embed.mjs";
import { asciiGrid, samplesOf } from "../support/heightmap-files.js";
import { quickWorld } from "../support/landforms.js";
import { encodeSamples } from "../support/tiff-writer.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";

const folder = mkdtempSync(join(tmpdir(), "terrane-cli-"));
const program = join(folder, "cli.mjs");
const read = (name: string): Buffer => readFileSync(join(folder, name));
const SAVED = "--load w.terrane --workers 0";
let world: World;

function terrane(line: string, nodeFlags: string[] = []): { status: number | null; stdout: string; stderr: string } {
  return spawnSync(process.execPath, [...nodeFlags, program, ...line.split(" ").filter(Boolean)], {
    cwd: folder,
    encoding: "utf8",
  });
}

function json(line: string): Record<string, unknown> {
  const { status, stdout, stderr } = terrane(`${line} --json`);
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

beforeAll(async () => {
  await build({
    entryPoints: ["src/cli/main.ts"],
    outfile: program,
    bundle: true,
    format: "esm",
    platform: "node",
    plugins: [esbuildEmbed()],
  });
  world = await quickWorld({ landform: { type: "crust", pangaea: 1 } });
  json(
    `bake --generator ${NEWEST_GENERATOR} --seed 7 --resolution 128 --options {"seed":1,"landform":{"type":"crust","pangaea":1}} -o w.terrane`,
  );
  return () => rmSync(folder, { recursive: true });
});

test("it has a version, and help for each command", () => {
  expect(terrane("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  const overview = terrane("--help").stdout;
  for (const name of ["map", "section", "export", "query", "bake"]) {
    expect(overview).toContain(`  ${name} `);
    expect(terrane(`${name} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(`^terrane ${name}:[^]*--seed`),
    });
  }
});

test("bake writes the world that its flags and options describe", async () => {
  expect((await loadWorld(read("w.terrane"), { workers: 0 })).map).toEqual(world.map);
});

test("map and section write pictures, and print their legends", async () => {
  const { legend } = json(`map ${SAVED} --layer biomes --width 64 --region -100,-200,9000 -o map.png`);
  const picture = await drawMap(world, { layer: "biomes", width: 64, region: { x: -100, z: -200, size: 9000 } });
  expect([...decode(read("map.png")).data]).toEqual([...picture.pixels]);
  expect(legend).toEqual(
    picture.legend.map(({ label }) => ({ label, color: expect.stringMatching(/^#[0-9a-f]{6}$/) })),
  );
  const { stdout } = terrane(`section ${SAVED} --from -50,0 --to 50,0 --width 100 --height 80 -o section.png`);
  expect(stdout).toContain(world.surfaceAt(0, 0).rock);
  expect(decode(read("section.png"))).toMatchObject({ width: 100, height: 80 });
});

test.each(["png", "r16", "f32"])("export to %s gives the world's heights by the scale in its note", async (format) => {
  json(`export ${SAVED} --region 0,-512,1024 --spacing 16 -o h.${format}`);
  const note = JSON.parse(read(`h.${format}.json`).toString());
  expect(note).toMatchObject({
    format,
    columns: 65,
    rows: 65,
    spacing: 16,
    size: 1024,
    southWest: { x: -512, z: -1024 },
  });
  const { heights } = readHeightmap(read(`h.${format}`), { range: note.range }).landform;
  const expected = await world.sampleHeights({ x: -512, z: -1024, spacing: 16, count: 65 });
  const error = Math.max(...expected.map((height, i) => Math.abs(height - heights[i])));
  expect(error).toBeLessThanOrEqual(format === "f32" ? 0 : (note.range[1] - note.range[0]) / 65535);
});

test("an export opens as a heightmap at its own scale", () => {
  json(`export ${SAVED} --region 0,0,2048 --spacing 32 -o again.png`);
  const { surface } = json("query --heightmap again.png --resolution 64 --erosion none --at 512,-256") as {
    surface: { height: number };
  };
  expect(Math.abs(surface.height - world.heightAt(512, -256))).toBeLessThan(10);
});

test("query gives what the library gives", () => {
  const x = -120.5;
  const y = -300;
  const z = 64;
  const expected = {
    x,
    y,
    z,
    rock: world.rockAt(x, y, z),
    ore: world.oreAt(x, y, z),
    surface: world.surfaceAt(x, z),
    core: world.columnAt(x, z, 50),
    deposits: world.findDeposits({ x, z, radius: 500 }),
    caves: world.findCaves({ x, z, radius: 500 }),
  };
  expect(json(`query ${SAVED} --at ${x},${y},${z} --depth 50`)).toEqual(JSON.parse(JSON.stringify(expected)));
  expect(terrane(`query ${SAVED}`).stdout).toContain(`At x = ${world.spawnPoint()[0]}`);
});

test("a terminal is shown progress, apart from the result", () => {
  const { stdout, stderr } = terrane("query --resolution 64 --json", [
    "--import",
    "data:text/javascript,process.stderr.isTTY=true",
  ]);
  expect(stderr).toMatch(/\[#+ +\] erosion/);
  expect(JSON.parse(stdout)).toHaveProperty("surface");
});

test.each([
  ["", 2, /command is needed/],
  ["draw", 2, /"draw" is not a command/],
  ["map", 2, /--out FILE is needed/],
  ["map -o x.png --colour red", 2, /--colour/],
  ["map -o x.png --layer roads", 2, /--layer is "roads"/],
  ["map -o x.png --size big", 2, /--size is "big"/],
  ["map -o x.png --size 5", 2, /size is 5/],
  ["map -o x.png --options {oops", 2, /--options must hold a JSON object/],
  ["map -o x.png --range 0,5", 2, /--range needs --heightmap/],
  ["query --load w.terrane --seed 3", 2, /--seed cannot change/],
  ["query --at 5", 2, /--at is "5"/],
  ["export -o x.tif", 2, /format "tif"/],
  [`export ${SAVED} --spacing 1 -o x.png`, 2, /65537 samples a side/],
  ["map -o nowhere/x.png", 1, /Cannot write nowhere\/x.png/],
  ["query --load absent", 1, /Cannot read absent/],
  ["query --load cli.mjs", 1, /save/],
  ["map --load w.terrane -o w.terrane", 1, /also an input/],
])("terrane %s exits with %d and names the cause", (line, status, message) => {
  expect(terrane(line)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
});

test("with --json an error is JSON too", () => {
  writeFileSync(join(folder, "bad.asc"), "ncols 2\nnrows 2\n1 2 3\n");
  const { status, stdout } = terrane("query --heightmap bad.asc --json");
  expect([status, JSON.parse(stdout).error.code]).toEqual([1, "invalid-heightmap"]);
});

test("a failure while writing leaves the good file, and nothing else", async () => {
  writeFileSync(join(folder, "kept.r16"), "the good file");
  await mkdir(join(folder, "kept.r16.json"));
  expect(terrane(`export ${SAVED} --region 0,0,256 --spacing 16 -o kept.r16`).status).toBe(1);
  expect(read("kept.r16").toString()).toBe("the good file");
  expect(readdirSync(folder).filter((name) => name.startsWith("kept"))).toEqual(["kept.r16", "kept.r16.json"]);
});

test("--generator picks the version, and a terminal is told of the newest when none is named", async () => {
  const tiny = "--size 2048 --resolution 64 --workers 0";
  const generatorOf = async (flags: string): Promise<number> => {
    json(`bake ${tiny} ${flags} -o g.terrane`);
    return (await loadWorld(read("g.terrane"), { workers: 0 })).generator;
  };
  expect([await generatorOf(""), await generatorOf("--generator 2")]).toEqual([1, 2]);
  expect(terrane(`bake --generator 99 -o g.terrane`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/generator is 99.*1, 2/),
  });
  const onTerminal = ["--import", "data:text/javascript,process.stderr.isTTY=true"];
  const { stderr } = terrane(`query ${tiny} --at 0,0`, onTerminal);
  expect(stderr).toContain(`add --generator ${NEWEST_GENERATOR}`);
  expect(stderr).not.toContain("generator: ");
  expect(terrane(`query ${tiny} --at 0,0`)).toMatchObject({
    stdout: expect.not.stringContaining("generator"),
    stderr: "",
  });
  expect(terrane(`query ${tiny} --at 0,0 --generator 1`, onTerminal).stderr).not.toContain("--generator");
});

const QUICK = "--resolution 64 --erosion none --workers 0";
const write = (name: string, content: string | Uint8Array): void => writeFileSync(join(folder, name), content);
const slope = samplesOf(8, 8, (x, y) => 100 + 20 * x + 5 * y);

test("a survey is read with the header and the projection beside it", () => {
  write("Land.BIL", encodeSamples(slope, "Int16", true));
  write("land.hdr", "NROWS 8\nNCOLS 8\nNBITS 16\nBYTEORDER M\nULXMAP 0\nULYMAP 0.35\nXDIM 0.1\nYDIM 0.1\n");
  write("land.prj", 'GEOGCS["WGS 84"]');
  expect(json(`bake --heightmap Land.BIL ${QUICK} -o s.terrane`)).toMatchObject({ size: expect.closeTo(77924, -1) });
  expect(terrane("bake --heightmap Land.BIL --header absent.hdr -o s.terrane").stderr).toMatch(
    /Cannot read absent.hdr/,
  );
  write("N45E007.hgt", encodeSamples(slope.slice(0, 49), "Int16", true));
  expect(json(`bake --heightmap N45E007.hgt ${QUICK} -o s.terrane`)).toMatchObject({
    size: expect.closeTo(111142, -1),
  });
});

test("it says what it took for a file with no scale, in a log and in JSON", () => {
  write(
    "bare.r16",
    encodeSamples(
      slope.map((level) => 100 * level),
      "Uint16",
    ),
  );
  const line = `bake --heightmap bare.r16 ${QUICK} -o s.terrane`;
  expect(terrane(line)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/0 to 1000 m. --range[^]*8192 m was taken. --size/),
  });
  expect(json(line).notes).toHaveLength(2);
  expect(json(`${line} --range 0,500 --options {"size":1024}`)).not.toHaveProperty("notes");
});

test.each([
  ["cellsize 7", "", /small.asc is 49 m across, and a world must be 256 to 262144 m. Give --size/],
  ["xllcorner 0\nyllcorner 0\ncellsize 0.8333333", "", /small.asc is 6\d{5} m across.*taken as degrees.*--cell-unit/],
  ["cellsize 70", "--sea-level 500", /small.asc has no land.*275 m.*--sea-level/],
])("a survey that makes no world is described in its own terms: %j", (header, flags, message) => {
  write("small.asc", asciiGrid(8, header, slope));
  expect(terrane(`query --heightmap small.asc ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test("--range gives neighbouring exports the same levels along their edge, and cuts nothing off", () => {
  const [west, east] = [-128, 128].map((x) => {
    expect(json(`export ${SAVED} --region ${x},0,256 --spacing 16 --range -5000,5000 -o n.png`).range).toEqual([
      -5000, 5000,
    ]);
    return [...decode(read("n.png")).data];
  });
  expect(west.filter((_, i) => i % 17 === 16)).toEqual(east.filter((_, i) => i % 17 === 0));
  expect(west).not.toEqual(east);
  const region = `export ${SAVED} --region 0,0,256 --spacing 16`;
  expect(terrane(`${region} --range 8000,9000 -o n.png`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/heights run from.*cut them off/),
  });
  expect(terrane(`${region} --range 0,9000 -o n.f32`).stderr).toMatch(/f32 holds metres/);
});

test("with a heightmap, --range is still the heightmap's, and --out-range is the export's", () => {
  write(
    "white.r16",
    encodeSamples(
      slope.map(() => 65535),
      "Uint16",
    ),
  );
  const line = `export --heightmap white.r16 --size 2048 --range 0,300 ${QUICK} --region 0,0,64 --spacing 16 -o o.r16`;
  expect(terrane(line).stdout).toMatch(/from (29\d|300) to 30\d m. --range described the heightmap/);
  expect(json(`${line} --out-range 0,400`).range).toEqual([0, 400]);
});

test("an options file gives the same seed in UTF-8 and UTF-16, and is refused in a code page", () => {
  const text = '{\r\n"size": 2048,\r\n"seed": "Éire"\r\n}';
  const bake = (bytes: Buffer): ReturnType<typeof terrane> => {
    write("o.json", bytes);
    return terrane(`bake --options o.json ${QUICK} -o s.terrane --json`);
  };
  for (const bytes of [
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
  ])
    expect(JSON.parse(bake(bytes).stdout).seed).toBe("Éire");
  expect(bake(Buffer.from(text, "latin1"))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Line 3 of o.json.*Windows-1252.*Save it as UTF-8/),
  });
  expect(JSON.parse(bake(Buffer.from(text.normalize("NFD"))).stdout).notes).toEqual([expect.stringMatching(/NFD/)]);
  expect(terrane("query --seed \uFFFDire").stderr).toMatch(/--seed is not valid UTF-8/);
});

test("a seed with a space at its end makes the world that it always did, with a warning", () => {
  write("spaced.json", Buffer.from('{"size": 2048, "seed": "vale\u00A0"}'));
  const line = `bake --options spaced.json ${QUICK} -o s.terrane`;
  expect(json(line)).toMatchObject({
    seed: "vale\u00A0",
    notes: [expect.stringMatching(/no-break space.*at its end/)],
  });
  expect(terrane(`${line} --seed \tvale`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/tab.*at its start/),
  });
});

test("an ENVI file is read with the header and the metadata beside it, and asks for its band by flag", () => {
  write("dem.dat", encodeSamples([...slope.map(() => 1), ...slope], "Int16"));
  write("dem.hdr", "ENVI\nsamples = 8\nlines = 8\nbands = 2\ndata type = 2\nbyte order = 0\npixel size = {90, 90}");
  write("dem.dat.aux.xml", '<PAMDataset><PAMRasterBand band="2"><Scale>2</Scale></PAMRasterBand></PAMDataset>');
  expect(terrane("query --heightmap dem.dat").stderr).toMatch(/2 bands that differ.*give the --band/);
  expect(terrane("query --heightmap dem.dat --band 2 --sea-level 900").stderr).toMatch(/highest sample is 550 m/);
});
