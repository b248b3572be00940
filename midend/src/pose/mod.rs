//! Applies the calling convention to a TAC function, which gives a [`Problem`].

mod groups;

use crate::analysis::{Cfg, Effects, Frequencies, Loops};
use crate::regalloc::Shape;
use crate::regalloc::{
    Convention, Lifetimes, Location, Op, OpId, OpKind, Origin, Problem, Reg, Role, Slot, Variable,
};
use crate::tac::{
    Block, FuncId, Function, GlobalId, Inst, Module, NameSet, Names, Operand, Operation, Var,
};
use cranelift_entity::PrimaryMap;
use groups::form_groups;
use std::sync::{Arc, OnceLock};

/// Poses the problems of a verified module whose critical edges are split.
pub struct ProblemBuilder<'a> {
    module: &'a Module,
    convention: Convention,
    effects: Effects,
    global_names: NameSet,
}

impl<'a> ProblemBuilder<'a> {
    pub fn new(module: &'a Module, convention: Convention) -> Self {
        Self {
            module,
            convention,
            effects: Effects::new(module),
            global_names: module.global_names(),
        }
    }

    /// Without a profile, frequencies are estimated.
    pub fn build(&self, id: FuncId, profile: Option<&Frequencies>) -> Problem {
        let function = &self.module.functions[id];
        let cfg = Cfg::new(function);
        let loops = Loops::new(&cfg);
        let frequencies =
            profile.cloned().unwrap_or_else(|| Frequencies::estimate(function, &cfg, &loops));
        let mut variables = self.variables(function);
        let saved = self.convention.callee_saved().map(|reg| {
            let (name, group) = (format!("%{reg}").into(), variables.next_key());
            let role = Role::CalleeSaved(reg);
            (variables.push(Variable { name, role, memory: Location::Save(reg), group }), reg)
        });
        let lowering = Lowering {
            builder: self,
            function,
            frequencies: &frequencies,
            statics: function.statics().collect(),
            saved: saved.collect(),
        };

        let mut ops =
            PrimaryMap::<OpId, Op>::with_capacity(function.blocks.values().map(Vec::len).sum());
        let mut block_starts = vec![0];
        for block in cfg.blocks() {
            lowering.block(block).into_iter().for_each(|op| _ = ops.push(op));
            block_starts.push(ops.len());
        }
        let needed = Lifetimes::of_uses_and_flushes(&cfg, variables.len(), &ops);
        form_groups(&mut variables, &ops, &needed, &loops);
        let (name, convention) = (function.name.clone(), self.convention);
        let is_measured = frequencies.is_measured();
        let shape = Shape {
            name,
            convention,
            cfg,
            loops,
            block_starts,
            variables,
            is_measured,
            has_statics: !lowering.statics.is_empty(),
        };
        Problem {
            shape: Arc::new(shape),
            ops: Arc::new(ops),
            needed: Arc::new(needed),
            live: OnceLock::new(),
        }
    }

    fn variables(&self, function: &Function) -> PrimaryMap<Var, Variable> {
        let names = Names::new(self.module, &self.global_names, function).vars;
        let describe = |(var, name): (Var, Arc<str>)| {
            let (role, memory) = match function.vars[var].home {
                Some(home) => (Role::Static, Location::Home(home)),
                None => (Role::Local, Location::Slot(Slot::from_u32(var.as_u32()))),
            };
            Variable { name, role, memory, group: var }
        };
        let mut variables: PrimaryMap<Var, Variable> = names.into_iter().map(describe).collect();
        for (index, &param) in function.params.iter().enumerate() {
            let arrival = self.convention.argument(index);
            variables[param].role = Role::Parameter(arrival);
            if arrival.is_memory() {
                variables[param].memory = arrival;
            }
        }
        variables
    }
}

struct Lowering<'a> {
    builder: &'a ProblemBuilder<'a>,
    function: &'a Function,
    frequencies: &'a Frequencies,
    statics: Vec<(Var, GlobalId)>,
    saved: Vec<(Var, Reg)>,
}

impl Lowering<'_> {
    fn block(&self, block: Block) -> Vec<Op> {
        let mut ops = Vec::with_capacity(self.function.blocks[block].len());
        for (index, inst) in self.function.blocks[block].iter().enumerate() {
            let origin = Origin { block, index, stack_argument: None, position: inst.position };
            if let Operation::Call(_, args) | Operation::TailCall(_, args) = &inst.op {
                let in_registers = self.builder.convention.caller_saved().len();
                for (nth, &arg) in args.iter().enumerate().skip(in_registers) {
                    self.store_argument(
                        &mut ops,
                        Origin { stack_argument: Some(nth), ..origin },
                        arg,
                    );
                }
            }
            ops.push(self.op(inst, origin));
        }
        ops
    }

    /// A stack argument is stored as soon as its value is final, which frees its register.
    fn store_argument(&self, ops: &mut Vec<Op>, origin: Origin, arg: Operand) {
        let must_precede = |op: &Op| match arg.var() {
            Some(var) => op.kind == OpKind::Call || op.def == Some(var) || op.uses.contains(&var),
            None => true,
        };
        let place = ops.iter().rposition(must_precede).map_or(0, |last| last + 1);
        ops.insert(place, Op { uses: arg.var().into_iter().collect(), ..self.plain_op(origin) });
    }

    fn plain_op(&self, origin: Origin) -> Op {
        Op {
            kind: OpKind::Compute,
            uses: Default::default(),
            def: None,
            passed_in: Box::default(),
            flushes: Box::default(),
            overwrites: Box::default(),
            frequency: self.frequencies.at(origin.block, origin.index),
            origin,
        }
    }

    fn op(&self, inst: &Inst, origin: Origin) -> Op {
        let mut op = Op { def: inst.dst, ..self.plain_op(origin) };
        op.kind = match inst.op {
            Operation::Copy(Operand::Const(_)) => OpKind::Constant,
            Operation::Copy(Operand::Var(_)) => OpKind::Copy,
            Operation::Call(..) => OpKind::Call,
            Operation::Return(_) | Operation::TailCall(..) => OpKind::Leave,
            _ => OpKind::Compute,
        };
        if matches!(op.kind, OpKind::Call | OpKind::Leave) {
            let args = inst.op.operands().into_iter().zip(self.builder.convention.caller_saved());
            let restored = self.saved.iter().copied().filter(|_| op.kind == OpKind::Leave);
            let passed = args.filter_map(|(arg, reg)| Some((arg.var()?, reg))).chain(restored);
            let (uses, passed_in): (_, Vec<Reg>) = passed.unzip();
            (op.uses, op.passed_in) = (uses, passed_in.into());
        } else {
            op.uses = inst.op.uses();
        }
        if op.kind == OpKind::Call || inst.op.hands_over() {
            let statics_that = |test: fn(&Effects, &Operation, GlobalId) -> bool| {
                let chosen =
                    self.statics.iter().filter(|it| test(&self.builder.effects, &inst.op, it.1));
                chosen.map(|&(var, _)| var).collect()
            };
            op.flushes = statics_that(Effects::needs_home);
            op.overwrites = statics_that(Effects::overwrites);
        }
        op
    }
}
