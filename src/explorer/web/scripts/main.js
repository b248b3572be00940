// Draws the page from the state, and from the answers that have come so far.

/** @type {Record<Tab, () => void>} */
const TAB_RENDERERS = {
  code: renderCode,
  ranges: renderRanges,
  flow: renderFlow,
  colouring: renderColouring,
  machine: renderMachine,
  compare: renderCompare,
  output: renderOutput,
};

function render() {
  const { report } = start;
  const isOverview = report !== null && state.name === "";
  document.title = state.name ? `${state.name} · quadc` : "quadc";
  one("#overview").hidden = !isOverview;
  one("#workspace").hidden = isOverview;
  if (isOverview) {
    region(one("#overview"), [state.k, innerWidth], () => overviewPage(report));
  } else {
    const tab = currentTab();
    one("#code-tab").hidden = tab !== "code";
    one("#other-tab").hidden = tab === "code";
    renderSource();
    renderScores();
    renderTabs();
    TAB_RENDERERS[tab]();
    if (!isGraph()) renderWhy();
    else one("#why").hidden = true;
    light(lit);
    if (tab !== "code") showStep?.();
    if (!isGraph()) focusOnBusiestLine();
    const drawing = tab === "code" ? state.pane : one("#other-tab").firstChild;
    if (takeIfNew(render, [tab, drawing])) revealLit(editor.dom);
    for (const box of document.querySelectorAll("#views .body")) fillRowsInView(box);
  }
  renderControls();
  const isTyping = editor.state.doc.toString() !== agreedText && start.live !== null;
  withdrawUnwanted();
  document.body.setAttribute("aria-busy", String(isAnyPending() || isTyping));
  dimStaleLater();
}

/** So many milliseconds an answer may wait for the others, so that one drawing serves them all. */
const LONGEST_WAIT = 200;
let renderTimer = 0;

function renderSoon() {
  const isComplete = !isAnyPending();
  if (isComplete) window.clearTimeout(renderTimer);
  else if (renderTimer !== 0) return;
  const draw = () => {
    renderTimer = 0;
    // The counts are quick to draw, so they go to the screen a frame ahead of the code.
    if (!one("#workspace").hidden) renderScores();
    requestAnimationFrame(() => setTimeout(render));
  };
  renderTimer = window.setTimeout(draw, isComplete ? 0 : LONGEST_WAIT);
}

/** What is out of date is dimmed, but only after so many milliseconds, so that nothing flickers. */
const DIMMING_DELAY = 400;
let dimmingTimer = 0;

function dimStaleLater() {
  if (!document.querySelector(".stale")) {
    window.clearTimeout(dimmingTimer);
    dimmingTimer = 0;
    document.body.classList.remove("dims");
  } else if (dimmingTimer === 0) {
    dimmingTimer = window.setTimeout(() => document.body.classList.add("dims"), DIMMING_DELAY);
  }
}

startControls();
startEditor();
startLinking();
linkedList(one("#tac .body"), "Three-address code");
linkedList(one("#left .body"), "The code of A");
linkedList(one("#right .body"), "The code of B");
one("#views").addEventListener("scroll", (event) => fillRowsInView(/** @type {Element} */ (event.target)), {
  capture: true,
});
new ResizeObserver(renderSoon).observe(one("#views"));
addEventListener("resize", renderSoon);
addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  closeInputs();
  askWhy(undefined);
});
addEventListener("click", (event) => /** @type {Element} */ (event.target).closest("#inputs") ?? closeInputs());
addEventListener("hashchange", () => {
  window.clearTimeout(addressTimer);
  forgetAnswers();
  [state, pinned, shownFile] = [stateFromAddress(), {}, 0];
  cutSource = sourceIfCutShort(state);
  render();
});
update(state);
