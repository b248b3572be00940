//! `#pragma pack`. While one is in force, each `struct` or `union` is followed by a mark with its
//! number, which the parser takes as an attribute.

use super::Preprocessor;
use super::lexer::{Kind, Token};
use crate::source::Span;

const MARK: &str = "__quadc_pack";

#[derive(Default)]
pub(super) struct Packing {
    /// The greatest alignment that a member may have, as it was written.
    present: Option<Token>,
    pushed: Vec<Option<Token>>,
}

impl Packing {
    /// What must follow the token.
    pub fn marks_after(&self, token: &Token) -> Option<[Token; 2]> {
        let bytes = self.present.as_ref().filter(|_| token.is("struct") || token.is("union"))?;
        let mark = Token { text: MARK.into(), ..token.clone() };
        Some([mark, Token { span: token.span, ..bytes.clone() }])
    }
}

impl Preprocessor<'_> {
    /// `words` follow `pack`: such as `(2)`, `()`, `(push, 1)` or `(pop)`.
    pub(super) fn pack(&mut self, span: Span, words: &[Token]) {
        let packing = &mut self.packing;
        let bytes = words.iter().find(|word| word.kind == Kind::Number);
        if bytes.is_some_and(|it| !["1", "2", "4", "8", "16"].contains(&&*it.text)) {
            return self.diagnostics.error(span, "`#pragma pack` takes 1, 2, 4, 8 or 16");
        }
        let names: Vec<&str> =
            words.iter().filter(|it| it.kind == Kind::Name).map(|it| &*it.text).collect();
        match names[..] {
            [] => packing.present = bytes.cloned(),
            ["push"] => {
                packing.pushed.push(packing.present.clone());
                packing.present = bytes.cloned().or(packing.present.take());
            }
            ["pop"] => packing.present = packing.pushed.pop().flatten(),
            _ => self.diagnostics.error(span, "this form of `#pragma pack` is not supported"),
        }
    }
}
