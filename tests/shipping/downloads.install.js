import { expect, test } from "@playwright/test";
import { unzipSync } from "fflate";
import { execFileSync, execSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { serve, site } from "../support/server.js";

const LINK = "#program=(postfix 1 2 mul)&args=21&step=1";
const TSC = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));

let elsewhere;
test.beforeEach(() => (elsewhere = mkdtempSync(join(tmpdir(), "lockstep-"))));
test.afterEach(() => rmSync(elsewhere, { recursive: true }));

function write(name, contents) {
  mkdirSync(dirname(join(elsewhere, name)), { recursive: true });
  writeFileSync(join(elsewhere, name), contents);
}

const execute = (program, ...words) => execFileSync(program, words, { cwd: elsewhere, encoding: "utf8" });

function installTarball() {
  write("package.json", "{}");
  copyFileSync(join(site, readdirSync(site).find((name) => name.endsWith(".tgz"))), join(elsewhere, "package.tgz"));
  // On Windows npm is a batch file, which only a shell can start.
  execSync("npm install --offline --no-audit --no-fund ./package.tgz", { cwd: elsewhere });
}

function expectNotices(text) {
  for (const name of ["stix-two-math", "SIL OPEN FONT LICENSE", "@codemirror/view", "yew", "dashu-int"]) {
    expect(text.includes(name), name).toBe(true);
  }
}

test("the zip is a site", async ({ page }) => {
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(site, "lockstep-site.zip"))))) write(name, bytes);
  expectNotices(readFileSync(join(elsewhere, "lockstep/NOTICES.txt"), "utf8"));
  const host = await serve({ folder: join(elsewhere, "lockstep") });
  await page.goto(host.url + LINK);
  await expect(page.getByRole("status", { name: "Answer" })).toContainText("42");
  await host.close();
});

test("lockstep.html works alone, from a disk", async ({ page }) => {
  const file = join(elsewhere, "my copy.html");
  copyFileSync(join(site, "lockstep.html"), file);
  expectNotices(readFileSync(file, "utf8"));
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || /^(data|blob):/.test(request.url()) || problems.push(request.url()));
  await page.goto(pathToFileURL(file).href + LINK);
  await expect(page.getByRole("status", { name: "Answer" })).toContainText("42");
  await page.getByRole("textbox", { name: "Arguments" }).fill("50");
  await expect(page.getByRole("status", { name: "Answer" })).toContainText("100");
  await page.getByRole("button", { name: "File", exact: true }).click();
  await page.getByRole("group", { name: "File" }).getByRole("button", { name: "Export" }).click();
  await expect(page.getByRole("textbox", { name: "Exported text" })).toHaveValue(/begin\{document\}/);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Copy link" }).click();
  await expect(page.getByRole("region", { name: "Notice" })).toContainText("only on this machine");
  expect(page.workers().length).toBeGreaterThan(0);
  expect(problems).toEqual([]);
});

test("the tarball works in Node, with its types", () => {
  installTarball();
  write(
    "grade.mts",
    `import { run } from "lockstep";
     const answer: string | null = run("(postfix 1 2 mul)", { args: [21] }).answer;
     // @ts-expect-error The types are real, so a wrong option is refused.
     export const wrong = () => run("1", { lang: "cobol" });
     console.log(answer);`,
  );
  execute("node", TSC, "--strict", "--module", "nodenext", "grade.mts");
  expect(execute("node", "grade.mjs")).toBe("42\n");
  expect(readFileSync(join(elsewhere, "node_modules/lockstep/NOTICES.txt"), "utf8")).toContain("dashu-int");
});

test("the tarball works in a browser", async ({ page }) => {
  installTarball();
  write(
    "index.html",
    `<script type="module">
       import { run } from "./node_modules/lockstep/browser.js";
       document.title = run("(postfix 1 2 mul)", { args: [21] }).answer;
     </script>`,
  );
  const host = await serve({ folder: elsewhere });
  await page.goto(host.url);
  await expect(page).toHaveTitle("42");
  await host.close();
});
