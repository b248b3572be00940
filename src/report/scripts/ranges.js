// Live ranges beside the code: a column for each register, then for memory, and the pressure.

const ROW_HEIGHT = 20;
const LANE_WIDTH = 66;
const MAX_MEMORY_LANES = 12;

/**
 * Gives each range a column: its register's, or the first free one for memory.
 * @param {FunctionRun["ranges"]} ranges
 * @param {string} letter What the registers' names start with.
 * @returns {{titles: string[], lanes: number[]}} A lane of -1 is a range there was no room for.
 */
function assignLanes(ranges, letter) {
  const registers = distinct(ranges.map((range) => range[1])).filter(Boolean).sort((a, b) => a - b);
  /** @type {number[]} */
  const busyUntil = [];
  const lanes = ranges.map(([, register, first, last]) => {
    if (register) return registers.indexOf(register);
    const free = [...busyUntil, -1].findIndex((until) => until < first);
    if (free === MAX_MEMORY_LANES) return -1;
    busyUntil[free] = last;
    return registers.length + free;
  });
  return { titles: [...registers.map((register) => `${letter}${register}`), ...busyUntil.map(() => "memory")], lanes };
}

/**
 * @param {TacFunction} tac
 * @param {FunctionRun} run
 * @param {Choices} choices
 * @returns {Child}
 */
function rangesView(tac, run, choices) {
  const { titles, lanes } = assignLanes(run.ranges, tac.letter);
  const peak = Math.max(largest(tac.ops.map((op) => op[4])), tac.k);
  const [pressureLeft, pressureWidth, lanesLeft] = [290, 130, 440];
  const [width, height] = [lanesLeft + titles.length * LANE_WIDTH + 8, (tac.ops.length + 1) * ROW_HEIGHT];
  /** @type {(live: number) => number} */
  const x = (live) => pressureLeft + (live / peak) * pressureWidth;

  const code = tac.ops.map(([text, file, line], op) => [
    String(choices.line) === String([file, line]) && svg("rect", { class: "chosen", y: op * ROW_HEIGHT, width, height: ROW_HEIGHT, fill: "var(--chosen)" }),
    svg("text", { x: 6, y: op * ROW_HEIGHT + 14 }, text.length > 33 ? `${text.slice(0, 32)}…` : text, svg("title", {}, text)),
  ]);
  // What is live after an op lasts from the middle of its row to the middle of the next.
  /** @type {(floor: number) => string} */
  const curve = (floor) => `M${x(floor)} ${ROW_HEIGHT / 2}${tac.ops.map((op) => `H${x(Math.max(op[4], floor))}v${ROW_HEIGHT}`).join("")}H${x(floor)}`;
  const pressure = [
    svg("path", { class: "pressure", d: curve(0), fill: "var(--rule)", stroke: "var(--muted)" }),
    svg("path", { d: curve(tac.k), fill: seriesColour(1) }),
    svg("line", { x1: x(tac.k), x2: x(tac.k), y1: 0, y2: height, stroke: "var(--ink)", "stroke-dasharray": "4 3" }),
  ];
  const labelled = new Set();
  const bars = run.ranges.map(([variable, register, first, last], index) => {
    const [left, top, name] = [lanesLeft + lanes[index] * LANE_WIDTH, (first + 0.5) * ROW_HEIGHT, tac.variables[variable]];
    const colour = register ? seriesColour(register - 1) : "var(--muted)";
    /** @type {Attributes} */
    const look = register ? { fill: colour, "fill-opacity": 0.25 } : { fill: "none", "stroke-dasharray": "3 3" };
    const box = { x: left, y: top + 1, width: LANE_WIDTH - 5, height: (last - first + 1) * ROW_HEIGHT - 2, rx: 4, stroke: colour };
    const isFirstHere = labelled.size < labelled.add(`${left} ${top}`).size;
    return lanes[index] >= 0 && svg(
      "g",
      { class: "range" },
      svg("title", {}, `${name} in ${titles[lanes[index]]}`),
      svg("rect", { ...box, ...look }),
      isFirstHere && svg("text", { x: left + 3, y: top + 14 }, name.slice(0, 7)),
    );
  });
  const heading = svg(
    "svg",
    { width, height: 24, class: "mono", style: "position: sticky; top: 0; background: var(--panel)", "aria-hidden": true },
    svg("text", { x: 6, y: 17 }, "TAC"),
    svg("text", { x: pressureLeft, y: 17 }, `live, K = ${tac.k}`),
    titles.map((title, lane) => svg("text", { x: lanesLeft + lane * LANE_WIDTH + 3, y: 17 }, title)),
  );
  const drawing = svg("svg", { width, height, class: "mono", role: "img", "aria-label": `Live ranges of ${tac.name}` }, code, pressure, bars);
  return [
    remark(`The curve counts the live values; past the dashed line there are more than K.${lanes.includes(-1) ? " Some values in memory are not drawn." : ""}`),
    scroller("ranges", "Live ranges", [heading, drawing]),
  ];
}
