// The data that the page gets, which the Rust modules beside `web` write, and the state that it keeps.

export type Kind = "program" | "static" | "spill" | "call";
export type Language = "c" | "tac" | "graph" | "col";

export interface Counts {
  loads: number;
  stores: number;
  traffic: number;
  allocator_traffic: number;
  instructions: number;
  moves: number;
  by_kind: Record<Kind, { loads: number; stores: number }>;
}

/** What all the allocators share at one K. */
export interface Program {
  files: { name: string; lines: Record<number, string> }[];
  functions: TacFunction[];
  /** The names of the functions that are too large to show. */
  left_out: string[];
  marks: Mark[];
  /** Set if the source is a graph. */
  colouring: Colouring | null;
}

export interface Mark {
  is_error: boolean;
  line: number;
  column: number;
  length: number;
  message: string;
}

export interface TacFunction {
  name: string;
  blocks: { name: string; first: number; successors: number[]; guess: number; count: number | null }[];
  ops: TacOp[];
}

export interface TacOp {
  text: string;
  file: number;
  line: number;
  block: number;
  is_call: boolean;
  is_copy: boolean;
  defines: string | null;
  /** All that it reads or writes. */
  variables: string[];
}

export interface Run {
  allocator: string;
  k: number;
  counts: Counts;
  optimum: { proven: boolean; contradicted: boolean; lower_bound: number } | null;
  why_estimated: string | null;
  /** If it is set, the counts are those up to the trap. */
  trap: string | null;
  exit_code: number;
  output: string;
  lines: { file: number; line: number; traffic: number }[];
  functions: FunctionRun[];
}

export interface FunctionRun {
  name: string;
  /** The number of its first instruction in the whole program. */
  start: number;
  code: Statement[];
  classes: ClassRun[];
  /** The offsets of the words that allocation or the convention uses. */
  frame: number[];
  recording: Recording | null;
}

export interface Statement {
  short: string;
  scala: string;
  label?: string;
  op: number;
  executions: number;
  access?: { is_load: boolean; kind: Kind };
  /** What a load, a store or a move is for. */
  moved?: string;
  /** The word of the frame that a load of a variable reads. */
  slot?: number;
  writes?: Holding;
  reads?: Holding[];
}

export type Holding = [register: string, variable: string];

export interface ClassRun {
  /** In order. */
  registers: string[];
  arrivals: Holding[];
  stays: Stay[];
  notes: { op: number | null; variable: string; text: string }[];
  colouring: Colouring | null;
}

/** A variable is in one place after each of these ops. Without a register, it is in memory. */
export interface Stay {
  variable: string;
  register: string | null;
  first: number;
  last: number;
}

export interface Colouring {
  registers: string[];
  /** Empty if there are too many to show. */
  steps: ColouringStep[];
}

export interface Graph {
  nodes: string[];
  edges: [number, number][];
  copies: [number, number][];
  /** Registers count from 1. */
  colours: (number | null)[];
}

export type ColouringStep = { text: string } & (
  | { kind: "build"; graph: Graph }
  | { kind: "coalesce"; kept: string; node: string }
  | { kind: "select"; node: string; register: number | null }
  | { kind: "simplify" | "freeze" | "spill" | "rewrite"; node: string }
);

/** The first call of a function, step by step. */
export interface Recording {
  steps_before: number;
  loads_before: number;
  stores_before: number;
  stack_pointer: number;
  registers: Record<string, string>;
  steps: MachineStep[];
  is_cut_short: boolean;
}

export interface MachineStep {
  pc: number;
  does?: "load" | "store" | "call" | "return";
  place?: string;
  value?: string;
  /** Set if it wrote a word of the stack. */
  address?: number;
}

export interface Row extends Counts {
  program: string;
  allocator: string;
  k: number;
  relative_to_best: number;
  relative_to_optimal: number | null;
  estimated: boolean;
}

export interface Mean {
  allocator: string;
  k: number;
  programs: number;
  missing: string[];
  relative_to_best: number;
  relative_to_optimal: number | null;
  median: number;
  ratio_of_totals: number;
  worst: { program: string; ratio: number };
}

export interface Failure {
  program: string;
  allocator: string | null;
  k: number | null;
  message: string;
}

export interface Example {
  name: string;
  group: string;
  language: Language;
  source: string;
}

/** What the page starts from. It has `live` if there is a server, and `report` if not. */
export interface Start {
  allocators: string[];
  /** Those among them that are commands. */
  external: string[];
  live: { examples: Example[]; k: number; level: string; callee_saved: string } | null;
  report: {
    programs: string[];
    ks: number[];
    settings: string;
    comparison: { rows: Row[]; geometric_means: Mean[]; errors: Failure[] };
  } | null;
}

/** One program of a report. */
export interface Frozen {
  files: Program["files"];
  /** By K, for those that have code. */
  programs: Record<number, Program | undefined>;
  runs: Run[];
}

export type Tab = "code" | "ranges" | "flow" | "colouring" | "machine" | "compare" | "output";
export type Side = "left" | "right";

/** All that the address holds. */
export interface State {
  /** An example's, or in a report a program's. Empty for the overview, or for edited text. */
  name: string;
  language: Language;
  source: string;
  k: number;
  level: string;
  saved: string;
  frequencies: string;
  set: string;
  input: string;
  left: string;
  right: string;
  syntax: "short" | "scala";
  tab: Tab;
  /** The side that a tab with one allocator shows. */
  side: Side;
  /** On a narrow screen, the pane of code that shows. */
  pane: "tac" | Side;
  function: string;
  /** The class of registers whose colouring shows. */
  class: "integer" | "float";
  step: number;
}

export type Question =
  | { kind: "program"; counts: boolean }
  | { kind: "run"; allocator: string; detail: boolean }
  | { kind: "sweep"; allocator: string }
  | { kind: "recording"; allocator: string; function: string };

export interface Answers {
  program: Program;
  run: Run;
  sweep: Run[];
  recording: Recording | null;
}

export interface Refusal {
  message: string;
  /** Whether the source itself is at fault, so that every question fails alike. */
  is_of_source: boolean;
  marks: Mark[];
}

export type Reply = { answer: unknown } | { refusal: Refusal };

/** The latest that is known. `value` may be for an earlier state, and is then not fresh. */
export interface Known<T> {
  value: T | undefined;
  refusal: Refusal | undefined;
  isFresh: boolean;
  isPending: boolean;
}

/** What is pointed at. */
export interface Focus {
  function?: string;
  line?: string;
  op?: number;
  variable?: string;
}

export interface Series {
  name: string;
  points: { k: number; value: number }[];
}

export interface Cell {
  text: Child;
  order: number | string;
  /** A ratio of 1 or more, to shade by. */
  ratio?: number;
}

export type Child = Node | string | null | undefined | false | Child[];
export type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;
