/** Keeps the address, the boxes and the results in step. */

import { boxesIn } from "./address.ts";
import { announceNoted, note } from "./announce.ts";
import { fields, fill, setControls, textOf } from "./boxes.ts";
import { find } from "./dom.ts";
import { Engine } from "./engine.ts";
import { exampleLists } from "./examples.ts";
import { record } from "./history.ts";
import { type Boxes, type Button, type News, NOTHING, type Reply } from "./protocol.ts";
import { offerLinks } from "./share.ts";
import { isOutdated, isShown, outdate, show } from "./show.ts";
import { followReleases, keepForOffline } from "./storing.ts";

/** In the order in which they are asked for. Each is the id of its element. */
const PARTS = ["understood", "result", "verdict", "terms", "values", "plot", "worked", "cases", "code"];
const ESSENTIAL = ["understood", "result"];
const SPOKEN = [...ESSENTIAL, "verdict"];
/** Those that are laid out for the width of the page. */
const FITTED = ["understood", "result", "plot", "worked", "cases"];
/** A pause in typing, in ms. */
const PAUSE = 150;

const engine = new Engine(report);
const fold = find<HTMLDetailsElement>("#worked-fold");
let boxes: Boxes = {};
/** The question that was last chosen by its button. */
let chosen: Button | null = null;
let isRecorded = true;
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
  if (news.kind === "failed") keepForOffline(); // a newer release may mend it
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

function present(part: string, reply: Reply): void {
  if (SPOKEN.includes(part) && !isShown(part, reply)) note(part, reply);
  show(part, reply);
  if (part === "values") setControls(find("#value-boxes"), reply.controls, boxes);
}

function recordTyping(): void {
  if (!isRecorded) record(boxes, true);
  isRecorded = true;
}

/** A question that a button chose ends when the problem becomes one for which it is not offered. */
function dropChoiceUnless(offers: Reply): void {
  if (!chosen || offers.buttons.some((button) => button.label === chosen?.label)) return;
  if (offers.refusal) return; // the text is only half typed
  const stale = Object.entries(chosen.boxes).filter(([name, text]) => text && boxes[name] === text);
  chosen = null;
  boxes = { ...boxes, ...Object.fromEntries(stale.map(([name]) => [name, ""])) };
  fill(
    boxes,
    fields().filter((field) => stale.some(([name]) => name === field.name)),
  );
  record(boxes, true);
}

/** The questions and options are those of the problem at hand. False if a newer change has dropped the work. */
async function refreshControls(): Promise<boolean> {
  let offers = await ask("offers");
  if (offers) {
    const before = boxes;
    dropChoiceUnless(offers);
    if (boxes !== before) offers = await ask("offers");
  }
  if (!offers) return false;
  // While a text is half typed its buttons stay, so that the page does not jump at every key.
  if (!offers.refusal || !boxes.problem?.trim()) show("offers", { ...offers, refusal: null });
  for (const part of ["options", "route", "style"]) {
    const reply = await ask(part);
    if (!reply) return false;
    const generated = reply.controls.filter((control) => control.name !== "input"); // the input has its own box
    if (part === "options") find("#input-label").hidden = generated.length === reply.controls.length;
    setControls(find(`#${part}`), generated, boxes);
  }
  return true;
}

function clearOutdated(): void {
  for (const part of PARTS.filter(isOutdated)) present(part, NOTHING);
}

/** Ask for each part in turn. It ends early if a newer change drops its question. */
async function refresh(): Promise<void> {
  width = roomIn("result");
  if (!(await refreshControls())) return;
  for (const part of PARTS) {
    if (!isOutdated(part) || (part === "worked" && !fold.open)) continue;
    const reply = await ask(part);
    if (!reply) return;
    // An answer bears on the other parts only through how the problem is read: one in x settles y' + y = x.
    if (part === "understood" && !isShown(part, reply)) PARTS.forEach(outdate);
    present(part, reply);
    if (part === "verdict") announceNoted();
    if (reply.refusal && ESSENTIAL.includes(part)) break;
  }
  clearOutdated();
  announceNoted();
  setState("done");
  keepForOffline();
}

function update(delay = 0, parts = PARTS): void {
  const isEmpty = !boxes.problem?.trim();
  find("#examples").hidden = !isEmpty;
  document.body.toggleAttribute("data-hidden", boxes.hide === "yes");
  find("#share-answer").hidden = !boxes.answer?.trim();
  engine.drop();
  const wasStopped = document.body.dataset.state === "stopped";
  for (const part of wasStopped ? PARTS : parts) outdate(part);
  if (isEmpty) clearOutdated();
  setState("working");
  clearTimeout(timer);
  timer = setTimeout(() => {
    recordTyping();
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
  chosen = null;
  show("offers", NOTHING);
  isRecorded = true;
  find<HTMLInputElement>("#share-hidden").checked = boxes.hide === "yes";
  fill(boxes);
  update();
}

function choose(button: Button): void {
  recordTyping();
  if (button.is_chosen !== null) chosen = button;
  boxes = { ...boxes, ...button.boxes };
  fill(
    boxes,
    fields().filter((field) => field.name in button.boxes),
  );
  record(boxes, false);
  update();
}

/** The parts that a box bears on. */
function partsAfter(name: string): string[] {
  if (name === "answer") return SPOKEN;
  return name.startsWith("plot_") ? ["plot"] : PARTS;
}

addEventListener("hashchange", openAddress);
addEventListener("choose", (event) => choose((event as CustomEvent<Button>).detail));
addEventListener("input", (event) => {
  const field = fields().find((candidate) => candidate === event.target);
  if (!field) return;
  boxes = { ...boxes, [field.name]: textOf(field) };
  isRecorded = false;
  update(PAUSE, partsAfter(field.name));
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
  recordTyping();
  engine.stop();
  clearOutdated();
  setState("stopped");
  find("#resume").focus();
});
find("#resume").addEventListener("click", () => {
  update();
  find("#problem").focus({ preventScroll: true }); // as the button goes away
});
find("#reload").addEventListener("click", () => {
  recordTyping();
  location.reload(); // since the files of this release may be gone
});

find("#example-lists").append(...exampleLists());
offerLinks(() => boxes);
followReleases(recordTyping);
openAddress();
