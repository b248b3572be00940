//! Which statics a call to each function may read or write, its own calls included.

use crate::tac::{FuncId, Function, GlobalId, Module, Operation};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use fixedbitset::FixedBitSet;

pub struct Effects {
    summaries: PrimaryMap<FuncId, Summary>,
}

#[derive(Clone, PartialEq)]
struct Summary {
    /// Statics whose homes must be current: those read, and those that are perhaps not written.
    needs: FixedBitSet,
    writes: FixedBitSet,
}

impl Summary {
    fn of_body(function: &Function, globals: usize) -> Self {
        let none = FixedBitSet::with_capacity(globals);
        let mut summary = Self { needs: none.clone(), writes: none };
        let home = |var| function.vars[var].home.map(GlobalId::index);
        for inst in function.insts() {
            summary.needs.extend(inst.op.uses().into_iter().chain(inst.dst).filter_map(home));
            summary.writes.extend(inst.dst.and_then(home));
            // A run reports every static's final value.
            if matches!(inst.op, Operation::Exit(_)) {
                summary.needs.insert_range(..);
            }
        }
        summary
    }
}

impl Effects {
    pub fn new(module: &Module) -> Self {
        let summarise = |function| Summary::of_body(function, module.globals.len());
        let mut summaries: PrimaryMap<FuncId, _> =
            module.functions.values().map(summarise).collect();
        let mut callers = SecondaryMap::<FuncId, Vec<FuncId>>::new();
        for (caller, function) in &module.functions {
            for callee in function.insts().filter_map(|inst| inst.op.callee()) {
                if callers[callee].last() != Some(&caller) {
                    callers[callee].push(caller);
                }
            }
        }
        // C defines callees first, so this order seldom visits a function twice.
        let mut pending: std::collections::BTreeSet<FuncId> = module.functions.keys().collect();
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
        Self { summaries }
    }

    /// Whether the static's home must be current when `op` starts.
    pub fn needs_home(&self, op: &Operation, global: GlobalId) -> bool {
        op.hands_over() || op.callee().is_some_and(|it| self.summaries[it].needs[global.index()])
    }

    /// Whether `op` is a call that may assign the static.
    pub fn overwrites(&self, op: &Operation, global: GlobalId) -> bool {
        matches!(*op, Operation::Call(callee, _) if self.summaries[callee].writes[global.index()])
    }
}
