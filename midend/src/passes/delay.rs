//! Delays the assignments that need no memory: those of a constant, a frame address or a copy.
//!
//! Until such a variable is assigned again, each use recomputes it or reads the copy's source. So it
//! takes no register and is never spilled, and copies that are equal across a call take one word.
//! The assignment itself happens only where its equation ends, if the variable is still live.
//!
//! Arithmetic on one variable and a constant can wait too, for as long as that variable is live.
//!
//! It needs every block to be reachable and no edge to be critical, and leaves them so. `propagate`
//! must not follow, since it would undo it. It is sound since a waiting assignment is pure and mentions
//! only locals, and is made before its operand changes and on each edge beyond which it is not known.

use super::definitions::Definitions;
use crate::analysis::{Cfg, LiveSet, Liveness, Loops, local_liveness};
use crate::tac::{Block, Function, Inst, Operand, Operation, Var};
use cranelift_entity::SecondaryMap;

/// No more assignments than this wait at once, which bounds the work for each instruction.
const MAX_DELAYED: usize = 32;

/// Assignments that have not been made, though their equations hold. None reads another's variable.
type Delayed = Vec<Inst>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delay {
    /// Of constants, frame addresses and variables.
    Copies,
    /// Also arithmetic, which then takes more instructions.
    Arithmetic,
}

pub(super) fn delay_assignments(function: &mut Function, delay: Delay) {
    let cfg = Cfg::new(function);
    cfg.assert_all_reachable();
    cfg.assert_no_critical_edges();
    let loops = Loops::new(&cfg);
    let (liveness, definitions) =
        (local_liveness(function, &cfg), Definitions::new(function, &loops));
    let mut live = LiveSet::new(function.vars.len());
    let mut entering = SecondaryMap::<Block, Delayed>::new();
    let mut leaving = SecondaryMap::<Block, Option<Delayed>>::new();
    for &block in loops.linear_order() {
        // An assignment goes on waiting if it does on every way in, and no loop can change it.
        let mut delayed = cfg.on_every_way_in(block, &leaving, is_same_equation);
        let is_live = |var| liveness.is_live_in(block, var);
        delayed.retain(|inst| {
            is_live(variable(inst)) && operand_of_arithmetic(inst).is_none_or(is_live)
        });
        if let Some(id) = loops.headed_by(block) {
            let changes = |var| definitions.is_assigned_in(&loops, id, var);
            let is_steady = |inst: &Inst| !inst.op.uses().into_iter().chain(inst.dst).any(changes);
            delayed.retain(|inst| loops.get(id).is_reducible && is_steady(inst));
        }
        entering[block] = delayed.clone();

        // The block's own assignments join them, and its uses do without.
        let deaths = deaths(&function.blocks[block], liveness.live_out(block), &mut live);
        rewrite_block(function, block, delay, &deaths, &mut delayed);
        leaving[block] = Some(delayed);
    }

    // What cannot wait beyond an edge happens on it.
    for (from, to) in cfg.edges() {
        let delayed = leaving[from].as_deref().expect("every block is reachable");
        assign_on_edge(function, &liveness, (from, to), delayed, &entering[to]);
    }
}

fn variable(inst: &Inst) -> Var {
    inst.dst.expect("only assignments are delayed")
}

fn is_same_equation(a: &Inst, b: &Inst) -> bool {
    (a.dst, &a.op) == (b.dst, &b.op)
}

fn operand_of_arithmetic(inst: &Inst) -> Option<Var> {
    match inst.op {
        Operation::Binary(_, Operand::Var(var), Operand::Const(_))
        | Operation::Binary(_, Operand::Const(_), Operand::Var(var))
        | Operation::FrameAddress(_, _, Operand::Var(var))
            if inst.op.is_pure() =>
        {
            Some(var)
        }
        _ => None,
    }
}

/// `lives_on` says whether the instruction's operand is read again.
fn can_wait(
    function: &Function,
    inst: &Inst,
    delay: Delay,
    lives_on: impl Fn(Var) -> bool,
) -> bool {
    let is_copy =
        matches!(inst.op, Operation::Copy(_) | Operation::FrameAddress(_, _, Operand::Const(_)));
    let is_cheap = delay == Delay::Arithmetic && operand_of_arithmetic(inst).is_some_and(lives_on);
    let is_local = |var: Var| function.vars[var].home.is_none();
    (is_copy || is_cheap) && inst.op.uses().into_iter().chain(inst.dst).all(is_local)
}

/// For each instruction, the variables whose values are not read after it.
fn deaths(insts: &[Inst], live_out: &[Var], live: &mut LiveSet<Var>) -> Vec<Vec<Var>> {
    let mut deaths = vec![Vec::new(); insts.len()];
    live.reset(live_out);
    for (index, inst) in insts.iter().enumerate().rev() {
        if let Some(dst) = inst.dst {
            live.remove(dst);
        }
        for var in inst.op.uses() {
            if live.insert(var) {
                deaths[index].push(var);
            }
        }
    }
    deaths
}

fn rewrite_block(
    function: &mut Function,
    block: Block,
    delay: Delay,
    deaths: &[Vec<Var>],
    delayed: &mut Delayed,
) {
    let mut code = Vec::new();
    for (mut inst, deaths) in std::mem::take(&mut function.blocks[block]).into_iter().zip(deaths) {
        // Serve its uses, and drop the assignments that nothing can need any more.
        let own_operands = inst.op.uses();
        replace_uses(function, &mut inst, delayed, &mut code);
        delayed.retain(|it| !deaths.contains(&variable(it)) && it.dst != inst.dst);
        // Nothing can wait when its operand is about to change, nor arithmetic when that dies.
        let is_due = |it: &mut Inst| {
            inst.dst.is_some_and(|dst| it.op.uses().contains(&dst))
                || operand_of_arithmetic(it).is_some_and(|var| deaths.contains(&var))
        };
        code.extend(delayed.extract_if(.., is_due));
        // The instruction itself goes, waits or stays.
        let is_self_copy = inst.dst.is_some_and(|dst| inst.op == Operation::Copy(dst.into()));
        if is_self_copy {
            continue;
        }
        let lives_on =
            |var| own_operands.contains(&var) && !deaths.contains(&var) && inst.dst != Some(var);
        if can_wait(function, &inst, delay, lives_on) && delayed.len() < MAX_DELAYED {
            delayed.push(inst);
        } else {
            code.push(inst);
        }
    }
    function.blocks[block] = code;
}

/// Makes the instruction do without the delayed variables. What it needs first goes in `code`.
fn replace_uses(function: &mut Function, inst: &mut Inst, delayed: &Delayed, code: &mut Vec<Inst>) {
    for waiting in delayed {
        let var = variable(waiting);
        if !inst.op.uses().contains(&var) {
            continue;
        }
        let stand_in = match waiting.op {
            // A copy of it becomes the same assignment, and may then wait in turn.
            _ if inst.op == Operation::Copy(var.into()) && !is_static(function, inst.dst) => {
                inst.op = waiting.op.clone();
                return;
            }
            Operation::Copy(Operand::Var(source)) => source,
            // Anything else is recomputed, for this use alone.
            _ => {
                let fresh = function.vars.push(function.vars[var].clone());
                code.push(Inst { dst: Some(fresh), op: waiting.op.clone(), ..*inst });
                fresh
            }
        };
        inst.op.for_each_use_mut(|used| {
            if *used == var {
                *used = stand_in;
            }
        });
    }
}

fn is_static(function: &Function, var: Option<Var>) -> bool {
    var.is_some_and(|var| function.vars[var].home.is_some())
}

/// Makes the assignments that wait at the edge's source, and that its target counts on.
fn assign_on_edge(
    function: &mut Function,
    liveness: &Liveness,
    (from, to): (Block, Block),
    leaving: &[Inst],
    entering: &[Inst],
) {
    let is_due = |inst: &&Inst| {
        liveness.is_live_in(to, variable(inst))
            && !entering.iter().any(|it| is_same_equation(inst, it))
    };
    function.insert_on_edge(from, to, leaving.iter().filter(is_due).cloned().collect());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    fn delay(kind: Delay) -> impl Fn(&mut crate::tac::Module) {
        each(move |_, function| delay_assignments(function, kind))
    }

    #[test]
    fn a_constant_does_not_wait_for_a_call() {
        assert_rewrites(
            delay(Delay::Copies),
            "function f(p) { k = 7; f(p); [p] = k; return }",
            "function f(p) { f(p); k.1 = 7; [p] = k.1; return }",
        );
    }

    #[test]
    fn a_copy_is_made_only_where_its_sides_come_to_differ() {
        assert_rewrites(
            delay(Delay::Copies),
            "function f(a) int {
                 b = a; if a goto L1 else L2
             L1: b = b + 1; goto L3
             L2: goto L3
             L3: c = b; a = a * a; x = a + c; return x }",
            "function f(a) int {
                 if a goto L1 else L2
             L1: b = a + 1; goto L3
             L2: b = a; goto L3
             L3: a = a * a; x = a + b; return x }",
        );
    }

    #[test]
    fn arithmetic_waits_only_if_it_is_asked_to_and_its_operand_lives_on() {
        let before = "function f(i) { j = i + 4; f(0); [i] = j; return }";
        let after = "function f(i) { f(0); j.1 = i + 4; [i] = j.1; return }";
        assert_rewrites(delay(Delay::Arithmetic), before, after);
        assert_leaves(delay(Delay::Copies), before);
        assert_leaves(
            delay(Delay::Arithmetic),
            "function f(i) { j = i + 4; f(0); [j] = 0; return }",
        );
    }

    #[test]
    fn a_copy_stays_before_whatever_may_change_its_source() {
        assert_leaves(
            delay(Delay::Copies),
            "static s
             function f() int { x = s; f(); return x }
             function g(a) int { x = a; a = a + 1; [a] = x; return a }",
        );
    }
}
