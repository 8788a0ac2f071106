/** The built page in Chromium. The tests share one tab, as Python takes seconds to start. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import axe from "axe-core";
import { follow, LONG_WORK, latexIn as latexOf, launch, settled, TIMEOUT } from "./browser.js";

const { page, host, requests, complaints, close } = await launch();
const address = host.address;

/** @param {Record<string, string>} boxes */
async function open(boxes) {
  await follow(page, boxes);
  await settled(page);
}

/**
 * @param {string} box
 * @param {string} text
 */
async function type(box, text) {
  await page.fill(`[name=${box}]`, text);
  await settled(page);
}

/** @param {string} part */
function latexIn(part) {
  return latexOf(page, part);
}

/** @param {string} label */
async function press(label) {
  await page.getByRole("button", { name: label, exact: true }).press("Enter");
  await settled(page);
}

/** @param {string} label */
async function copied(label) {
  const button = page.locator(`button:text-is("${label}")`).first();
  await button.and(page.locator(":not(.copied)")).click();
  await button.and(page.locator(".copied")).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** @param {string} id */
async function unfold(id) {
  await page.locator(`#${id}:not([open]) summary`).press("Enter");
}

before(() => page.goto(`${address}#problem=1/(s+2)&answer=e%5E(-2t)`));
after(close);

test("loading shows progress, and a link gives its result and verdict", async () => {
  await page.getByRole("progressbar").waitFor();
  await settled(page);
  assert.equal(await page.inputValue("#problem"), "1/(s+2)");
  assert.deepEqual(await latexIn("result"), ["f(t) = e^{-2t}"]);
  assert.equal(await page.getAttribute("[data-verdict]", "data-verdict"), "correct");
});

test("an empty page offers examples, and each works", async () => {
  await open({});
  assert.equal(await page.locator(".part > *").count(), 0);
  const examples = await page.locator("#examples a").all();
  assert.ok(examples.length >= 3);
  for (const example of examples) {
    await example.press("Enter");
    await page.locator("#examples").waitFor({ state: "hidden" });
    await settled(page);
    assert.ok((await page.locator("#result > *").count()) > 0);
    assert.deepEqual(await page.locator(".refusal, .not-typeset").allInnerTexts(), []);
    await page.goBack();
    await page.locator("#examples").waitFor();
  }
});

test("the options follow the topic, keep the focus, and name one that does not apply", async () => {
  const names = () => page.locator("#options [name]").evaluateAll((all) => all.map((x) => x.getAttribute("name")));
  await open({ problem: "1/s", input: "step", feedback: "1" });
  assert.deepEqual(await latexIn("result"), ["y(t) = 1 - e^{-t}"]);
  assert.ok(!(await names()).includes("general"));
  await type("feedback", "2");
  assert.equal(await page.evaluate(() => document.activeElement?.getAttribute("name")), "feedback");
  await type("input", "");
  assert.match(await page.innerText("#result .warning"), /“feedback” goes with system/);
  await type("feedback", "");
  assert.deepEqual(await names(), ["kind", "initial", "until", "assume"]);
  await page.selectOption("[name=kind]", "metrics");
  await settled(page);
  assert.ok((await names()).includes("settling"));
  assert.ok(await page.isHidden("#input"));
  await open({});
});

test("typing gives the problem as read, the formula, a plot and an address", async () => {
  await open({});
  await page.locator("#problem").pressSequentially("1/(s+1)");
  await type("input", "step");
  assert.deepEqual(await latexIn("understood"), ["G(s) = \\frac{1}{s + 1}"]);
  assert.deepEqual(await latexIn("result"), ["y(t) = 1 - e^{-t}"]);
  const plot = page.getByRole("img", { name: "Plot of y(t) against t" });
  await plot.evaluate((/** @type {HTMLImageElement} */ image) => image.decode());
  assert.equal(new URL(page.url()).hash, "#problem=1%2F%28s%2B1%29&input=step");
});

test("the result is copied as LaTeX, text and code", async () => {
  await open({ problem: "1/(s+1)", input: "step" });
  assert.equal(await copied("Copy LaTeX"), "y(t) = 1 - e^{-t}");
  assert.equal(await copied("Copy text"), "y(t) = 1 - e^(-t)");
  assert.match(await copied("Copy Python"), /^def y\(t\):/m);
});

test("a form and a house style change the formula", async () => {
  await open({ problem: "1/(s^2+1)" });
  await unfold("style-fold");
  await page.selectOption("[name=form]", "complex");
  await page.selectOption("[name=imaginary]", "i");
  await settled(page);
  assert.match((await latexIn("result")).join(), /e\^\{-i ?t\}/);
});

test("the worked solution opens", async () => {
  await open({ problem: "1/(s(s+1))" });
  await unfold("worked-fold");
  await page.locator("#worked", { hasText: "partial fractions" }).waitFor();
  assert.equal(await page.locator("[name=route] [value=variation]").count(), 0);
  assert.match((await latexIn("worked")).at(-1) ?? "", /^f\(t\) = 1 - e\^\{-t\}/);
  await type("problem", "y'' + y = t");
  await page.selectOption("[name=route]", "variation");
  await page.locator("#worked", { hasText: "Wronskian" }).waitFor();
  await page.locator("#worked-fold summary").press("Enter");
});

test("a parameter gives cases, and a sequence a plot", async () => {
  await open({ problem: "1/(s(s+a))" });
  assert.match((await latexIn("cases")).join(), /t & a = 0/);
  await open({ problem: "z/(z-2)" });
  assert.deepEqual(await latexIn("result"), ["x[n] = 2^{n}"]);
  assert.equal(await page.getByRole("img", { name: "against n" }).count(), 1);
});

test("each verdict is shown, and none without an answer", async () => {
  await open({ problem: "1/(3s+3)" });
  const answers = {
    correct: "e^(-t)/3",
    rounded: "0.333 e^(-t)",
    undecided: "e^(-t) (sin(t^2)^2 + cos(t^2)^2)/3",
    wrong: "e^(-t)",
  };
  for (const [verdict, answer] of Object.entries(answers)) {
    await type("answer", answer);
    assert.equal(await page.getAttribute("[data-verdict]", "data-verdict"), verdict);
  }
  assert.match(await page.innerText("[data-verdict]"), /wrong coefficient/);
  await type("answer", "");
  assert.equal(await page.locator("[data-verdict]").count(), 0);
});

test("an answer can settle how the problem is read", async () => {
  await open({ problem: "y' + y = x" });
  assert.equal(await page.locator("#understood .refusal").count(), 1);
  await type("answer", "x - 1 + e^(-x)");
  assert.equal(await page.getAttribute("[data-verdict]", "data-verdict"), "correct");
  assert.equal(await page.getByRole("img", { name: "against x" }).count(), 1);
});

test("an error points at its place, in its own box", async () => {
  await open({ problem: "1/(s+1)", input: "2 sin(t", answer: "1" });
  assert.equal(await page.innerText(".refusal mark"), "(");
  assert.equal(await page.getAttribute("[aria-invalid]", "name"), "input");
  assert.equal(await page.locator("#result > *, [data-verdict]").count(), 0);
  await page.locator(".place").press("Enter");
  await page.keyboard.type(" ");
  await settled(page);
  assert.equal(await page.inputValue("#input"), "2 sin t");
  assert.equal(await page.locator("[aria-invalid]").count(), 0);
});

test("each line of working is typeset beside its mark, and the first slip stands out", async () => {
  await open({ problem: "y' + y = 1, y(0) = 0" });
  await type("answer", "sY + Y = 1/s");
  assert.equal(await page.getAttribute(".line", "data-mark"), "correct");
  await type("answer", "Transform both sides\nsY + Y = 1/s\nY = 1/s + 1/(s+1)\ny = 1 + e^(-t)");
  const marks = await page.locator(".line").evaluateAll((all) => all.map((line) => line.getAttribute("data-mark")));
  assert.deepEqual(marks, ["prose", "correct", "wrong", "follows"]);
  assert.match(await page.innerText(".first-slip"), /^Line\s+3\b.*first slip/s);
  assert.match((await latexIn("verdict .first-slip .typed")).join(), /\\frac\{1\}\{s\} \+ \\frac\{1\}\{s \+ 1\}/);
  assert.match((await page.textContent("#announcement")) ?? "", /wrong: the first slip is in line 3/);
});

test("a transfer function offers its questions, and one ends with the problem that it was for", async () => {
  await open({ problem: "1/(s+1)" });
  await press("Step response");
  assert.deepEqual(await latexIn("result"), ["y(t) = 1 - e^{-t}"]);
  assert.equal(await page.innerText('[aria-pressed="true"]:focus'), "Step response");
  await press("Bode plot");
  assert.equal(new URL(page.url()).hash, "#problem=1%2F%28s%2B1%29&kind=frequency");
  await type("problem", "y' + y = 0, y(0) = 2");
  assert.deepEqual(await latexIn("result"), ["y(t) = 2e^{-t}"]);
  assert.equal(await page.locator(".warning, .refusal").count(), 0);
});

test("an input that is left over does not block an equation", async () => {
  await open({ problem: "1/(s+1)", input: "step" });
  await type("problem", "y' + y = 0, y(0) = 2");
  assert.deepEqual(await latexIn("result"), ["y(t) = 2e^{-t}"]);
  await press("Clear “input”");
  assert.equal(await page.inputValue("#input"), "");
  assert.equal(await page.locator(".warning").count(), 0);
});

test("a link is copied with or without the answer, and can hide the result", async () => {
  await open({ problem: "1/s^2", answer: "2t" });
  assert.equal(await copied("Copy link"), `${address}#problem=1%2Fs%5E2`);
  assert.equal(await copied("Copy link with my answer"), `${address}#problem=1%2Fs%5E2&answer=2t`);
  await page.locator("#share-hidden").press("Space");
  await page.goto(await copied("Copy link"));
  await page.getByRole("button", { name: "Show the result" }).waitFor();
  await type("answer", "3t");
  assert.equal(await page.getAttribute("#verdict", "data-verdict"), "wrong");
  assert.doesNotMatch(await page.innerText("#verdict"), /expected/);
  assert.equal(await page.locator(":is(#result, #cases, #worked, #terms) .katex, #plot img, .copies").count(), 0);
  await press("Show the result");
  assert.deepEqual(await latexIn("result"), ["f(t) = t"]);
  assert.equal(await page.evaluate(() => document.activeElement?.id), "result");
});

test("Back returns to the problem that a link opened, however much was typed", async () => {
  await page.goto(`${address}#problem=1/(s+7)`);
  await page.locator("#result", { hasText: "e^{-7t}" }).waitFor();
  await type("problem", "1/(s+8)");
  await type("problem", "1/(s+9)");
  await page.goBack();
  await page.locator("#result", { hasText: "e^{-7t}" }).waitFor();
  assert.equal(await page.inputValue("#problem"), "1/(s+7)");
  await page.goForward();
  await page.locator("#result", { hasText: "e^{-9t}" }).waitFor();
});

test("values for the plot change the plot, and not the formula", async () => {
  await open({ problem: "a/s^2", until: "10" });
  assert.match((await page.getAttribute("#plot img", "alt")) ?? "", /up to 10, .* to 11\./);
  await type("plot_a", "3");
  assert.match((await page.getAttribute("#plot img", "alt")) ?? "", /up to 10, .* to 32\./);
  assert.deepEqual(await latexIn("result"), ["f(t) = a t"]);
  assert.equal(await page.evaluate(() => document.activeElement?.getAttribute("name")), "plot_a");
});

test("the keyboard alone reaches every control, and results are announced in plain text", async () => {
  await open({});
  await page.focus("#problem");
  await page.keyboard.type("1/(s+4)");
  await settled(page);
  assert.equal(await page.textContent("#announcement"), "Result: f(t) = e^(-4t)");
  await type("answer", "e^(-4t)");
  assert.match((await page.textContent("#announcement")) ?? "", /^Your answer is correct/);
  const controls = await page.locator("body :is(a, button, input, select, textarea, summary):visible").count();
  await page.focus("#problem");
  for (let reached = 1; reached < controls; ) {
    await page.keyboard.press("Tab");
    const tag = await page.evaluate(() => document.activeElement?.tagName);
    assert.notEqual(tag, "BODY", `the end came after ${reached} of ${controls} controls`);
    if (tag !== "DIV" && tag !== "P") reached++; // a wide formula takes the focus too
  }
  assert.equal(await page.innerText(":focus"), "Licences");
});

test("markup stays text in every box", async () => {
  const markup = '<img id="planted" src="x"><script id="planted">document.title = "planted"</script>';
  const boxes = await page.locator("main [name]").evaluateAll((all) => all.map((box) => box.getAttribute("name")));
  assert.ok(boxes.includes("answer") && boxes.includes("variable"));
  let refused = 0;
  for (const text of [markup, "\\href{planted}{1} \\color{red} \\rule{9em}{9em}"]) {
    for (const box of boxes) {
      await open({ problem: "1/(s+1)", input: "step", [String(box)]: text });
      refused += await page.locator(".refusal").count();
      assert.equal(await page.locator("#planted, .part :is(a, script, mspace[mathbackground])").count(), 0);
    }
  }
  assert.ok(refused > boxes.length);
  await open({ problem: markup });
  assert.match(await page.innerText(".place"), /<img id="planted"/);
});

test("it fits a phone, with targets of 44 px, and axe finds no barrier in either colour scheme", async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  await page.evaluate(axe.source);
  /** @type {Record<string, string>[]} */
  const views = [
    {},
    { problem: "y'' + 2y' + 5y = a t u(t - 1), y(0) = 1", answer: "y(0) = 1\ny = e^(-t)", form: "phase", until: "9" },
    { problem: "1/(s+1", hide: "yes" },
  ];
  for (const boxes of views) {
    await page.locator("details").evaluateAll((all) => all.map((fold) => fold.setAttribute("open", "")));
    await open(boxes);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
    const small = await page.locator(":is(a, button, input, select, textarea, summary):visible").evaluateAll((all) => {
      const side = (/** @type {DOMRect} */ box) => Math.min(box.width, box.height);
      return all.filter((target) => side(target.getBoundingClientRect()) < 44).map((target) => target.outerHTML);
    });
    assert.deepEqual(small, []);
    for (const colorScheme of /** @type {const} */ (["dark", "light"])) {
      await page.emulateMedia({ colorScheme });
      const faults = "axe.run().then((report) => report.violations.map((x) => x.help + x.nodes[0].html))";
      assert.deepEqual(await page.evaluate(faults), []);
    }
  }
});

test("long work can be stopped, and gives way to a newer problem", async () => {
  await follow(page, LONG_WORK);
  await page.locator('[data-state="done"], #stop:visible').first().waitFor();
  assert.equal(await page.getAttribute("body", "data-state"), "working", "the problem is no longer long work");
  const stopped = page.workers()[0]?.waitForEvent("close");
  await page.getByRole("button", { name: "Stop" }).click();
  await stopped;
  assert.match(await page.innerText("#status"), /Stopped/);

  await page.getByRole("button", { name: "Start again" }).click();
  await page.getByRole("button", { name: "Stop" }).waitFor();
  await page.locator("#understood:not(.stale)").waitFor();
  await type("problem", "1/(s+5)");
  assert.deepEqual(await latexIn("result"), ["f(t) = e^{-5t}"]);
});

test("a download that fails is reported", async () => {
  const context = await page.context().browser()?.newContext({ serviceWorkers: "block" });
  assert.ok(context);
  const tab = await context.newPage();
  tab.setDefaultTimeout(TIMEOUT);
  host.lacks = /\.wasm$/;
  await tab.goto(address);
  await tab.getByRole("button", { name: "Try again" }).waitFor();
  assert.match(await tab.innerText("#status"), /did not load.*404/);
  host.lacks = null;
  await context.close();
});

test("nothing was asked of another host or path, and nothing failed", () => {
  assert.ok(
    requests.some((url) => url.endsWith("pyodide.asm.wasm")),
    "the worker's requests are seen too",
  );
  assert.deepEqual(
    requests.filter((url) => !url.startsWith(address) && !url.startsWith("data:")),
    [],
  );
  assert.deepEqual(complaints, []);
});
