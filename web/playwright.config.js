import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  reporter: "line",
  use: { viewport: { width: 1280, height: 720 }, launchOptions: { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" } },
});
