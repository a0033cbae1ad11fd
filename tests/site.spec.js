import lzma from "lzma-native";
import { createHash } from "node:crypto";
import { readFile, readdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "./support/fixtures.js";
import { FIG_4_14, Lockstep } from "./support/lockstep.js";
import { gzippedSize, serve, site } from "./support/server.js";

test("a newcomer types a program, steps to the answer, and sends a link to a step", async ({ app, browser }) => {
  await app.open();
  await expect(app.dialog).toHaveCount(0);
  await expect(app.answer).toContainText("Both semantics agree");

  await app.type("(postfix 2 3 sub swap pop)");
  await app.args.fill("7 8");
  await expect(app.configuration).toHaveText("⟨3 sub swap pop, [7, 8]⟩");
  for (const [rule, stack] of [["num", "3, 7, 8"], ["arithop", "4, 8"], ["swap", "8, 4"], ["pop", "4"]]) {
    await app.button("Next step").click();
    await expect(app.configuration).toContainText(`[${stack}]⟩`);
    await expect(app.current).toContainText(`[${rule}]`);
    await expect(app.lines.last()).toContainText(`Stack [${stack}]`);
  }
  await expect(app.answer).toHaveText("4 ✓ Both semantics agree");
  await expect(app.rows.last()).toContainText("(Int ↦ Answer 4)");

  await app.button("Previous step").click();
  const friend = new Lockstep(await browser.newPage());
  await friend.page.goto(await app.copyLink());
  await expect(friend.slider).toHaveValue("3");
  await expect(friend.configuration).toHaveText("⟨pop, [8, 4]⟩");
  await friend.page.close();
});

test("the site loads nothing from outside its folder", async ({ app, page, host }) => {
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await app.open(FIG_4_14);
  await expect(app.answer).toContainText("4");
  expect(asked.filter((url) => !url.startsWith(host.url) && !/^(data|blob):/.test(url))).toEqual([]);
});

test("the site does not name the folder where its builder keeps Rust's libraries", async () => {
  const home = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  test.skip(/\s/.test(home), "Cargo cannot be given a flag with a space in it");
  const name = (await readdir(site)).find((each) => each.startsWith("code-"));
  const packed = Buffer.from((await readFile(join(site, name), "utf8")).split('"')[1], "base64");
  const code = packed[0] === 0x1f ? gunzipSync(packed) : await lzma.decompress(packed);
  expect([code.includes("registry"), code.includes(join(home, "registry"))]).toEqual([true, false]);
});

test("all the code and fonts are at most 1.5 MB gzipped", async () => {
  test.skip(!site.endsWith("dist"), "a quick build is not optimised");
  expect(await gzippedSize()).toBeLessThanOrEqual(1_500_000);
});

test("a file's name changes whenever its contents do", async () => {
  const names = (await readdir(site)).filter((name) => /\.(js|css)$/.test(name) && name !== "service-worker.js");
  expect(names).toHaveLength(4);
  for (const name of names) {
    expect(name).toContain(createHash("sha256").update(await readFile(join(site, name))).digest("hex").slice(0, 16));
  }
});

test("a tab left open needs nothing more from the host, whatever has been deployed since", async ({ app, page }) => {
  let deployed = false;
  const host = await serve({ edit: (_name, bytes) => (deployed ? "throw new Error('another release')" : bytes) });
  await app.open({ ...FIG_4_14, mode: "lecture" }, host.url);
  deployed = true;
  await app.press("l");
  await app.choose("File", "Export");
  await expect(page.getByRole("textbox", { name: "Exported text" })).toHaveValue(/documentclass/);
  await app.press("Escape");
  // The second worker starts only now.
  await app.button("Compare").click();
  await expect(page.getByRole("status", { name: "Verdict" })).toHaveText(/^Equal/);
  await host.close();
});

test("the bundled fonts set every character of the rows, the definitions and the legend", async ({ app, page, context }) => {
  const devtools = await context.newCDPSession(page);
  const states = [{ ...FIG_4_14, step: 2, detail: "full", panel: "definitions" }, { program: "(el 0 (if (< 1 2) 3 4))", step: 1, panel: "definitions" }, { ...FIG_4_14, panel: "notation" }];
  for (const state of states) {
    await app.open(state);
    await expect(app.answer).toContainText("agree");
    await page.evaluate(() => {
      const characters = [...new Set(document.querySelector("main").innerText)].join("");
      document.body.append(Object.assign(document.createElement("p"), { id: "specimen", textContent: characters }));
      return document.fonts.ready;
    });
    await app.frames();
    await devtools.send("DOM.enable");
    await devtools.send("CSS.enable");
    const { root } = await devtools.send("DOM.getDocument");
    const { nodeId } = await devtools.send("DOM.querySelector", { nodeId: root.nodeId, selector: "#specimen" });
    const { fonts } = await devtools.send("CSS.getPlatformFontsForNode", { nodeId });
    expect(fonts.map((font) => font.isCustomFont)).toEqual([true]);
  }
});

test.describe("after one visit", () => {
  test.use({ serviceWorkers: "allow" });
  const cached = (page) => page.evaluate(() => caches.keys());
  const controlled = (page) => expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");

  test("it works with the server gone", async ({ app, page }) => {
    const host = await serve();
    await app.open(undefined, host.url);
    await controlled(page);
    await host.close();
    await app.open({ program: "(postfix 1 2 mul)", args: "21" }, host.url);
    await expect(app.answer).toContainText("42");
    await app.choose("File", "Export");
    await expect(page.getByRole("textbox", { name: "Exported text" })).toHaveValue(/documentclass/);
  });

  test("a new deployment replaces the cached one", async ({ app, page }) => {
    const [version] = (await readFile(`${site}/service-worker.js`, "utf8")).match(/(?<=")[0-9a-f]{16}(?=")/);
    const changes = { "index.html": ["<title>Lockstep", "<title>Lockstep, anew"], "service-worker.js": [version, "second"] };
    let deployed = false;
    const host = await serve({ edit: (name, bytes) => (deployed && changes[name] ? String(bytes).replace(...changes[name]) : bytes) });
    await app.open(undefined, host.url);
    await controlled(page);

    deployed = true;
    await page.reload();
    await expect(page).toHaveTitle("Lockstep, anew");
    await expect.poll(() => cached(page)).toEqual([expect.stringMatching(/second$/)]);
    await controlled(page);
    await host.close();
    await page.reload();
    await expect(page).toHaveTitle("Lockstep, anew");
    await expect(app.answer).toContainText("4");
  });
});
