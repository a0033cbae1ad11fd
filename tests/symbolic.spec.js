import { expect, test } from "./support/fixtures.js";
import { FIG_4_14 } from "./support/lockstep.js";

test("a run on a name splits into cases, which can be followed one by one", async ({ app, page }) => {
  await app.open({ program: "(postfix 1 1 2 sel)", args: "x" });
  const cases = page.getByRole("group", { name: "Cases" });
  await expect(cases).toContainText("Case 1 of 2: x ≠ 0");
  await expect(app.answer).toContainText(/^1/);
  await app.press(".");
  await expect(cases).toContainText("Case 2 of 2: x = 0");
  await expect(app.answer).toContainText(/^2/);
  await page.reload();
  await app.button("Previous case").click();
  await expect(cases).toContainText("Case 1 of 2");
  await app.args.fill("5");
  await expect(cases).toHaveCount(0);
});

test("the meaning for all arguments stands beside the answer, and opens whole", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await app.press("ArrowRight");
  await expect(page.locator(".meaning")).toContainText("λi*");
  await app.button("For all arguments").click();
  await expect(app.dialog).toContainText(/i1 −\s*Int\s*3/);
  await app.press("Escape", "l");
  await expect(page.locator(".meaning")).toHaveCount(0);
});

test("the soundness argument cites its lemmas on the run's own configurations", async ({ app }) => {
  await app.open({ ...FIG_4_14, step: 2, detail: "outline" });
  await app.choose("View", "Soundness");
  await expect(app.current).toContainText("lemma 2");
  await expect(app.current).toContainText("𝒞ℱ⟦⟨swap pop");
  await app.sheet.press("s");
  await expect(app.current).not.toContainText("lemma 2");
});

test("the definitions panel proves each rule, the stuck cases and the equalities on demand", async ({ app, page }) => {
  for (const [program, rule, word] of [[FIG_4_14.program, "swap", "swap"], ["(elm 1 (arg 1))", "input", "arg"]]) {
    await app.open({ program, panel: "definitions" });
    const proof = page.locator("details", { hasText: `Lemma 2 for [${rule}]` });
    await proof.locator("summary").click();
    await expect(proof.locator(".line").first()).toContainText(word);
  }
  await app.open({ ...FIG_4_14, panel: "definitions" });
  for (const title of ["Lemma 3", "The equalities"]) {
    const group = page.locator("details", { hasText: title }).first();
    await group.locator("summary").press("Enter");
    await group.getByText("Proof", { exact: true }).first().click();
    await expect(group.locator(".line").first()).toBeVisible();
  }
});
