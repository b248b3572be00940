//! C to TAC: preprocess, parse, check, and lower the linked whole.
//!
//! The model is `gcc -m32 -msse2 -mfpmath=sse -fwrapv`; docs/language.md says how far the likeness goes. What is
//! outside the subset is refused by name. This crate is a part of `quadc`, whose library is the
//! stable interface.

mod bits;
mod check;
mod diagnostics;
#[cfg(test)]
mod indexing;
mod input;
mod library;
mod limits;
mod link;
mod literals;
mod lower;
mod operators;
mod preprocess;
mod source;
mod syntax;
mod texts;
mod typed;
mod types;

pub use diagnostics::{Mark, Messages};
pub use input::{Files, Flags, Input, MacroFlag, TranslationUnit};

use diagnostics::Diagnostics;
use quadc_midend::tac::Module;
use source::{FileId, Origin, Sources};
use std::io::ErrorKind;
use syntax::Receiver;

pub struct Output {
    pub module: Module,
    pub warnings: Option<Messages>,
}

/// Compiles and links the units, with whatever they call of the bundled library.
pub fn compile(input: &Input) -> Result<Output, Messages> {
    // The checker and the lowering recurse over trees as deep as the limits allow.
    let builder = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
    std::thread::scope(|scope| match builder.spawn_scoped(scope, || compile_here(input)) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        // A platform without threads must give its one stack that size.
        Err(error) if error.kind() == ErrorKind::Unsupported => compile_here(input),
        Err(error) => Err(Messages::of_system(error)),
    })
}

fn compile_here(input: &Input) -> Result<Output, Messages> {
    let mut session = Session::default();
    for TranslationUnit { path, text, flags } in &input.units {
        let file = session.sources.add(path.clone(), text.clone(), Origin::User);
        session.add_unit(file, flags, input);
    }
    session.add_library(input);

    // Linking goes ahead after an error, so that one run finds every cause. Lowering needs a sound program.
    let Session { sources, mut diagnostics, mut program } = session;
    let left_out = link::link(&mut program, input.entry.unwrap_or("main"), &mut diagnostics);
    if diagnostics.count() > 0 {
        return Err(diagnostics.render_errors(&sources));
    }
    let module = lower::lower(&program, &left_out, &sources, input.wants_clues, &mut diagnostics);
    if diagnostics.count() > 0 {
        return Err(diagnostics.render_errors(&sources));
    }
    Ok(Output { module, warnings: diagnostics.render_warnings(&sources) })
}

#[derive(Default)]
struct Session {
    sources: Sources,
    diagnostics: Diagnostics,
    program: typed::Program,
}

impl Session {
    /// Adds each file of the library that defines something which is still missing.
    fn add_library(&mut self, input: &Input) {
        // The user's -I and -D must not change the library.
        let no_flags = Flags::default();
        let mut unread = library::SOURCES.to_vec();
        // A file that is added may need others in its turn.
        while let Some(index) = link::next_needed(&unread, &self.program) {
            let (name, text) = unread.remove(index);
            let file = self.sources.add(format!("<{name}>").into(), text.into(), Origin::Library);
            self.add_unit(file, &no_flags, input);
        }
    }

    fn add_unit(&mut self, file: FileId, flags: &Flags, input: &Input) {
        let Self { sources, diagnostics, program } = self;
        let errors_before = diagnostics.count();
        let tokens = preprocess::preprocess(file, flags, input, sources, diagnostics);
        // After an error in preprocessing, the unit is read only for what it uses and what is refused.
        if diagnostics.count() > errors_before {
            diagnostics.note_lost_text();
            diagnostics.is_muted = true;
        }
        match syntax::convert(tokens, diagnostics) {
            Some(tokens) => {
                let parse = |receiver: Receiver| syntax::parse(tokens, sources, receiver);
                check::check_unit(parse, sources.files[file].origin, sources, program, diagnostics);
            }
            None => diagnostics.note_lost_text(),
        }
        diagnostics.is_muted = false;
    }
}
