//! Tokens that some dialects of C leave out. Putting them back keeps the grammar small:
//!
//! - the `int` of C89's `static x;` and `main() {`;
//! - a mark before the parameters' declarations in `f(a, b) int a, b; {`;
//! - the `;` of C23's label before a declaration or a `}`.

use super::ast::Basic;
use super::tokens::{Fixed, Spelled, Tok};
use super::typedefs::Typedefs;
use crate::operators::BinaryOp;

/// Follows the tokens, one by one.
pub(super) struct Implier<'t> {
    tokens: &'t [Spelled],
    depth: usize,
    /// For each open brace, whether it is that of a structure, union or enumeration.
    braces: Vec<bool>,
    /// Set from `struct`, `union` or `enum` up to the brace that may follow: the depth there.
    tag_depth: Option<usize>,
    stage: Stage,
    /// Whether this is an initialiser outside any function, where no `}` ends a declaration.
    is_in_initialiser: bool,
}

/// Where the next token stands in a declaration, if it is in one.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// After a statement or a declaration.
    Start,
    /// Where a parameter or a type name could start.
    InList,
    /// After words such as `static` and `const`, and no type.
    AfterModifiers,
    Elsewhere,
}

impl<'t> Implier<'t> {
    pub fn new(tokens: &'t [Spelled]) -> Self {
        Self {
            tokens,
            depth: 0,
            braces: Vec::new(),
            tag_depth: None,
            stage: Stage::Start,
            is_in_initialiser: false,
        }
    }

    /// What is implied before the token at `index`.
    pub fn before(&mut self, index: usize, typedefs: &Typedefs) -> Option<Tok> {
        let is_outermost = self.depth == 0;
        let is_type = |index| match self.at(index) {
            // The parser may not yet have closed the last function's scope.
            Some(Tok::Name(name)) if is_outermost => typedefs.is_one_in_the_file(name),
            Some(Tok::Name(name)) => typedefs.is_one(name),
            _ => false,
        };
        let starts_declaration = || match self.tokens[index].tok {
            Tok::Basic(_) | Tok::Modifier(_) => true,
            Tok::Fixed(fixed) => {
                is_tag_keyword(fixed) || matches!(fixed, Fixed::StaticAssert | Fixed::TypeOf)
            }
            _ => is_type(index) && self.fixed_at(index + 1) != Some(Fixed::Colon),
        };
        let implied = match index.checked_sub(1).and_then(|before| self.fixed_at(before)) {
            Some(Fixed::Colon)
                if self.fixed_at(index) == Some(Fixed::RightBrace) || starts_declaration() =>
            {
                Some(Tok::Fixed(Fixed::Semicolon))
            }
            Some(Fixed::RightParen) if is_outermost && starts_declaration() => self
                .old_style_names(index - 1)
                .filter(|&first| !is_type(first))
                .map(|_| Tok::OldStyle),
            _ => (self.may_lack_type(index) && !is_type(index))
                .then_some(Tok::Basic(Basic::ImplicitInt)),
        };
        if let Some(tok) = &implied {
            self.pass(tok, self.fixed_at(index));
        }
        self.pass(&self.tokens[index].tok, self.fixed_at(index + 1));
        implied
    }

    fn at(&self, index: usize) -> Option<&'t Tok> {
        self.tokens.get(index).map(|it| &it.tok)
    }

    fn fixed_at(&self, index: usize) -> Option<Fixed> {
        self.at(index)?.fixed()
    }

    /// Whether a declarator starts here, though there has been no type.
    fn may_lack_type(&self, index: usize) -> bool {
        if self.stage != Stage::AfterModifiers && (self.stage != Stage::Start || self.depth > 0) {
            return false;
        }
        match self.tokens[index].tok {
            Tok::Operator(BinaryOp::Mul) => true,
            Tok::Fixed(Fixed::LeftParen) => self.stage == Stage::AfterModifiers,
            // In `size x`, the first name is meant as a type, and is better reported as an unknown one.
            Tok::Name(_) => matches!(self.at(index + 1), Some(Tok::Fixed(_))),
            _ => false,
        }
    }

    /// If the declarator that ends at the `)` at `close` has a list of bare names: where the first
    /// of them is. That is `a` in each of `f(a, b)`, `(f)(a, b)` and `(*f(a, b))()`.
    fn old_style_names(&self, close: usize) -> Option<usize> {
        let follows_name = |first: usize| matches!(self.at(first - 2), Some(Tok::Name(_)));
        if let Some(first) = self.names_before(close) {
            let follows_bracket = self.fixed_at(first - 2) == Some(Fixed::RightParen);
            if follows_name(first) || follows_bracket {
                return Some(first);
            }
        }
        // The list is further back if the function returns a pointer to a function.
        let is_boundary =
            |index| matches!(self.fixed_at(index), Some(Fixed::Semicolon | Fixed::RightBrace));
        let earlier = (0..close).rev().take_while(|&index| !is_boundary(index));
        earlier.filter_map(|index| self.names_before(index)).find(|&first| follows_name(first))
    }

    /// If the tokens up to `close` are something, `(`, names with commas between, and `)`: where the
    /// first name is.
    fn names_before(&self, close: usize) -> Option<usize> {
        if self.fixed_at(close)? != Fixed::RightParen {
            return None;
        }
        let mut name = close.checked_sub(1)?;
        while name >= 2 && matches!(self.at(name), Some(Tok::Name(_))) {
            match self.fixed_at(name - 1)? {
                Fixed::LeftParen => return Some(name),
                Fixed::Comma => name -= 2,
                _ => return None,
            }
        }
        None
    }

    /// Moves past a token. `next` is the one after it, if that is a keyword or a mark.
    fn pass(&mut self, tok: &Tok, next: Option<Fixed>) {
        let may_open_body = self.tag_depth == Some(self.depth);
        self.stage = match tok {
            Tok::Modifier(_) if self.stage != Stage::Elsewhere => Stage::AfterModifiers,
            Tok::Fixed(Fixed::Semicolon) | Tok::OldStyle => Stage::Start,
            Tok::Fixed(Fixed::LeftParen | Fixed::Comma) => Stage::InList,
            Tok::Fixed(Fixed::LeftBrace) => {
                self.braces.push(may_open_body);
                Stage::Start
            }
            Tok::Fixed(Fixed::RightBrace)
                if self.braces.pop() == Some(false) && !self.is_in_initialiser =>
            {
                Stage::Start
            }
            _ => Stage::Elsewhere,
        };
        if self.depth == 0 && matches!(tok, Tok::Fixed(Fixed::Assign | Fixed::Semicolon)) {
            self.is_in_initialiser = tok.fixed() == Some(Fixed::Assign);
        }
        // Only attributes and a tag come between the keyword and its brace.
        match tok {
            &Tok::Fixed(fixed) if is_tag_keyword(fixed) => self.tag_depth = Some(self.depth),
            Tok::Fixed(Fixed::Aligned | Fixed::Packed | Fixed::Pack | Fixed::LeftParen)
            | Tok::Integer(_) => {}
            Tok::Name(_) if next == Some(Fixed::LeftBrace) => {}
            _ if may_open_body => self.tag_depth = None,
            _ => {}
        }
        self.depth = self.depth.saturating_add_signed(tok.depth_change());
    }
}

fn is_tag_keyword(fixed: Fixed) -> bool {
    matches!(fixed, Fixed::Struct | Fixed::Union | Fixed::Enum)
}
