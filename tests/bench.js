// The page's figures, measured in Chromium with real key events. Arguments pick figures by name.

import { chromium } from "@playwright/test";
import { gzipSync } from "node:zlib";
import { launchOptions } from "./support/browser.js";
import { COUNTDOWN, Lockstep, fragment } from "./support/lockstep.js";
import { gzippedSize, serve } from "./support/server.js";

const VIEWPORT = { width: 1440, height: 900 };
const PATIENCE = { timeout: 300_000 };

/**
 * Times a key from its event until the browser has painted the first frame in which `isShown` holds.
 * The worker's time counts. The idle wait for that frame to begin does not.
 */
function installStopwatch() {
  const afterThisTask = (task) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = task;
    port2.postMessage(null);
  };
  window.times = [];
  window.measure = (type, isShown) => {
    let start;
    let busy;
    const frame = () => {
      const begun = performance.now();
      // Whichever comes first ends the work: the next task, or the frame.
      busy ??= begun - start;
      afterThisTask(() => window.times.push(busy + performance.now() - begun));
    };
    const changes = new MutationObserver(() => {
      if (!isShown()) return;
      changes.disconnect();
      afterThisTask(() => (busy ??= performance.now() - start));
      requestAnimationFrame(frame);
    });
    const begin = () => {
      start = performance.now();
      changes.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
    };
    addEventListener(type, begin, { capture: true, once: true });
  };
}

/** `isShown` is the text of a condition on the page. */
async function timed(app, key, event, isShown) {
  await app.page.evaluate(`window.measure("${event}", () => ${isShown})`);
  await app.page.keyboard.press(key);
  await app.page.waitForFunction(() => window.times.length > 0, null, PATIENCE);
  return app.page.evaluate(() => window.times.pop());
}

const percentile = (times, share) => times.toSorted((a, b) => a - b)[Math.ceil(times.length * share) - 1];

async function newPage(browser) {
  const page = await browser.newPage({ viewport: VIEWPORT, serviceWorkers: "block" });
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.addInitScript(installStopwatch);
  return new Lockstep(page);
}

/** The least that a step could do: replacing a screenful of plain text. */
async function plainText(browser) {
  const app = await newPage(browser);
  await app.page.goto("data:text/html,<pre></pre>");
  await app.page.evaluate(() => {
    const line = () => `resToAns (top (Q[swap dup exec] (Value* Stack [${Math.random()}])))\n`;
    addEventListener("keydown", () => (document.querySelector("pre").textContent = Array.from({ length: 40 }, line).join("")));
  });
  return app;
}

/** The plain text is timed between the places, so that both meet the same load on the machine. */
async function stepping(browser, url) {
  const [plain, app] = [await plainText(browser), await newPage(browser)];
  await app.open({ program: COUNTDOWN, args: "9100" }, url);
  await app.answer.getByText("agree").waitFor();
  await app.page.waitForFunction(() => !window.glue.isWaiting());
  const steps = Number(await app.slider.getAttribute("max"));
  if (steps < 100_000) throw new Error(`the run has only ${steps} transitions`);
  const [times, plainTimes] = [[], []];
  for (let place = 0; place < 10; place += 1) {
    let row = Math.floor((place * (steps - 30)) / 9);
    await app.slider.fill(String(row));
    await app.settled();
    for (let i = 0; i < 40; i += 1) {
      row += i < 25 ? 1 : -1;
      times.push(await timed(app, i < 25 ? "PageDown" : "PageUp", "keydown", `document.querySelector('[aria-current][data-row="${row}"]')`));
    }
    await app.settled();
    for (let i = 0; i < 40; i += 1) plainTimes.push(await timed(plain, "x", "keydown", "true"));
  }
  await Promise.all([app.page.close(), plain.page.close()]);
  return { steps, times, plainTimes };
}

const sum = (depth) => `(elmm ${"(+ 1 ".repeat(depth)}0${")".repeat(depth)})`;

/** Programs at each of the limits. Each has a digit at `digit`, where a key is typed and taken back. */
const HARD = [
  ["1,000 commands", { program: `(postfix 0 1 1${" 1 add".repeat(499)})` }, 11],
  ["nesting at the limit", { program: sum(998) }, 9],
  ["a source of 1 MB", { program: `(postfix 0 1\n${"1 add 2 mul 3 rem 4 add 5 sub 6 add\n".repeat(29_000)})` }, 11],
  ["an integer of 100,000 digits", { program: `(postfix 0 1 ${"7".repeat(99_990)} mul 1 add)` }, 11],
  ["a symbolic loop", { program: COUNTDOWN, args: "n" }, 17],
  ["a runaway Scheme program", { program: "(define (f n) (+ 1 (f n))) (f 0)" }, 17],
  ["a long stack with nothing left out", { program: "(postfix 0 (1 swap dup exec) dup exec)", "max-steps": 50_000, step: 40_000, whole: 1 }, 12],
];

/** The longest task that the main thread runs while the user steps and types, from the browser's own trace. */
async function longestTask(browser, url, fields, digit) {
  const app = await newPage(browser);
  const { program, ...others } = fields;
  await app.open({ program: "", ...others }, url);
  const [chooser] = await Promise.all([app.page.waitForEvent("filechooser"), app.choose("File", "Open")]);
  await chooser.setFiles({ name: "program.txt", mimeType: "text/plain", buffer: Buffer.from(program) });
  await app.current.waitFor();
  if (others.step) await app.answer.getByText("budget").waitFor().then(() => app.slider.fill(String(others.step)));
  await app.program.focus();
  await app.press("ControlOrMeta+Home", ...Array(digit).fill("ArrowRight"));
  await app.settled();

  await browser.startTracing(app.page, { categories: ["toplevel"] });
  for (const key of [...Array(4).fill("PageDown"), "PageUp", "1", "Backspace", "2", "Backspace"]) {
    await app.press(key);
    await app.settled();
  }
  // The address follows last of all.
  await app.press("PageDown");
  const address = app.page.url();
  await app.page.waitForFunction((old) => location.href !== old, address, { timeout: 2000 }).catch(() => undefined);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  await app.page.close();

  const mainThreads = traceEvents.filter(({ name, args }) => name === "thread_name" && args.name === "CrRendererMain");
  const tasks = traceEvents.filter(({ ph, pid, tid }) => ph === "X" && mainThreads.some((thread) => thread.pid === pid && thread.tid === tid));
  if (tasks.length === 0) throw new Error("the trace has no task of the main thread");
  const longest = (field) => tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000;
  return { wall: longest("dur"), processor: longest("tdur") };
}

/** From the request to the first painted row, in a new profile, with the host's files gzipped. */
async function firstRows(browser) {
  const zipped = new Map();
  const edit = (name, bytes) => zipped.get(name) ?? zipped.set(name, gzipSync(bytes)).get(name);
  const host = await serve({ edit, headers: { "content-encoding": "gzip" } });
  const times = [];
  for (let visit = 0; visit < 6; visit += 1) {
    const { page } = await newPage(browser);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Network.emulateNetworkConditions", { offline: false, latency: 20, downloadThroughput: 10e6 / 8, uploadThroughput: 10e6 / 8 });
    await page.addInitScript(() => {
      const look = () => (document.querySelector("[data-row] .formula") ? setTimeout(() => (window.painted = performance.now())) : requestAnimationFrame(look));
      look();
    });
    await page.goto(host.url + fragment({ program: "(postfix 2 3 sub swap pop)", args: "7 8" }));
    times.push(await (await page.waitForFunction(() => window.painted)).jsonValue());
    await page.close();
  }
  await host.close();
  // The first visit waits for the host to gzip the files.
  return percentile(times.slice(1), 0.5);
}

function report(name, value, unit, most) {
  const target = most ? `${value <= most ? "within" : "MISSES"} its target of ${Math.round(most)}` : "";
  console.log(`  ${name.padEnd(62)} ${value.toFixed(unit === "ms" ? 1 : 0).padStart(7)} ${unit.padEnd(2)}  ${target}`);
}

const words = process.argv.slice(2);
const isWanted = (name) => words.length === 0 || words.some((word) => name.includes(word));

const host = await serve();
const browser = await chromium.launch(launchOptions);
try {
  console.log(`The page, in Chromium ${browser.version()} at 1440×900`);
  report("all the code and fonts, gzipped", (await gzippedSize()) / 1000, "KB", 1500);
  if (isWanted("first rows")) report("the first rows, with an empty cache, at 10 Mbit/s", await firstRows(browser), "ms", 1500);
  if (isWanted("a step")) {
    const { steps, times, plainTimes } = await stepping(browser, host.url);
    const plain = percentile(plainTimes, 0.95);
    report("40 lines of plain text, 95th percentile", plain, "ms");
    report(`a step in a run of ${steps.toLocaleString("en")}, median`, percentile(times, 0.5), "ms");
    report(`a step, 95th percentile of ${times.length}`, percentile(times, 0.95), "ms", 2 * plain);
  }
  for (const [name, fields, digit] of HARD.filter(([name]) => isWanted(name))) {
    const { wall, processor } = await longestTask(browser, host.url, fields, digit);
    report(`the longest task, ${name} (processor: ${processor.toFixed(0)})`, wall, "ms", 50);
  }
} finally {
  await browser.close();
  await host.close();
}
