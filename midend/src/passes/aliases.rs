//! Whether two accesses can touch the same memory. Types play no part.

use super::{Context, Pointers};
use crate::analysis::{Targets, VarTargets};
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
    /// What each variable may point into, if the whole program has been analysed.
    pointers: Option<(&'a Pointers, VarTargets)>,
}

impl<'a> Aliases<'a> {
    pub fn new(context: &'a Context<'a>, function: &Function) -> Self {
        let assignments = function.assignment_counts();

        // An address in a variable that is never assigned again can be followed.
        let pointers =
            context.pointers.map(|it| (it, it.points_to.of_variables(context.id, function)));
        let mut this = Self {
            context,
            targets: SecondaryMap::new(),
            is_exposed: SecondaryMap::new(),
            pointers,
        };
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

    /// Whether its index may lead it out of the object that it names, into any exposed one.
    fn may_stray(&self, address: &Address) -> bool {
        self.context.has_pointers_from_integers && address.index.is_some()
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
        self.may_share_an_object(a, b)
    }

    /// Whatever values their indices have. A pointer may reach any object whose address has got away.
    pub fn may_share_an_object(&self, a: &Address, b: &Address) -> bool {
        let strays_into = |from: &Address, to: &Address| {
            self.may_stray(from) && (self.may_stray(to) || self.is_exposed(self.root(to)))
        };
        if strays_into(a, b) || strays_into(b, a) {
            return true;
        }
        let is_constant = |root| matches!(root, Base::Global(it) if self.context.globals[it].storage == Storage::Const);
        match (self.root(a), self.root(b)) {
            (Base::Absolute, other) | (other, Base::Absolute) => {
                self.is_exposed(other) && !is_constant(other) && self.pointers_may_meet(a, b)
            }
            (a, b) => a == b,
        }
    }

    /// The objects that an access may touch. `None` or empty if that is not known.
    fn objects(&self, address: &Address) -> Option<(&'a Pointers, Targets)> {
        let (pointers, vars) = self.pointers.as_ref()?;
        Some((pointers, pointers.points_to.of_address(self.context.id, vars, address)))
    }

    fn pointers_may_meet(&self, a: &Address, b: &Address) -> bool {
        let Some(((pointers, a), (_, b))) = self.objects(a).zip(self.objects(b)) else {
            return true;
        };
        a.objects().is_empty() || b.objects().is_empty() || pointers.points_to.may_meet(&a, &b)
    }

    /// What a call or a service may do to the place.
    pub fn effect_of(&self, op: &Operation, address: &Address) -> Effect {
        let (root, known) = (self.root(address), self.objects(address));
        let is_exposed = self.is_exposed(root) || self.may_stray(address);
        let (mut effect, service) = match op {
            Operation::Service(it) => {
                (Effect { reads: it.may_read_memory(), writes: it.may_write_memory() }, true)
            }
            _ => (Effect { reads: true, writes: true }, false),
        };
        if matches!(root, Base::Frame(_)) && !is_exposed {
            return Effect { reads: false, writes: false };
        }
        if let Some((Pointers { points_to, mod_ref }, targets)) = known {
            let touches = if service { mod_ref.of_service() } else { mod_ref.of_call(op.callee()) };
            let is_shown = touches.exits && !matches!(root, Base::Frame(_));
            effect.reads &= is_shown || touches.reads.meets(points_to, &targets, is_exposed);
            effect.writes &= touches.writes.meets(points_to, &targets, is_exposed);
        }
        effect
    }
}

#[derive(Clone, Copy)]
pub(super) struct Effect {
    pub reads: bool,
    pub writes: bool,
}
