/** Copying, also on plain http, where a page has no clipboard. */

import { announce } from "./announce.ts";
import { element } from "./dom.ts";

function confirm(what: string, button: HTMLElement): void {
  announce(`Copied ${what}.`);
  button.classList.add("copied");
  setTimeout(() => button.classList.remove("copied"), 1500);
}

/** The older way copies a selection. If that fails too, the text stays selected for the user to copy. */
function copyBySelection(text: string, what: string, button: HTMLElement): void {
  const box = element("textarea", { value: text, readOnly: true, rows: 4, ariaLabel: `Copy ${what} from here` });
  button.parentElement?.after(box);
  box.focus({ preventScroll: true });
  box.select();
  box.addEventListener("blur", () => box.remove(), { once: true });
  if (!document.execCommand("copy")) {
    box.scrollIntoView({ block: "nearest" });
    return;
  }
  button.focus();
  confirm(what, button);
}

export async function copy(text: string, what: string, button: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    confirm(what, button);
  } catch {
    copyBySelection(text, what, button);
  }
}
