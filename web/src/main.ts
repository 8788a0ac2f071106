/** Keeps the address, the boxes and the results in step. */

import { boxesIn, hashOf } from "./address.ts";
import { fields, fill, setControls, textOf } from "./boxes.ts";
import { find } from "./dom.ts";
import { Engine } from "./engine.ts";
import { type Boxes, type News, NOTHING, type Reply } from "./protocol.ts";
import { isOutdated, isShown, outdate, show } from "./show.ts";

/** In the order in which they are asked for. Each is the id of its element. */
const PARTS = ["understood", "result", "verdict", "plot", "worked", "cases", "code"];
const ESSENTIAL = ["understood", "result"];
/** Those that are laid out for the width of the page. */
const FITTED = ["understood", "result", "plot", "worked", "cases"];
/** A pause in typing, in ms. */
const PAUSE = 150;

const engine = new Engine(report);
const fold = find<HTMLDetailsElement>("#worked-fold");
const missingControls = new Set(["style", "route"]);
let boxes: Boxes = {};
let width = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let resizeTimer: typeof timer;

/** The style sheet shows the line of each state. */
function setState(state: "working" | "done" | "stopped"): void {
  document.body.dataset.state = state;
}

function report(news: News): void {
  if (news.kind === "reply") return;
  document.body.dataset.engine = news.kind;
  if (news.kind === "failed") find("#failure").textContent = news.reason;
  if (news.kind === "loading") find<HTMLProgressElement>("progress").value = 0.9 * news.share;
}

/** In points of 10-point type. KaTeX sets formulas 1.1 times as large as the text: see style.css. */
function roomIn(part: string): number {
  const column = find(`#${part}`).closest(".column") ?? document.body;
  const em = 1.1 * Number.parseFloat(getComputedStyle(column).fontSize);
  return Math.round((10 * column.clientWidth) / em) - 10;
}

function ask(part: string): Promise<Reply | null> {
  return engine.ask({ part, boxes, width: roomIn(part) });
}

function clearOutdated(): void {
  for (const part of PARTS.filter(isOutdated)) show(part, NOTHING);
}

/** Ask for each part in turn. It ends early if a newer change drops its question. */
async function refresh(): Promise<void> {
  width = roomIn("result");
  // The options are those of the topic at hand, so they change with the problem.
  for (const part of ["options", ...missingControls]) {
    const reply = await ask(part);
    if (!reply) return;
    const generated = reply.controls.filter((control) => control.name !== "input"); // the input has its own box
    if (part === "options") find("#input-label").hidden = generated.length === reply.controls.length;
    setControls(find(`#${part}`), generated, boxes);
    missingControls.delete(part);
  }
  for (const part of PARTS) {
    if (!isOutdated(part) || (part === "worked" && !fold.open)) continue;
    const reply = await ask(part);
    if (!reply) return;
    // An answer bears on the other parts only through how the problem is read: one in x settles y' + y = x.
    if (part === "understood" && !isShown(part, reply)) PARTS.forEach(outdate);
    show(part, reply);
    if (reply.refusal && ESSENTIAL.includes(part)) break;
  }
  clearOutdated();
  setState("done");
}

function update(delay = 0, parts = PARTS): void {
  const isEmpty = !boxes.problem?.trim();
  find("#examples").hidden = !isEmpty;
  engine.drop();
  const wasStopped = document.body.dataset.state === "stopped";
  for (const part of wasStopped ? PARTS : parts) outdate(part);
  if (isEmpty) clearOutdated();
  setState("working");
  clearTimeout(timer);
  timer = setTimeout(() => {
    history.replaceState(null, "", hashOf(boxes));
    refresh();
  }, delay);
}

/** Not for a phone's keyboard, which changes only the height; nor at the cost of work in hand. */
function breakLinesAnew(): void {
  if (width === roomIn("result") || document.body.dataset.state !== "done") return;
  update(0, FITTED);
}

function openAddress(): void {
  boxes = boxesIn(location.hash);
  fill(boxes);
  update();
}

addEventListener("hashchange", openAddress);
addEventListener("input", (event) => {
  const field = fields().find((candidate) => candidate === event.target);
  if (!field) return;
  boxes = { ...boxes, [field.name]: textOf(field) };
  update(PAUSE, field.name === "answer" ? [...ESSENTIAL, "verdict"] : PARTS);
});
addEventListener("resize", () => {
  clearTimeout(resizeTimer);
  resizeTimer = setTimeout(breakLinesAnew, PAUSE);
});
fold.addEventListener("toggle", () => {
  if (fold.open) update(0, ["worked"]);
});
find("#examples").addEventListener("click", (event) => {
  if (event.target instanceof HTMLAnchorElement) find("#problem").focus({ preventScroll: true });
});
find("#stop").addEventListener("click", () => {
  clearTimeout(timer);
  engine.stop();
  clearOutdated();
  setState("stopped");
  find("#resume").focus();
});
for (const button of [find("#resume"), find("#reload")]) {
  button.addEventListener("click", () => {
    update();
    find("#problem").focus({ preventScroll: true }); // as the button goes away
  });
}

openAddress();
