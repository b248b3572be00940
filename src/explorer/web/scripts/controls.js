// The bar at the top, the strip of scores below it, and the tabs.

/** The slider's last stop, unless a link asks for more. */
const MOST_ON_SLIDER = 24;

const isGraph = () => ["graph", "col"].includes(state.language);

/** @type {(name: string) => void} */
function openProgram(name) {
  const example = start.live?.examples.find((it) => it.name === name);
  forgetAnswers();
  [pinned, asked, shownFile] = [{}, undefined, 0];
  // The browser's Back button then returns to the program before.
  saveAddress();
  history.pushState(null, "", location.hash);
  update({
    name,
    function: "",
    set: "",
    input: "",
    ...(example && { language: example.language, source: example.source }),
  });
}

function programPicker() {
  if (start.report) {
    const overview = start.report.programs.length > 1 ? [/** @type {[string, string]} */ (["", "All programs"])] : [];
    return picker("program", "Program", [...overview, ...start.report.programs], state.name, openProgram);
  }
  const examples = start.live?.examples ?? [];
  const groups = distinct(examples.map((it) => it.group)).map((group) => {
    const own = examples.filter((it) => it.group === group);
    return html(
      "optgroup",
      { label: group },
      own.map(({ name }) => html("option", { selected: name === state.name }, name)),
    );
  });
  const select = picker("program", "Example", [["", "Examples…"]], "", openProgram);
  select.options[0].hidden = true;
  return fill(select, {}, groups);
}

/** The slider is made once, so that it can be dragged while the rest is redrawn. */
const slider = html("input", { id: "k", type: "range", "aria-label": "Registers" });
const sliderText = html("output", { for: "k" });
slider.addEventListener("input", () => update({ k: start.report?.ks[slider.valueAsNumber] ?? slider.valueAsNumber }));

/** @type {(id: "set" | "input", label: string, placeholder: string) => HTMLElement} */
function inputField(id, label, placeholder) {
  const field = html("textarea", { id, rows: id === "set" ? 1 : 3, placeholder, spellcheck: "false" }, state[id]);
  field.addEventListener("input", () => update({ [id]: field.value }));
  return html("label", {}, label, field);
}

/** @type {() => Child} */
function compilerControls() {
  if (start.report) return html("span", { class: "muted" }, start.report.settings);
  if (isGraph()) return null;
  /** @type {(value: string) => [string, string]} */
  const saved = (value) => [value, `Callee-saved: ${value}`];
  const counts = distinct([...Array.from({ length: state.k }, (_, number) => String(number)), "auto", state.saved]);
  const inputs = [inputField("set", "First values", "n=10, x=3"), inputField("input", "Standard input", "")];
  return [
    picker(
      "level",
      "Level",
      [
        ["", "Level: default"],
        ["0", "-O0"],
        ["1", "-O1"],
        ["2", "-O2"],
        ["3", "-O3"],
      ],
      state.level,
      (level) => update({ level }),
    ),
    picker(
      "saved",
      "Convention",
      [["", "Callee-saved: default"], ...counts.filter((it) => it).map(saved)],
      state.saved,
      (it) => update({ saved: it }),
    ),
    picker(
      "frequencies",
      "Frequencies",
      [
        ["", "Frequencies: guessed"],
        ["profile", "Frequencies: profiled"],
        ["nesting", "10 per loop, no run"],
      ],
      state.frequencies,
      (frequencies) => update({ frequencies }),
    ),
    html("details", { id: "inputs" }, html("summary", {}, "Inputs"), html("div", {}, inputs)),
  ];
}

async function copyLink() {
  saveAddress();
  const hasCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  one("#share").textContent = hasCopied ? "Copied" : "Copy the address";
  setTimeout(() => (one("#share").textContent = "Copy link"), 1500);
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function startControls() {
  fill(one("#controls"), {}, [
    html("strong", {}, "quadc"),
    html("span", { id: "program-control" }),
    html("label", { id: "k-control" }, sliderText, slider),
    html("span", { id: "compiler-controls" }),
    html(
      "span",
      { id: "page-controls" },
      button("share", "Copy link", copyLink),
      button("theme", "◐", toggleTheme, "Light or dark"),
    ),
  ]);
  // The source is as wide as the splitter is far from the left.
  const [splitter, workspace] = [one("#splitter"), one("#workspace")];
  /** @type {(x: number) => void} */
  const moveTo = (x) => workspace.style.setProperty("--source", `${Math.min(Math.max(x, 200), innerWidth - 400)}px`);
  splitter.addEventListener("pointerdown", (event) => splitter.setPointerCapture(event.pointerId));
  splitter.addEventListener(
    "pointermove",
    (event) => splitter.hasPointerCapture(event.pointerId) && moveTo(event.clientX),
  );
  splitter.addEventListener("keydown", ({ key }) =>
    moveTo(splitter.offsetLeft + ({ ArrowLeft: -40, ArrowRight: 40 }[key] ?? 0)),
  );
}

function renderControls() {
  const ks = start.report?.ks;
  fill(slider, ks ? { min: 0, max: ks.length - 1 } : { min: 2, max: Math.max(MOST_ON_SLIDER, state.k) }, []);
  slider.value = String(ks?.indexOf(state.k) ?? state.k);
  slider.setAttribute("aria-valuetext", `${state.k} registers`);
  sliderText.textContent = `K = ${state.k}`;
  region(one("#program-control"), [state.name], programPicker);
  region(
    one("#compiler-controls"),
    [state.k, state.level, state.saved, state.frequencies, isGraph(), textsShown],
    compilerControls,
  );
}

/** @type {(name: string, known: Known<Run>, best: number) => HTMLElement} */
function score(name, { value: run, refusal }, best) {
  const ratio = run && !run.trap ? (run.counts.allocator_traffic + 1) / (best + 1) : undefined;
  const figure = run
    ? run.trap
      ? "trapped"
      : count(run.counts.allocator_traffic)
    : refusal && !refusal.is_of_source
      ? "failed"
      : "…";
  const sides = [state.left === name && "A", state.right === name && "B"].map(
    (it) => it && html("b", { class: "badge" }, it),
  );
  const title = `${run?.trap ?? refusal?.message ?? "Loads and stores that allocation decides."}\nClick to show it as A; with Shift, as B.`;
  /** @type {(event: Event) => void} */
  const click = (event) => update(/** @type {MouseEvent} */ (event).shiftKey ? { right: name } : { left: name });
  return html(
    "button",
    {
      class: "score",
      id: `score-${start.allocators.indexOf(name)}`,
      "data-allocator": name,
      title,
      click,
      style: `--own: ${allocatorColour(name)}; --share: ${ratio ? 1 - 0.85 / ratio : 0}`,
    },
    html("span", { class: "name" }, name, sides),
    html("span", { class: "figure" }, figure),
    html("span", { class: "ratio" }, ratio !== undefined && `×${times(ratio)}`),
  );
}

function renderScores() {
  const all = isGraph() ? [] : start.allocators.map(askRun);
  const finished = all.flatMap(({ value }) => (value && !value.trap ? value.counts.allocator_traffic : []));
  const reason = all.find(({ value }) => value?.why_estimated)?.value?.why_estimated;
  region(one("#scores"), [state.left, state.right, ...all.flatMap((it) => [it.value, it.refusal])], () => [
    all.length > 0 && html("p", { id: "scores-caption" }, "Loads and stores added"),
    all.map((known, index) => score(start.allocators[index], known, Math.min(...finished))),
    reason && html("p", { id: "estimated" }, `Costs are by estimated frequency, 10 for each loop: ${reason}.`),
  ]);
  for (const [index, known] of all.entries())
    one(`#score-${index}`).classList.toggle("stale", !known.isFresh && known.value !== undefined);
}

/** @type {Record<Tab, string>} */
const TAB_NAMES = {
  code: "Code",
  ranges: "Live ranges",
  flow: "Control flow",
  colouring: "Colouring",
  machine: "Machine",
  compare: "Every K",
  output: "Output",
};

/** A graph has only its colouring. */
const currentTab = () => (isGraph() ? "colouring" : state.tab);

function renderTabs() {
  region(one("#tabs"), [currentTab(), isGraph(), state.syntax, state.pane, state.left, state.right], () => {
    const tabs = TABS.filter((tab) => !isGraph() || tab === "colouring").map((tab) =>
      fill(
        button(`tab-${tab}`, TAB_NAMES[tab], () => update({ tab })),
        { role: "tab", "aria-selected": String(tab === currentTab()) },
        [],
      ),
    );
    return [
      html("span", { role: "tablist" }, tabs),
      currentTab() === "code" &&
        switcher(
          "pane",
          [
            ["tac", "TAC"],
            ["left", `A ${state.left}`],
            ["right", `B ${state.right}`],
          ],
          state.pane,
          (pane) => update({ pane }),
        ),
      ["code", "machine"].includes(currentTab()) &&
        switcher(
          "syntax",
          [
            ["short", "Short"],
            ["scala", "Scala"],
          ],
          state.syntax,
          (syntax) => update({ syntax, step: state.step }),
        ),
    ];
  });
}
