//! The machine derives its counts from jumps. Here they are counted one step at a time, by an
//! interpreter whose final registers and memory must match too.

use crate::support::{options, random_program, run};
use fastrand::Rng;
use quadc::{OptLevel, Program, Registry};
use quadc_vm::{
    Address, Class, Constant, Files, FloatFunction, FloatOperator, Instruction, Kind, Limits,
    Machine, Narrow, Operator, Span, Value, World, parse_listing,
};
use rstest::rstest;
use std::collections::{BTreeMap, HashMap};
use std::io::sink;
use std::ops::Range;

const FIRST_ADDRESS: u32 = 1024;
/// Above the stacks: `argv`, and the program's name.
const COMMAND_LINE_WORDS: u32 = 4;

#[derive(Debug, Default, PartialEq)]
struct Tally {
    /// The instruction that trapped.
    trap: Option<usize>,
    executions: Vec<u64>,
    /// Loads, stores, accesses to statics' homes, moves, and accesses to floats.
    counts: [u64; 5],
    registers: Vec<u32>,
    /// The words that are not zero, by address.
    memory: BTreeMap<u32, u32>,
}

struct Interpreter<'a> {
    program: &'a quadc_vm::Program,
    addresses: Vec<u32>,
    stack: Range<u32>,
    object_stack: Range<u32>,
    registers: [u32; 65],
    floats: [f64; 64],
    /// By byte.
    memory: HashMap<u64, u8>,
    counts: [u64; 5],
}

impl Interpreter<'_> {
    fn constant(&self, constant: Constant) -> u32 {
        let base = constant
            .symbol
            .map_or(0, |(scale, it)| u32::from(scale) * self.addresses[it.as_u32() as usize]);
        base.wrapping_add(constant.offset as u32)
    }

    /// Counts an access, and gives the addresses of its bytes. `None` traps.
    fn locate(&mut self, address: Address, counter: usize) -> Option<Range<u64>> {
        // The size of the unit that the address counts in, and of the access.
        let (base, offset, unit, size) = match address {
            Address::Memory(at) => (0, at, 4, 4),
            Address::Register(base) | Address::Float(base) | Address::Indirect(base) => {
                (base.number(), 0.into(), 4, 4)
            }
            Address::IndirectOffset(base, offset) => (base.number(), offset, 4, 4),
            Address::Narrow(Narrow::Byte | Narrow::SignedByte, base, offset) => {
                (base.number(), offset, 1, 1)
            }
            Address::Narrow(_, base, offset) => (base.number(), offset, 2, 2),
            Address::Span(Span::Word | Span::Float, base, offset) => (base.number(), offset, 1, 4),
            Address::Span(Span::Double, base, offset) => (base.number(), offset, 1, 8),
            Address::Span(_, base, offset) => (base.number(), offset, 1, 2),
        };
        let at = self.registers[base as usize]
            .wrapping_mul(if base == 62 || base == 64 { 4 / unit } else { 1 })
            .wrapping_add(self.constant(offset));
        let first = u64::from(at) * u64::from(unit);
        if first < 4 * u64::from(FIRST_ADDRESS)
            || first + size > 4 * u64::from(self.object_stack.end + COMMAND_LINE_WORDS)
        {
            return None;
        }
        self.counts[counter] += 1;
        self.counts[4] += u64::from(address.is_float());
        let mut data = self.program.data.values().zip(&self.addresses);
        self.counts[2] += u64::from(data.any(|(it, &at)| it.is_home && u64::from(at) == first / 4));
        Some(first..first + size)
    }

    fn read(&mut self, value: Value) -> Option<u32> {
        let address = match value {
            Value::Immediate(constant) => return Some(self.constant(constant)),
            Value::At(Address::Register(it)) => return Some(self.registers[it.number() as usize]),
            Value::At(address) => address,
            Value::Real(_) => panic!("the parser lets no float in here"),
        };
        let bytes = self.locate(address, 0)?;
        let byte = |at| u32::from(self.memory.get(&at).copied().unwrap_or(0));
        let value = bytes.rev().fold(0, |value, at| value << 8 | byte(at));
        Some(match address {
            Address::Narrow(Narrow::SignedByte, ..) => value as i8 as u32,
            Address::Narrow(Narrow::SignedHalf, ..) | Address::Span(Span::SignedHalf, ..) => {
                value as i16 as u32
            }
            _ => value,
        })
    }

    fn write(&mut self, to: Address, value: u32) -> Option<()> {
        match to {
            Address::Register(it) if it.number() == 0 => {}
            Address::Register(it)
                if it.number() == 62 && (value as i32) < self.stack.start as i32
                    || it.number() == 64 && (value as i32) < self.object_stack.start as i32 =>
            {
                return None;
            }
            Address::Register(it) => self.registers[it.number() as usize] = value,
            _ => {
                let bytes = self.locate(to, 1)?;
                self.memory.extend(bytes.zip(value.to_le_bytes()));
            }
        }
        Some(())
    }

    fn read_float(&mut self, value: Value) -> Option<f64> {
        let address = match value {
            Value::Real(bits) => return Some(f64::from_bits(bits)),
            Value::At(Address::Float(it)) => return Some(self.floats[it.number() as usize]),
            Value::At(address) => address,
            Value::Immediate(_) => panic!("the parser lets no integer in here"),
        };
        let bytes: Vec<u8> =
            self.locate(address, 0)?.map(|at| self.memory.get(&at).copied().unwrap_or(0)).collect();
        Some(match bytes[..].try_into() {
            Ok(single) => f32::from_le_bytes(single).into(),
            Err(_) => f64::from_le_bytes(bytes.try_into().unwrap()),
        })
    }

    /// It is a whole number if it goes to an integer register.
    fn write_float(&mut self, to: Address, value: f64) -> Option<()> {
        let bytes: Vec<u8> = match to {
            Address::Float(it) => {
                self.floats[it.number() as usize] = value;
                return Some(());
            }
            Address::Span(Span::Float, ..) => (value as f32).to_le_bytes().into(),
            Address::Span(Span::Double, ..) => value.to_le_bytes().into(),
            _ => return self.write(to, value as i64 as u32),
        };
        let places = self.locate(to, 1)?;
        self.memory.extend(places.zip(bytes));
        Some(())
    }

    /// Only the functions that the random programs use.
    fn unary(&mut self, function: FloatFunction, operand: Value) -> Option<f64> {
        Some(match function {
            FloatFunction::FromInt => (self.read(operand)? as i32).into(),
            FloatFunction::FromUnsigned => self.read(operand)?.into(),
            FloatFunction::Neg => -self.read_float(operand)?,
            FloatFunction::ToSingle => (self.read_float(operand)? as f32).into(),
            FloatFunction::Fabs => self.read_float(operand)?.abs(),
            FloatFunction::Sqrt => self.read_float(operand)?.sqrt(),
            FloatFunction::Floor => self.read_float(operand)?.floor(),
            _ => self.read_float(operand)?.trunc(),
        })
    }

    /// Gives the next instruction. The tested programs ignore what `Print` returns.
    fn step(&mut self, pc: usize) -> Option<usize> {
        let end = self.program.code.len();
        let relative = |offset: i32| pc.checked_add_signed(offset as isize);
        let next = match self.program.code[pc].instruction {
            Instruction::Move(to, from) => {
                self.counts[3] +=
                    u64::from(!to.is_memory() && matches!(from, Value::At(it) if !it.is_memory()));
                match to.is_float() {
                    true => self.read_float(from).and_then(|value| self.write_float(to, value)),
                    false => self.read(from).and_then(|value| self.write(to, value)),
                }
                .map(|()| pc + 1)
            }
            Instruction::FloatQuad(to, operator, a, b) => {
                let value = operate_on_floats(operator, self.read_float(a)?, self.read_float(b)?);
                self.write_float(to, value).map(|()| pc + 1)
            }
            Instruction::Unary(to, function, a) => {
                let value = self.unary(function, a)?;
                self.write_float(to, value).map(|()| pc + 1)
            }
            Instruction::JumpSubroutineIndirect(pointer) => {
                let pointer = self.read(pointer.into())?;
                let (data, _) = self
                    .program
                    .data
                    .values()
                    .zip(&self.addresses)
                    .find(|(_, at)| 4 * **at == pointer)?;
                self.registers[63] = pc as u32 + 1;
                Some(self.program.functions[data.function?].start)
            }
            Instruction::Quad(to, operator, a, b) => {
                let value = operate(operator, self.read(a)?, self.read(b)?)?;
                self.write(to, value).map(|()| pc + 1)
            }
            Instruction::BranchIfZero(on, offset) => {
                relative(if self.read(on.into())? == 0 { offset } else { 1 })
            }
            Instruction::BranchIf(..) => unreachable!("C has none"),
            Instruction::BranchIndirect(to) => Some(self.read(to.into())? as usize),
            Instruction::JumpSubroutine(offset) => {
                self.registers[63] = pc as u32 + 1;
                relative(offset)
            }
            Instruction::Halt(_) => Some(end),
            Instruction::Abort(_) => None,
            _ => Some(pc + 1),
        };
        next.filter(|&next| next <= end)
    }
}

/// Through the midend's operators, which share no code with the machine's.
fn operate(operator: Operator, a: u32, b: u32) -> Option<u32> {
    let names = "Add + Sub - Mul * Div / Rem % And & Or | Xor ^ Shl << Shr >> Eq == Ne != Lt < Le <= Gt > Ge >=";
    let name = operator.to_string();
    let symbol = names
        .split(' ')
        .skip_while(|it| *it != name)
        .nth(1)
        .map_or(name.to_lowercase(), String::from);
    symbol
        .parse::<quadc_midend::tac::BinaryOp>()
        .unwrap()
        .evaluate(a as i32, b as i32)
        .map(|it| it as u32)
}

/// Likewise.
fn operate_on_floats(operator: FloatOperator, a: f64, b: f64) -> f64 {
    match operator.to_string().to_lowercase().parse::<quadc_midend::tac::FloatOp>() {
        Ok(op) => op.evaluate(a, b).unwrap(),
        Err(_) => f64::from_bits(a.to_bits() ^ b.to_bits()),
    }
}

fn step_by_step(program: &quadc_vm::Program, limits: Limits) -> Tally {
    let mut end = FIRST_ADDRESS;
    let addresses = program.data.values().map(|data| {
        let least = if data.array_words.is_some() { 64 } else { 4 };
        end = end.next_multiple_of(data.alignment.unwrap_or(0).max(least) / 4) + data.words();
        end - data.words()
    });
    let (addresses, stack) = (addresses.collect(), end..end + limits.stack_words);
    let has_objects =
        program.code.iter().any(|it| format!("{:?}", it.instruction).contains("Register(64)"));
    let object_stack = stack.end..stack.end + if has_objects { limits.stack_words } else { 0 };
    let mut it = Interpreter {
        program,
        addresses,
        stack,
        object_stack,
        registers: [0; 65],
        floats: [0.0; 64],
        memory: HashMap::new(),
        counts: [0; 5],
    };
    for (data, start) in program.data.values().zip(it.addresses.clone()) {
        for &(offset, word) in &data.initial {
            let bytes = it.constant(word).to_le_bytes();
            it.memory.extend((4 * u64::from(start + offset)..).zip(bytes));
        }
    }
    let argv = 4 * it.object_stack.end;
    let command_line = [(argv + 8).to_le_bytes(), [0; 4], *b"a.ou", *b"t\0\0\0"];
    it.memory.extend((u64::from(argv)..).zip(command_line.concat()));
    (it.registers[62], it.registers[63]) = (it.stack.end, program.code.len() as u32);
    it.registers[64] = it.object_stack.end;
    let mut tally = Tally { executions: vec![0; program.code.len()], ..Tally::default() };
    let (mut pc, mut steps) =
        (program.entry.as_ref().map_or(0, |entry| program.functions[entry.function].start), 0);
    while pc < program.code.len() {
        let Some(next) = (steps < limits.steps).then(|| it.step(pc)).flatten() else {
            tally.trap = Some(pc);
            break;
        };
        tally.executions[pc] += 1;
        (tally.counts, pc, steps) = (it.counts, next, steps + 1);
    }
    tally.registers = it.registers.to_vec();
    for (at, byte) in it.memory.into_iter().filter(|&(_, byte)| byte != 0) {
        *tally.memory.entry((at / 4) as u32).or_default() |= u32::from(byte) << (at % 4 * 8);
    }
    tally
}

fn nonzero_words(memory: &[u32]) -> BTreeMap<u32, u32> {
    const BLANK: [u32; 1024] = [0; 1024];
    let mut words = BTreeMap::new();
    // The heap is large and mostly untouched.
    for (start, page) in (FIRST_ADDRESS..).step_by(BLANK.len()).zip(memory.chunks(BLANK.len())) {
        if page != BLANK {
            words.extend((start..).zip(page.iter().copied()).filter(|&(_, word)| word != 0));
        }
    }
    words
}

/// Says whether the run trapped.
fn assert_agreement(listing: &str, limits: Limits) -> bool {
    let program = parse_listing("test.quad", listing).unwrap();
    let world = World {
        input: &mut &b""[..],
        output: &mut sink(),
        errors: &mut sink(),
        files: &Files::new(),
    };
    let run = Machine::new(&program, limits, &[]).unwrap().run(world);
    let kinds = Kind::ALL.map(|kind| run.counts.of_kind(kind));
    let [loads, stores] = [kinds.map(|it| it.loads), kinds.map(|it| it.stores)];
    let floats =
        Kind::ALL.map(|kind| run.counts.of(Class::Float, kind)).map(|it| it.loads + it.stores);
    let counts = [
        loads.iter().sum(),
        stores.iter().sum(),
        loads[1] + stores[1],
        run.counts.moves,
        floats.iter().sum(),
    ];
    assert_eq!(run.counts.instructions, run.executions.iter().sum::<u64>());
    let tally = Tally {
        trap: run.outcome.err().map(|(_, pc)| pc),
        executions: run.executions,
        counts,
        registers: run.registers.to_vec(),
        memory: nonzero_words(&run.memory),
    };
    assert_eq!(tally, step_by_step(&program, limits), "{limits:?}\n{listing}");
    tally.trap.is_some()
}

#[test]
fn compiled_programs_agree_to_the_end_or_to_any_limit() {
    let (mut rng, registry, mut traps) = (Rng::with_seed(1), Registry::new(), 0);
    for seed in 0..24 {
        let program = random_program(seed, 3, 14, &options(OptLevel::O1, 1));
        let listing = program.compile(registry.all()[seed as usize % 8], 4).unwrap().to_string();
        assert!(!assert_agreement(&listing, Limits::default()));
        traps += usize::from(assert_agreement(
            &listing,
            Limits { steps: rng.u64(..6000), ..Limits::default() },
        ));
        traps += usize::from(assert_agreement(
            &listing,
            Limits { stack_words: rng.u32(..150), ..Limits::default() },
        ));
    }
    assert!(traps > 12);
}

fn random_instruction(rng: &mut Rng) -> String {
    let stack = if rng.bool() { 62 } else { 64 };
    let address = |rng: &mut Rng| match rng.u8(..40) {
        0 => format!("IndirectOffset({}, 1030)", rng.u8(..4)),
        1 => format!("Indirect({})", rng.u8(..4)),
        2..=5 => format!("Memory({})", rng.u32(1024..1030)),
        6 | 7 => format!(
            "{}({stack}, -{})",
            ["Byte", "SignedByte", "Half", "SignedHalf"][rng.usize(..4)],
            rng.u8(1..9)
        ),
        8..=10 => {
            let span = ["WordAt", "HalfAt", "SignedHalfAt"][rng.usize(..3)];
            match rng.bool() {
                true => format!("{span}({stack}, -{})", rng.u8(2..12)),
                false => format!("{span}({}, {})", rng.u8(..4), rng.u32(4096..4120)),
            }
        }
        _ => format!("Register({})", rng.u8(..5)),
    };
    let value = |rng: &mut Rng| {
        if rng.u8(..3) == 0 { format!("Immediate({})", rng.i32(-3..9)) } else { address(rng) }
    };
    let operators = "Add Add Add Add2 Add4 Add8 Sub Mul MulHighU Div RemU And Xor Shl Shr ShrU Ror Extend Eq Ne Lt Le Gt Ge LtU LeU GtU GeU";
    match rng.u8(..24) {
        0..=3 => format!("BranchIfZero({}, {})", rng.u8(..5), rng.i32(-4..5)),
        4 => format!("JumpSubroutine({})", rng.i32(-3..5)),
        5 => format!("BranchIndirect({})", [63, 63, 1][rng.usize(..3)]),
        6 => format!("Quad(Register({stack}), Sub, Register({stack}), Immediate({}))", rng.u8(..3)),
        7..=11 => format!("Move({}, {})", address(rng), value(rng)),
        _ => format!(
            "Quad({}, {}, {}, {})",
            address(rng),
            operators.split(' ').nth(rng.usize(..28)).unwrap(),
            value(rng),
            value(rng)
        ),
    }
}

#[test]
fn arbitrary_instructions_agree_through_every_trap() {
    let mut rng = Rng::with_seed(2);
    let traps = (0..4000).filter(|_| {
        let listing: Vec<String> = (0..14).map(|_| random_instruction(&mut rng)).collect();
        assert_agreement(
            &format!(".format 4\n{}", listing.join("\n")),
            Limits { steps: rng.u64(..300), stack_words: 40, ..Limits::default() },
        )
    });
    assert!((1000..3900).contains(&traps.count()));
}

/// Under `memory` at K = 2, which also stores every temporary. As [program, static, spill, call].
#[rstest]
#[case::a_static("static int s; int main(void) { s = 1; return s; }", [0, 2, 0, 0])]
#[case::its_address_taken("static int s; int main(void) { *&s = 1; s = 2; }", [2, 0, 0, 0])]
#[case::volatile("int main(void) { volatile int v = 1; v = 1; v; }", [3, 0, 1, 0])]
#[case::a_narrow_local("int main(void) { char c = 1; return c; }", [0, 0, 2, 0])]
#[case::the_link_and_a_stack_argument("int f(int a, int b, int c) { return c; } int main(void) { f(1, 2, 3); }", [0, 0, 0, 4])]
#[case::a_double_is_one_access("static double s, a[2]; int main(void) { s = 1; a[1] = s; }", [1, 2, 0, 0])]
#[case::a_long_long_is_two("static long long s, a[2]; int main(void) { s = 1; a[1] = s; }", [2, 4, 0, 0])]
#[case::a_float_on_the_stack("double f(double a, double b, double c) { return c; } int main(void) { f(1, 2, 3); }", [0, 0, 0, 4])]
#[case::a_high_word("long long f(void) { return 1; } int main(void) { f(); }", [0, 0, 0, 3])]
#[case::services("int main(void) { putchar(65); printf(\"%s\", \"text\"); }", [0; 4])]
fn each_access_has_its_kind(#[case] source: &str, #[case] expected: [u64; 4]) {
    let kinds = run(
        &Program::from_source("kinds.c", source, &options(OptLevel::O0, 0)).unwrap(),
        "memory",
        2,
    )
    .counts
    .by_kind;
    assert_eq!(
        [kinds.program, kinds.statics, kinds.spill, kinds.call].map(|it| it.traffic()),
        expected
    );
}

/// Each of the 100 rounds must make so many accesses to volatile words, at least.
#[rstest]
#[case::assigned("to = from;", 4)]
#[case::nested("outer[0] = outer[1];", 4)]
#[case::passed("take(from);", 2)]
#[case::returned("give();", 2)]
#[case::initialised("struct port own = { 1, i };", 2)]
#[case::initialised_by_a_copy("volatile struct plain own = plain;", 2)]
#[case::constant("struct port own = fixed;", 4)]
#[case::chosen("struct plain own = i & 1 ? port : plain;", 1)]
#[case::after_a_comma("struct plain own = (0, port);", 2)]
#[case::discarded("port; (void)port;", 4)]
#[case::initialised_by_a_call("volatile struct plain own = make();", 2)]
fn no_pass_removes_an_access_to_a_volatile_member(#[case] statement: &str, #[case] accesses: u64) {
    let source = format!(
        "struct port {{ volatile int a, b; }} to, from;
         const struct port fixed = {{ 1, 2 }};
         struct {{ struct port inner[1]; }} outer[2];
         struct plain {{ int a, b; }} plain;
         volatile struct plain port;
         static struct plain make(void) {{ return (struct plain){{ 1, 2 }}; }}
         static void take(struct port unused) {{}}
         static struct port give(void) {{ return from; }}
         int main(void) {{ for (int i = 0; i < 100; i++) {{ {statement} }} }}"
    );
    let program = Program::from_source("port.c", &source, &options(OptLevel::O3, 0)).unwrap();
    assert!(run(&program, "mincut", 8).counts.by_kind.program.traffic() >= 100 * accesses);
}
