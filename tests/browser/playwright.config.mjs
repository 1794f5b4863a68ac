// The page's tests run on dist/ in the system's Chromium. scripts/test builds the one and finds the other.

import { defineConfig } from "@playwright/test";

export default defineConfig({
  outputDir: "../../test-results",
  // Generous, because no test measures speed and a busy machine is no failure.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 60_000,
    serviceWorkers: "block",
    launchOptions: { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: ["--disable-gpu"] },
  },
});
