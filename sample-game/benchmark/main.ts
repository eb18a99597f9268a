// benchmark.html?qualities=lowest,low&seconds=5
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { type Quality, Terrain } from "terrane/babylon";
import { byId, copyText, messageOf } from "../dom.js";
import { Meter } from "./meter.js";
import { routeOf, STRETCHES, WORLD } from "./path.js";
import { Report } from "./report.js";

const QUALITIES: Quality[] = ["lowest", "low", "medium", "high"];
/** Metres. */
const VIEW_DISTANCE = 30_000;
/** A stretch starts after this long even if its view is not complete. */
const MAX_LOADING_MS = 30_000;
/** After a quality whose frames take longer than this, the higher ones are left out. */
const HOPELESS_MS = 200;

const say = (text: string): void => void (byId("status").textContent = text);
let report: Report | undefined;
let hiddenAt = 0;

function readSettings(): { qualities: Quality[]; seconds: number; isChosen: boolean } {
  const query = new URLSearchParams(location.search);
  const names = query.get("qualities")?.split(",");
  const seconds = Number(query.get("seconds") ?? 5);
  if (names?.some((name) => !QUALITIES.includes(name as Quality)))
    throw new Error(`The address's "qualities" must be some of ${QUALITIES.join(",")}.`);
  if (!(seconds > 0 && seconds <= 600)) throw new Error('The address\'s "seconds" must be above 0, and at most 600.');
  return { qualities: (names as Quality[] | undefined) ?? QUALITIES, seconds, isChosen: names !== undefined };
}

function describeDevice(engine: Engine): string {
  const size = `${engine.getRenderWidth()} × ${engine.getRenderHeight()} pixels`;
  const cores = `${navigator.hardwareConcurrency} cores`;
  return [engine.getGlInfo().renderer, size, cores, `Babylon.js ${Engine.Version}`, navigator.userAgent].join(" · ");
}

/** Streams without drawing, which would slow a weak device down. Resolves to whether the view is complete. */
async function load(scene: Scene, terrain: Terrain, meter: Meter): Promise<boolean> {
  const until = performance.now() + MAX_LOADING_MS;
  for (let quiet = 0; quiet < 3 && performance.now() < until; quiet = terrain.stats.pendingJobs > 0 ? 0 : quiet + 1) {
    for (let k = 0; k < 4; k++) terrain.update();
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  const isComplete = terrain.stats.pendingJobs === 0;
  await meter.draw();
  await scene.whenReadyAsync(true);
  return isComplete;
}

async function run(engine: Engine): Promise<string> {
  const { qualities, seconds, isChosen } = readSettings();
  const scene = new Scene(engine);
  const camera = Object.assign(new TargetCamera("eye", Vector3.Zero(), scene), { minZ: 0.3, maxZ: VIEW_DISTANCE });
  const meter = new Meter(scene, engine);
  report = new Report(describeDevice(engine), meter.hasGpuTimer);
  for (const quality of qualities) {
    say(`${quality}: making the world…`);
    // A new terrain each time, so that its memory is that of a game at this quality.
    const terrain = await Terrain.CreateAsync(scene, { ...WORLD, quality, sky: true });
    let slowestMs = 0;
    for (let k = 0; k < STRETCHES.length; ) {
      const { name } = STRETCHES[k];
      const place = await routeOf(terrain.world, STRETCHES[k]);
      say(`${quality}: loading the ${name}…`);
      place(camera, 0);
      const isComplete = await load(scene, terrain, meter);
      say(`${quality}: the ${name}`);
      const startedAt = performance.now();
      const measured = await meter.measure(seconds, (share) => place(camera, share));
      // A hidden page draws nothing, so that stretch is flown again.
      if (hiddenAt > startedAt) continue;
      report.add(quality, name, measured, terrain.stats.bytes, isComplete);
      slowestMs = Math.max(slowestMs, measured.frameMs);
      k++;
    }
    terrain.dispose();
    if (slowestMs > HOPELESS_MS && !isChosen && quality !== "high")
      return `Done. This device is too slow to go above ${quality}.`;
  }
  return "Done.";
}

byId("start").onclick = async () => {
  let engine: Engine | undefined;
  document.body.classList.add("running");
  try {
    // One pixel for each CSS pixel and no antialiasing, as with Babylon's defaults.
    engine = new Engine(byId<HTMLCanvasElement>("view"), false, { useLargeWorldRendering: true });
    say(await run(engine));
  } catch (error) {
    say(messageOf(error));
  }
  engine?.dispose();
  document.body.classList.remove("running");
  byId("about").hidden = true;
  byId("start").textContent = "Start again";
  byId<HTMLButtonElement>("copy").disabled = !report;
};
byId("copy").onclick = async () => {
  if (await copyText(String(report))) return say("Copied.");
  Object.assign(byId<HTMLTextAreaElement>("report"), { value: String(report), hidden: false }).select();
  say("Copy the selected text.");
};
document.onvisibilitychange = () => (hiddenAt = performance.now());
