//! Directives, other than `#define` and `#include`.

use super::include::Search;
use super::lexer::{Kind, Token, tokenise};
use super::macros::spell;
use super::{Preprocessor, Result};
use crate::source::{Name, Span};

pub(super) struct Conditional {
    pub span: Span,
    is_taking: bool,
    /// Whether no later branch may be taken.
    is_decided: bool,
    has_else: bool,
}

impl Preprocessor<'_> {
    pub(super) fn is_taking(&self) -> bool {
        self.conditionals.last().is_none_or(|conditional| conditional.is_taking)
    }

    /// `line` is what follows the `#`.
    pub(super) fn directive(&mut self, line: &[Token]) -> Result<()> {
        let Some((name, rest)) = line.split_first() else { return Ok(()) };
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                // In skipped text a conditional is only counted, so that its `#endif` is known.
                let is_skipped = !self.is_taking();
                let is_taking = !is_skipped && self.test(name, rest)?;
                self.conditionals.push(Conditional {
                    span: name.span,
                    is_taking,
                    is_decided: is_skipped || is_taking,
                    has_else: false,
                });
            }
            "elif" | "else" | "endif" => self.continue_conditional(name, rest)?,
            _ if !self.is_taking() => {}
            "define" => self.define(name, rest),
            "undef" => {
                if let Some(name) = self.macro_name(name, rest) {
                    self.macros.remove(&name);
                }
            }
            "include" => self.include(name, rest, Search::FromStart)?,
            "include_next" => self.include(name, rest, Search::AfterThisFile)?,
            "line" => self.renumber(name, rest)?,
            // `# 12 "f.c"`, as in gcc's preprocessed output.
            _ if name.kind == Kind::Number => self.renumber(name, line)?,
            "error" => self.diagnostics.error(name.span, format!("#error {}", spell(rest))),
            "pragma" => self.pragma(name.span, rest),
            "warning" => self.diagnostics.warning(name.span, format!("#warning {}", spell(rest))),
            "ident" => {}
            unknown => self.diagnostics.error(name.span, format!("unknown directive `#{unknown}`")),
        }
        Ok(())
    }

    pub(super) fn macro_name(&mut self, directive: &Token, rest: &[Token]) -> Option<Name> {
        let name = rest.first().filter(|name| name.kind == Kind::Name);
        if name.is_none() {
            self.diagnostics.error(
                directive.span,
                format!("expected a macro's name after `#{}`", directive.text),
            );
        }
        name.map(|name| name.text.clone())
    }

    fn test(&mut self, directive: &Token, rest: &[Token]) -> Result<bool> {
        if directive.is("if") || directive.is("elif") {
            return self.condition(directive, rest);
        }
        Ok(self.macro_name(directive, rest).is_some_and(|name| self.macros.contains_key(&name))
            == directive.is("ifdef"))
    }

    fn continue_conditional(&mut self, name: &Token, rest: &[Token]) -> Result<()> {
        // A file cannot continue a conditional of the file that includes it.
        let outer = self.open_files.last().map_or(0, |file| file.outer_conditionals);
        let open = if self.conditionals.len() > outer { self.conditionals.pop() } else { None };
        let Some(mut open) = open else {
            return self.fatal(name.span, format!("`#{}` has no `#if`", name.text));
        };
        if name.is("endif") {
            return Ok(());
        }
        if std::mem::replace(&mut open.has_else, name.is("else")) {
            return self.fatal(name.span, format!("`#{}` cannot follow `#else`", name.text));
        }
        // Once a branch has been taken, no later test is evaluated.
        open.is_taking = !open.is_decided && (name.is("else") || self.test(name, rest)?);
        open.is_decided |= open.is_taking;
        self.conditionals.push(open);
        Ok(())
    }

    fn renumber(&mut self, directive: &Token, rest: &[Token]) -> Result<()> {
        let operands = self.expand_all(rest.to_vec(), directive.span)?;
        let Some(number) = operands.first().and_then(|number| number.text.parse().ok()) else {
            return self.fatal(directive.span, "expected a line number after `#line`");
        };
        let (old_name, _) = self.presumed_place(directive.span);
        let name = operands.get(1).and_then(unquoted).unwrap_or(old_name);
        let file = &mut self.sources.files[directive.span.file];
        let next_line = file.line_at(rest.last().unwrap_or(directive).span.start) + 1;
        file.renumberings.push((next_line, name, number));
        Ok(())
    }

    pub(super) fn presumed_place(&self, span: Span) -> (Name, u32) {
        let span = self.sources.use_site(span);
        let file = &self.sources.files[span.file];
        file.presumed(span.start)
            .unwrap_or_else(|| (file.path.to_string_lossy().into(), file.line_at(span.start)))
    }

    fn pragma(&mut self, span: Span, words: &[Token]) {
        match (words.first().map(|word| &*word.text), words.get(2).and_then(unquoted)) {
            (Some("once"), _) => {
                let path = &self.sources.files[self.sources.use_site(span).file].path;
                self.included_once.insert(self.input.files.identity(path));
            }
            (Some("push_macro"), Some(name)) => {
                self.pushed_macros
                    .entry(name.clone())
                    .or_default()
                    .push(self.macros.get(&name).cloned());
            }
            (Some("pop_macro"), Some(name)) => {
                match self.pushed_macros.get_mut(&name).and_then(Vec::pop) {
                    Some(Some(definition)) => {
                        self.macros.insert(name, definition);
                    }
                    Some(None) => {
                        self.macros.remove(&name);
                    }
                    None => {}
                }
            }
            (Some("pack"), _) => self.pack(span, &words[1..]),
            _ => {}
        }
    }

    pub(super) fn pragma_operator(&mut self, operator: &Token) -> Result<()> {
        let operands = [self.next_expanded()?, self.next_expanded()?, self.next_expanded()?];
        let text = match &operands {
            [Some(open), Some(text), Some(close)] if open.is("(") && close.is(")") => {
                unquoted(text)
            }
            _ => None,
        };
        let Some(text) = text else {
            return self.fatal(operator.span, "expected a string in parentheses after `_Pragma`");
        };
        let words = tokenise(operator.span.file, &text, &mut self.interner);
        self.pragma(operator.span, &words);
        Ok(())
    }
}

fn unquoted(token: &Token) -> Option<Name> {
    Some(
        token
            .text
            .strip_prefix('"')?
            .strip_suffix('"')?
            .replace("\\\"", "\"")
            .replace("\\\\", "\\")
            .into(),
    )
}
