import { ensureChromium } from "../test/support/browser.ts";

console.log(`Chromium: ${ensureChromium()}`);
