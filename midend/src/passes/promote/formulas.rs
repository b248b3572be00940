//! Values as formulas in the present values of variables, so that two accesses can be seen to be a
//! fixed distance apart, however their addresses were computed.

use crate::tac::{Address, Base, BinaryOp, Constant, ObjectId, Operand, Operation, Unit, Var};
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A formula of more operations than this is not followed.
const MAX_OPERATIONS: usize = 10;

/// Equal formulas have one id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FormulaId(u32);
entity_impl!(FormulaId);

/// A value as the code computed it, so that it can be computed again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    Leaf(Operand),
    Binary(BinaryOp, FormulaId, FormulaId),
    FrameAddress(ObjectId, Unit, FormulaId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Term {
    /// The address of a global or a frame object, in this unit.
    Start(Base, Unit),
    Var(Var),
    /// What is not linear.
    Opaque(FormulaId),
}

/// Terms with their factors, sorted.
type Terms = SmallVec<[(Term, i32); 3]>;

/// The same value as a sum, modulo 2³².
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sum {
    pub terms: Terms,
    pub constant: i32,
}

impl Sum {
    pub fn of(term: Term, constant: i32) -> Self {
        Self { terms: SmallVec::from_slice(&[(term, 1)]), constant }
    }

    /// The variables that are terms of their own.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.terms
            .iter()
            .filter_map(|&(term, _)| if let Term::Var(var) = term { Some(var) } else { None })
    }

    /// The first byte of an access whose index is this.
    pub fn first_byte(mut self, address: &Address) -> Self {
        self.constant = self.constant.wrapping_add(address.offset);
        if address.base != Base::Absolute {
            self = self.plus(1, &Self::of(Term::Start(address.base, address.unit), 0));
        }
        Self::default().plus(address.unit.bytes(), &self).with_starts_in_bytes()
    }

    /// An object's start in words, times four, is its start in bytes.
    fn with_starts_in_bytes(mut self) -> Self {
        for (term, factor) in &mut self.terms {
            if let Term::Start(base, unit) = *term
                && *factor == unit.bytes()
            {
                (*term, *factor) = (Term::Start(base, Unit::Byte), 1);
            }
        }
        // This sorts the terms again.
        Self::default().plus(1, &self)
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: i32, other: &Self) -> Self {
        self.constant = self.constant.wrapping_add(factor.wrapping_mul(other.constant));
        for &(term, own) in &other.terms {
            let added = factor.wrapping_mul(own);
            match self.terms.binary_search_by_key(&term, |&(term, _)| term) {
                Ok(place) => self.terms[place].1 = self.terms[place].1.wrapping_add(added),
                Err(place) => self.terms.insert(place, (term, added)),
            }
        }
        self.terms.retain(|&mut (_, factor)| factor != 0);
        self
    }
}

struct Entry {
    formula: Formula,
    sum: Sum,
    /// The variables that it reads. Sorted.
    leaves: SmallVec<[Var; 4]>,
    operations: usize,
}

#[derive(Default)]
pub(super) struct Formulas {
    entries: PrimaryMap<FormulaId, Entry>,
    ids: FxHashMap<Formula, FormulaId>,
}

impl Formulas {
    pub fn get(&self, id: FormulaId) -> Formula {
        self.entries[id].formula
    }

    pub fn sum(&self, id: FormulaId) -> &Sum {
        &self.entries[id].sum
    }

    pub fn leaves(&self, id: FormulaId) -> &[Var] {
        &self.entries[id].leaves
    }

    /// That of a variable's present value, or of a constant.
    pub fn leaf(&mut self, operand: Operand) -> FormulaId {
        self.intern(Formula::Leaf(operand))
    }

    /// That of the operation's result, given the formulas that are `known` for variables.
    pub fn of_result(
        &mut self,
        op: &Operation,
        known: impl Fn(Var) -> Option<FormulaId>,
    ) -> Option<FormulaId> {
        let mut of =
            |operand: Operand| operand.var().and_then(&known).unwrap_or_else(|| self.leaf(operand));
        let formula = match *op {
            Operation::Copy(source) => return Some(of(source)),
            Operation::Binary(binary, left, right) if op.is_pure() => {
                Formula::Binary(binary, of(left), of(right))
            }
            Operation::FrameAddress(object, unit, index) => {
                Formula::FrameAddress(object, unit, of(index))
            }
            _ => return None,
        };
        Some(self.intern(formula)).filter(|&id| self.entries[id].operations <= MAX_OPERATIONS)
    }

    /// The first byte of an access whose index has this formula.
    pub fn first_byte(&self, address: &Address, index: Option<FormulaId>) -> Sum {
        index.map(|id| self.sum(id).clone()).unwrap_or_default().first_byte(address)
    }

    /// The variables that a sum reads within terms that are not linear.
    pub fn hidden_in(&self, sum: &Sum) -> impl Iterator<Item = Var> {
        let opaque = sum
            .terms
            .iter()
            .filter_map(|&(term, _)| if let Term::Opaque(id) = term { Some(id) } else { None });
        opaque.flat_map(|id| self.leaves(id)).copied()
    }

    /// The address with each of the variables replaced by its sum. `None` if one is hidden in it.
    pub fn substitute(&self, address: &Sum, substitution: &[(Var, Sum)]) -> Option<Sum> {
        let mut result = address.clone();
        for (var, value) in substitution {
            if self.hidden_in(address).any(|hidden| hidden == *var) {
                return None;
            }
            if let Some(&(term, factor)) =
                address.terms.iter().find(|(term, _)| *term == Term::Var(*var))
            {
                result = result.plus(factor.wrapping_neg(), &Sum::of(term, 0)).plus(factor, value);
            }
        }
        Some(result.with_starts_in_bytes())
    }

    fn intern(&mut self, formula: Formula) -> FormulaId {
        if let Some(&id) = self.ids.get(&formula) {
            return id;
        }
        let id = self.entries.next_key();
        let sum = self.as_sum(formula).unwrap_or_else(|| Sum::of(Term::Opaque(id), 0));
        let (mut leaves, mut operations) = (SmallVec::<[Var; 4]>::new(), 1);
        let parts = match formula {
            Formula::Leaf(operand) => {
                (leaves, operations) = (operand.var().into_iter().collect(), 0);
                [None, None]
            }
            Formula::Binary(_, left, right) => [Some(left), Some(right)],
            Formula::FrameAddress(_, _, index) => [Some(index), None],
        };
        for part in parts.into_iter().flatten() {
            leaves.extend_from_slice(self.leaves(part));
            operations += self.entries[part].operations;
        }
        leaves.sort_unstable();
        leaves.dedup();
        self.ids.insert(formula, id);
        self.entries.push(Entry { formula, sum, leaves, operations })
    }

    /// `None` if it is not linear.
    fn as_sum(&self, formula: Formula) -> Option<Sum> {
        let (op, left, right) = match formula {
            Formula::Leaf(Operand::Var(var)) => return Some(Sum::of(Term::Var(var), 0)),
            Formula::Leaf(Operand::Const(Constant { global, offset })) => {
                let start =
                    global.map(|(global, unit)| (Term::Start(Base::Global(global), unit), 1));
                return Some(Sum { terms: start.into_iter().collect(), constant: offset });
            }
            Formula::Leaf(Operand::Real(_)) => return None,
            Formula::FrameAddress(object, unit, index) => {
                return Some(
                    Sum::of(Term::Start(Base::Frame(object), unit), 0).plus(1, self.sum(index)),
                );
            }
            Formula::Binary(op, left, right) => (op, self.sum(left), self.sum(right)),
        };
        let number = Some(right.constant).filter(|_| right.terms.is_empty());
        Some(match op {
            BinaryOp::Within => left.clone(),
            BinaryOp::Sub => left.clone().plus(-1, right),
            BinaryOp::Mul => Sum::default().plus(number?, left),
            BinaryOp::Shl => Sum::default().plus(1i32.wrapping_shl(number? as u32), left),
            _ => left.clone().plus(op.scale()?, right),
        })
    }
}
