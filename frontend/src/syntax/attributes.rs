//! Removes `__attribute__((...))` and `_Alignas(...)` where ignoring them changes nothing, and
//! refuses them elsewhere.

use crate::diagnostics::{Diagnostics, gnu_extension};
use crate::preprocess::{Kind, Token};

const HARMLESS: &str = "access alloc_size always_inline artificial cold const deprecated fallthrough \
    flatten format format_arg hot leaf malloc may_alias no_instrument_function noclone noinline noipa \
    nonnull nonstring noreturn nothrow optimize pure returns_nonnull section sentinel target unused \
    used visibility warn_unused_result";

pub fn strip_attributes(tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Vec<Token> {
    let is_keyword =
        |token: &Token| ["__attribute__", "__attribute", "_Alignas"].contains(&&*token.text);
    if !tokens.iter().any(|token| is_keyword(token) || token.is("__extension__")) {
        return tokens;
    }
    let mut kept = Vec::with_capacity(tokens.len());
    let mut context = TypeContext::default();
    let mut rest = tokens.into_iter().filter(|token| !token.is("__extension__")).peekable();
    while let Some(token) = rest.next() {
        if !is_keyword(&token) {
            context.pass(&token, &kept);
            kept.push(token);
            continue;
        }
        let is_alignas = token.is("_Alignas");
        if is_alignas && context.is_in_type(&kept) {
            diagnostics.error(token.span, "`_Alignas` is not supported on a member or a type");
        }
        let mut depth = 0;
        while let Some(inner) = rest.next_if(|next| depth > 0 || next.is("(")) {
            depth += i32::from(inner.is("(")) - i32::from(inner.is(")"));
            let name = inner.text.trim_matches('_');
            let is_harmless = HARMLESS.split(' ').any(|it| it == name)
                || name == "aligned" && !context.is_in_type(&kept);
            if depth == 2 && inner.kind == Kind::Name && !is_harmless && !is_alignas {
                diagnostics.error(inner.span, gnu_extension(&format!("the attribute `{name}` is")));
            }
            if depth == 0 {
                break;
            }
        }
    }
    kept
}

/// Whether an attribute would apply to a type or a member. There `aligned` changes layouts; on a
/// variable it changes only the address.
#[derive(Default)]
struct TypeContext {
    /// For each open brace, whether it is a structure's.
    braces: Vec<bool>,
    /// Whether the last brace to close was a structure's.
    closed_record: bool,
    is_in_typedef: bool,
}

fn is_record_keyword(token: &Token) -> bool {
    token.is("struct") || token.is("union")
}

impl TypeContext {
    fn pass(&mut self, token: &Token, before: &[Token]) {
        match &*token.text {
            "{" => self.braces.push(before.iter().rev().take(2).any(is_record_keyword)),
            "}" => self.closed_record = self.braces.pop() == Some(true),
            "typedef" => self.is_in_typedef = true,
            ";" if self.braces.last() != Some(&true) => self.is_in_typedef = false,
            _ => {}
        }
    }

    fn is_in_type(&self, before: &[Token]) -> bool {
        let is_beside_body = before
            .last()
            .is_some_and(|last| is_record_keyword(last) || last.is("}") && self.closed_record);
        self.is_in_typedef || self.braces.last() == Some(&true) || is_beside_body
    }
}
