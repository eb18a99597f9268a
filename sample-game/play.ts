import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { RayHit } from "terrane";
import type { Terrain } from "terrane/babylon";
import { writePose } from "./address.js";
import { ballThrower } from "./balls.js";
import { createBuildMode } from "./build-mode.js";
import { Controls, listenToMouseAndKeys } from "./controls.js";
import { byId } from "./dom.js";
import type { Game } from "./game-state.js";
import { showCore } from "./hud/drill-core.js";
import { runCrosshair } from "./hud/crosshair.js";
import { createMinimap, createWorldMap } from "./hud/maps.js";
import { moveMarkers, showMarkers } from "./hud/markers.js";
import { showGoal, showStats } from "./hud/panels.js";
import { notify } from "./hud/parts.js";
import { createLamp } from "./lamp.js";
import type { Player } from "./player.js";
import { Prospector, REACH, SCAN_RADIUS } from "./prospector.js";
import { listenToTouch } from "./touch-controls.js";

/** The time between digs or fills while their button is held. */
const STROKE_MS = 250;
/** A longer frame, such as the first after a hidden tab, counts as this long for the player's movement. */
const MAX_FRAME_SECONDS = 0.5;
/** Travel by map ends this many metres above the ground. */
const ARRIVAL_HEIGHT = 150;
/** A key or a button changes the flying speed by this many notches of the wheel. */
const SPEED_STEP = 3;

interface Parts {
  game: Game;
  terrain: Terrain;
  camera: Camera;
  player: Player;
}

/** Joins the controls to the rules, and the rules to the HUD. */
export function play({ game, terrain, camera, player }: Parts): Prospector {
  const { world, state } = game;
  const scene = camera.getScene();
  const prospector = new Prospector(world, state);
  const moveLamp = createLamp(world, camera);
  const moveMinimap = createMinimap(world);
  const toggleMap = createWorldMap(world, (x, z) => {
    player.pose = [x, Math.max(world.estimateHeightAt(x, z), 0) + ARRIVAL_HEIGHT, z, player.pose[3], 15];
  });

  let hadWon = prospector.hasWon;
  const saveGame = (): void => {
    if (prospector.hasWon && !hadWon) notify("Your claim is staked. The rest of the world is yours to explore.");
    hadWon = prospector.hasWon;
    showGoal(world, prospector, state);
    state.pose = player.pose;
    void game.save();
  };

  let usedAt = 0;
  const use = (tool: (hit: RayHit) => void): void => {
    usedAt = performance.now();
    const hit = world.raycast(camera.position, camera.getDirection(Vector3.Forward()), REACH);
    if (!hit) return notify(`Aim at the ground within ${REACH} m.`);
    tool(hit);
    saveGame();
  };
  const dig = (): void =>
    use((hit) => {
      const { place, result } = prospector.dig(hit);
      if (!game.host) prospector.win(place, result);
    });
  game.host?.onDug((place, result) => {
    prospector.win(place, result);
    saveGame();
  });
  const fill = (): void => use((hit) => prospector.fill(hit));

  const scan = async (): Promise<void> => {
    notify("Scanning…");
    const found = await prospector.scan(camera.position);
    notify(found > 0 ? `Deposits marked: ${found}` : `No ore to reach within ${SCAN_RADIUS} m. Try elsewhere.`);
    showMarkers(world, prospector.markers);
    saveGame();
  };

  const switchMap = (): void => {
    held.clear();
    toggleMap(player.pose);
  };

  const building = createBuildMode(game, terrain, camera, saveGame);
  const controls = new Controls({
    look: (yaw, pitch) => player.look(yaw, pitch),
    scroll: (notches) => player.changeSpeed(notches),
    // Nothing acts behind the loading screen or the map.
    allows: (code) => !byId("hud").hidden && (code === "KeyM" || !byId<HTMLDialogElement>("atlas").open),
    press: {
      ...building.keys,
      Mouse0: () => (building.isOn() ? building.use(0) : dig()),
      Mouse2: () => (building.isOn() ? building.use(1) : fill()),
      KeyQ: scan,
      KeyE: () => use(({ point }) => showCore(world, prospector.drill(point))),
      KeyF: () => player.toggleWalking(),
      KeyB: ballThrower(camera, terrain),
      Minus: () => player.changeSpeed(-SPEED_STEP),
      Equal: () => player.changeSpeed(SPEED_STEP),
      KeyM: switchMap,
      KeyH: () => document.body.classList.toggle("bare"),
    },
  });
  const { held, stick } = controls;
  listenToMouseAndKeys(byId("view"), controls);
  listenToTouch(byId("view"), controls);
  byId("core").onclick = () => (byId("core").hidden = true);
  byId("minimap").onclick = () => {
    // If the button kept the focus, Space would click it again.
    byId("minimap").blur();
    switchMap();
  };

  scene.onBeforeRenderObservable.add(() => {
    player.update(held, Math.min(scene.getEngine().getDeltaTime() / 1000, MAX_FRAME_SECONDS), stick);
    if (!building.isOn() && performance.now() - usedAt > STROKE_MS) {
      if (held.has("Mouse0")) dig();
      else if (held.has("Mouse2")) fill();
    }
    moveLamp();
    moveMinimap(player.pose);
    moveMarkers(camera, prospector.markers);
  });
  setInterval(() => {
    showStats(scene.getEngine(), terrain, player);
    writePose(player.pose);
    if (prospector.entersCave(camera.position)) saveGame();
  }, 500);
  showMarkers(world, prospector.markers);
  showGoal(world, prospector, state);
  void runCrosshair(world, camera);
  return prospector;
}
