//! From a word of machine code to an instruction.

/// The number of a register, from 0 to 31.
pub type Register = u8;

#[derive(Clone, Copy)]
pub struct Instruction {
    pub operation: Operation,
    /// `rd`. A register that the instruction does not name is x0, which is always zero.
    pub destination: Register,
    /// `rs1`.
    pub first: Register,
    /// `rs2`.
    pub second: Register,
    /// With its sign extended, or 0 if there is none.
    pub immediate: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    /// On `first`, and on `second` or the immediate. `lui` is an addition to x0.
    Compute(Operator),
    /// `auipc`.
    AddToPc,
    /// `jal`.
    Jump,
    /// `jalr`.
    JumpToRegister,
    Branch(Condition),
    Load(Width, Extension),
    Store(Width),
    /// The opcode `custom-0`, with the service's number in place of `funct7`.
    Service,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    ShiftRightArithmetic,
    Less,
    LessUnsigned,
    Xor,
    Or,
    And,
    Multiply,
    MultiplyHigh,
    MultiplyHighSignedByUnsigned,
    MultiplyHighUnsigned,
    Divide,
    DivideUnsigned,
    Remainder,
    RemainderUnsigned,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    NotLess,
    LessUnsigned,
    NotLessUnsigned,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    Byte,
    Half,
    Word,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Extension {
    Sign,
    Zero,
}

/// The ways in which an instruction's fields are laid out, by their letters in the manual.
enum Layout {
    R,
    I,
    /// As I, but the top bits of the immediate choose the operator.
    Shift,
    S,
    B,
    U,
    J,
    /// As R, but `funct7` is an immediate.
    Service,
}

/// Gives `None` for a word that is no instruction.
pub fn decode(word: u32) -> Option<Instruction> {
    let (operation, layout) = classify(word)?;
    let rd = bits(word, 11, 7) as Register;
    let rs1 = bits(word, 19, 15) as Register;
    let rs2 = bits(word, 24, 20) as Register;
    let (destination, first, second) = match layout {
        Layout::R | Layout::Service => (rd, rs1, rs2),
        Layout::I | Layout::Shift => (rd, rs1, 0),
        Layout::S | Layout::B => (0, rs1, rs2),
        Layout::U | Layout::J => (rd, 0, 0),
    };
    Some(Instruction { operation, destination, first, second, immediate: immediate(word, layout) })
}

fn classify(word: u32) -> Option<(Operation, Layout)> {
    let (opcode, funct3, funct7) = (bits(word, 6, 0), bits(word, 14, 12), bits(word, 31, 25));
    Some(match (opcode, funct3) {
        (0x37, _) => (Operation::Compute(Operator::Add), Layout::U),
        (0x17, _) => (Operation::AddToPc, Layout::U),
        (0x6f, _) => (Operation::Jump, Layout::J),
        (0x67, 0) => (Operation::JumpToRegister, Layout::I),
        (0x63, _) => (Operation::Branch(condition(funct3)?), Layout::B),
        (0x03, 0) => (Operation::Load(Width::Byte, Extension::Sign), Layout::I),
        (0x03, 1) => (Operation::Load(Width::Half, Extension::Sign), Layout::I),
        (0x03, 2) => (Operation::Load(Width::Word, Extension::Sign), Layout::I),
        (0x03, 4) => (Operation::Load(Width::Byte, Extension::Zero), Layout::I),
        (0x03, 5) => (Operation::Load(Width::Half, Extension::Zero), Layout::I),
        (0x23, 0) => (Operation::Store(Width::Byte), Layout::S),
        (0x23, 1) => (Operation::Store(Width::Half), Layout::S),
        (0x23, 2) => (Operation::Store(Width::Word), Layout::S),
        (0x13, 1 | 5) if funct7 == 0x01 => return None,
        (0x13, 1 | 5) => (Operation::Compute(operator(funct7, funct3)?), Layout::Shift),
        (0x13, _) => (Operation::Compute(operator(0, funct3)?), Layout::I),
        (0x33, _) => (Operation::Compute(operator(funct7, funct3)?), Layout::R),
        (0x0b, 0) => (Operation::Service, Layout::Service),
        _ => return None,
    })
}

fn operator(funct7: u32, funct3: u32) -> Option<Operator> {
    Some(match (funct7, funct3) {
        (0x00, 0) => Operator::Add,
        (0x00, 1) => Operator::ShiftLeft,
        (0x00, 2) => Operator::Less,
        (0x00, 3) => Operator::LessUnsigned,
        (0x00, 4) => Operator::Xor,
        (0x00, 5) => Operator::ShiftRight,
        (0x00, 6) => Operator::Or,
        (0x00, 7) => Operator::And,
        (0x20, 0) => Operator::Subtract,
        (0x20, 5) => Operator::ShiftRightArithmetic,
        (0x01, 0) => Operator::Multiply,
        (0x01, 1) => Operator::MultiplyHigh,
        (0x01, 2) => Operator::MultiplyHighSignedByUnsigned,
        (0x01, 3) => Operator::MultiplyHighUnsigned,
        (0x01, 4) => Operator::Divide,
        (0x01, 5) => Operator::DivideUnsigned,
        (0x01, 6) => Operator::Remainder,
        (0x01, 7) => Operator::RemainderUnsigned,
        _ => return None,
    })
}

fn condition(funct3: u32) -> Option<Condition> {
    Some(match funct3 {
        0 => Condition::Equal,
        1 => Condition::NotEqual,
        4 => Condition::Less,
        5 => Condition::NotLess,
        6 => Condition::LessUnsigned,
        7 => Condition::NotLessUnsigned,
        _ => return None,
    })
}

/// Gathers the pieces of an immediate. Its sign is always the word's top bit.
fn immediate(word: u32, layout: Layout) -> u32 {
    let sign = ((word as i32) >> 31) as u32;
    match layout {
        Layout::R => 0,
        Layout::I => sign << 11 | bits(word, 30, 20),
        Layout::Shift => bits(word, 24, 20),
        Layout::S => sign << 11 | bits(word, 30, 25) << 5 | bits(word, 11, 7),
        Layout::B => {
            sign << 12 | bits(word, 7, 7) << 11 | bits(word, 30, 25) << 5 | bits(word, 11, 8) << 1
        }
        Layout::U => bits(word, 31, 12) << 12,
        Layout::J => {
            let high = sign << 20 | bits(word, 19, 12) << 12;
            high | bits(word, 20, 20) << 11 | bits(word, 30, 21) << 1
        }
        Layout::Service => bits(word, 31, 25),
    }
}

/// The bits from `high` down to `low`, both included.
fn bits(word: u32, high: u32, low: u32) -> u32 {
    word >> low & ((2 << (high - low)) - 1)
}
