/** Prints the size of the download, the time to the first result, and the time per problem. */

import { readFileSync } from "node:fs";
import { loadavg } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { follow, launch, settled } from "./browser.js";
import { DIST } from "./host.js";

const VISITS = 3;

/** @param {number[]} values */
function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/**
 * The time in ms from a new problem to its typeset formula, and to all else that is shown unasked.
 * @param {import("playwright-core").Page} page
 * @param {string} problem
 */
async function timeOf(page, problem) {
  await follow(page, {});
  await settled(page);
  return page.evaluate(
    async (hash) => {
      const start = performance.now();
      /** @param {string} selector */
      const until = (selector) =>
        new Promise((resolve) => {
          const observer = new MutationObserver(() => {
            if (!document.querySelector(selector)) return;
            observer.disconnect();
            resolve(performance.now() - start);
          });
          observer.observe(document.body, { attributes: true, childList: true, subtree: true });
        });
      location.hash = hash;
      const [formula, all] = await Promise.all([until("#result > *"), until('[data-state="done"] #result > *')]);
      if (document.querySelector("#result .refusal")) throw new Error(`${hash} was refused`);
      return { formula: Number(formula), all: Number(all) };
    },
    `#problem=${encodeURIComponent(problem)}`,
  );
}

/** @type {{ name: string, transform: string }[]} */
const inputs = JSON.parse(readFileSync(new URL("../../benchmarks/inputs.json", import.meta.url), "utf8"));
console.log(`load average ${loadavg()[0]?.toFixed(1)} at the start`);

/**
 * The time in s from opening an address in a new tab to its typeset formula.
 * @param {import("playwright-core").Page} page
 * @param {string} address
 */
async function visitTime(page, address) {
  const start = performance.now();
  await page.goto(`${address}#problem=1/(s+1)`);
  await page.locator("#result .katex").waitFor();
  return (performance.now() - start) / 1000;
}

/** @param {string[]} names */
function sizeOf(names) {
  const files = Array.from(new Set(names), (name) => readFileSync(join(DIST, name)));
  const [plain, packed] = [files, files.map((file) => gzipSync(file))].map((all) => Buffer.concat(all).length / 1e6);
  return `${plain?.toFixed(1)} MB in ${files.length} files, ${packed?.toFixed(1)} MB with gzip`;
}

const firsts = [];
const seconds = [];
for (let visit = 1; visit <= VISITS; visit++) {
  const { page: firstTab, host, close } = await launch();
  firsts.push(await visitTime(firstTab, host.address));
  const needed = [...host.asked];
  await firstTab.locator("#stored").waitFor();
  await firstTab.close();
  const page = await firstTab.context().newPage();
  seconds.push(await visitTime(page, host.address));
  await settled(page);
  if (visit === VISITS) {
    console.log(`download until the first result: ${sizeOf(needed)}`);
    console.log(`stored for offline use: ${sizeOf(host.asked)}`);
    console.log(`first result, with an empty cache: ${median(firsts).toFixed(1)} s`);
    console.log(`first result, on a second visit: ${median(seconds).toFixed(1)} s`);
    console.log(`load average ${loadavg()[0]?.toFixed(1)}\n`);
    console.log("| input (ms) | formula | with plot, cases and code |\n| --- | --- | --- |");
    for (const { name, transform } of inputs) {
      const times = [];
      // The last solution is remembered, so each run types another number of spaces.
      for (let run = 0; run < 5; run++) times.push(await timeOf(page, transform + " ".repeat(run)));
      const [formula, all] = [times.map((time) => time.formula), times.map((time) => time.all)].map(median);
      console.log(`| ${name} | ${formula?.toFixed(0)} | ${all?.toFixed(0)} |`);
    }
  }
  await close();
}
