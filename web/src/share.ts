/** The buttons that copy a link. */

import { hashOf } from "./address.ts";
import { copy } from "./clipboard.ts";
import { find } from "./dom.ts";
import type { Boxes } from "./protocol.ts";

export function offerLinks(current: () => Boxes): void {
  const hides = find<HTMLInputElement>("#share-hidden");
  for (const [button, hasAnswer] of [
    [find("#share"), false],
    [find("#share-answer"), true],
  ] as const) {
    button.addEventListener("click", () => {
      const boxes = { ...current(), hide: hides.checked ? "yes" : "", ...(hasAnswer ? {} : { answer: "" }) };
      copy(new URL(hashOf(boxes), location.href).href, "the link", button);
    });
  }
}
