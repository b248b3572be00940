//! The plain part of Graphviz's language. A dashed or dotted edge is a copy, and a node may have a
//! `cost` or a `register`.

use super::tokens::{Kind, Statement, Token};
use super::{Builder, Result, spill_cost};
use crate::regalloc::{Graph, Reg};

const OPENERS: [&str; 4] = ["strict", "graph", "digraph", "subgraph"];

/// As `graph name {` is, and `graph: a b` is not.
pub(super) fn is_heading(statement: &Statement) -> bool {
    let mut before_brace = statement.tokens.iter().take_while(|it| it.kind != Kind::Brace);
    OPENERS.contains(&statement.tokens[0].text) && before_brace.all(Token::is_name)
}

/// The value that a list such as `[label="a", style=dashed]` gives the key.
fn attribute<'a>(list: &'a str, key: &str) -> Option<&'a str> {
    let is_separator = |it: char| it.is_whitespace() || "[]=,;\"".contains(it);
    list.split(is_separator).filter(|word| !word.is_empty()).skip_while(|&word| word != key).nth(1)
}

pub(super) fn read(statements: &[Statement]) -> Result<Graph> {
    let (mut builder, mut default_style) = (Builder::default(), None);
    for statement in statements {
        let mut tokens = &statement.tokens[..];
        if is_heading(statement) || tokens[0].kind == Kind::Brace {
            let brace = tokens.iter().position(|it| it.kind == Kind::Brace);
            tokens = &tokens[brace.map_or(tokens.len(), |place| place + 1)..];
        }
        let (tokens, list) = match tokens {
            [rest @ .., last] if last.kind == Kind::Attributes => (rest, last.text),
            _ => (tokens, ""),
        };
        match *tokens {
            [] => {}
            // A setting of the drawing, such as `rankdir=LR`.
            [_, sign, _] if sign.text == "=" => {}
            [only] if only.text == "edge" => {
                default_style = attribute(list, "style").or(default_style)
            }
            [only] if ["graph", "node"].contains(&only.text) => {}
            [only] => {
                let node = builder.node(statement.name(only)?);
                let register = attribute(list, "register").and_then(|it| it.parse().ok());
                builder.graph.costs[node] = attribute(list, "cost").and_then(spill_cost);
                builder.graph.colours[node] = register.filter(|&it| it > 0).map(Reg::new);
            }
            _ => {
                let style = attribute(list, "style").or(default_style);
                chain(&mut builder, statement, tokens, matches!(style, Some("dashed" | "dotted")))?;
            }
        }
    }
    builder.finish()
}

/// `a -- b -- c`, or `a -- {b c}`.
fn chain(builder: &mut Builder, at: &Statement, mut tokens: &[Token], is_copy: bool) -> Result<()> {
    while let [first, link, rest @ ..] = tokens {
        match rest {
            _ if link.kind != Kind::Edge => {
                return at.fail(*link, format!("expected `--` or `;`, found `{}`", link.text));
            }
            [] => return at.fail(*link, "this edge leads nowhere".into()),
            [brace, others @ ..] if brace.kind == Kind::Brace => {
                for &other in others {
                    builder.join(at, *first, other, is_copy)?;
                }
                return Ok(());
            }
            [second, ..] => builder.join(at, *first, *second, is_copy)?,
        }
        tokens = rest;
    }
    Ok(())
}
