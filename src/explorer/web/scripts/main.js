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
    region(one("#overview"), [state.k], () => overviewPage(report));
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
    if (hasChanged(render, [tab, state.pane])) revealLit(editor.dom);
  }
  renderControls();
  const isTyping = editor.state.doc.toString() !== agreedText && start.live !== null;
  document.body.setAttribute("aria-busy", String(withdrawUnwanted() || isTyping));
}

let isRenderDue = false;

/** Answers come in bunches, and one drawing serves a bunch. */
function renderSoon() {
  if (isRenderDue) return;
  isRenderDue = true;
  setTimeout(() => {
    isRenderDue = false;
    render();
  });
}

startControls();
startEditor();
startLinking();
linkedList(one("#tac .body"), "Three-address code");
linkedList(one("#left .body"), "The code of A");
linkedList(one("#right .body"), "The code of B");
new ResizeObserver(renderSoon).observe(one("#views"));
addEventListener("keydown", (event) => event.key === "Escape" && askWhy(undefined));
addEventListener("hashchange", () => {
  window.clearTimeout(addressTimer);
  forgetAnswers();
  [state, pinned, shownFile] = [stateFromAddress(), {}, 0];
  render();
});
update(state);
