/** What passes between the page, its worker and Python. symresp/page has the same types. */

/** The text of each box and option, by name. */
export type Boxes = Record<string, string>;

export interface Question {
  part: string;
  boxes: Boxes;
  /** The room for a formula, in points of 10-point type. */
  width: number;
}

export interface Prose {
  kind: "prose";
  spans: { text: string; is_latex: boolean }[];
}

export interface MarkedLine {
  kind: "line";
  number: number;
  verdict: string;
  is_first_slip: boolean;
  line: Prose;
  findings: Prose[];
}

export interface Button {
  label: string;
  boxes: Boxes;
  is_chosen: boolean | null;
}

export type Block =
  Prose | MarkedLine | { kind: "formula"; latex: string } | { kind: "picture"; svg: string; description: string };

export interface Copy {
  label: string;
  text: string;
}

export interface Control {
  name: string;
  title: string;
  hint: string;
  choices: string[];
  is_switch: boolean;
  placeholder: string;
  captions: string[];
}

export interface Place {
  box: string;
  before: string;
  at: string;
  after: string;
}

export interface Refusal {
  message: string;
  place: Place | null;
}

export interface Reply {
  blocks: Block[];
  copies: Copy[];
  controls: Control[];
  buttons: Button[];
  warnings: string[];
  verdict: string | null;
  refusal: Refusal | null;
  spoken: string;
}

export const NOTHING: Reply = {
  blocks: [],
  copies: [],
  controls: [],
  buttons: [],
  warnings: [],
  verdict: null,
  refusal: null,
  spoken: "",
};

/** From the worker to the page. */
export type News =
  | { kind: "loading"; share: number }
  | { kind: "ready" }
  | { kind: "reply"; reply: Reply }
  | { kind: "failed"; reason: string };
