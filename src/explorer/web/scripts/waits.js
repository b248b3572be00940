// Follows a variable through the control flow, to find where it waits in memory.

/**
 * The live variables after an op, and where each is.
 * @type {(own: ClassRun, op: number) => Stay[]}
 */
const staysAfter = (own, op) => own.stays.filter(({ first, last }) => first <= op && op <= last);

/** @type {(tac: TacFunction, op: number, isForward: boolean) => number[]} */
function neighbouringOps(tac, op, isForward) {
  const { block } = tac.ops[op];
  const next = op + (isForward ? 1 : -1);
  if (tac.ops[next]?.block === block) return [next];
  if (isForward) return tac.blocks[block].successors.map((to) => tac.blocks[to].first);
  return tac.blocks.flatMap((it, index) =>
    it.successors.includes(block) ? (tac.blocks[index + 1]?.first ?? tac.ops.length) - 1 : [],
  );
}

/**
 * The ops after which the variable waits in memory, on the paths on from a store or back from a
 * load. The nearest come first.
 * @type {(tac: TacFunction, own: ClassRun, variable: string, from: number, isForward: boolean) => number[]}
 */
function waitOf(tac, own, variable, from, isForward) {
  const stays = own.stays.filter((stay) => stay.variable === variable);
  const [pending, seen, waiting] = [[{ op: from, hasLeft: false }], new Set([from]), /** @type {number[]} */ ([])];
  for (const { op, hasLeft } of pending) {
    const stay = stays.find(({ first, last }) => first <= op && op <= last);
    // A call may have its saves and reloads at the same op.
    const waits = stay?.register === null || (tac.ops[op].is_call && op === from && stay !== undefined);
    if (waits) waiting.push(op);
    // A path ends where the variable dies, or is back in a register.
    else if (op !== from && (!stay || hasLeft)) continue;
    for (const next of neighbouringOps(tac, op, isForward).filter((it) => !seen.has(it))) {
      seen.add(next);
      pending.push({ op: next, hasLeft: hasLeft || waits });
    }
  }
  return waiting;
}
