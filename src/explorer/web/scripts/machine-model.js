// The machine's state after so many steps of a recording. Going back is replaying fewer.

/**
 * One call of a function.
 * @typedef {object} Activation
 * @property {FunctionRun | undefined} own Undefined if its code is not on the page.
 * @property {number} top The stack pointer on entry.
 * @property {Map<string, string[]>} holders For each register, the variables that it holds.
 */

/**
 * @typedef {object} Machine
 * @property {Activation[]} calls
 * @property {Map<string, string>} registers
 * @property {Map<number, {variable: string | undefined, value: string}>} words Of the stack, by address.
 * @property {number} stackPointer
 * @property {number} loads
 * @property {number} stores
 */

/** @type {(run: Run, pc: number) => FunctionRun | undefined} */
const functionWith = (run, pc) =>
  run.functions.find(({ start: first, code }) => first <= pc && pc < first + code.length);

/** @type {(holdings: Holding[]) => Map<string, string[]>} */
function byRegister(holdings) {
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const [register, variable] of holdings) holders.set(register, [...(holders.get(register) ?? []), variable]);
  return holders;
}

/** @type {(own: FunctionRun | undefined, top: number) => Activation} */
const activation = (own, top) => ({ own, top, holders: byRegister(own?.classes.flatMap((it) => it.arrivals) ?? []) });

/**
 * What the checker has proven to be in the registers after an op.
 * @type {(own: FunctionRun, op: number) => Map<string, string[]>}
 */
function holdersAfter(own, op) {
  const stays = own.classes.flatMap((it) => staysAfter(it, op));
  return byRegister(
    stays.flatMap(({ register, variable }) => (register ? [/** @type {Holding} */ ([register, variable])] : [])),
  );
}

/** @type {(run: Run, recording: Recording, count: number) => Machine} */
function replay(run, recording, count) {
  const { steps } = recording;
  /** @type {Machine} */
  const machine = {
    calls: [activation(functionWith(run, steps[0].pc), recording.stack_pointer)],
    registers: new Map(Object.entries(recording.registers)),
    words: new Map(),
    stackPointer: recording.stack_pointer,
    loads: recording.loads_before,
    stores: recording.stores_before,
  };
  /**
   * For each call, the last op that it finished and what has been written since.
   * @type {{op?: number, since: Holding[]}[]}
   */
  const progress = [{ since: [] }];
  for (let index = 0; index < count; index++) {
    const { pc, does, place, value = "", address } = steps[index];
    const depth = machine.calls.length - 1;
    const { own } = machine.calls[depth];
    const statement = own?.code[pc - own.start];
    if (does === "load") machine.loads += 1;
    if (does === "store") machine.stores += 1;
    if (address !== undefined) machine.words.set(address, { variable: statement?.moved, value });
    else if (place === "sp") machine.stackPointer = Number(value);
    else if (place) machine.registers.set(place, value);

    // Between ops, the checker's facts say what each register holds. Within one, the writes do.
    const next = steps[index + 1]?.pc;
    const endsOp = statement && own.code[pc - own.start + 1]?.op !== statement.op;
    if (endsOp && does !== "return") progress[depth] = { op: statement.op, since: [] };
    else if (statement?.writes) progress[depth].since.push(statement.writes);
    if (next === undefined) break;

    if (does === "return") {
      machine.calls.pop();
      progress.pop();
    } else if (does === "call" || functionWith(run, next) !== own) {
      // A tail call takes its caller's place.
      const place = depth + (does === "call" ? 1 : 0);
      machine.calls[place] = activation(functionWith(run, next), machine.stackPointer);
      progress[place] = { since: [] };
      for (const word of machine.words.keys()) if (word < machine.stackPointer) machine.words.delete(word);
    }
  }
  const [call, { op, since }] = [machine.calls[machine.calls.length - 1], progress[progress.length - 1]];
  if (call.own && op !== undefined) call.holders = holdersAfter(call.own, op);
  for (const [register, variable] of since) call.holders.set(register, [variable]);
  return machine;
}
