// What is in sight, and where lines break.

import { expect, test } from "./support/fixtures.js";
import { FIG_4_14, FIG_4_8 } from "./support/lockstep.js";

const CONDITIONAL = { program: "(el 2 (if (< (+ (arg 1) (arg 2)) 0) (/ (- 1 (arg 1)) (arg 2)) (* 2 (+ 1 (arg 1)))))", args: "4 5" };

/** Whether the start of an element is on screen with nothing over it. */
const isInSight = (part) =>
  part.evaluate((element) => {
    const [{ left, top, height }] = element.getClientRects();
    return element.closest("[data-row], .program").contains(document.elementFromPoint(left + 2, top + Math.min(height / 2, 8)));
  });

test.describe("on a projector", () => {
  test.use({ viewport: { width: 1024, height: 768 } });

  test("a link to a step of a Scheme run opens with that row in sight", async ({ app }) => {
    for (const program of ["((lambda (x) x) 7)", "(let ((x 1)) (set! x (+ x 1)) x)"]) {
      await app.open({ program, step: 6 });
      await expect(app.answer).toHaveText(/^[27]/);
      await app.settled();
      await expect(app.current).toHaveAttribute("data-row", "6");
      await expect(app.configuration).toBeInViewport({ ratio: 0.98 });
      expect(await isInSight(app.configuration)).toBe(true);
    }
  });

  for (const detail of ["book", "full"]) {
    test(`each EL transition is in sight with the configuration before it, at ${detail} detail`, async ({ app }) => {
      await app.open({ ...CONDITIONAL, detail });
      for (let step = 1; step <= 8; step += 1) {
        const before = await app.configuration.textContent();
        await app.press("PageDown");
        await app.settled();
        const repeated = app.current.locator(".before.needed .formula");
        const previous = (await repeated.count()) ? repeated : app.row(step - 1).locator(".operational .formula");
        await expect(previous).toHaveText(before);
        for (const part of [previous, app.configuration]) expect(await isInSight(part), `step ${step}`).toBe(true);
      }
    });
  }
});

for (const width of [1024, 1200]) {
  test(`at ${width} px the margin breaks formulas only at their structure, and has the clause once`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 768 });
    // A line that the browser has had to break is taller than the shortest.
    const rebroken = (lines) => {
      const least = Math.min(...lines.map((line) => line.getBoundingClientRect().height));
      return lines.filter((line) => line.getBoundingClientRect().height > 1.7 * least).map((line) => line.textContent);
    };
    for (const fields of [FIG_4_14, FIG_4_8, CONDITIONAL]) {
      await app.open(fields);
      for (let step = 1; step <= 4; step += 1) {
        await app.press("PageDown");
        expect(await app.explanation.locator(".text").evaluateAll(rebroken)).toEqual([]);
        await expect(app.explanation.locator('[data-title="Valuation clause"] .formula')).toHaveCount(1);
      }
    }
  });
}

test("on a phone a link opens with its program and its step in sight, and no column headers", async ({ app, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await app.open({ ...FIG_4_14, step: 3 });
  await app.settled();
  expect(await page.locator(".step").evaluate((tab) => tab.scrollTop)).toBeGreaterThan(0);
  await expect(app.program).toBeInViewport({ ratio: 1 });
  for (const part of [app.program, app.configuration]) expect(await isInSight(part)).toBe(true);
  expect((await page.locator(".heads").boundingBox()).height).toBe(0);
});
