import { expect, test } from "./support/fixtures.js";
import { FIG_4_14 } from "./support/lockstep.js";
import { site } from "./support/server.js";

const GROWING = "(postfix 0 (1 swap dup exec) dup exec)";

const runaways = [
  ["a loop", { program: "(postfix 0 (dup exec) dup exec)" }, /⊥/],
  ["a growing stack", { program: GROWING, "max-steps": 50_000 }, /step budget of 50,000 transitions/],
  ["a number that squares itself", { program: "(postfix 0 2 (swap dup mul swap dup exec) dup exec)" }, /budget of 100,000 digits/],
];
for (const [name, fields, message] of runaways) {
  test(`${name} ends with its reason, and its steps can be browsed`, async ({ app }) => {
    await app.open(fields);
    await expect(app.answer).toContainText(message);
    await app.button("Last step").click();
    const last = Number(await app.slider.getAttribute("max"));
    await expect(app.row(last)).toBeInViewport();
    await app.button("Previous step").click();
    await expect(app.current).toHaveAttribute("data-row", String(last - 1));
    await expect(app.lines.last()).toContainText("𝒬⟦");
  });
}

test("the page can be stepped and typed in while a run goes on", async ({ app }) => {
  const endless = "(postfix 0 0 (swap 1 add swap dup exec) dup exec)";
  await app.open({ program: endless, "max-steps": 4_000_000_000 });
  await app.press("ArrowRight", "ArrowRight");
  await expect(app.slider).toHaveValue("2");
  await expect(app.answer).toContainText("Running");
  await app.type("(postfix 0 6 7 mul)");
  await expect(app.answer).toContainText("42");
});

test("a program that needs exactly the budget finishes, and one that needs more can go on", async ({ app }) => {
  await app.open({ ...FIG_4_14, "max-steps": 4 });
  await expect(app.answer).toHaveText("4 ✓ Both semantics agree");
  await app.open({ ...FIG_4_14, "max-steps": 3 });
  await expect(app.answer).toContainText("step budget of 3 transitions");
  await app.button("Go on").click();
  await expect(app.answer).toHaveText("4 ✓ Both semantics agree");
  await expect(app.rows.last()).toContainText("(Int ↦ Answer 4)");
});

test("a long stack is elided in the middle, and opens on a click", async ({ app }) => {
  await app.open({ program: GROWING, "max-steps": 500, step: 400 });
  const ones = async () => (await app.configuration.innerText()).match(/1,/g).length;
  expect(await ones()).toBeLessThan(30);
  await app.configuration.getByRole("button", { name: "Show what is left out" }).click();
  await expect.poll(ones).toBeGreaterThan(90);
  await app.button("shorten again").click();
  await expect.poll(ones).toBeLessThan(30);
});

test("of a formula far taller than the screen, the lines are drawn as they come into view", async ({ app }) => {
  await app.open({ program: GROWING, "max-steps": 5000, step: 4000, whole: 1, detail: "outline" });
  await expect(app.answer).toContainText("step budget");
  await app.settled();
  const part = app.lines.last().locator(".later").last();
  await expect(part).toBeEmpty();
  await part.scrollIntoViewIfNeeded();
  await expect(part).toContainText("1, 1, 1");
});

test("a row of hundreds of lines is drawn a part at a time", async ({ app }) => {
  await app.open({ program: `(elmm ${"(+ 1 ".repeat(60)}0${")".repeat(60)})`, step: 1, detail: "full" });
  await expect(app.lines).toHaveCount(41);
  await app.button(/more lines/).click();
  await expect(app.button(/40 earlier lines/)).toBeVisible();
  await expect(app.lines).toHaveCount(41);
});

test("a program nested to the limit runs, and is freed", async ({ app }) => {
  test.skip(!site.endsWith("dist"), "unoptimised frames are too large for the browser's stack");
  test.slow();
  await app.open({ program: `(elmm ${"(+ 1 ".repeat(998)}0${")".repeat(998)})`, step: 1 });
  await expect(app.answer).toContainText("998 ✓");
  await expect(app.current).toContainText("[arithop]");
  await app.program.fill("(elmm 5)");
  await expect(app.answer).toContainText("5 ✓");
});
