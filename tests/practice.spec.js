import AxeBuilder from "@axe-core/playwright";
import { readFile } from "node:fs/promises";
import { expect, test } from "./support/fixtures.js";
import { FIG_4_14, fragment } from "./support/lockstep.js";

const SUB = { program: "(postfix 1 3 sub)", args: "7" };

/** Loads the page afresh on the Practice tab, and gives its parts. */
async function practise(page, fields) {
  await page.goto("about:blank");
  await page.goto(typeof fields === "string" ? fields : `./${fragment({ view: "practice", ...fields })}`);
  await page.getByRole("region", { name: "Work", exact: true }).waitFor();
  await page.waitForFunction(() => !window.glue.isWaiting("rows"));
  const named = (role) => (name) => page.getByRole(role, { name, exact: true });
  return {
    box: named("textbox"),
    list: named("combobox"),
    feedback: named("status")("Feedback"),
    rows: named("list")("Rows").getByRole("listitem"),
    marks: named("list")("Marks").getByRole("listitem"),
    title: page.locator(".work h2"),
    score: page.locator(".score"),
  };
}

async function retype(page, text) {
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

test("transitions are predicted by keyboard, wrongly and then rightly", async ({ app, page }) => {
  const { box, list, feedback, rows, score } = await practise(page, SUB);
  await expect(box("Configuration")).toHaveValue("⟨3 sub, [7]⟩");
  await list("Rule").focus();
  await page.keyboard.type("num");
  await app.press("Tab");
  await retype(page, "< sub , [3 7] >");
  await app.press("Enter");
  await expect(rows).toHaveCount(2);
  await expect(list("Rule")).toBeFocused();
  await expect(box("Configuration")).toHaveValue("⟨sub, [3, 7]⟩");

  await list("Rule").selectOption("arithop");
  await app.press("Tab");
  await retype(page, "<[], [-4]>");
  await app.press("Enter");
  await expect(feedback).toContainText("operands reversed");
  await expect(box("Configuration")).toHaveValue("<[], [-4]>");
  await retype(page, "<[], [4]>");
  await app.press("Enter");
  await expect(list("Rule")).toBeFocused();

  await app.press("Tab", "Tab", "Tab", "Enter");
  await expect(feedback).toContainText("Wrong");
  await app.press("Tab", "Enter");
  await expect(page.getByText("Final, with the answer 4.")).toBeVisible();
  await expect(score).toHaveText("3 right, 2 wrong, 0 hints");
});

test("a part and a law are picked by keyboard", async ({ app, page }) => {
  const { list, feedback, rows } = await practise(page, { program: "(elmm (- 9 5))", restricted: 1, ask: "laws" });
  const pick = async (downs, law) => {
    await expect(page.getByRole("radio").first()).toBeFocused();
    await app.press("Space", ...Array(downs).fill("ArrowDown"), "Tab");
    await expect(rows.last().locator("mark.redex")).toBeVisible();
    await list("Law").selectOption(law);
    await app.press("Enter");
  };
  await page.getByRole("radio").focus();
  await pick(0, "arithmetic");
  await expect(feedback).toContainText("not by that law");
  await app.press("Shift+Tab");
  await pick(0, "definition of 𝒫");
  await pick(0, "definition of 𝒩ℰ");
  await pick(2, "definition of 𝒩ℰ");
  await expect(rows.last()).toContainText("𝒩ℰ⟦9⟧ 5");
  await pick(1, "definition of 𝒩ℰ");
  await pick(0, "definition of 𝒜");
  await pick(0, "arithmetic");
  await expect(page.getByText("The program means 4.")).toBeVisible();
});

test("lines are typed in ASCII, with hints in stages", async ({ app, page }) => {
  const { box, feedback, rows } = await practise(page, { program: "(elmm (/ -7 2))", ask: "lines" });
  const give = async (line) => {
    await expect(box("Next line")).toBeFocused();
    await retype(page, line);
    await app.press("Control+Enter");
  };
  await box("Next line").focus();
  await app.press("Tab", "Tab");
  for (const hint of ["Look at", "definition of 𝒫", "The next line is"]) {
    await expect(feedback).not.toContainText(hint);
    await app.press("Enter");
    await expect(feedback).toContainText(hint);
  }
  await box("Next line").focus();
  await give("NE[[(/ -7 2)]]");
  await expect(box("Next line")).toHaveText("𝒩ℰ⟦(/ -7 2)⟧");
  await give("((-7) / 2)");
  await expect(feedback).toContainText("injection is missing");
  await give("Int |-> Answer (-4)");
  await expect(feedback).toContainText("rounds down");
  await give("Int |-> Answer (-3)");
  await expect(rows).toHaveCount(3);
  await expect(app.button("Fresh programs")).toBeFocused();
});

test("a whole proof is written as an exercise", async ({ app, page }) => {
  const { box, feedback, marks } = await practise(page, { program: "(elmm (- 9 5))", ask: "proof" });
  await box("Proof").focus();
  await app.press("ControlOrMeta+End");
  await page.keyboard.type("Int |-> Answer 4");
  await app.press("Control+Enter");
  await expect(marks.last()).toContainText("leap");
  await retype(page, "P[[(elmm (- 9 5))]]\n= NE[[(- 9 5)]]\n= A[[-]] 5 9");
  await app.press("Control+Enter");
  await expect(feedback).toContainText("line 3 is wrong");
  await retype(page, "P[[(elmm (- 9 5))]]\n= NE[[(- 9 5)]]\n= A[[-]] 9 5\n= Int |-> Answer 4");
  await app.press("Control+Enter");
  await expect(feedback).toContainText("Right");
});

test("a proof is marked as it is typed, and what was typed stays text", async ({ app, page }) => {
  const { box, feedback, marks } = await practise(page, SUB);
  await app.button("Check my proof").press("Enter");
  await expect(box("Proof")).toContainText("𝒫⟦(postfix 1 3 sub)⟧ [7]");
  const figure = await readFile(new URL("../crates/core/tests/practice/figures/4-5.txt", import.meta.url), "utf8");
  await box("Proof").focus();
  await retype(page, figure);
  await expect(feedback).toContainText("Every line follows");
  await retype(page, figure.replace("9 −Int 5", "9 +Int 5"));
  await expect(marks.nth(6)).toContainText("wrong: its value is (Int ↦ Answer 42)");
  await page.reload();
  await expect(marks.nth(6)).toContainText("wrong");
  await box("Proof").focus();
  await retype(page, "definition: el\n1 = <img src=x>");
  await expect(marks.nth(1)).toContainText("<img");
  await expect(page.locator(".work img:not(.cm-widgetBuffer)")).toHaveCount(0);
});

test("a class gets the same programs, and progress survives a reload and travels in a link", async ({ app, page }) => {
  const { list, box, title, score, feedback } = await practise(page, SUB);
  await list("Practise on").selectOption("PostFix: sequences and exec");
  await box("Seed").fill("week 3");
  await app.button("Set for a class").click();
  await page.getByRole("checkbox", { name: "Allow hints" }).click();
  await app.answered();
  const download = page.waitForEvent("download");
  await app.button("Download LaTeX worksheet").click();
  expect(await readFile(await (await download).path(), "utf8")).toMatch(/\{Key\}/);
  const handedOut = await box("Exercise link").inputValue();

  await practise(page, handedOut);
  await expect(title).toHaveText("(postfix 2 5 (swap sub) exec) on [2, 8]");
  await expect(app.button("Hint")).toHaveCount(0);
  await box("Configuration").fill("<5 (swap sub) exec, [8, 2]>");
  await app.press("Enter");
  await expect(feedback).toContainText("first argument at the bottom");
  await box("Configuration").fill("<5 (swap");
  await app.button("Exercise 2").click();
  await expect(score).toHaveCount(0);
  await app.button("Exercise 1").click();
  await page.reload();
  await expect(box("Configuration")).toHaveValue("<5 (swap");

  await app.button("Send my attempt").click();
  const handedIn = await box("Attempt link").inputValue();
  await practise(page, handedOut);
  await app.button("Bring back my draft").click();
  await expect(score).toHaveText("0 right, 1 wrong, 0 hints");
  await page.evaluate(() => localStorage.clear());
  await practise(page, handedIn);
  await expect(score).toHaveText("0 right, 1 wrong, 0 hints");
  await app.button("Start again").click();
  await expect(score).toHaveCount(0);
});

test("a run in the Step tab becomes an exercise", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await app.choose("File", "Set as an exercise");
  await app.button("Next line").click();
  await expect(app.button("Next line")).toHaveAttribute("aria-pressed", "true");
  const { box } = await practise(page, await page.getByRole("textbox", { name: "Exercise link" }).inputValue());
  await expect(box("Next line")).toHaveText("𝒫⟦(postfix 2 3 sub swap pop)⟧ [7, 8]");
});

test("exercises are generated from one's own definition, and a bad program says why", async ({ page }) => {
  const { list, box, title } = await practise(page, { ...SUB, definition: "extends elm" });
  await expect(page.getByRole("region", { name: "Work", exact: true }).getByRole("alert")).toBeVisible();
  await list("Practise on").selectOption("Your own definition");
  await expect(title).toContainText("(elm ");
  await expect(box("Configuration")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("an exercise is worked by touch", async ({ app, page }) => {
    const { list, box, feedback } = await practise(page, { program: "(el 0 (if (or true (< (/ 1 0) 1)) 1 2))" });
    await list("Rule").selectOption("logop");
    await box("Configuration").fill("(if true 1 2)");
    await app.button("Check").tap();
    await expect(feedback).toContainText("short-circuit");
    await expect(feedback).toBeInViewport();
    await app.button("It is stuck").tap();
    await expect(page.getByText("The outcome is an error.")).toBeInViewport();
  });
});

for (const [colorScheme, width] of [["light", 375], ["dark", 1024]]) {
  test(`no view has an axe violation or scrolls sideways: ${colorScheme}, at ${width} px`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 700 });
    const proof = "P[[(elmm (- 9 5))]] = 4 = 5 = 2 + 2";
    for (const fields of [{ topic: "conditions", difficulty: "hard" }, { ...FIG_4_14, ask: "laws" }, { ...FIG_4_14, ask: "lines" }, { activity: "check", proof }]) {
      const { feedback } = await practise(page, fields);
      if (!fields.proof) await app.button("Hint").click();
      await expect(feedback).toContainText(/Hint|wrong/);
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect.soft(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`))).toEqual([]);
      const tooWide = (all) => all.filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.className);
      expect.soft(await page.locator("html, .practice, .work, .tools").evaluateAll(tooWide)).toEqual([]);
    }
  });
}
