// The strip of scores: each allocator's traffic, and how far that is from the least.

/** @type {(known: Known<Run>) => string} */
function scoreText({ value: run, refusal }) {
  if (run) return run.trap ? "trapped" : count(run.counts.allocator_traffic);
  return refusal && !refusal.is_of_source ? "failed" : "…";
}

/** @type {(name: string, known: Known<Run>, least: number) => HTMLElement} */
function score(name, known, least) {
  const run = known.value;
  const ratio = run && !run.trap ? (run.counts.allocator_traffic + 1) / (least + 1) : undefined;
  const about = run?.trap ?? known.refusal?.message ?? "The loads and stores that allocation decides.";
  /** @type {Attributes} */
  const attributes = {
    class: "score",
    id: `score-${start.allocators.indexOf(name)}`,
    "data-allocator": name,
    title: `${about}\nClick to show it as A; with Shift, as B.`,
    click: (event) => update(/** @type {MouseEvent} */ (event).shiftKey ? { right: name } : { left: name }),
    // The bar grows with the ratio, and never quite fills the button.
    style: `--own: ${allocatorColour(name)}; --share: ${ratio ? 1 - 0.85 / ratio : 0}`,
  };
  const sides = [state.left === name && "A", state.right === name && "B"];
  const badges = sides.map((side) => side && html("b", { class: "badge" }, side));
  return html(
    "button",
    attributes,
    html("span", { class: "name" }, name, badges),
    html("span", { class: "figure" }, scoreText(known)),
    html("span", { class: "ratio" }, ratio !== undefined && `×${times(ratio)}`),
  );
}

/**
 * What is amiss among the runs at this K, if anything is. Each run is an answer of its own, so only
 * the page has them all. src/audit.rs has the rules.
 * @returns {string | undefined}
 */
function contradiction() {
  const answers = isGraph() ? [] : start.allocators.map(askRun);
  const runs = answers.flatMap(({ value, isFresh }) => (value && isFresh && !value.trap ? value : []));
  /** @type {(run: Run) => number} */
  const work = ({ counts }) => counts.traffic - counts.allocator_traffic;
  const other = runs.find((run) => work(run) !== work(runs[0]));
  if (other) return `${runs[0].allocator} and ${other.allocator} differ in the program's own traffic`;
  const optimum = runs.find((run) => run.optimum)?.optimum;
  if (optimum?.contradicted) return "optimal's count is not what it predicted";
  const builtIn = runs.filter((run) => !start.external.includes(run.allocator));
  const below = builtIn.find((run) => run.counts.allocator_traffic < (optimum?.lower_bound ?? 0));
  return below && `${below.allocator} is below optimal's bound`;
}

/** @type {(run: Run) => boolean} */
function isProven(run) {
  return Boolean(run.optimum?.proven) && !contradiction();
}

function renderScores() {
  const all = isGraph() ? [] : start.allocators.map(askRun);
  /**
   * An old count is no measure for a new one.
   * @type {(known: Known<Run>) => number}
   */
  const least = ({ isFresh }) => {
    const runs = all.filter((it) => it.isFresh === isFresh).flatMap(({ value }) => (value && !value.trap ? value : []));
    return Math.min(...runs.map((run) => run.counts.allocator_traffic));
  };
  const reason = all.find(({ value }) => value?.why_estimated)?.value?.why_estimated;
  const amiss = contradiction();
  region(one("#scores"), [state.left, state.right, amiss, ...all.flatMap((it) => [it.value, it.refusal])], () => [
    all.length > 0 && html("p", { id: "scores-caption" }, "Loads and stores added"),
    all.map((known, index) => score(start.allocators[index], known, least(known))),
    reason && html("p", { id: "estimated" }, `Costs are by estimated frequency, 10 for each loop: ${reason}.`),
    amiss && html("p", { id: "contradiction" }, `Nothing is proven: ${amiss}.`),
  ]);
  for (const [index, known] of all.entries()) {
    one(`#score-${index}`).classList.toggle("stale", !known.isFresh && known.value !== undefined);
  }
}
