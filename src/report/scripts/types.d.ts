// The data that the page carries. `data.rs` and `compare/results.rs` write it.

type Kind = "program" | "static" | "spill" | "call";

interface Row {
  program: string;
  allocator: string;
  k: number;
  loads: number;
  stores: number;
  traffic: number;
  allocator_traffic: number;
  instructions: number;
  moves: number;
  by_kind: Record<Kind, { loads: number; stores: number }>;
  relative_to_best: number;
  proven?: boolean;
  lower_bound?: number;
}

interface Mean {
  allocator: string;
  k: number;
  relative_to_best: number;
  relative_to_optimal: number | null;
  median: number;
  ratio_of_totals: number;
  worst: { program: string; ratio: number };
}

interface Overview {
  comparison: {
    rows: Row[];
    geometric_means: Mean[];
    errors: { program: string; allocator: string | null; k: number | null; message: string }[];
  };
  programs: string[];
  level: string;
  calleeSaved: number | "auto";
  /** Null if there are as many as integer ones. */
  floatRegisters: number | null;
  isProfiled: boolean;
}

interface Program {
  name: string;
  files: { name: string; lines: [line: number, text: string][] }[];
  runs: Run[];
  /** By K. */
  functions: Record<string, TacFunction[] | undefined>;
  instructions: string[];
}

interface TacFunction {
  name: string;
  letter: string;
  k: number;
  variables: string[];
  ops: [text: string, file: number, line: number, block: number, live: number][];
}

interface Run {
  allocator: string;
  k: number;
  lines: [file: number, line: number, traffic: number, allocatorTraffic: number][];
  /** In the order of `Program.functions`. */
  functions: FunctionRun[];
}

interface FunctionRun {
  /** Kind 0 is no traffic; the others count from 1 in the order of `KINDS`. */
  code: [instruction: number, op: number, kind: number, times: number][];
  /** Register 0 is memory. */
  ranges: [variable: number, register: number, first: number, last: number][];
  colouring: Step[] | null;
}

interface Graph {
  nodes: string[];
  edges: [number, number][];
  copies: [number, number][];
}

type Step =
  | ["build", string, Graph]
  | ["select", string, [node: string, register: number]]
  | ["coalesce", string, [merged: string, kept: string]]
  | ["simplify" | "freeze" | "spill" | "rewrite", string, [node: string]]
  | ["note", string, []];

interface Series {
  name: string;
  points: { k: number; value: number }[];
}

/** What the reader has chosen. */
interface Choices {
  k: number;
  sides: [string, string];
  measure: "allocator_traffic" | "traffic";
  isLogarithmic: boolean;
  functionName: string;
  line: [file: number, line: number] | null;
}

type Child = Node | string | null | false | Child[];
type Attributes = Record<string, string | number | boolean | ((event: Event) => void)>;
