// Firefox, driven by Puppeteer, since Playwright drives only a Firefox of its own.

import { launch } from "puppeteer-core";

const VIEWPORT = { width: 1400, height: 880 };

/** Gives the few methods of a Playwright page that the walks use, and `close`. */
export async function launchFirefox(executablePath) {
  const browser = await launch({ browser: "firefox", executablePath, defaultViewport: VIEWPORT, timeout: 120_000 });
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const press = async (chord) => {
    const keys = chord.replace("ControlOrMeta", process.platform === "darwin" ? "Meta" : "Control").split("+");
    for (const key of keys) await page.keyboard.down(key);
    for (const key of keys.toReversed()) await page.keyboard.up(key);
  };
  return {
    goto: (url) => page.goto(url),
    evaluate: (task, argument) => page.evaluate(task, argument),
    click: (selector) => page.locator(selector).click(),
    keyboard: { press, type: (text) => page.keyboard.type(text) },
    close: () => browser.close(),
  };
}
