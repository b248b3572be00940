//! Writes an instruction in the short syntax.

use super::{Access, PREFIXES, SYMBOLS, register_named};
use crate::instruction::{Address, Constant, Instruction, Operator, Register, Value};
use crate::listing::print::{quoted, real};
use crate::program::Program;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

/// A name for each instruction that a branch or a call goes to.
#[derive(Default)]
pub(in crate::listing) struct Labels {
    functions: BTreeMap<usize, String>,
    local: BTreeMap<usize, String>,
}

impl Labels {
    pub fn new(program: &Program) -> Self {
        let functions: BTreeMap<usize, String> =
            program.functions.iter().map(|it| (it.start, it.name.clone())).collect();
        let mut targets = BTreeSet::new();
        for (pc, statement) in program.code.iter().enumerate() {
            let target =
                statement.instruction.offset().and_then(|it| pc.checked_add_signed(it as isize));
            // The compiler notes a callee. A mere loop may also go back to a function's start.
            let is_call = |to: &usize| functions.contains_key(to) && statement.note.is_some();
            targets.extend(target.filter(|to| *to <= program.code.len() && !is_call(to)));
        }
        let local = targets.into_iter().zip(1..).map(|(pc, number)| (pc, format!(".L{number}")));
        Self { functions, local: local.collect() }
    }

    pub fn local(&self, pc: usize) -> Option<&str> {
        self.local.get(&pc).map(String::as_str)
    }

    pub fn target(&self, from: usize, offset: i32) -> Option<&str> {
        let to = from.checked_add_signed(offset as isize)?;
        self.local(to).or(self.functions.get(&to).map(String::as_str))
    }
}

pub(in crate::listing) struct Short<'a> {
    pub program: &'a Program,
    pub labels: &'a Labels,
}

impl Display for Register {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Self::STACK => f.write_str("sp"),
            Self::OBJECT_STACK => f.write_str("osp"),
            Self::LINK => f.write_str("link"),
            _ => write!(f, "r{}", self.number()),
        }
    }
}

fn lower_case(name: impl Display) -> String {
    name.to_string().to_lowercase()
}

fn symbol(operator: Operator) -> String {
    let symbol = SYMBOLS.iter().find(|(own, _)| *own == operator);
    symbol.map_or_else(|| lower_case(operator), |(_, symbol)| symbol.to_string())
}

impl Short<'_> {
    pub fn instruction(&self, f: &mut Formatter, pc: usize) -> fmt::Result {
        let (place, value) = (|it| self.place(it), |it| self.value(it));
        let target =
            |offset| self.labels.target(pc, offset).map_or(format!("{offset:+}"), Into::into);
        // A result that is dropped is not shown.
        let result = |to| match to {
            Address::Register(Register::ZERO) => String::new(),
            _ => format!("{} = ", place(to)),
        };
        match self.program.code[pc].instruction {
            Instruction::Move(to, from) if to.is_memory() => {
                write!(f, "store {}, {}", place(to), value(from))
            }
            Instruction::Move(to, Value::At(from)) if from.is_memory() => {
                write!(f, "load {}, {}", place(to), place(from))
            }
            Instruction::Move(to, from) => write!(f, "{} = {}", place(to), value(from)),
            Instruction::Quad(to, operator, a, b) => {
                write!(f, "{} = {} {} {}", place(to), value(a), symbol(operator), value(b))
            }
            Instruction::FloatQuad(to, operator, a, b) => {
                write!(f, "{} = {} {} {}", place(to), value(a), lower_case(operator), value(b))
            }
            Instruction::Unary(to, function, a) => {
                write!(f, "{} = {}({})", place(to), lower_case(function), value(a))
            }
            Instruction::BranchIfZero(Register::ZERO, offset) => {
                write!(f, "goto {}", target(offset))
            }
            Instruction::BranchIfZero(on, offset) => write!(f, "ifz {on} goto {}", target(offset)),
            Instruction::BranchIf(operator, a, b, offset) => {
                write!(
                    f,
                    "if {} {} {} goto {}",
                    value(a),
                    symbol(operator),
                    value(b),
                    target(offset)
                )
            }
            Instruction::BranchIndirect(Register::LINK) => write!(f, "return"),
            Instruction::BranchIndirect(to) => write!(f, "goto *{to}"),
            Instruction::JumpSubroutine(offset) => write!(f, "call {}", target(offset)),
            Instruction::JumpSubroutineIndirect(to) => write!(f, "call *{to}"),
            Instruction::Halt(exit_code) => write!(f, "halt({})", value(exit_code)),
            Instruction::Abort(ref message) => write!(f, "abort({})", quoted(message)),
            Instruction::GetChar(to) => write!(f, "{}getchar()", result(to)),
            Instruction::PutChar(byte) => write!(f, "putchar({})", value(byte)),
            Instruction::Argument(word) => write!(f, "argument({})", value(word)),
            Instruction::Print(to, ref text) => write!(f, "{}print({})", result(to), quoted(text)),
            Instruction::Scan(to, ref text) => write!(f, "{}scan({})", result(to), quoted(text)),
            Instruction::Service(to, routine) => write!(f, "{}{routine}()", result(to)),
        }
    }

    fn value(&self, value: Value) -> impl Display {
        fmt::from_fn(move |f| match value {
            Value::Immediate(Constant { symbol: None, offset }) => write!(f, "{offset}"),
            Value::Immediate(constant) => write!(f, "{}", self.address_of(constant)),
            Value::Real(bits) => f.write_str(&real(bits)),
            Value::At(address) => self.place(address).fmt(f),
        })
    }

    fn address_of(&self, constant: Constant) -> String {
        match constant {
            Constant { symbol: Some((1, _)), offset: 0 } => {
                format!("&{}", self.program.constant(constant))
            }
            _ => format!("&({})", self.program.constant(constant)),
        }
    }

    pub fn place(&self, address: Address) -> impl Display {
        fmt::from_fn(move |f| match address {
            Address::Register(register) => register.fmt(f),
            Address::Float(register) => write!(f, "f{}", register.number()),
            Address::Memory(at) => write!(f, "[{}]", self.offset(at)),
            Address::Indirect(base) => write!(f, "[{base}]"),
            Address::IndirectOffset(base, at) => write!(f, "[{base}{}]", self.added(at)),
            Address::Narrow(narrow, base, at) => self.sized(f, Access::Narrow(narrow), base, at),
            Address::Span(span, base, at) => self.sized(f, Access::Span(span), base, at),
        })
    }

    fn sized(
        &self,
        f: &mut Formatter,
        access: Access,
        base: Register,
        at: Constant,
    ) -> fmt::Result {
        let (_, prefix) = PREFIXES.iter().find(|it| it.0 == access).expect("each has a prefix");
        let added = if at == 0.into() { String::new() } else { self.added(at) };
        match base {
            Register::ZERO => write!(f, "{prefix}[{}]", self.offset(at)),
            _ if base.is_stack_pointer() => {
                write!(f, "{prefix}[{}*{base}{added}]", access.per_word())
            }
            _ => write!(f, "{prefix}[{base}{added}]"),
        }
    }

    /// Inside brackets a symbol needs its `&` only if it is named like a register.
    fn offset(&self, at: Constant) -> String {
        match at.symbol {
            Some((_, symbol)) if register_named(&self.program.data[symbol].name).is_some() => {
                self.address_of(at)
            }
            _ => self.program.constant(at).to_string(),
        }
    }

    fn added(&self, at: Constant) -> String {
        if at.symbol.is_none() {
            format!("{:+}", at.offset)
        } else {
            format!("+{}", self.offset(at))
        }
    }
}
