//! Graphs as people type them: adjacency lists, edges, and the plain part of Graphviz's language.

use super::{Builder, Result, spill_cost};
use crate::regalloc::Graph;
use crate::tac::ParseError;
use logos::Logos;

#[derive(Logos, Clone, Copy, PartialEq)]
// Brackets and commas only group names, which spaces do as well.
#[logos(skip r"[ \t\r\f\v,(){}]+")]
enum Kind {
    #[regex(r#"[\w%$∞](\.?[\w$'′₀-₉])*|"([^"\\]|\\.)*""#)]
    Name,
    #[regex(r"--?-?|<?->|[—–↔→]")]
    Edge,
    #[regex(r"\.\.\.?|[=~…←]|:=|<-")]
    Copy,
    #[token(":")]
    Colon,
    #[regex(r#"\[([^\]"]|"([^"\\]|\\.)*")*\]"#)]
    Attributes,
    #[token(";")]
    Semicolon,
    #[regex("#|//")]
    Comment,
}

#[derive(Clone, Copy)]
struct Token<'a> {
    kind: Kind,
    text: &'a str,
    start: usize,
}

pub fn parse_graph(text: &str) -> Result<Graph> {
    let mut builder = Builder::default();
    for (number, line) in (1..).zip(text.lines()) {
        let mut tokens = Vec::new();
        for (kind, span) in Kind::lexer(line).spanned() {
            let stray = || crate::describe_stray(line[span.start..].chars().next().unwrap_or('?'));
            match kind.map_err(|()| ParseError::at(number, line, span.start, stray()))? {
                Kind::Comment => break,
                kind => tokens.push(Token { kind, start: span.start, text: &line[span] }),
            }
        }
        // Graphviz's `graph name {` says nothing of the nodes.
        if let Some(brace) = line.find('{')
            && tokens.first().is_some_and(|it| ["graph", "strict"].contains(&it.text))
            && !line[..brace].contains(':')
        {
            tokens.retain(|token| token.start > brace);
        }
        let mut reader = Reader { builder: &mut builder, number, line };
        for statement in tokens.split(|token| token.kind == Kind::Semicolon) {
            reader.statement(statement)?;
        }
    }
    builder.finish()
}

struct Reader<'a> {
    builder: &'a mut Builder,
    number: u32,
    line: &'a str,
}

impl Reader<'_> {
    fn fail<T>(&self, token: Token, message: String) -> Result<T> {
        Err(ParseError::at(self.number, self.line, token.start, message))
    }

    fn node(&mut self, token: Token) -> Result<usize> {
        if token.kind != Kind::Name {
            return self.fail(token, format!("expected a node's name, found `{}`", token.text));
        }
        Ok(self.builder.node(token.text.trim_matches('"')))
    }

    fn statement(&mut self, tokens: &[Token]) -> Result<()> {
        let (tokens, attributes) = match tokens {
            [rest @ .., last] if last.kind == Kind::Attributes => (rest, last.text),
            _ => (tokens, ""),
        };
        let is_heading = |token: &Token| token.kind == Kind::Colon;
        match tokens {
            [] => Ok(()),
            [only] if !attributes.is_empty() && ["graph", "node", "edge"].contains(&only.text) => {
                Ok(())
            }
            [head, colon, rest @ ..] if is_heading(colon) => match &*head.text.to_lowercase() {
                "nodes" | "vertices" => rest.iter().try_for_each(|&it| self.node(it).map(drop)),
                "edges" | "interferences" => self.pairs(rest, Kind::Edge),
                "copy" | "copies" | "move" | "moves" => self.pairs(rest, Kind::Copy),
                "cost" | "costs" => self.costs(rest),
                "precoloured" | "precolored" => self.precolour(rest),
                _ => self.neighbours(*head, rest),
            },
            [head, arrow, rest @ ..]
                if arrow.kind == Kind::Edge && rest.len() > 1 && rest.iter().all(is_name) =>
            {
                self.neighbours(*head, rest)
            }
            [head, _, _, ..] if tokens.iter().all(is_name) && !self.line.contains('(') => self
                .fail(
                    *head,
                    format!("expected `{0}: NEIGHBOURS`, or edges such as `{0} -- b`", head.text),
                ),
            [only] => self.node(*only).map(drop),
            _ if ["dashed", "dotted"].iter().any(|style| attributes.contains(style)) => {
                self.pairs(tokens, Kind::Copy)
            }
            _ => self.pairs(tokens, Kind::Edge),
        }
    }

    fn neighbours(&mut self, head: Token, others: &[Token]) -> Result<()> {
        self.node(head)?;
        others.iter().try_for_each(|&other| self.join(head, other, Kind::Edge))
    }

    /// Chains such as `a -- b -- c`, or names two by two. Under a heading for copies, every pair is one.
    fn pairs(&mut self, mut tokens: &[Token], kind: Kind) -> Result<()> {
        while let [first, rest @ ..] = tokens {
            tokens = match rest {
                [link, second, ..] if matches!(link.kind, Kind::Edge | Kind::Copy) => {
                    self.join(*first, *second, if kind == Kind::Copy { kind } else { link.kind })?;
                    let goes_on = rest.get(2).is_some_and(|next| !is_name(next));
                    &rest[if goes_on { 1 } else { 2 }..]
                }
                [second, rest @ ..] => self.join(*first, *second, kind).map(|()| rest)?,
                [] => return self.fail(*first, format!("`{}` is joined to nothing", first.text)),
            };
        }
        Ok(())
    }

    fn join(&mut self, first: Token, second: Token, kind: Kind) -> Result<()> {
        match (self.node(first)?, self.node(second)?) {
            (a, b) if kind == Kind::Copy => self.builder.add_copy(a, b),
            (a, b) if a != b => self.builder.add_edge(a, b),
            _ => {
                return self
                    .fail(second, format!("`{}` cannot interfere with itself", second.text));
            }
        }
        Ok(())
    }

    /// Such as `a = 3, b = 10`.
    fn costs(&mut self, tokens: &[Token]) -> Result<()> {
        let is_sign = |token: &&Token| token.text == "=" || token.kind == Kind::Colon;
        let words: Vec<Token> = tokens.iter().filter(|it| !is_sign(it)).copied().collect();
        for pair in words.chunks(2) {
            let node = self.node(pair[0])?;
            let Some(cost) = pair.get(1).and_then(|token| spill_cost(token.text)) else {
                let message = format!("`{}` needs a cost of 0 or more, or `inf`", pair[0].text);
                return self.fail(pair[0], message);
            };
            self.builder.graph.costs[node] = Some(cost);
        }
        Ok(())
    }

    fn precolour(&mut self, tokens: &[Token]) -> Result<()> {
        for &token in tokens {
            let node = self.node(token)?;
            if !self.builder.precoloured.contains(&node) {
                self.builder.precoloured.push(node);
            }
        }
        Ok(())
    }
}

fn is_name(token: &Token) -> bool {
    token.kind == Kind::Name
}
