import { addressWith, readAddress, replaceAddress } from "./address.js";
import { showFailure } from "./hud/loading.js";
import { openGame, withStoredGenerator } from "./saved-game.js";
import { start } from "./start.js";

async function main(): Promise<void> {
  const asked = readAddress();
  if (asked.isEmpty) {
    const { options } = await withStoredGenerator(asked.design);
    replaceAddress(addressWith({ generator: String(options.generator) }));
  }
  await start(openGame);
}

main().catch(showFailure);
