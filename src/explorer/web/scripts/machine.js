// The machine stepper: the code, what each register and frame slot holds, and the counts so far.

/** @type {(place: string, variables: string[], value: string | undefined, isChanged: boolean) => HTMLElement} */
function cellRow(place, variables, value, isChanged) {
  const classes = `${isChanged ? "changed" : ""} ${variables.length === 0 ? "free" : ""}`;
  return html(
    "tr",
    { class: classes, "data-place": place },
    html("th", {}, place),
    html("td", {}, variableList(variables)),
    html("td", { class: "number" }, value ?? ""),
  );
}

/** @type {(machine: Machine, recording: Recording, step: number) => Child} */
function machineState(machine, recording, step) {
  const { own, top, holders } = machine.calls[machine.calls.length - 1];
  const last = recording.steps[step - 1];
  const registers = (own?.classes.flatMap((it) => it.registers) ?? []).map((name) =>
    cellRow(name, holders.get(name) ?? [], machine.registers.get(name), last?.place === name),
  );
  // A frame is there between the instructions that move the stack pointer.
  const slots = (machine.stackPointer < top ? (own?.frame ?? []) : []).map((offset) => {
    const word = machine.words.get(machine.stackPointer + offset);
    return cellRow(
      `[sp+${offset}]`,
      word?.variable ? [word.variable] : [],
      word?.value,
      last?.address === machine.stackPointer + offset,
    );
  });
  /** @type {[string, string, number][]} */
  const totals = [
    ["steps", "instructions", recording.steps_before + step],
    ["loads", "↑ loads", machine.loads],
    ["stores", "↓ stores", machine.stores],
  ];
  const isAtEnd = step === recording.steps.length;
  return html(
    "div",
    { "data-function": own?.name },
    html(
      "div",
      { id: "so-far" },
      totals.map(([kind, text, number]) => html("div", { class: kind }, html("b", {}, count(number)), text)),
    ),
    html(
      "p",
      { class: "muted" },
      machine.calls
        .map((call) => call.own?.name ?? "…")
        .slice(-4)
        .join(" › "),
      last?.place && ` · ${last.place} = ${last.value}`,
    ),
    isAtEnd &&
      message(recording.is_cut_short ? "The recording ends here; `quadc run --trace` goes on." : "This call is over."),
    html(
      "div",
      { class: "cells" },
      [
        [registers, "registers", "Registers"],
        [slots, "frame", "Frame"],
      ].map(([rows, id, title]) => html("div", {}, html("h4", {}, title), html("table", { id: String(id) }, rows))),
    ),
  );
}

/** @type {(program: Program, run: Run, recording: Recording, ...controls: Child[]) => Child} */
function machineView(program, run, recording, ...controls) {
  const { steps } = recording;
  const [code, cells] = [
    html("div", { id: "machine-code", class: "body" }),
    html("div", { id: "machine-state", class: "body" }),
  ];
  /** @type {(step: number) => void} */
  const show = (step) => {
    const { pc } = steps[Math.min(step, steps.length - 1)];
    const own = functionWith(run, pc);
    const tac = program.functions.find((it) => it.name === own?.name);
    region(code, [own], () => (own && tac ? codeSection(own, tac) : message("This function is too large to show.")));
    region(cells, [step], () => machineState(replay(run, recording, step), recording, step));
    code.querySelector(".next")?.classList.remove("next");
    const row = own && code.querySelectorAll(".row")[pc - own.start];
    if (!row) return;
    row.classList.toggle("next", step < steps.length);
    reveal(code, [row]);
    fillRowsInView(code);
    light((pinned = focusOf(row)));
    revealSource(pinned);
  };
  const toNextSpill = () => {
    const found = steps.findIndex(({ pc }, index) => {
      const own = index > state.step ? functionWith(run, pc) : undefined;
      return own && addedAccesses([own.code[pc - own.start]]).length > 0;
    });
    update({ step: found < 0 ? steps.length : found });
  };
  const more = button(
    "step-spill",
    "Next spill",
    toNextSpill,
    "Go to the next load or store that allocation has added",
  );
  return [tabHeading(controls, stepper(steps.length, show, more)), html("div", { id: "machine" }, code, cells)];
}

function renderMachine() {
  const [allocator, program] = [state[state.side], askProgram().value];
  const known = askRun(allocator);
  const name = (program && currentFunction(program)?.name) ?? "";
  const recording = known.isFresh ? ask({ kind: "recording", allocator, function: name }) : known;
  renderFunctionTab([known, recording], [state.left, state.right, state.side, state.syntax], (own, tac) => {
    const controls = [functionPicker(own, tac), sidePicker()];
    if (known.value && recording.value && "steps" in recording.value)
      return machineView(own, known.value, recording.value, controls);
    const reason = start.live
      ? "The run never calls this function, or there is no run."
      : "This report has no steps of this function: the run reaches it late, or never.";
    return [tabHeading(controls), message(reason)];
  });
}
