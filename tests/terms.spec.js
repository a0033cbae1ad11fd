// The term model in the page: Scheme, its store and tape, and assignment elimination.

import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.js";

const ECHO = "(let loop () (write (read)) (loop))";
const ASSIGNING = "((lambda (x y) (set! x y) (write x) 3) 1 2)";

const picture = (app, name) => app.explanation.getByRole("group", { name }).getByRole("listitem");
const asked = (app) => app.root.getByRole("textbox", { name: "Integer to read" });
const input = (app) => app.root.getByRole("textbox", { name: "Input" });

test("each transition of a Scheme program cites its clause, and the proof ends in its events", async ({ app }) => {
  await app.open({ program: "((lambda (x) x) 7)", step: 1 });
  await expect(app.answer).toHaveText("7");
  await expect(app.configuration).toContainText("⟦(lambda (x) x)⟧");
  await expect(app.lines).toContainText("application (Fig 6)");
  await expect(app.program.locator(".redex").first()).toBeVisible();
  await app.button("Last step").click();
  await expect(app.page.locator(".closing .denotational .line").last()).toContainText("write 7 stop");
});

test("a Scheme program is followed expression by expression", async ({ app }) => {
  await app.open({ program: "(let ((x 1)) (set! x (+ x 1)) x)" });
  await app.button("Next step").click();
  await app.button("Next step").click();
  await expect(app.configuration).toContainText("(+ x 1)");
  await expect(app.configuration).toContainText("x ↦ l");
  await expect(app.lines).toContainText("set! (Fig 6)");
  await app.button("β-step").click();
  await expect(app.slider).toHaveValue("19");
});

test("what a program read and wrote stands beside its answer", async ({ app }) => {
  await app.open({ program: "(begin (write (+ (read) 1)) 5)", input: "2" });
  await expect(app.answer).toContainText("The events were ?2 !3");
  await app.open({ program: "(define (down n) (if (= n 0) 0 (begin (write n) (down (- n 1))))) (down 120)" });
  await expect(app.answer).toContainText(/^0 +The events were !120 (!\d{3} )+…\.$/);
});

test("a short name opens on a click", async ({ app }) => {
  await app.open({ program: "((lambda (x) x) 7)", step: 2 });
  await app.configuration.locator('[data-name="κ2"]').click();
  await expect(app.page.getByRole("tooltip")).toContainText("λf. ⟦7⟧");
});

test("stepping by store operation draws the cells, and a finer grain keeps the place", async ({ app }) => {
  await app.open({ program: ASSIGNING, by: "store", step: 3 });
  await expect(picture(app, "Store")).toHaveText([/write/, "l2 x 1", "l3 y 2"]);
  await app.button("Next step").click();
  await app.button("Next step").click();
  await expect(app.current).toContainText("[update]");
  await expect(picture(app, "Store").locator(".result")).toHaveText("2");
  const state = await app.configuration.textContent();
  await app.button("β-step").click();
  await expect(app.slider).not.toHaveValue("5");
  await expect(app.configuration).toHaveText(state);
});

test("an echo server asks for each integer, and a link keeps those given", async ({ app, page }) => {
  await app.open({ program: ECHO, by: "event", input: "3" });
  await expect(app.answer).toContainText("waiting for more input");
  await asked(app).click();
  for (const integer of ["-8", "12"]) {
    await page.keyboard.type(integer);
    await app.press("Enter");
  }
  await expect(input(app)).toHaveValue("3 -8 12");
  await expect(picture(app, "Events")).toHaveText(["?3", "!3", "?−8", "!−8", "?12"]);
  const link = await app.copyLink();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(app.current).toContainText("[read ?12]");
});

test("bad input is pointed out, and the run stays", async ({ app }) => {
  await app.open({ program: ECHO, input: "3" });
  await input(app).fill("3 x");
  await expect(app.page.locator("#about-Input")).toContainText("x is not an integer");
  await expect(app.answer).toContainText("out of date");
});

test("the language can be chosen where the text does not show it", async ({ app }) => {
  await app.open({ program: "(- 7)" });
  await app.root.getByRole("combobox", { name: "Language" }).selectOption("scheme");
  await expect(app.answer).toHaveText("-7");
  await app.type("(postfix 0 4)");
  await expect(app.answer).toContainText("4");
  await expect(app.args).toBeVisible();
});

test("the value of an assignment diverges, and the page says why", async ({ app }) => {
  await app.open({ program: "(let ((x 1)) (set! x 2))" });
  await expect(app.answer).toContainText("The value of (set! x 2) is Ω");
});

for (const program of ["((lambda (x) (x x)) (lambda (x) (x x)))", "(define (deep n) (+ 1 (deep n))) (deep 0)"]) {
  test(`${program} ends at the budget`, async ({ app }) => {
    test.slow();
    await app.open({ program });
    await expect(app.answer).toContainText("1,000,000 transitions", { timeout: 120_000 });
    await app.button("Last step").click();
    await expect(app.configuration).toContainText("↦ l");
    // The whole run is dropped here, which must not recurse either.
    await app.type("(let () 5)");
    await expect(app.answer).toHaveText("5");
  });
}

test("programs nested to the limit run", async ({ app }) => {
  const nested = (open, inside, close) => open.repeat(990) + inside + close.repeat(990);
  const programs = [
    nested("(let ((x 1)) ", "x", ")"),
    nested("(define (f) ", "1", ") (f)"),
    nested("begin ", "write(1)", " end"),
    nested("if 0 = 0 then ", "write(1)", " fi"),
    `write(${nested("(", "1", ")")})`,
  ];
  for (const program of programs) {
    await app.open({ program });
    await expect(app.answer).toHaveText("1", { timeout: 60_000 });
  }
});

test("a program and its assignment elimination run in step", async ({ app }) => {
  await app.open({ program: ASSIGNING, view: "elimination" });
  await expect(app.program.locator(".result")).toHaveText(["x", "x", "x"]);
  await expect(app.root.getByRole("group", { name: "Scheme with cells" })).toContainText("(x (make-cell x)) (y y)");
  await app.button("Next event").click();
  const stores = app.root.getByRole("region", { name: "Stores" });
  await expect(stores.getByRole("columnheader")).toHaveText([/Before: 3 allocations.*!2/, /After: 2 allocations.*!2/]);
  await expect(stores.locator("tbody tr")).toHaveText(["l3 y 2↔no cell 2", "l2 x 2↔l2 x 2", /write/]);
  await expect(app.answer).toContainText("Both runs end alike. The answer is 3.");
  await app.press("PageUp");
  await expect(stores).toContainText("Both update the location of x.");
});

test("a variable's name stays text", async ({ app }) => {
  for (const view of ["", "elimination"]) {
    await app.open({ program: "(let ((<img/src=x> 1)) (set! <img/src=x> 2) 3)", view, by: "store", step: 1, moment: 2 });
    await expect(app.page.locator(".cell .place").first()).toContainText("<img/src=x>");
    await expect(app.page.locator("main img[src]")).toHaveCount(0);
  }
});

test("both views are accessible, and fit a narrow screen", async ({ app, page }) => {
  for (const view of ["", "elimination"]) {
    await page.setViewportSize({ width: 1024, height: 768 });
    await app.open({ program: ECHO, input: "1", view, step: 40, moment: 6 });
    await asked(app).waitFor();
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    expect(await app.tooWide()).toEqual([]);
    await page.setViewportSize({ width: 375, height: 667 });
    await expect.poll(() => app.tooWide()).toEqual([]);
  }
});

test("the gallery has the paper's equivalences, with their verdicts", async ({ app, page }) => {
  await app.open();
  for (const [title, evidence] of [
    [/^Equivalence \(1\), for any/, "whatever expression is put for e"],
    [/^The two blocks/, "whatever procedure is declared as Q"],
    [/^Not just diverge/, "begin procedure Q(P); write(1); □ end"],
  ]) {
    await app.choose("Examples", title);
    await expect(page.locator("main")).toContainText(evidence);
  }
});
