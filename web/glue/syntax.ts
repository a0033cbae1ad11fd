// Highlighting, bracket matching and completion, from a language's words alone.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { type EditorState, type Extension, Facet, type Range } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";

export interface Word {
  /** What is typed. */
  label: string;
  /** Says in a few words what it does. */
  detail: string;
  /** Becomes the class `token-<kind>`. */
  kind: string;
  /** What completion inserts, if not the label: `⟦` for `[[`, say. */
  apply?: string;
}

export interface Vocabulary {
  /** Starts a comment that runs to the end of the line. */
  comment: string;
  words: Word[];
}

const OPENING = "([{⟦⟨";
const CLOSING = ")]}⟧⟩";
const WORD = String.raw`[^\s()[\]{}⟦⟧⟨⟩;,]+`;
/** How far a bracket's partner is looked for. */
const REACH = 20_000;
/** The editor draws the whole of a line at each keystroke, so a longer one is left plain. */
const LONGEST_COLOURED = 1_000;

const vocabulary = Facet.define<Vocabulary, Vocabulary>({ combine: ([first]) => first ?? { comment: ";", words: [] } });

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

function highlighting({ comment, words }: Vocabulary): Extension {
  const kinds = new Map(words.map((word) => [word.label, word.kind]));
  const kindOf = (token: string): string | undefined =>
    token.startsWith(comment) ? "comment" : /^[-−+]?\d+$/.test(token) ? "number" : kinds.get(token) ?? kinds.get(token.toLowerCase());
  const tokens = new MatchDecorator({
    regexp: new RegExp(`${literally(comment)}.*|${WORD}`, "g"),
    decoration: ([token], view, at) => {
      const kind = kindOf(token);
      const shown = kind === "comment" || view.state.doc.lineAt(at).length <= LONGEST_COLOURED;
      return kind && shown ? Decoration.mark({ class: `token-${kind}` }) : null;
    },
  });
  return ViewPlugin.define(
    (view) => ({
      marks: tokens.createDeco(view),
      update(update: ViewUpdate): void {
        if (update.docChanged || update.viewportChanged) this.marks = tokens.createDeco(update.view);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

/** The text around `at` with its comments blanked out, and where that text starts. */
function codeAround(state: EditorState, at: number): [string, number] {
  const start = Math.max(0, at - REACH);
  const comments = new RegExp(`${literally(state.facet(vocabulary).comment)}.*`, "g");
  return [state.sliceDoc(start, at + REACH).replace(comments, (comment) => " ".repeat(comment.length)), start];
}

function partner(code: string, at: number): number | undefined {
  const direction = OPENING.includes(code.charAt(at)) ? 1 : -1;
  for (let depth = 0, i = at; i >= 0 && i < code.length; i += direction) {
    if (OPENING.includes(code.charAt(i))) depth += 1;
    else if (CLOSING.includes(code.charAt(i))) depth -= 1;
    if (depth === 0) return i;
  }
  return undefined;
}

function matchBrackets(state: EditorState): DecorationSet {
  const { head, empty } = state.selection.main;
  const [code, start] = codeAround(state, head);
  const at = [head - start - 1, head - start].find((i) => code[i] && (OPENING + CLOSING).includes(code.charAt(i)));
  const other = empty && at !== undefined ? partner(code, at) : undefined;
  if (at === undefined || other === undefined) return Decoration.none;
  const mark = (i: number): Range<Decoration> => Decoration.mark({ class: "matching-bracket" }).range(start + i, start + i + 1);
  return Decoration.set([mark(at), mark(other)], true);
}

function complete(context: CompletionContext): CompletionResult | null {
  const { comment, words } = context.state.facet(vocabulary);
  const line = context.state.doc.lineAt(context.pos);
  if (context.state.sliceDoc(line.from, context.pos).includes(comment)) return null;
  const typed = context.matchBefore(new RegExp(String.raw`\[\[|${WORD}`));
  if (!typed && !context.explicit) return null;
  const start = typed?.text ?? "";
  // A finished word needs no menu, which would take the Enter key that comes next.
  if (!context.explicit && words.some((word) => word.label === start && !word.apply)) return null;
  return { from: typed?.from ?? context.pos, options: words.filter((word) => word.label.startsWith(start)) };
}

export function syntax(language: Vocabulary): Extension {
  return [
    vocabulary.of(language),
    highlighting(language),
    EditorView.decorations.compute(["doc", "selection"], matchBrackets),
    autocompletion({ override: [complete], icons: false }),
  ];
}
