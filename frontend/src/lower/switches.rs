//! `switch`, and the computed goto, which is a switch on a label's address.
//!
//! Each is a binary search by comparisons, since a jump table would cost a load.

use super::function::Lowerer;
use super::lvalues::Lvalue;
use super::scalars::Scalar;
use crate::source::Span;
use crate::typed::{Case, Expr, Number, Switch};
use crate::types::Type;
use quadc_midend::tac::{BinaryOp, Block, Class, Operand, Operation, Var};

/// A switch tests up to this many cases one by one, and halves longer lists.
const MAX_LINEAR_CASES: usize = 3;

/// The words from `first` to `last`, as signed numbers, lead to a block.
#[derive(Clone, Copy)]
struct Arm {
    first: i32,
    last: i32,
    target: Block,
}

/// The one search that all the computed gotos of a function share.
#[derive(Clone, Copy)]
pub(super) struct Dispatcher {
    start: Block,
    address: Var,
    /// Of the first of them.
    span: Span,
}

impl Lowerer<'_, '_> {
    pub fn switch(&mut self, Switch { value, cases, otherwise, body }: &Switch) {
        let tested = self.any_value(value);
        self.at(value.span);
        if value.ty.is_wide() {
            self.try_in_turn(tested, &value.ty, cases);
            let otherwise = self.label(*otherwise);
            self.jump(otherwise);
        } else {
            let arms = self.arms(cases);
            let otherwise = self.label(*otherwise);
            self.search(tested.single(), &arms, otherwise);
        }
        self.statements(body);
    }

    pub fn computed_goto(&mut self, address: &Expr) {
        let dispatcher = self.dispatcher.unwrap_or_else(|| Dispatcher {
            start: self.new_block(),
            address: self.named_variable("goto", Class::Integer),
            span: address.span,
        });
        self.dispatcher = Some(dispatcher);
        self.at(address.span);
        self.assign_to(Lvalue::Variable(dispatcher.address), address);
        self.jump(dispatcher.start);
    }

    /// Comes after the function's last statement.
    pub fn place_dispatcher(&mut self) {
        let Some(Dispatcher { start, address, span }) = self.dispatcher else { return };
        // A label has no code if it is in an expression that is never evaluated.
        let mut cases = self.body.addressed_labels.clone();
        cases.retain(|case| {
            let block = self.label(case.label);
            !self.function.blocks[block].is_empty()
        });
        let (arms, no_label) = (self.arms(&cases), self.new_block());
        self.at(span);
        self.start(start);
        self.search(address.into(), &arms, no_label);
        self.start(no_label);
        self.emit(
            None,
            Operation::Abort(b"a computed goto leads to no label of its function"[..].into()),
        );
    }

    /// Ascending.
    fn arms(&mut self, cases: &[Case]) -> Vec<Arm> {
        let mut cases = cases.to_vec();
        cases.sort_unstable_by_key(|case| case.first as i32);
        let mut arms = Vec::new();
        for Case { first, last, label } in cases {
            let arm = Arm { first: first as i32, last: last as i32, target: self.label(label) };
            if arm.first <= arm.last {
                arms.push(arm);
            } else {
                // An unsigned range that has 2^31 in it lies at both ends of the signed numbers.
                arms.push(Arm { last: i32::MAX, ..arm });
                arms.insert(0, Arm { first: i32::MIN, ..arm });
            }
        }
        arms
    }

    fn search(&mut self, value: Operand, arms: &[Arm], otherwise: Block) {
        if arms.len() > MAX_LINEAR_CASES {
            let (low, high) = arms.split_at(arms.len() / 2);
            let halves = [self.new_block(), self.new_block()];
            let is_low = self.binary(None, BinaryOp::Lt, value, high[0].first);
            self.emit(None, Operation::Branch(is_low, halves));
            for (block, half) in halves.into_iter().zip([low, high]) {
                self.start(block);
                self.search(value, half, otherwise);
            }
            return;
        }
        for &Arm { first, last, target } in arms {
            let misses = if first == last {
                self.binary(None, BinaryOp::Ne, value, first)
            } else {
                // Below the range, the difference wraps round to a large number.
                let beyond_first = self.binary(None, BinaryOp::Sub, value, first);
                self.binary(None, BinaryOp::GtU, beyond_first, last.wrapping_sub(first))
            };
            let next = self.new_block();
            self.emit(None, Operation::Branch(misses, [next, target]));
            self.start(next);
        }
        self.jump(otherwise);
    }

    /// A switch on 64 bits is so rare that it needs no search.
    fn try_in_turn(&mut self, value: Scalar, ty: &Type, cases: &[Case]) {
        let number = |bits| Scalar::of_number(Number::Integer(bits), ty);
        for &Case { first, last, label } in cases {
            let misses = if first == last {
                self.operate(BinaryOp::Ne, value, number(first), ty, None)
            } else {
                let beyond_first = self.operate(BinaryOp::Sub, value, number(first), ty, None);
                self.operate(
                    BinaryOp::GtU,
                    beyond_first,
                    number(last.wrapping_sub(first)),
                    ty,
                    None,
                )
            };
            let misses = self.compute(None, Operation::Copy(misses.single()));
            let targets = [self.new_block(), self.label(label)];
            self.emit(None, Operation::Branch(misses, targets));
            self.start(targets[0]);
        }
    }
}
