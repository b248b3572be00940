// Answers from the server.

/** The allocators that are on show get the cores first. */
const HEAD_START = 40;

/** The body of the request. @type {(question: Question) => string} */
function liveRequest(question) {
  const { language, source, k, level, saved, frequencies, set, input } = state;
  const settings = { language, source, level, callee_saved: saved, frequencies, set, input };
  // A sweep tries every K, so the slider need not start it again.
  return JSON.stringify({ question, settings: { ...settings, k: question.kind === "sweep" ? 2 : k } });
}

/** @type {(question: Question, body: string, signal: AbortSignal) => Promise<Reply>} */
async function askServer(question, body, signal) {
  if (question.kind === "sweep" || (question.kind === "run" && !question.detail)) {
    await new Promise((resolve) => setTimeout(resolve, HEAD_START));
  }
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body, signal };
  const response = await fetch("ask", request).catch(() => undefined);
  if (!response) return refuse("The server does not answer. Is `quadc serve` still running?");
  return response.ok ? response.json() : refuse(await response.text());
}
