//! Takes `__attribute__((...))` out of the tokens. Those that change no result go, `aligned(N)`
//! stays for the parser as `__attribute__(N)`, and the rest are refused.

use crate::diagnostics::{Diagnostics, gnu_extension};
use crate::preprocess::{Kind, Token};
use std::iter::Peekable;

const HARMLESS: &str = "access alloc_size always_inline artificial cold const deprecated fallthrough \
    flatten format format_arg hot leaf malloc may_alias no_instrument_function noclone noinline noipa \
    nonnull nonstring noreturn nothrow optimize pure returns_nonnull section sentinel target unused \
    used visibility warn_unused_result";

fn is_keyword(token: &Token) -> bool {
    token.is("__attribute__") || token.is("__attribute")
}

pub fn strip_attributes(tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Vec<Token> {
    if !tokens.iter().any(|token| is_keyword(token) || token.is("__extension__")) {
        return tokens;
    }
    let mut kept = Vec::with_capacity(tokens.len());
    let mut rest = tokens.into_iter().filter(|token| !token.is("__extension__")).peekable();
    while let Some(token) = rest.next() {
        if !is_keyword(&token) {
            kept.push(token);
            continue;
        }
        let whole = take_parenthesised(&mut rest);
        let [_, open, list @ .., close, _] = &whole[..] else {
            diagnostics.error(token.span, "expected `((`, attributes and `))` after this");
            continue;
        };
        let mut list = list.iter().cloned().peekable();
        while let Some(attribute) = list.next() {
            let arguments = take_parenthesised(&mut list);
            let name = attribute.text.trim_matches('_');
            if name == "aligned" {
                kept.push(token.clone());
                kept.extend(if arguments.is_empty() {
                    vec![open.clone(), close.clone()]
                } else {
                    arguments
                });
            } else if attribute.kind == Kind::Name && !HARMLESS.split(' ').any(|it| it == name) {
                diagnostics
                    .error(attribute.span, gnu_extension(&format!("the attribute `{name}` is")));
            }
        }
    }
    kept
}

/// If a `(` comes next: the tokens from it to its `)`, both included.
fn take_parenthesised(tokens: &mut Peekable<impl Iterator<Item = Token>>) -> Vec<Token> {
    let (mut taken, mut depth) = (Vec::new(), 0);
    while let Some(token) = tokens.next_if(|next| depth > 0 || next.is("(")) {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        taken.push(token);
        if depth == 0 {
            break;
        }
    }
    taken
}
