//! Which statics a call may read or write, the callee's own calls included.
//!
//! A call through a pointer may do what any function whose address is taken does. That is sound
//! however the pointer was made, since the machine calls through one only by a `code` word, and traps
//! on any other. A callee that is not known may read and write every static, and so may a `setjmp`.

use super::{CallGraph, Callee, PerCallee};
use crate::tac::{Function, GlobalId, Module, Operation, Var};
use cranelift_entity::EntityRef;
use fixedbitset::FixedBitSet;

pub struct Effects {
    summaries: PerCallee<Summary>,
    /// The summary of an unknown callee.
    everything: Summary,
}

/// Sets of statics.
#[derive(Clone)]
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

    fn union_with(&mut self, other: &Self) {
        self.needs.union_with(&other.needs);
        self.writes.union_with(&other.writes);
    }

    /// What the function does itself.
    fn of_body(function: &Function, globals: usize) -> Self {
        let mut summary = Self::nothing(globals);
        let home = |var: Var| function.vars[var].home.map(GlobalId::index);
        for inst in function.insts() {
            if inst.op.returns_twice() {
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
        let everything = Summary::everything(globals);
        let mut summaries = PerCallee::filled_with(everything.clone());
        summaries[Callee::ThroughPointer] = Summary::nothing(globals);
        for (id, function) in &module.functions {
            summaries[id] = Summary::of_body(function, globals);
        }

        // Callees come first, and the functions of one cycle all have the same summary.
        let graph = CallGraph::new(module);
        for component in graph.components() {
            let mut merged = Summary::nothing(globals);
            for &node in component {
                for &part in graph.callees(node).iter().chain([&node]) {
                    merged.union_with(&summaries[part]);
                }
            }
            for &node in component {
                summaries[node] = merged.clone();
            }
        }
        Self { summaries, everything }
    }

    fn of_call(&self, op: &Operation) -> &Summary {
        Callee::of(op).map_or(&self.everything, |callee| &self.summaries[callee])
    }

    /// Whether the static's home must be current when `op` starts.
    pub fn needs_home(&self, op: &Operation, global: GlobalId) -> bool {
        op.hands_over() || op.is_call() && self.of_call(op).needs[global.index()]
    }

    /// Whether `op` is a call that may assign the static, and then come back.
    pub fn overwrites(&self, op: &Operation, global: GlobalId) -> bool {
        op.is_call() && !op.hands_over() && self.of_call(op).writes[global.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tac::FuncId;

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

    #[test]
    fn a_call_through_a_pointer_touches_what_the_functions_with_an_address_do() {
        let text = "static near, far, other\ncode p = pointed
            function pointed() {\nnear = 1\ncalled()\n}
            function called() {\nfar = 1\n}
            function main() {\nother = 1\n}";
        let module = crate::tac::parse("test.tac", text).unwrap();
        let (effects, call) =
            (Effects::new(&module), Operation::CallIndirect(0.into(), Vec::new()));
        let written: Vec<bool> =
            module.globals.keys().map(|it| effects.overwrites(&call, it)).collect();
        assert_eq!(written, [true, true, false, false]);
    }
}
