//! Macro definitions.

use super::Preprocessor;
use super::include::Search;
use super::lexer::{Kind, Token};
use super::queries::Query;
use crate::source::{Name, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) enum Macro {
    Defined(Definition),
    File,
    Line,
    Counter,
    /// `__has_include` and its kin.
    Query(Query),
}

pub(super) struct Definition {
    /// `None` for an object-like macro.
    pub params: Option<Vec<Name>>,
    /// Whether the last parameter takes all remaining arguments.
    pub is_variadic: bool,
    pub body: Vec<Token>,
}

impl Definition {
    pub fn param(&self, token: &Token) -> Option<usize> {
        self.params.as_ref()?.iter().position(|param| *param == token.text)
    }
}

/// The macros whose value depends on where they are used.
pub(super) fn dynamic() -> FxHashMap<Name, Rc<Macro>> {
    let all = [
        ("__FILE__", Macro::File),
        ("__LINE__", Macro::Line),
        ("__COUNTER__", Macro::Counter),
        ("__has_include", Macro::Query(Query::Header(Search::FromStart))),
        ("__has_include_next", Macro::Query(Query::Header(Search::AfterThisFile))),
        ("__has_builtin", Macro::Query(Query::Builtin)),
        ("__has_attribute", Macro::Query(Query::Attribute)),
        ("__has_c_attribute", Macro::Query(Query::StandardAttribute)),
        ("__has_cpp_attribute", Macro::Query(Query::StandardAttribute)),
    ];
    all.into_iter().map(|(name, definition)| (name.into(), Rc::new(definition))).collect()
}

/// The tokens as text, with one space wherever the source had any.
pub(super) fn spell(tokens: &[Token]) -> String {
    let spaced =
        tokens.iter().flat_map(|token| [if token.follows_space { " " } else { "" }, &token.text]);
    spaced.skip(1).collect()
}

impl Preprocessor<'_> {
    pub(super) fn define(&mut self, directive: &Token, line: &[Token]) {
        let Some(name) = self.macro_name(directive, line) else { return };
        match parse_definition(line[0].span, &line[1..]) {
            Ok(definition) => {
                self.macros.insert(name, Rc::new(Macro::Defined(definition)));
            }
            Err((span, message)) => self.diagnostics.error(span, message),
        }
    }
}

fn parse_definition(name: Span, mut rest: &[Token]) -> Result<Definition, (Span, &'static str)> {
    let mut definition = Definition { params: None, is_variadic: false, body: Vec::new() };
    // `#define f(x)` has a parameter, and `#define f (x)` has a body.
    if rest.first().is_some_and(|open| open.is("(") && !open.follows_space) {
        let close = rest
            .iter()
            .position(|token| token.is(")"))
            .ok_or((name, "this macro's parameters lack a `)`"))?;
        let mut params = Vec::<Name>::new();
        for param in rest[1..close].split(|token| token.is(",")).filter(|_| close > 1) {
            let (param, is_variadic) = match param {
                _ if definition.is_variadic => {
                    return Err((name, "`...` must be a macro's last parameter"));
                }
                [dots] if dots.is("...") => ("__VA_ARGS__".into(), true),
                [name] if name.kind == Kind::Name => (name.text.clone(), false),
                // In GNU C, `rest...` gives those arguments a name.
                [name, dots] if name.kind == Kind::Name && dots.is("...") => {
                    (name.text.clone(), true)
                }
                _ => {
                    return Err((
                        param.first().map_or(name, |it| it.span),
                        "expected a parameter's name",
                    ));
                }
            };
            if params.contains(&param) {
                return Err((name, "two of this macro's parameters have the same name"));
            }
            params.push(param);
            definition.is_variadic = is_variadic;
        }
        (definition.params, rest) = (Some(params), &rest[close + 1..]);
    }

    // Check the operands of `##` and `#` here, so that expansion can rely on them.
    if let Some(paste) = rest.first().into_iter().chain(rest.last()).find(|token| token.is("##")) {
        return Err((paste.span, "`##` needs an operand on each side"));
    }
    for (index, token) in rest.iter().enumerate() {
        let quotes_a_param =
            || rest.get(index + 1).and_then(|next| definition.param(next)).is_some();
        if token.is("#") && definition.params.is_some() && !quotes_a_param() {
            return Err((token.span, "expected a parameter after `#`"));
        }
    }
    Ok(Definition { body: rest.to_vec(), ..definition })
}
