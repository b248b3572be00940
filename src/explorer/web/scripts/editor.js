// The source pane: an editor, with errors in place and each line's traffic in its margin.

/** A pause in typing of so many milliseconds asks for new counts. */
const TYPING_PAUSE = 35;
let typingTimer = 0;

/** The file on show, as the program numbers them. */
let shownFile = 0;
/** @type {Program | undefined} */
let shownProgram;
/**
 * For each line that has code, the function that it is in.
 * @type {Map<string, string>}
 */
let functionAt = new Map();

/** Decorations that the rest of the page sets, and that move with the text meanwhile. */
function settableDecorations() {
  /** @type {import("@codemirror/state").StateEffectType<import("@codemirror/view").DecorationSet>} */
  const set = libraries.StateEffect.define();
  const field = libraries.StateField.define({
    create: () => libraries.Decoration.none,
    update: (old, change) => change.effects.find((it) => it.is(set))?.value ?? old.map(change.changes),
    provide: (own) => libraries.EditorView.decorations.from(own),
  });
  return { set, field };
}

const [bands, lights] = [settableDecorations(), settableDecorations()];
const [grammar, margin] = [new libraries.Compartment(), new libraries.Compartment()];

/** @type {(text: string) => import("@codemirror/state").EditorState} */
const editorState = (text) =>
  libraries.EditorState.create({
    doc: text,
    extensions: [
      margin.of([]),
      libraries.lineNumbers(),
      libraries.EditorView.lineWrapping,
      libraries.history(),
      libraries.indentOnInput(),
      libraries.bracketMatching(),
      libraries.keymap.of([...libraries.defaultKeymap, ...libraries.historyKeymap]),
      libraries.syntaxHighlighting(libraries.classHighlighter),
      libraries.EditorState.readOnly.of(!start.live),
      libraries.EditorView.contentAttributes.of({ "aria-label": "Source" }),
      libraries.EditorView.updateListener.of(afterEdit),
      grammar.of([]),
      bands.field,
      lights.field,
    ],
  });

const editor = new libraries.EditorView({ parent: one("#editor"), state: editorState("") });
/** The text that the editor and the state last agreed on. */
let agreedText = "";
let textsShown = 0;

/** @type {(change: import("@codemirror/view").ViewUpdate) => void} */
function afterEdit(change) {
  if (change.docChanged) {
    window.clearTimeout(typingTimer);
    document.body.setAttribute("aria-busy", "true");
    typingTimer = window.setTimeout(() => {
      agreedText = editor.state.doc.toString();
      update({ source: agreedText, name: "" });
      pinCursor();
    }, TYPING_PAUSE);
  } else if (change.selectionSet) {
    // The editor cannot be changed while it reports a change.
    queueMicrotask(pinCursor);
  }
}

const pinCursor = () => pin(focusInSource(editor.state.selection.main.head), editor.dom);

/** @type {(position: number) => Focus} */
function focusInSource(position) {
  const word = editor.state.wordAt(position);
  const number = editor.state.doc.lineAt(position).number;
  // A declaration or a heading may have no code, but the next lines do.
  const near = [0, 1, 2, 3].map((ahead) => functionAt.get(`${shownFile}:${number + ahead}`));
  const variable = word ? editor.state.sliceDoc(word.from, word.to) : undefined;
  return { line: `${shownFile}:${number}`, function: near.find((name) => name), variable };
}

/**
 * The line of the editor that the key names, if it is there.
 * @type {(key: string | undefined) => import("@codemirror/state").Line | undefined}
 */
function editorLine(key) {
  const [file, number] = key?.split(":").map(Number) ?? [];
  return file === shownFile && number >= 1 && number <= editor.state.doc.lines
    ? editor.state.doc.line(number)
    : undefined;
}

/** @type {(focus: Focus) => void} */
function lightSource(focus) {
  const { Decoration } = libraries;
  const line = editorLine(focus.line);
  const ranges = line ? [Decoration.line({ class: "lit-line" }).range(line.from)] : [];
  const own = shownProgram?.functions.find((it) => it.name === focus.function);
  if (own?.ops.some((op) => op.variables.some((name) => stem(name) === focus.variable))) {
    for (const { from, text } of distinct(own.ops.map(lineKey)).flatMap((key) => editorLine(key) ?? [])) {
      for (const { 0: word, index } of text.matchAll(/[\p{L}\w$']+/gu)) {
        if (word === focus.variable)
          ranges.push(Decoration.mark({ class: "lit-variable" }).range(from + index, from + index + word.length));
      }
    }
  }
  editor.dispatch({ effects: lights.set.of(Decoration.set(ranges, true)) });
}

/** @type {(focus: Focus) => void} */
function revealSource(focus) {
  const line = editorLine(focus.line);
  if (!line) return;
  const [{ top }, { scrollTop, clientHeight }] = [editor.lineBlockAt(line.from), editor.scrollDOM];
  if (top >= scrollTop && top < scrollTop + clientHeight * 0.8) return;
  editor.dispatch({ effects: libraries.EditorView.scrollIntoView(line.from, { y: "center" }) });
}

/** @type {(text: string) => void} */
function showText(text) {
  if (text === agreedText) return;
  window.clearTimeout(typingTimer);
  agreedText = text;
  textsShown += 1;
  editor.setState(editorState(text));
  editor.scrollDOM.scrollTo(0, 0);
}

/** @type {(marks: Mark[]) => void} */
function showMarks(marks) {
  const { doc } = editor.state;
  const diagnostics = marks.map(({ is_error, line, column, length, message: text }) => {
    const { from: first, to: last } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    const from = Math.min(first + column - 1, last);
    const severity = /** @type {"error" | "warning"} */ (is_error ? "error" : "warning");
    return { from, to: Math.min(from + length, last), severity, message: text };
  });
  editor.dispatch(libraries.setDiagnostics(editor.state, diagnostics));
}

/** @type {(program: Program | undefined) => void} */
function showBands(program) {
  shownProgram = program;
  functionAt = new Map(program?.functions.flatMap(({ name, ops }) => ops.map((op) => [lineKey(op), name])));
  const lines = [...functionAt.keys()].flatMap((key) => editorLine(key) ?? []);
  const ranges = lines.map(({ from, number }) => libraries.Decoration.line({ class: band(number) }).range(from));
  editor.dispatch({ effects: bands.set.of(libraries.Decoration.set(ranges, true)) });
}

function startEditor() {
  fill(
    editor.scrollDOM,
    {
      mousemove: (event) => {
        const { clientX: x, clientY: y } = /** @type {MouseEvent} */ (event);
        hover(focusInSource(editor.posAtCoords({ x, y }, false)), editor.dom);
      },
      mouseleave: () => hover({}, editor.dom),
    },
    [],
  );
}
