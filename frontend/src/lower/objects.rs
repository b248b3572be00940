//! The objects in a function's frame, and how long each exists.
//!
//! A clock ticks at each statement and at each call. A local exists for all the ticks of its block,
//! an argument until its call returns, and any other temporary until its statement ends.

use super::function::Lowerer;
use super::pointers::Pointer;
use crate::types::Type;
use quadc_midend::tac::{Base, BinaryOp, FrameObject, Lifetime, ObjectId};

/// The innermost block that is being lowered.
#[derive(Default)]
pub(super) struct OpenBlock {
    start: u32,
    locals: Vec<ObjectId>,
}

/// The temporaries that have not ended yet.
#[derive(Default)]
pub(super) struct Temporaries {
    of_statement: Vec<ObjectId>,
    /// Those of the innermost call are last.
    arguments: Vec<ObjectId>,
}

impl Lowerer<'_, '_> {
    /// Its locals get their end with it. Those of the function's body never do.
    pub fn block(&mut self, lower: impl FnOnce(&mut Self)) {
        self.end_temporaries();
        let inner = OpenBlock { start: self.clock, locals: Vec::new() };
        let outer = std::mem::replace(&mut self.block, inner);
        let outer_marks = self.marks.len();
        lower(self);
        if self.marks.len() > outer_marks {
            self.marks.truncate(outer_marks);
            self.cut_to_mark();
        }
        let locals = std::mem::replace(&mut self.block, outer).locals;
        self.end_objects(locals);
    }

    /// Comes between two statements.
    pub fn end_temporaries(&mut self) {
        let objects = std::mem::take(&mut self.temporaries.of_statement);
        self.end_objects(objects);
    }

    /// The arguments that `evaluate` reserves end with it, so their call must come next.
    pub fn for_one_call<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let of_outer_calls = self.temporaries.arguments.len();
        let result = evaluate(self);
        let objects = self.temporaries.arguments.split_off(of_outer_calls);
        self.end_objects(objects);
        result
    }

    fn end_objects(&mut self, objects: Vec<ObjectId>) {
        self.clock += 1;
        for object in objects {
            self.function.objects[object].lifetime.end = self.clock;
        }
    }

    /// Space for a local of the open block. It exists from the block's start, since a `goto` may
    /// lead back there.
    pub fn reserve_local(&mut self, name: &str, ty: &Type) -> Pointer {
        let lifetime = Lifetime { start: self.block.start, ..Lifetime::WHOLE_CALL };
        let object = self.add_object(name, self.words_for(ty), lifetime);
        self.block.locals.push(object);
        Pointer::to(Base::Frame(object))
    }

    /// A place for a value that has no name in the source.
    pub fn temporary_object(&mut self, name: &str, ty: &Type) -> Pointer {
        let object = self.add_object_from_now(name, self.words_for(ty));
        self.temporaries.of_statement.push(object);
        self.align_within(Pointer::to(Base::Frame(object)), ty)
    }

    /// A place for a structure that is passed by value.
    pub fn argument_object(&mut self, ty: &Type) -> Pointer {
        let space = self.argument_words("argument", self.words_for(ty));
        self.align_within(space, ty)
    }

    pub fn argument_words(&mut self, name: &str, words: u32) -> Pointer {
        let object = self.add_object_from_now(name, words);
        self.temporaries.arguments.push(object);
        Pointer::to(Base::Frame(object))
    }

    fn add_object_from_now(&mut self, name: &str, words: u32) -> ObjectId {
        self.add_object(name, words, Lifetime { start: self.clock, ..Lifetime::WHOLE_CALL })
    }

    fn add_object(&mut self, name: &str, words: u32, lifetime: Lifetime) -> ObjectId {
        self.function.objects.push(FrameObject { name: name.into(), words, lifetime })
    }

    /// A frame is aligned to a word only, so a type that needs more gets room to spare.
    fn words_for(&self, ty: &Type) -> u32 {
        let spare = self.builder.extended_alignment(ty).map_or(0, |bytes| bytes - 4);
        (self.builder.size(ty) + spare).div_ceil(4)
    }

    /// The first address in reserved space that suits the type. It is worked out afresh for each
    /// mention, so that it takes no register in between.
    pub fn align_within(&mut self, space: Pointer, ty: &Type) -> Pointer {
        let Some(bytes) = self.builder.extended_alignment(ty) else { return space };
        let last = self.materialise(space.plus(bytes as i32 - 4), None);
        Pointer::from_operand(self.binary(None, BinaryOp::And, last, -(bytes as i32)))
    }
}
