/** The boxes and options: every element with a name. */

import { element } from "./dom.ts";
import type { Boxes, Control, Place } from "./protocol.ts";

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export function fields(): Field[] {
  return Array.from(document.querySelectorAll<Field>("main [name]"));
}

function isSwitch(field: Field): field is HTMLInputElement {
  return field.type === "checkbox";
}

export function textOf(field: Field): string {
  if (!isSwitch(field)) return field.value;
  return field.checked ? "yes" : "";
}

/** Options that are set are brought into view, so that a link hides nothing that bears on the result. */
export function fill(boxes: Boxes, chosen: Field[] = fields()): void {
  for (const field of chosen) {
    const text = boxes[field.name] ?? "";
    if (isSwitch(field)) field.checked = text === "yes";
    else field.value = text;
    const fold = field.closest("details");
    if (fold && text && field.name !== "kind") fold.open = true; // the question shows as a button, or in the result
  }
}

function fieldOf(control: Control): Field {
  const name = control.name;
  if (control.is_switch) return element("input", { name, type: "checkbox" });
  if (control.choices.length === 0)
    return element("input", { name, autocapitalize: "off", autocomplete: "off", spellcheck: false });
  return element("select", { name });
}

function setChoices(list: HTMLSelectElement, control: Control, text: string): void {
  if (Array.from(list.options, (option) => option.value).join() === ["", ...control.choices].join()) return;
  const choices = control.choices.map((choice, index) => new Option(control.captions[index] ?? choice, choice));
  list.replaceChildren(new Option("default", ""), ...choices);
  list.value = text;
}

function labelOf(control: Control, boxes: Boxes): HTMLElement {
  const field = fieldOf(control);
  const title = element("span", { className: "title" }, control.title);
  const hint = element("small", {}, control.hint);
  const label = element("label", { className: control.is_switch ? "switch" : "" }, title, field, hint);
  label.dataset.control = control.name;
  fill(boxes, [field]);
  return label;
}

/** Show these controls and no others. One that is there already stays in its place, and so keeps the focus. */
export function setControls(holder: HTMLElement, controls: Control[], boxes: Boxes): void {
  const present = new Map(Array.from(holder.querySelectorAll("label"), (label) => [label.dataset.control, label]));
  for (const [name, label] of present) {
    if (!controls.some((control) => control.name === name)) label.remove();
  }
  let previous: HTMLElement | undefined;
  for (const control of controls) {
    const label = present.get(control.name) ?? labelOf(control, boxes);
    label.querySelector("small")?.replaceChildren(control.hint);
    label.querySelector("input")?.setAttribute("placeholder", control.placeholder);
    const list = label.querySelector("select");
    if (list) setChoices(list, control, boxes[control.name] ?? "");
    if (!label.isConnected) {
      if (previous) previous.after(label);
      else holder.prepend(label);
      if (boxes[control.name] && control.name !== "kind") holder.closest("details")?.setAttribute("open", "");
    }
    previous = label;
  }
}

/** Tell screen readers which boxes are at fault. */
export function markInvalid(names: (string | undefined)[]): void {
  for (const field of fields()) field.ariaInvalid = names.includes(field.name) ? "true" : null;
}

export function goTo(place: Place): void {
  const field = fields().find((candidate) => candidate.name === place.box);
  if (!field || field instanceof HTMLSelectElement) return;
  field.focus();
  field.setSelectionRange(place.before.length, place.before.length + place.at.length);
}
