import { defineConfig } from "@playwright/test";
import { launchOptions } from "./support/browser.js";

const patience = Number(process.env.LOCKSTEP_PATIENCE ?? 45_000);

export default defineConfig({
  testMatch: "*.spec.js",
  outputDir: "../test-results",
  workers: 1,
  timeout: 180_000,
  expect: { timeout: patience },
  reporter: "list",
  use: {
    launchOptions,
    actionTimeout: patience,
    viewport: { width: 1440, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    // Only the offline tests want a cache between the page and the server.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
  },
});
