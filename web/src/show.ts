/** Replies as elements. */

import katex from "katex";
import { goTo, markInvalid } from "./boxes.ts";
import { element, find } from "./dom.ts";
import type { Block, Copy, Place, Refusal, Reply } from "./protocol.ts";

/** Typesetting more characters of LaTeX at once would stall typing. */
const MOST_LATEX = 30_000;
/** How many characters stand on each side of an error's place. */
const CONTEXT = 40;

const shown = new Map<string, Reply>();

function typeset(latex: string, holder: HTMLElement, displayMode: boolean): HTMLElement {
  try {
    katex.render(latex, holder, { displayMode, fleqn: true, trust: false, strict: false, maxExpand: MOST_LATEX });
  } catch {
    holder.replaceChildren(element("code", { className: "not-typeset" }, latex));
  }
  return holder;
}

function blockOf(block: Block): HTMLElement {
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
  const ariaLabel = `Go to character ${Array.from(place.before).length + 1} of the ${place.box}, after ${before}`;
  const properties = { className: "place", ariaLabel, onclick: () => goTo(place) };
  return element("button", properties, before, mark, place.after.slice(0, CONTEXT));
}

function refusalOf(refusal: Refusal): HTMLElement {
  const holder = element("div", { className: "refusal" }, element("p", {}, refusal.message));
  if (refusal.place) holder.append(placeOf(refusal.place));
  return holder;
}

/** Without a clipboard, as on plain http, the text is shown selected. */
async function copy(item: Copy, button: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(item.text);
    find("#announcement").textContent = `Copied as ${item.label}.`;
    button.classList.add("copied");
    setTimeout(() => button.classList.remove("copied"), 1500);
  } catch {
    const box = element("textarea", { value: item.text, readOnly: true, rows: 5, ariaLabel: `${item.label} to copy` });
    box.addEventListener("blur", () => box.remove());
    button.parentElement?.after(box);
    box.focus();
    box.select();
  }
}

function copiesOf(copies: Copy[]): HTMLElement {
  const buttons = copies.map((item) => {
    const button = element("button", {}, `Copy ${item.label}`);
    button.addEventListener("click", () => copy(item, button));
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
  holder.replaceChildren(...blocksOf(reply.blocks));
  if (reply.verdict) holder.prepend(element("strong", {}, reply.verdict));
  holder.append(...reply.warnings.map((text) => element("p", { className: "warning" }, `Warning: ${text}`)));
  if (reply.refusal) holder.append(refusalOf(reply.refusal));
  if (reply.copies.length > 0) holder.append(copiesOf(reply.copies));
  for (const formula of holder.querySelectorAll<HTMLElement>(".formula")) {
    if (formula.scrollWidth > formula.clientWidth) formula.tabIndex = 0; // so that the keyboard can scroll it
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
