//! Which objects in memory a call may read or write, the callee's own calls included.

use super::{CallGraph, Callee, Object, PerCallee, PointsTo, Reach};
use crate::tac::{Base, FuncId, Module, Operation, Service};
use cranelift_entity::EntityRef;
use fixedbitset::FixedBitSet;
use rayon::prelude::*;

/// The objects that some code may touch in one way.
#[derive(Clone, PartialEq)]
pub(crate) struct Footprint {
    /// With [`Object::ESCAPED`], if it touches those through a pointer that has that target.
    objects: FixedBitSet,
    /// Whether any of them has escaped.
    has_escaped: bool,
    /// Whether it may also touch anything that a pointer can reach.
    is_unbounded: bool,
}

impl Footprint {
    fn add(&mut self, points_to: &PointsTo, reach: &Reach) {
        self.is_unbounded |= reach.objects().is_none();
        for &object in reach.objects().unwrap_or_default() {
            self.objects.insert(object.index());
            self.has_escaped |= points_to.has_escaped(object);
        }
    }

    fn union_with(&mut self, other: &Self) {
        self.objects.union_with(&other.objects);
        self.has_escaped |= other.has_escaped;
        self.is_unbounded |= other.is_unbounded;
    }

    /// Whether it may touch what an access does. `is_exposed` says whether a pointer can reach that.
    pub fn meets(&self, points_to: &PointsTo, reach: &Reach, is_exposed: bool) -> bool {
        let Some(objects) = reach.objects() else { return true };
        let meets = |&object: &Object| match object {
            Object::CONSTANT => false,
            Object::ESCAPED => self.has_escaped,
            _ => {
                self.objects[object.index()]
                    || points_to.has_escaped(object) && self.objects[Object::ESCAPED.index()]
            }
        };
        self.is_unbounded && is_exposed || objects.iter().any(meets)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Touches {
    pub reads: Footprint,
    pub writes: Footprint,
    /// Whether it may end the run or make a long jump, which shows every global.
    pub exits: bool,
}

impl Touches {
    fn nothing(points_to: &PointsTo) -> Self {
        let objects = FixedBitSet::with_capacity(points_to.object_count());
        let none = Footprint { objects, has_escaped: false, is_unbounded: false };
        Self { reads: none.clone(), writes: none, exits: false }
    }

    /// A service reads what it is given. What it may write has escaped.
    fn add_service(&mut self, points_to: &PointsTo, service: &Service) {
        self.reads.is_unbounded |= service.may_read_memory();
        if service.may_write_memory() {
            self.writes.add(points_to, &Reach::only(Object::ESCAPED));
        }
    }

    /// What the function does itself. Its own frame is none of its caller's business.
    fn of_body(module: &Module, points_to: &PointsTo, id: FuncId) -> Self {
        let function = &module.functions[id];
        let (mut this, vars) = (Self::nothing(points_to), points_to.of_variables(id, function));
        for inst in function.insts() {
            match &inst.op {
                op if let Some(address) = op.address() => {
                    let may_stray = module.has_pointers_from_integers
                        && !address.is_in_bounds(&module.globals, &function.objects);
                    let reach = match address.base {
                        Base::Frame(_) if !may_stray => continue,
                        Base::Global(global) if !may_stray => Reach::only(points_to.global(global)),
                        _ => points_to.of_pointer(&vars, address.index),
                    };
                    // What is volatile may be changed from outside.
                    if op.is_store() || address.is_volatile {
                        this.writes.add(points_to, &reach);
                    }
                    if !op.is_store() {
                        this.reads.add(points_to, &reach);
                    }
                }
                Operation::Service(service) => this.add_service(points_to, service),
                Operation::Exit(_) => this.exits = true,
                // Its buffer has escaped.
                Operation::SetJump(_) => this.writes.add(points_to, &Reach::only(Object::ESCAPED)),
                // The code that it leads to may read whatever is still there.
                Operation::LongJump(..) => (this.exits, this.reads.is_unbounded) = (true, true),
                _ => {}
            }
        }
        this
    }

    fn union_with(&mut self, other: &Self) {
        self.reads.union_with(&other.reads);
        self.writes.union_with(&other.writes);
        self.exits |= other.exits;
    }
}

pub(crate) struct ModRef {
    calls: PerCallee<Touches>,
    /// The most that a service can do.
    service: Touches,
}

impl ModRef {
    pub fn new(module: &Module, graph: &CallGraph, points_to: &PointsTo) -> Self {
        let functions: Vec<FuncId> = module.functions.keys().collect();
        let of_body = |id| Touches::of_body(module, points_to, id);
        let bodies: Vec<Touches> = functions.into_par_iter().map(of_body).collect();
        let mut calls = PerCallee::filled_with(Touches::nothing(points_to));
        for (id, body) in module.functions.keys().zip(bodies) {
            calls[id] = body;
        }
        // Callees come first, and the functions of one cycle all have the same footprints.
        for component in graph.components() {
            let mut merged = Touches::nothing(points_to);
            for &node in component {
                for &part in graph.callees(node).iter().chain([&node]) {
                    merged.union_with(&calls[part]);
                }
            }
            for &node in component {
                calls[node] = merged.clone();
            }
        }
        let mut service = Touches::nothing(points_to);
        service.reads.is_unbounded = true;
        service.writes.add(points_to, &Reach::only(Object::ESCAPED));
        Self { calls, service }
    }

    pub fn of_call(&self, callee: Callee) -> &Touches {
        &self.calls[callee]
    }

    pub fn of_service(&self) -> &Touches {
        &self.service
    }
}
