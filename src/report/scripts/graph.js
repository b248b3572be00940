// The interference graph, and the steps of colouring it.

/** A larger graph is not drawn, though its steps are listed. */
const MAX_DRAWN_NODES = 90;

/**
 * The state of the colouring once the steps up to `last` have been taken.
 * @param {Step[]} steps
 * @param {number} last
 */
function replay(steps, last) {
  const start = steps.findLastIndex((step, index) => step[0] === "build" && index <= last);
  const build = steps[start < 0 ? steps.findIndex((step) => step[0] === "build") : start];
  const state = {
    graph: /** @type {Graph} */ (build[2]),
    /** @type {string[]} */ stack: [],
    /** @type {Map<string, string>} */ mergedInto: new Map(),
    /** @type {Map<string, number>} */ registers: new Map(),
    /** @type {Set<string>} */ potentialSpills: new Set(),
  };
  for (const step of steps.slice(start + 1, last + 1)) {
    if (step[0] === "simplify" || step[0] === "spill") state.stack.push(step[2][0]);
    if (step[0] === "spill") state.potentialSpills.add(step[2][0]);
    if (step[0] === "coalesce") state.mergedInto.set(...step[2]);
    if (step[0] === "select") {
      state.stack.pop();
      state.registers.set(...step[2]);
    }
  }
  return state;
}

/**
 * @param {ReturnType<typeof replay>} state
 * @param {Step} step
 * @returns {Child}
 */
function drawGraph({ graph, stack, mergedInto, registers, potentialSpills }, step) {
  if (graph.nodes.length > MAX_DRAWN_NODES) return remark(`With ${graph.nodes.length} nodes, this graph is too large to draw.`);
  /** @type {(name: string) => string} */
  const root = (name) => (mergedInto.has(name) ? root(mergedInto.get(name) ?? name) : name);
  const radius = Math.max(170, graph.nodes.length * 5.4);
  /** @type {(name: string) => number} */
  const angle = (name) => (2 * Math.PI * graph.nodes.indexOf(name)) / graph.nodes.length - Math.PI / 2;
  /** @type {(name: string, distance?: number) => number[]} */
  const at = (name, distance = radius) => [distance * Math.cos(angle(name)), distance * Math.sin(angle(name))];
  /** @type {(pairs: [number, number][], kind: string) => Child} */
  const lines = (pairs, kind) =>
    pairs.map((pair) => {
      const ends = pair.map((node) => root(graph.nodes[node]));
      const [[x1, y1], [x2, y2]] = ends.map((name) => at(name));
      return svg("line", { class: ends.some((name) => stack.includes(name)) ? `${kind} gone` : kind, x1, y1, x2, y2 });
    });
  const nodes = graph.nodes.map((name) => {
    const fixed = /^\[[rf](\d+)\]$/.exec(root(name));
    const register = fixed ? Number(fixed[1]) : registers.get(root(name));
    const [[x, y], [labelX, labelY]] = [at(name), at(name, radius + 20)];
    const isGone = register === undefined && (mergedInto.has(name) || stack.includes(name));
    const isCurrent = step[0] !== "build" && step[2][0] === name;
    const mark = register === undefined ? (potentialSpills.has(name) ? "?" : "") : String(register || "✕");
    const turn = (angle(name) * 180) / Math.PI + (x < 0 ? 180 : 0);
    return svg(
      "g",
      { class: ["node", isGone && !isCurrent && "gone", isCurrent && "current"].filter(Boolean).join(" ") },
      svg("circle", { cx: x, cy: y, r: 14, style: register ? `fill: color-mix(in srgb, ${seriesColour(register - 1)} 45%, var(--paper))` : false }),
      svg("text", { x, y: y + 5, "text-anchor": "middle" }, mark),
      svg("text", { transform: `translate(${labelX} ${labelY}) rotate(${turn})`, y: 5, "text-anchor": x < 0 ? "end" : "start" }, name.slice(0, 12)),
    );
  });
  const reach = radius + 105;
  const attributes = { viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}`, class: "fluid", style: "max-height: 36rem; font-size: 15px" };
  return svg("svg", { ...attributes, role: "img", "aria-label": "The interference graph" }, lines(graph.edges, "edge"), lines(graph.copies, "edge copy"), nodes);
}

/**
 * @param {Step[]} steps
 * @returns {Child}
 */
function graphView(steps) {
  const drawing = html("div", { id: "graph" });
  const status = html("p", { id: "step-status", "aria-live": "polite" });
  const stackLine = html("p", { class: "muted mono", id: "stack" });
  const buttons = steps.map((step, index) => html("button", { tabindex: -1, click: () => show(index) }, step[1]));
  const list = scroller("steps", "The steps", html("ol", { class: "steps" }, buttons.map((button) => html("li", {}, button))));
  const slider = html("input", { id: "step", type: "range", min: 0, max: steps.length - 1, "aria-label": "Step", input: () => show(Number(slider.value)) });
  let current = 0;

  /** @param {number} index */
  function show(index) {
    buttons[current].removeAttribute("aria-current");
    current = Math.max(0, Math.min(index, steps.length - 1));
    buttons[current].setAttribute("aria-current", "step");
    slider.value = String(current);
    const state = replay(steps, current);
    drawing.replaceChildren(html("div", {}, drawGraph(state, steps[current])));
    status.textContent = `Step ${current + 1} of ${steps.length}: ${steps[current][1]}`;
    stackLine.textContent = `stack: ${state.stack.join(" ")}`;
    reveal(list, buttons[current]);
  }

  const nextPhase = () => steps.findIndex((step, index) => index > current && step[0] !== steps[current][0]);
  const controls = [
    html("button", { id: "step-back", click: () => show(current - 1) }, "Back"),
    html("button", { id: "step-next", click: () => show(current + 1) }, "Next"),
    html("button", { id: "step-phase", click: () => show(nextPhase() < 0 ? steps.length : nextPhase()) }, "Next phase"),
    slider,
  ];
  show(steps.findIndex((step) => step[0] === "build"));
  return [
    remark("Solid lines interfere and dashed ones are copies. A number is a register, ? a potential spill, and ✕ an actual one."),
    html("div", { class: "controls" }, controls),
    status,
    html("div", { class: "pair" }, html("div", {}, drawing, stackLine), list),
  ];
}
