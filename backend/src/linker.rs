//! Joins the functions' code and the module's data into a program.

use crate::layout::{FunctionCode, aim};
use crate::names;
use crate::operands::{constant, outgoing};
use cranelift_entity::EntityRef;
use quadc_midend::regalloc::Conventions;
use quadc_midend::tac::{Class, FuncId, Global, Module, Storage};
use quadc_vm::{Argument, Data, Entry, Function, Program, SourceFile};

/// `functions` has the code of each of the module's functions, in order, and is left without its
/// statements. The program's functions and symbols are numbered as the module's are.
pub fn link(
    module: &Module,
    functions: &mut [FunctionCode],
    entry: Option<FuncId>,
    conventions: Conventions,
) -> Program {
    let mut program =
        Program { data: module.globals.values().map(data).collect(), ..Program::default() };
    program.code.reserve(functions.iter().map(|code| code.statements.len()).sum());
    for (function, code) in module.functions.values().zip(&mut *functions) {
        program.functions.push(Function {
            name: function.name.clone(),
            start: program.code.len(),
            returns_value: function.result == Some(Class::Integer),
            frame: std::mem::take(&mut code.frame),
        });
        program.code.append(&mut code.statements);
    }
    for (caller, code) in program.functions.iter().zip(functions) {
        for call in &code.calls {
            if let Some(callee) = call.callee {
                aim(
                    &mut program.code,
                    caller.start + call.statement,
                    program.functions[callee.index()].start,
                );
            }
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
        let arguments = function.params.iter().zip(conventions.receive(function)).filter_map(
            |(&param, passing)| {
                let name = function.vars[param].name.as_ref()?.to_string();
                Some(Argument { name, place: outgoing(passing), value: 0 })
            },
        );
        Entry { function: id.index(), arguments: arguments.collect() }
    });
    program
}

fn data(global: &Global) -> Data {
    Data {
        name: global.name.clone(),
        is_home: global.storage == Storage::Static,
        is_constant: matches!(global.storage, Storage::Const | Storage::Code(_)),
        function: if let Storage::Code(id) = global.storage { Some(id.index()) } else { None },
        element: names::element(global.element),
        array_words: global.array_words,
        alignment: global.alignment,
        initial: global.initial.iter().map(|&(offset, word)| (offset, constant(word))).collect(),
    }
}
