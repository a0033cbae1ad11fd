import { expect, test } from "./support/fixtures.js";
import { COUNTDOWN, FIG_4_14, fragment } from "./support/lockstep.js";

async function visit(app, url) {
  await app.page.goto("about:blank");
  await app.page.goto(url);
}

test("a link copied straight after a change matches the screen", async ({ app }) => {
  await app.open(FIG_4_14);
  await app.type("(postfix 2 5 sub swap pop) ; é😀");
  await app.press("Escape", "ArrowRight", "ArrowRight", "u", "h");
  await app.row(4).getByRole("button", { name: "unfold" }).click();
  await app.settled();
  const screen = () => app.page.locator(".source, .controls, .sheet, .explanation").allInnerTexts();
  const link = await app.copyLink();
  const before = await screen();
  expect(link).toMatch(/#[\w-]*[a-zA-Z0-9]$/);
  await visit(app, link);
  await expect.poll(screen).toEqual(before);
});

test("typing and stepping add nothing to the history, and update the address a few times a second", async ({ app, page }) => {
  await app.open({ program: COUNTDOWN, args: "20" });
  const entries = await page.evaluate(() => {
    window.updates = [];
    const replace = history.replaceState.bind(history);
    history.replaceState = (...given) => {
      window.updates.push(performance.now());
      replace(...given);
    };
    return history.length;
  });
  await app.press(...Array(60).fill("ArrowRight"));
  await app.type(FIG_4_14.program);
  await expect(page).toHaveURL(await app.copyLink());
  const updates = await page.evaluate(() => window.updates);
  expect(updates.filter((time, i) => time - updates[i - 1] < 300)).toEqual([]);
  expect(await page.evaluate(() => history.length)).toBe(entries);
});

test("Back and Forward move between what was loaded", async ({ app, page }) => {
  await app.open({ program: "(postfix 1 2 mul)", args: "21" });
  await app.press("ArrowRight");
  await app.choose("Examples", "Fig 4.8");
  await expect(app.answer).toContainText("17");
  await page.goBack();
  await expect(app.answer).toContainText("42");
  await expect(app.slider).toHaveValue("1");
  await page.goForward();
  await expect(app.answer).toContainText("17");
});

test("a link pasted into an open page takes over", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await page.goto("./#program=(postfix 1 2 mul)&args=21&step=1");
  await expect(app.configuration).toHaveText("⟨mul, [2, 21]⟩");
});

test("a truncated link says so, and one with trailing punctuation opens", async ({ app }) => {
  await app.open({ program: "(postfix 1 2 mul)", args: "21" });
  const link = await app.copyLink();
  await visit(app, link.slice(0, -7));
  await expect(app.notice).toContainText("truncated");
  for (const tail of [")", ".", ")."]) {
    await visit(app, link + tail);
    await expect(app.answer).toContainText("42");
  }
});

test("where the clipboard is refused, the link is shown to copy by hand", async ({ app, page }) => {
  await page.addInitScript(() => delete Navigator.prototype.clipboard);
  await app.open(FIG_4_14);
  await app.button("Copy link").click();
  await expect(app.dialog.getByRole("textbox", { name: "Link" })).toHaveValue(/^http.*#[\w-]+$/);
});

test("nonsense in the page's own fields is passed over", async ({ app, page }) => {
  const nonsense = { mode: "lecture", step: 99_999_999_999, scale: 1e9, speed: 0, unfold: "2:9.9.9,x,:", open: "-1", line: 0, hide: "both", view: "later" };
  await page.goto(`./${fragment({ ...FIG_4_14, ...nonsense })}`);
  await expect(app.answer).toContainText("4 ✓");
});

test("a tab opens while the address has yet to catch up with a step", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await page.evaluate(async () => {
    document.querySelector('[aria-label="Next step"]').click();
    await new Promise(requestAnimationFrame);
    document.querySelector('[data-tab="compare"]').click();
  });
  await expect(page.getByRole("textbox", { name: "First" })).toHaveText(FIG_4_14.program);
  await page.goBack();
  await expect(app.slider).toHaveValue("1");
});

test("a link that names only a view opens it on the first example", async ({ app, page }) => {
  await page.goto("./#view=compare");
  await expect(page.getByRole("textbox", { name: "First" })).toHaveText(FIG_4_14.program);
  await app.open({ program: "" });
  await expect(app.answer).toContainText("no program");
});
