import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.js";
import { fragment } from "./support/lockstep.js";

const TYPING = { activity: "tree", lang: "stlc", goal: "|- \\x: int. x + 1 : ?" };

/** Loads the page afresh on the Practice tab, and gives its parts. */
async function practise(page, fields) {
  await page.goto("about:blank");
  await page.goto(typeof fields === "string" ? fields : `./${fragment({ view: "practice", ...fields })}`);
  await page.getByRole("region", { name: "Work" }).waitFor();
  const named = (role) => (name) => page.getByRole(role, { name, exact: true });
  return {
    box: named("textbox"),
    rule: named("textbox")("Rule"),
    judgment: named("textbox")("Judgment"),
    feedback: named("status")("Feedback"),
    progress: named("status")("Progress"),
    lines: named("group")("Tree").locator(".inference"),
    marks: named("list")("Marks").getByRole("listitem"),
    rows: named("list")("Rows").getByRole("listitem"),
  };
}

async function enter(page, text) {
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

test("a typing derivation is built by keyboard alone, survives a link and exports to LaTeX", async ({ app, page }) => {
  const { rule, judgment, progress, lines } = await practise(page, TYPING);
  await rule.waitFor();
  for (let tabs = 0; tabs < 40 && !(await rule.evaluate((field) => field === document.activeElement)); tabs += 1) await page.keyboard.press("Tab");
  // Each thing typed, and the field and the line that it leads to.
  for (const [typed, field, next] of [
    ["T-Abs", rule, /⊢ x \+ 1 : \?$/],
    ["add", rule, /⊢ x : int$/],
    ["var", rule, /⊢ 1 : int$/],
    ["t-int", judgment, /⊢ x \+ 1 : \?$/],
    ["int", judgment, /x \+ 1 : \?$/],
  ]) {
    await enter(page, typed);
    await expect(page.getByRole("group", { name: "Chosen line" })).toHaveAttribute("aria-busy", "false");
    await expect(judgment).toHaveValue(next);
    await expect(field).toBeFocused();
  }
  await enter(page, "int -> int");
  await expect(progress).toHaveText(/the derivation is complete/);
  await page.keyboard.press("ControlOrMeta+z");
  await expect(progress).toHaveText("Lines done: 3 of 4.");
  await page.keyboard.press("ControlOrMeta+Shift+z");
  await expect(progress).toHaveText(/complete/);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await practise(page, await app.copyLink());
  await expect(progress).toHaveText(/complete/);
  await expect(lines).toHaveCount(4);
  await app.button("LaTeX").click();
  await expect(app.dialog.getByRole("textbox")).toHaveValue(/T-Abs[^]*\\end\{document\}/);
});

test("on a phone a wrong rule is explained and undone, and hints come in three stages", async ({ app, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  const { feedback, judgment, lines } = await practise(page, TYPING);
  await app.button("T-App").click();
  await expect(feedback).toContainText("is not of that form");
  await app.button("Undo").click();
  for (const hint of ["Hint 1 of 3. Look at", "Hint 2 of 3. Use [T-Abs]", "follows by [T-Abs] from"]) {
    await app.button("Hint").click();
    await expect(feedback).toContainText(hint);
  }
  await app.button("T-Abs").click();
  await expect(lines).toHaveCount(2);
  await lines.first().locator("> .conclusion").click();
  await expect(judgment).toHaveValue(TYPING.goal);
  expect(await app.tooWide()).toEqual([]);
});

test("a store that is filled in is passed on to the next premise", async ({ app, page }) => {
  const { judgment } = await practise(page, { activity: "tree", lang: "imp", goal: "<x := 1; skip, {}> ==> ?" });
  await app.button("Seq").click();
  await expect(judgment).toHaveValue(/^⟨x := 1, .*⟩ ⇓ \?$/);
  await judgment.fill("<x := 1, {}> ==> {x |-> 1}");
  await app.button("Next").click();
  await expect(judgment).toHaveValue("⟨skip, {x ↦ 1}⟩ ⇓ ?");
});

test("a class gets the goal without the work, and something easier does not pass", async ({ app, page }) => {
  const { feedback, lines } = await practise(page, { ...TYPING, proof: "|- 1 : int by T-Int" });
  await expect(feedback).toContainText("the judgment to be derived is");
  await app.button("Set for a class").click();
  await app.dialog.getByRole("checkbox", { name: "Allow hints" }).click();
  await expect(app.dialog.getByRole("checkbox")).not.toBeChecked();
  await practise(page, await app.dialog.getByRole("textbox").inputValue());
  await expect(lines).toHaveText(/λx/);
  await expect(app.button("Hint")).toHaveCount(0);
});

test("a typed derivation is drawn with its wrong line marked, and so is a chain", async ({ app, page }) => {
  const proof = "|- 1 + true : int  by T-Add\n  |- 1 : int\n  |- true : int  by <b>T";
  const { lines, marks } = await practise(page, { activity: "check", lang: "stlc", proof });
  await expect(lines).toHaveCount(3);
  await expect(page.locator(".inference.wrong")).toContainText("<b>T ✗");
  await expect(marks).toHaveCount(1);
  await app.button("Build a tree").click();
  await expect(page.getByRole("status", { name: "Progress" })).toHaveText("Lines done: 2 of 3. Wrong: 1.");

  await practise(page, { activity: "check", lang: "lambda", proof: "(\\x. \\y. x) y\n-> \\y. y" });
  await expect(marks.last()).toHaveText(/^→.*✗.*captured/);
});

test("in the lambda calculus the redex is clicked first, and then the term is given", async ({ app, page }) => {
  const { box, feedback, rows } = await practise(page, { lang: "lambda", runs: "call-by-value", program: "(\\x. x) ((\\y. y) (\\z. z))" });
  await page.getByRole("group", { name: "Parts" }).getByRole("button").first().click();
  await expect(feedback).toContainText("That is a redex, but this run does not take it");
  await page.locator('.redexes > .formula [data-choice="1"]').click();
  await expect(box("Configuration")).toBeFocused();
  await box("Configuration").fill("(\\x. x) (\\z. z)");
  await app.press("Enter");
  await expect(rows).toHaveCount(2);
});

test("a generated derivation is predicted a judgment at a time", async ({ app, page }) => {
  const { feedback } = await practise(page, { topic: "stlc-typing", seed: "1" });
  await expect(page.getByRole("combobox", { name: "Practise on" }).locator(":checked")).toHaveText(/typing/);
  await app.button("It has no derivation").click();
  await expect(feedback).toContainText("does have a derivation");
});
