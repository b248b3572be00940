//! What the grammar's actions share: which names are typedefs, the tokens' places, and the limits.

use super::ast::{
    Declarator, Derivation, Expr, ExprKind, External, Identifier, Modifier, Specifier, Specifiers,
    Stmt, StmtKind,
};
use super::errors::SyntaxError;
use super::implied::Implier;
use super::tokens::{Fixed, Note, Spelled, Tok, Tokens};
use super::typedefs::{Meaning, Typedefs};
use super::{Parsed, Receiver};
use crate::diagnostics::Refusal;
use crate::limits::TREE_DEPTH;
use crate::operators::BinaryOp;
use crate::source::{Name, Sources, Span};
use lalrpop_util::ParseError;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::convert::Infallible;

pub struct Context<'s> {
    sources: &'s Sources,
    tokens: &'s [Spelled],
    typedefs: RefCell<Typedefs>,
    is_in_typedef: Cell<bool>,
    depths: RefCell<Depths>,
    /// Those that have not been delivered, each with the index of a token of its declaration.
    notes: RefCell<VecDeque<(usize, Note)>>,
    /// How many tokens the whole declarations so far have.
    finished: Cell<usize>,
    too_deep: RefCell<Option<Stop>>,
    receiver: RefCell<Receiver<'s>>,
}

/// Why a parse did not reach the end.
pub enum Stop {
    Syntax(SyntaxError),
    TooDeep(Span, String),
    /// The unit ends in the middle of a declaration, and that has been reported.
    EndOfFile,
}

/// The depth of the deepest expression in each block, which a statement expression adds to its own.
#[derive(Default)]
struct Depths {
    of_open_blocks: Vec<u32>,
    of_last_closed: u32,
}

impl Depths {
    fn note(&mut self, depth: u32) {
        if let Some(deepest) = self.of_open_blocks.last_mut() {
            *deepest = depth.max(*deepest);
        }
    }
}

impl<'s> Context<'s> {
    pub fn new(
        sources: &'s Sources,
        tokens: &'s Tokens,
        typedefs: Typedefs,
        receiver: Receiver<'s>,
    ) -> Self {
        Self {
            sources,
            tokens: &tokens.list,
            typedefs: RefCell::new(typedefs),
            is_in_typedef: Cell::new(false),
            depths: RefCell::default(),
            notes: RefCell::new(tokens.notes.clone()),
            finished: Cell::new(0),
            too_deep: RefCell::new(None),
            receiver: RefCell::new(receiver),
        }
    }

    pub fn deliver(&self, external: External, end: usize) {
        let notes = self.finish_external(end);
        // Part of a tree that is too deep is missing, so checking would only add false errors.
        if self.too_deep.borrow().is_none() {
            self.receiver.borrow_mut()(Parsed::External(&external, notes));
        }
    }

    /// Gives the notes before the token at `end`.
    pub fn finish_external(&self, end: usize) -> Vec<Note> {
        self.finished.set(end);
        let mut notes = self.notes.borrow_mut();
        let count = notes.iter().take_while(|(index, _)| *index < end).count();
        notes.drain(..count).map(|(_, note)| note).collect()
    }

    /// Gives the file's typedefs, how many tokens are done with, and how the parse ended.
    pub fn close(
        self,
        parsed: Result<(), ParseError<usize, Tok, Infallible>>,
    ) -> (Typedefs, usize, Result<(), Stop>) {
        let mut typedefs = self.typedefs.take();
        typedefs.close_all_scopes();
        let parsed =
            parsed.map_err(|error| Stop::Syntax(SyntaxError::new(error, self.tokens.len())));
        (typedefs, self.finished.get(), self.too_deep.take().map_or(parsed, Err))
    }

    /// The parser's input. A token's location is its index.
    pub fn stream(&self) -> impl Iterator<Item = (usize, Tok, usize)> {
        let mut implier = Implier::new(self.tokens);
        self.tokens.iter().enumerate().flat_map(move |(index, Spelled { tok, .. })| {
            let implied = implier.before(index, &self.typedefs.borrow());
            // This runs only when the parser asks for the token after the name.
            let classify = move || match tok {
                Tok::Name(name) => {
                    Some(if self.is_type(name, index) { Tok::IsType } else { Tok::IsValue })
                }
                _ => None,
            };
            let both = std::iter::once(tok.clone()).chain(std::iter::once_with(classify).flatten());
            implied.into_iter().chain(both).map(move |tok| (index, tok, index + 1))
        })
    }

    fn is_type(&self, name: &Name, index: usize) -> bool {
        let typedefs = self.typedefs.borrow();
        typedefs.is_one(name)
            || self.looks_like_pointer_declaration(index) && !typedefs.was_ever_declared(name)
    }

    /// Whether a statement starts with `a *b;` or `a *b,` here. If `a` is not declared, it would parse
    /// as a product, and be reported as two unknown values instead of one unknown type.
    fn looks_like_pointer_declaration(&self, index: usize) -> bool {
        let is_star = |it: &&Spelled| matches!(it.tok, Tok::Operator(BinaryOp::Mul));
        let stars = self.tokens[index + 1..].iter().take_while(is_star).count();
        let fixed = |index: usize| self.tokens.get(index)?.tok.fixed();
        let follows_statement =
            matches!(fixed(index.saturating_sub(1)), Some(Fixed::Semicolon | Fixed::RightBrace));
        let opens_block = index >= 2
            && fixed(index - 1) == Some(Fixed::LeftBrace)
            && fixed(index - 2) == Some(Fixed::RightParen);
        stars > 0
            && (follows_statement || opens_block)
            && matches!(
                fixed(index + stars + 2),
                Some(Fixed::Semicolon | Fixed::Comma | Fixed::LeftBracket)
            )
    }

    pub fn open_scope(&self) {
        self.typedefs.borrow_mut().open_scope();
    }

    pub fn close_scope(&self) {
        self.typedefs.borrow_mut().close_scope();
    }

    pub fn open_block(&self) {
        self.open_scope();
        self.depths.borrow_mut().of_open_blocks.push(0);
    }

    /// Its scope is closed already.
    pub fn close_block(&self) {
        let mut depths = self.depths.borrow_mut();
        let deepest = depths.of_open_blocks.pop().unwrap_or(0);
        depths.of_last_closed = deepest;
        depths.note(deepest);
    }

    /// Closes the scope of a body, and that of the statement which controls it.
    pub fn close_statement(&self) {
        self.close_scope();
        self.close_scope();
    }

    pub fn open_function(&self, declarator: &Declarator) {
        self.open_scope();
        match declarator.parts.first() {
            Some(Derivation::Function(Some(parameters))) => {
                for name in parameters.list.iter().flat_map(|it| &it.declarator.name) {
                    self.declare_value(name);
                }
            }
            Some(Derivation::OldStyle(names)) => {
                for name in names {
                    self.declare_value(name);
                }
            }
            _ => {}
        }
    }

    pub fn start_declaration(&self, specifiers: &Specifiers) {
        self.is_in_typedef.set(
            specifiers.items.iter().any(|it| matches!(it, Specifier::Modifier(Modifier::Typedef))),
        );
    }

    pub fn declare(&self, declarator: &Declarator) {
        if let Some(name) = &declarator.name {
            let meaning = if self.is_in_typedef.get() { Meaning::Type } else { Meaning::Value };
            self.typedefs.borrow_mut().bind(&name.name, meaning);
        }
    }

    pub fn declare_value(&self, name: &Identifier) {
        self.typedefs.borrow_mut().bind(&name.name, Meaning::Value);
    }

    /// Of the tokens from `start` up to `end`.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let at = |index: usize| self.tokens[index.min(self.tokens.len() - 1)].span;
        self.sources.join(at(start), at(end.saturating_sub(1).max(start)))
    }

    pub fn identifier(&self, name: Name, at: usize) -> Identifier {
        Identifier { name, span: self.tokens[at].span }
    }

    pub fn expr(&self, kind: ExprKind, start: usize, end: usize) -> Expr {
        self.node(kind, self.span(start, end))
    }

    /// Groups `first op operand op operand ...`.
    pub fn by_precedence(&self, first: Expr, rest: Vec<(BinaryOp, Expr)>) -> Expr {
        let join = |right: Expr, (left, op): (Expr, BinaryOp)| {
            let span = self.sources.join(left.span, right.span);
            self.node(ExprKind::Binary(op, left, right), span)
        };
        // Left operands that wait for their right ones, in rising precedence.
        let (mut waiting, mut last) = (Vec::<(Expr, BinaryOp)>::new(), first);
        for (op, operand) in rest {
            while let Some(tighter) = waiting.pop_if(|(_, it)| it.precedence() >= op.precedence()) {
                last = join(last, tighter);
            }
            waiting.push((std::mem::replace(&mut last, operand), op));
        }
        waiting.into_iter().rev().fold(last, join)
    }

    fn node(&self, kind: ExprKind, span: Span) -> Expr {
        use ExprKind::*;
        let depth = 1 + match &kind {
            Unary(_, a) | Step { target: a, .. } | Cast(_, a) | Member(a, _) | Arrow(a, _) => {
                a.depth
            }
            Binary(_, a, b) | Assign(_, a, b) | Comma(a, b) | Index(a, b) | OrElse(a, b) => {
                a.depth.max(b.depth)
            }
            Conditional(a, b, c) => a.depth.max(b.depth).max(c.depth),
            Call(callee, args) => args.iter().fold(callee.depth, |depth, arg| depth.max(arg.depth)),
            Generic(a, choices) => {
                choices.iter().fold(a.depth, |depth, it| depth.max(it.value.depth))
            }
            Statements(items) => {
                let of_statements = items.iter().map(|item| item.depth).max().unwrap_or(0);
                (of_statements + self.depths.borrow().of_last_closed).min(TREE_DEPTH)
            }
            _ => 0,
        };
        self.depths.borrow_mut().note(depth);
        let kind = if self.is_too_deep(depth, "operators", span) { Refused } else { kind };
        Expr { kind: Box::new(kind), span, depth }
    }

    pub fn stmt(&self, kind: StmtKind, start: usize, end: usize) -> Stmt {
        use StmtKind::*;
        let depth = 1 + match &kind {
            Block(items) => items.iter().map(|item| item.depth).max().unwrap_or(0),
            If(_, yes, no) => no.iter().fold(yes.depth, |depth, no| depth.max(no.depth)),
            While(_, body)
            | DoWhile(body, _)
            | For { body, .. }
            | Switch(_, body)
            | Labelled(_, body) => body.depth,
            _ => 0,
        };
        let span = self.span(start, end);
        let kind = if self.is_too_deep(depth, "statements", span) { Empty } else { kind };
        Stmt { kind: Box::new(kind), span, depth }
    }

    fn is_too_deep(&self, depth: u32, what: &str, span: Span) -> bool {
        if depth == TREE_DEPTH + 1 {
            let message = format!("{what} nest deeper than the limit of {TREE_DEPTH}");
            self.too_deep.borrow_mut().get_or_insert(Stop::TooDeep(span, message));
        }
        depth > TREE_DEPTH
    }

    pub fn refuse(&self, start: usize, end: usize, message: String) {
        let refusal = Refusal { span: self.span(start, end), message };
        self.notes.borrow_mut().push_front((start, Note::Refused(refusal)));
    }
}
