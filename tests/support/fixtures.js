import { test as base, expect } from "@playwright/test";
import { Lockstep } from "./lockstep.js";
import { serve } from "./server.js";

export const test = base.extend({
  host: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const host = await serve({ port: Number(process.env.LOCKSTEP_PORT ?? 0) });
      await use(host);
      await host.close();
    },
    { scope: "worker" },
  ],
  baseURL: ({ host }, use) => use(host.url),
  /** The page, which must get through the test with no uncaught error. */
  app: async ({ page }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    await use(new Lockstep(page));
    expect(errors).toEqual([]);
  },
});

export { expect };
