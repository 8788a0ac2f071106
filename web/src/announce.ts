/** What a screen reader says unasked. It gets plain text, as it cannot be relied on to read typeset mathematics so. */

import { find } from "./dom.ts";
import type { Reply } from "./protocol.ts";

const waiting = new Map<string, string>();

export function announce(text: string): void {
  find("#announcement").replaceChildren(text);
}

/** Keep what a changed part says until typing has paused and the essential parts are there. */
export function note(part: string, reply: Reply): void {
  const refusal = reply.refusal ? [`Error: ${reply.refusal.message}`] : [];
  waiting.set(part, [reply.spoken, ...reply.warnings.map((text) => `Warning: ${text}`), ...refusal].join("\n").trim());
}

export function announceNoted(): void {
  const text = Array.from(waiting.values()).filter(Boolean).join("\n");
  waiting.clear();
  if (text) announce(text);
}
