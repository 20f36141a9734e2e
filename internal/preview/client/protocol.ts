// The messages of the preview's WebSocket. protocol.go is the other half.

/** A place in a source file. `link` names it to the server, which alone knows paths. */
export interface Place {
  link: number;
  file: string;
  line: number;
  column: number;
}

export interface Pair {
  name: string;
  value: string;
}

export interface Frame {
  name: string;
  place?: Place;
  variables?: Pair[];
}

/** An include, table or database that a page needs. */
export interface Lack {
  message: string;
  place?: Place;
}

/** Why a page is not as a visitor would get it. The excerpt is the source line, split around the fault. */
export interface Problem {
  title: string;
  message: string;
  /** The statement that the database refused. */
  sql?: string;
  place?: Place;
  excerpt?: [before: string, fault: string, after: string];
  stack?: Frame[];
  /** How much of the page is shown, unless that is an earlier version or nothing. */
  partial?: string;
  lacks?: Lack[];
  /** If a form field is missing: those that the page reads and was not given, with their last values. */
  wanted?: Pair[];
}

export interface Query {
  statement: string;
  milliseconds: number;
  outcome: string;
  place?: Place;
}

export interface Effect {
  kind: string;
  summary: string;
  body: string;
  outcome: string;
  place?: Place;
}

/** Everything about a run except its output. */
export interface Report {
  file: string;
  milliseconds: number;
  /** Whether the run was one that keeps nothing. */
  replay?: boolean;
  fields?: Pair[];
  queries?: Query[];
  effects?: Effect[];
  /** How many more there were than the two lists hold. */
  omittedQueries?: number;
  omittedEffects?: number;
  problem?: Problem;
  /** Why a page that has no problem is blank. */
  hint?: string;
  /** Whether a place can be opened. Otherwise it is named and copied. */
  hasEditor?: boolean;
}

/** One version of a page's output. `printed` is set where `html` has its links rebased. */
export interface Output {
  revision: number;
  html: string;
  printed?: string;
}

/** Byte offsets in a page's output. */
export type Extent = [start: number, end: number];

export type ServerMessage =
  | { type: 'render'; output?: Output; report?: Report }
  | { type: 'marked'; output: Output }
  | { type: 'highlight'; revision: number; extents?: Extent[]; reveal?: boolean }
  | { type: 'assets'; paths: string[] }
  | { type: 'location'; text: string }
  | { type: 'say'; text: string }
  | { type: 'visit'; url: string }
  | { type: 'reload' };

export type ClientMessage =
  | { type: 'mark' }
  | { type: 'jump'; revision: number; offset: number }
  | { type: 'open'; link: number }
  | { type: 'fields'; fields: Pair[] | null }
  | { type: 'accept'; ticket: string }
  | { type: 'reset' }
  | { type: 'keep'; state: string };
