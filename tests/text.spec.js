import { expect, test } from "./support/fixtures.js";

const MARKUP = '<img src=x onerror="window.ran=1">';
const LATEX = "\\input{secret}$&%";

test("what the user typed stays text in the page", async ({ app, page }) => {
  await app.open({ program: `(postfix 0 <b>bold</b>) ; ${MARKUP}`, args: MARKUP });
  await expect(app.program).toHaveAccessibleDescription(/<b>bold<\/b>/);
  await expect(app.args).toHaveValue(MARKUP);
  await app.open({ program: "(postfix 0 1)", detail: MARKUP });
  await expect(app.notice).toContainText("<img src=x");
  await expect(page.locator("#app img")).toHaveCount(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test("it stays text in the rows, in exported HTML and in LaTeX", async ({ app, page, context }) => {
  await app.open({ program: `(el 0 (if (< 1 2) (% 7 4) 0)) ; ${MARKUP} ${LATEX}` });
  await expect(app.configuration).toContainText("(if (< 1 2) (% 7 4) 0)");
  await app.choose("File", "Export");
  const exported = page.getByRole("textbox", { name: "Exported text" });
  const latex = await exported.inputValue();
  expect(latex).not.toContain("\\input{secret}");
  expect(latex).toContain("\\symbol{37}");

  await app.button("HTML handout").click();
  await expect(exported).toHaveValue(/<html/);
  const handout = await context.newPage();
  await handout.setContent(await exported.inputValue());
  await expect(handout.locator("body")).toContainText("(< 1 2)");
  await expect(handout.locator("img")).toHaveCount(0);
});
