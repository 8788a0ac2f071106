/** The page where people meet it: offline, after a new release, and on plain http. */

import assert from "node:assert/strict";
import { appendFileSync, cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { writeRelease } from "../release.js";
import { follow, LONG_WORK, latexIn, launch, PLAIN_HOST, settled } from "./browser.js";
import { DIST } from "./host.js";

/** @typedef {import("playwright-core").Page} Page */

/**
 * A problem that needs most of what loads late: words, a verdict and a plot.
 * @param {Page} page
 */
async function assertWorks(page) {
  await follow(page, { problem: "Find the step response of G(s) = 2/(s+2).", answer: "1 - e^(-2t)" });
  await settled(page);
  assert.deepEqual(await page.locator(".refusal").allTextContents(), []);
  assert.deepEqual(await latexIn(page, "result"), ["y(t) = 1 - e^{-2t}"]);
  assert.equal(await page.getAttribute("#verdict", "data-verdict"), "correct");
  assert.equal(await page.locator("#plot img").count(), 1);
}

/** A copy of the build with another style sheet, made into a release of its own. */
async function nextRelease() {
  const folder = mkdtempSync(join(tmpdir(), "symresp-release-"));
  cpSync(DIST, folder, { recursive: true, filter: (file) => !/(index\.html|offline\.js)$/.test(file) });
  const scripts = join(folder, "app", String(readdirSync(join(folder, "app"))[0]));
  appendFileSync(join(scripts, "style.css"), ":root{--release:next}");
  await writeRelease(folder, scripts);
  return folder;
}

/** @param {Page} page */
function storedFiles(page) {
  return page.evaluate(async () => {
    const stores = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return stores.flat().map((request) => request.url);
  });
}

test("after one visit", async (t) => {
  const { page, host, close } = await launch();
  t.after(close);
  await page.goto(`${host.address}#problem=1/(s+1)`);
  await page.locator("#stored").waitFor();
  host.isDown = true;

  await t.test("the open page works offline, with topics that it has not yet used", () => assertWorks(page));

  await t.test("work can be stopped offline", async () => {
    await follow(page, LONG_WORK);
    await page.getByRole("button", { name: "Stop" }).click();
    await assertWorks(page);
  });

  await t.test("the page opens offline", async () => {
    await page.goto(`${host.address}index.html?from=mail`);
    await assertWorks(page);
  });

  const next = await nextRelease();
  t.after(() => rmSync(next, { recursive: true }));
  const before = await storedFiles(page);
  Object.assign(host, { isDown: false, folder: next, lacks: /checking\.bundle/, asked: [] });

  await t.test("a release that is half uploaded changes nothing", async () => {
    await page.evaluate(async () => {
      const worker = (await (await navigator.serviceWorker.ready).update()).installing;
      if (worker?.state === "installing") await new Promise((end) => worker.addEventListener("statechange", end));
    });
    assert.ok(host.asked.some((name) => host.lacks?.test(name)));
    assert.deepEqual(await storedFiles(page), before);
  });

  await t.test("a new release replaces the stored one whole, and keeps the problem", async () => {
    Object.assign(host, { lacks: null, asked: [] });
    const scripts = String(readdirSync(join(next, "app"))[0]);
    await page.reload({ waitUntil: "commit" });
    await page.locator(`script[src*="${scripts}"]`).waitFor({ state: "attached" });
    host.isDown = true;
    await settled(page);
    assert.match(await page.inputValue("#problem"), /^Find the step response/);
    await assertWorks(page);
    const stored = await storedFiles(page);
    assert.equal(stored.length, before.length);
    assert.deepEqual(
      stored.filter((url) => url.includes("/app/") && !url.includes(scripts)),
      [],
    );
    assert.deepEqual(
      host.asked.filter((name) => name.startsWith("runtime/")),
      [],
      "Python is fetched again",
    );
  });
});

test("on plain http", async (t) => {
  const { page, host, close } = await launch();
  t.after(close);
  const address = host.address.replace("127.0.0.1", PLAIN_HOST);
  await page.goto(`${address}#problem=1/(s+1)&hide=yes`);
  await settled(page);
  assert.equal(await page.evaluate(() => isSecureContext), false);

  await t.test("a topic is fetched when it is first needed, and a failure to fetch it is told", async () => {
    assert.deepEqual(
      host.asked.filter((name) => name.endsWith(".bundle")).map((name) => name.split("/").at(-1)),
      ["first.bundle"],
    );
    host.lacks = /wording\.bundle/;
    await follow(page, { problem: "Find the Laplace transform of t." });
    await settled(page);
    assert.match(await page.innerText("#understood"), /could not be fetched/);
    host.lacks = null;
    await assertWorks(page);
  });

  await t.test("a formula is copied without the clipboard's interface", async () => {
    await page.getByRole("button", { name: "Copy LaTeX" }).click();
    await page.locator("#announcement", { hasText: "Copied as LaTeX" }).waitFor({ state: "attached" });
    await page.fill("#answer", "");
    await page.press("#answer", "ControlOrMeta+v");
    assert.equal(await page.inputValue("#answer"), "y(t) = 1 - e^{-2t}");
  });

  await t.test("where that is refused too, the text is shown selected", async () => {
    await page.evaluate(() => Object.assign(document, { execCommand: () => false }));
    await page.getByRole("button", { name: "Copy link", exact: true }).click();
    const selected = await page.locator("textarea:focus").evaluate((/** @type {HTMLTextAreaElement} */ box) => {
      return box.value.slice(box.selectionStart, box.selectionEnd);
    });
    assert.ok(selected.startsWith(`${address}#problem=Find`));
  });
});
