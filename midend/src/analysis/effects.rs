//! Which statics a call may read or write, the callee's own calls included. A callee that is not
//! known may read and write them all.

use crate::tac::{FuncId, Function, GlobalId, Module, Operation, Var};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use fixedbitset::FixedBitSet;
use std::collections::BTreeSet;

pub struct Effects {
    summaries: PrimaryMap<FuncId, Summary>,
    /// The summary of an unknown callee.
    everything: Summary,
}

/// Sets of statics.
#[derive(Clone, PartialEq)]
struct Summary {
    /// Those whose homes must be current: those read, and those that are perhaps not written.
    needs: FixedBitSet,
    writes: FixedBitSet,
}

impl Summary {
    fn nothing(globals: usize) -> Self {
        let none = FixedBitSet::with_capacity(globals);
        Self { needs: none.clone(), writes: none }
    }

    fn everything(globals: usize) -> Self {
        let mut all = FixedBitSet::with_capacity(globals);
        all.insert_range(..);
        Self { needs: all.clone(), writes: all }
    }

    /// What the function does itself, or through callees that are not known.
    fn of_body(function: &Function, globals: usize) -> Self {
        let mut summary = Self::nothing(globals);
        let home = |var: Var| function.vars[var].home.map(GlobalId::index);
        for inst in function.insts() {
            if inst.op.is_call() && inst.op.callee().is_none() {
                return Self::everything(globals);
            }
            summary.needs.extend(inst.op.uses().into_iter().chain(inst.dst).filter_map(home));
            summary.writes.extend(inst.dst.and_then(home));
            // A run reports every static's final value, and the code after a `setjmp` may read any.
            if matches!(inst.op, Operation::Exit(_) | Operation::LongJump(..)) {
                summary.needs.insert_range(..);
            }
        }
        summary
    }
}

impl Effects {
    pub fn new(module: &Module) -> Self {
        let globals = module.globals.len();
        let mut summaries: PrimaryMap<FuncId, Summary> =
            module.functions.values().map(|function| Summary::of_body(function, globals)).collect();

        // Pass each summary up to the callers until nothing changes. C defines callees first, so
        // this order seldom visits a function twice.
        let callers = callers(module);
        let mut pending: BTreeSet<FuncId> = module.functions.keys().collect();
        while let Some(callee) = pending.pop_first() {
            for &caller in &callers[callee] {
                let mut merged = summaries[caller].clone();
                merged.needs.union_with(&summaries[callee].needs);
                merged.writes.union_with(&summaries[callee].writes);
                if merged != summaries[caller] {
                    summaries[caller] = merged;
                    pending.insert(caller);
                }
            }
        }
        Self { summaries, everything: Summary::everything(globals) }
    }

    fn of_callee(&self, callee: Option<FuncId>) -> &Summary {
        callee.and_then(|id| self.summaries.get(id)).unwrap_or(&self.everything)
    }

    /// Whether the static's home must be current when `op` starts.
    pub fn needs_home(&self, op: &Operation, global: GlobalId) -> bool {
        op.hands_over() || op.is_call() && self.of_callee(op.callee()).needs[global.index()]
    }

    /// Whether `op` is a call that may assign the static, and then come back.
    pub fn overwrites(&self, op: &Operation, global: GlobalId) -> bool {
        op.is_call() && !op.hands_over() && self.of_callee(op.callee()).writes[global.index()]
    }
}

fn callers(module: &Module) -> SecondaryMap<FuncId, Vec<FuncId>> {
    let mut callers = SecondaryMap::<FuncId, Vec<FuncId>>::new();
    for (caller, function) in &module.functions {
        for callee in function.insts().filter_map(|inst| inst.op.callee()) {
            if callers[callee].last() != Some(&caller) {
                callers[callee].push(caller);
            }
        }
    }
    callers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_known_callee_touches_what_it_names_and_an_unknown_one_everything() {
        let text = "static read, written, other\nfunction f() {\nwritten = read\n}";
        let module = crate::tac::parse("test.tac", text).unwrap();
        let effects = Effects::new(&module);
        let touches = |callee: u32| -> Vec<(bool, bool)> {
            let call = Operation::Call(FuncId::from_u32(callee), Vec::new());
            let touch = |it| (effects.needs_home(&call, it), effects.overwrites(&call, it));
            module.globals.keys().map(touch).collect()
        };
        assert_eq!(touches(0), [(true, false), (true, true), (false, false)]);
        assert_eq!(touches(1), [(true, true); 3]);
    }
}
