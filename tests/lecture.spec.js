import { expect, test } from "./support/fixtures.js";
import { FIG_4_14 } from "./support/lockstep.js";

test.use({ viewport: { width: 1024, height: 768 } });

const typeSize = (app) => app.current.evaluate((row) => parseFloat(getComputedStyle(row).fontSize));

test("a lecture on Fig 4.14, by keyboard alone", async ({ app, page }) => {
  const slide = async (name) => {
    await expect(app.lines.last().or(app.configuration).last()).toBeInViewport();
    expect(await app.tooWide()).toEqual([]);
    await page.screenshot({ path: test.info().outputPath(`${name}.png`), animations: "disabled" });
  };
  await app.open(FIG_4_14);
  const usual = await typeSize(app);
  await app.press("l");
  await expect.poll(() => page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
  await expect.poll(() => typeSize(app)).toBeGreaterThan(usual * 1.3);
  await expect(app.rows).toHaveCount(1);
  await expect(app.answer).toHaveText("Not reached yet");
  await slide("01-start");

  // The machine first, a row at a time.
  await app.press("c", "PageDown", "PageDown");
  await expect(app.rows).toHaveCount(3);
  await expect(app.lines).toHaveCount(0);
  await slide("02-machine");

  // Then the proof beside it, a line at a time.
  await app.press("c", "c", "PageUp", "r", "PageDown");
  await expect(app.lines).toHaveCount(1);
  await app.press("PageDown", "PageDown");
  await expect(app.lines).toHaveCount(3);
  await app.press("PageUp");
  await expect(app.lines).toHaveCount(2);
  await app.press("PageDown", "PageDown");
  await slide("03-lines");

  // "Why is that line equal to the one before?"
  await app.press("u");
  await expect(app.current).toContainText("arithop, step by step");
  await app.press("PageDown");
  await expect(app.lines).toHaveCount(5);
  await slide("04-unfolded");
  await app.press("f");
  await expect(app.lines).toHaveCount(4);
  await app.press("d");
  await slide("05-definitions");
  await app.press("Escape");

  // "What if the first argument were 10?" The clicker works from the field.
  await app.press("a", "Home", "Delete", "1", "0");
  await expect(app.configuration).toContainText("[7, 8]");
  await app.press("PageDown", "Escape", "r", "PageDown");
  await expect(app.args).toHaveValue("10 8");
  await slide("06-changed");

  await app.press("End", "PageUp");
  await expect(app.answer).toHaveText("Not reached yet");
  await app.press("PageDown");
  await expect(app.answer).toHaveText("7 ✓ Both semantics agree");
  await slide("07-answer");

  const before = await typeSize(app);
  await app.press("+", "+", "+");
  await expect.poll(() => typeSize(app)).toBeGreaterThan(before * 1.25);
  await app.frames();
  await slide("08-larger");

  await app.press("q");
  await expect(app.dialog.getByRole("img", { name: "QR code" })).toBeVisible();
  await slide("09-qr");
  await app.press("Escape", "l");
  await expect.poll(() => page.evaluate(() => document.fullscreenElement)).toBeNull();
  await expect(app.explanation).toContainText("How to read this");
});

test("a link opens a lecture with the later rows still hidden", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, view: "lecture", step: 1, hide: "operational" });
  await expect(app.rows).toHaveCount(2);
  await expect(app.configuration).toHaveCount(0);
  await expect(page.locator("main")).not.toContainText("4, 8");
});

test("Esc leaves the editor, and the lecture keeps the screen", async ({ app, page }) => {
  const isFull = () => page.evaluate(() => document.fullscreenElement !== null);
  await page.addInitScript(() => navigator.keyboard && (navigator.keyboard.lock = async (keys) => void (window.locked = keys)));
  await app.open(FIG_4_14);
  await app.press("l");
  await expect.poll(isFull).toBe(true);
  expect(await page.evaluate(() => window.locked)).toEqual(["Escape"]);
  await app.press("p", "Escape");
  await expect(app.sheet).toBeFocused();
  expect(await isFull()).toBe(true);

  // A browser that cannot lock the key does this in place of sending it.
  await app.press("p");
  await page.evaluate(() => document.exitFullscreen());
  await expect(app.sheet).toBeFocused();
  await app.press("PageDown");
  await expect.poll(isFull).toBe(true);
  await app.press("Escape");
  await expect(app.button("Lecture")).toBeVisible();
  await expect.poll(isFull).toBe(false);
});
