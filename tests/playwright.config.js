import { defineConfig } from "@playwright/test";
import { launchOptions } from "./support/browser.js";

const patience = Number(process.env.LOCKSTEP_PATIENCE ?? 45_000);
const { LOCKSTEP_FIREFOX: firefox, LOCKSTEP_WEBKIT_DRIVER: webkit } = process.env;

/** The main walks run in each other browser that `cargo xtask` has found, and all the rest in Chromium. */
const projects = [
  {
    name: "chromium",
    testIgnore: "walks.spec.js",
    use: {
      launchOptions,
      permissions: ["clipboard-read", "clipboard-write"],
      // Only the offline tests want a cache between the page and the server.
      serviceWorkers: "block",
    },
  },
  firefox && { name: "firefox", testMatch: "walks.spec.js" },
  webkit && { name: "webkit", testMatch: "walks.spec.js" },
];

export default defineConfig({
  testMatch: "*.spec.js",
  outputDir: "../test-results",
  workers: 1,
  timeout: 180_000,
  expect: { timeout: patience, toPass: { timeout: patience } },
  reporter: "list",
  use: { actionTimeout: patience, viewport: { width: 1440, height: 900 }, screenshot: "only-on-failure" },
  projects: projects.filter(Boolean),
});
