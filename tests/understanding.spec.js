import { expect, test } from "./support/fixtures.js";
import { COUNTDOWN, FIG_4_14, FIG_4_8 } from "./support/lockstep.js";

const ARITHMETIC = { program: "(elmm (* (+ 1 2) (- 9 5)))" };

test("the redex and its result are marked in the source and both columns, by more than colour", async ({ app }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  await expect(app.program.locator(".redex")).toHaveText("sub");
  const redex = app.row(1).locator(".operational mark.redex").first();
  await expect(redex).toHaveText("sub");
  await expect(redex).toHaveCSS("border-bottom-style", "solid");
  await expect(app.row(1).locator(".denotational mark.redex")).toContainText("sub");
  await expect(app.configuration.locator("mark.result")).toHaveText("4");
  await expect(app.configuration.locator("mark.result")).toHaveCSS("outline-style", "solid");
  await expect(app.lines.last().locator("mark.result")).toContainText("4");
});

test("pointing at a phrase marks it in the source and both columns", async ({ app, page }) => {
  await app.open(FIG_4_14);
  const marked = [app.program.locator(".pointed"), app.configuration.locator("[data-pointed]"), app.lines.last().locator("[data-pointed]")];
  await app.configuration.getByText("swap").hover();
  for (const place of marked) await expect(place).toHaveText("swap");
  await page.mouse.move(...(await app.sourcePoint(FIG_4_14.program.indexOf("pop)"))));
  for (const place of marked) await expect(place).toHaveText("pop");
});

test("clicking a command or a subexpression goes to the step that consumes it", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await app.configuration.getByText("swap").click();
  await expect(app.current).toContainText("[swap]");
  await app.open(ARITHMETIC);
  await page.mouse.click(...(await app.sourcePoint(ARITHMETIC.program.indexOf("-"))));
  await expect(app.configuration).toContainText("(* 3 4)");
});

test("a line unfolds in place down to single β-steps, and folds again", async ({ app }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  const book = await app.lines.allInnerTexts();
  const folded = app.current.getByRole("button", { expanded: false });
  while (await folded.count()) await folded.first().click().then(() => app.answered());
  await expect(app.current).toContainText("β");
  const finest = await app.lines.count();
  const unfolded = app.current.getByRole("button", { expanded: true });
  while (await unfolded.count()) await unfolded.first().click().then(() => app.answered());
  expect(await app.lines.allInnerTexts()).toEqual(book);

  await app.button("Full").click();
  await expect(app.lines).toHaveCount(finest);
  await app.button("Outline").click();
  await expect(app.lines).toHaveCount(1);
});

test("any row unfolds by hand", async ({ app }) => {
  await app.open(FIG_4_14);
  const lines = app.row(3).locator(".denotational .line");
  await expect(lines).toHaveCount(1);
  await app.row(3).getByRole("button", { name: "unfold" }).click();
  await expect.poll(() => lines.count()).toBeGreaterThan(2);
  await app.row(3).getByRole("button", { name: "fold", exact: true }).click();
  await expect(lines).toHaveCount(1);
});

test("a PostFix step shows the stacks, the rule, the clause and a sentence", async ({ app }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  const stack = (name) => app.explanation.getByRole("list", { name }).getByRole("listitem");
  await expect(stack("Before")).toHaveText(["3", "7", "8"]);
  await expect(stack("After")).toHaveText(["4", "8"]);
  await expect(app.explanation).toContainText("[arithop]");
  await expect(app.explanation).toContainText("A = sub");
  await expect(app.explanation).toContainText("𝒞⟦sub⟧ =");
  await expect(app.explanation.locator(".sentence")).toContainText("7 − 3 = 4");
});

test("an EL step shows the tree with its values, and the derivation", async ({ app }) => {
  await app.open({ ...FIG_4_8, step: 2 });
  await expect(app.explanation.getByRole("group", { name: "Expression" }).locator(".value")).toHaveText([/5/, /4/]);
  const rules = app.explanation.getByRole("group", { name: "Derivation" }).locator(".bar");
  await expect(rules).toHaveText(["[input]", "[prog-left]", "[prog-right]"]);
});

test("a stuck configuration says why, and the proof goes on to the error", async ({ app }) => {
  await app.open({ program: "(postfix 0 3 sub)", step: 1 });
  await expect(app.rows.last()).toContainText("sub needs two integers, but the stack holds only [3]");
  await expect(app.rows.last().locator(".denotational .line").last()).toContainText("errorAnswer");
  await expect(app.program.locator(".stuck")).toHaveText("sub");
  await expect(app.answer).toContainText("error ✓ Both semantics agree");
});

test("every name in a proof shows its definition, on hover or on focus", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  const card = page.getByRole("tooltip");
  await app.current.locator('[data-name="push"]').first().hover();
  await expect(card).toContainText("push : Result → StackTransform");
  await page.mouse.move(0, 0);
  const stops = await app.current.locator('[data-name][tabindex="0"]').all();
  expect(stops.length).toBeGreaterThan(5);
  for (const name of stops) {
    await name.focus();
    await expect(card).toContainText(await name.innerText());
  }
  await app.press("Escape");
  await expect(card).toHaveCount(0);
});

test("a short name is defined where it first appears, and opens on a hover or a tap", async ({ app, page }) => {
  await app.open({ program: "(el 2 (if (< (+ (arg 1) (arg 2)) 0) (/ (- 1 (arg 1)) (arg 2)) (* 2 (+ 1 (arg 1)))))", args: "4 5", step: 1 });
  const definition = app.current.locator(".where").first();
  await expect(definition).toContainText(/^where K\d =.*matching/s);
  const name = (await definition.textContent()).split(" ")[1];
  await app.press("PageDown", "PageDown");
  await expect(app.current.locator(".where", { hasText: `where ${name} ` })).toHaveCount(0);
  const use = app.current.locator(`[data-name="${name}"]`).first();
  await use.hover();
  await expect(page.getByRole("tooltip")).toContainText("matching");
  await page.mouse.move(0, 0);
  await expect(page.getByRole("tooltip")).toHaveCount(0);
  await use.dispatchEvent("click");
  await expect(page.getByRole("tooltip")).toContainText("matching");
});

test("the panel has the whole definition, and a legend", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await app.press("d");
  const panel = page.getByRole("complementary", { name: "Definitions and notation" });
  for (const part of ["::=", "execute", "StackTransform =", "resToAns :", "𝒞⟦pop⟧ ="]) await expect(panel).toContainText(part);
  await app.button("Notation").click();
  await expect(panel).toContainText("An injection");
});

test("the switches change the semantics on show", async ({ app, page }) => {
  const rows = page.locator(".rows");
  await app.open({ ...ARITHMETIC, step: 1 });
  await expect(rows).toContainText("matching");
  await app.choose("View", "with-int");
  await expect(rows).toContainText("with-int");
  await app.choose("View", "Restricted ELMM");
  await expect(app.answer).toContainText("12");
  await expect(rows).not.toContainText("Answer");

  await app.open({ ...FIG_4_14, step: 2, detail: "full" });
  await expect(rows).not.toContainText("&stack");
  await app.choose("View", "Fig 4.18");
  await expect(rows).toContainText("&stack");
  await expect(app.lines.last()).not.toContainText("Int ↦ Value 8");
  await app.choose("View", "Hats");
  await expect(app.lines.last()).toContainText("Int ↦ Value 8");
});

test("a switch that makes the text no program can be switched back", async ({ app }) => {
  await app.open({ program: "(elmm (/ 8 2))", restricted: 1 });
  await expect(app.program).toHaveAttribute("aria-invalid", "true");
  await app.button("Use full ELMM").click();
  await expect(app.answer).toContainText("4 ✓");
});

test("the redex of a wide expression is in view in its tree", async ({ app, page }) => {
  const program = "(el 2 (if (< (+ (arg 1) (arg 2)) 0) (/ (- 1 (arg 1)) (arg 2)) (* 2 (+ 1 (arg 1)))))";
  await app.open({ program, args: "4 5", step: 6 });
  await expect(page.locator(".tree :is(.redex, .result)").first()).toBeInViewport({ ratio: 0.9 });
});

test("long formulas are linked to the source once the pointer comes, and nothing moves", async ({ app, page }) => {
  await app.open({ program: COUNTDOWN, args: "3", step: 5 });
  await expect(app.answer).toContainText("agree");
  await app.settled();
  await expect(app.configuration.locator("[data-source]")).toHaveCount(0);
  const before = await app.current.boundingBox();
  await app.sheet.hover();
  await expect(app.configuration.locator("[data-source]").first()).toBeAttached();
  expect((await app.current.boundingBox()).height).toBeCloseTo(before.height, -1);
  await app.press("PageDown");
  await page.mouse.move(...(await app.sourcePoint(COUNTDOWN.indexOf("sel") + 1)));
  await expect(app.configuration.locator("[data-pointed]").first()).toHaveText("sel");
});
