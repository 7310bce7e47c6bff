import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  reporter: "line",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" },
  },
});
