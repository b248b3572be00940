//! Which objects each value may point into, in the whole program (Andersen, 1994).
//!
//! TAC has no pointer type, so any value that is computed from an address may be one. The order of
//! instructions, the place within an object and the caller are not told apart. What is kept is a
//! summary: the targets of each parameter, result and object. A function's own variables are worked
//! out from that on demand, so passes may rename them.
//!
//! An address is followed for as long as it stays whole: through copies, adding, and memory. Where
//! the analysis loses sight of it, its object *escapes*: when it is cut into bytes or scrambled, when
//! a service is given it, and when a set grows too large. [`Object::ESCAPED`] stands for all those.
//!
//! **The invariant:** a value that is an object's address has that object among its targets; or else
//! the object has escaped, and the value may be `ESCAPED` or any number. "Any number" is an element of
//! its own, so no union can lose it. An escaped object may hold the address of any other.
//!
//! **The heap** is one array to the library, and many objects to the program. A `Claim` starts a block's
//! life and a `Release` ends it, and all the blocks of one `Claim`'s *site* are one object. This is sound
//! since only the program touches a block between the two, and only by pointers that come from the
//! `Claim`; and since no access to the block or to the array moves past either. What `realloc` gives
//! keeps the targets of what it was given, which covers both the copied contents and a block that stays.
//! An allocator of the program's own has no clues, so its blocks are parts of one object.
//!
//! **Casts.** An address that is cast to an integer escapes, and the integer is any number. So a
//! pointer that is made from integers, by whatever tag, XOR or comparison, reaches every object whose
//! address went into it, and a cast *to* a pointer needs no rule. The program can also add the distance
//! between two such objects to a pointer into one. So if it has a cast, an access to an escaped object
//! may *stray* to any other. An object that has not escaped is out of its reach either way, since no
//! number tells where that lies. This takes it that comparing a pointer does not show its address.
//!
//! If the module says only that it has casts somewhere, every object escapes.

mod arithmetic;
mod targets;
mod variables;

pub(crate) use targets::{Object, Reach};
pub(crate) use variables::VarTargets;

use super::CallGraph;
use crate::tac::{
    FuncId, Function, GlobalId, Inst, Module, ObjectId, Operand, Operation, Service, Storage,
};
use arithmetic::Rule;
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use targets::{Number, Targets};
use variables::Solution;

/// The largest set that is kept.
const MAX_TARGETS: usize = 24;
/// If the summary still grows after so many rounds, every object escapes.
const MAX_ROUNDS: usize = 24;

/// Where the summary keeps a set.
#[derive(Clone, Copy)]
enum Holder {
    Contents(Object),
    /// With `None`, that of every function that is called through a pointer.
    Parameter(Option<FuncId>, usize),
    Result(Option<FuncId>),
}

#[derive(Clone, Default)]
struct Signature {
    parameters: Vec<Targets>,
    result: Targets,
}

pub(crate) struct PointsTo {
    globals: PrimaryMap<GlobalId, Object>,
    /// Each function's first frame object. The others follow it.
    frames: PrimaryMap<FuncId, Object>,
    /// The blocks of site 0. The other sites follow, and are the last objects.
    first_site: Object,
    contents: PrimaryMap<Object, Targets>,
    has_escaped: SecondaryMap<Object, bool>,
    /// Until then, no number can be an address.
    has_anything_escaped: bool,
    signatures: SecondaryMap<FuncId, Signature>,
    through_pointer: Signature,
    has_changed: bool,
    /// Whether any pointer may reach any object.
    is_given_up: bool,
    has_casts: bool,
}

impl PointsTo {
    /// The arguments of the `roots` come from outside.
    pub fn new(module: &Module, graph: &CallGraph, roots: &[FuncId]) -> Self {
        let mut this = Self::with_objects(module);
        if module.has_pointers_from_integers {
            return this.given_up();
        }
        for (id, global) in &module.globals {
            for &(_, word) in &global.initial {
                let targets = this.of_operand(&VarTargets::new(), Operand::Const(word));
                this.add(Holder::Contents(this.globals[id]), &targets);
            }
        }
        for &id in roots {
            for index in 0..module.functions[id].params.len() {
                this.add(Holder::Parameter(Some(id), index), &Targets::anything_escaped());
            }
        }

        // Arguments flow down the call graph and results up, so the rounds go each way in turn.
        let mut order: Vec<FuncId> = graph.bottom_up().collect();
        for _ in 0..MAX_ROUNDS {
            this.has_changed = false;
            order.reverse();
            for &id in &order {
                this.visit(id, &module.functions[id], graph.is_pointed_to(id));
            }
            if !this.has_changed {
                return this;
            }
        }
        this.given_up()
    }

    fn with_objects(module: &Module) -> Self {
        let mut contents: PrimaryMap<Object, Targets> =
            vec![Targets::default(); Object::FIRST_NAMED].into();
        contents[Object::CONSTANT] = Targets::of_number(Number::Any);
        contents[Object::ERRNO] = Targets::of_number(Number::Any);
        let mut globals = PrimaryMap::new();
        for global in module.globals.values() {
            let is_constant = matches!(global.storage, Storage::Const | Storage::Code(_));
            let is_plain =
                is_constant && global.initial.iter().all(|(_, word)| word.global.is_none());
            globals.push(if is_plain {
                Object::CONSTANT
            } else {
                contents.push(Targets::default())
            });
        }
        let mut frames = PrimaryMap::new();
        for function in module.functions.values() {
            frames.push(contents.next_key());
            for _ in function.objects.keys() {
                contents.push(Targets::default());
            }
        }
        let first_site = contents.next_key();
        for inst in module.functions.values().flat_map(Function::insts) {
            if let Operation::Service(Service::Claim { site, .. }) = inst.op {
                while contents.len() <= first_site.index() + site as usize {
                    contents.push(Targets::default());
                }
            }
        }
        let mut has_escaped = SecondaryMap::new();
        has_escaped[Object::ESCAPED] = true;
        Self {
            globals,
            frames,
            first_site,
            contents,
            has_escaped,
            has_anything_escaped: false,
            signatures: SecondaryMap::new(),
            through_pointer: Signature::default(),
            has_changed: false,
            is_given_up: false,
            has_casts: module.has_casts(),
        }
    }

    fn given_up(mut self) -> Self {
        for object in self.contents.keys().filter(|&object| object != Object::CONSTANT) {
            self.has_escaped[object] = true;
        }
        Self { is_given_up: true, ..self }
    }

    pub fn object_count(&self) -> usize {
        self.contents.len()
    }

    pub fn global(&self, global: GlobalId) -> Object {
        self.globals[global]
    }

    pub fn frame_object(&self, function: FuncId, object: ObjectId) -> Object {
        Object::new(self.frames[function].index() + object.index())
    }

    fn blocks_of(&self, site: u32) -> Object {
        Object::new(self.first_site.index() + site as usize)
    }

    pub fn has_escaped(&self, object: Object) -> bool {
        self.has_escaped[object]
    }

    /// Whether an access that starts from the object may end in any that has escaped. Constants
    /// never escape, so nothing says that the address of one has not been cast.
    pub fn may_stray_from(&self, object: Object) -> bool {
        self.has_casts && (object == Object::CONSTANT || self.has_escaped[object])
    }

    /// What an access may touch, if its address is computed from one into these.
    fn with_strays(&self, mut places: Targets) -> Reach {
        if places.objects().iter().any(|&object| self.may_stray_from(object)) {
            places.absorb(&Targets::of(Object::ESCAPED));
        }
        Reach::Only(places)
    }

    /// What an access that names the object may touch, unless it is plainly in bounds.
    pub fn around(&self, object: Object) -> Reach {
        self.with_strays(Targets::of(object))
    }

    /// Whether two accesses can touch one object, and that can be written.
    pub fn may_meet(&self, a: &Reach, b: &Reach) -> bool {
        let (Reach::Only(a), Reach::Only(b)) = (a, b) else { return true };
        let reaches = |from: &Targets, object: Object| {
            from.contains(object) || self.has_escaped[object] && from.contains(Object::ESCAPED)
        };
        let any_of = |a: &Targets, b| {
            a.objects().iter().any(|&object| object != Object::CONSTANT && reaches(b, object))
        };
        any_of(a, b) || any_of(b, a)
    }

    fn signature(&self, callee: Option<FuncId>) -> &Signature {
        callee.map_or(&self.through_pointer, |id| &self.signatures[id])
    }

    /// Adds what the function stores, passes and returns to the summary.
    fn visit(&mut self, id: FuncId, function: &Function, is_pointed_to: bool) {
        if is_pointed_to {
            for (index, targets) in self.through_pointer.parameters.clone().iter().enumerate() {
                self.add(Holder::Parameter(Some(id), index), targets);
            }
        }
        let Solution { vars, overflow } = self.solve(id, function);
        self.escape(&overflow);
        for (var, home) in function.statics() {
            self.add(Holder::Contents(self.globals[home]), &vars[var]);
        }
        for insts in function.blocks.values() {
            // Go backwards, to know which service each argument is for.
            let mut is_only_printed = false;
            for inst in insts.iter().rev() {
                match &inst.op {
                    Operation::Service(Service::Argument(_)) if is_only_printed => {}
                    Operation::Service(service @ Service::Print(_)) => {
                        is_only_printed = !service.may_write_memory()
                    }
                    op => {
                        is_only_printed &= !op.is_call_or_service();
                        self.visit_inst(id, &vars, inst);
                    }
                }
            }
        }
        if is_pointed_to {
            self.add(Holder::Result(None), &self.signatures[id].result.clone());
        }
    }

    fn visit_inst(&mut self, id: FuncId, vars: &VarTargets, inst: &Inst) {
        match inst.op {
            Operation::Store(ref address, value) => {
                let mut value = self.of_operand(vars, value);
                if !address.width.keeps_an_address_whole() {
                    self.escape(value.objects());
                    value = Targets::of_number(Number::Any);
                }
                for &object in self.places_of(id, vars, address).objects() {
                    if object != Object::CONSTANT {
                        self.add(Holder::Contents(object), &value);
                    } else if self.has_casts {
                        // The store may have strayed.
                        self.escape(value.objects());
                    }
                }
            }
            Operation::Load(ref address) if !address.width.keeps_an_address_whole() => {
                self.escape(self.loaded_from(&self.places_of(id, vars, address)).objects());
            }
            Operation::Binary(op, left, right)
                if matches!(Rule::of(op, left, right), Rule::Scrambles) =>
            {
                self.escape_operands(vars, &inst.op)
            }
            Operation::FloatBinary(..)
            | Operation::FloatUnary(..)
            | Operation::SetJump(_)
            | Operation::LongJump(..)
            | Operation::Service(Service::Argument(_)) => self.escape_operands(vars, &inst.op),
            // A wrapper may have filled the block, under the name that it had there.
            Operation::Service(Service::Claim { block, site, .. }) => {
                let mut names = self.of_operand(vars, block);
                names.retain(|object| object >= self.first_site || object == Object::ESCAPED);
                self.add(Holder::Contents(self.blocks_of(site)), &self.loaded_from(&names));
            }
            Operation::Return(Some(value)) | Operation::ReturnHigh(value) => {
                self.add(Holder::Result(Some(id)), &self.of_operand(vars, value));
            }
            ref op if op.is_call() => {
                for (index, &argument) in op.arguments().iter().enumerate() {
                    self.add(
                        Holder::Parameter(op.callee(), index),
                        &self.of_operand(vars, argument),
                    );
                }
                if op.hands_over() {
                    self.add(Holder::Result(Some(id)), &self.signature(op.callee()).result.clone());
                }
            }
            _ => {}
        }
    }

    fn held_by(&mut self, holder: Holder) -> &mut Targets {
        let signature = match holder {
            Holder::Contents(object) => return &mut self.contents[object],
            Holder::Parameter(Some(id), _) | Holder::Result(Some(id)) => &mut self.signatures[id],
            Holder::Parameter(None, _) | Holder::Result(None) => &mut self.through_pointer,
        };
        let Holder::Parameter(_, index) = holder else { return &mut signature.result };
        if signature.parameters.len() <= index {
            signature.parameters.resize(index + 1, Targets::default());
        }
        &mut signature.parameters[index]
    }

    fn add(&mut self, holder: Holder, targets: &Targets) {
        // Whoever can read an escaped object gets what is put in it.
        if matches!(holder, Holder::Contents(object) if self.has_escaped[object]) {
            return self.escape(targets.objects());
        }
        let mut held = std::mem::take(self.held_by(holder));
        let mut added = targets.clone();
        if held.contains(Object::ESCAPED) {
            added.retain(|object| !self.has_escaped[object]);
        }
        self.has_changed |= held.absorb(&added);
        if held.objects().len() > MAX_TARGETS {
            self.escape(held.objects());
            held = Targets::anything_escaped();
        }
        *self.held_by(holder) = held;
    }

    fn escape_operands(&mut self, vars: &VarTargets, op: &Operation) {
        for operand in op.operands() {
            self.escape(self.of_operand(vars, operand).objects());
        }
    }

    fn escape(&mut self, objects: &[Object]) {
        if !self.has_anything_escaped && objects.iter().any(|&it| it != Object::CONSTANT) {
            (self.has_anything_escaped, self.has_changed) = (true, true);
        }
        let mut pending = objects.to_vec();
        while let Some(object) = pending.pop() {
            if object != Object::CONSTANT && !std::mem::replace(&mut self.has_escaped[object], true)
            {
                self.has_changed = true;
                pending.extend(self.contents[object].objects());
            }
        }
    }
}
