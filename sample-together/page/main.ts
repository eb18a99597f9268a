import { readAddress } from "../../sample-game/address.js";
import { showFailure } from "../../sample-game/hud/loading.js";
import { start } from "../../sample-game/start.js";
import { showAvatars } from "./avatars.js";
import { ServerLink } from "./server-link.js";
import { joinGame, watchAround } from "./shared-game.js";
import "./together.css";

async function main(): Promise<void> {
  const link = new ServerLink(String(readAddress().design.options.seed));
  const { game, camera, player } = await start((address, onProgress) => joinGame(link, address, onProgress));
  link.pose = () => player.pose;
  link.onPlayers = showAvatars(camera);
  camera.getScene().onBeforeRenderObservable.add(() => game.guest.watch(watchAround(player.pose)));
}

main().catch(showFailure);
