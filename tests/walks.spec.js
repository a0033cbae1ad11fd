// The main walks, in Firefox and WebKit. They use only what the drivers of both can do.

import { launchFirefox } from "./support/firefox.js";
import { expect, test as base } from "./support/fixtures.js";
import { FIG_4_14, fragment } from "./support/lockstep.js";
import { serve, site } from "./support/server.js";
import { launchWebKit } from "./support/webkit.js";

const test = base.extend({
  browserPage: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use, { project }) => {
      const page = await (project.name === "firefox" ? launchFirefox(process.env.LOCKSTEP_FIREFOX) : launchWebKit(process.env.LOCKSTEP_WEBKIT_DRIVER));
      await use(page);
      await page.close();
    },
    { scope: "worker", timeout: 180_000 },
  ],
  tab: ({ browserPage: page, host }, use) =>
    use({
      page,
      async open(fields, url = host.url) {
        await page.goto("about:blank");
        await page.goto(url + (typeof fields === "string" ? fields : fragment(fields)));
      },
      text: (selector) => expect.poll(() => page.evaluate((wanted) => document.querySelector(wanted)?.textContent ?? "", selector)),
      async retype(label, text) {
        await page.click(`[aria-label="${label}"]`);
        await page.keyboard.press("ControlOrMeta+a");
        await page.keyboard.type(text);
      },
    }),
});

const ANSWER = '[aria-label="Answer"]';
const CONFIGURATION = '[aria-current="step"] .operational .formula';

test("a program is typed and stepped, and its address opens on the same step", async ({ tab }) => {
  await tab.open(FIG_4_14);
  await tab.text(ANSWER).toContain("4 ✓");
  await tab.retype("Program", "(postfix 2 mul 1 add)");
  await tab.text(ANSWER).toContain("57 ✓");
  await tab.page.click('[aria-label="Next step"]');
  await tab.page.keyboard.press("ArrowRight");
  await tab.text(CONFIGURATION).toBe("⟨add, [1, 56]⟩");

  // Loading an example puts the state in the address at once, for Back to return to.
  await tab.page.click('[popovertarget="examples"]');
  await tab.page.click('[data-example="0"]');
  await tab.text(".notice").toContain("Loaded");
  await tab.page.evaluate(() => history.back());
  await tab.text(CONFIGURATION).toBe("⟨add, [1, 56]⟩");
  await tab.open(await tab.page.evaluate(() => location.hash));
  await tab.text(CONFIGURATION).toBe("⟨add, [1, 56]⟩");
});

test("a lecture goes on by the clicker, and nothing scrolls sideways", async ({ tab }) => {
  await tab.open({ program: "(el 1 (if (< (arg 1) 0) (- 0 (arg 1)) (arg 1)))", args: "-4", mode: "lecture" });
  await tab.text(ANSWER).toBe("Not reached yet");
  await tab.page.keyboard.press("PageDown");
  await tab.text(CONFIGURATION).toContain("(< -4 0)");
  await tab.page.keyboard.press("End");
  await tab.text(ANSWER).toContain("4 ✓");
  expect(await tab.page.evaluate(() => [...document.querySelectorAll("html, .sheet")].some((part) => part.scrollWidth > part.clientWidth + 1))).toBe(false);
});

test("an endless run can be stopped, and then replaced", async ({ tab }) => {
  await tab.open({ program: "(postfix 0 0 (swap 1 add swap dup exec) dup exec)", "max-steps": 4_000_000_000 });
  await tab.text(".position").toContain("+");
  await tab.page.click("#work button");
  await tab.text(ANSWER).toContain("You stopped");
  await tab.retype("Program", "(let ((x 6)) (* x 7))");
  await tab.text(ANSWER).toMatch(/^42/);
});

test("two phrases are compared, a definition is checked, and a proof is marked", async ({ tab }) => {
  await tab.open({ view: "compare", program: "1 add 2 add", against: "4 add" });
  await tab.text('[aria-label="Verdict"]').toMatch(/^Different/);
  await tab.retype("Second", "3 add");
  await tab.text('[aria-label="Verdict"]').toMatch(/^Equal/);
  await tab.open({ view: "define", program: "", definition: "extends postfix\nSyntax\n  C ::= ... | nip\nValuations\n  C[[nip]] = pop\nRules\n  [nip] <<nip . Q, V1 . V2 . S>> => <<Q, V1 . S>>" });
  await tab.text('[aria-label="Soundness"]').toContain("Not sound");
  await tab.open({ view: "practice", activity: "check", proof: "P[[(elmm (- 9 5))]]\n= NE[[(- 9 5)]]\n= A[[-]] 5 9" });
  await tab.text('[aria-label="Feedback"]').toContain("wrong");
});

test("it runs under a strict Content-Security-Policy", async ({ tab }) => {
  const host = await serve({ headers: { "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" } });
  await tab.open({ ...FIG_4_14, step: 2 }, host.url);
  await tab.text(CONFIGURATION).toBe("⟨swap pop, [4, 8]⟩").finally(host.close);
});

test("it runs in a sandbox", async ({ tab }) => {
  const host = await serve({ headers: { "content-security-policy": "sandbox allow-scripts" } });
  await tab.open({ ...FIG_4_14, step: 2 }, host.url);
  await tab.text(CONFIGURATION).toBe("⟨swap pop, [4, 8]⟩").finally(host.close);
});

test("a program nested to the limit fits a worker's stack", async ({ tab }) => {
  test.skip(!site.endsWith("dist"), "unoptimised frames are too large for the browser's stack");
  await tab.open({ program: `(elmm ${"(+ 1 ".repeat(998)}0${")".repeat(998)})`, step: 1 });
  await tab.text(ANSWER).toContain("998 ✓");
  await tab.text('[aria-current="step"]').toContain("[arithop]");
});
