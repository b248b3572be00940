//! Which `restrict` parameters each of a function's values is based on.
//!
//! C's promise (C17 6.7.3.1) is this: while the function runs, bytes that are accessed through a pointer
//! based on such a parameter, and that anything changes, are accessed through no other. So two accesses
//! are apart, or both only read, if one is *surely* based on a parameter and the other surely is not.
//!
//! The promise lasts for the whole call, callees included. So it still holds when they are inlined, and
//! when a recursion becomes a loop. It does not reach from one call to the next, and so it is lost when
//! the function is itself inlined: its parameters are then none of its caller's.

use crate::tac::{Address, Base, BinaryOp, Function, Operand, Operation, Var};
use cranelift_entity::SecondaryMap;

/// A bit for each `restrict` parameter. Any beyond these count as plain ones.
type Params = u32;

#[derive(Clone, Copy, Default, PartialEq)]
struct Basis {
    /// It may be computed from these.
    params: Params,
    /// Whether it may be anything but one of those with an index added.
    is_unsure: bool,
}

impl Basis {
    fn unsure(params: Params) -> Self {
        Self { params, is_unsure: true }
    }

    fn is_sure(self) -> bool {
        !self.is_unsure && self.params != 0
    }
}

pub(crate) struct Restrictions {
    vars: SecondaryMap<Var, Basis>,
    /// The parameters that may have gone to memory, to a static or to a callee, and can come back.
    leaked: Params,
}

impl Restrictions {
    /// `None` if it has no `restrict` parameter.
    pub fn new(function: &Function) -> Option<Self> {
        function.restricted().next()?;
        // A variable that a pass makes later may be anything.
        let mut vars = SecondaryMap::with_default(Basis::unsure(Params::MAX));
        for var in function.vars.keys() {
            vars[var] = Basis { params: 0, is_unsure: function.params.contains(&var) };
        }
        for (param, bit) in function.restricted().zip(0..Params::BITS) {
            vars[param] = Basis { params: 1 << bit, is_unsure: false };
        }

        // The order of the instructions is not told apart, so go round until nothing grows.
        let mut this = Self { vars, leaked: 0 };
        let mut has_grown = true;
        while has_grown {
            let leaked_before = this.leaked;
            has_grown = false;
            for inst in function.insts() {
                if inst.op.is_store() || inst.op.is_call_or_service() {
                    this.leaked |= this.params_in(&inst.op.operands());
                }
                if let Some(dst) = inst.dst {
                    has_grown |= this.add(dst, this.of_result(&inst.op));
                }
            }
            for (var, _) in function.statics() {
                this.leaked |= this.vars[var].params;
                has_grown |= this.add(var, Basis::unsure(this.leaked));
            }
            has_grown |= this.leaked != leaked_before;
        }
        Some(this)
    }

    /// Says whether any of that is new.
    fn add(&mut self, var: Var, basis: Basis) -> bool {
        let before = self.vars[var];
        self.vars[var].params |= basis.params;
        self.vars[var].is_unsure |= basis.is_unsure;
        self.vars[var] != before
    }

    fn of_operand(&self, operand: Operand) -> Basis {
        operand.var().map_or(Basis::unsure(0), |var| self.vars[var])
    }

    fn params_in(&self, operands: &[Operand]) -> Params {
        operands.iter().fold(0, |all, &operand| all | self.of_operand(operand).params)
    }

    fn of_result(&self, op: &Operation) -> Basis {
        match *op {
            Operation::Copy(source) => self.of_operand(source),
            Operation::Binary(BinaryOp::Sub, start, by) if by.integer().is_some() => {
                self.of_operand(start)
            }
            Operation::Binary(op, ..) if op.is_comparison() => Basis::unsure(0),
            Operation::Binary(op, left, right) if op.scale().is_some() => {
                // `p + (q - p)` is not based on `p`.
                let (left, right) = (self.of_operand(left), self.of_operand(right));
                let may_cancel = left.params & right.params != 0;
                let is_unsure = left.is_unsure && right.is_unsure || may_cancel;
                Basis { params: left.params | right.params, is_unsure }
            }
            Operation::Binary(..)
            | Operation::FloatBinary(..)
            | Operation::FloatUnary(..)
            | Operation::FrameAddress(..) => Basis::unsure(self.params_in(&op.operands())),
            _ => Basis::unsure(self.leaked),
        }
    }

    fn of_access(&self, address: &Address) -> Basis {
        let index = address.index.map_or(Basis::unsure(0), |var| self.vars[var]);
        if address.base == Base::Absolute { index } else { Basis::unsure(index.params) }
    }

    /// Whether the two cannot touch the same bytes, unless nothing writes those.
    pub fn are_apart(&self, a: &Address, b: &Address) -> bool {
        let (a, b) = (self.of_access(a), self.of_access(b));
        (a.is_sure() || b.is_sure()) && a.params & b.params == 0
    }

    /// Whether no callee can write the place, having no pointer with the right to.
    pub fn is_safe_from_callees(&self, address: &Address) -> bool {
        let basis = self.of_access(address);
        basis.is_sure() && basis.params & self.leaked == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    /// `a` and `b` are pointers that the code makes, of which only `p` and `q` are `restrict`.
    #[rstest]
    #[case::two_parameters("a = p add4 n; b = q - 4", true)]
    #[case::a_plain_parameter("a = n + p; b = r", true)]
    #[case::a_loaded_pointer("a = p; b = [r]", true)]
    #[case::the_same_parameter("a = p; b = p + n", false)]
    #[case::neither("a = r; b = [r]", false)]
    #[case::only_perhaps("a = p; a = r; b = r", false)]
    #[case::through_memory("a = p; [r] = p; b = [n]", false)]
    #[case::through_a_static("a = p; s = p; b = [n]", false)]
    #[case::through_a_callee("a = p; b = f(p, 0, 0, 0)", false)]
    #[case::scrambled("a = p; x = p ^ n; b = x ^ n", false)]
    #[case::cancelled("x = r - p; a = p + x; b = r", false)]
    #[case::a_distance_as_an_index("x = p - n; a = r + x; b = r", false)]
    fn accesses_are_apart_by_their_parameters(#[case] code: &str, #[case] expected: bool) {
        let text = format!(
            "static s;function f(p, q, r, n) int {{;restrict p, q;{code};[a] = 1;[b] = 2;return 0;}}"
        );
        let module = crate::tac::parse("test.tac", &text.replace(';', "\n")).unwrap();
        assert!(module.to_string().contains("\n  restrict p, q\n"));
        let function = module.functions.values().next().unwrap();
        let accesses: Vec<&Address> = function.insts().filter_map(|it| it.op.address()).collect();
        let [.., a, b] = accesses[..] else { unreachable!("it ends with two stores") };
        assert_eq!(Restrictions::new(function).unwrap().are_apart(a, b), expected);
    }
}
