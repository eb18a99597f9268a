import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { Progress } from "terrane";
import { Terrain } from "terrane/babylon";
import { type Address, readAddress } from "./address.js";
import { byId } from "./dom.js";
import type { Game } from "./game-state.js";
import { showProgress, showSeed } from "./hud/loading.js";
import { createSettings } from "./hud/settings.js";
import { play } from "./play.js";
import { GRAVITY, Player } from "./player.js";
import { isTouchDevice } from "./touch-controls.js";
import HavokPhysics from "@babylonjs/havok";

/** Metres. */
const VIEW_DISTANCE = 60_000;
/** The vertical field of view, in radians. An upright phone gets more, or it would see only a narrow strip. */
const FOV = 1;
const UPRIGHT_FOV = 1.4;
/** A phone has more pixels than its GPU can fill. */
const MAX_PHONE_PIXEL_RATIO = 1.5;
/** The fraction of the loading bar for making the world. The rest is for the first ground. */
const WORLD_SHARE = 0.7;
/** A slow machine starts after this long, and the rest of the view arrives during play. */
const MAX_WAIT_MS = 5000;

/** Runs the loading bar to its end while the land in view streams in. */
async function whenViewIsFilled(terrain: Terrain): Promise<void> {
  let peakJobs = 1;
  for (const until = performance.now() + MAX_WAIT_MS; performance.now() < until; ) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const { pendingJobs } = terrain.stats;
    if (pendingJobs === 0) return;
    peakJobs = Math.max(peakJobs, pendingJobs);
    showProgress({ stage: "the view", fraction: 1 - ((1 - WORLD_SHARE) * pendingJobs) / peakJobs });
  }
}

/** Makes the scene for a game that `openGame` gives, and resolves when the player can play. */
export async function start<Kind extends Game>(
  openGame: (address: Address, onProgress: (progress: Progress) => void) => Promise<Kind>,
): Promise<{ game: Kind; camera: TargetCamera; player: Player }> {
  const address = readAddress();
  const { quality } = address;
  if (!address.isStoredWorld) showSeed(address.design.options.seed);
  const [game, havok] = await Promise.all([
    openGame(address, ({ stage, fraction }) => showProgress({ stage, fraction: fraction * WORLD_SHARE })),
    HavokPhysics(),
  ]);
  const { world, state } = game;
  showProgress({ stage: "the ground underfoot", fraction: WORLD_SHARE });

  // Large-world rendering prevents jitter far from the origin. A single physics region lets all bodies collide there.
  const isAntialiased = quality === "auto" ? !isTouchDevice() : quality === "medium" || quality === "high";
  const engine = new Engine(byId<HTMLCanvasElement>("view"), isAntialiased, { useLargeWorldRendering: true });
  if (isTouchDevice()) engine.setHardwareScalingLevel(1 / Math.min(devicePixelRatio, MAX_PHONE_PIXEL_RATIO));
  const scene = new Scene(engine);
  scene.enablePhysics(GRAVITY, new HavokPlugin(true, havok, { disableWorldRegions: true }));
  const camera = new TargetCamera("eye", Vector3.Zero(), scene);
  const fitToWindow = (): void => {
    engine.resize();
    camera.fov = innerWidth < innerHeight ? UPRIGHT_FOV : FOV;
  };
  fitToWindow();
  addEventListener("resize", fitToWindow);
  camera.minZ = 0.3;
  camera.maxZ = VIEW_DISTANCE;

  const terrain = await Terrain.CreateAsync(scene, { world, quality, sky: true });
  terrain.onErrorObservable.add((error) => console.error(error));

  const player = new Player(camera, terrain);
  const [x, y, z] = world.spawnPoint();
  const [towardsX, , towardsZ] = world.spawnTarget();
  player.pose = address.pose ?? state.pose ?? [x, y, z, (Math.atan2(towardsX - x, towardsZ - z) * 180) / Math.PI, 0];
  await terrain.whenReadyAsync();

  createSettings(game, terrain, address);
  const prospector = play({ game, terrain, camera, player });
  // For the browser's console: try `sample.world.surfaceAt(0, 0)`.
  Object.assign(window, { sample: { scene, terrain, world, game, player, prospector } });
  engine.runRenderLoop(() => scene.render());
  await Promise.all([scene.whenReadyAsync(), whenViewIsFilled(terrain)]);
  byId("loading").hidden = true;
  byId("hud").hidden = false;
  return { game, camera, player };
}
