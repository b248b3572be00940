//! Replaces calls by copies of their callees.
//!
//! It needs a plan that was made for the module as it is. It leaves each callee in place, for
//! `reachable` to remove. It is sound since each copy has locals and frame objects of its own, shares
//! the caller's variable for each static, and takes its arguments by value before it starts.

use super::inline_plan::{Candidate, InlinePlan};
use crate::analysis::CallGraph;
use crate::passes::{Context, Shared};
use crate::tac::{
    Block, Class, FrameObject, FuncId, Function, GlobalId, InlinedId, Inst, Lifetime, Module,
    ObjectId, Operand, Operation, Position, SourceFile, Var, VarData,
};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Each function is made `tidy` before it is itself inlined.
pub(super) fn carry_out(module: &mut Module, plan: &InlinePlan, tidy: fn(&Context, &mut Function)) {
    let waves = waves(module, plan);
    let names: PrimaryMap<FuncId, InlinedId> =
        module.functions.values().map(|it| module.inlined.push(it.name.as_str().into())).collect();
    let shared = Shared::new(module);
    for wave in waves {
        let grow = |&id: &FuncId| {
            let mut function = module.functions[id].clone();
            inline_calls(&mut function, &plan[id], module, &names);
            tidy(&shared.context(&module.globals, None, id), &mut function);
            function
        };
        let grown: Vec<Function> = wave.par_iter().map(grow).collect();
        for (id, function) in wave.into_iter().zip(grown) {
            module.functions[id] = function;
        }
    }
}

/// The functions that inline anything. A function's wave follows those of all that it inlines, so a
/// wave can run in parallel.
fn waves(module: &Module, plan: &InlinePlan) -> Vec<Vec<FuncId>> {
    let mut waves = Vec::<Vec<FuncId>>::new();
    let mut waves_before = SecondaryMap::<FuncId, usize>::new();
    for id in CallGraph::new(module).bottom_up() {
        let Some(wave) = plan[id].iter().map(|call| waves_before[call.callee]).max() else {
            continue;
        };
        waves.resize(waves.len().max(wave + 1), Vec::new());
        waves[wave].push(id);
        waves_before[id] = wave + 1;
    }
    waves
}

fn inline_calls(
    caller: &mut Function,
    calls: &[Candidate],
    module: &Module,
    names: &PrimaryMap<FuncId, InlinedId>,
) {
    assert!(
        calls.is_sorted_by_key(|call| (call.block, call.index)),
        "calls are in the code's order"
    );
    let mut statics = caller.statics().map(|(var, home)| (home, var)).collect();
    let mut following = SecondaryMap::<Block, Vec<Block>>::new();
    let own_blocks = caller.blocks.keys();
    let is_bundled = |position: Position| {
        module.files.get(position.file as usize).is_some_and(|it| SourceFile::is_bundled(&it.name))
    };
    // The last call goes first, so that the others stay where the plan has them.
    for call in calls.iter().rev() {
        let first_new = caller.blocks.len();
        let callee = &module.functions[call.callee];
        let position = caller.blocks[call.block][call.index].site.position;
        Copier::new(caller, callee, names[call.callee], &mut statics).splice(caller, call);
        // To its user, the library's code is the line that calls it.
        for inst in caller.blocks.values_mut().skip(first_new).flatten() {
            if is_bundled(inst.site.position) && !is_bundled(position) {
                inst.site.position = position;
            }
        }
        following[call.block].splice(..0, (first_new..caller.blocks.len()).map(Block::new));
    }
    // Each copy stands where its call did.
    let mut layout = Vec::new();
    for block in own_blocks {
        layout.push(block);
        layout.extend(&following[block]);
    }
    caller.reorder_blocks(&layout);
    // What follows a callee that never returns is gone. One that gives no result leaves it unset.
    caller.remove_unreachable_blocks();
    caller.zero_undefined_variables();
}

/// One copy of a callee, with the caller's names for what it mentions.
struct Copier<'a> {
    callee: &'a Function,
    name: InlinedId,
    vars: PrimaryMap<Var, Var>,
    objects: PrimaryMap<ObjectId, ObjectId>,
    first_block: usize,
}

impl<'a> Copier<'a> {
    fn new(
        caller: &mut Function,
        callee: &'a Function,
        name: InlinedId,
        statics: &mut FxHashMap<GlobalId, Var>,
    ) -> Self {
        // `i` of `f` becomes `f.i`. One that `f` has inlined keeps the name that it got then.
        let qualified = |own: &Arc<str>| match own.contains('.') {
            true => own.clone(),
            false => format!("{}.{own}", callee.name).into(),
        };
        let own_var = |data: &VarData| match data.home {
            Some(home) => *statics.entry(home).or_insert_with(|| caller.vars.push(data.clone())),
            None => caller.vars.push(VarData { name: data.name.as_ref().map(qualified), ..*data }),
        };
        let vars = callee.vars.values().map(own_var).collect();
        // The callee's clock says nothing of the caller's.
        let own_object = |it: &FrameObject| {
            let (name, lifetime) = (qualified(&it.name), Lifetime::WHOLE_CALL);
            caller.objects.push(FrameObject { name, lifetime, ..*it })
        };
        let objects = callee.objects.values().map(own_object).collect();
        Self { callee, name, vars, objects, first_block: caller.blocks.len() }
    }

    fn block(&self, block: Block) -> Block {
        Block::new(self.first_block + block.index())
    }

    /// Adds the callee's blocks, and then one for what followed the call.
    fn splice(&self, caller: &mut Function, call: &Candidate) {
        let mut rest = caller.blocks[call.block].split_off(call.index);
        let Inst { dst: result, op, site } = rest.remove(0);
        assert!(
            matches!(op, Operation::Call(callee, _) if callee == call.callee),
            "the plan names a call"
        );
        let (high, after) =
            (caller.temporary(Class::Integer), self.block(self.callee.blocks.next_key()));
        let copy = |dst: Var, source: Operand, site| Inst {
            dst: Some(dst),
            op: Operation::Copy(source),
            site,
        };

        // The arguments are copied to the parameters.
        for (&param, &argument) in self.callee.params.iter().zip(op.arguments()) {
            caller.blocks[call.block].push(copy(self.vars[param], argument, site));
        }
        caller.blocks[call.block].push(Inst {
            dst: None,
            op: Operation::Jump(self.block(Block::ENTRY)),
            site,
        });

        // A return becomes a copy to the call's result, and a jump.
        for insts in self.callee.blocks.values() {
            let mut code = Vec::with_capacity(insts.len() + 1);
            for inst in insts.iter().map(|inst| self.renamed(inst)) {
                match inst.op {
                    Operation::ReturnHigh(value) => code.push(copy(high, value, inst.site)),
                    Operation::Return(value) => {
                        code.extend(result.zip(value).map(|(dst, value)| copy(dst, value, site)));
                        code.push(Inst { op: Operation::Jump(after), ..inst });
                    }
                    Operation::TailCall(..) => {
                        unreachable!("the plan takes no callee with a tail call")
                    }
                    _ => code.push(inst),
                }
            }
            caller.blocks.push(code);
        }

        // What followed the call finds the result's high word in a variable.
        for inst in rest.iter_mut().take_while(|inst| !inst.op.is_call()) {
            if inst.op == Operation::HighResult {
                inst.op = Operation::Copy(high.into());
            }
        }
        caller.blocks.push(rest);
    }

    fn renamed(&self, inst: &Inst) -> Inst {
        let mut inst = inst.clone();
        inst.site.inlined_from.get_or_insert(self.name);
        inst.dst = inst.dst.map(|dst| self.vars[dst]);
        inst.op.for_each_use_mut(|var| *var = self.vars[*var]);
        for to in inst.op.successors_mut() {
            *to = self.block(*to);
        }
        if let Some(object) = inst.op.frame_object_mut() {
            *object = self.objects[*object];
        }
        inst
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, registers};
    use crate::passes::whole_program::inline_plan::plan;

    /// Inlines all that is worth it, and tidies nothing.
    fn inline(module: &mut Module) {
        let roots: Vec<FuncId> = module.functions.keys().collect();
        let plan = plan(module, &roots, registers(8), 1000);
        carry_out(module, &plan, |_, _| {});
    }

    #[test]
    fn arguments_and_each_return_become_copies() {
        assert_rewrites(
            inline,
            "function pick(c, x) int { if c goto L1 else L2; L1: return x; L2: return 0 }
             function main(x) int { y = pick(x, 7); z = y + x; return z }",
            "function main(x) int {
                 pick.c = x; pick.x = 7; goto L1
             L1: if pick.c goto L2 else L3
             L2: y = pick.x; goto L4
             L3: y = 0; goto L4
             L4: z = y + x; return z }",
        );
    }

    #[test]
    fn two_copies_share_a_static_but_not_a_frame_object() {
        assert_rewrites(
            inline,
            "static s
             function f() { local a[1]; a[0] = s; return }
             function main() { s = 1; f(); f(); return }",
            // The last call is copied first.
            "function main() {
                 local f.a[1]; local f.a.1[1]
                 s = 1; goto L1
             L1: f.a.1[0] = s; goto L2
             L2: goto L3
             L3: f.a[0] = s; goto L4
             L4: return }",
        );
    }

    #[test]
    fn the_high_word_of_a_result_goes_through_a_variable() {
        assert_rewrites(
            inline,
            "function wide() int { @returnhigh(2); return 1 }
             function main() int { low = wide(); high = @high(); return high }",
            "function main() int {
                 goto L1
             L1: %1 = 2; low = 1; goto L2
             L2: high = %1; return high }",
        );
    }

    #[test]
    fn what_follows_a_callee_that_never_returns_goes() {
        assert_rewrites(
            inline,
            "function stop() { @exit(3) }  function main() int { stop(); return 1 }",
            "function main() int { goto L1; L1: @exit(3) }",
        );
    }

    #[test]
    fn a_tail_call_and_a_call_through_a_pointer_stay() {
        assert_leaves(inline, "function f() { return }  function main(p) { (*p)(); tailcall f() }");
    }
}
