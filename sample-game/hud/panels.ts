import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { World } from "terrane";
import type { Terrain } from "terrane/babylon";
import type { Player } from "../player.js";
import type { Prospector } from "../prospector.js";
import type { GameState } from "../game-state.js";
import { byId, element } from "../dom.js";
import { spaced, swatch, touchButton } from "./parts.js";

export function showGoal(world: World, { steps, hasWon }: Prospector, { haul }: GameState): void {
  const ending: typeof steps = hasWon ? [{ text: "Your claim is staked", isDone: true }] : [];
  byId("goal").replaceChildren(
    ...[...steps, ...ending].map(({ text, key, isDone }) => {
      const hint = key ? [element("span", { className: "key-hint" }, ` with ${key}`)] : [];
      return element("li", { className: isDone ? "done" : "" }, text, ...hint);
    }),
  );
  byId("haul").replaceChildren(
    ...Object.entries(haul).map(([ore, volume]) =>
      element("li", {}, swatch(world.ores[ore].color), spaced(ore), element("span", {}, `${volume.toFixed(1)} m³`)),
    ),
  );
}

export function showStats(engine: AbstractEngine, terrain: Terrain, player: Player): void {
  const { chunks, triangles, pendingJobs, bytes, mainThreadMs, quality } = terrain.stats;
  const motion = player.isWalking ? "Walking" : `Flying at ${Math.round(player.flyingSpeed)} m/s`;
  byId("motion").textContent = `${motion}\nAltitude ${Math.round(player.pose[1])} m`;
  touchButton("KeyF").textContent = player.isWalking ? "Fly" : "Walk";
  touchButton("Space").textContent = player.isWalking ? "Jump" : "Up";
  const figures = [
    `${Math.round(engine.getFps())} fps`,
    `${quality} quality`,
    `${chunks} chunks`,
    `${(triangles / 1e6).toFixed(2)} M triangles`,
    `${pendingJobs} pending`,
    `${Math.round(bytes / 1e6)} MB`,
    `${mainThreadMs.toFixed(1)} ms`,
  ];
  byId("stats").replaceChildren(...figures.map((figure) => element("span", {}, figure)));
}
