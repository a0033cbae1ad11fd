// The page under the rules of other people's sites.

import { pathToFileURL } from "node:url";
import { expect, test } from "./support/fixtures.js";
import { FIG_4_14, Lockstep, fragment } from "./support/lockstep.js";
import { serve, site } from "./support/server.js";

/** As docs/lecturers.md gives it. */
const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; worker-src 'self' blob:";

async function under(policy, use) {
  const host = await serve({ headers: { "content-security-policy": policy } });
  await use(host.url).finally(host.close);
}

async function framed(page, frames) {
  await page.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body: frames.join("") }));
  await page.goto("./notes.html");
  return frames.map((_, index) => new Lockstep(page, page.frameLocator("iframe").nth(index)));
}

const frame = (fields, more = "") => `<iframe src="./${fragment({ ...fields, mode: "embed" })}" width="900" height="400" ${more}></iframe>`;

test("the documented policy is broken nowhere, and the page looks as it does without one", async ({ app, page }) => {
  await page.addInitScript(() => {
    window.broken = [];
    // The tab's icon is the one image, and the page does without it.
    addEventListener("securitypolicyviolation", (event) => event.effectiveDirective === "img-src" || window.broken.push(event.effectiveDirective));
  });
  const look = async (url) => {
    await app.open({ ...FIG_4_14, step: 3 }, url);
    await expect(page.locator(".meaning")).toContainText("λi*");
    await app.settled();
    return page.screenshot();
  };
  const usual = await look("./");
  await under(POLICY, async (url) => {
    expect((await look(url)).equals(usual)).toBe(true);
    for (const tab of ["Compare", "Practice", "Define"]) {
      await app.button(tab).click();
      await page.waitForFunction(() => !window.glue.isWaiting());
    }
    expect(await page.evaluate(() => window.broken)).toEqual([]);
  });
});

for (const [workers, hasWorker] of [["'self'", true], ["'none'", false]]) {
  test(`it works under worker-src ${workers}`, ({ app, page }) =>
    under(`default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src ${workers}`, async (url) => {
      await app.open(FIG_4_14, url);
      await app.press("ArrowRight");
      await expect(app.configuration).toHaveText("⟨sub swap pop, [3, 7, 8]⟩");
      expect(page.workers().length > 0).toBe(hasWorker);
    }));
}

test("where WebAssembly or scripts are forbidden, the page says what it needs", async ({ page }) => {
  await under("default-src 'self'", async (url) => {
    await page.goto(url);
    await expect(page.getByRole("alert")).toContainText("Content-Security-Policy of this site forbids WebAssembly");
  });
  await under("script-src 'none'", async (url) => {
    await page.goto(url);
    await expect(page.getByText("scripts have not been allowed to run")).toBeVisible();
  });
});

test.describe("in a sandboxed frame", () => {
  // Playwright's way of blocking them throws in such a frame.
  test.use({ serviceWorkers: "allow" });

  test("it runs if scripts are allowed, and otherwise says so", async ({ page }) => {
    const [allowed, refused] = await framed(page, [frame(FIG_4_14, 'sandbox="allow-scripts"'), frame(FIG_4_14, "sandbox")]);
    await allowed.button("Next step").click();
    await expect(allowed.configuration).toHaveText("⟨sub swap pop, [3, 7, 8]⟩");
    await allowed.args.fill("10 8");
    await expect(allowed.answer).toContainText("7 ✓");
    await expect(refused.root.getByText("allow-scripts")).toBeVisible();
  });
});

test("each embed keeps its own program across a reload", async ({ page }) => {
  // Some browsers tell a frame that it is reloaded when the page around it is.
  await page.addInitScript(() => (performance.getEntriesByType = () => [{ type: "reload" }]));
  const programs = ["(postfix 0 1)", "(postfix 0 2)"];
  const embeds = await framed(page, programs.map((program) => frame({ program })));
  for (const embed of embeds) await expect(embed.answer).toContainText("agree");
  await page.reload();
  for (const [index, embed] of embeds.entries()) await expect(embed.program).toHaveText(programs[index]);
});

test("the site's folder works from a disk, and warns that its links open only there", async ({ app, page }) => {
  await app.open(FIG_4_14, pathToFileURL(`${site}/index.html`).href);
  await expect(app.answer).toContainText("4 ✓");
  expect(page.workers().length).toBeGreaterThan(0);
  await app.choose("File", "Embed");
  await expect(app.dialog).toContainText("only on this machine");
  await app.press("Escape");
  await app.button("Copy link").click();
  await expect(app.notice).toContainText("only on this machine");
});
