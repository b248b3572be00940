//! Reads an instruction in the short syntax.

use super::{Access, PREFIXES, SYMBOLS, register_named};
use crate::instruction::{Address, Constant, Instruction, Operator, Register, Value};
use crate::listing::line::{Line, Result, Token};
use crate::listing::parse::{Jump, Parser};

fn operator(text: &str) -> Option<Operator> {
    let symbol = SYMBOLS.iter().find(|(_, symbol)| *symbol == text);
    symbol.map(|&(operator, _)| operator).or(text.parse().ok())
}

fn register(line: &mut Line) -> Result<Register> {
    match register_named(line.peek(0)) {
        Some(Address::Register(register)) => line.take(Token::Name, "").map(|_| register),
        _ => Err(line.expected("an integer register")),
    }
}

impl<'a> Parser<'a> {
    pub(in crate::listing) fn short(&mut self, line: &mut Line<'a>) -> Result<Instruction> {
        Ok(match line.peek(0) {
            "load" | "store" => {
                let is_load = line.advance() == "load";
                let to = self.place(line)?;
                if to.is_memory() == is_load {
                    return Err(line.error("`load` writes a register, and `store` writes memory"));
                }
                line.expect(",")?;
                Instruction::Move(to, self.operand(line)?)
            }
            "return" => {
                line.expect("return").map(|()| Instruction::BranchIndirect(Register::LINK))?
            }
            "goto" | "call" => match (line.advance() == "call", line.eat("*")) {
                (false, false) => Instruction::BranchIfZero(Register::ZERO, self.target(line)?),
                (false, true) => Instruction::BranchIndirect(register(line)?),
                (true, false) => Instruction::JumpSubroutine(self.target(line)?),
                (true, true) => Instruction::JumpSubroutineIndirect(register(line)?),
            },
            "ifz" => {
                line.advance();
                let on = register(line)?;
                line.expect("goto")?;
                Instruction::BranchIfZero(on, self.target(line)?)
            }
            "if" => {
                line.advance();
                let a = self.operand(line)?;
                let test = operator(line.peek(0)).ok_or_else(|| line.expected("an operator"))?;
                line.advance();
                let b = self.operand(line)?;
                line.expect("goto")?;
                Instruction::BranchIf(test, a, b, self.target(line)?)
            }
            _ if line.peek(1) == "(" => self.function(None, line)?,
            first if register_named(first).is_some() || [first, line.peek(1)].contains(&"[") => {
                self.assignment(line)?
            }
            _ => return Err(line.expected("an instruction")),
        })
    }

    fn assignment(&mut self, line: &mut Line<'a>) -> Result<Instruction> {
        let to = self.place(line)?;
        line.expect("=")?;
        if line.is_at(Token::Name) && line.peek(1) == "(" {
            return self.function(Some(to), line);
        }
        let a = self.operand(line)?;
        if line.is_done() || line.peek(0) == "," {
            return Ok(Instruction::Move(to, a));
        }
        let name = line.advance();
        match (operator(name), name.parse()) {
            (Some(operator), _) => Ok(Instruction::Quad(to, operator, a, self.operand(line)?)),
            (_, Ok(operator)) => Ok(Instruction::FloatQuad(to, operator, a, self.operand(line)?)),
            _ => Err(line.error(format!("`{name}` is not an operator"))),
        }
    }

    /// A service, or a function of one float.
    fn function(&mut self, result: Option<Address>, line: &mut Line<'a>) -> Result<Instruction> {
        let name = line.take(Token::Name, "an instruction")?;
        let unknown = line.error(format!("unknown instruction `{name}`"));
        let to = result.unwrap_or(Address::Register(Register::ZERO));
        line.expect("(")?;
        let instruction = match name {
            "halt" | "abort" | "putchar" | "argument" if result.is_some() => {
                return Err(line.error(format!("`{name}` has no result")));
            }
            "halt" => Instruction::Halt(self.operand(line)?),
            "abort" => Instruction::Abort(line.text()?),
            "putchar" => Instruction::PutChar(self.operand(line)?),
            "argument" => Instruction::Argument(self.operand(line)?),
            "getchar" => Instruction::GetChar(to),
            "print" => Instruction::Print(to, line.text()?),
            "scan" => Instruction::Scan(to, line.text()?),
            _ if let Ok(routine) = name.parse() => Instruction::Service(to, routine),
            _ if let Ok(function) = name.parse() => {
                Instruction::Unary(to, function, self.operand(line)?)
            }
            _ => return Err(unknown),
        };
        line.expect(")").map(|()| instruction)
    }

    /// An offset. That of a label or a function is filled in at the end.
    fn target(&mut self, line: &mut Line<'a>) -> Result<i32> {
        if !line.is_at(Token::Label) && !line.is_at(Token::Name) {
            line.eat("+");
            return line.integer("a label or an offset");
        }
        let target = line.advance();
        let undefined = line.error(format!("no label or function is named `{target}`"));
        self.jumps.push(Jump { from: self.program.code.len(), target, undefined });
        Ok(0)
    }

    fn operand(&mut self, line: &mut Line<'a>) -> Result<Value> {
        let number = line.peek(usize::from(line.peek(0) == "-"));
        if line.peek(0) == "&" {
            self.address_of(line).map(Value::Immediate)
        } else if !number.starts_with(|it: char| it.is_ascii_digit()) {
            self.place(line).map(Value::At)
        } else if number.contains('.') || number.starts_with("0d") {
            line.real().map(Value::Real)
        } else {
            line.word().map(Value::from)
        }
    }

    /// `&x`, or with a scale or an offset `&(4*x+1)`.
    fn address_of(&mut self, line: &mut Line<'a>) -> Result<Constant> {
        line.expect("&")?;
        if !line.eat("(") {
            return Ok(Constant { symbol: Some((1, self.symbol(line)?)), offset: 0 });
        }
        let constant = self.constant(line)?;
        line.expect(")").map(|()| constant)
    }

    pub(in crate::listing) fn place(&mut self, line: &mut Line<'a>) -> Result<Address> {
        // `f32` and `f64` look like registers, but for the bracket.
        let access = PREFIXES.iter().find(|(_, prefix)| *prefix == line.peek(0));
        let access = access.map(|&(access, _)| access).filter(|_| line.peek(1) == "[");
        if access.is_none() && line.peek(0) != "[" {
            let named = register_named(line.peek(0));
            let register =
                named.ok_or_else(|| line.expected("a register, or memory in brackets"))?;
            line.advance();
            return Ok(register);
        }
        if access.is_some() {
            line.advance();
        }
        line.expect("[")?;
        let base = self.base(access, line)?;
        let offset = match line.peek(0) {
            "]" if base.is_some() => None,
            sign => {
                if base.is_some() && sign != "-" {
                    line.expect("+")?;
                }
                Some(if line.peek(0) == "&" {
                    self.address_of(line)?
                } else {
                    self.constant(line)?
                })
            }
        };
        line.expect("]")?;
        let (register, at) = (base.unwrap_or(Register::ZERO), offset.unwrap_or(0.into()));
        Ok(match (access, base, offset) {
            (Some(Access::Narrow(narrow)), ..) => Address::Narrow(narrow, register, at),
            (Some(Access::Span(span)), ..) => Address::Span(span, register, at),
            (None, None, _) => Address::Memory(at),
            (None, Some(_), None) => Address::Indirect(register),
            (None, Some(_), Some(_)) => Address::IndirectOffset(register, at),
        })
    }

    /// The register at the start of a bracket, if there is one.
    fn base(&mut self, access: Option<Access>, line: &mut Line<'a>) -> Result<Option<Register>> {
        let scale = access.map_or(1, Access::per_word);
        let is_scaled = (line.peek(0), line.peek(1)) == (&scale.to_string(), "*");
        if is_scaled && self.base_named(line.peek(2)).is_some_and(is_stack_pointer) {
            line.advance();
            line.advance();
            return register(line).map(Some);
        }
        if self.base_named(line.peek(0)).is_none() {
            return Ok(None);
        }
        match register(line)? {
            base if base.is_stack_pointer() && scale > 1 => {
                Err(line
                    .error(format!("the stack pointer counts in words: write `{scale}*{base}`")))
            }
            base => Ok(Some(base)),
        }
    }

    /// Within brackets a name may also be that of data, as `osp` is in the earlier formats.
    fn base_named(&self, name: &str) -> Option<Address> {
        match register_named(name)? {
            Address::Register(Register::OBJECT_STACK) if !self.has_object_stack() => None,
            register => Some(register),
        }
    }
}

fn is_stack_pointer(address: Address) -> bool {
    matches!(address, Address::Register(register) if register.is_stack_pointer())
}
