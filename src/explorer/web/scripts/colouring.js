// The colouring stepper: the graph, its stack and the step in words, all in one view.

/** With those that were coalesced into it. @type {(stage: Stage, node: number) => string} */
function nodeName({ graph, leaders }, node) {
  const merged = graph.nodes.filter((_, other) => other !== node && leaders[other] === node);
  return [graph.nodes[node], ...(merged.length > 2 ? [merged[0], `${merged.length - 1} more`] : merged)].join(" + ");
}

/** @type {(stage: Stage, registers: string[], places: {x: number, y: number}[], width: number) => Child} */
function drawStage(stage, registers, places, width) {
  const { graph, leaders, stack, colours, frozen } = stage;
  const edges = betweenLeaders(stage, graph.edges);
  /** @type {(pair: number[]) => boolean} */
  const isGone = (pair) => pair.some((node) => stack.includes(node));
  /** @type {(kind: string) => (pair: number[]) => SVGElement} */
  const line = (kind) => (pair) => {
    const [a, b] = pair.map((node) => places[node]);
    const isCurrent = stage.current !== undefined && pair.includes(stage.current);
    return svg("line", {
      x1: a.x,
      y1: a.y,
      x2: b.x,
      y2: b.y,
      class: `${kind} ${isGone(pair) ? "gone" : ""} ${isCurrent ? "current" : ""}`,
    });
  };
  const copies = betweenLeaders(stage, graph.copies).filter((pair) => !pair.some((node) => frozen.has(node)));

  const nodes = graph.nodes.map((name, node) => {
    if (leaders[node] !== node) return null;
    const colour = colours.get(node);
    const degree = edges.filter((pair) => pair.includes(node) && !isGone(pair)).length;
    const mark = colour
      ? registers[colour - 1]
      : colour === null
        ? "spill"
        : stack.includes(node)
          ? ""
          : String(degree);
    const flags = {
      gone: stack.includes(node),
      current: node === stage.current,
      spilled: colour === null,
      coloured: colour,
      significant: degree >= registers.length,
    };
    const classes = Object.entries(flags).flatMap(([flag, isSet]) => (isSet ? flag : []));
    const text = nodeName(stage, node);
    const size = (text.length + mark.length) * 8 + (mark ? 30 : 22);
    const { x, y } = places[node];
    const left = Math.min(Math.max(x - size / 2, 2), width - size - 2);
    return svg(
      "g",
      {
        class: `node ${classes.join(" ")}`,
        "data-variable": stem(name),
        "data-node": name,
        style: colour ? `--own: ${seriesColour(colour)}` : false,
      },
      svg("rect", { x: left, y: y - 13, width: size, height: 26, rx: 13 }),
      svg("text", { x: left + 11, y }, text),
      svg("text", { x: left + size - 10, y, class: "mark" }, mark),
    );
  });
  return [edges.map(line("edge")), copies.map(line("copy")), nodes];
}

/** @type {(colouring: Colouring, name: string, ...controls: Child[]) => Child} */
function colouringView({ registers, steps }, name, ...controls) {
  if (steps.length === 0)
    return [
      tabHeading(controls),
      message("There are too many steps to show here; `quadc explain --alloc color` lists them."),
    ];
  const drawing = svg("svg", { id: "graph", role: "img", "aria-label": "The interference graph" });
  const [status, stack] = [html("p", { id: "step-status", "aria-live": "polite" }), html("ol", { id: "stack" })];
  /** @type {{x: number, y: number}[]} */
  let places = [];
  /** @type {(step: number) => void} */
  const show = (step) => {
    const stage = stageAfter(steps, step);
    const { width, height } = drawing.getBoundingClientRect();
    if (hasChanged(drawing, [stage.graph])) places = placeNodes(stage.graph, width, height);
    drawing.replaceChildren();
    fill(drawing, {}, [drawStage(stage, registers, places, width)]);
    status.replaceChildren(
      html("span", { class: "muted" }, `Step ${step + 1} of ${steps.length}`),
      html("span", {}, steps[step].text),
    );
    const items = stage.stack.map((node) =>
      html(
        "li",
        { class: stage.doubtful.has(node) && "doubtful", "data-variable": stem(stage.graph.nodes[node]) },
        nodeName(stage, node),
      ),
    );
    stack.replaceChildren(...items.reverse());
  };
  const palette = registers.map((register, index) =>
    html("b", { style: `--own: ${seriesColour(index + 1)}` }, register),
  );
  const legend = html(
    "p",
    { class: "legend" },
    `K = ${registers.length}`,
    palette.slice(0, 16),
    html("span", { class: "muted" }, "A number is a degree, red from K on. A dashed line is a copy."),
  );
  return [
    tabHeading(controls, stepper(steps.length - 1, show)),
    html(
      "div",
      { id: "colouring", "data-function": name },
      status,
      drawing,
      html("div", { class: "stack" }, html("h4", {}, "Stack"), stack),
      legend,
    ),
  ];
}

/** Which class of registers the stepper shows, if a function has floats. */
let colouredClass = "0";

function renderColouring() {
  const size = `${innerWidth} ${innerHeight} ${one("#views").clientWidth}`;
  if (isGraph()) {
    const known = askProgram();
    const colouring = known.value?.colouring;
    one("#other-tab").classList.toggle("stale", !known.isFresh);
    one("#other-tab").dataset.tab = "graph";
    return region(one("#other-tab"), [colouring ?? known, size], () =>
      colouring ? colouringView(colouring, "") : absence(known),
    );
  }
  const known = askRun("color");
  renderFunctionTab([known], [size, colouredClass], (program, tac) => {
    const classes = known.value?.functions.find((it) => it.name === tac.name)?.classes ?? [];
    const { colouring } = classes[Number(colouredClass)] ?? classes[0] ?? {};
    const chooseClass = (/** @type {string} */ index) => {
      colouredClass = index;
      update({});
    };
    const classPicker =
      classes.length > 1 &&
      switcher(
        "class",
        [
          ["0", "Integers"],
          ["1", "Floats"],
        ],
        colouredClass,
        chooseClass,
      );
    return colouring && colouringView(colouring, tac.name, functionPicker(program, tac), classPicker);
  });
}
