//! What the test of a branch says about its way.

use super::evidence::{Side, Vote};
use super::rules::Rule;
use crate::tac::{BinaryOp, Block, FloatOp, Function, Inst, Operand, Operation, Var};

/// The branch takes its first target if `left op right`.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub op: BinaryOp,
    pub left: Operand,
    pub right: Operand,
}

impl Test {
    /// A branch on any other value compares that with 0.
    pub fn of(function: &Function, block: Block) -> Option<Self> {
        let (op, left, right) = match function.terminator(block).op {
            Operation::BranchIf(op, left, right, _) => (op, left, right),
            Operation::Branch(condition, _) => match definition(function, block, condition) {
                Some(&Operation::Binary(op, left, right)) if op.is_comparison() => {
                    (op, left, right)
                }
                Some(&Operation::FloatBinary(op, left, right)) => {
                    (as_on_integers(op)?, left, right)
                }
                _ => (BinaryOp::Ne, condition.into(), 0.into()),
            },
            _ => return None,
        };
        // A constant goes to the right.
        match op.mirrored().filter(|_| left.var().is_none()) {
            Some(mirrored) => Some(Self { op: mirrored, left: right, right: left }),
            None => Some(Self { op, left, right }),
        }
    }

    /// The side on which the two are equal, if that is what it tests.
    pub fn equal_side(self) -> Option<Side> {
        match self.op {
            BinaryOp::Eq => Some(Side::First),
            BinaryOp::Ne => Some(Side::Second),
            _ => None,
        }
    }

    /// The variable, if it is compared with a number, as a switch's value is.
    pub fn selector(self) -> Option<Var> {
        self.right.integer().and(self.left.var())
    }

    pub fn vote(self, function: &Function, block: Block) -> Option<Vote> {
        use BinaryOp::{Ge, GeU, Gt, GtU, LeU, LtU};
        if let Some(side) = self.equal_side() {
            let rule = match (self.left.var(), self.right) {
                (_, Operand::Var(_)) => Rule::EqualsVariable,
                (Some(var), zero) if zero == 0.into() => {
                    rule_for_zero(definition(function, block, var))
                }
                _ => Rule::EqualsConstant,
            };
            return Some(Vote { rule, side });
        }
        let greater =
            if matches!(self.op, Gt | Ge | GtU | GeU) { Side::First } else { Side::Second };
        let is_unsigned = matches!(self.op, LtU | LeU | GtU | GeU);
        match self.right.integer() {
            Some(-1 | 0) if !is_unsigned => {
                Some(Vote { rule: Rule::IsNegative, side: greater.other() })
            }
            Some(_) => Some(Vote { rule: Rule::ExceedsConstant, side: greater }),
            None if is_unsigned => Some(Vote { rule: Rule::ReachesBound, side: greater }),
            None => None,
        }
    }
}

/// The last in the block.
fn definition(function: &Function, block: Block, var: Var) -> Option<&Operation> {
    let defines = |inst: &&Inst| inst.dst == Some(var);
    function.blocks[block].iter().rfind(defines).map(|inst| &inst.op)
}

fn as_on_integers(op: FloatOp) -> Option<BinaryOp> {
    match op {
        FloatOp::FEq => Some(BinaryOp::Eq),
        FloatOp::FNe => Some(BinaryOp::Ne),
        FloatOp::FLt | FloatOp::FLe => Some(BinaryOp::Lt),
        FloatOp::FGt | FloatOp::FGe => Some(BinaryOp::Gt),
        _ => None,
    }
}

fn rule_for_zero(definition: Option<&Operation>) -> Rule {
    match definition {
        Some(Operation::Load(_)) => Rule::LoadedIsZero,
        Some(Operation::Binary(BinaryOp::And, ..)) => Rule::BitsAreClear,
        Some(op) if op.is_call_or_service() => Rule::ResultIsZero,
        _ => Rule::IsZero,
    }
}
