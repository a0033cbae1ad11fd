import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.js";

const FACTORIAL = { program: "y := 1; while 0 < x do (y := y * x; x := x - 1)", lang: "imp", args: "x = 3" };
const TWO_REDEXES = { program: "(λx. x x) ((λy. y) z)", lang: "lambda", runs: "any-order" };

test.use({ viewport: { width: 1024, height: 768 } });

const rules = (page) => page.locator(".inference > .name");

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).withTags(["wcag2a", "wcag2aa"]).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

test("the language is picked on the first screen, and what was typed is not replaced", async ({ app, page }) => {
  await app.open();
  const language = page.getByRole("combobox", { name: "Language" });
  await language.selectOption("imp");
  await expect(app.answer).toContainText("small-step, big-step and denotational agree");
  await app.args.fill("");
  await app.type("f x");
  await language.selectOption("lambda");
  await expect(app.program).toHaveText("f x");
  await expect(app.answer).toContainText("f x");
});

test("IMP runs beside its proof, with the store drawn and what changed marked", async ({ app }) => {
  await app.open({ ...FACTORIAL, step: 1 });
  await expect(app.answer).toContainText("{x ↦ 0, y ↦ 6}");
  await expect(app.current.locator(".operational .sign")).toHaveText("→");
  await expect(app.lines.last()).toContainText("𝒞⟦");
  const store = app.explanation.getByRole("group", { name: "Store" });
  await expect(store.getByRole("listitem")).toHaveText(["x 3", "y 1 (changed)"]);
  expect(await app.tooWide()).toEqual([]);
});

test("any two runs stand side by side, and a link keeps them", async ({ app, page }) => {
  await app.open({ program: "(λx. λy. y) ((λx. x x) (λx. x x))", lang: "lambda" });
  await page.getByRole("combobox", { name: "Left run" }).selectOption("call-by-name");
  await page.getByRole("combobox", { name: "Right run" }).selectOption("call-by-value");
  const heads = [/^call-by-name/, /^call-by-value/];
  await expect(page.getByRole("columnheader")).toHaveText(heads);
  await expect(app.answer).toContainText("call-by-value diverges");
  await page.reload();
  await expect(page.getByRole("columnheader")).toHaveText(heads);
});

test("a derivation grows a rule at a time, folds, and exports", async ({ app, page }) => {
  await app.open({ program: "(λx: int. x + 1) 2", lang: "stlc", runs: "typing" });
  await expect(rules(page)).toHaveText(["T-App"]);
  await app.button("Next step").click();
  await expect(rules(page)).toHaveText(["T-Abs", "T-App"]);
  await app.button("Last step").click();
  await expect(rules(page)).toHaveCount(6);
  await expectAccessible(page);
  await app.button("T-Abs").click();
  await expect(rules(page)).toHaveText(["T-Abs", "T-Int", "T-App"]);
  await app.button("⋮ 3 more").click();
  await expect(rules(page)).toHaveCount(6);
  await app.button("LaTeX").click();
  await expect(app.dialog.getByRole("textbox")).toHaveValue(/T-Abs/);
});

test("a tree of over a thousand judgments is drawn around the step, and fits", async ({ app, page }) => {
  await app.open({ program: "while 0 < x do x := x - 1", lang: "imp", args: "x = 150", runs: "big-step", step: 600 });
  await expect(page.locator(".inference.now > .conclusion")).toBeInViewport();
  await expect(app.button(/more below/)).toBeVisible();
  expect(Number(await app.slider.getAttribute("max"))).toBeGreaterThan(1000);
  expect(await page.locator(".inference").count()).toBeLessThan(100);
  expect(await page.locator(".proof-tree").evaluateAll((trees) => trees.filter((tree) => tree.scrollWidth > tree.clientWidth).length)).toBe(0);
});

test("a transition opens into its tree", async ({ app, page }) => {
  await app.open({ program: "x := 1 + 2; skip", lang: "imp" });
  await app.row(1).getByRole("button", { name: "[add]" }).click();
  await expect(rules(page)).toHaveText(["add", "in-assign", "in-seq"]);
});

test("where there is no derivation, the tree and the source show the premise that failed", async ({ app, page }) => {
  await app.open({ program: "1 + true", lang: "stlc", runs: "typing", step: 9 });
  await expect(page.locator(".inference.failed > .conclusion")).toContainText("true : int");
  await expect(app.program.locator(".stuck")).toHaveText("true");
});

test("the user clicks the redex to take, and the link keeps the choice until the text changes", async ({ app, page }) => {
  await app.open(TWO_REDEXES);
  await expectAccessible(page);
  await page.locator('[data-choice="1"]').click();
  await expect(app.configuration).toHaveText("(λx. x x) z");
  await page.reload();
  await expect(app.configuration).toHaveText("(λx. x x) z");
  await app.type("(λx. x x) ((λy. y) w)");
  await expect(app.configuration).toHaveText("(λy. y) w ((λy. y) w)");
});

test("the reduction graph is drawn and can be walked", async ({ app, page }) => {
  await app.open({ ...TWO_REDEXES, show: "graph" });
  const graph = page.getByRole("group", { name: "Reduction graph" });
  await expect(graph.getByRole("button")).toHaveCount(6);
  await expect(graph.locator(".edge")).toHaveCount(7);
  await graph.getByRole("button", { name: "(λx. x x) z", exact: true }).press("Enter");
  await expect(graph.locator(".now")).toHaveText("(λx. x x) z");
  await app.button("Next step").click();
  await expect(graph.locator(".now")).toContainText("z z");
  await expect(graph.locator(".taken")).toHaveCount(2);
  await expectAccessible(page);
});

test("a typed judgment is derived, and markup in it stays text", async ({ app, page }) => {
  await app.open({ program: "1", lang: "stlc", show: "derive" });
  const judgment = page.getByRole("textbox", { name: "Judgment" });
  await judgment.fill("|- \\f: int -> bool. f 3 : ?");
  await expect(page.getByRole("status", { name: "Derivation" })).toContainText("(int → bool) → bool");
  await judgment.fill("<img src=x>");
  await expect(judgment).toHaveAttribute("aria-invalid", "true");
  await expect(page.locator(".figure img")).toHaveCount(0);
});

test("pointing at a variable marks its binder", async ({ app, page }) => {
  await app.open({ program: "λouter. λinner. outer inner", lang: "lambda" });
  await app.configuration.hover();
  await app.configuration.getByText("outer", { exact: true }).last().hover();
  await expect(app.program.locator(".binder")).toHaveText("outer");
  await expect(page.locator("[data-binder]")).toHaveText("outer");
});

test("Define lists all of a file's errors at once", async ({ page }) => {
  const definition = "format 2\nSyntax\n  e ∈ Term ::= z | s e\nJudgments\n  e → e′\nRules\n  [one] s → z\n  [two] z → s s\nRuns\n  input e\n  [run] e →* z gives z\n";
  await page.goto(`./#view=define&program=z&definition=${encodeURIComponent(definition)}`);
  await expect(page.locator("#about-Definition .error")).toHaveText([/^Line 7/, /^Line 8/]);
});
