import { expect, test } from "./support/fixtures.js";
import { FIG_4_14, Lockstep } from "./support/lockstep.js";

test("a panic shows a message, with the program still there to copy", async ({ page }) => {
  const app = new Lockstep(page);
  await app.open(FIG_4_14);
  await app.type("(postfix 2 mul) ; <b>mine</b>");
  // Yew panics when the browser will not make an element.
  await page.evaluate(() => {
    document.createElement = document.createElementNS = () => {
      throw new Error("no elements today");
    };
  });
  await app.press("Escape", "ArrowRight", "?");
  await expect(page.getByRole("alert")).toContainText("Lockstep has hit a bug");
  await expect(page.getByRole("alert")).toContainText("panicked");
  await expect(app.program).toHaveValue("(postfix 2 mul) ; <b>mine</b>");
  await expect(app.args).toHaveValue("7 8");

  await page.getByRole("link", { name: "Start afresh" }).click();
  await expect(app.answer).toContainText("1 ✓");
});

test("a page whose WebAssembly does not arrive says so", async ({ page }) => {
  await page.route("**/code-*.js", (route) => route.fulfill({ status: 404 }));
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("could not start");
});
