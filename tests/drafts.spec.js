import { expect, test } from "./support/fixtures.js";
import { FIG_4_14 } from "./support/lockstep.js";

const MINE = "(postfix 2 mul 1 add)";

async function leaveDraft(app, text = MINE) {
  await app.open();
  await app.type(text);
}

test("a reload keeps the work, however soon it comes, and so does a new visit", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await app.type(MINE);
  await page.reload();
  await expect(app.program).toHaveText(MINE);
  await app.open();
  await expect(app.program).toHaveText(MINE);
  await expect(app.answer).toContainText("57");
});

test("a link wins over the draft, which can be brought back", async ({ app }) => {
  await leaveDraft(app);
  await app.open({ program: "(postfix 0 9)" });
  await expect(app.program).toHaveText("(postfix 0 9)");
  await app.button("Bring back my draft").click();
  await expect(app.program).toHaveText(MINE);
  await expect(app.args).toHaveValue("7 8");
});

test("the draft outlives an edit of the link's program", async ({ app, page }) => {
  await leaveDraft(app);
  await app.open({ program: "(postfix 0 9)" });
  await app.type("(postfix 0 10)");
  await page.reload();
  await app.choose("Examples", "My saved draft");
  await expect(app.program).toHaveText(MINE);
});

test("loading an example can be undone", async ({ app }) => {
  await leaveDraft(app);
  await app.choose("Examples", "Fig 4.8");
  await expect(app.answer).toContainText("17");
  await app.button("Undo").click();
  await expect(app.program).toHaveText(MINE);
  await expect(app.args).toHaveValue("7 8");

  await app.choose("Examples", "Fig 4.8");
  await app.program.press("ControlOrMeta+z");
  await expect(app.program).toHaveText(MINE);
});

test("a saved program that loops does not hang the next visit", async ({ app }) => {
  await leaveDraft(app, "(postfix 2 (swap 1 add swap dup exec) dup exec)");
  await app.open();
  await expect(app.program).toContainText("dup exec");
  await app.type(MINE);
  await expect(app.answer).toContainText("57");
});

test("blocked storage breaks nothing", async ({ app, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });
  await leaveDraft(app);
  await expect(app.answer).toContainText("57");
  const link = await app.copyLink();
  await expect(page).toHaveURL(link);
  await page.reload();
  await expect(app.program).toHaveText(MINE);
});
