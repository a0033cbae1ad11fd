/** Text as a user would type it, such as `"3 -4"`, or the integers themselves. */
export type Integers = string | number | bigint | readonly (string | number | bigint)[];

export type Language = "postfix" | "el" | "elm" | "elmm" | "scheme" | "scheme-cell" | "algol" | "meta" | "imp" | "lambda" | "stlc" | "ml";

/** How to read and run a program. Where the program is a link, these override its settings. */
export interface Options {
  /** The program's arguments. A name, such as `"x"`, stands for any integer. */
  args?: Integers;
  /** Where names split the run into cases, the only one to follow, counting from 1. */
  case?: number;
  /** The integers that `read` receives. */
  input?: Integers;
  /** The language, where the text does not say. */
  lang?: Language;
  /** The text of a definition file, to use in place of a built-in one. */
  definition?: string;
  /** `"operational"`, `"denotational"`, `"both"` (the default) or the name of a run. Two names pick the two columns. */
  semantics?: string | readonly string[];
  /** Where several transitions apply, which to take at each step, counting from 1. */
  choose?: readonly number[];
  /** The budget, in transitions. The default is 1,000,000. */
  maxSteps?: number;
  /** Read ELMM as the restricted ELMM of Fig 4.2. */
  restricted?: boolean;
  /** Give ELMM its meaning with `with-int` (Fig 4.6), not `matching` (Fig 4.4). */
  withInt?: boolean;
  /** Give PostFix the helper functions of Fig 4.18, not those of Fig 4.17. */
  withStack?: boolean;
}

export type RunOptions = Options;

export interface NotationOptions extends Options {
  /** The grain of the proof. The default is `"book"`. */
  detail?: "outline" | "book" | "full";
  /** Scheme, Algol and meta: what gets a row. The default is `"expression"`, but for `steps` it is `"beta"`: every transition. */
  by?: "expression" | "beta" | "store" | "event";
  /** Write n̂ for (Int ↦ Value n). On by default. */
  hats?: boolean;
  /** Leave nothing out of long stacks, command lists, numbers and terms. */
  whole?: boolean;
  /** In place of the proof, give the soundness argument. */
  soundness?: boolean;
}

export interface TraceOptions extends NotationOptions {
  /** The first and last rows to include. Row 0 is the initial configuration. */
  rows?: readonly [number, number];
}

export interface RenderOptions extends TraceOptions {
  /** The default is `"text"`. The others are whole documents. */
  format?: "text" | "latex" | "html";
  /** The default is `"both"`. */
  columns?: "operational" | "denotational" | "both";
  /** In characters, 120 by default. For LaTeX, also a preset or a length such as `"12cm"`. */
  width?: number | LatexWidth;
  /** For LaTeX, leave out the preamble, so that it can be pasted into a document. */
  fragment?: boolean;
}

export type LatexWidth = "article" | "beamer" | `${number}${"em" | "pt" | "in" | "cm" | "mm"}`;

export interface LinkOptions extends NotationOptions {
  /** Where the page is served. Without it the link is only a fragment, from the `#` on. */
  base?: string;
  /** The row to open on. */
  step?: number;
}

/** How a run ended. Integers of the languages are strings, since they are unbounded. */
export interface Ending {
  outcome: "answer" | "error" | "diverges" | "limit";
  answer: string | null;
  /** Why there is no answer. */
  reason: string | null;
  /** Null unless both semantics came to an end. `run` leaves it out for Scheme, Algol and meta. */
  agree?: boolean | null;
  /** What had to be assumed about the text, if anything. */
  notes?: string[];
  /** Where names split the run into cases, what this one assumes. */
  assuming?: string;
  /** Every case, if there are several and none was chosen. The other fields are then the first one's. */
  cases?: this[];
}

export interface RunResult extends Ending {
  /** The answer, or `"error"`, `"diverges"` or `"limit"`. Null if this semantics was not run. */
  operational?: string | null;
  /** The same for the meaning function. Scheme, Algol and meta have neither. */
  denotational?: string | null;
  /** Scheme, Algol and meta: the events, such as `["?3", "!4", "√"]`. */
  events?: string[];
  /** Scheme, Algol and meta: how many locations were allocated. */
  allocations?: number;
  /** Format 2: the answer or outcome of each named run. `agree` covers those that a claim says end alike. */
  runs?: Record<string, string>;
  /** The number of transitions. */
  steps: number;
}

export interface Step {
  /** The rule that led here. Null for the initial configuration. */
  rule: string | null;
  /** The configuration. Only this is ever elided. */
  text: string;
  /** Format 2: that the transition renamed a variable, or was one of several. */
  remark?: string;
  /** PostFix: the commands still to run. */
  commands?: string;
  /** PostFix: the stack, top first. */
  stack?: string[];
  /** EL: the expression. */
  expression?: string;
  /** Scheme, Algol and meta: the term of the state. */
  term?: string;
  /** Scheme, Algol and meta: the contents of l₁, l₂ and so on. */
  store?: string[];
  /** Scheme, Algol and meta: the event that led here, if one did. */
  event?: string;
}

/** A short name that a proof's lines use, and what it stands for. */
export interface Name {
  name: string;
  text: string;
}

export interface Line {
  /** The term alone. */
  text: string;
  /** The reason. Null on the first line only. */
  by: string | null;
  /** The transition that the line belongs to. Those that extract the answer come one after the last. */
  step: number;
  /** Present only if the line is not established as equal to the one before. */
  relation?: "different" | "unknown";
}

export interface Row {
  step: number;
  /** Null in the last row, which has `ending`. */
  configuration: Step | null;
  ending: string | null;
  lines: Line[];
}

export interface Trace extends Ending {
  /** The name of the definition in use. */
  definition: string;
  /** Present if the trace stopped at the output limit of 100 MB. */
  truncated?: string;
}

/** What is thrown for a text that is not a program or is past a limit. A wrong call throws a `TypeError`. */
export interface LockstepError extends Error {
  name: "LockstepError";
  /** The likely repair. `message` ends with it too. */
  help: string | null;
  /** The text that it is about. */
  origin: "program" | "second" | "args" | "input" | "definition" | "proof" | "link";
  /** The place in that text: indices for `slice`, and a line and a column that count from 1. */
  span: { start: number; end: number; line: number; column: number } | null;
}

/** The answer, by both semantics. Here and below, `program` may be a link. */
export function run(program: string, options?: RunOptions): RunResult;

/** The configuration sequence. */
export function steps(program: string, options?: TraceOptions): Trace & { steps: Step[] };

/** The equational proof. */
export function prove(program: string, options?: TraceOptions): Trace & { lines: Line[]; names: Name[] };

/** Each transition with its proof lines. */
export function show(program: string, options?: TraceOptions): Trace & { rows: Row[]; names: Name[] };

/** The run, or either column, as text, LaTeX or HTML. */
export function render(program: string, options?: RenderOptions): string;

export interface Tree {
  /** Null where no rule fits. */
  rule: string | null;
  judgment: string;
  premises: Tree[];
  /** Absent where the judgment is derived. */
  status?: "unfinished" | "failed" | "untried";
  /** Present if its premises are left out, past 400 levels or the output limit. */
  truncated?: true;
}

export interface Derivation {
  /** False only if the search was exhausted, and null if it did not end. */
  holds: boolean | null;
  /** What each `?` stands for, from left to right. */
  unknowns: string[];
  /** The derivation, or how far the search got. */
  tree: Tree | null;
  reason: string | null;
  /** The deepest premise that failed. */
  failed?: string;
  truncated?: true;
}

/** A derivation of a judgment of format 2, with each `?` in it filled in. */
export function derive(judgment: string, options?: Pick<NotationOptions, "lang" | "definition" | "maxSteps" | "whole">): Derivation;

/** The same tree as text, LaTeX or HTML. */
export function renderDerivation(judgment: string, options?: RenderOptions): string;

export interface GraphOptions extends NotationOptions {
  /** The most configurations. The default is 1,000. */
  maxNodes?: number;
}

export interface Graph {
  /** Equal up to the names of bound variables. The first is the initial configuration. */
  nodes: { text: string; final: boolean; stuck: boolean }[];
  /** One for each way to derive a transition. */
  edges: { from: number; to: number; rule: string }[];
  complete: boolean;
  /** The budget that ran out, if one did. */
  reason: string | null;
}

/** Every configuration that the program can reach. */
export function graph(program: string, options?: GraphOptions): Graph;

/** The same graph as text, for Graphviz, or as a picture. */
export function renderGraph(program: string, format: "text" | "dot" | "svg", options?: GraphOptions): string;

/** A Scheme program after assignment elimination, or a program's metalanguage term. */
export function translate(program: string, options: Options & { to: "cell" | "meta" }): { lang: Language; text: string };

/** A link that opens the program in the page. */
export function link(program: string, options?: LinkOptions): string;

export interface CheckOptions {
  /** How many programs to try. The default is 10,000. */
  programs?: number;
  /** Another seed gives other programs. The default is 0. */
  seed?: number;
  /** The text of a file whose grammar and SOS rules the definition must have. */
  handout?: string;
}

export interface Witness {
  program: string;
  args: string[];
  /** The first row of its run whose meaning changes. */
  row: number | null;
  /** The rule that changes it, if one can be singled out. */
  rule: string | null;
}

/** A fault in a definition file. Columns count characters, from 1. */
export interface DefinitionFault {
  message: string;
  help: string | null;
  line: number | null;
  column: number | null;
}

/** How one claim of a definition in format 2 stands. */
export interface ClaimResult {
  name: string;
  status: "proved" | "tested" | "refuted" | "unknown";
  /** With "refuted": the value of each metavariable. */
  counterexample: Record<string, string> | null;
  /** With "unknown": a case that could not be decided, if that is why. */
  suspect?: Record<string, string>;
  reason: string;
  /** The number of cases in which it held, and the rules that none of them used. */
  cases: number;
  unused: string[];
  /** Those of the premises or the runs, and how far those of the conclusion get. */
  derivations?: Tree[];
}

export interface CheckResult {
  ok: boolean;
  verdict: "agree" | "no-rules" | "disagree" | "unknown" | "invalid";
  /** The verdict as a sentence. */
  reason: string;
  counterexample: Witness | null;
  /** With "unknown": a program on which only one semantics came to a result. */
  suspect?: Witness;
  /** With "invalid": why the text is not a well-typed definition. */
  error?: DefinitionFault;
  /** All its faults, where there are several. */
  errors?: DefinitionFault[];
  /** What the file allows but probably does not mean. */
  warnings?: DefinitionFault[];
  /** In format 2. */
  claims?: ClaimResult[];
  /** The number of programs on which the two semantics agreed. */
  programs: number;
  rules: { name: string; status: "proved" | "tested" | "unused" | "refuted"; programs: number }[];
  /** The file's lemmas that could not be proved, if any. */
  notes?: string[];
}

/** A built-in language's definition file. */
export function definition(language: Language | "postfix-with-stack" | "elmm-with-int" | "elmm-restricted"): string;

/** The grammar, rules and valuations of a definition file, as LaTeX. */
export function definitionLatex(definition: string, options?: { width?: string; fragment?: boolean }): string;

/** Whether a definition, or that in a link, is well typed and agrees with its SOS. A faulty one is a result, not an exception. */
export function check(definition: string, options?: CheckOptions): CheckResult;

/** A line of a written proof, as checked. */
export interface Mark {
  status: "follows" | "leap" | "wrong" | "unknown";
  /** The laws by which it follows, or what is the matter with it. */
  reason: string;
  /** The misconception that gives this very line. */
  misconception: string | null;
  /** The line of the text that it starts on, counting from 1. */
  line: number;
  text: string;
}

export interface VerifyOptions extends Pick<Options, "definition" | "lang" | "semantics"> {
  /** The judgment that must be derived, or the configuration that a chain of transitions must run from. */
  goal?: string;
}

/** Checks a written proof, derivation or chain of transitions, or a link to one. It is `ok` if every line follows or is a leap. */
export function verify(proof: string, options?: VerifyOptions): { ok: boolean; definition: string; summary: string; lines: Mark[] };

export type CourseTopic =
  | "imp-commands" | "imp-loops" | "imp-big-step" | "normal-order" | "call-by-value" | "capture"
  | "stlc-steps" | "stlc-typing" | "type-errors" | "ml-closures" | "ml-lists" | "ml-typing";

export interface ExerciseOptions extends LinkOptions {
  /** What the student must give. The default is `"steps"`. */
  ask?: "steps" | "laws" | "lines" | "proof";
  /** Whether hints are allowed. On by default. */
  hints?: boolean;
  /** Generate programs on this topic. */
  topic?: "stack" | "arithmetic" | "nget" | "sel" | "exec" | "stuck" | "expressions" | "arguments" | "conditions" | "errors" | CourseTopic | "own";
  /** In format 2, a rule that each generated program must use. */
  rule?: string;
  difficulty?: "easy" | "medium" | "hard";
  /** The same seed always gives the same programs. */
  seed?: string;
  /** How many programs to generate, at most 50. The default is 5. */
  count?: number;
  /** Which of them the replies are to, counting from 1. */
  number?: number;
  /** Replies to add to the attempt, such as `"[num] <sub, [3, 7]>"`, or `"?"` for a hint. */
  replies?: readonly string[];
}

export interface Attempt {
  program: string;
  args: string[];
  done: boolean;
  /** The configurations or lines that have been reached. */
  rows: string[];
  question: { prompt: string; draft: string; choices: string[]; parts: string[] } | null;
  replies: { reply: string; judgement: "right" | "wrong" | "again" | "hint"; message: string; misconception: string | null }[];
}

/** Sets exercises on a program, or with `null` on a topic. Pass the result's `link` back to go on with an attempt. */
export function exercise(program: string | null, options?: ExerciseOptions): { link: string; ask: string; exercises: Attempt[] };

/** The same exercises with blanks and a key. The default format is `"text"`. */
export function worksheet(program: string | null, options?: ExerciseOptions & { format?: "text" | "latex"; width?: number | LatexWidth; fragment?: boolean }): string;

export interface EquivOptions extends Omit<NotationOptions, "lang" | "detail"> {
  /** The language of both texts, or of each. */
  lang?: Language | readonly [Language, Language];
  /** Words that stand for any phrase, although they could be identifiers, such as `"x y"`. */
  forAll?: string;
  /** Lemmas such as `"c; skip ≡ c"` and invariants such as `"0 ≤ x"`. Each is proved before it is used. */
  hints?: string | readonly string[];
  /** The grain of the proof. The default is `"outline"`. */
  detail?: "outline" | "book" | "full";
}

/** Where two phrases differ. It has been run. */
export interface Counterexample {
  /** Programs and expressions: the arguments. */
  args?: string[];
  /** Command sequences: the stack, top first. */
  stack?: string[];
  /** Expressions: the phrase that stands for each metavariable. */
  bindings?: Record<string, string>;
  /** Parts of programs: a whole program with a hole `□`. */
  context?: string;
  /** Scheme, Algol and meta: the input, and each run's events. */
  input?: string[];
  events?: [string[], string[]];
  /** The two whole programs, and how each ends. */
  programs: [string, string];
  results: [string, string];
}

export type Equivalence =
  /** A line's `step` is the position of its case in `cases`, which says what each assumes. */
  | { verdict: "equal"; definition: string; lines: Line[]; cases: (string | null)[]; reason: string }
  | { verdict: "different"; counterexample: Counterexample; reason: string }
  | { verdict: "unknown"; reason: string };

/** Whether two programs, command sequences or expressions have the same meaning. */
export function equiv(left: string, right: string, options?: EquivOptions): Equivalence;

export interface Meaning {
  definition: string;
  /** `𝒫⟦program⟧`, or the like. */
  phrase: string;
  /** The closed form, or null with a `reason`. */
  meaning: string | null;
  reason: string | null;
  /** Command sequences: some stacks, each with what becomes of it. */
  graph: [string, string][];
}

/** A program's meaning for all arguments, or a command sequence's for all stacks. */
export function meaning(program: string, options?: NotationOptions): Meaning;

/** What was set. Whatever is left out is taken from each hand-in, so a student could choose something easier. */
export interface MarkingOptions extends Pick<Options, "lang" | "definition"> {
  /** The link that set the work. */
  task?: string;
  /** The judgment to be derived, or where a chain of transitions must start. */
  goal?: string;
  /** The run whose transitions a chain must take. */
  semantics?: string;
  /** Whether work with a leap can be correct. On by default. */
  leaps?: boolean;
  /** What a correct hand-in scores. The default is 1. */
  points?: number;
  /** When one hand-in is given up. The default is 10. */
  seconds?: number;
}

export interface Marked {
  name: string;
  grade: "correct" | "incomplete" | "wrong" | "unreadable" | "limit";
  score: number;
  /** Lines of written work, or replies to exercises. */
  right: number;
  wrong: number;
  hints: number;
  definition: string;
  /** Its first line, or its first program. */
  subject: string;
  /** The first thing that is amiss, or else that nothing is. */
  summary: string;
  remarks: string[];
}

/** Marks written work and links. `csv` is safe to open in a spreadsheet, and `gradescope` is a `results.json`. */
export function mark(handIns: readonly { name: string; text: string }[], options?: MarkingOptions): { rows: Marked[]; csv: string; gradescope: object };
export interface StoreEntry {
  store: string;
  /** The first iterate that is defined on the store, and what it gives. */
  first: number | null;
  result: string | null;
}

export interface Iterates {
  definition: string;
  loops: {
    phrase: string;
    functional: string;
    /** For each k from 0 on, the cases in which `Fᵏ ⊥` is not ⊥, or null if they are too many. */
    iterates: ({ when: string; value: string }[] | null)[];
    table: StoreEntry[];
    /** The store in which the run on `args` first comes to the loop. */
    run: StoreEntry | null;
  }[];
}

/** The approximations of each loop of a program, from ⊥ to `Fᶜᵒᵘⁿᵗ ⊥`. */
export function iterates(program: string, count: number, options?: NotationOptions): Iterates;

export interface Hoare {
  verdict: "proved" | "refuted" | "unknown";
  definition: string;
  reason: string;
  /** The annotated program. */
  lines: string[];
  /** The store that refutes the triple, or else one in which `condition` fails. */
  store: string | null;
  /** The implication that could not be proved. */
  condition: string | null;
}

/** Decides `{P} program {Q}`, which has `{invariant I}` at each loop. The language is IMP unless the options name one. */
export function hoare(triple: string, options?: NotationOptions): Hoare;
