import { readFile } from "node:fs/promises";
import jsQR from "jsqr";
import { expect, test } from "./support/fixtures.js";
import { FIG_4_14, Lockstep } from "./support/lockstep.js";

async function downloaded(page, click) {
  const [download] = await Promise.all([page.waitForEvent("download"), click()]);
  return [download.suggestedFilename(), await readFile(await download.path(), "utf8")];
}

test("a run, or either column, is exported at the detail on screen", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, detail: "outline" });
  await app.choose("File", "Export");
  const [name, latex] = await downloaded(page, () => app.button("Download").click());
  expect(name).toBe("lockstep.tex");
  expect(latex).toContain("\\begin{document}");

  const text = page.getByRole("textbox", { name: "Exported text" });
  await app.button("Text").click();
  await app.dialog.getByRole("button", { name: "Operational" }).click();
  await expect(text).toHaveValue(/⟨swap pop, \[4, 8\]⟩/);
  await expect(text).not.toHaveValue(/resToAns/);
  await app.dialog.getByRole("button", { name: "Denotational" }).click();
  await expect(text).toHaveValue(/resToAns/);
  await expect(text).not.toHaveValue(/𝒞⟦sub⟧/);
  await app.press("Escape", "2");
  await app.choose("File", "Export");
  await app.button("Text").click();
  await expect(text).toHaveValue(/𝒞⟦sub⟧/);
});

test("LaTeX is exported to a chosen width, whole or as a fragment", async ({ app, page }) => {
  await app.open(FIG_4_14);
  await app.choose("File", "Export");
  const text = page.getByRole("textbox", { name: "Exported text" });
  const width = page.getByRole("textbox", { name: "Other width" });
  await page.getByRole("checkbox", { name: "Fragment" }).check();
  await expect(text).not.toHaveValue(/documentclass/);
  const lines = async () => (await text.inputValue()).split("\n").length;
  await width.fill("25cm");
  const wide = await lines();
  await app.button("beamer").click();
  expect(await lines()).toBeGreaterThan(wide);
  await width.fill("1cm");
  await expect(width).toHaveAccessibleDescription(/from 15em to 70em/);
});

test("a program is saved, opened and dropped", async ({ app, page }) => {
  await app.open(FIG_4_14);
  expect(await downloaded(page, () => app.choose("File", "Save"))).toEqual(["program.postfix", FIG_4_14.program]);

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), app.choose("File", "Open")]);
  await chooser.setFiles({ name: "notepad.txt", mimeType: "text/plain", buffer: Buffer.from("\ufeff(postfix 2\r\n mul)\r\n", "utf16le") });
  await expect(app.answer).toContainText("56");

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["(postfix 2 add)"], "sum.postfix"));
    return transfer;
  });
  await app.program.dispatchEvent("drop", { dataTransfer });
  await expect(app.program).toHaveText("(postfix 2 add)");
  await app.button("Undo").click();
  await expect(app.answer).toContainText("56");
});

test("the embed snippet gives a frame that opens on the same step", async ({ app, page, context }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  await app.choose("File", "Embed");
  const snippet = await page.getByRole("textbox", { name: "Embed snippet" }).inputValue();
  const notes = await context.newPage();
  await notes.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body: snippet }));
  await notes.goto("./notes.html");
  const frame = new Lockstep(notes, notes.frameLocator("iframe"));
  await expect(frame.configuration).toHaveText("⟨swap pop, [4, 8]⟩");
  await expect(frame.button("Examples")).toHaveCount(0);
  await frame.button("Next step").click();

  const [whole] = await Promise.all([context.waitForEvent("page"), frame.root.getByRole("link", { name: "Open in Lockstep" }).click()]);
  await expect(new Lockstep(whole).slider).toHaveValue("3");
  await expect(new Lockstep(whole).button("Examples")).toBeVisible();
});

test("the QR code reads back as the link", async ({ app, page }) => {
  await app.open({ ...FIG_4_14, step: 2 });
  const link = await app.copyLink();
  await app.press("q");
  const picture = await app.dialog.getByRole("img").screenshot();
  const { data, width, height } = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]), { resizeWidth: 300, resizeHeight: 300 });
    const canvas = new OffscreenCanvas(300, 300).getContext("2d");
    canvas.drawImage(image, 0, 0);
    return { data: [...canvas.getImageData(0, 0, 300, 300).data], width: 300, height: 300 };
  }, [...picture]);
  expect(jsQR(new Uint8ClampedArray(data), width, height).data).toBe(link);
});

test("printing gives every row unfolded, and no controls", async ({ app, page }) => {
  await app.open({ program: `(postfix 0 0${" 1 add".repeat(20)})` });
  await expect(app.answer).toContainText("20");
  await page.evaluate(() => {
    addEventListener("beforeprint", () => (window.printed = document.querySelector(".rows").cloneNode(true)));
  });
  await page.pdf({ path: test.info().outputPath("handout.pdf") });
  const count = (selector) => page.evaluate((wanted) => window.printed.querySelectorAll(wanted).length, selector);
  expect(await count("[data-row]")).toBe(43);
  expect(await count(".denotational .line")).toBeGreaterThan(120);
  await page.emulateMedia({ media: "print" });
  await expect(app.button("Next step")).toBeHidden();
  await expect(app.program).toBeVisible();
});
