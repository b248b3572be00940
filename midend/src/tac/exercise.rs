//! Bare instructions, as a textbook prints them.

use super::{Class, Function, Inst, Operation, Var};
use cranelift_entity::SecondaryMap;

/// Marks a function that gets the book's answer: it has no convention but what it states, a
/// branch makes its own comparison, and a loop is taken to run ten times.
#[derive(Clone, Debug, Default)]
pub struct Exercise {
    /// The variables that stand for registers, each with its register's number.
    pub precoloured: Vec<(Var, usize)>,
}

/// The registers that precoloured names stand for. `r1`, `r2` and so on mean themselves; any other
/// names take the registers in order.
pub(crate) fn registers_for(names: &[&str]) -> Vec<usize> {
    let own_number = |name: &&str| {
        let number: usize = name.strip_prefix('r')?.parse().ok()?;
        (number > 0 && *name == format!("r{number}")).then_some(number)
    };
    let numbers: Option<Vec<usize>> = names.iter().map(own_number).collect();
    numbers.unwrap_or_else(|| (1..=names.len()).collect())
}

impl Function {
    /// Leaves code that the passes can work on. They keep neither labels nor precoloured names, and
    /// know only branches on a variable.
    pub(crate) fn make_ordinary(&mut self) {
        (self.exercise, self.labels) = (None, SecondaryMap::new());
        for block in self.blocks.keys() {
            let Inst { op: Operation::BranchIf(op, left, right, targets), site, .. } =
                *self.terminator(block)
            else {
                continue;
            };
            let holds = self.temporary(Class::Integer);
            *self.terminator_mut(block) =
                Inst { dst: Some(holds), op: Operation::Binary(op, left, right), site };
            self.blocks[block].push(Inst {
                dst: None,
                op: Operation::Branch(holds, targets),
                site,
            });
        }
    }
}
