/** The links on the empty page. */

import { hashOf } from "./address.ts";
import { element } from "./dom.ts";
import type { Boxes } from "./protocol.ts";

/** Set by build.js, from symresp/page/examples.py. */
declare const EXAMPLES: Record<string, Record<string, Boxes>>;

export function exampleLists(): HTMLElement[] {
  return Object.entries(EXAMPLES).map(([heading, examples]) => {
    const links = Object.entries(examples).map(([title, boxes]) => element("a", { href: hashOf(boxes) }, title));
    const list = element("ul", {}, ...links.map((link) => element("li", {}, link)));
    return element("div", {}, element("h3", {}, heading), list);
  });
}
