//! Reads a listing.

use super::line::{Line, Result, Token};
use super::{FORMAT_VERSION, ListingError};
use crate::instruction::{Constant, Register, Symbol};
use crate::program::{
    Argument, Data, Element, Entry, FrameArea, Function, Position, Program, SourceFile, Statement,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const DATA_DIRECTIVES: [&str; 4] = [".static", ".data", ".const", ".code"];

/// Instructions before any `.line` directive are placed at their own line in the file `name`.
pub fn parse_listing(name: &str, text: &str) -> Result<Program> {
    let mut parser = Parser::default();
    // Data keeps the order of its declarations, though an initial word may name it earlier.
    for (index, text) in
        text.lines().enumerate().filter(|(_, text)| text.trim_start().starts_with('.'))
    {
        let mut line = Line::new(index + 1, text)?;
        if DATA_DIRECTIVES.iter().any(|directive| line.eat(directive)) {
            parser.symbol(&mut line)?;
        }
    }
    for (index, text) in text.lines().enumerate() {
        let mut line = Line::new(index + 1, text)?;
        while (line.is_at(Token::Label) || line.is_at(Token::Name)) && line.peek(1) == ":" {
            parser.label(&mut line)?;
        }
        if line.is_at(Token::Directive) {
            parser.directive(&mut line)?;
        } else if !line.is_done() {
            parser.statement(name, &mut line)?;
        }
        line.eat(",");
        if !line.is_done() {
            return Err(line.expected("the end of the line"));
        }
    }
    parser.finish()
}

#[derive(Default)]
pub(super) struct Parser<'a> {
    pub program: Program,
    pub jumps: Vec<Jump<'a>>,
    /// What `.format` says, or 0.
    format: i64,
    labels: FxHashMap<&'a str, usize>,
    symbols: FxHashMap<&'a str, Symbol>,
    declared: FxHashSet<Symbol>,
    last_declared: Option<Symbol>,
    position: Option<Position>,
    inlined_from: Option<Arc<str>>,
    own_file: Option<u32>,
    entry: Option<FunctionName<'a>>,
    /// The symbols of `.code` directives.
    pointers: Vec<(Symbol, FunctionName<'a>)>,
    arguments: Vec<Argument>,
}

/// A jump to a label or a function, which may be defined further on.
pub(super) struct Jump<'a> {
    pub from: usize,
    pub target: &'a str,
    /// The error to give if nothing turns out to have the name.
    pub undefined: ListingError,
}

/// A mention of a function that may be defined further on.
struct FunctionName<'a> {
    name: &'a str,
    /// The error to give if no function turns out to have the name.
    undefined: ListingError,
}

impl<'a> FunctionName<'a> {
    fn take(line: &mut Line<'a>) -> Result<Self> {
        let name = line.take(Token::Name, "a function's name")?;
        Ok(Self { name, undefined: line.error(format!("no function is named `{name}`")) })
    }

    fn resolve(self, program: &Program) -> Result<usize> {
        program.functions.iter().position(|it| it.name == self.name).ok_or(self.undefined)
    }
}

impl<'a> Parser<'a> {
    pub(super) fn has_object_stack(&self) -> bool {
        self.format >= 4
    }

    fn finish(mut self) -> Result<Program> {
        if self.program.code.is_empty() {
            let message = "the listing has no instructions".into();
            return Err(ListingError { line: 1, column: 1, message, stray: None });
        }
        self.aim_jumps()?;
        for (symbol, name) in self.pointers {
            self.program.data[symbol].function = Some(name.resolve(&self.program)?);
        }
        if let Some(name) = self.entry {
            let function = name.resolve(&self.program)?;
            self.program.entry = Some(Entry { function, arguments: self.arguments });
        }
        Ok(self.program)
    }

    fn own_position(&mut self, name: &str, line: &Line) -> Position {
        let files = &mut self.program.files;
        let file = *self.own_file.get_or_insert_with(|| {
            files.push(SourceFile { name: name.into(), ..SourceFile::default() });
            files.len() as u32 - 1
        });
        Position { file, line: line.number as u32 }
    }

    /// A name that no directive declares is one word of memory.
    pub(super) fn symbol(&mut self, line: &mut Line<'a>) -> Result<Symbol> {
        let name = line.take(Token::Name, "a name")?;
        Ok(*self.symbols.entry(name).or_insert_with(|| {
            self.program.data.push(Data {
                name: name.into(),
                is_home: true,
                is_constant: false,
                element: Element::I32,
                array_words: None,
                function: None,
                alignment: None,
                initial: Vec::new(),
            })
        }))
    }

    fn directive(&mut self, line: &mut Line<'a>) -> Result<()> {
        match line.take(Token::Directive, "a directive")? {
            ".format" => {
                self.format = line.integer("a version")?;
                if !(1..=FORMAT_VERSION).contains(&self.format) {
                    return Err(
                        line.error(format!("this quadc reads formats 1 to {FORMAT_VERSION} only"))
                    );
                }
            }
            ".file" => {
                let next = self.program.files.len();
                if line.integer::<usize>("a file number")? != next {
                    return Err(line.error(format!("the next file's number must be {next}")));
                }
                let name = String::from_utf8_lossy(&line.text()?).into_owned();
                self.program.files.push(SourceFile { name, ..SourceFile::default() });
            }
            ".line" => self.source_line(line)?,
            directive if DATA_DIRECTIVES.contains(&directive) => self.data(directive, line)?,
            ".words" => self.words(line)?,
            ".entry" => self.entry = Some(FunctionName::take(line)?),
            ".argument" => {
                let name = line.take(Token::Name, "a parameter's name")?.into();
                let place =
                    if line.peek(1) == "(" { self.address(line)? } else { self.place(line)? };
                self.arguments.push(Argument { name, place, value: line.word()? });
            }
            ".function" => self.program.functions.push(Function {
                name: line.take(Token::Name, "a function's name")?.into(),
                start: self.program.code.len(),
                returns_value: !line.eat("void"),
                frame: Vec::new(),
            }),
            ".frame" => {
                let function = self.program.functions.last_mut();
                function.ok_or_else(|| line.error("`.frame` must follow `.function`"))?.frame.push(
                    FrameArea {
                        kind: line.keyword("a kind of traffic")?,
                        offsets: line.integer("an offset")?..line.integer("an offset")?,
                    },
                );
            }
            unknown => return Err(line.error(format!("unknown directive `{unknown}`"))),
        }
        Ok(())
    }

    fn source_line(&mut self, line: &mut Line) -> Result<()> {
        let file: u32 = line.integer("a file number")?;
        let source = self.program.files.get_mut(file as usize);
        let source = source.ok_or_else(|| line.error(format!("no `.file` has number {file}")))?;
        let number = line.integer("a line number")?;
        source.lines.extend(line.comment.map(|text| (number, text.into())));
        self.position = Some(Position { file, line: number });
        self.inlined_from = match line.eat("in") {
            true => Some(line.take(Token::Name, "a function's name")?.into()),
            false => None,
        };
        Ok(())
    }

    fn data(&mut self, directive: &str, line: &mut Line<'a>) -> Result<()> {
        let symbol = self.symbol(line)?;
        let data = &mut self.program.data[symbol];
        if !self.declared.insert(symbol) {
            return Err(line.error(format!("`{}` is declared twice", data.name)));
        }
        data.is_home = directive == ".static";
        if directive == ".code" {
            (data.is_constant, data.element) = (true, Element::Raw);
            self.pointers.push((symbol, FunctionName::take(line)?));
            self.last_declared = None;
            return Ok(());
        }
        data.is_constant = directive == ".const";
        data.element = line.keyword("a type such as i32")?;
        data.array_words = line.is_at(Token::Number).then(|| line.integer("a size")).transpose()?;
        if line.eat("align") {
            let bytes: u32 = line.integer("an alignment")?;
            if !bytes.is_power_of_two() {
                return Err(line.error("an alignment must be a power of two"));
            }
            data.alignment = Some(bytes);
        }
        self.last_declared = Some(symbol);
        Ok(())
    }

    fn words(&mut self, line: &mut Line<'a>) -> Result<()> {
        let symbol = self.last_declared.ok_or_else(|| line.error("`.words` must follow data"))?;
        let mut offset: u32 = line.integer("an offset")?;
        if self.program.data[symbol].initial.last().is_some_and(|&(last, _)| last >= offset) {
            return Err(line.error("offsets must ascend"));
        }
        line.expect(":")?;
        loop {
            let word = self.constant(line)?;
            let data = &mut self.program.data[symbol];
            if offset >= data.words() {
                return Err(line.error(format!("this word lies past the end of `{}`", data.name)));
            }
            data.initial.push((offset, word));
            offset += 1;
            if !line.eat(",") || line.is_done() {
                return Ok(());
            }
        }
    }

    fn statement(&mut self, name: &str, line: &mut Line<'a>) -> Result<()> {
        let is_scala = line.peek(0).starts_with(char::is_uppercase) && line.peek(1) != "=";
        let instruction = if is_scala { self.scala(line)? } else { self.short(line)? };
        if !instruction.has_fitting_classes() {
            return Err(line.error("this has an integer where it needs a float, or the reverse"));
        }
        if instruction.mentions(Register::OBJECT_STACK) && !self.has_object_stack() {
            return Err(line.error("the object stack needs `.format 4` at the top of the listing"));
        }
        let position = self.position.unwrap_or_else(|| self.own_position(name, line));
        let (note, inlined_from) = (line.comment.map(Into::into), self.inlined_from.clone());
        self.program.code.push(Statement { instruction, position, inlined_from, note });
        Ok(())
    }

    fn label(&mut self, line: &mut Line<'a>) -> Result<()> {
        let name = line.advance();
        if self.labels.insert(name, self.program.code.len()).is_some() {
            return Err(line.error("this label is defined twice"));
        }
        line.expect(":")
    }

    /// Gives each jump that names a label or a function its offset.
    fn aim_jumps(&mut self) -> Result<()> {
        let functions = self.program.functions.iter();
        let starts: FxHashMap<&str, usize> = functions.map(|it| (&*it.name, it.start)).collect();
        for Jump { from, target, undefined } in std::mem::take(&mut self.jumps) {
            let statement = &mut self.program.code[from];
            let to = match (self.labels.get(target), starts.get(target)) {
                (Some(&to), _) => to,
                (None, Some(&to)) => {
                    statement.note.get_or_insert_with(|| target.into());
                    to
                }
                (None, None) => return Err(undefined),
            };
            *statement.instruction.offset_mut().expect("it is a jump") = to as i32 - from as i32;
        }
        Ok(())
    }

    pub(super) fn constant(&mut self, line: &mut Line<'a>) -> Result<Constant> {
        let scale = if line.is_at(Token::Name) {
            1
        } else {
            match (line.word()?, line.eat("*")) {
                (number, false) => return Ok(number.into()),
                (scale @ (1 | 2 | 4), true) => scale as u8,
                _ => return Err(line.error("an address can be scaled by 1, 2 or 4 only")),
            }
        };
        let symbol = Some((scale, self.symbol(line)?));
        let offset = if line.eat("+") {
            line.word()?
        } else if line.eat("-") {
            line.word()?.wrapping_neg()
        } else {
            0
        };
        Ok(Constant { symbol, offset })
    }
}
