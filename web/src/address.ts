/** The state of the page, as it stands after the # of its address. */

import type { Boxes } from "./protocol.ts";

/** Unlike URLSearchParams this leaves + a plus. A stray % stays too. */
function decoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (digits) => Number.parseInt(digits, 16));
    return new TextDecoder().decode(bytes);
  });
}

/** Brackets too, since chats and Markdown end a link at one. */
function encoded(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*]/g, (sign) => {
    return `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  });
}

export function boxesIn(hash: string): Boxes {
  const entries = hash.matchAll(/[#&]([^&=]+)=([^&]*)/g);
  return Object.fromEntries(Array.from(entries, ([, name, text]) => [decoded(name ?? ""), decoded(text ?? "")]));
}

export function hashOf(boxes: Boxes): string {
  const entries = Object.entries(boxes).filter(([, text]) => text !== "");
  return `#${entries.map(([name, text]) => `${encoded(name)}=${encoded(text)}`).join("&")}`;
}
