// Where the nodes of an interference graph are drawn.

import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "../vendor/libraries.js";

/** @import { Graph } from "../types/data.js" */

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{places: Point[], width: number, height: number}} Layout In the drawing's own units. */

/** The room that a node's label needs. */
const NODE_ROOM = { width: 92, height: 40 };
/** The nodes may take so much of the box, and the edges show through the rest. */
const MOST_COVERED = 0.55;
/** A small graph is enlarged, for the back of a lecture hall. */
const MOST_ENLARGED = 1.35;

/** @type {(graph: Graph, box: {width: number, height: number}) => Layout} */
export function layOut(graph, box) {
  // Choose the scale at which all the labels fit.
  const needed = (graph.nodes.length * NODE_ROOM.width * NODE_ROOM.height) / MOST_COVERED;
  const scale = Math.min(Math.sqrt((box.width * box.height) / needed), MOST_ENLARGED, box.width / 400);
  const [width, height] = [box.width / scale, box.height / scale];

  // Springs pull neighbours together, and all nodes push each other away.
  /** @type {Point[]} */
  const nodes = graph.nodes.map(() => ({ x: NaN, y: NaN }));
  const links = [...graph.edges, ...graph.copies].map(([source, target]) => ({ source, target }));
  forceSimulation(nodes)
    .force("link", forceLink(links).distance(70))
    .force("charge", forceManyBody().strength(-350))
    .force("x", forceX().strength(0.12))
    .force("y", forceY().strength(0.12))
    .stop()
    .tick(250);

  // Stretch that over the box. It is narrowed meanwhile, so that a label's room is a circle.
  const squeeze = NODE_ROOM.width / NODE_ROOM.height;
  const margin = NODE_ROOM.height * 0.6;
  const room = { x: width / squeeze - 2 * margin, y: height - 2 * margin };
  const axes = /** @type {const} */ (["x", "y"]);
  for (const axis of axes) {
    const values = nodes.map((node) => node[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    for (const node of nodes) node[axis] = room[axis] * (high > low ? (node[axis] - low) / (high - low) : 0.5);
  }

  // Push apart the nodes that are too close, without letting any leave the box.
  const radius = Math.min(NODE_ROOM.height, 0.47 * Math.sqrt((width * height) / squeeze / nodes.length));
  const spreading = forceSimulation(nodes).force("collide", forceCollide(radius)).stop();
  for (let round = 0; round < 120; round++) {
    spreading.tick();
    for (const axis of axes) {
      for (const node of nodes) node[axis] = Math.min(Math.max(node[axis], 0), room[axis]);
    }
  }
  return { places: nodes.map(({ x, y }) => ({ x: (x + margin) * squeeze, y: y + margin })), width, height };
}
