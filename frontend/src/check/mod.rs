//! Resolves names and checks types, one translation unit at a time, into one [`Program`].

mod alignment;
mod assignments;
mod calls;
mod conversions;
mod declarations;
mod declarators;
mod expressions;
mod initialisers;
mod linkage;
mod operators;
mod scopes;
mod statements;
mod tags;

pub use linkage::link;

use crate::diagnostics::Diagnostics;
use crate::source::{Name, Span};
use crate::syntax::ast::External;
use crate::typed::Program;
use crate::types::Type;
use linkage::Linked;
use rustc_hash::FxHashMap;
use scopes::Scopes;
use statements::FunctionState;

/// An error that has been reported. Checking resumes at the next statement or declaration.
struct Reported;

type Result<T> = std::result::Result<T, Reported>;

/// Carries on after a part that may have failed, so that later errors are found too.
fn recover<T>(_reported: Result<T>) {}

/// `parse` is given a function to call on each of the unit's declarations, in order.
pub fn check_unit<T>(
    parse: impl FnOnce(&mut dyn FnMut(&External)) -> T,
    is_library: bool,
    program: &mut Program,
    diagnostics: &mut Diagnostics,
) -> T {
    let mut checker = Checker {
        program,
        diagnostics,
        is_library,
        scopes: Scopes::default(),
        linked: Vec::new(),
        linked_by_name: FxHashMap::default(),
        function: None,
        is_evaluated: true,
    };
    let parsed = parse(&mut |external| match external {
        External::Declaration(declaration) => checker.declaration(declaration, &mut Vec::new()),
        External::Function(definition) => recover(checker.function_definition(definition)),
    });
    checker.finish_unit();
    parsed
}

struct Checker<'a> {
    program: &'a mut Program,
    diagnostics: &'a mut Diagnostics,
    is_library: bool,
    scopes: Scopes,
    /// The names with linkage that this unit has declared, in any scope.
    linked: Vec<Linked>,
    linked_by_name: FxHashMap<Name, usize>,
    function: Option<FunctionState>,
    /// False inside `sizeof`.
    is_evaluated: bool,
}

impl Checker<'_> {
    fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Result<T> {
        self.diagnostics.error(span, message);
        Err(Reported)
    }

    fn conflict<T>(&mut self, span: Span, message: impl Into<String>, earlier: Span) -> Result<T> {
        self.diagnostics.conflict(span, message, earlier);
        Err(Reported)
    }

    fn describe(&self, ty: &Type) -> String {
        self.program.records.describe(ty)
    }

    /// `what` is the thing that needs the size, such as "this variable".
    fn size_of(&mut self, ty: &Type, span: Span, what: &str) -> Result<u32> {
        match self.program.records.size(ty) {
            Some(size) => Ok(size),
            None if ty
                .innermost()
                .record()
                .is_some_and(|it| self.program.records.0[it].is_broken) =>
            {
                Err(Reported)
            }
            None => {
                self.fail(span, format!("{what} has the incomplete type {}", self.describe(ty)))
            }
        }
    }
}
