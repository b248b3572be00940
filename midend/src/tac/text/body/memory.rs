//! Places in memory, and their addresses.

use super::BodyParser;
use crate::tac::text::parse::{unit, width};
use crate::tac::text::tokens::{Result, Tokens};
use crate::tac::{Address, Base, BinaryOp, Constant, Operand, Operation, Storage, Unit, Width};

impl<'a> BodyParser<'_, 'a> {
    pub(super) fn base_named(&self, name: &str) -> Option<Base> {
        let global = self.scope.globals.get(name).copied();
        let data = global.filter(|&it| self.scope.module.globals[it].storage != Storage::Static);
        self.objects
            .get(name)
            .map(|&object| Base::Frame(object))
            .or(data.map(Base::Global))
            .or(self.scope.names_of_memory.get(name).copied())
    }

    pub(super) fn is_at_address(&self, line: &Tokens) -> bool {
        ["[", "*"].contains(&line.peek(0))
            || line.is_name(0) && line.peek(1) == "["
            || self.base_named(line.peek(0)).is_some()
    }

    /// `x`, `a[i]`, `[p]`, `p[i]`, `*p` or `*(p + 4)`.
    pub(super) fn address(&mut self, line: &mut Tokens<'a>) -> Result<Address> {
        if line.eat("*") {
            let pointer = match line.peek(0) {
                "(" => self.bracketed(line, ")")?,
                _ => Operation::Copy(self.var(line)?.into()),
            };
            let memory =
                if self.is_exercise() { self.scope.all_of_memory() } else { Base::Absolute };
            return Ok(self.word_at(memory, pointer));
        }
        let mut address = match self.base_named(line.peek(0)) {
            Some(base) => {
                line.advance();
                if line.peek(0) != "[" {
                    return Ok(self.word_at(base, Operation::Copy(0.into())));
                }
                let index = self.bracketed(line, "]")?;
                self.word_at(base, index)
            }
            None if line.is_name(0) => {
                let pointer = self.var(line)?;
                let index = self.bracketed(line, "]")?;
                let sum = Operation::Binary(BinaryOp::Add, pointer.into(), self.operand_of(index));
                self.word_at(Base::Absolute, sum)
            }
            None => {
                let pointer = self.bracketed(line, "]")?;
                self.word_at(Base::Absolute, pointer)
            }
        };
        if line.peek(0) == "[" {
            return line.expected("one index only; compute the element's offset first");
        }
        address.width = width(line)?;
        address.unit = address.width.unit();
        if line.peek(1) == "bytes" && line.eat(":") {
            line.advance();
            address.unit = Unit::Byte;
        }
        address.is_volatile = line.eat(":");
        if address.is_volatile {
            line.expect("volatile")?;
        }
        Ok(address)
    }

    fn bracketed(&mut self, line: &mut Tokens<'a>, closing: &str) -> Result<Operation> {
        line.advance();
        let inner = self.expression(line)?;
        line.expect(closing).map(|()| inner)
    }

    /// The machine adds one variable and one number. Any other index is computed first.
    pub(super) fn word_at(&mut self, base: Base, index: Operation) -> Address {
        use Operand::Var;
        let (index, offset) = match index {
            Operation::Copy(number) if let Some(offset) = number.integer() => (None, offset),
            Operation::Binary(BinaryOp::Add, Var(var), number)
            | Operation::Binary(BinaryOp::Add, number, Var(var))
                if let Some(offset) = number.integer() =>
            {
                (Some(var), offset)
            }
            Operation::Binary(BinaryOp::Sub, Var(var), number)
                if let Some(offset) = number.integer() =>
            {
                (Some(var), offset.wrapping_neg())
            }
            other => (Some(self.variable_of(other)), 0),
        };
        Address { base, index, offset, unit: Unit::Word, width: Width::Word, is_volatile: false }
    }

    /// `&x` or `&a[i]`.
    pub(super) fn address_of(&mut self, line: &mut Tokens<'a>) -> Result<Operation> {
        line.expect("&")?;
        let name = line.name()?;
        let base = self.base_named(name);
        let no_address = line.error(format!("`{name}` is not declared as `data` or `const`"));
        let index = match line.peek(0) {
            "[" => self.bracketed(line, "]")?,
            _ => Operation::Copy(0.into()),
        };
        let (index, unit) = (self.operand_of(index), unit(line)?);
        let start =
            |global, offset| Operand::Const(Constant { global: Some((global, unit)), offset });
        match (base, index.integer()) {
            (Some(Base::Frame(object)), _) => Ok(Operation::FrameAddress(object, unit, index)),
            (Some(Base::Global(global)), Some(offset)) => {
                Ok(Operation::Copy(start(global, offset)))
            }
            (Some(Base::Global(global)), None) => {
                Ok(Operation::Binary(BinaryOp::Add, start(global, 0), index))
            }
            (Some(Base::Absolute) | None, _) => Err(no_address),
        }
    }
}
