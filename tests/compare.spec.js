import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.js";
import { fragment } from "./support/lockstep.js";

const verdict = (page) => page.getByRole("status", { name: "Verdict" });
const editor = (page, name) => page.getByRole("textbox", { name, exact: true });

async function compare(page, program, against, more = {}) {
  await page.goto("about:blank");
  await page.goto(`./${fragment({ view: "compare", program, against, ...more })}`);
  await editor(page, "First").waitFor();
}

async function retype(page, name, text) {
  await editor(page, name).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(text);
}

test("a newcomer compares the program on screen with another, and sends the link", async ({ app, page }) => {
  await app.open();
  await app.button("Compare").click();
  await expect(page.locator(".chain .line").first()).toBeVisible();
  await editor(page, "Second").fill("");
  await expect(verdict(page)).toContainText("Give two programs");
  await retype(page, "Second", "(postfix 2 3 sub)");
  await expect(verdict(page)).toHaveText(/^Equal .*adequacy/);
  await expect(page.locator(".meaning").first()).toContainText("matching");
  const link = await app.copyLink();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(editor(page, "Second")).toHaveText("(postfix 2 3 sub)");
  await expect(verdict(page)).toHaveText(/^Equal/);
});

test("one's own program is at first compared with a copy of itself", async ({ app, page }) => {
  await app.open({ program: "(postfix 1 2 mul)", args: "21" });
  await app.button("Compare").click();
  await expect(editor(page, "Second")).toHaveText("(postfix 1 2 mul)");
  await expect(page.locator(".to-notice")).toContainText("a copy of the first");
  await expect(verdict(page)).toHaveText(/^Equal/);
});

test("the proof of Fig 4.20 cites the equalities, and a line unfolds and folds", async ({ app, page }) => {
  await compare(page, "1 add 2 add", "3 add");
  const lines = page.locator(".chain .line");
  await expect(lines).toHaveCount(10);
  await expect(page.locator(".chain")).toContainText(/\(4\.1\).*\(4\.2\).*\(4\.3\)/s);
  await expect(page.locator(".graph").first()).toContainText("[5, 23] ↦ [8, 23]");
  await app.button("(4.1)").first().click();
  await expect(page.locator(".finer .line").first()).toBeVisible();
  await app.button("step by step").click();
  await expect(lines).toHaveCount(10);
  await app.choose("File", "Export…");
  await expect(app.dialog.getByRole("textbox", { name: "Exported text" })).toHaveValue(/\\begin\{document\}.*4\.3/s);
});

test("a counterexample shows two runs side by side, and either opens in the Step tab", async ({ app, page }) => {
  await compare(page, "(el 1 (if (= (arg 1) 90210) 1 0))", "(el 1 0)");
  await expect(verdict(page)).toHaveText(/^Different .*90210/);
  await expect(page.locator(".run .outcome")).toHaveText(["Result 1", "Result 0"]);
  const [first, second] = await Promise.all([0, 1].map((side) => page.locator(".run").nth(side).boundingBox()));
  expect(second.y).toBe(first.y);
  await app.button("Step through the first").click();
  await expect(app.args).toHaveValue("90210");
  await expect(app.answer).toHaveText(/^1 ✓/);
  await page.goBack();
  await expect(verdict(page)).toHaveText(/^Different/);
});

test("a mistake is underlined on its own side, and markup stays text", async ({ page }) => {
  await compare(page, "1 add", "1 <b>ad</b>");
  await expect(editor(page, "Second")).toHaveAttribute("aria-invalid", "true");
  await expect(editor(page, "First")).not.toHaveAttribute("aria-invalid", "true");
  await expect(page.locator(".pair .error")).toContainText("<b>ad</b>");
});

test("a hard pair ends as unknown, and typing goes on meanwhile", async ({ page }) => {
  test.slow();
  const loop = "(postfix 1 dup mul 1 add (swap 1 sub dup (swap dup exec) (swap pop) sel exec) dup exec)";
  await compare(page, loop, "(postfix 1 0)");
  await retype(page, "Second", "(postfix 1 1)");
  await expect(verdict(page)).toHaveText(/^Different/);
  await retype(page, "Second", "(postfix 1 0)");
  await expect(verdict(page)).toHaveText(/^Unknown .*undecidable/, { timeout: 120_000 });
});

test("Scheme phrases are compared by their events", async ({ page }) => {
  await compare(page, "(let ((a (read))) (+ a a))", "(+ (read) (read))");
  await expect(verdict(page)).toHaveText(/^Different/);
  await expect(page.locator(".run .outcome").first()).toContainText("Events ?");
  await compare(page, "((lambda (x) x) (read))", "(read)");
  await expect(verdict(page)).toHaveText(/^Equal/);
  await expect(page.locator(".chain .line").first()).toBeVisible();
});

test("the gallery's pairs get the verdicts that their sentences promise", async ({ app, page }) => {
  test.slow();
  await app.open();
  const promised = { "One meaning": "Equal", "The proof of Fig 4.20": "Equal", "The proof of Fig 4.21": "Equal", "Exercise 4.9": "Different", "The one input": "Different", "Not fully abstract": "Different .*not fully abstract" };
  for (const [title, expected] of Object.entries(promised)) {
    await app.choose("Examples", title);
    await expect(page.locator(".to-notice")).toContainText(title);
    await expect(verdict(page)).toHaveText(new RegExp(`^${expected}`));
  }
});

for (const [colorScheme, width] of [["light", 375], ["dark", 1024]]) {
  test(`no axe violation and nothing too wide, ${colorScheme} at ${width} px`, async ({ page }) => {
    test.slow();
    await page.setViewportSize({ width, height: 768 });
    await page.emulateMedia({ colorScheme });
    for (const pair of [["swap add", "add"], ["1 0 div", "exec 1 0 div"]]) {
      await compare(page, ...pair);
      await page.locator(".meaning").first().waitFor();
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`))).toEqual([]);
      expect(await page.locator(".compare").evaluate((tab) => tab.scrollWidth - tab.clientWidth)).toBeLessThanOrEqual(1);
    }
  });
}

test("a lecture reveals a proof a line at a time, and the definitions are at hand", async ({ app, page }) => {
  await compare(page, "1 add 2 add", "3 add", { mode: "lecture" });
  const lines = page.locator("[data-case] .line");
  await expect(lines).toHaveCount(1);
  await app.press("PageDown", "PageDown", "PageUp");
  await expect(lines).toHaveCount(2);
  await expect(page.locator(".meaning")).toHaveCount(0);
  await app.press("End");
  await expect(lines.last()).toContainText("3 add");
  await expect(page.locator(".meaning")).toHaveCount(2);
  await app.button("Definitions").click();
  await expect(app.dialog).toContainText("with-int&stack");
  await app.button("Close").click();
  await app.button("Leave lecture").click();
  await expect(app.button("Step")).toBeVisible();
});

test("the detail of a proof of equality leaves a student's own proof alone", async ({ app, page }) => {
  await compare(page, "1 add 2 add", "3 add", { activity: "check", proof: "P[[(elmm 1)]]" });
  await app.button("Book").click();
  await app.button("Practice").click();
  await expect(editor(page, "Proof")).toHaveText("P[[(elmm 1)]]");
});
