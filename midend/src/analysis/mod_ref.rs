//! Which objects in memory a call may read or write, the callee's own calls included.
//!
//! A routine may write `errno`, and where its [outputs](super::outputs) point. It may read what it is
//! given, and whatever that leads to: all of which has escaped.

use super::outputs::{are_arguments_beside_services, outputs};
use super::{CallGraph, Callee, Object, PerCallee, PointsTo, Reach, VarTargets};
use crate::tac::{Base, FuncId, Module, Operand, Operation, Service};
use cranelift_entity::EntityRef;
use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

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

    /// That of a routine or a `Scan`, given the arguments that it writes through, if those are known.
    fn of_routine(
        points_to: &PointsTo,
        vars: &VarTargets,
        service: &Service,
        outputs: Option<Vec<Operand>>,
    ) -> Self {
        let (mut this, escaped) = (Self::nothing(points_to), Reach::only(Object::ESCAPED));
        if service.may_read_memory() {
            this.reads.add(points_to, &escaped);
        }
        if service.may_write_memory() {
            this.writes.add(points_to, &Reach::only(Object::ERRNO));
        }
        if outputs.is_none() {
            this.writes.add(points_to, &escaped);
        }
        for output in outputs.unwrap_or_default() {
            match points_to.behind(vars, output) {
                Reach::Unknown => this.writes.add(points_to, &escaped),
                known => this.writes.add(points_to, &known),
            }
        }
        this
    }

    /// Any other service reads what it is given. What it may write has escaped.
    fn add_service(&mut self, points_to: &PointsTo, service: &Service) {
        self.reads.is_unbounded |= service.may_read_memory();
        if service.may_write_memory() {
            self.writes.add(points_to, &Reach::only(Object::ESCAPED));
        }
    }

    fn union_with(&mut self, other: &Self) {
        self.reads.union_with(&other.reads);
        self.writes.union_with(&other.writes);
        self.exits |= other.exits;
    }
}

/// What a function does itself. Its own frame is none of its caller's business.
struct Body {
    touches: Touches,
    /// Each routine or `Scan` in it, with its own part.
    services: Vec<(Service, Touches)>,
}

impl Body {
    fn new(module: &Module, points_to: &PointsTo, id: FuncId, knows_arguments: bool) -> Self {
        let function = &module.functions[id];
        let vars = points_to.of_variables(id, function);
        let (mut this, mut services) = (Touches::nothing(points_to), Vec::new());
        let positions =
            function.blocks.values().flat_map(|it| (0..it.len()).map(move |at| (it, at)));
        for (insts, index) in positions {
            match &insts[index].op {
                op if let Some(address) = op.address() => {
                    let is_in_bounds = address.is_in_bounds(&module.globals, &function.objects);
                    let reach = match address.base {
                        Base::Absolute => points_to.of_pointer(&vars, address.index),
                        Base::Global(global) if is_in_bounds => {
                            Reach::only(points_to.global(global))
                        }
                        Base::Global(global) => points_to.around(points_to.global(global)),
                        Base::Frame(object) => {
                            let object = points_to.frame_object(id, object);
                            if is_in_bounds || !points_to.may_stray_from(object) {
                                continue;
                            }
                            points_to.around(object)
                        }
                    };
                    // What is volatile may be changed from outside.
                    if op.is_store() || address.is_volatile {
                        this.writes.add(points_to, &reach);
                    }
                    if !op.is_store() {
                        this.reads.add(points_to, &reach);
                    }
                }
                Operation::Service(service @ (Service::Routine(_) | Service::Scan(_))) => {
                    let outputs =
                        outputs(module, service, &insts[..index]).filter(|_| knows_arguments);
                    let touches = Touches::of_routine(points_to, &vars, service, outputs);
                    this.union_with(&touches);
                    services.push((service.clone(), touches));
                }
                Operation::Service(service) if let Some(pointers) = service.handed_over() => {
                    for pointer in pointers {
                        let reach = points_to.behind(&vars, pointer);
                        this.reads.add(points_to, &reach);
                        this.writes.add(points_to, &reach);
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
        Self { touches: this, services }
    }
}

pub(crate) struct ModRef {
    calls: PerCallee<Touches>,
    /// The most that a service can do.
    any_service: Touches,
    /// What each routine, or each `Scan` of one format, does in all the places where it stands.
    services: FxHashMap<Service, Touches>,
}

impl ModRef {
    pub fn new(module: &Module, graph: &CallGraph, points_to: &PointsTo) -> Self {
        let functions: Vec<FuncId> = module.functions.keys().collect();
        let knows_arguments = are_arguments_beside_services(module);
        let of_body = |id| Body::new(module, points_to, id, knows_arguments);
        let bodies: Vec<Body> = functions.into_par_iter().map(of_body).collect();
        let mut calls = PerCallee::filled_with(Touches::nothing(points_to));
        let mut services = FxHashMap::<Service, Touches>::default();
        for (id, body) in module.functions.keys().zip(bodies) {
            calls[id] = body.touches;
            for (service, touches) in body.services {
                services
                    .entry(service)
                    .and_modify(|all| all.union_with(&touches))
                    .or_insert(touches);
            }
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
        let mut any_service = Touches::nothing(points_to);
        any_service.reads.is_unbounded = true;
        any_service.writes.add(points_to, &Reach::only(Object::ESCAPED));
        any_service.writes.add(points_to, &Reach::only(Object::ERRNO));
        Self { calls, any_service, services }
    }

    pub fn of_call(&self, callee: Callee) -> &Touches {
        &self.calls[callee]
    }

    pub fn of_service(&self, service: &Service) -> &Touches {
        self.services.get(service).unwrap_or(&self.any_service)
    }
}
