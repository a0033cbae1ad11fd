import { readdirSync } from "node:fs";
import { expect, test } from "./support/fixtures.js";

const files = readdirSync(new URL("../examples", import.meta.url)).filter((name) => /^\d/.test(name)).sort();

/** What the sentence beside each example leads one to expect. */
const OUTCOMES = {
  "110-restricted.elmm": "12", "120-matching.elmm": "12", "130-with-int.elmm": "12", "140-arguments.elm": "17",
  "150-if.el": "0", "160-minus-three.el": "4", "170-doubling.elm": "0", "210-stack-transforms.postfix": "4",
  "220-outline.postfix": "4", "230-shorter.postfix": "4", "240-add-three.postfix": "7", "250-operand-order.postfix": "-20",
  "260-nget.postfix": "16", "270-exec.postfix": "-3", "280-higher-order.postfix": "14", "410-sel.postfix": "7",
  "420-factorial.postfix": "6",
};

test.use({ viewport: { width: 1024, height: 768 } });

test("every example loads from the menu, says what to notice, ends as it should and fits 1024 px", async ({ app, page }) => {
  test.slow();
  await app.open();
  await expect(page.locator("[data-example]")).toHaveCount(files.length);
  const own = files.map((file, index) => [file, index]).filter(([file]) => "100" < file && file < "500");
  for (const [file, index] of own) {
    await test.step(file, async () => {
      await app.button("Examples").click();
      await page.locator(`[data-example="${index}"]`).click();
      await expect(page.locator(".to-notice")).toHaveText(await page.locator(`[data-example="${index}"]`).evaluate((item) => `${item.firstChild.textContent}. ${item.lastChild.textContent}`));
      const ending = { "430-bottom.postfix": /^⊥/, "440-growing.postfix": /step budget/ }[file];
      await expect(app.answer).toHaveText(ending ?? new RegExp(`^${OUTCOMES[file] ?? "error"} ✓ Both semantics agree`));
      await app.sheet.press("End");
      expect(await app.tooWide()).toEqual([]);
      await expect(page.locator(".doubt")).toHaveCount(0);
    });
  }
});

test("every example of the course languages loads, ends with no disagreement or doubt, and fits 1024 px", async ({ app, page }) => {
  test.slow();
  await app.open();
  for (const [index, file] of files.filter((file) => file < "100").entries()) {
    await test.step(file, async () => {
      await app.button("Examples").click();
      await page.locator(`[data-example="${index}"]`).click();
      await expect(page.locator(".to-notice b")).toContainText(await page.locator(`[data-example="${index}"] b`).textContent());
      await app.answered();
      await expect(app.answer.locator(".value")).toBeVisible();
      await app.sheet.press("End");
      await app.answered();
      expect(await app.tooWide()).toEqual([]);
      await expect(page.locator(".doubt, .disagree")).toHaveCount(0);
    });
  }
});
