//! Joins the functions' code and the module's data into a program.

use crate::frame::outgoing_argument;
use crate::layout::{FunctionCode, aim};
use crate::select::constant;
use cranelift_entity::EntityRef;
use quadc_midend::regalloc::Convention;
use quadc_midend::tac::{self, FuncId, Global, Module, Storage};
use quadc_vm::{Argument, Data, Element, Entry, Function, Program, SourceFile};

/// `functions` has the code of each of the module's functions, in order, and is left without its
/// statements. The program's functions and symbols are numbered as the module's are.
pub fn link(
    module: &Module,
    functions: &mut [FunctionCode],
    entry: Option<FuncId>,
    convention: Convention,
) -> Program {
    let mut program =
        Program { data: module.globals.values().map(data).collect(), ..Program::default() };
    program.code.reserve(functions.iter().map(|code| code.statements.len()).sum());
    for (function, code) in module.functions.values().zip(&mut *functions) {
        program.functions.push(Function {
            name: function.name.clone(),
            start: program.code.len(),
            returns_value: function.returns_value,
            frame: std::mem::take(&mut code.frame),
        });
        program.code.append(&mut code.statements);
    }
    for (caller, code) in program.functions.iter().zip(functions) {
        for call in &code.calls {
            aim(
                &mut program.code,
                caller.start + call.statement,
                program.functions[call.callee.index()].start,
            );
        }
    }

    program.files = module
        .files
        .iter()
        .map(|file| SourceFile { name: file.name.clone(), ..SourceFile::default() })
        .collect();
    for statement in &program.code {
        let (file, line) = (statement.position.file as usize, statement.position.line);
        if let Some(text) = module.files[file]
            .lines
            .get(&line)
            .map(|text| text.trim())
            .filter(|text| !text.is_empty())
        {
            program.files[file].lines.entry(line).or_insert_with(|| text.into());
        }
    }
    program.entry = entry.map(|id| {
        let function = &module.functions[id];
        let named = function
            .params
            .iter()
            .enumerate()
            .filter_map(|(index, &it)| Some((index, function.vars[it].name.as_ref()?)));
        let arguments = named.map(|(index, name)| Argument {
            name: name.to_string(),
            place: outgoing_argument(convention, index),
            value: 0,
        });
        Entry { function: id.index(), arguments: arguments.collect() }
    });
    program
}

fn data(global: &Global) -> Data {
    Data {
        name: global.name.clone(),
        is_home: global.storage == Storage::Static,
        is_constant: global.storage == Storage::Const,
        element: match global.element {
            tac::Element::Bool => Element::Bool,
            tac::Element::I8 => Element::I8,
            tac::Element::U8 => Element::U8,
            tac::Element::I16 => Element::I16,
            tac::Element::U16 => Element::U16,
            tac::Element::I32 => Element::I32,
            tac::Element::U32 => Element::U32,
            tac::Element::Raw => Element::Raw,
        },
        array_words: global.array_words,
        alignment: global.alignment,
        initial: global.initial.iter().map(|&(offset, word)| (offset, constant(word))).collect(),
    }
}
