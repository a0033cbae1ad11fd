import { expect, test } from "./support/fixtures.js";
import { COUNTDOWN, FIG_4_14, FIG_4_8 } from "./support/lockstep.js";

const LONG = { program: COUNTDOWN, args: "2000" };
const NESTED = { program: "(postfix 2 (2 (3 mul add) exec) 1 swap exec sub)", args: "4 5" };

async function openFinished(app, fields) {
  await app.open(fields);
  await expect(app.answer).toContainText("agree");
  await app.settled();
}

test("holding a key down shows every step in turn, and stops when it is let go", async ({ app, page }) => {
  await openFinished(app, LONG);
  await page.evaluate(() => {
    window.seen = [];
    const note = () => {
      const row = Number(document.querySelector('[aria-current="step"]').dataset.row);
      if (row !== window.seen.at(-1)) window.seen.push(row);
    };
    note();
    new MutationObserver(note).observe(document.querySelector(".rows"), { subtree: true, attributes: true, childList: true });
  });
  for (let i = 0; i < 40; i += 1) await page.keyboard.down("ArrowRight");
  await page.keyboard.up("ArrowRight");
  await app.answered();
  const stopped = Number(await app.slider.inputValue());
  await app.frames(10);
  expect(stopped).toBeGreaterThan(0);
  expect(await page.evaluate(() => window.seen)).toEqual(Array.from({ length: stopped + 1 }, (_, step) => step));
});

test("a repeat that waited while the page was busy is dropped, not queued", async ({ app, page, context }) => {
  await openFinished(app, LONG);
  const devtools = await context.newCDPSession(page);
  await devtools.send("Input.dispatchKeyEvent", { type: "keyDown", key: "ArrowRight", autoRepeat: true, timestamp: Date.now() / 1000 - 0.5 });
  await app.press("ArrowRight");
  await expect(app.slider).toHaveValue("1");
});

test("the current row stays in view, and the rows never jump", async ({ app }) => {
  await openFinished(app, { ...LONG, step: 9000, detail: "outline" });
  const top = async (row) => (await app.row(row).boundingBox()).y;
  for (const [key, direction] of [["ArrowRight", 1], ["ArrowLeft", -1]]) {
    for (let i = 0; i < 25; i += 1) {
      const step = Number(await app.slider.inputValue());
      const [before, { height }] = [await top(step), await app.current.boundingBox()];
      await app.press(key);
      await expect(app.row(step + direction)).toBeInViewport({ ratio: 0.98 });
      const { height: next } = await app.current.boundingBox();
      expect(Math.abs((await top(step)) - before)).toBeLessThanOrEqual(2 * Math.max(height, next) + 20);
    }
  }
});

test("a step within the view scrolls nothing", async ({ app }) => {
  await openFinished(app, FIG_4_14);
  await app.press("ArrowRight", "ArrowRight");
  await expect(app.slider).toHaveValue("2");
  expect(await app.sheet.evaluate((sheet) => sheet.scrollTop)).toBe(0);
});

test("going back shows exactly what was shown before", async ({ app }) => {
  await openFinished(app, NESTED);
  // Yew sets an element's attributes in no fixed order.
  const markup = async (part) => (await part.innerHTML()).replace(/<\w[^>]*>/g, (tag) => tag.slice(1, -1).split(" ").sort().join(" "));
  const shown = async () => {
    await app.settled();
    return [await markup(app.current), await markup(app.explanation)];
  };
  const forwards = [];
  for (let step = 0; step < 11; step += 1) {
    forwards.push(await shown());
    await app.button("Next step").click();
  }
  for (const before of forwards.reverse()) {
    await app.button("Previous step").click();
    expect(await shown()).toEqual(before);
  }
});

for (const [width, height] of [[1440, 900], [375, 667]]) {
  test(`at ${width} px a tall row fills the view at once, and its other lines follow without moving it`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    await page.clock.install();
    await openFinished(app, { ...LONG, step: 9000, detail: "full" });
    const whole = await app.lines.allTextContents();
    await app.press("PageUp");
    await expect(app.slider).toHaveValue("8999");

    await page.clock.pauseAt(Date.now() + 3_600_000);
    await app.press("PageDown");
    await expect(app.slider).toHaveValue("9000");
    const [first, box] = [await app.lines.allTextContents(), await app.current.boundingBox()];
    expect(first.length).toBeLessThan(whole.length);
    expect(first).toEqual(whole.slice(0, first.length));
    expect(box.y + box.height).toBeGreaterThan(height);

    await page.clock.runFor(200);
    await app.settled();
    expect(await app.lines.allTextContents()).toEqual(whole);
    expect((await app.current.boundingBox()).y).toBeCloseTo(box.y, 0);
  });
}

test("the scroll bar reaches any row of a long run, with few rows drawn", async ({ app, page }) => {
  await openFinished(app, LONG);
  const last = Number(await app.slider.getAttribute("max"));
  const inView = () => page.evaluate(() => Number(document.elementFromPoint(800, 400).closest("[data-row]")?.dataset.row));
  await app.sheet.evaluate((sheet) => sheet.scrollTo(0, sheet.scrollHeight / 2));
  await expect.poll(async () => Math.abs((await inView()) / last - 0.5)).toBeLessThan(0.01);

  const middle = await inView();
  const before = (await app.row(middle).boundingBox()).y;
  await app.sheet.evaluate((sheet) => sheet.scrollBy(0, 250));
  await app.frames(3);
  expect((await app.row(middle).boundingBox()).y).toBeCloseTo(before - 250, -1);

  await app.sheet.evaluate((sheet) => sheet.scrollTo(0, sheet.scrollHeight));
  await expect(app.row(last + 1)).toBeInViewport();
  await app.sheet.evaluate((sheet) => sheet.scrollTo(0, 0));
  await expect(app.row(0)).toBeInViewport();
  expect(await app.rows.count()).toBeLessThan(45);
});

test("the buttons, the slider and the keys agree on the step", async ({ app }) => {
  await openFinished(app, NESTED);
  await app.button("Last step").click();
  await expect(app.configuration).toContainText("[-3, 5]");
  await app.slider.fill("5");
  await expect(app.current).toHaveAttribute("data-row", "5");
  await app.slider.press("ArrowRight");
  await expect(app.slider).toHaveValue("6");
  await app.press("PageUp", "PageUp");
  await expect(app.slider).toHaveValue("4");
  await app.button("First step").click();
  await expect(app.slider).toHaveValue("0");
});

test("Play runs to the end at the chosen speed, and Pause stops it", async ({ app, page }) => {
  await page.clock.install();
  await openFinished(app, NESTED);
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await app.press(" ");
  await page.clock.runFor(1000);
  await expect(app.slider).toHaveValue("2");
  await app.answered();
  await app.button("Pause").click();
  await page.clock.runFor(5000);
  await expect(app.slider).toHaveValue("2");

  await app.press("]", "]");
  await app.button("Play").click();
  for (let step = 3; step <= 11; step += 1) {
    await expect(app.current).toHaveAttribute("data-row", String(step));
    await app.answered();
    await page.clock.runFor(50);
  }
  await expect(app.button("Play")).toBeVisible();
});

test("Step over passes a whole exec, or a whole subexpression", async ({ app }) => {
  await openFinished(app, { ...NESTED, step: 3 });
  await app.press("o");
  await expect(app.configuration).toContainText("⟨sub, ");
  await openFinished(app, { ...FIG_4_8, step: 1 });
  await app.choose("Go", "Step over");
  await expect(app.configuration).toContainText("(+ 5 12)");
});

test("the run goes to the next use of a rule, and says when there is none", async ({ app }) => {
  await openFinished(app, NESTED);
  await app.choose("Go", "[execute]");
  await expect(app.slider).toHaveValue("4");
  await app.press("n");
  await expect(app.slider).toHaveValue("7");
  await app.press("n");
  await expect(app.notice).toContainText("No later step uses the rule [execute]");
});

test("? lists the keys", async ({ app }) => {
  await app.open();
  await app.press("?");
  await expect(app.dialog).toContainText("Step over");
  await app.press("Escape");
  await expect(app.dialog).toHaveCount(0);
});
