/** Replies as elements. */

import katex from "katex";
import { goTo, markInvalid } from "./boxes.ts";
import { copy } from "./clipboard.ts";
import { element, find } from "./dom.ts";
import type { Block, Button, Copy, MarkedLine, Place, Refusal, Reply } from "./protocol.ts";

/** Typesetting more characters of LaTeX at once would stall typing. */
const MOST_LATEX = 30_000;
/** How many characters stand on each side of an error's place. */
const CONTEXT = 40;

const MARKS: Record<string, string> = { correct: "✓", rounded: "≈", follows: "↳", wrong: "✗", undecided: "?" };

const shown = new Map<string, Reply>();

function typeset(latex: string, holder: HTMLElement, displayMode: boolean): HTMLElement {
  try {
    katex.render(latex, holder, { displayMode, fleqn: true, trust: false, strict: false, maxExpand: MOST_LATEX });
  } catch {
    holder.replaceChildren(element("code", { className: "not-typeset" }, latex));
  }
  return holder;
}

function lineOf(line: MarkedLine): HTMLElement {
  const mark = element("span", { className: "mark", ariaHidden: "true" }, MARKS[line.verdict] ?? "");
  const word = line.is_first_slip ? "first slip" : line.verdict === "prose" ? "" : line.verdict;
  const number = element(
    "small",
    { className: "number" },
    element("span", { className: "unseen" }, "Line "),
    `${line.number}`,
  );
  const typed = blockOf(line.line);
  typed.className = "typed";
  const findings = line.findings.map((finding) => element("div", { className: "finding" }, blockOf(finding)));
  const row = element("div", { className: line.is_first_slip ? "line first-slip" : "line" });
  row.dataset.mark = line.verdict;
  row.append(number, mark, typed, element("small", { className: "word" }, word), ...findings);
  return row;
}

function blockOf(block: Block): HTMLElement {
  if (block.kind === "line") return lineOf(block);
  if (block.kind === "formula") return typeset(block.latex, element("div", { className: "formula" }), true);
  if (block.kind === "picture") {
    return element("img", { src: `data:image/svg+xml,${encodeURIComponent(block.svg)}`, alt: block.description });
  }
  const spans = block.spans.map((span) => (span.is_latex ? typeset(span.text, element("span"), false) : span.text));
  return element("p", {}, ...spans);
}

function blocksOf(blocks: Block[]): HTMLElement[] {
  const size = JSON.stringify(blocks.filter((block) => block.kind !== "picture")).length;
  if (size <= MOST_LATEX) return blocks.map(blockOf);
  return [element("p", {}, "This is too long to typeset here.")];
}

function placeOf(place: Place): HTMLElement {
  const before = place.before.slice(-CONTEXT);
  const mark = element("mark", {}, place.at.trim() || "\u00a0");
  const where = `Go to character ${Array.from(place.before).length + 1} of the ${place.box}: `;
  const properties = { className: "place", onclick: () => goTo(place) };
  const caption = element("span", { className: "unseen" }, where);
  return element("button", properties, caption, before, mark, place.after.slice(0, CONTEXT));
}

function refusalOf(refusal: Refusal): HTMLElement {
  const holder = element("div", { className: "refusal" }, element("p", {}, refusal.message));
  if (refusal.place) holder.append(placeOf(refusal.place));
  return holder;
}

/** A click on it sends the event "choose" up the page. */
function buttonOf(button: Button): HTMLElement {
  const made = element("button", { ariaPressed: button.is_chosen?.toString() ?? null }, button.label);
  made.addEventListener("click", () =>
    made.dispatchEvent(new CustomEvent("choose", { bubbles: true, detail: button })),
  );
  return made;
}

function copiesOf(copies: Copy[]): HTMLElement {
  const buttons = copies.map((item) => {
    const button = element("button", {}, `Copy ${item.label}`);
    button.addEventListener("click", () => copy(item.text, `as ${item.label}`, button));
    return button;
  });
  return element("div", { className: "copies" }, ...buttons);
}

export function isShown(part: string, reply: Reply): boolean {
  return JSON.stringify(shown.get(part)) === JSON.stringify(reply);
}

/** Fill one part of the page. One that stays the same is not touched, so a screen reader does not repeat it. */
export function show(part: string, reply: Reply): void {
  const holder = find(`#${part}`);
  holder.classList.remove("stale");
  if (reply.verdict) holder.dataset.verdict = reply.verdict;
  if (isShown(part, reply)) return;
  shown.set(part, reply);
  markInvalid(Array.from(shown.values(), (each) => each.refusal?.place?.box));
  const focused = holder.contains(document.activeElement) ? document.activeElement?.textContent : null;
  holder.replaceChildren(...blocksOf(reply.blocks));
  if (reply.verdict) holder.querySelector(":scope > p")?.prepend(element("strong", {}, reply.verdict), ": ");
  holder.append(...reply.warnings.map((text) => element("p", { className: "warning" }, `Warning: ${text}`)));
  if (reply.refusal) holder.append(refusalOf(reply.refusal));
  if (reply.buttons.length > 0) holder.append(element("div", { className: "buttons" }, ...reply.buttons.map(buttonOf)));
  if (reply.copies.length > 0) holder.append(copiesOf(reply.copies));
  for (const formula of holder.querySelectorAll<HTMLElement>(".formula, p")) {
    if (formula.scrollWidth > formula.clientWidth) formula.tabIndex = 0; // so that the keyboard can scroll it
  }
  if (focused) {
    const twin = Array.from(holder.querySelectorAll("button")).find((button) => button.textContent === focused);
    (twin ?? holder).focus({ preventScroll: true });
  }
}

/** What a part shows no longer belongs to what is typed. */
export function outdate(part: string): void {
  const holder = find(`#${part}`);
  holder.classList.add("stale");
  delete holder.dataset.verdict;
}

export function isOutdated(part: string): boolean {
  return find(`#${part}`).classList.contains("stale");
}
