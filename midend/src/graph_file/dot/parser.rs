//! Recursive descent, with a function for each rule of the grammar.

use super::OPENERS;
use super::drawing::{Attributes, Drawing, Repeats, Style, Subgraph, SubgraphId};
use super::lexer::{Kind, Token, tokens};
use crate::graph_file::{Result, spill_cost};
use crate::regalloc::Reg;
use crate::tac::ParseError;

const MAX_DEPTH: usize = 100;
/// Two groups of nodes make many edges from little text.
const MAX_EDGES: usize = 10_000_000;

/// A file may have several graphs, as for the integers and the floats of one function.
pub(super) fn parse(text: &str) -> Result<Drawing> {
    let mut parser = Parser {
        text,
        tokens: tokens(text).collect(),
        next: 0,
        drawing: Drawing::default(),
        repeats: Repeats::AddAnEdge,
        earlier_nodes: 0,
        depth: 0,
    };
    while parser.peek(0).is_some() {
        parser.graph()?;
        parser.eat(";");
    }
    Ok(parser.drawing)
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
    drawing: Drawing,
    repeats: Repeats,
    /// How many nodes the graphs before this one have.
    earlier_nodes: usize,
    /// How many subgraphs are open.
    depth: usize,
}

impl Parser<'_> {
    fn graph(&mut self) -> Result<()> {
        self.repeats =
            if self.eat("strict") { Repeats::RestyleTheEdge } else { Repeats::AddAnEdge };
        if !OPENERS.iter().any(|opener| self.eat(opener)) {
            return self.expected("`graph` or `digraph`");
        }
        if self.is_at_id() && (self.is_at(1, "{") || !self.starts_a_line()) {
            self.id("a name")?;
        }
        self.earlier_nodes = self.drawing.node_count();
        let whole = self.drawing.subgraphs.push(Subgraph::default());
        if self.is_at(0, "{") {
            return self.body(whole);
        }
        // People leave out the braces of a file's only graph.
        while self.peek(0).is_some() {
            self.statement(whole)?;
        }
        Ok(())
    }

    fn body(&mut self, scope: SubgraphId) -> Result<()> {
        let opening = self.next;
        self.expect("{")?;
        while !self.eat("}") {
            if self.peek(0).is_none() {
                return self.fail(opening, "this `{` is never closed".into());
            }
            self.statement(scope)?;
        }
        Ok(())
    }

    fn statement(&mut self, scope: SubgraphId) -> Result<()> {
        if self.eat(";") || self.eat(",") {
            // An empty statement.
        } else if self.is_at(1, "[") && self.eat("graph") {
            self.attributes()?;
        } else if self.is_at(1, "[") && self.eat("node") {
            let attributes = self.attributes()?;
            let defaults = &mut self.drawing.subgraphs[scope].node_defaults;
            *defaults = attributes.or(*defaults);
        } else if self.is_at(1, "[") && self.eat("edge") {
            let attributes = self.attributes()?;
            let defaults = &mut self.drawing.subgraphs[scope].edge_defaults;
            *defaults = attributes.or(*defaults);
        } else if self.is_at(1, "=") {
            // A setting of the picture, such as `rankdir=LR`.
            self.id("a name")?;
            self.expect("=")?;
            self.id("a value")?;
        } else {
            self.nodes_or_edges(scope)?;
        }
        Ok(())
    }

    fn nodes_or_edges(&mut self, scope: SubgraphId) -> Result<()> {
        let is_subgraph = self.is_at_subgraph();
        let mut ends = vec![(self.next, self.end(scope)?)];
        while self.peek(0).is_some_and(|token| token.kind == Some(Kind::Edge)) {
            self.next += 1;
            ends.push((self.next, self.end(scope)?));
        }
        let attributes = self.attributes()?;

        // After a subgraph alone, attributes are not those of its nodes.
        if let ([(_, nodes)], false) = (&ends[..], is_subgraph) {
            for &node in nodes {
                self.drawing.describe(node, attributes);
            }
        }
        // Each node of one end is joined to each of the next.
        for [(_, tails), (place, heads)] in ends.array_windows() {
            if self.drawing.edge_count() + tails.len() * heads.len() > MAX_EDGES {
                let message = format!("the graph has more edges than the limit of {MAX_EDGES}");
                return self.fail(*place, message);
            }
            for &tail in tails {
                for &head in heads {
                    let style = self.drawing.join(scope, [tail, head], attributes, self.repeats);
                    if tail == head && style == Style::Interference {
                        let name = self.drawing.name_of(head);
                        return self.fail(*place, format!("`{name}` cannot interfere with itself"));
                    }
                }
            }
        }
        Ok(())
    }

    /// Gives its nodes.
    fn end(&mut self, scope: SubgraphId) -> Result<Vec<usize>> {
        if self.is_at_subgraph() {
            return self.subgraph(scope);
        }
        let mut nodes = vec![self.node(scope)?];
        while self.is_at(0, ",") && self.peek(1).is_some_and(Token::is_id) {
            self.next += 1;
            nodes.push(self.node(scope)?);
        }
        Ok(nodes)
    }

    fn subgraph(&mut self, parent: SubgraphId) -> Result<Vec<usize>> {
        if self.depth == MAX_DEPTH {
            let message = format!("subgraphs nest deeper than the limit of {MAX_DEPTH}");
            return self.fail(self.next, message);
        }
        let has_name = self.eat("subgraph") && self.is_at_id();
        let name = if has_name { Some(self.id("a name")?) } else { None };
        let id = self.drawing.subgraph(parent, name);
        self.depth += 1;
        self.body(id)?;
        self.depth -= 1;
        Ok(self.drawing.subgraphs[id].nodes.iter().copied().collect())
    }

    fn node(&mut self, scope: SubgraphId) -> Result<usize> {
        let (place, name) = (self.next, self.id("a node's name")?);
        // A port only says where the edge is drawn to.
        while self.eat(":") {
            self.id("a port")?;
        }
        let node = self.drawing.mention(scope, &name);
        if node < self.earlier_nodes {
            let message = format!("`{name}` is in an earlier graph too; give one graph at a time");
            return self.fail(place, message);
        }
        Ok(node)
    }

    /// Any number of lists. Of two values for one key, the later holds.
    fn attributes(&mut self) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        while self.eat("[") {
            while !self.eat("]") {
                let key = self.id("an attribute or `]`")?;
                if self.eat("=") {
                    attributes = self.attribute(&key)?.or(attributes);
                }
                _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(attributes)
    }

    fn attribute(&mut self, key: &str) -> Result<Attributes> {
        let (place, value) = (self.next, self.id("a value")?);
        let mut attributes = Attributes::default();
        match (key, value.trim()) {
            ("style", styles) => attributes.style = Some(style_of(styles)),
            ("cost", "") => attributes.cost = Some(None),
            ("cost", text) if let Some(cost) = spill_cost(text) => {
                attributes.cost = Some(Some(cost))
            }
            ("cost", text) => {
                return self.fail(place, format!("a cost is 0 or more, or `inf`, not `{text}`"));
            }
            ("register", "") => attributes.register = Some(None),
            ("register", text) if let Ok(number @ 1..) = text.parse() => {
                attributes.register = Some(Some(Reg::new(number)))
            }
            ("register", text) => {
                return self.fail(place, format!("a register is a number from 1, not `{text}`"));
            }
            _ => {}
        }
        Ok(attributes)
    }

    /// A name, a number with its sign, or quoted texts that `+` joins.
    fn id(&mut self, what: &str) -> Result<String> {
        let mut id = String::from(if self.eat("-") { "-" } else { "" });
        loop {
            match self.peek(0) {
                Some(token) if token.is_id() => id += &token.value(),
                _ => return self.expected(what),
            }
            self.next += 1;
            if !self.eat("+") {
                return Ok(id);
            }
        }
    }

    fn peek(&self, ahead: usize) -> Option<&Token<'_>> {
        self.tokens.get(self.next + ahead)
    }

    fn is_at(&self, ahead: usize, word: &str) -> bool {
        self.peek(ahead).is_some_and(|token| token.is(word))
    }

    fn is_at_id(&self) -> bool {
        self.peek(0).is_some_and(Token::is_id)
    }

    fn is_at_subgraph(&self) -> bool {
        self.is_at(0, "{") || self.is_at(0, "subgraph")
    }

    fn starts_a_line(&self) -> bool {
        let [before, own] = [self.next - 1, self.next].map(|index| &self.tokens[index].span);
        self.text[before.end..own.start].contains('\n')
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_there = self.is_at(0, word);
        self.next += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let message = match self.peek(0) {
            None => format!("expected {what} before the end of the file"),
            Some(Token { kind: Some(_), text, .. }) => format!("expected {what}, found `{text}`"),
            Some(Token { kind: None, span, .. }) => match &self.text[span.start..] {
                rest if rest.starts_with("/*") => "this comment is never closed".into(),
                rest if rest.starts_with(['"', '<']) => "this text is never closed".into(),
                rest => crate::describe_stray(rest.chars().next().expect("it has some text")),
            },
        };
        self.fail(self.next, message)
    }

    /// At the token of this number, or else at the last.
    fn fail<T>(&self, token: usize, message: String) -> Result<T> {
        let before = &self.text[..self.tokens[token.min(self.tokens.len() - 1)].span.start];
        let line = before.rsplit('\n').next().unwrap_or_default();
        let number = before.matches('\n').count() as u32 + 1;
        Err(ParseError { line: number, column: line.chars().count() + 1, message })
    }
}

/// A style is a list, such as `bold, dashed`.
fn style_of(styles: &str) -> Style {
    let has = |names: &[&str]| styles.split([',', ' ']).any(|style| names.contains(&style));
    if has(&["invis", "invisible"]) {
        Style::Invisible
    } else if has(&["dashed", "dotted"]) {
        Style::Copy
    } else {
        Style::Interference
    }
}
