import { ensureChromium } from "../test/support/browser.ts";
import { ensureOtherBrowsers, HAS_OTHER_BROWSERS } from "../test/support/other-browsers.ts";

console.log(`Chromium: ${ensureChromium()}`);
if (HAS_OTHER_BROWSERS) console.log(ensureOtherBrowsers());
