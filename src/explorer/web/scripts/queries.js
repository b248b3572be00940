// Small questions about a program and its runs, which several views ask.

/**
 * The loads and stores that allocation decides.
 * @type {(code: Statement[]) => Statement[]}
 */
const addedAccesses = (code) => code.filter(({ access }) => access && access.kind !== "program");

/** @type {(code: Statement[]) => number} */
const trafficIn = (code) => sum(addedAccesses(code).map((it) => it.executions));

/**
 * The live variables after an op, and where each is.
 * @type {(own: ClassRun, op: number) => Stay[]}
 */
const staysAfter = (own, op) => own.stays.filter(({ first, last }) => first <= op && op <= last);

/**
 * The name of the op's file, if it is not the one in the editor.
 * @type {(op: TacOp) => string | undefined}
 */
const otherFile = (op) => (op.file === shownFile ? undefined : shownProgram?.files[op.file]?.name);

/**
 * The bundled files have their names in angle brackets.
 * @type {(program: Program, tac: TacFunction) => boolean}
 */
const isOfLibrary = (program, tac) => tac.ops.every((op) => program.files[op.file]?.name.startsWith("<"));
