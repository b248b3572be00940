//! The expression of an `#if`, which C computes in 64 bits.

use super::lexer::{Kind, Token};
use super::{Preprocessor, Result};
use crate::limits;
use crate::literals;
use crate::operators::BinaryOp;
use crate::source::Span;
use crate::texts;

impl Preprocessor<'_> {
    pub(super) fn condition(&mut self, directive: &Token, line: &[Token]) -> Result<bool> {
        // The operand of `defined` is not expanded.
        let mut tokens = line.to_vec();
        for index in (0..line.len()).filter(|&index| line[index].is("defined")) {
            if let Some(name) = tokens[index + 1..].iter_mut().find(|token| !token.is("(")) {
                name.is_painted = true;
            }
        }
        let tokens = self.expand_all(tokens, directive.span)?;
        let mut evaluator = Evaluator {
            rest: &tokens,
            last: directive.span,
            is_defined: &|name| self.macros.contains_key(name),
        };
        let value = evaluator.expression(0, Scope { depth: 0, is_live: true }).and_then(|value| {
            match evaluator.rest.first() {
                Some(extra) => {
                    Err((extra.span, format!("expected an operator, found `{}`", extra.text)))
                }
                None => Ok(value),
            }
        });
        value.map(|value| value.bits != 0).or_else(|(span, message)| self.fatal(span, message))
    }
}

/// An `intmax_t` or a `uintmax_t`, which are the only types in an `#if`.
#[derive(Clone, Copy)]
struct Intmax {
    bits: i64,
    is_unsigned: bool,
}

impl From<bool> for Intmax {
    fn from(truth: bool) -> Self {
        Self { bits: truth.into(), is_unsigned: false }
    }
}

#[derive(Clone, Copy)]
struct Scope {
    depth: usize,
    /// False where `&&`, `||` or `?:` discards the value.
    is_live: bool,
}

impl Scope {
    fn inner(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    /// For an inner operand whose value does not matter, so that it may even divide by zero.
    fn discarded(self) -> Self {
        Self { is_live: false, ..self.inner() }
    }
}

type Evaluated = std::result::Result<Intmax, (Span, String)>;

/// `?` binds loosest of all.
fn precedence(token: &Token) -> Option<u8> {
    if token.is("?") { Some(0) } else { token.text.parse().ok().map(BinaryOp::precedence) }
}

struct Evaluator<'a> {
    rest: &'a [Token],
    last: Span,
    is_defined: &'a dyn Fn(&str) -> bool,
}

impl<'a> Evaluator<'a> {
    fn next_if(&mut self, is_wanted: impl Fn(&Token) -> bool) -> Option<&'a Token> {
        let token = self.rest.first().filter(|token| is_wanted(token))?;
        (self.rest, self.last) = (&self.rest[1..], token.span);
        Some(token)
    }

    fn expect(
        &mut self,
        what: &str,
        is_wanted: impl Fn(&Token) -> bool,
    ) -> std::result::Result<&'a Token, (Span, String)> {
        let place = self.rest.first().map_or(self.last, |token| token.span);
        self.next_if(is_wanted).ok_or_else(|| (place, format!("expected {what} in this condition")))
    }

    /// Precedence climbing: takes the operators that bind at least as tightly as `loosest`.
    fn expression(&mut self, loosest: u8, scope: Scope) -> Evaluated {
        let mut left = self.operand(scope)?;
        while let Some(operator) = self.next_if(|token| precedence(token) >= Some(loosest)) {
            let holds = left.bits != 0;
            if operator.is("?") {
                let yes =
                    self.expression(0, if holds { scope.inner() } else { scope.discarded() })?;
                self.expect("`:`", |token| token.is(":"))?;
                let no =
                    self.expression(0, if holds { scope.discarded() } else { scope.inner() })?;
                left = Intmax {
                    bits: if holds { yes.bits } else { no.bits },
                    is_unsigned: yes.is_unsigned || no.is_unsigned,
                };
                continue;
            }
            // The right operand takes only tighter operators, so equal ones group to the left.
            let is_skipped = operator.is(if holds { "||" } else { "&&" });
            let inner = if is_skipped { scope.discarded() } else { scope.inner() };
            let right = self.expression(precedence(operator).unwrap_or(0) + 1, inner)?;
            left = match apply(&operator.text, left, right) {
                None if scope.is_live => {
                    return Err((operator.span, "division by zero in this condition".into()));
                }
                value => value.unwrap_or(left),
            };
        }
        Ok(left)
    }

    fn operand(&mut self, scope: Scope) -> Evaluated {
        if scope.depth > limits::BRACKET_NESTING {
            return Err((
                self.last,
                format!(
                    "this condition nests deeper than the limit of {}",
                    limits::BRACKET_NESTING
                ),
            ));
        }
        let token = self.expect("a value", |_| true)?;
        let inner = scope.inner();
        match (token.kind, &*token.text) {
            (_, "+") => self.operand(inner),
            (_, "-") => self.operand(inner).map(|it| Intmax { bits: it.bits.wrapping_neg(), ..it }),
            (_, "~") => self.operand(inner).map(|it| Intmax { bits: !it.bits, ..it }),
            (_, "!") => self.operand(inner).map(|it| (it.bits == 0).into()),
            (_, "(") => {
                let value = self.expression(0, inner)?;
                self.expect("`)`", |token| token.is(")")).map(|_| value)
            }
            (_, "defined") => {
                let is_parenthesised = self.next_if(|token| token.is("(")).is_some();
                let name = self.expect("a macro's name", |token| token.kind == Kind::Name)?;
                if is_parenthesised {
                    self.expect("`)`", |token| token.is(")"))?;
                }
                Ok((self.is_defined)(&name.text).into())
            }
            // A name that is left after expansion is 0.
            (Kind::Name, _) => Ok(Intmax { bits: 0, is_unsigned: false }),
            (Kind::Number, text) => {
                let number = literals::integer(text).map_err(|message| (token.span, message))?;
                Ok(Intmax {
                    bits: number.value as i64,
                    is_unsigned: number.is_unsigned || number.value > i64::MAX as u64,
                })
            }
            (Kind::Character, text) => {
                let code = texts::character(text, &mut Vec::new())
                    .map_err(|message| (token.span, message))?;
                Ok(Intmax { bits: code.value, is_unsigned: !code.ty.is_signed() })
            }
            (_, text) => Err((token.span, format!("expected a value, found `{text}`"))),
        }
    }
}

/// `None` is a division by zero.
fn apply(operator: &str, left: Intmax, right: Intmax) -> Option<Intmax> {
    // One unsigned operand makes both so, but a shift's count has no say.
    let is_unsigned = left.is_unsigned || right.is_unsigned && !matches!(operator, "<<" | ">>");
    // 128 bits hold either kind, so one set of operators serves.
    let widen =
        |value: Intmax| if is_unsigned { i128::from(value.bits as u64) } else { value.bits.into() };
    let (a, b) = (widen(left), widen(right));
    let number = |exact: i128| Intmax { bits: exact as i64, is_unsigned };
    Some(match operator {
        "||" => (a != 0 || b != 0).into(),
        "&&" => (a != 0 && b != 0).into(),
        "==" => (a == b).into(),
        "!=" => (a != b).into(),
        "<" => (a < b).into(),
        ">" => (a > b).into(),
        "<=" => (a <= b).into(),
        ">=" => (a >= b).into(),
        "|" => number(a | b),
        "^" => number(a ^ b),
        "&" => number(a & b),
        "<<" => number(a << b.clamp(0, 64)),
        ">>" => number(a >> b.clamp(0, 64)),
        "+" => number(a + b),
        "-" => number(a - b),
        "*" => number(a.wrapping_mul(b)),
        "/" => number(a.checked_div(b)?),
        _ => number(a.checked_rem(b)?),
    })
}
