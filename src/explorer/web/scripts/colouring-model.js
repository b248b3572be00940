// The state of graph colouring after each of its steps, and where its nodes are drawn.

/**
 * @typedef {object} Stage
 * @property {Graph} graph That of the round.
 * @property {number[]} leaders For each node, the one that it has been coalesced into, or itself.
 * @property {number[]} stack
 * @property {Set<number>} doubtful The potential spills.
 * @property {Set<number>} frozen Those that have given up their copies.
 * @property {Map<number, number | null>} colours Null for a node that got none.
 * @property {number | undefined} current The node of the last step.
 */

/** The first step builds a graph. @type {(steps: ColouringStep[], last: number) => Stage} */
function stageAfter(steps, last) {
  const round = steps.slice(0, last + 1).findLastIndex((step) => step.kind === "build");
  const { graph } = /** @type {{graph: Graph}} */ (steps[round]);
  /** @type {Stage} */
  const stage = {
    graph,
    leaders: graph.nodes.map((_, node) => node),
    stack: [],
    doubtful: new Set(),
    frozen: new Set(),
    colours: new Map(graph.colours.flatMap((colour, node) => (colour ? [[node, colour]] : []))),
    current: undefined,
  };
  for (const step of steps.slice(round + 1, last + 1)) {
    if (step.kind === "build") continue;
    const node = graph.nodes.indexOf(step.node);
    stage.current = stage.leaders[node];
    if (step.kind === "coalesce") {
      const kept = graph.nodes.indexOf(step.kept);
      stage.leaders = stage.leaders.map((leader) => (leader === node ? kept : leader));
      stage.current = kept;
    } else if (step.kind === "select") {
      stage.stack.pop();
      stage.colours.set(node, step.register);
    } else if (step.kind !== "rewrite") {
      stage.frozen.add(node);
      if (step.kind === "spill") stage.doubtful.add(node);
      if (step.kind !== "freeze") stage.stack.push(node);
    }
  }
  return stage;
}

/** Pairs of nodes as pairs of their leaders, each once. @type {(stage: Stage, pairs: [number, number][]) => number[][]} */
function betweenLeaders({ leaders }, pairs) {
  const ends = pairs.map((pair) => pair.map((node) => leaders[node]).sort((a, b) => a - b));
  return [...new Map(ends.filter(([a, b]) => a !== b).map((pair) => [String(pair), pair])).values()];
}

/**
 * A place for each node inside a box. Springs find the arrangement, which is then stretched to fill
 * the box; and last the nodes are pushed apart, so that their labels do not overlap.
 * @type {(graph: Graph, width: number, height: number) => {x: number, y: number}[]}
 */
function placeNodes(graph, width, height) {
  const { forceSimulation, forceLink, forceManyBody, forceCollide, forceX, forceY } = libraries;
  /** @type {{x: number, y: number}[]} */
  const nodes = graph.nodes.map(() => ({ x: NaN, y: NaN }));
  const links = [...graph.edges, ...graph.copies].map(([source, target]) => ({ source, target }));
  const springs = forceSimulation(nodes)
    .force("link", forceLink(links).distance(70))
    .force("charge", forceManyBody().strength(-350));
  springs
    .force("x", forceX().strength(0.12))
    .force("y", forceY().strength(0.12 * (width / height)))
    .stop()
    .tick(250);

  const margins = { x: Math.min(70, width / 6), y: 24 };
  /** @type {["x" | "y", number][]} */
  const axes = [
    ["x", width],
    ["y", height],
  ];
  for (const [axis, size] of axes) {
    const [low, high] = [Math.min(...nodes.map((it) => it[axis])), Math.max(...nodes.map((it) => it[axis]))];
    for (const node of nodes)
      node[axis] = margins[axis] + (high > low ? (node[axis] - low) / (high - low) : 0.5) * (size - 2 * margins[axis]);
  }
  const radius = Math.min(55, 0.36 * Math.sqrt((width * height) / nodes.length));
  const spreading = forceSimulation(nodes).force("collide", forceCollide(radius)).stop();
  for (let round = 0; round < 60; round++) {
    spreading.tick();
    for (const [axis, size] of axes) {
      for (const node of nodes) node[axis] = Math.min(Math.max(node[axis], margins[axis]), size - margins[axis]);
    }
  }
  return nodes;
}
