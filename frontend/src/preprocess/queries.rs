//! `__has_include` and its kin, by which a program asks what the compiler has.

use super::include::Search;
use super::lexer::Token;
use super::macros::spell;
use super::{Preprocessor, Result};
use crate::bits::BitOp;
use crate::library::{self, BUILTIN_PREFIX};

/// Those that quadc obeys, or may drop with no change to a result. To claim one that it refuses
/// would only lead a program into the refusal.
const ATTRIBUTES: &str = "aligned alloc_align alloc_size always_inline artificial assume_aligned cold \
    const constructor deprecated destructor fallthrough flatten format format_arg hot leaf malloc may_alias no_sanitize noclone \
    noinline nonnull nonstring noreturn nothrow packed pure returns_nonnull returns_twice sentinel unused \
    used visibility warn_unused_result";

#[derive(Clone, Copy)]
pub(super) enum Query {
    Header(Search),
    Builtin,
    Attribute,
    /// C23's `[[name]]`, which is not read.
    StandardAttribute,
}

impl Preprocessor<'_> {
    /// Takes the operand that follows the query's name.
    pub(super) fn answer(&mut self, query: Query, name: &Token) -> Result<bool> {
        let mut operand = self.parenthesised_operand(name)?;
        if matches!(query, Query::Attribute) {
            operand = self.expand_all(operand, name.span)?;
        }
        let word = spell(&operand);
        Ok(match query {
            Query::Header(search) => {
                let header = self.header_name(name, &operand)?;
                self.find_header(&header, search)?.is_some()
            }
            Query::Builtin => self.has_builtin(&word),
            Query::Attribute => {
                ATTRIBUTES.split_whitespace().any(|it| it == word.trim_matches('_'))
            }
            Query::StandardAttribute => false,
        })
    }

    fn parenthesised_operand(&mut self, name: &Token) -> Result<Vec<Token>> {
        let mut operand = Vec::new();
        if self.next_unexpanded()?.is_some_and(|open| open.is("(")) {
            let mut depth = 0;
            while let Some(token) = self.next_unexpanded()? {
                depth += i32::from(token.is("(")) - i32::from(token.is(")"));
                if depth < 0 {
                    return Ok(operand);
                }
                operand.push(token);
            }
        }
        self.fatal(name.span, format!("expected an operand in parentheses after `{}`", name.text))
    }

    fn has_builtin(&self, name: &str) -> bool {
        let is_operator = |stem| {
            ["expect", "constant_p", "choose_expr", "types_compatible_p"].contains(&stem)
                || BitOp::named(stem).is_some()
        };
        name.starts_with("__") && self.macros.contains_key(name)
            || name.strip_prefix(BUILTIN_PREFIX).is_some_and(is_operator)
            || library::function_for_builtin(name).is_some()
    }
}
