//! Attributes, and the keywords that are outside the subset. They leave the tokens here, so that the
//! rest of a function that has them can still be parsed.

use super::ast::Basic;
use super::tokens::{Converter, Fixed, Tok};
use crate::diagnostics::gnu_extension;
use crate::preprocess::{Kind, Token};
use std::iter::Peekable;

/// These change what a declaration means. Any other attribute but `aligned` and `packed` changes no
/// result, and is dropped.
const REFUSED_ATTRIBUTES: &str =
    "alias cleanup ifunc mode ms_struct scalar_storage_order transparent_union vector_size weakref";
/// These would run code that nothing calls.
const FATAL_ATTRIBUTES: &str = "constructor destructor";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

impl Converter<'_> {
    /// If the token starts an extension, takes all of that, and says so.
    pub(super) fn take_extension(
        &mut self,
        token: &Token,
        rest: &mut Peekable<impl Iterator<Item = Token>>,
    ) -> bool {
        let word = &*token.text;
        let (gnu, standard) =
            (|| gnu_extension(&format!("`{word}` is")), || format!("`{word}` is not supported"));
        let as_type = Some(Tok::Basic(Basic::Refused));
        let (message, stand_in, has_operands) = match word {
            "__extension__" => return true,
            "__attribute__" | "__attribute" => {
                self.attributes(token, &take_parenthesised(rest));
                return true;
            }
            "asm" | "__asm" | "__asm__" => {
                while rest.next_if(|it| it.kind == Kind::Name).is_some() {}
                (gnu_extension("inline assembly is"), None, true)
            }
            "typeof" | "__typeof" | "__typeof__" => (gnu(), as_type, true),
            "__int128" | "__auto_type" | "__label__" => (gnu(), as_type, false),
            "__thread" | "__complex__" => (gnu(), None, false),
            "_Generic" => (standard(), Some(Tok::Refused), true),
            "_Atomic" if rest.peek().is_some_and(|it| it.is("(")) => (standard(), as_type, true),
            "_Atomic" | "_Thread_local" | "_Complex" | "_Imaginary" => (standard(), None, false),
            _ => return false,
        };
        if has_operands {
            take_parenthesised(rest);
        }
        self.refuse(token, message, stand_in);
        true
    }

    /// `whole` is what follows the keyword, with both pairs of parentheses.
    fn attributes(&mut self, keyword: &Token, whole: &[Token]) {
        let [_, open, list @ .., close, _] = whole else {
            return self
                .diagnostics
                .error(keyword.span, "expected `((`, attributes and `))` after this");
        };
        let mut list = list.iter().cloned().peekable();
        while let Some(attribute) = list.next() {
            let mut arguments = take_parenthesised(&mut list);
            let name = attribute.text.trim_matches('_');
            let message = || gnu_extension(&format!("the attribute `{name}` is"));
            match name {
                "packed" => self.push(&attribute, Tok::Fixed(Fixed::Packed)),
                "aligned" => {
                    if arguments.is_empty() {
                        arguments = vec![open.clone(), close.clone()];
                    }
                    self.push(keyword, Tok::Fixed(Fixed::Aligned));
                    self.convert_all(arguments);
                }
                _ if is_among(name, FATAL_ATTRIBUTES) => {
                    self.diagnostics.error(attribute.span, message())
                }
                _ if is_among(name, REFUSED_ATTRIBUTES) => self.refuse(&attribute, message(), None),
                _ => {}
            }
        }
    }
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
