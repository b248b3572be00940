// The machine's state after so many steps of a recording. Going back is replaying fewer.

import { staysAfter } from "./queries.js";

/** @import { FunctionRun, MachineStep, Recording, Run, Statement } from "../types/data.js" */

/**
 * One call of a function.
 * @typedef {object} Activation
 * @property {FunctionRun | undefined} own Undefined if its code is not on the page.
 * @property {number} top The stack pointer on entry.
 * @property {number | undefined} op The last op that it has finished.
 * @property {Map<string, string>} registersThen The registers just after that op, or on entry.
 * @property {{statement: Statement, value: string}[]} since What has written a variable to a register since.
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
export const functionWith = (run, pc) =>
  run.functions.find(({ start: first, code }) => first <= pc && pc < first + code.length);

/** @type {(machine: Machine) => Activation} */
export const currentCall = (machine) => machine.calls[machine.calls.length - 1];

/** @type {(machine: Machine, own: FunctionRun | undefined) => void} */
function enter(machine, own) {
  const { stackPointer: top, registers, words } = machine;
  machine.calls.push({ own, top, op: undefined, registersThen: new Map(registers), since: [] });
  // What earlier calls have left below the stack pointer belongs to no one now.
  for (const address of words.keys()) if (address < top) words.delete(address);
}

/** @type {(machine: Machine, step: MachineStep) => void} */
function execute(machine, { pc, does, place, value = "", address }) {
  const call = currentCall(machine);
  const [statement, following] = call.own?.code.slice(pc - call.own.start, pc - call.own.start + 2) ?? [];
  if (does === "load") machine.loads += 1;
  if (does === "store") machine.stores += 1;

  if (address !== undefined) machine.words.set(address, { variable: statement?.moved, value });
  else if (place === "sp") machine.stackPointer = Number(value);
  else if (place) machine.registers.set(place, value);
  // A load shows what is in a word that the caller wrote.
  if (statement?.slot !== undefined)
    machine.words.set(machine.stackPointer + statement.slot, { variable: statement.moved, value });

  if (!statement || does === "return" || does === "unwind") return;
  if (statement.writes) call.since.push({ statement, value });
  if (following?.op !== statement.op && does !== "call") finishOp(machine, statement.op);
}

/** @type {(machine: Machine, op: number) => void} */
function finishOp(machine, op) {
  const call = currentCall(machine);
  call.op = op;
  call.registersThen = new Map(machine.registers);
  call.since = [];
}

/** @type {(run: Run, recording: Recording, count: number) => Machine} */
export function replay(run, recording, count) {
  const { steps } = recording;
  /** @type {Machine} */
  const machine = {
    calls: [],
    registers: new Map(Object.entries(recording.registers)),
    words: new Map(),
    stackPointer: recording.stack_pointer,
    loads: recording.loads_before,
    stores: recording.stores_before,
  };
  enter(machine, functionWith(run, steps[0].pc));
  for (const [index, step] of steps.slice(0, count).entries()) {
    execute(machine, step);
    if (index + 1 === steps.length) break;
    const next = steps[index + 1].pc;
    const own = functionWith(run, next);
    if (step.does === "call") {
      enter(machine, own);
    } else if (step.does === "return" || step.does === "unwind") {
      // A long jump ends every call whose frame lies below the one that it goes back to.
      if (step.does === "unwind") machine.calls = machine.calls.filter(({ top }) => top > machine.stackPointer);
      else machine.calls.pop();
      // The op of the call is over too, unless it has more instructions.
      const [call, following] = own?.code.slice(next - own.start - 1, next - own.start + 1) ?? [];
      if (call && call.op !== following.op) finishOp(machine, call.op);
    } else if (own !== currentCall(machine).own) {
      // A tail call takes its caller's place.
      machine.calls.pop();
      enter(machine, own);
    }
  }
  return machine;
}

/**
 * The variables that each register holds now, when the step `next` is to come.
 * @type {(machine: Machine, next: MachineStep | undefined) => {register: string, variable: string}[]}
 */
export function holdings(machine, next) {
  const { own, op, registersThen, since } = currentCall(machine);
  // Start from what the checker has proven to be there, after the last op or on entry.
  /** @type {{register: string, variable: string, value: string | undefined}[]} */
  let known = [];
  for (const ownClass of own?.classes ?? []) {
    const arrivals = ownClass.arrivals.map(([register, variable]) => ({ register, variable }));
    for (const { register, variable } of op === undefined ? arrivals : staysAfter(ownClass, op)) {
      if (register) known.push({ register, variable, value: registersThen.get(register) });
    }
  }
  // Add the writes of this op so far. A variable's new value outdates its other copies.
  for (const { statement, value } of since) {
    const [register, variable] = statement.writes ?? ["", ""];
    known = known.filter((it) => it.register !== register && (it.variable !== variable || it.value === value));
    known.push({ register, variable, value });
  }
  // Whatever else has changed a register, such as an argument or a callee, has ended what it held.
  known = known.filter(({ register, value }) => machine.registers.get(register) === value);
  // The next instruction's operands are proven too, such as a call's result that is to be stored.
  const operands = (own && next && own.code[next.pc - own.start].reads) ?? [];
  const unnamed = operands.filter(([register]) => known.every((it) => it.register !== register));
  return [...known, ...unnamed.map(([register, variable]) => ({ register, variable }))];
}
