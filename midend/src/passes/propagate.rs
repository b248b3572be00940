//! Constant and copy propagation and, at `-O2`, common subexpressions and redundant loads.
//!
//! One pass in the linear order carries [`Facts`] forward. Where paths join, the common facts
//! remain; at a loop's header, those that nothing in the loop can change.
//!
//! It needs every block to be reachable, and every local to be assigned before it is read, so that a
//! variable's one definition dominates its uses. It changes operations but removes none: it leaves dead
//! assignments for `dead_code`, and blocks that a decided branch has cut off for `branches`. It is sound
//! since each fact is an equation that holds on every path, and is forgotten as soon as an assignment, a
//! store or a call may change either side.

use super::address_modes::displaced;
use super::aliases::Aliases;
use super::definitions::Definitions;
use super::facts::{Expr, Facts};
use super::fold::fold;
use super::fold_further::fold_further;
use super::{Context, OptLevel};
use crate::analysis::{Cfg, Liveness, LoopId, Loops, local_liveness};
use crate::tac::{Address, Block, Function, Inst, Operand, Operation, Var, VarData};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// Folding one instruction again and again is cut off here.
const MAX_FOLDS: usize = 8;

pub(super) fn propagate(context: &Context, function: &mut Function, level: OptLevel) {
    let cfg = Cfg::new(function);
    cfg.assert_all_reachable();
    let loops = Loops::new(&cfg);
    let reuse = (level >= OptLevel::O2).then(|| Reuse {
        aliases: Aliases::new(context, function),
        liveness: local_liveness(function, &cfg),
        last_uses: SecondaryMap::new(),
    });
    let mut propagator = Propagator {
        context,
        level,
        frame_addresses: SecondaryMap::new(),
        definitions: Definitions::new(function, &loops),
        vars: &function.vars,
        everywhere: SecondaryMap::new(),
        facts: Facts::default(),
        reuse,
    };
    let mut entering = SecondaryMap::<Block, Option<Facts>>::new();
    for &block in loops.linear_order() {
        // At `-O3`, nothing flows along an edge that a decided branch no longer has.
        let has_side_entrance = loops.around(block).any(|id| !loops.get(id).is_reducible);
        let is_reached = block == Block::ENTRY || entering[block].is_some() || has_side_entrance;
        if !is_reached {
            continue;
        }
        // Improve the block with what holds on every way in.
        propagator.facts = entering[block].take().unwrap_or_default();
        if let Some(id) = loops.headed_by(block) {
            propagator.enter_loop(&function.blocks, &loops, id);
        }
        propagator.block(block, &mut function.blocks[block]);
        // Hand what holds at its end on to the blocks ahead.
        let remaining = function.blocks[block].last().map_or(&[][..], |last| last.op.successors());
        let successors = if level >= OptLevel::O3 { remaining } else { cfg.successors(block) };
        for &to in successors.iter().filter(|&&to| loops.place(to) > loops.place(block)) {
            match &mut entering[to] {
                Some(facts) => facts.intersect(&propagator.facts),
                none => *none = Some(propagator.facts.clone()),
            }
        }
    }
}

/// What reusing a value needs to know.
struct Reuse<'a> {
    aliases: Aliases<'a>,
    liveness: Liveness,
    /// The block and index of each variable's last use in the blocks so far.
    last_uses: SecondaryMap<Var, Option<(Block, usize)>>,
}

struct Propagator<'a> {
    context: &'a Context<'a>,
    level: OptLevel,
    vars: &'a PrimaryMap<Var, VarData>,
    definitions: Definitions,
    /// Copies that hold wherever the variable is live, because neither side is ever reassigned.
    everywhere: SecondaryMap<Var, Option<Operand>>,
    /// At `-O3`, the same for the variables that are addresses in the frame.
    frame_addresses: SecondaryMap<Var, Option<Expr>>,
    facts: Facts,
    reuse: Option<Reuse<'a>>,
}

impl Propagator<'_> {
    /// The back edges have not been seen yet, so forget whatever the loop may change.
    fn enter_loop(&mut self, blocks: &PrimaryMap<Block, Vec<Inst>>, loops: &Loops, id: LoopId) {
        if !loops.get(id).is_reducible {
            self.facts = Facts::default();
        }
        // At `-O3`, what is known of a static lasts through a loop that has no call.
        let mut insts = loops.blocks(id).iter().flat_map(|&block| &blocks[block]);
        let keeps_statics = self.level >= OptLevel::O3 && !insts.any(|inst| inst.op.is_call());
        let may_change = |var: Var| {
            self.vars[var].home.is_some() && !keeps_statics
                || self.definitions.is_assigned_in(loops, id, var)
        };
        self.facts.forget_variables(may_change);
        if self.facts.available.find(|_| true).is_some() {
            for inst in loops.blocks(id).iter().flat_map(|&block| &blocks[block]) {
                self.forget_memory(&inst.op);
            }
        }
    }

    fn block(&mut self, block: Block, insts: &mut [Inst]) {
        if let Some(reuse) = &mut self.reuse {
            for (index, inst) in insts.iter().enumerate() {
                for var in inst.op.uses() {
                    reuse.last_uses[var] = Some((block, index));
                }
            }
        }
        for (index, inst) in insts.iter_mut().enumerate() {
            // Improve the instruction with what is known.
            self.substitute(&mut inst.op);
            let first_target = inst.op.successors().first().copied();
            self.fold(&mut inst.op);
            if inst.op.successors().first().copied() != first_target {
                inst.site.reverse_hint();
            }
            let key = self.key(&inst.op);
            let duplicate = key.and_then(|key| self.reuse_value(key, &mut inst.op, block, index));
            // Then bring what is known up to date.
            self.forget_memory(&inst.op);
            self.forget_assigned(inst);
            self.learn(inst, key, duplicate);
        }
    }

    fn fold(&self, op: &mut Operation) {
        let definition =
            |var| self.frame_addresses[var].or_else(|| self.facts.definitions.expression_of(var));
        for _ in 0..MAX_FOLDS {
            let mut simpler = fold(self.context, &definition, op);
            if simpler.is_none() && self.level >= OptLevel::O3 {
                simpler = fold_further(&definition, op);
            }
            let Some(simpler) = simpler else { break };
            *op = simpler;
        }
    }

    fn value_of(&self, var: Var) -> Operand {
        match self.everywhere[var].map(Expr::Copy).or_else(|| self.facts.copies.expression_of(var))
        {
            Some(Expr::Copy(value)) => value,
            _ => var.into(),
        }
    }

    fn substitute(&self, op: &mut Operation) {
        let is_frame_address = matches!(op, Operation::FrameAddress(..));
        // An operand takes its value, unless that is an address where only an offset can stand.
        op.for_each_operand_mut(|operand| {
            let value = operand.var().map(|var| self.value_of(var));
            let fits = |value: &Operand| {
                !is_frame_address || value.var().is_some() || value.integer().is_some()
            };
            *operand = value.filter(fits).unwrap_or(*operand);
        });
        // A constant index becomes part of the address.
        if let Some(address) = op.address_mut() {
            *address = match address.index.map(|index| self.value_of(index)) {
                Some(Operand::Var(index)) => Address { index: Some(index), ..*address },
                Some(Operand::Const(by)) => {
                    displaced(Address { index: None, ..*address }, by).unwrap_or(*address)
                }
                Some(Operand::Real(_)) | None => *address,
            };
        }
        // A constant condition decides its branch.
        if let Operation::Branch(condition, targets) = *op {
            *op = match self.value_of(condition) {
                Operand::Var(condition) => Operation::Branch(condition, targets),
                value => Operation::Jump(targets[usize::from(value == 0.into())]),
            };
        }
    }

    /// The computation or access, with each duplicate under its first name.
    fn key(&self, op: &Operation) -> Option<Expr> {
        self.reuse.as_ref()?;
        let mut op = match *op {
            Operation::Store(address, _) => Operation::Load(address),
            Operation::Binary(..)
            | Operation::FloatBinary(..)
            | Operation::FloatUnary(..)
            | Operation::Load(_)
            | Operation::FrameAddress(..) => op.clone(),
            _ => return None,
        };
        op.for_each_use_mut(|var| {
            if let Some(Expr::Copy(Operand::Var(first))) = self.facts.duplicates.expression_of(*var)
            {
                *var = first;
            }
        });
        Expr::of(&op)
    }

    /// A load is always worth saving. Arithmetic costs no traffic, so it is reused only if that
    /// takes no more registers; otherwise this gives the earlier result that it duplicates.
    fn reuse_value(
        &self,
        key: Expr,
        op: &mut Operation,
        block: Block,
        index: usize,
    ) -> Option<Operand> {
        let reuse = self.reuse.as_ref().filter(|_| !matches!(op, Operation::Store(..)))?;
        let (value, found) = self.facts.available.find(|expr| match (expr, &key) {
            (Expr::Load(a), Expr::Load(b)) => a.is_same_place(b),
            _ => *expr == key,
        })?;
        let stays_live = |var: Var| {
            reuse.liveness.is_live_out(block, var)
                || reuse.last_uses[var].is_some_and(|(own, last)| own == block && last > index)
        };
        let is_duplicate = |var| self.facts.duplicates.expression_of(var).is_some();
        let frees_a_register =
            op.uses().into_iter().any(|var| !stays_live(var) && !is_duplicate(var));
        match (found, key) {
            (Expr::Load(_), Expr::Load(address)) => *op = Operation::reloaded(value, address.width),
            _ if value.var().is_none_or(stays_live) || frees_a_register => {
                *op = Operation::Copy(value)
            }
            _ => return Some(value),
        }
        self.fold(op);
        None
    }

    /// Nothing is reused across a call, which would have to save it.
    fn forget_memory(&mut self, op: &Operation) {
        let Some(Reuse { aliases, .. }) = &self.reuse else { return };
        match op {
            Operation::Store(stored, _) => self.facts.available.forget_expressions(
                |expr| matches!(expr, Expr::Load(address) if aliases.may_overlap(address, stored)),
            ),
            Operation::Service(it) if it.writes_only_errno() || it.handed_over().is_some() => {
                self.facts.available.forget_expressions(
                    |expr| matches!(expr, Expr::Load(at) if aliases.effect_of(op, at).writes),
                );
            }
            _ if op.is_call() || matches!(op, Operation::Service(it) if it.may_write_memory()) => {
                self.facts.available.forget_expressions(|_| true);
            }
            _ => {}
        }
    }

    fn forget_assigned(&mut self, inst: &Inst) {
        if inst.op.is_call() {
            let is_overwritten = |home| self.context.effects.overwrites(&inst.op, home);
            self.facts.forget_variables(|var| self.vars[var].home.is_some_and(is_overwritten));
            self.facts.definitions.forget_expressions(|expr| {
                !matches!(expr, Expr::FrameAddress(_, _, Operand::Const(_)))
            });
        }
        if let Some(dst) = inst.dst.filter(|&dst| !self.definitions.is_single(dst)) {
            self.facts.forget_variables(|var| var == dst);
        }
    }

    fn learn(&mut self, inst: &Inst, key: Option<Expr>, duplicate: Option<Operand>) {
        // After a store, the place holds the value.
        if let (&Operation::Store(_, value), Some(key)) = (&inst.op, key) {
            self.facts.available.add(value, key);
        }
        // After an assignment, the variable equals the expression, unless that read its old value.
        let Some((dst, expr)) = inst.dst.zip(Expr::of(&inst.op)) else { return };
        if expr.reads(|var| var == dst) {
            return;
        }
        let is_fixed = |var| self.definitions.is_single(var);
        if matches!(expr, Expr::FrameAddress(_, _, Operand::Const(_)))
            && is_fixed(dst)
            && self.level >= OptLevel::O3
        {
            self.frame_addresses[dst] = Some(expr);
        }
        match expr {
            Expr::Copy(value) if is_fixed(dst) && value.var().is_none_or(is_fixed) => {
                self.everywhere[dst] = Some(value)
            }
            // A static is better read itself: its home can stand in for a spill slot.
            Expr::Copy(Operand::Var(_)) if self.vars[dst].home.is_some() => {}
            Expr::Copy(_) => self.facts.copies.add(dst.into(), expr),
            _ => {
                self.facts.definitions.add(dst.into(), expr);
                match (duplicate, key) {
                    (Some(first), _) if first != dst.into() => {
                        self.facts.duplicates.add(dst.into(), Expr::Copy(first))
                    }
                    (_, Some(key)) if !key.reads(|var| var == dst) => {
                        self.facts.available.add(dst.into(), key)
                    }
                    _ => {}
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    fn at(level: OptLevel) -> impl Fn(&mut crate::tac::Module) {
        each(move |context, function| propagate(context, function, level))
    }

    #[test]
    fn a_join_keeps_what_both_paths_agree_on() {
        let code = |result: &str| {
            format!(
                "function f(c) int {{
                     if c goto L1 else L2
                 L1: same = 4; other = 1; goto L3
                 L2: same = 4; other = 2; goto L3
                 L3: x = {result}; return x }}"
            )
        };
        assert_rewrites(at(OptLevel::O1), &code("other * same"), &code("other * 4"));
    }

    #[test]
    fn a_loop_keeps_what_it_does_not_assign() {
        let code = |step: &str| {
            format!(
                "function f() int {{
                     i = 9; step = 2; goto L1
                 L1: i = i - {step}; if i goto L1 else L2
                 L2: return i }}"
            )
        };
        assert_rewrites(at(OptLevel::O1), &code("step"), &code("2"));
    }

    #[test]
    fn a_copy_ends_when_its_source_is_assigned() {
        assert_leaves(
            at(OptLevel::O1),
            "function f(a) int { b = a; a = [a]; x = a * b; return x }",
        );
    }

    #[test]
    fn from_the_second_level_a_load_is_made_once() {
        let before = "function f(p) int { x = [p]; y = [p]; return y }";
        assert_leaves(at(OptLevel::O1), before);
        assert_rewrites(at(OptLevel::O2), before, "function f(p) int { x = [p]; y = x; return x }");
    }

    #[test]
    fn a_load_is_made_again_after_what_may_write_it() {
        for between in ["[q] = 0", "f(p, q)"] {
            let code = format!("function f(p, q) int {{ x = [p]; {between}; y = [p]; return y }}");
            assert_leaves(at(OptLevel::O2), &code);
        }
    }

    #[test]
    fn arithmetic_is_not_reused_if_that_would_take_a_register() {
        assert_leaves(
            at(OptLevel::O2),
            "function f(a) { x = a * a; [a] = x; y = a * a; [a + 1] = y; return }",
        );
        assert_rewrites(
            at(OptLevel::O2),
            "function f(a) { x = a * a; y = a * a; [x] = y; return }",
            "function f(a) { x = a * a; y = x; [x] = x; return }",
        );
    }
}
