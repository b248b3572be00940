//! Runs the parser, and runs it again after each syntax error, so that one cause gives one message.
//!
//! The parser itself stops at its first error. Then the declaration that has the error is tried afresh:
//!
//! 1. If it gets further when a name that was never declared is taken as a type, that is the cause.
//! 2. Otherwise the statement around the error is dropped. The rest of its function is still checked.
//!
//! Starting afresh keeps the scopes right, which skipping tokens in the middle of a parse does not.

use super::context::{Context, Stop};
use super::errors::{SyntaxError, describe};
use super::grammar::UnitParser;
use super::tokens::{Fixed, Tok, Tokens};
use super::typedefs::{Meaning, Typedefs};
use super::{Parsed, Receiver};
use crate::operators::BinaryOp;
use crate::source::Sources;
use std::ops::Range;

/// Each error costs a pass over its function, so a file that is not C at all is given up.
const MAX_ERRORS: usize = 200;

/// So many names at or before an error are tried as types.
const MAX_SUSPECTS: usize = 4;

pub fn parse(tokens: Tokens, sources: &Sources, receiver: Receiver) {
    let mut driver = Driver { tokens, sources, receiver, typedefs: Typedefs::default(), gap: None };
    let mut outcome = driver.attempt();
    for _ in 0..MAX_ERRORS {
        let Err(Stop::Syntax(error)) = outcome else { break };
        outcome = match driver.assume_a_type(&error) {
            Some(further) => further,
            None => driver.drop_statement(error),
        };
    }
    if let Err(stop) = outcome {
        if let Stop::TooDeep(span, message) = stop {
            (driver.receiver)(Parsed::Error(span, message));
        }
        (driver.receiver)(Parsed::GaveUp);
    }
}

struct Driver<'a> {
    /// Those that are still to be parsed, from the start of a declaration.
    tokens: Tokens,
    sources: &'a Sources,
    receiver: Receiver<'a>,
    typedefs: Typedefs,
    /// Where tokens were last dropped, as the number of tokens that follow.
    gap: Option<usize>,
}

impl Driver<'_> {
    fn attempt(&mut self) -> Result<(), Stop> {
        let typedefs = std::mem::take(&mut self.typedefs);
        let context = Context::new(self.sources, &self.tokens, typedefs, &mut *self.receiver);
        let parsed = UnitParser::new().parse(&context, context.stream());
        let (typedefs, finished, outcome) = context.close(parsed);
        self.typedefs = typedefs;
        if outcome.is_err() {
            self.tokens.remove(0..finished);
        }
        outcome
    }

    /// Gives the outcome of the attempt that got further, if one did.
    fn assume_a_type(&mut self, error: &SyntaxError) -> Option<Result<(), Stop>> {
        let at = error.index(&self.tokens);
        let mut suspects = Vec::new();
        for index in self.statement_around(at).rev().filter(|&index| index <= at) {
            let token = &self.tokens.list[index];
            if let Tok::Name(name) = &token.tok
                && !self.typedefs.was_ever_declared(name)
                && self.may_precede_declarator(index)
            {
                // The error must pass the declarator's first token too, or `API int f()` would do.
                let tokens_left = error.tokens_left.min(self.tokens.list.len() - index - 1);
                suspects.push((name.clone(), token.span, tokens_left));
            }
        }

        for (name, span, tokens_left) in suspects.into_iter().take(MAX_SUSPECTS) {
            self.typedefs.bind(&name, Meaning::Type);
            match self.attempt() {
                Err(Stop::Syntax(next)) if next.tokens_left >= tokens_left => {
                    self.typedefs.forget(&name)
                }
                further => {
                    (self.receiver)(Parsed::UnknownType(name, span));
                    return Some(further);
                }
            }
        }
        None
    }

    /// Not so in `whlie (x)`, `statc T f()` or `stuct s *p`, where a keyword is misspelt.
    fn may_precede_declarator(&self, index: usize) -> bool {
        let tok = |ahead: usize| self.tokens.list.get(index + ahead).map(|it| &it.tok);
        let is_star = |ahead| matches!(tok(ahead), Some(Tok::Operator(BinaryOp::Mul)));
        match tok(1) {
            Some(Tok::Fixed(Fixed::LeftParen)) => is_star(2),
            Some(Tok::Name(_)) => !is_star(2) && !matches!(tok(2), Some(Tok::Name(_))),
            _ => true,
        }
    }

    fn drop_statement(&mut self, error: SyntaxError) -> Result<(), Stop> {
        // An error just after a gap, such as an `else` that has lost its `if`, is the gap's doing.
        if self.gap != Some(error.tokens_left) {
            (self.receiver)(describe(&error, &self.tokens, self.sources));
        }
        if error.tokens_left == 0 {
            return Err(Stop::EndOfFile);
        }

        let dropped = self.statement_around(error.index(&self.tokens));
        for token in &self.tokens.list[dropped.clone()] {
            if let Tok::Name(name) = &token.tok {
                (self.receiver)(Parsed::Dropped(name.clone()));
            }
        }
        self.gap = Some(self.tokens.list.len() - dropped.end);
        // What was refused there may be the cause.
        for refusal in self.tokens.remove(dropped) {
            (self.receiver)(Parsed::Error(refusal.span, refusal.message));
        }
        self.attempt()
    }

    /// The statement, member or declaration that has the token at `at`, as far as marks alone can tell.
    fn statement_around(&self, at: usize) -> Range<usize> {
        // Go up to the token. Each open brace has the start of its latest statement.
        let mut open = vec![Statement::starting_at(0)];
        for index in 0..at {
            self.pass(index, &mut open);
        }
        // A `}` that comes too early belongs to the statement around its block.
        let is_empty = open.last().is_some_and(|it| it.start == at);
        if is_empty && open.len() > 1 && self.fixed(at) == Some(Fixed::RightBrace) {
            let start = open[open.len() - 2].start;
            return start..at + 1;
        }

        // Go on until a new statement starts at that depth, or its block ends.
        let (depth, start) = (open.len(), open[open.len() - 1].start);
        let mut end = at;
        while end < self.tokens.list.len() && open[depth - 1].start == start {
            if open.len() == depth && depth > 1 && self.fixed(end) == Some(Fixed::RightBrace) {
                return start..end;
            }
            self.pass(end, &mut open);
            end += 1;
        }
        // After one `}` too many, the rest of a function stands outside it.
        if depth == 1 { start..self.after_unmatched_brace(end).unwrap_or(end) } else { start..end }
    }

    fn pass(&self, index: usize, open: &mut Vec<Statement>) {
        let previous = index.checked_sub(1).and_then(|it| self.fixed(it));
        let current = open.last_mut().expect("the file is always open");
        match self.fixed(index) {
            Some(Fixed::For) => current.is_a_for = true,
            Some(Fixed::LeftParen) => current.parentheses += 1,
            Some(Fixed::RightParen) => current.parentheses = current.parentheses.saturating_sub(1),
            Some(Fixed::Semicolon) if current.is_a_for && current.parentheses > 0 => {}
            Some(Fixed::Semicolon) => *current = Statement::starting_at(index + 1),
            Some(Fixed::LeftBrace) => {
                // A block or a body ends its statement. A list of members or of values does not.
                let lacks_parenthesis =
                    current.parentheses > 0 && previous != Some(Fixed::LeftParen);
                current.ends_with_brace = current.start == index
                    || lacks_parenthesis
                    || matches!(previous, Some(Fixed::RightParen | Fixed::Else | Fixed::Colon));
                open.push(Statement::starting_at(index + 1));
            }
            Some(Fixed::RightBrace) => {
                let is_unmatched = open.len() == 1;
                open.truncate((open.len() - 1).max(1));
                let outer = open.last_mut().expect("the file is always open");
                if outer.ends_with_brace || is_unmatched {
                    *outer = Statement::starting_at(index + 1);
                }
            }
            _ => {}
        }
    }

    fn after_unmatched_brace(&self, from: usize) -> Option<usize> {
        let mut depth = 0;
        for index in from..self.tokens.list.len() {
            match self.fixed(index) {
                Some(Fixed::LeftBrace) => depth += 1,
                Some(Fixed::RightBrace) if depth == 0 => return Some(index + 1),
                Some(Fixed::RightBrace) => depth -= 1,
                _ => {}
            }
        }
        None
    }

    fn fixed(&self, index: usize) -> Option<Fixed> {
        self.tokens.list.get(index)?.tok.fixed()
    }
}

/// What the tokens so far show of one statement.
struct Statement {
    start: usize,
    is_a_for: bool,
    /// How many are open.
    parentheses: u32,
    /// Whether the brace that it has open is a block's.
    ends_with_brace: bool,
}

impl Statement {
    fn starting_at(start: usize) -> Self {
        Self { start, is_a_for: false, parentheses: 0, ends_with_brace: false }
    }
}
