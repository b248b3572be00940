//! Reads an instruction that is a term of Scala.

use crate::instruction::{Address, Instruction, Register, Value};
use crate::listing::line::{Line, Result, Token};
use crate::listing::parse::Parser;

impl<'a> Parser<'a> {
    pub(in crate::listing) fn scala(&mut self, line: &mut Line<'a>) -> Result<Instruction> {
        let name = line.take(Token::Name, "an instruction")?;
        let unknown = line.error(format!("unknown instruction `{name}`"));
        line.expect("(")?;
        let instruction = match name {
            "Move" => Instruction::Move(self.address(line)?, self.value(comma(line)?)?),
            "Quad" => self.quad(line)?,
            "Unary" => Instruction::Unary(
                self.address(line)?,
                comma(line)?.keyword("a function of one float")?,
                self.value(comma(line)?)?,
            ),
            "JumpSubroutineIndirect" => Instruction::JumpSubroutineIndirect(register(line)?),
            "Service" => {
                Instruction::Service(self.address(line)?, comma(line)?.keyword("a routine")?)
            }
            "BranchIfZero" => {
                Instruction::BranchIfZero(register(line)?, comma(line)?.integer("an offset")?)
            }
            "BranchIf" => Instruction::BranchIf(
                line.keyword("an operator")?,
                self.value(comma(line)?)?,
                self.value(comma(line)?)?,
                comma(line)?.integer("an offset")?,
            ),
            "BranchIndirect" => Instruction::BranchIndirect(register(line)?),
            "JumpSubroutine" => Instruction::JumpSubroutine(line.integer("an offset")?),
            "Halt" => Instruction::Halt(self.value(line)?),
            "Abort" => Instruction::Abort(line.text()?),
            "GetChar" => Instruction::GetChar(self.address(line)?),
            "PutChar" => Instruction::PutChar(self.value(line)?),
            "Argument" => Instruction::Argument(self.value(line)?),
            "Print" => Instruction::Print(self.address(line)?, comma(line)?.text()?),
            "Scan" => Instruction::Scan(self.address(line)?, comma(line)?.text()?),
            _ => return Err(unknown),
        };
        line.expect(")")?;
        Ok(instruction)
    }

    fn quad(&mut self, line: &mut Line<'a>) -> Result<Instruction> {
        let to = self.address(line)?;
        let name = comma(line)?.take(Token::Name, "an operator")?;
        let unknown = line.error(format!("`{name}` is not an operator"));
        let (a, b) = (self.value(comma(line)?)?, self.value(comma(line)?)?);
        match (name.parse(), name.parse()) {
            (Ok(operator), _) => Ok(Instruction::Quad(to, operator, a, b)),
            (_, Ok(operator)) => Ok(Instruction::FloatQuad(to, operator, a, b)),
            _ => Err(unknown),
        }
    }

    fn value(&mut self, line: &mut Line<'a>) -> Result<Value> {
        if line.eat("Real") {
            line.expect("(")?;
            let bits = line.real()?;
            return line.expect(")").map(|()| Value::Real(bits));
        }
        if !line.eat("Immediate") {
            return self.address(line).map(Value::At);
        }
        line.expect("(")?;
        let constant = self.constant(line)?;
        line.expect(")")?;
        Ok(Value::Immediate(constant))
    }

    pub(in crate::listing) fn address(&mut self, line: &mut Line<'a>) -> Result<Address> {
        let form = line.take(Token::Name, "an address such as `Register(1)`")?;
        let narrow = form.parse().map_err(|_| line.error(format!("`{form}` is not an address")));
        line.expect("(")?;
        let address = match form {
            "Register" => Address::Register(register(line)?),
            "Float" => Address::Float(float_register(line)?),
            "Memory" => Address::Memory(self.constant(line)?),
            "Indirect" => Address::Indirect(register(line)?),
            "IndirectOffset" => {
                Address::IndirectOffset(register(line)?, self.constant(comma(line)?)?)
            }
            _ if let Ok(span) = form.parse() => {
                Address::Span(span, register(line)?, self.constant(comma(line)?)?)
            }
            _ => Address::Narrow(narrow?, register(line)?, self.constant(comma(line)?)?),
        };
        line.expect(")")?;
        Ok(address)
    }
}

fn comma<'l, 'a>(line: &'l mut Line<'a>) -> Result<&'l mut Line<'a>> {
    line.expect(",").map(|()| line)
}

fn register(line: &mut Line) -> Result<Register> {
    let number: i64 = line.integer("a register number")?;
    if number == Register::OBJECT_STACK.number().into() {
        return Ok(Register::OBJECT_STACK);
    }
    let register = u8::try_from(number).ok().and_then(Register::new);
    register.ok_or_else(|| line.error(format!("there is no register {number}: they are 0 to 64")))
}

fn float_register(line: &mut Line) -> Result<Register> {
    let number: i64 = line.integer("a register number")?;
    let register = u8::try_from(number).ok().and_then(Register::new);
    register
        .ok_or_else(|| line.error(format!("there is no float register {number}: they are 0 to 63")))
}
