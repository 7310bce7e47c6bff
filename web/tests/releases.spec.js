// `releases/COMMIT.json` has links that the page of that release made, and what it had stored at several moments.
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { ADDRESS, test, Visitor } from "./app.js";

const of = (release) => JSON.parse(readFileSync(`tests/releases/${release}.json`, "utf8"));

/** A tab of a new browser that has stored just this. */
async function visitorWith(browser, stored, hash = "") {
  const visitor = new Visitor(await browser.newPage());
  await visitor.open(hash);
  await visitor.idle();
  await visitor.page.evaluate((stored) => {
    for (const name of ["localStorage", "sessionStorage"]) {
      window[name].clear();
      Object.assign(window[name], stored[name]);
    }
  }, stored);
  await visitor.reload();
  return visitor;
}

for (const release of ["667663c", "5999807"]) {
  const { links, used, onLink } = of(release);

  test(`the links of ${release} open`, async ({ visitor, page }) => {
    await page.goto(ADDRESS + links.xy);
    await expect(visitor.log).toContainText(/:run link.xy 6\n.*\n10\n/s);
    await expect(visitor.editor).toContainText("// 100% & (more).");
    await page.goto(ADDRESS + links.step.replace(/(&step=2)?$/, "&step=2"));
    await expect(page.getByRole("status")).toContainText("Step 2 of");
    await expect(page.locator("#log")).toContainText("call name\n41\n");
  });

  test(`what ${release} stored opens, in its own tab and in a new one`, async ({ browser }) => {
    for (const stored of [used, { localStorage: used.localStorage }]) {
      const visitor = await visitorWith(browser, stored);
      await expect(visitor.entry).toHaveValue("unsent +");
      await visitor.entry.press("ArrowUp");
      await expect(visitor.entry).toHaveValue("int big = 99999999999999999999");
      expect(await visitor.type("big + y + twice(1)")).toBe("100000000000000000011\n");
      await visitor.choose("sum.xy");
      await expect(visitor.editor).toContainText("read a;");
      await visitor.choose("twice.cc");
      expect(await visitor.run()).toContain("call name\n41\n");
      await visitor.page.close();
    }
    const visitor = await visitorWith(browser, onLink, links.step);
    if (release !== "667663c") await expect(visitor.page.getByRole("status")).toContainText("Step 3 of");
    await visitor.showProgram();
    expect(await visitor.type("inLink")).toBe("5\n");
    await visitor.page.close();
  });
}

test("rules, entries, fields and places of 5999807 open", async ({ visitor, page, browser }) => {
  const { links, byRules, onExample } = of("5999807");
  await page.goto(ADDRESS + links.entry);
  await expect(visitor.log).toContainText(/link.rules\n14\n.*a \* b\n49\n/s);
  await page.goto(ADDRESS + links.rules);
  await expect(visitor.editor).toHaveText("γ ⊢ x ⇓ ⟨7; γ⟩");

  const ruled = await visitorWith(browser, byRules);
  await expect(ruled.page.getByRole("status")).toHaveText(/Step 3 of \d+$/);
  await ruled.showProgram();
  await expect(ruled.page.getByLabel("C-- rules")).toHaveValue("seven.rules");
  await expect(ruled.page.locator("#expected")).toContainText("test.cc.output");
  await ruled.choose("sum.xy");
  expect(await ruled.run()).toMatch(/^10\n/m);

  const lazy = await visitorWith(browser, onExample);
  await expect(lazy.page.getByLabel("File or example")).toHaveValue("examples/lazy.xy");
  await expect(lazy.page.getByLabel("Course form")).toHaveValue("on");
  await lazy.press("New");
  await expect(lazy.page.getByLabel("Course form")).toHaveValue("off");
  for (const { page } of [ruled, lazy]) await page.close();
});
