// CodeMirror owns the text while it is typed. All offsets here are in UTF-16 units.

import { acceptCompletion, closeCompletion, completionStatus } from "@codemirror/autocomplete";
import { history, historyKeymap, insertNewlineKeepIndent, isolateHistory, selectAll } from "@codemirror/commands";
import { Annotation, Compartment, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import { StyleModule } from "style-mod";
import { syntax } from "./syntax";

// CodeMirror would put its rules in a <style> element, which a Content-Security-Policy may forbid.
const mounted = new Set<StyleModule>();
StyleModule.mount = (_root, modules) => {
  for (const module of [modules].flat().filter((each) => !mounted.has(each))) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(module.getRules());
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
    mounted.add(module);
  }
};

const setMarks = StateEffect.define<DecorationSet>();
const fromPage = Annotation.define<true>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(setMarks))?.value ?? old.map(change.changes),
  // Outermost, so that highlighting does not cut a mark into pieces.
  provide: (field) => EditorView.outerDecorations.from(field),
});

const records = (table: string): string[][] => table.split("\n").filter(Boolean).map((line) => line.split("\t"));

/** Or it would take the Escape that is meant to leave the editor. */
function cancelUnseenCompletion(view: EditorView): boolean {
  if (completionStatus(view.state) === "pending") closeCompletion(view);
  return false;
}

export class Editor {
  private static readonly open = new Set<Editor>();
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly description = new Compartment();
  private deferred: (() => void) | undefined;

  /** Each editor's label and text, for the crash page. */
  static contents(): (readonly [string, string])[] {
    return [...Editor.open].map((editor) => [editor.label, editor.view.state.doc.toString()] as const);
  }

  /** `onPoint` gets the offset under the pointer, or nothing when it leaves, and whether it was a click. */
  constructor(
    parent: HTMLElement,
    private readonly label: string,
    text: string,
    onInput: (text: string) => void,
    onPoint: (offset: number | undefined, chosen: boolean) => void,
  ) {
    const choose = (view: EditorView): boolean => {
      onPoint(view.state.selection.main.head, true);
      return true;
    };
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        history(),
        // Tab is taken only while a completion is on offer, so it never traps the focus.
        keymap.of([
          { key: "Tab", run: acceptCompletion },
          { key: "Mod-a", run: selectAll },
          { key: "Mod-Enter", run: choose },
          { key: "Enter", run: insertNewlineKeepIndent, shift: insertNewlineKeepIndent },
          ...historyKeymap,
        ]),
        Prec.highest(keymap.of([{ key: "Escape", run: cancelUnseenCompletion }])),
        marks,
        this.language.of([]),
        this.description.of([]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          const typed = update.transactions.some((change) => change.docChanged && !change.annotation(fromPage));
          if (typed) onInput(update.state.doc.toString());
        }),
        EditorView.domEventObservers({
          mousemove: (event) => onPoint(this.characterAt(event), false),
          mouseleave: () => onPoint(undefined, false),
          click: (event, view) => view.state.selection.main.empty && onPoint(this.characterAt(event), true),
          compositionend: () => void setTimeout(() => this.deferred?.(), 50),
        }),
      ],
    });
    Editor.open.add(this);
  }

  /** Replaces the text, as one step that Undo takes back. */
  setText(text: string): void {
    const { doc } = this.view.state;
    if (doc.toString() === text) return;
    const annotations = [fromPage.of(true), isolateHistory.of("full")];
    this.view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, annotations });
  }

  /** `words` has a line for each word: label, kind, detail and perhaps what to insert, between tabs. */
  setLanguage(comment: string, words: string): void {
    const list = records(words).map(([label = "", kind = "", detail = "", apply]) => ({ label, kind, detail, apply: apply || undefined }));
    this.restyle([this.language.reconfigure(syntax({ comment, words: list }))]);
  }

  /** `table` has a line for each mark: start, end and class, between tabs. */
  setMarks(table: string, describedBy: string, invalid: boolean): void {
    // Changing the elements under an input method would end its composition.
    this.deferred = this.view.composing ? () => this.setMarks(table, describedBy, invalid) : undefined;
    if (this.deferred) return;
    const { length } = this.view.state.doc;
    const ranges = records(table).flatMap(([start, end, name]) => {
      const [from, to] = [Math.min(Number(start), length), Math.min(Number(end), length)];
      return from < to ? [Decoration.mark({ class: name }).range(from, to)] : [];
    });
    const attributes = EditorView.contentAttributes.of({ "aria-describedby": describedBy, "aria-invalid": String(invalid) });
    const changed = this.view.contentDOM.getAttribute("aria-invalid") !== String(invalid);
    const effects = [setMarks.of(Decoration.set(ranges, true)), ...(changed ? [this.description.reconfigure(attributes)] : [])];
    this.restyle(effects);
  }

  /**
   * The browser tells of a change of selection a moment after making it. An answer from the worker may
   * come in that moment, and CodeMirror would then put its old selection back.
   */
  private restyle(effects: StateEffect<unknown>[]): void {
    const { view } = this;
    const { anchorNode, anchorOffset = 0, focusNode, focusOffset = 0 } = (view.hasFocus && !view.composing && getSelection()) || {};
    if (!anchorNode || !focusNode || !view.contentDOM.contains(anchorNode) || !view.contentDOM.contains(focusNode)) {
      return view.dispatch({ effects });
    }
    const selection = { anchor: view.posAtDOM(anchorNode, anchorOffset), head: view.posAtDOM(focusNode, focusOffset) };
    const { anchor, head } = view.state.selection.main;
    // An end that is out of sight has no place in the elements, so there the editor knows best.
    const isDrawn = [anchor, head].every((end) => view.visibleRanges.some(({ from, to }) => from <= end && end <= to));
    const moved = isDrawn && (selection.anchor !== anchor || selection.head !== head);
    view.dispatch(moved ? { effects, selection } : { effects });
  }

  destroy(): void {
    Editor.open.delete(this);
    this.deferred = undefined;
    this.view.destroy();
  }

  /** The character that the pointer is over; nothing in the blank beyond a line's end. */
  private characterAt({ clientX: x, clientY: y }: MouseEvent): number | undefined {
    const near = this.view.posAtCoords({ x, y });
    if (near === null) return undefined;
    return [near, near - 1].find((at) => {
      const box = at >= 0 && at < this.view.state.doc.length ? this.view.coordsForChar(at) : null;
      return box && box.left <= x && x <= box.right && box.top - 4 <= y && y <= box.bottom + 4;
    });
  }
}
