//! The checked program to TAC.
//!
//! A scalar whose address is never taken becomes a variable; everything else lives in memory. A
//! pointer is a byte address, and a cast between pointers and words changes no bits.

mod aggregates;
mod builtins;
mod calls;
mod data;
mod expressions;
mod formats;
mod function;
mod places;
mod pointers;
mod statements;

use crate::diagnostics::Diagnostics;
use crate::source::{FileId, Sources, Span};
use crate::typed::{FunctionId, Program, StaticId};
use crate::types::Type;
use cranelift_entity::SecondaryMap;
use quadc_midend::tac::{
    FuncId, Function, GlobalId, Module, NameSet, Position, SourceFile, Unit, Width,
};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;

pub fn lower(program: &Program, sources: &Sources, diagnostics: &mut Diagnostics) -> Module {
    let mut linker = Linker {
        program,
        sources,
        diagnostics,
        module: Module::default(),
        global_names: NameSet::default(),
        function_names: NameSet::default(),
        globals: SecondaryMap::new(),
        strings: FxHashMap::default(),
        functions: SecondaryMap::new(),
        files: SecondaryMap::new(),
        pending_data: Vec::new(),
        pending_functions: VecDeque::new(),
    };
    // The library's functions, and inline ones, are left out unless something calls them.
    let statics = program
        .statics
        .iter()
        .filter(|(_, it)| it.definition.as_ref().is_some_and(|it| !it.is_hidden));
    for (id, _) in statics {
        linker.global(id);
    }
    let bodies =
        program.functions.iter().filter_map(|(id, function)| Some((id, function.body.as_ref()?)));
    let mut roots: Vec<_> =
        bodies.filter(|(_, body)| !body.is_library && !body.is_inline).collect();
    roots.sort_by_key(|(_, body)| (body.span.file.as_u32(), body.span.start));
    for (id, _) in roots {
        linker.function(id);
    }

    while let Some(id) = linker.pending_functions.pop_front() {
        function::lower_function(&mut linker, id);
    }
    while let Some(id) = linker.pending_data.pop() {
        linker.initialise(id);
    }
    linker.module
}

/// Gives each thing its place in the module when it is first mentioned.
struct Linker<'a> {
    program: &'a Program,
    sources: &'a Sources,
    diagnostics: &'a mut Diagnostics,
    module: Module,
    global_names: NameSet,
    function_names: NameSet,
    globals: SecondaryMap<StaticId, Option<GlobalId>>,
    strings: FxHashMap<Rc<[u8]>, GlobalId>,
    functions: SecondaryMap<FunctionId, Option<FuncId>>,
    files: SecondaryMap<FileId, Option<u32>>,
    pending_data: Vec<StaticId>,
    pending_functions: VecDeque<FunctionId>,
}

impl Linker<'_> {
    fn function(&mut self, id: FunctionId) -> FuncId {
        *self.functions[id].get_or_insert_with(|| {
            self.pending_functions.push_back(id);
            let name = self.function_names.claim(&self.program.functions[id].name).to_string();
            self.module.functions.push(Function { name, ..Function::default() })
        })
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

    /// The alignment of the type, if that is more than the word which every object gets.
    fn extended_alignment(&self, ty: &Type) -> Option<u32> {
        Some(self.program.records.align(ty)).filter(|&bytes| bytes > 4)
    }
}

fn width_of(ty: &Type) -> Width {
    match ty.int().map(|int| (int.size(), int.is_signed())) {
        Some((1, true)) => Width::I8,
        Some((1, false)) => Width::U8,
        Some((2, true)) => Width::I16,
        Some((2, false)) => Width::U16,
        _ => Width::Word,
    }
}
