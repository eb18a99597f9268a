// Renders the tour: npm run shots -- [--generator 2] [--seed 42] [--width 1280] [--quality medium] [--time 15.5] [--random 12] [--out out/shots] [STOP ...]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { runnerImport } from "vite";
import { GENERATOR_VERSIONS } from "../../src/generators/settings.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { QUALITIES } from "../../plugin/common/quality.js";
import { TOUR } from "./places.js";

/** The village is last, because it changes the land. */
const STOPS = [...(Object.keys(TOUR) as (keyof typeof TOUR)[]), "village"] as const;
const JPEG_QUALITY = 0.82;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    generator: { type: "string", default: String(NEWEST_GENERATOR) },
    seed: { type: "string", default: "42" },
    width: { type: "string", default: "1280" },
    quality: { type: "string", default: "medium" },
    time: { type: "string", default: "15.5" },
    random: { type: "string", default: "0" },
    out: { type: "string", default: "out/shots" },
  },
});
const width = Number(values.width);
const timeOfDay = Number(values.time);
const randoms = Number(values.random);
const generator = GENERATOR_VERSIONS.find((version) => String(version) === values.generator);
const quality = QUALITIES.find((name) => name === values.quality);
const stops = STOPS.filter((name) => (positionals.length === 0 && randoms === 0) || positionals.includes(name));
if (
  !generator ||
  !quality ||
  !(Number.isInteger(width) && width >= 64 && width <= 4096) ||
  !(timeOfDay >= 0 && timeOfDay <= 24) ||
  !(Number.isInteger(randoms) && randoms >= 0 && randoms <= 1000) ||
  stops.length < positionals.length
) {
  console.error(
    `--generator is ${GENERATOR_VERSIONS.join(" or ")}; --quality is one of ${QUALITIES.join(", ")}; --width is from 64 to 4096; --time is from 0 to 24; --random is from 0 to 1000; the stops are ${STOPS.join(", ")}.`,
  );
  process.exit(2);
}

// This is imported in place and not bundled, because it finds the checkout from its own path.
const { module: browsers } =
  await runnerImport<typeof import("../../test/support/browser.js")>("./test/support/browser.ts");
const server = await browsers.serve(["scripts/shots/stage.html"]);
const browser = await browsers.launch();
try {
  const viewport = { width, height: Math.round((width * 9) / 16) };
  const { page, problems } = await browsers.open(browser, `${server.url}/scripts/shots/stage.html`, viewport);
  await page.evaluate(
    async (terrain) => {
      window.stage = await window.Stage.open({ terrain, antialias: true });
    },
    { generator, seed: values.seed, quality, sky: { timeOfDay } },
  );
  mkdirSync(values.out, { recursive: true });
  for (const stop of [...Array.from({ length: randoms }, (_, k) => k + 1), ...stops]) {
    const shot = await page.evaluate(
      async ([name, jpegQuality]) => {
        const { stage } = window;
        const view =
          typeof name === "number"
            ? stage.findRandom(name)
            : name === "village"
              ? await stage.buildVillage()
              : stage.find(name);
        if (view) await stage.show(view);
        return view && { ...view, url: stage.picture.toDataURL("image/jpeg", jpegQuality) };
      },
      [stop, JPEG_QUALITY] as const,
    );
    const path = join(values.out, `${values.seed.replace(/\W/g, "_")}-${stop}.jpg`);
    if (shot) writeFileSync(path, Buffer.from(shot.url.split(",")[1], "base64"));
    console.log(
      shot
        ? `${path} from ${Object.values(shot.eye).map(Math.round).join(", ")}${"biome" in shot ? `, in ${String(shot.biome)}` : ""}`
        : `This world has no ${stop}.`,
    );
  }
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
} finally {
  await browser.close();
  await server.close();
}
