// The page never waits for its workers.

import { expect, test } from "./support/fixtures.js";
import { FIG_4_14 } from "./support/lockstep.js";

const ENDLESS = { program: "(postfix 0 0 (swap 1 add swap dup exec) dup exec)", "max-steps": 4_000_000_000 };

const bar = (page) => page.getByRole("region", { name: "Progress" });

/** Has the workers that there are now do this with their next request, as a very slow row or a bug would. */
async function spoil(page, handler) {
  await page.waitForFunction(() => !window.glue.isWaiting());
  const workers = page.workers();
  for (const worker of workers) await worker.evaluate(`void (self.onmessage = ${handler})`);
  return workers;
}

const hang = () => {
  for (;;);
};

test("a worker that is busy with an old text is replaced, and the last run stays meanwhile", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  const [busy] = await spoil(page, hang);
  await app.args.fill("9 8");
  await expect(bar(page)).toContainText("Working");
  await expect(app.configuration).toHaveText("⟨swap pop, [4, 8]⟩");
  await app.args.fill("10 8");
  await expect(app.configuration).toHaveText("⟨swap pop, [7, 8]⟩");
  await expect.poll(() => page.workers().includes(busy)).toBe(false);
  await expect(bar(page)).toBeHidden();
});

test("a search that cannot be sliced can be stopped, and taken up again", async ({ app, page }) => {
  const verdict = page.getByRole("status", { name: "Verdict" });
  await app.open();
  await app.button("Compare").click();
  await expect(page.locator(".evidence .meaning")).toHaveCount(2);
  await spoil(page, hang);
  await page.getByRole("textbox", { name: "Second" }).fill("(postfix 2 3 add)");
  await app.button("Stop").click();
  await expect(verdict).toContainText("Stopped");
  await app.button("Resume").click();
  await expect(verdict).toHaveText(/^Different/);
});

test("a run shows its progress, can be stopped and browsed, and then goes on", async ({ app, page }) => {
  const steps = async () => Number(await app.slider.getAttribute("max"));
  await app.open(ENDLESS);
  const early = await steps();
  await expect.poll(steps).toBeGreaterThan(early);
  await app.button("Stop").click();
  await expect(app.answer).toContainText("You stopped the run");
  await app.answered();
  const stopped = await steps();
  await app.button("Last step").click();
  await expect(app.current).toHaveAttribute("data-row", String(stopped));
  await app.settled();
  expect(await steps()).toBe(stopped);
  await expect(bar(page)).toBeHidden();
  await app.button("Go on").click();
  await expect.poll(steps).toBeGreaterThan(stopped);
});

test("keys pressed before the first answer are not lost, and keep their order", async ({ app, page }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    const released = new Promise((resolve) => (window.release = resolve));
    Worker.prototype.postMessage = function (message) {
      void released.then(() => post.call(this, message));
    };
  });
  await page.goto("./");
  await app.program.waitFor();
  for (const key of ["End", "ArrowLeft", "1", "ArrowLeft"]) await page.keyboard.press(key);
  await page.evaluate(() => window.release());
  await expect(app.configuration).toHaveText("⟨swap pop, [4, 8]⟩");
  await expect(app.lines).toHaveCount(1);
});

test("a bug in a worker is reported, and the page goes on", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await spoil(page, () => {
    throw new Error("no rows today");
  });
  await app.args.fill("9 8");
  await expect(bar(page).getByRole("alert")).toContainText(/hit a bug.*no rows today/);
  await expect(app.program).toHaveText(FIG_4_14.program);
  await app.args.fill("10 8");
  await expect(app.answer).toContainText("7 ✓");
});
