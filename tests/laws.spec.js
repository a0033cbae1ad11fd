import { expect, test } from "./support/fixtures.js";
import { fragment } from "./support/lockstep.js";

const verdict = (page) => page.getByRole("status", { name: "Verdict" });
const box = (page, name) => page.getByRole("textbox", { name, exact: true });

test("choosing IMP stays in Compare, and a word can be made to stand for any phrase", async ({ app, page }) => {
  await app.open();
  await page.getByRole("navigation").getByText("Compare").click();
  await box(page, "First").waitFor();
  await page.getByRole("combobox", { name: "Language" }).selectOption("imp");
  await expect(box(page, "First")).toHaveText("while b do c");
  await expect(verdict(page)).toHaveText(/^Equal/);
  await box(page, "First").fill("x := a; y := a");
  await box(page, "Second").fill("x := a; y := x");
  await expect(verdict(page)).toHaveText(/^Equal/);
  await box(page, "For all").fill("a");
  await expect(verdict(page)).toHaveText(/^Different/);
  await expect(page.locator(".run")).toHaveCount(2);
});

test("a triple is proved as an annotated program, refuted, or left with its condition", async ({ app, page }) => {
  await page.goto(`./${fragment({ view: "compare", lang: "imp", program: "skip", against: "skip" })}`);
  await app.button("Hoare triple").click();
  await expect(verdict(page)).toHaveText(/^Proved/);
  await expect(page.locator(".annotated .assertion").last()).toHaveText("{ x = 0 }");
  await box(page, "Triple").fill("{true} x := x + 1 {0 < x}");
  await expect(verdict(page)).toHaveText(/^Refuted/);
  await box(page, "Triple").fill("{0 <= x} while 0 < x {invariant true} do x := x - 1 {x = 0}");
  await expect(verdict(page)).toHaveText(/^Unknown/);
  await expect(page.locator(".condition")).toContainText("⇒");
});

test("the slider moves along a loop's iterates, each defined on one more store", async ({ app, page }) => {
  await app.open({ lang: "imp", program: "while 0 < x do x := x - 1", args: "x = 3", show: "iterates" });
  const added = page.locator(".iterates tr.new th");
  await expect(added).toHaveText("{x ↦ 1}");
  await page.getByRole("slider", { name: "Iterate" }).press("ArrowRight");
  await expect(added).toHaveText("{x ↦ 2}");
  await expect(page.locator(".by-cases")).toContainText("σ(x) = 2");
  await expect(page.locator(".iterates")).toContainText(/F4\s⊥ is the first/);
});

test("Define draws the derivations that refute a claim", async ({ app, page }) => {
  const definition = "format 2\nlanguage Lax\nextends stlc\n\nRules\n  [T-Int] Γ ⊢ n : bool\n";
  await page.goto(`./${fragment({ view: "define", definition })}`);
  await expect(page.getByRole("status", { name: "Soundness" })).toContainText("A claim is false", { timeout: 150_000 });
  await expect(page.locator(".soundness .inference").first()).toBeVisible();
  await expect(page.locator(".standing .disagree").first()).toContainText("refuted");
  expect(await app.tooWide()).toEqual([]);
});
