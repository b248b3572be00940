//! Applies the calling convention to a TAC function, which gives a [`Problem`].

mod groups;
#[cfg(test)]
pub(crate) mod testing;

use crate::analysis::{Cfg, Effects, Frequencies, Loops};
use crate::regalloc::{
    Convention, Location, Op, OpKind, Origin, Problem, Reg, RegSet, Role, Shape, Slot, Variable,
};
use crate::tac::{
    Block, FuncId, Function, GlobalId, Inst, Module, NameSet, Names, Operand, Operation, Var,
};
use cranelift_entity::PrimaryMap;
use groups::form_groups;
use std::sync::Arc;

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
        let estimate = Frequencies::estimate(function, &cfg, &loops);
        let frequencies = profile.unwrap_or(&estimate);
        let mut variables = self.variables(function);

        // Each callee-saved register's entry value is one more variable.
        let mut entry_values = Vec::new();
        for reg in self.convention.callee_saved() {
            let var = variables.push(Variable {
                name: format!("%{reg}").into(),
                role: Role::CalleeSaved(reg),
                memory: Location::Save(reg),
                group: variables.next_key(),
                is_temporary: true,
            });
            entry_values.push((var, reg));
        }

        let statics: Vec<(Var, GlobalId)> = function.statics().collect();
        let has_statics = !statics.is_empty();
        let lowering = Lowering { builder: self, function, frequencies, statics, entry_values };
        let mut ops = Vec::with_capacity(function.blocks.values().map(Vec::len).sum());
        let mut block_starts = vec![0];
        for block in cfg.blocks() {
            ops.extend(lowering.block(block));
            block_starts.push(ops.len());
        }

        let shape = Shape {
            name: function.name.clone(),
            convention: self.convention,
            cfg,
            loops,
            block_starts,
            variables,
            source: frequencies.source(),
            estimate,
            has_statics,
        };
        let mut problem = Problem::new(Arc::new(shape), ops.into());
        problem.set_groups(&form_groups(&problem));
        problem
    }

    fn variables(&self, function: &Function) -> PrimaryMap<Var, Variable> {
        let names = Names::new(self.module, &self.global_names, function).vars;
        let describe = |(var, name): (Var, Arc<str>)| {
            let (role, memory) = match function.vars[var].home {
                Some(home) => (Role::Static, Location::Home(home)),
                None => (Role::Local, Location::Slot(Slot::from_u32(var.as_u32()))),
            };
            let is_temporary = role == Role::Local && function.vars[var].name.is_none();
            Variable { name, role, memory, group: var, is_temporary }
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
    entry_values: Vec<(Var, Reg)>,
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
            Some(var) => op.is_call() || op.def == Some(var) || op.uses.contains(&var),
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
            clobbered: RegSet::default(),
        }
    }

    fn op(&self, inst: &Inst, origin: Origin) -> Op {
        let mut op = Op { def: inst.dst, ..self.plain_op(origin) };
        op.kind = kind_of(&inst.op);
        match op.kind {
            OpKind::Compute | OpKind::Constant | OpKind::Copy => op.uses = inst.op.uses(),
            OpKind::Call => {
                self.pass_operands(inst, &[], &mut op);
                op.clobbered = self.builder.convention.caller_saved().collect();
            }
            OpKind::Leave => self.pass_operands(inst, &self.entry_values, &mut op),
        }
        if inst.op.is_call() || inst.op.hands_over() {
            let effects = &self.builder.effects;
            op.flushes = self.statics_where(|home| effects.needs_home(&inst.op, home));
            op.overwrites = self.statics_where(|home| effects.overwrites(&inst.op, home));
        }
        op
    }

    /// The op uses the variables that go in argument registers, and then those it `restores`.
    fn pass_operands(&self, inst: &Inst, restores: &[(Var, Reg)], op: &mut Op) {
        let args = inst.op.operands().into_iter().zip(self.builder.convention.caller_saved());
        let variables = args.filter_map(|(arg, reg)| Some((arg.var()?, reg)));
        let mut passed_in = Vec::new();
        for (var, reg) in variables.chain(restores.iter().copied()) {
            op.uses.push(var);
            passed_in.push(reg);
        }
        op.passed_in = passed_in.into();
    }

    fn statics_where(&self, is_wanted: impl Fn(GlobalId) -> bool) -> Box<[Var]> {
        self.statics.iter().filter(|&&(_, home)| is_wanted(home)).map(|&(var, _)| var).collect()
    }
}

fn kind_of(operation: &Operation) -> OpKind {
    match operation {
        Operation::Copy(Operand::Const(_)) => OpKind::Constant,
        Operation::Copy(Operand::Var(_)) => OpKind::Copy,
        Operation::Call(..) => OpKind::Call,
        Operation::Return(_) | Operation::TailCall(..) => OpKind::Leave,
        Operation::Binary(..)
        | Operation::Load(_)
        | Operation::Store(..)
        | Operation::FrameAddress(..)
        | Operation::Service(_)
        | Operation::Jump(_)
        | Operation::Branch(..)
        | Operation::Exit(_)
        | Operation::Abort(_) => OpKind::Compute,
    }
}
