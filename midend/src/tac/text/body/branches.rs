//! Conditional branches. A condition is read before its targets, so its branches are backpatched.

use super::BodyParser;
use super::expressions::Value;
use crate::tac::text::lexer::is_keyword;
use crate::tac::text::tokens::{Result, Tokens};
use crate::tac::{BinaryOp, Block, Operand, Operation, Service};

/// One of the two targets of a block's branch, which is still to be filled in.
#[derive(Clone, Copy)]
pub(super) struct Hole {
    block: Block,
    successor: usize,
}

/// The ways out of a condition.
pub(super) struct Jumps {
    pub if_true: Vec<Hole>,
    pub if_false: Vec<Hole>,
}

impl Jumps {
    pub fn negated(self) -> Self {
        Self { if_true: self.if_false, if_false: self.if_true }
    }

    fn negated_unless(self, sense: bool) -> Self {
        if sense { self } else { self.negated() }
    }
}

impl<'a> BodyParser<'_, 'a> {
    /// What follows an `if`, or with `sense` false an `ifFalse`.
    pub(super) fn branch(&mut self, line: &mut Tokens<'a>, sense: bool) -> Result<()> {
        let condition = self.condition(line)?;
        let Jumps { if_true, if_false } = self.branch_on(condition).negated_unless(sense);
        line.eat_word(&["then", ","]);

        // One statement may stand in place of a jump, as in `if n < 2 return n`.
        let is_bare_label = line.rest().len() == 1 && !is_keyword(line.peek(0))
            || line.peek(1).eq_ignore_ascii_case("else") && !is_keyword(line.peek(0));
        if !eat_goto(line) && !is_bare_label {
            if line.is_done() {
                return line.expected("`goto`");
            }
            return self.guarded_statements(line, &if_true, &if_false);
        }

        let taken = self.target(line)?;
        self.patch(&if_true, taken);
        let otherwise = if line.eat_word(&["else", ","]) {
            eat_goto(line);
            self.target(line)?
        } else {
            self.start_block()
        };
        self.patch(&if_false, otherwise);
        Ok(())
    }

    /// `STATEMENT`, or `STATEMENT else STATEMENT`.
    fn guarded_statements(
        &mut self,
        line: &mut Tokens<'a>,
        if_true: &[Hole],
        if_false: &[Hole],
    ) -> Result<()> {
        let following = self.function.blocks.push(Vec::new());
        let arm = |this: &mut Self, line: &mut Tokens<'a>, holes: &[Hole]| {
            let start = this.start_block();
            this.patch(holes, start);
            this.nested(line, Self::statement)?;
            if this.is_open() {
                this.emit(None, Operation::Jump(following));
            }
            Ok(())
        };
        arm(self, line, if_true)?;
        if line.eat_word(&["else"]) {
            arm(self, line, if_false)?;
        } else {
            self.patch(if_false, following);
        }
        self.order.push(following);
        Ok(())
    }

    /// Ends the block in a branch. In an exercise, that makes a comparison itself.
    pub(super) fn branch_on(&mut self, condition: Value) -> Jumps {
        let holes = [Block::ENTRY; 2];
        let branch = match condition {
            Value::Jumps(jumps) => return jumps,
            Value::Operation(op) if !self.is_exercise() => {
                Operation::Branch(self.variable_of(op), holes)
            }
            Value::Operation(Operation::Binary(op, left, right)) if op.is_comparison() => {
                Operation::BranchIf(op, left, right, holes)
            }
            Value::Operation(Operation::Copy(constant @ Operand::Const(_))) => {
                Operation::BranchIf(BinaryOp::Ne, constant, 0.into(), holes)
            }
            // `if (...)` may go either way, and takes no register.
            Value::Operation(Operation::Service(Service::Undefined(name))) if *name == *"..." => {
                self.emit(None, Operation::Service(Service::Undefined(name)));
                Operation::BranchIf(BinaryOp::Ne, 1.into(), 0.into(), holes)
            }
            Value::Operation(op) => Operation::Branch(self.variable_of(op), holes),
        };
        self.emit(None, branch);
        let hole = |successor| vec![Hole { block: self.current(), successor }];
        Jumps { if_true: hole(0), if_false: hole(1) }
    }

    /// `left && right`, or with `goes_on_if` false `left || right`.
    pub(super) fn short_circuit(
        &mut self,
        left: Value,
        goes_on_if: bool,
        right: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Jumps> {
        // `a || b` is `!(!a && !b)`.
        let first = self.branch_on(left).negated_unless(goes_on_if);
        let rest = self.start_block();
        self.patch(&first.if_true, rest);
        let right = right(self)?;
        let mut second = self.branch_on(right).negated_unless(goes_on_if);
        second.if_false.extend(first.if_false);
        Ok(second.negated_unless(goes_on_if))
    }

    pub(super) fn patch(&mut self, holes: &[Hole], target: Block) {
        for hole in holes {
            self.function.terminator_mut(hole.block).op.successors_mut()[hole.successor] = target;
        }
    }
}

fn eat_goto(line: &mut Tokens) -> bool {
    if line.is_at_word(&["go"]) && line.peek(1).eq_ignore_ascii_case("to") {
        line.skip(2);
        return true;
    }
    line.eat_word(&["goto", "jump", "jmp", "->"])
}
