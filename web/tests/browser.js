/** Chromium to drive the built page, and what the tests ask of it. */

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { startHost } from "./host.js";

/** In ms. It only matters when something is broken, so it allows for a very slow machine. */
export const TIMEOUT = 120_000;
/** Chromium finds it on loopback, but does not trust it as it does 127.0.0.1. */
export const PLAIN_HOST = "school.test";
/** Just within the package's size limits, and far longer than a test waits. */
export const LONG_WORK = { problem: "1/(s^480 + s + 1)", digits: "1000" };

/**
 * @param {string} program
 * @param {string} variable
 */
export function pathOf(program, variable) {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program));
  const path = process.env[variable] ?? onPath.find(existsSync);
  if (!path) throw new Error(`install ${program}, or give its path in ${variable}`);
  return path;
}

/** A blank tab in Chromium, a host that serves the page, and all that the tab requests or complains of. */
export async function launch() {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-proxy-server",
    `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`,
  ];
  const browser = await chromium.launch({ executablePath: pathOf("chromium", "CHROMIUM"), args });
  const host = await startHost();
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  context.setDefaultTimeout(TIMEOUT);
  const page = await context.newPage();
  /** @type {string[]} */
  const requests = [];
  /** @type {string[]} */
  const complaints = [];
  context.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  const close = async () => {
    await browser.close();
    host.close();
  };
  return { page, host, requests, complaints, close };
}

/**
 * The LaTeX of all that is typeset in a part.
 * @param {import("playwright-core").Page} page
 * @param {string} part
 */
export function latexIn(page, part) {
  return page.locator(`#${part} annotation`).allTextContents();
}

/**
 * Wait until all that was asked for is shown.
 * @param {import("playwright-core").Page} page
 */
export async function settled(page) {
  const body = page.locator('body[data-state="done"], body[data-engine="failed"]');
  await body.waitFor();
  if ((await body.getAttribute("data-engine")) === "failed") throw new Error(await page.innerText("#failure"));
}

/**
 * Follow a link within the loaded page.
 * @param {import("playwright-core").Page} page
 * @param {Record<string, string>} boxes
 */
export async function follow(page, boxes) {
  const entries = Object.entries(boxes).map(([name, text]) => `${name}=${encodeURIComponent(text)}`);
  await page.evaluate(
    (hash) => {
      history.replaceState(null, "", hash);
      dispatchEvent(new HashChangeEvent("hashchange"));
    },
    `#${entries.join("&")}`,
  );
}
