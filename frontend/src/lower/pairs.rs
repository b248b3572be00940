//! Operators on 64-bit integers, as operators on their two words. Division is a call.

use super::function::Lowerer;
use super::scalars::{Pair, Scalar};
use crate::types::Int;
use quadc_midend::tac::BinaryOp::{self, *};
use quadc_midend::tac::{Operand, Operation};

impl Lowerer<'_, '_> {
    /// A half is often a known zero, so this leaves out what plainly does nothing.
    pub fn word(
        &mut self,
        op: BinaryOp,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
    ) -> Operand {
        let (left, right) = (left.into(), right.into());
        match (op, left.integer(), right.integer()) {
            (_, Some(a), Some(b)) if let Some(result) = op.evaluate(a, b) => result.into(),
            (Add | Sub | Or | Xor | Shl | Shr | ShrU, _, Some(0)) | (And, _, Some(-1)) => left,
            (Add | Or | Xor, Some(0), _) => right,
            (Mul | MulHighU | And | LtU, _, Some(0))
            | (Mul | MulHighU | And | Shl | Shr | ShrU, Some(0), _) => 0.into(),
            _ => self.binary(None, op, left, right).into(),
        }
    }

    pub fn binary_on_pairs(&mut self, op: BinaryOp, a: Pair, b: Pair) -> Scalar {
        match op {
            And | Or | Xor => {
                Pair::new(self.word(op, a.low, b.low), self.word(op, a.high, b.high)).into()
            }
            Add => {
                // The sum of the low words has wrapped if it is less than one of them.
                let low = self.word(Add, a.low, b.low);
                let carry = self.word(LtU, low, b.low);
                let high = self.word(Add, a.high, carry);
                Pair::new(low, self.word(Add, high, b.high)).into()
            }
            Sub => {
                // The low words borrow one from the high if the first is the smaller.
                let high = self.word(Sub, a.high, b.high);
                let borrow = self.word(LtU, a.low, b.low);
                let high = self.word(Sub, high, borrow);
                Pair::new(self.word(Sub, a.low, b.low), high).into()
            }
            Mul => {
                // Long multiplication with two digits. The product of the high words, and the high
                // halves of the cross products, lie beyond 64 bits.
                let mut high = self.word(MulHighU, a.low, b.low);
                for (x, y) in [(a.high, b.low), (a.low, b.high)] {
                    let product = self.word(Mul, x, y);
                    high = self.word(Add, high, product);
                }
                Pair::new(self.word(Mul, a.low, b.low), high).into()
            }
            Shl | Shr | ShrU => self.shift(op, a, b.low).into(),
            Eq | Ne => {
                // They are equal if no bit differs in either word.
                let (low, high) = (self.word(Xor, a.low, b.low), self.word(Xor, a.high, b.high));
                let differences = self.word(Or, low, high);
                self.word(op, differences, 0).into()
            }
            Lt | Le | Gt | Ge | LtU | LeU | GtU | GeU => self.order(op, a, b).into(),
            Div | DivU | Rem | RemU => unreachable!("the checker makes a division a call"),
            Add2 | Add4 | Add8 | MulHighU | Ror | Extend | Cast | Within => {
                unreachable!("C has no such operator")
            }
        }
    }

    /// The high words decide, unless they are equal. The low words have no sign.
    fn order(&mut self, op: BinaryOp, a: Pair, b: Pair) -> Operand {
        let (of_high, of_low) = match op {
            Lt => (Lt, LtU),
            Le => (Lt, LeU),
            Gt => (Gt, GtU),
            Ge => (Gt, GeU),
            LtU | LeU => (LtU, op),
            _ => (GtU, op),
        };
        // `a <= b` is `a.high < b.high | (a.high == b.high & a.low <= b.low)`, with no branch.
        let low_holds = self.word(of_low, a.low, b.low);
        let is_tied = if low_holds == 0.into() { low_holds } else { self.word(Eq, a.high, b.high) };
        let by_low = self.word(And, is_tied, low_holds);
        let by_high = self.word(of_high, a.high, b.high);
        self.word(Or, by_high, by_low)
    }

    /// The count is taken modulo 64.
    fn shift(&mut self, op: BinaryOp, value: Pair, count: Operand) -> Pair {
        match count.integer().map(|count| count & 63) {
            Some(0) => return value,
            Some(count @ 32..) => return self.long_shift(op, value, (count - 32).into()),
            Some(count) => return self.short_shift(op, value, count.into()),
            None => {}
        }

        // The count is not known, so its bit for 32 chooses between the two at run time.
        let ty = Int::LongLong.into();
        let result = self.temporary_lvalue(&ty);
        let [long, short, end] = [(); 3].map(|()| self.new_block());
        let is_long = self.binary(None, And, count, 32);
        self.emit(None, Operation::Branch(is_long, [long, short]));
        self.start(long);
        let shifted = self.long_shift(op, value, count);
        self.write(result, &ty, shifted.into());
        self.jump(end);
        self.start(short);
        let shifted = self.short_shift(op, value, count);
        self.write(result, &ty, shifted.into());
        self.start(end);
        self.read(result, &ty, None).pair()
    }

    /// By 32 more than the count's low five bits: one word takes the other's place.
    fn long_shift(&mut self, op: BinaryOp, Pair { low, high }: Pair, count: Operand) -> Pair {
        match op {
            Shl => Pair::new(0, self.word(Shl, low, count)),
            Shr => Pair::new(self.word(Shr, high, count), self.word(Shr, high, 31)),
            _ => Pair::new(self.word(ShrU, high, count), 0),
        }
    }

    /// By less than 32: some bits cross from one word to the other.
    fn short_shift(&mut self, op: BinaryOp, Pair { low, high }: Pair, count: Operand) -> Pair {
        // To the left, the low word gives its top bits to the high one. To the right, the reverse.
        let (giver, taker, forwards, backwards) =
            if op == Shl { (low, high, Shl, ShrU) } else { (high, low, ShrU, Shl) };
        let crossing = match count.integer() {
            Some(count) => self.word(backwards, giver, 32 - count),
            // The machine cannot shift by 32, so this goes by 1 and then by 31 less the count.
            None => {
                let (by_one, rest) = (self.word(backwards, giver, 1), self.word(Xor, count, 31));
                self.word(backwards, by_one, rest)
            }
        };
        // Only the giver can have the sign, so only it shifts by `op` itself.
        let kept = self.word(forwards, taker, count);
        let (taker, giver) = (self.word(Or, kept, crossing), self.word(op, giver, count));
        if op == Shl { Pair::new(giver, taker) } else { Pair::new(taker, giver) }
    }
}
