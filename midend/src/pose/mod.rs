//! Applies the calling convention to a TAC function, which gives a [`Problem`] for each class of
//! registers. The problems of one function have the same blocks and ops, and differ in the operands.

mod groups;
mod ops;
#[cfg(test)]
pub(crate) mod testing;

use crate::analysis::{Effects, Flow, Frequencies};
use crate::regalloc::{
    Convention, LinkPlan, Location, Problem, Promises, Reg, Role, Shape, Slot, Variable,
};
use crate::tac::{BlockNames, Class, FuncId, Function, Module, NameSet, Names, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use groups::form_groups;
use ops::Lowering;
use std::sync::Arc;

/// Poses the problems of a verified module whose critical edges are split.
pub struct ProblemBuilder<'a> {
    module: &'a Module,
    promises: &'a Promises,
    effects: Effects,
    global_names: NameSet,
}

/// A problem's variables.
#[derive(Default)]
struct Variables {
    all: PrimaryMap<Var, Variable>,
    /// For each of the function's variables that is of the class, its number in the problem.
    numbers: SecondaryMap<Var, Option<Var>>,
    /// The one that the link waits in, if there is one.
    link: Option<Var>,
}

impl Variables {
    fn add_link(&mut self) {
        let var = self.all.next_key();
        self.link = Some(self.all.push(Variable {
            name: "%link".into(),
            role: Role::Local,
            memory: Location::Slot(Slot::from_u32(var.as_u32())),
            group: var,
            is_temporary: true,
            precolour: None,
        }));
    }
}

impl<'a> ProblemBuilder<'a> {
    pub fn new(module: &'a Module, promises: &'a Promises) -> Self {
        Self {
            module,
            promises,
            effects: Effects::new(module),
            global_names: module.global_names(),
        }
    }

    /// Without a profile, frequencies are estimated.
    pub fn build(&self, id: FuncId, class: Class, profile: Option<&Frequencies>) -> Problem {
        let function = &self.module.functions[id];
        let flow = Flow::new(function);
        let link = match self.promises.holds_link(id) {
            true => LinkPlan::for_a_variable(function, &flow),
            false => LinkPlan::default(),
        };
        let Flow { cfg, loops, frequencies: estimate } = flow;
        let mut convention = self.promises.of(id)[class];
        if function.calls_setjmp() {
            // Its entry values must outlast a `longjmp`, so the backend keeps them in the frame. To
            // an allocator, no register is callee-saved.
            convention = convention.with_caller_saved(convention.k());
        }
        let frequencies = profile.unwrap_or(&estimate);
        let mut variables = self.variables(function, class, convention);
        if link.is_saved && class == Class::Integer {
            variables.add_link();
        }

        let lowering = Lowering::new(self, function, class, &variables, frequencies);
        let mut ops = Vec::with_capacity(function.size());
        let mut block_starts = vec![0];
        for block in cfg.blocks() {
            ops.extend(lowering.block(block, &link));
            block_starts.push(ops.len());
        }

        let shape = Shape {
            name: function.name.clone(),
            class,
            convention,
            cfg,
            loops,
            block_starts,
            has_statics: variables.all.values().any(|it| it.role == Role::Static),
            precoloured: variables
                .all
                .iter()
                .filter_map(|(var, it)| Some((var, it.precolour?)))
                .collect(),
            variables: variables.all,
            source: frequencies.source(),
            estimate,
            block_names: BlockNames::new(function),
            notation: function.terms.notation,
            copy_rule: function.terms.copy_rule,
            methods: function.terms.methods,
        };
        let mut problem = Problem::new(Arc::new(shape), ops.into());
        problem.set_groups(&form_groups(&problem));
        problem
    }

    fn variables(&self, function: &Function, class: Class, convention: Convention) -> Variables {
        let mut variables = Variables::default();
        for (own, name) in Names::new(self.module, &self.global_names, function).vars {
            let (data, var) = (&function.vars[own], variables.all.next_key());
            if data.class != class {
                continue;
            }
            let (role, memory) = match data.home {
                Some(home) => (Role::Static, Location::Home(home)),
                None => (Role::Local, Location::Slot(Slot::from_u32(var.as_u32()))),
            };
            let is_temporary = role == Role::Local && data.name.is_none();
            variables.all.push(Variable {
                name,
                role,
                memory,
                group: var,
                is_temporary,
                precolour: None,
            });
            variables.numbers[own] = Some(var);
        }

        for (&param, passing) in
            function.params.iter().zip(self.promises.passing().receive(function))
        {
            let Some(var) = variables.numbers[param] else { continue };
            variables.all[var].role = Role::Parameter(passing.location);
            if passing.location.is_memory() {
                variables.all[var].memory = passing.location;
            }
        }

        for &(own, number) in &function.terms.precoloured {
            if let Some(var) = variables.numbers[own].filter(|_| class == Class::Integer) {
                assert!(number <= convention.k(), "K was checked against the precoloured names");
                variables.all[var].precolour = Some(Reg::new(number as u8));
            }
        }

        // Each callee-saved register's entry value is one more variable.
        for reg in convention.callee_saved() {
            variables.all.push(Variable {
                name: format!("%{}{}", class.letter(), reg.number()).into(),
                role: Role::CalleeSaved(reg),
                memory: Location::Save(reg),
                group: variables.all.next_key(),
                is_temporary: true,
                precolour: None,
            });
        }
        variables
    }
}
