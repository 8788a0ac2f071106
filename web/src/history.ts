/** The address follows the boxes, but what a link opened stays one step back. */

import { hashOf } from "./address.ts";
import type { Boxes } from "./protocol.ts";

/** Typing makes one entry in the history, and then changes it. A click on a question makes an entry of its own. */
export function record(boxes: Boxes, isTyped: boolean): void {
  const hash = hashOf(boxes);
  if (hash === (location.hash || "#")) return;
  if (isTyped && history.state === "typed") history.replaceState("typed", "", hash);
  else history.pushState(isTyped ? "typed" : null, "", hash);
}
