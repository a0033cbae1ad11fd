import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.js";

const SEARCH = { timeout: 180_000 };
const TASK = "extends postfix\nSyntax\n  C ::= ... | nip\nRules\n  [nip] <<nip . Q, V1 . V2 . S>> => <<Q, V1 . S>>\n";
const answer = (clause) => `${TASK}Valuations\n  C[[nip]] = ${clause}`;
const RIGHT = answer("\\s . push (top s) (pop (pop s))");

const editor = (page) => page.getByRole("textbox", { name: "Definition" });
const soundness = (page) => page.getByRole("status", { name: "Soundness" });
const open = (app, definition, more) => app.open({ view: "define", program: "(postfix 0 1 2 nip)", definition, ...more });

test.beforeEach(() => test.slow());

test("a student gets from a missing clause, by a type error and a counterexample, to a sound one", async ({ app, page }) => {
  await open(app, TASK);
  const message = page.locator("#about-Definition");
  await expect(message).toContainText("the form nip has no clause of 𝒞");

  await editor(page).click();
  await app.press("ControlOrMeta+End");
  await page.keyboard.type("Valuations\n  C[[nip]] = push (Int |-> Value 1)");
  await expect(message).toHaveText("Line 7: push takes a Result, but this is a Value; inject it with Value ↦ Result.");
  await expect(page.locator(".manuscript .mistake")).toHaveText("Int |-> Value 1");

  await editor(page).fill(answer("pop"));
  await expect(soundness(page)).toContainText("Not sound", SEARCH);
  await expect(page.getByRole("table", { name: "Counterexample" }).getByRole("row").last()).toContainText("≠");
  await expect(page.getByRole("region", { name: "Rules" })).toContainText("[nip]changes the meaning");

  await editor(page).fill(RIGHT);
  await expect(app.answer).toHaveText("Answer: 2 (both semantics agree).");
  await expect(soundness(page)).toContainText("agree on 10,000 programs", SEARCH);
  await expect(page.getByRole("region", { name: "Rules" })).toContainText("[nip]proved");
});

test("a counterexample opens in the Step tab at its ≠ row, and Back returns", async ({ app, page }) => {
  await open(app, answer("\\s . s"));
  await app.button("Step through the counterexample").click(SEARCH);
  await expect(app.program).toContainText("nip");
  await expect(page.locator(".doubt").first()).toContainText("≠");
  await expect(app.answer).toContainText("disagree");
  await page.goBack();
  await expect(editor(page)).toContainText("C[[nip]]");
});

test("a definition can be linked, saved, opened and put away, and a reload keeps it", async ({ app, page }) => {
  await open(app, "extends postfix");
  await editor(page).fill(RIGHT);
  const link = await app.copyLink();
  const download = page.waitForEvent("download");
  await app.choose("File", "Save the definition");
  const saved = await download;
  expect([saved.suggestedFilename(), readFileSync(await saved.path(), "utf8")]).toEqual(["postfix.den", RIGHT]);

  await page.goto("about:blank");
  await page.goto(link);
  await expect(app.answer).toContainText("Answer: 2");
  const chooser = page.waitForEvent("filechooser");
  await app.choose("File", "Open a definition…");
  await (await chooser).setFiles({ name: "mine.den", mimeType: "text/plain", buffer: Buffer.from(answer("pop")) });
  await expect(app.answer).toContainText("disagree");
  await page.reload();
  await expect(editor(page)).toContainText("C[[nip]] = pop");

  await app.button("Step through it").click();
  await app.button("use the built-in ones").click();
  await expect(page.locator("#about-Program")).toContainText("nip");
});

test("names and symbols are completed, and Enter after a variable starts a line", async ({ app, page }) => {
  await open(app, answer(""));
  await editor(page).fill(answer("pop"));
  await app.press("ControlOrMeta+End");
  for (const [typed, offered] of [[" \\cir", "circ"], [" errorT", "errorTransform"], [" o \\C", "Command"], ["[[", "⟦"]]) {
    await page.keyboard.type(typed);
    await expect(page.getByRole("option", { selected: true })).toContainText(offered);
    // The editor ignores a key that comes within a moment of the menu's opening.
    await app.frames(12);
    await app.press("Tab");
  }
  await page.keyboard.type("1]] o \\s . s");
  await app.frames(12);
  await page.keyboard.type("\n# done");
  await expect(editor(page)).toContainText("pop ∘ errorTransform o 𝒞⟦1]] o \\s . s  # done");
});

test("Typeset writes the chapter's symbols, and leaves a keyword that looks like one", async ({ app, page }) => {
  await open(app, `${RIGHT} # a -> b\nSyntax\n  C ::= ... | ->\nValuations\n  C[[->]] = pop`);
  await app.button("Typeset").click();
  await expect(editor(page)).toContainText("[nip] ⟨nip . Q, V₁ . V₂ . S⟩ ⇒ ⟨Q, V₁ . S⟩");
  await expect(editor(page)).toContainText("𝒞⟦nip⟧ = λs . push (top s) (pop (pop s)) # a -> b");
  await expect(editor(page)).toContainText("𝒞⟦->⟧ = pop");
});

test("each start runs its sample program", async ({ app, page }) => {
  await app.open({ view: "define", program: "(elmm (+ 1 2))" });
  await expect(editor(page)).toContainText("extends elmm");
  await app.button("Start from").click();
  const names = await page.locator("#start button").allTextContents();
  await app.press("Escape");
  for (const name of names) {
    await app.button("Start from").click();
    await app.button(name).click();
    await expect(app.notice).toContainText("Started from");
    // A lambda calculus is run in one way unless more are asked for, so nothing is compared.
    const hasOneRun = name.includes("lambda calculus");
    await expect(app.answer, name).toHaveText(hasOneRun ? /^Answer: [y3]\.$/ : /(both semantics|denotational) agree/);
  }
});

test("the gallery has starters and Imp, and none of the answers", async ({ app, page }) => {
  await app.open();
  await app.button("Examples").click();
  await expect(page.getByRole("button", { name: /^Exercise 4\.[13567]/ })).toHaveCount(7);
  await app.button(/^Exercise 4\.6 a/).click();
  await expect(editor(page)).toContainText("𝒞⟦pair⟧ = ⊥");
  await expect(soundness(page)).toContainText("Not sound", SEARCH);
  await app.button("Read it whole").click();
  await expect(app.dialog).toContainText("with-val&stack");
  await app.press("Escape");

  await app.choose("Examples", /^Imp/);
  await expect(app.answer).toHaveText(/^6 ✓ Both semantics agree/);
  await app.button("Lecture").click();
  await app.press("PageDown", "PageDown", "PageDown");
  await expect(app.current).toContainText("unroll");
  await expect(page.locator(".doubt")).toHaveCount(0);
});

test("the caption of the figure that was open does not follow into the tab", async ({ app, page }) => {
  await app.open();
  await expect(page.locator(".to-notice")).toContainText("Fig 4.14");
  await app.button("Define").click();
  await expect(editor(page)).toContainText("extends postfix");
  await expect(page.locator(".to-notice")).toHaveCount(0);
});

test("a link to an edited copy of a shipped definition is short enough for a chat and a QR code", async ({ app, page }) => {
  await app.open({ view: "define", program: "" });
  await app.button("Start from").click();
  await app.button("Copy PostFix").click();
  await expect(app.answer).toContainText("both semantics agree");
  await editor(page).press("ControlOrMeta+Home");
  await page.keyboard.insertText("# Week 3\n");
  await app.button("Step through it").click();
  const link = await app.copyLink();
  expect(link.length).toBeLessThan(1000);
  await app.sheet.press("q");
  await expect(app.dialog.getByRole("img", { name: "QR code" })).toBeVisible();

  await page.goto("about:blank");
  await page.goto(link);
  await app.button("Edit it").click();
  await expect(editor(page)).toContainText("# Week 3");
  await expect(app.answer).toContainText("both semantics agree");
});

test("without rules the operational column says so", async ({ app }) => {
  await app.open({ program: "(elmm (+ 1 2))", definition: "extends elmm\nRules\n  none" });
  await expect(app.answer).toHaveText(/^3/);
  await expect(app.row(0)).toContainText("no SOS rules");
});

for (const [what, rule, message] of [
  ["nests without end", "<<nip . Q, V . S>> => <<nip . Q, (V) . S>>", "nesting budget"],
  ["doubles its stack", "<<nip . Q, S>> => <<nip . Q, S @ S>>", "budget"],
  ["is its own premise", "<<nip . Q, S>> => CF if <<nip . Q, S>> => CF", "nesting budget"],
]) {
  test(`a link whose rule ${what} ends at a budget`, async ({ app, page }) => {
    await open(app, answer("\\s . s").replace(/<<nip.*/, rule));
    await expect(app.answer).toContainText(message, SEARCH);
    await expect(soundness(page)).toContainText(/Unknown|Not sound/, SEARCH);
    await app.button("Step through it").click();
    await app.button("Last step").click();
    await expect(app.answer).toContainText(message, SEARCH);
  });
}

test("a meaning that recurses without end, and a term nested to the limit, leave the page standing", async ({ app, page }) => {
  await open(app, answer("f 0\nFunctions\n  f : Int -> StackTransform = \\i . pop o f (i + 1)"));
  await expect(soundness(page)).toContainText("may disagree on (postfix 0 nip)", SEARCH);
  await editor(page).fill(answer(`${"(".repeat(190)}\\s . s${")".repeat(190)}`));
  await expect(soundness(page)).toContainText("Not sound", SEARCH);
  await editor(page).fill(answer("(".repeat(5000)));
  await expect(page.locator("#about-Definition")).toContainText("limit of 200 levels");
});

test("markup in a definition stays text", async ({ app, page }) => {
  const tag = "<img/src=x/onerror=alert&lt>";
  const text = `language ${tag}\nextends postfix\nSyntax\n  C ::= ... | ${tag}\nValuations\n  C[[${tag}]] = \\s . s\nRules\n  [${tag}] <<${tag} . Q, V . S>> => <<Q, S>>`;
  await open(app, text, { program: `(postfix 0 1 ${tag})` });
  await expect(soundness(page)).toContainText(tag, SEARCH);
  await expect(page.locator("img[src]:not(.cm-widgetBuffer)")).toHaveCount(0);
});

for (const [width, height] of [[1440, 900], [1024, 768], [375, 667]]) {
  test(`at ${width} px a counterexample fits and axe finds nothing`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    await open(app, answer("\\s . push (top (pop s)) (pop (pop s))"));
    await expect(soundness(page)).toContainText("Not sound", SEARCH);
    const tooWide = (all) => all.filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.className);
    expect(await page.locator("html, .define, .report, .tools").evaluateAll(tooWide)).toEqual([]);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });
}
