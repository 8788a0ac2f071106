/** The page in Firefox as it is shipped. Playwright drives only its own build of it, so this uses Puppeteer. */

import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { pathOf, TIMEOUT } from "./browser.js";
import { startHost } from "./host.js";

test("Firefox solves, marks and draws, and does so offline", async (t) => {
  const executablePath = pathOf("firefox-esr", "FIREFOX");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: TIMEOUT });
  t.after(() => browser.close());
  const host = await startHost();
  t.after(() => host.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(TIMEOUT);

  /** The formulas of the result, or else why there are none. */
  async function result() {
    await page.waitForSelector('body[data-state="done"], body[data-engine="failed"]');
    return page.$$eval("#result annotation, .refusal, #failure:not(:empty)", (all) => all.map((x) => x.textContent));
  }

  await page.goto(host.address);
  await page.type("#problem", "1/s^2");
  assert.deepEqual(await result(), ["f(t) = t"]);
  await page.waitForSelector("body[data-stored]");

  host.isDown = true;
  await page.type("#answer", "2t");
  assert.deepEqual(await result(), ["f(t) = t"]);
  assert.ok(await page.$('[data-verdict="wrong"]'));

  await page.goto(`${host.address}index.html#problem=Find the step response of 2/(s+2).&answer=1 - e^(-2t)`);
  assert.deepEqual(await result(), ["y(t) = 1 - e^{-2t}"]);
  assert.ok(await page.$('[data-verdict="correct"]'));
  assert.ok(await page.$eval("#plot img", (image) => image.decode().then(() => image.naturalWidth > 0)));
});
