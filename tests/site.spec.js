import { expect, test } from "./support/fixtures.js";

test("the page runs from a sub-folder", async ({ page }) => {
  await page.goto("./");
  await page.getByRole("button", { name: "Step 0" }).click();
  await expect(page.getByRole("button")).toHaveText("Step 1");
});
