//! Whether two accesses can touch the same memory. Types play no part.

use super::Context;
use crate::tac::{
    Address, Base, Function, GlobalId, Module, ObjectId, Operand, Operation, Storage, Var,
};
use cranelift_entity::SecondaryMap;

/// The globals whose address is a value somewhere.
pub(super) fn exposed_globals(module: &Module) -> SecondaryMap<GlobalId, bool> {
    let insts = module.functions.values().flat_map(Function::insts);
    let in_code = insts.flat_map(|inst| inst.op.operands()).filter_map(|operand| match operand {
        Operand::Const(constant) => Some(constant),
        Operand::Var(_) | Operand::Real(_) => None,
    });
    let in_data = module.globals.values().flat_map(|global| &global.initial).map(|&(_, word)| word);
    let mut is_exposed = SecondaryMap::new();
    for (global, _) in in_code.chain(in_data).filter_map(|constant| constant.global) {
        is_exposed[global] = true;
    }
    is_exposed
}

pub(super) struct Aliases<'a> {
    context: &'a Context<'a>,
    /// For a variable that only ever points into one frame object: that object.
    targets: SecondaryMap<Var, Option<ObjectId>>,
    is_exposed: SecondaryMap<ObjectId, bool>,
}

impl<'a> Aliases<'a> {
    pub fn new(context: &'a Context<'a>, function: &Function) -> Self {
        let mut assignments = SecondaryMap::<Var, u32>::new();
        let outside = function.params.iter().copied().chain(function.statics().map(|(var, _)| var));
        for var in outside.chain(function.insts().filter_map(|inst| inst.dst)) {
            assignments[var] += 1;
        }

        // An address in a variable that is never assigned again can be followed.
        let mut this =
            Self { context, targets: SecondaryMap::new(), is_exposed: SecondaryMap::new() };
        for inst in function.insts() {
            match (inst.dst, &inst.op) {
                (Some(dst), &Operation::FrameAddress(object, ..)) if assignments[dst] == 1 => {
                    this.targets[dst] = Some(object)
                }
                (_, &Operation::FrameAddress(object, ..)) => this.is_exposed[object] = true,
                _ => {}
            }
        }
        // Any use but as an index lets the address get away.
        for var in function.insts().flat_map(|inst| inst.op.operands()).filter_map(Operand::var) {
            if let Some(object) = this.targets[var] {
                this.is_exposed[object] = true;
            }
        }
        this
    }

    /// The object accessed, or `Absolute` if that is not known.
    pub fn root(&self, address: &Address) -> Base {
        let target = address.index.and_then(|index| self.targets[index]);
        target.filter(|_| address.base == Base::Absolute).map_or(address.base, Base::Frame)
    }

    pub fn is_exposed(&self, root: Base) -> bool {
        match root {
            Base::Absolute => true,
            Base::Global(global) => self.context.is_exposed[global],
            Base::Frame(object) => self.is_exposed[object],
        }
    }

    /// An index that both name must have the same value in both.
    pub fn may_overlap(&self, a: &Address, b: &Address) -> bool {
        if a.has_same_origin(b) {
            return a.bytes().start < b.bytes().end && b.bytes().start < a.bytes().end;
        }
        // Otherwise the objects decide. A pointer may reach any whose address has got away.
        let is_constant = |root| matches!(root, Base::Global(it) if self.context.globals[it].storage == Storage::Const);
        match (self.root(a), self.root(b)) {
            (Base::Absolute, other) | (other, Base::Absolute) => {
                self.is_exposed(other) && !is_constant(other)
            }
            (a, b) => a == b,
        }
    }
}
