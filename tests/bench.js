// The page's figures, measured in Chromium with real key events.
//
// A time runs from the event's arrival until the browser has laid out and painted the next frame,
// less the idle wait for that frame to begin.

import { chromium } from "@playwright/test";
import { launchOptions } from "./support/browser.js";
import { firstLoad } from "./support/first-load.js";
import { COUNTDOWN, Lockstep } from "./support/lockstep.js";
import { serve } from "./support/server.js";

function installStopwatch() {
  window.times = [];
  let start;
  let busy;
  const afterThisTask = (task) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = task;
    port2.postMessage(null);
  };
  const frame = () => {
    const begun = performance.now();
    // Whichever comes first ends the event's own work: the next task, or the frame.
    busy ??= begun - start;
    afterThisTask(() => window.times.push(busy + performance.now() - begun));
  };
  const begin = () => {
    [start, busy] = [performance.now(), undefined];
    afterThisTask(() => (busy ??= performance.now() - start));
    requestAnimationFrame(frame);
  };
  window.measure = (type) => addEventListener(type, begin, { capture: true, once: true });
}

/** Presses a key, and times the work that follows its `event`. */
async function timed(app, key, event) {
  await app.page.evaluate((type) => window.measure(type), event);
  await app.press(key);
  await app.page.waitForFunction(() => window.times.length > 0);
  return app.page.evaluate(() => window.times.pop());
}

const percentile = (times, share) => times.toSorted((a, b) => a - b)[Math.ceil(times.length * share) - 1];

async function stepping(app, url) {
  await app.open({ program: COUNTDOWN, args: "9100" }, url);
  await app.answer.getByText("agree").waitFor({ timeout: 120_000 });
  const steps = Number(await app.slider.getAttribute("max"));
  if (steps < 100_000) throw new Error(`the run has only ${steps} transitions`);
  const times = [];
  let elements = 0;
  for (let place = 0; place < 10; place += 1) {
    await app.slider.fill(String(Math.floor((place * (steps - 30)) / 9)));
    await app.frames(3);
    for (let i = 0; i < 40; i += 1) {
      times.push(await timed(app, i < 25 ? "PageDown" : "PageUp", "keydown"));
      elements = Math.max(elements, await app.page.evaluate(() => document.querySelectorAll("*").length));
    }
  }
  return { steps, times, elements };
}

async function typing(app, url) {
  await app.open({ program: `(postfix 0 1 1${" 1 add".repeat(499)})` }, url);
  await app.program.focus();
  await app.press("ControlOrMeta+Home", ...Array(14).fill("ArrowRight"));
  const times = [];
  for (let i = 0; i < 60; i += 1) {
    const [key, number] = i % 2 ? ["Backspace", "1"] : ["7", "17"];
    times.push(await timed(app, key, "input"));
    // Read at once, with no waiting: the frame that was timed must have shown the change.
    const columns = await app.current.getByRole("cell").allInnerTexts();
    if (!columns.slice(0, 2).every((text) => new RegExp(`[⟨⟦]1\\s+${number}\\s`).test(text))) throw new Error(`a column is behind: ${columns}`);
  }
  return times;
}

/** What the same stopwatch gives for the least that a step could do: replacing a screenful of plain text. */
async function plainText(app) {
  await app.page.goto("about:blank");
  await app.page.evaluate(() => {
    const text = document.body.appendChild(document.createElement("pre"));
    const line = () => `resToAns (top (Q[swap dup exec] (Value* Stack [${Math.random()}])))\n`;
    addEventListener("keydown", () => (text.textContent = Array.from({ length: 40 }, line).join("")));
  });
  const times = [];
  for (let i = 0; i < 100; i += 1) times.push(await timed(app, "x", "keydown"));
  return times;
}

const host = await serve();
const browser = await chromium.launch(launchOptions);
try {
  const app = new Lockstep(await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" }));
  await app.page.addInitScript(installStopwatch);
  const { steps, times, elements } = await stepping(app, host.url);
  const keystrokes = await typing(app, host.url);
  const figures = [
    [`a step in a run of ${steps.toLocaleString("en")}, median`, percentile(times, 0.5), "ms"],
    [`a step, 95th percentile of ${times.length}`, percentile(times, 0.95), "ms", 16],
    ["  40 lines of plain text, for comparison", percentile(await plainText(app), 0.95), "ms"],
    ["most elements in the page meanwhile", elements, "", 9_999],
    ["a keystroke in 1,000 commands, median", percentile(keystrokes, 0.5), "ms"],
    [`a keystroke, 95th percentile of ${keystrokes.length}`, percentile(keystrokes, 0.95), "ms", 50],
    ["first load, gzipped", (await firstLoad(browser, host.url)) / 1000, "KB", 600],
  ];
  console.log(`The page, in Chromium ${browser.version()} at 1440×900`);
  for (const [name, value, unit, most] of figures) {
    const target = most ? `${value <= most ? "within" : "MISSES"} its target of ${most}` : "";
    console.log(`  ${name.padEnd(44)} ${value.toFixed(unit === "ms" ? 1 : 0).padStart(7)} ${unit.padEnd(2)}  ${target}`);
  }
} finally {
  await browser.close();
  await host.close();
}
