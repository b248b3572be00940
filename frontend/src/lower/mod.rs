//! The checked program to TAC.
//!
//! A scalar whose address is never taken becomes a variable, or two if it has 64 bits; everything
//! else lives in memory. A pointer is a byte address, and a cast between pointers and words changes no bits.

mod aggregates;
mod assignments;
mod bit_fields;
mod bits;
mod builtins;
mod calls;
mod conversions;
mod data;
mod expressions;
mod function;
mod lvalues;
mod objects;
mod pairs;
mod pieces;
mod pointers;
mod scalars;
mod small_blocks;
mod stack_marks;
mod statements;
mod switches;

use crate::diagnostics::Diagnostics;
use crate::source::{FileId, Sources, Span};
use crate::typed::{Entity, FunctionId, Program, StaticId};
use crate::types::{Float, Type};
use cranelift_entity::SecondaryMap;
use quadc_midend::tac::{
    Class, FuncId, Function, GlobalId, Module, NameSet, Position, SourceFile, Unit, Width,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::rc::Rc;

pub fn lower(
    program: &Program,
    left_out: &FxHashSet<Entity>,
    sources: &Sources,
    wants_clues: bool,
    diagnostics: &mut Diagnostics,
) -> Module {
    let mut builder = ModuleBuilder {
        program,
        sources,
        wants_clues,
        diagnostics,
        module: Module::default(),
        global_names: NameSet::default(),
        function_names: NameSet::default(),
        globals: SecondaryMap::new(),
        strings: FxHashMap::default(),
        functions: SecondaryMap::new(),
        function_pointers: SecondaryMap::new(),
        is_rarely_called: SecondaryMap::new(),
        files: SecondaryMap::new(),
        pending_data: Vec::new(),
        pending_functions: VecDeque::new(),
    };
    // The library's functions, and inline ones, are left out unless something calls them.
    let statics = program
        .statics
        .iter()
        .filter(|(_, it)| it.definition.as_ref().is_some_and(|it| !it.is_hidden));
    for (id, _) in statics.filter(|&(id, _)| !left_out.contains(&Entity::Static(id))) {
        builder.global(id);
    }
    let bodies =
        program.functions.iter().filter_map(|(id, function)| Some((id, function.body.as_ref()?)));
    let mut roots: Vec<_> =
        bodies.filter(|(_, body)| !body.is_library && !body.is_inline).collect();
    roots.retain(|&(id, _)| !left_out.contains(&Entity::Function(id)));
    // The module has the functions in the order of the source.
    roots.sort_by_key(|(_, body)| (body.span.file.as_u32(), body.span.start));
    for (id, _) in roots {
        if builder.needs_startup_copy(id) {
            builder.add_function(id, Role::Startup);
        } else {
            builder.function(id);
        }
    }

    // Code mentions data, and data can mention code.
    while !builder.pending_functions.is_empty() || !builder.pending_data.is_empty() {
        while let Some(pending) = builder.pending_functions.pop_front() {
            function::lower_function(&mut builder, pending);
        }
        while let Some(id) = builder.pending_data.pop() {
            builder.initialise(id);
        }
    }
    builder.module
}

/// Gives each thing its place in the module when it is first mentioned.
struct ModuleBuilder<'a> {
    program: &'a Program,
    sources: &'a Sources,
    wants_clues: bool,
    diagnostics: &'a mut Diagnostics,
    module: Module,
    global_names: NameSet,
    function_names: NameSet,
    globals: SecondaryMap<StaticId, Option<GlobalId>>,
    strings: FxHashMap<Rc<[u8]>, GlobalId>,
    functions: SecondaryMap<FunctionId, Option<FuncId>>,
    function_pointers: SecondaryMap<FunctionId, Option<GlobalId>>,
    is_rarely_called: SecondaryMap<FuncId, bool>,
    files: SecondaryMap<FileId, Option<u32>>,
    pending_data: Vec<StaticId>,
    pending_functions: VecDeque<PendingFunction>,
}

/// A function that has its place in the module, but no code yet.
struct PendingFunction {
    id: FunctionId,
    slot: FuncId,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Ordinary,
    /// The `main` that starts the run.
    Startup,
}

impl ModuleBuilder<'_> {
    /// The function that a call or a pointer leads to.
    fn function(&mut self, id: FunctionId) -> FuncId {
        let slot = self.functions[id].unwrap_or_else(|| self.add_function(id, Role::Ordinary));
        *self.functions[id].insert(slot)
    }

    fn add_function(&mut self, id: FunctionId, role: Role) -> FuncId {
        let name = self.function_names.claim(&self.program.functions[id].name).to_string();
        let slot = self.module.functions.push(Function { name, ..Function::default() });
        self.is_rarely_called[slot] = self.program.functions[id].is_rarely_called;
        self.pending_functions.push_back(PendingFunction { id, slot, role });
        slot
    }

    /// The `main` that starts the run fetches its own arguments, and runs the constructors and the exit
    /// handlers. If it has any of that to do, a program that calls it again needs an ordinary copy as well.
    fn needs_startup_copy(&self, id: FunctionId) -> bool {
        let function = &self.program.functions[id];
        let params = function.body.as_ref().and_then(|body| body.signature.params.as_ref());
        let has_params = params.is_some_and(|it| !it.is_empty());
        *function.name == *"main"
            && (has_params || self.exit_handlers().is_some() || !self.program.hooks.is_empty())
    }

    fn position(&mut self, span: Span) -> Position {
        let site = self.sources.use_site(span);
        let source = &self.sources.files[site.file];
        let file = *self.files[site.file].get_or_insert_with(|| {
            let lines = (1..).zip(source.text.lines().map(String::from)).collect();
            self.module.files.push(SourceFile { name: source.path.display().to_string(), lines });
            self.module.files.len() as u32 - 1
        });
        Position { file, line: source.line_at(site.start) }
    }

    fn size(&self, ty: &Type) -> u32 {
        self.program.records.size(ty).unwrap_or(0)
    }

    /// The largest unit that every object of this type starts on, and is a whole number of.
    fn unit_for(&self, ty: &Type) -> Unit {
        match (self.program.records.align(ty) | self.size(ty)).trailing_zeros() {
            0 => Unit::Byte,
            1 => Unit::Half,
            _ => Unit::Word,
        }
    }

    /// The unit for an index into an array of this type. A float's address counts in bytes, and so
    /// does a size that is worked out at run time.
    fn index_unit(&self, element: &Type) -> Unit {
        if element.innermost().float().is_some() || element.has_variable_size() {
            Unit::Byte
        } else {
            self.unit_for(element)
        }
    }

    /// The alignment of the type, if that is more than the word which every object gets.
    fn extended_alignment(&self, ty: &Type) -> Option<u32> {
        Some(self.program.records.align(ty)).filter(|&bytes| bytes > 4)
    }
}

/// That of its value, or of each half of that.
fn class_of(ty: &Type) -> Class {
    if ty.float().is_some() { Class::Float } else { Class::Integer }
}

fn width_of(ty: &Type) -> Width {
    if let Some(float) = ty.float() {
        return if float == Float::Single { Width::F32 } else { Width::F64 };
    }
    match ty.int().map(|int| (int.size(), int.is_signed())) {
        Some((1, true)) => Width::I8,
        Some((1, false)) => Width::U8,
        Some((2, true)) => Width::I16,
        Some((2, false)) => Width::U16,
        _ => Width::Word,
    }
}
