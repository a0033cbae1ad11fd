import { expect, test } from "./support/fixtures.js";
import { COUNTDOWN, FIG_4_14 } from "./support/lockstep.js";

test("no keystroke is lost and the caret stays put, in both fields", async ({ app, page }) => {
  await app.open({ program: "(postfix 1 mul)", args: "19" });
  await app.program.click();
  await app.press("End", ...Array(4).fill("ArrowLeft"));
  await page.keyboard.type("2 3 add 10 swap sub ");
  await expect(app.program).toHaveText("(postfix 1 2 3 add 10 swap sub mul)");
  await app.args.press("Home");
  await app.press("ArrowRight");
  await page.keyboard.type("234");
  await expect(app.args).toHaveValue("12349");
  await expect(app.answer).toContainText("61745");
});

test("after edits the rows read as they do when the same program is opened afresh", async ({ app, page }) => {
  const shown = async () => {
    await expect(app.answer).toContainText("agree");
    const parts = page.locator("[data-row], .instance");
    return parts.evaluateAll((all) => all.map((part) => [part.textContent, ...[...part.querySelectorAll("mark, .hat")].map((mark) => mark.textContent)]));
  };
  await app.open({ program: "(postfix 2 3 sub swap pop 4 mul)", args: "7 8", step: 2 });
  for (const program of ["(postfix 2 3 add swap pop 4 mul)", "(postfix 2 swap 3 sub pop 4 div)", "(postfix 2 swap (3) pop 14 div)"]) {
    await app.program.fill(program);
    await expect(app.row(0)).toContainText(program);
    const edited = await shown();
    await app.open({ program, args: "7 8", step: 2 });
    expect(edited).toEqual(await shown());
  }
});

test("while the text is not a program the last run stays, marked as out of date", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  await app.program.click();
  await app.press("End", "Backspace");
  await expect(app.answer).toContainText("out of date");
  await expect(app.configuration).toHaveText("⟨swap pop, [4, 8]⟩");
  await expect(app.program).toHaveAttribute("aria-invalid", "true");
  await page.keyboard.type(")");
  await expect(app.answer).toHaveText("4 ✓ Both semantics agree");
  await expect(app.slider).toHaveValue("2");
});

test("paste and undo work", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await page.evaluate(() => navigator.clipboard.writeText("(postfix 2\r\n  mul)"));
  await app.program.click();
  await app.press("ControlOrMeta+a", "ControlOrMeta+v");
  await expect(app.answer).toContainText("56");
  await app.press("ControlOrMeta+z");
  await expect(app.program).toHaveText(FIG_4_14.program);
  await expect(app.answer).toContainText("4 ✓");
});

test("an input method composes undisturbed", async ({ app, page, context }) => {
  await app.open({ program: "(postfix 0 1) ; " });
  await app.program.click();
  await app.press("End");
  const devtools = await context.newCDPSession(page);
  for (const text of ["に", "にほ", "にほん"]) {
    await devtools.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
    await app.frames();
  }
  await devtools.send("Input.insertText", { text: "日本" });
  await expect(app.program).toHaveText("(postfix 0 1) ; 日本");
  await expect(app.answer).toContainText("1 ✓");
});

test("an error is underlined in the right place after an emoji and an accent", async ({ app }) => {
  await app.open({ program: "; 😀 café e\u0301 👩‍🏫\n(postfix 0 5 2 sbu 1)" });
  await expect(app.program.locator(".mistake")).toHaveText("sbu");
  await expect(app.program).toHaveAccessibleDescription(/did you mean sub/);
});

test("Tab leaves the editor", async ({ app }) => {
  await app.open(FIG_4_14);
  await app.program.click();
  await app.press("Tab");
  await expect(app.args).toBeFocused();
  await expect(app.program).toHaveText(FIG_4_14.program);
});

test("commands are highlighted and completed, and brackets are matched", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await app.type("(postfix 2 sw");
  await page.getByRole("option", { name: "swap" }).click();
  await page.keyboard.type(") ; done");
  await expect(app.program.locator(".token-keyword")).toHaveText("swap");
  await expect(app.program.locator(".token-comment")).toHaveText("; done");
  await app.press("Home");
  await expect(app.program.locator(".matching-bracket")).toHaveText(["(", ")"]);

  await app.type("(el 2 (ar");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText(["arg"]);
});

test("a wrong number of arguments is reported beside the field", async ({ app }) => {
  await app.open(FIG_4_14);
  await app.args.fill("7");
  await expect(app.args).toHaveAccessibleDescription(/takes 2 arguments, but was given 1/);
  await expect(app.answer).toContainText("error");
});

test("a selection that the browser has yet to report outlives an answer from the worker", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, step: 1 });
  await app.program.click();
  // As when Select All, from a menu, comes just before the answer.
  await app.program.evaluate((editor) => {
    window.unreported = (event) => event.stopImmediatePropagation();
    addEventListener("selectionchange", window.unreported, { capture: true });
    getSelection().selectAllChildren(editor);
    document.querySelector('[aria-label="Next step"]').click();
  });
  await expect(app.program.locator(".redex")).toHaveText("sub");
  await page.evaluate(() => removeEventListener("selectionchange", window.unreported, { capture: true }));
  await page.keyboard.type("(postfix 2 mul)");
  await expect(app.program).toHaveText("(postfix 2 mul)");
});

test("selecting all and typing replaces the text, in the first moments after a reload of a long run", async ({ app, page }) => {
  await app.open({ program: COUNTDOWN, args: "90000", step: 500_000 });
  await page.reload();
  await app.program.focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("(postfix 1 2 mul)");
  await expect(app.program).toHaveText("(postfix 1 2 mul)");
  await expect(app.answer).toContainText("180000");
});
