// The control-flow graph, with how often each block and each edge ran.

/** In pixels, as the style sheet has them. */
const FLOW = { character: 7.25, row: 18, padding: 44 };

/** @type {(tac: TacFunction) => HTMLElement} */
function flowGraph(tac) {
  const { blocks } = tac;
  const opsIn = blocks.map((_, block) => tac.ops.flatMap((op, index) => (op.block === block ? index : [])));
  /** @type {(block: number) => number} */
  const frequency = (block) => blocks[block].count ?? blocks[block].guess;
  /**
   * A block that only splits an edge is drawn as that edge.
   * @type {(block: number) => boolean}
   */
  const isEdge = (block) =>
    opsIn[block].length === 1 &&
    blocks[block].successors.length === 1 &&
    blocks.some(({ successors }) => successors.length === 2 && successors.includes(block));
  const shown = blocks.flatMap((_, block) => (isEdge(block) ? [] : block));
  /** @type {(block: number) => string} */
  const heading = (block) => {
    const { count: ran, guess } = blocks[block];
    return `${ran === null ? "" : `ran ${count(ran)} · `}guess ${count(guess)}`;
  };

  const graph = new libraries.dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ nodesep: 24, ranksep: 34, marginx: 12, marginy: 12 });
  for (const block of shown) {
    const longest = largest([
      blocks[block].name.length + heading(block).length,
      ...opsIn[block].map((op) => tac.ops[op].text.length),
    ]);
    graph.setNode(String(block), {
      width: longest * FLOW.character + FLOW.padding,
      height: (opsIn[block].length + 1) * FLOW.row + 6,
    });
  }
  for (const from of shown) {
    for (const [place, to] of blocks[from].successors.entries()) {
      // No edge is critical, so each runs as often as one of its ends.
      const isBranch = blocks[from].successors.length === 2;
      const ran = blocks[to].count === null ? "" : ` · ${count(frequency(to))}`;
      const text = isBranch ? `${blocks[to].name}${ran}` : "";
      const target = isEdge(to) ? blocks[to].successors[0] : to;
      graph.setEdge(
        String(from),
        String(target),
        { text, runs: frequency(isBranch ? to : from), width: text.length * 6, height: 12, labelpos: "c" },
        String(place),
      );
    }
  }
  libraries.dagre.layout(graph);

  const most = largest(shown.map(frequency)) || 1;
  const boxes = shown.map((block) => {
    const { x, y, width, height } = graph.node(String(block));
    const style = `left: ${x - width / 2}px; top: ${y - height / 2}px; width: ${width}px; --heat: ${Math.sqrt(frequency(block) / most)}`;
    return html(
      "div",
      { class: "block", style },
      html("h4", {}, blocks[block].name, html("span", {}, heading(block))),
      opsIn[block].map((op) => html("div", rowAttributes(tac.ops[op], op), tacCells(tac.ops[op]))),
    );
  });
  const edges = graph.edges().map((id) => {
    const { points, text, runs, x, y } = graph.edge(id);
    const path = svg("path", {
      d: smoothPath(points),
      "stroke-width": 1 + 2.5 * Math.sqrt(runs / most),
      "marker-end": "url(#arrow)",
    });
    return [path, text && svg("text", { x, y }, text)];
  });
  const arrow = svg(
    "marker",
    {
      id: "arrow",
      viewBox: "0 0 10 10",
      refX: 9,
      refY: 5,
      markerWidth: 10,
      markerHeight: 10,
      markerUnits: "userSpaceOnUse",
      orient: "auto",
    },
    svg("polygon", { points: "0,0 10,5 0,10" }),
  );
  const { width, height } = graph.graph();
  return html(
    "div",
    { class: "flow", "data-function": tac.name, style: `width: ${width}px; height: ${height}px` },
    svg("svg", { width, height }, arrow, edges),
    boxes,
  );
}

/**
 * Bends at each point between the ends.
 * @type {(points: {x: number, y: number}[]) => string}
 */
function smoothPath([first, ...rest]) {
  const bends = rest.map(({ x, y }, index) => {
    const next = rest[index + 1];
    return next ? `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}` : `L${x},${y}`;
  });
  return `M${first.x},${first.y} ${bends.join(" ")}`;
}

/** Laying out more would keep the page from answering. */
const MOST_BLOCKS = 300;

function renderFlow() {
  renderFunctionTab([], [], (program, tac) => {
    const drawing =
      tac.blocks.length > MOST_BLOCKS
        ? message("This function has too many blocks to draw; `quadc explain --cfg` gives them to Graphviz.")
        : flowGraph(tac);
    const box = linkedList(html("div", { id: "flow", class: "body" }, drawing), "Control flow");
    const zoom = html("input", { id: "zoom", type: "range", min: 0.25, max: 1, step: 0.05, value: 1 });
    zoom.addEventListener("input", () => drawing.style.setProperty("zoom", zoom.value));
    const hint = html("span", { class: "muted" }, "How often each block and branch ran, and the guess for one call");
    return [tabHeading(functionPicker(program, tac), html("label", {}, "Zoom", zoom), hint), box];
  });
}
