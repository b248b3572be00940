//! Whether two accesses can touch the same memory. Types play no part.
//!
//! An object is *exposed* if its address is a value that the program can keep or compute with. Every
//! answer here rests on these invariants, and passes ask nothing of an address but through them.
//!
//! 1. A pointer reaches only exposed objects, since no program can come by another's address.
//! 2. An access stays within the object that its address was computed from, as C demands.
//! 3. In a program that computes with addresses as integers, 2 holds only for an object that is not
//!    exposed, or an access that is plainly in bounds. Any other may *stray*: it is like a pointer.
//! 4. Nothing writes constant data.
//! 5. A `restrict` parameter keeps its promise, as [`Restrictions`] states it.
//!
//! At `-O3`, [`PointsTo`](crate::analysis::PointsTo) narrows 1 down to some of the exposed objects,
//! and 3 to those that have escaped.

use super::{Context, Pointers};
use crate::analysis::{Callee, Object, Reach, Restrictions, VarTargets};
use crate::tac::{
    Address, Base, FrameObject, Function, GlobalId, Module, ObjectId, Operand, Operation, Storage,
    Var,
};
use cranelift_entity::{PrimaryMap, SecondaryMap};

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
    objects: PrimaryMap<ObjectId, FrameObject>,
    /// For a variable that only ever points into one frame object: that object.
    targets: SecondaryMap<Var, Option<ObjectId>>,
    is_exposed: SecondaryMap<ObjectId, bool>,
    /// What each variable may point into, if the whole program has been analysed.
    pointers: Option<(&'a Pointers, VarTargets)>,
    restrictions: Option<Restrictions>,
}

impl<'a> Aliases<'a> {
    pub fn new(context: &'a Context<'a>, function: &Function) -> Self {
        let assignments = function.assignment_counts();

        // An address in a variable that is never assigned again can be followed.
        let pointers =
            context.pointers.map(|it| (it, it.points_to.of_variables(context.id, function)));
        let mut this = Self {
            context,
            objects: function.objects.clone(),
            targets: SecondaryMap::new(),
            is_exposed: SecondaryMap::new(),
            pointers,
            restrictions: Restrictions::new(function),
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
        // Any use but as the pointer of an access lets the address get away.
        for inst in function.insts() {
            let named_access = inst.op.address().filter(|it| it.base != Base::Absolute);
            let operands = inst.op.operands().into_iter().filter_map(Operand::var);
            for var in operands.chain(named_access.and_then(|it| it.index)) {
                if let Some(object) = this.targets[var] {
                    this.is_exposed[object] = true;
                }
            }
        }
        this
    }

    /// The one object that the access can touch, or `Absolute` if it may touch any exposed one.
    pub fn root(&self, address: &Address) -> Base {
        let origin = self.origin(address);
        if self.may_stray(origin, address) { Base::Absolute } else { origin }
    }

    /// The one object that the address is computed from, or else `Absolute`.
    fn origin(&self, address: &Address) -> Base {
        let target = address.index.and_then(|index| self.targets[index]);
        match (address.base, target) {
            (Base::Absolute, Some(object)) => Base::Frame(object),
            (base, _) => base,
        }
    }

    fn may_stray(&self, origin: Base, address: &Address) -> bool {
        let is_ruled_out = || match (&self.pointers, self.object_of(origin)) {
            (Some((pointers, _)), Some(object)) => !pointers.points_to.may_stray_from(object),
            _ => false,
        };
        self.context.has_pointers_from_integers
            && self.is_exposed(origin)
            && !address.is_in_bounds(self.context.globals, &self.objects)
            && !is_ruled_out()
    }

    /// What the analysis of the whole program calls a named object, if there has been one.
    fn object_of(&self, base: Base) -> Option<Object> {
        let points_to = &self.pointers.as_ref()?.0.points_to;
        match base {
            Base::Global(global) => Some(points_to.global(global)),
            Base::Frame(object) => Some(points_to.frame_object(self.context.id, object)),
            Base::Absolute => None,
        }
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
        if self.restrictions.as_ref().is_some_and(|it| it.are_apart(a, b)) {
            return false;
        }
        let is_constant = |root| matches!(root, Base::Global(it) if self.context.globals[it].storage == Storage::Const);
        match (self.root(a), self.root(b)) {
            (Base::Absolute, other) | (other, Base::Absolute) => {
                self.is_exposed(other) && !is_constant(other) && self.pointers_may_meet(a, b)
            }
            (a, b) => a == b,
        }
    }

    /// The objects that an access may touch, if the whole program has been analysed.
    fn reach(&self, address: &Address) -> Option<(&'a Pointers, Reach)> {
        let (pointers, vars) = self.pointers.as_ref()?;
        let origin = self.origin(address);
        let reach = match self.object_of(origin) {
            Some(object) if self.may_stray(origin, address) => pointers.points_to.around(object),
            Some(object) => Reach::only(object),
            None => pointers.points_to.of_pointer(vars, address.index),
        };
        Some((pointers, reach))
    }

    fn pointers_may_meet(&self, a: &Address, b: &Address) -> bool {
        match (self.reach(a), self.reach(b)) {
            (Some((pointers, a)), Some((_, b))) => pointers.points_to.may_meet(&a, &b),
            _ => true,
        }
    }

    /// Whether a service that is given the pointer may touch the place through it.
    fn may_lead_to(&self, pointer: Operand, address: &Address) -> bool {
        let (Some((pointers, vars)), Some((_, place))) = (&self.pointers, self.reach(address))
        else {
            return true;
        };
        pointers.points_to.may_meet(&pointers.points_to.behind(vars, pointer), &place)
    }

    /// What a call or a service may do to the place.
    pub fn effect_of(&self, op: &Operation, address: &Address) -> Effect {
        // Before a second return, even this function's own code runs.
        if op.returns_twice() {
            return Effect { reads: true, writes: true };
        }
        let (root, known) = (self.root(address), self.reach(address));
        let is_exposed = self.is_exposed(root);
        let mut effect = match op {
            Operation::Service(it) => {
                // Only a pointer reaches `errno`.
                let is_spared = it.writes_only_errno() && root != Base::Absolute;
                Effect { reads: it.may_read_memory(), writes: it.may_write_memory() && !is_spared }
            }
            // A callee may still end the run, or free the block, so the place must be current.
            _ => {
                let is_safe = |it: &Restrictions| it.is_safe_from_callees(address);
                Effect { reads: true, writes: !self.restrictions.as_ref().is_some_and(is_safe) }
            }
        };
        if matches!(root, Base::Frame(_)) && !is_exposed {
            return Effect { reads: false, writes: false };
        }
        if let Operation::Service(service) = op
            && let Some(pointers) = service.handed_over()
        {
            let is_touched = is_exposed && pointers.iter().any(|&it| self.may_lead_to(it, address));
            return Effect { reads: is_touched, writes: is_touched };
        }
        if let Some((Pointers { points_to, mod_ref }, reach)) = known {
            let touches = match op {
                Operation::Service(service) => mod_ref.of_service(service),
                _ => mod_ref.of_call(Callee::of(op).expect("it is a call or a service")),
            };
            let is_shown = touches.exits && !matches!(root, Base::Frame(_));
            effect.reads &= is_shown || touches.reads.meets(points_to, &reach, is_exposed);
            effect.writes &= touches.writes.meets(points_to, &reach, is_exposed);
        }
        effect
    }
}

#[derive(Clone, Copy)]
pub(super) struct Effect {
    pub reads: bool,
    pub writes: bool,
}
