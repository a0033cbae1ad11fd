import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.js";
import { FIG_4_14, FIG_4_8 } from "./support/lockstep.js";

async function violations(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`));
}

for (const colorScheme of ["light", "dark"]) {
  for (const [width, height] of [[375, 667], [1024, 768], [1440, 900]]) {
    test.describe(`${colorScheme}, at ${width} px`, () => {
      test.use({ colorScheme, viewport: { width, height }, reducedMotion: "reduce" });

      test("no view has an axe violation or scrolls sideways", async ({ app, page }) => {
        test.slow();
        const views = [
          [{ ...FIG_4_14, step: 2 }, ["u"]],
          [{ ...FIG_4_8, step: 2 }, []],
          [{ ...FIG_4_14, step: 4, mode: "lecture" }, []],
          [{ program: "(postfix 0 3 sub)", step: 1, panel: "definitions" }, []],
          [FIG_4_14, ["p", "End", "Backspace", "Escape", "v"]],
          ...(width === 1024 ? [[{ program: "(" }, ["?"]], [{ ...FIG_4_14, mode: "embed" }, []], [{ ...FIG_4_14, panel: "notation" }, ["e"]]] : []),
        ];
        for (const [fields, keys] of views) {
          await app.open(fields);
          await app.press(...keys);
          await app.frames();
          expect.soft(await violations(page), JSON.stringify([fields, keys])).toEqual([]);
          expect.soft(await app.tooWide(), JSON.stringify([fields, keys])).toEqual([]);
        }
      });
    });
  }
}

test("the page follows the system's light or dark", async ({ app, page }) => {
  await app.open();
  const brightness = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  expect(await brightness()).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await brightness()).toBeLessThan(50);
});

test("a screen reader hears each step as a sentence", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, step: 1 });
  await app.press("ArrowRight");
  await expect(page.locator('#spoken[aria-live="polite"]')).toHaveText(/^Step 2 of 4, rule arithop\. .*sub.* 4\.$/i);
});

test("nothing moves for someone who asks for reduced motion", async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await app.open({ ...FIG_4_14, step: 2 });
  await app.press("ArrowRight");
  const moves = (all) => all.map((each) => getComputedStyle(each)).filter((style) => style.animationName !== "none" || style.transitionDuration !== "0s" || style.scrollBehavior === "smooth").length;
  expect(await page.locator("#app *").evaluateAll(moves)).toBe(0);
});

test("on a phone the two cells stack, and the current row stays clear of the controls", async ({ app, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await app.open({ ...FIG_4_14, detail: "outline" });
  for (let step = 1; step <= 3; step += 1) {
    await app.button("Next step").click();
    await app.settled();
    const [left, right, row, answer] = await Promise.all([app.configuration, app.lines.first(), app.current, page.locator(".answer")].map((part) => part.boundingBox()));
    expect(right.y).toBeGreaterThanOrEqual(left.y + left.height);
    expect(row.y + row.height).toBeLessThanOrEqual(answer.y + 1);
  }
});
