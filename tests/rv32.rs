//! The counter of `benches/peers`, on programs of a few words. It needs no RISC-V tools: each word is
//! what GNU `as` makes of the text beside it, and each result follows from the RISC-V manual.

#[path = "../benches/peers/rv32/mod.rs"]
mod rv32;

use anyhow::Result;
use rv32::{Image, Registers, Run};

const START: u32 = 0x10000;
/// Where the data of a test lies, a little after its code.
const DATA: u32 = START + 0x2000;
const MIN: i32 = i32::MIN;

const A1: u32 = 11;
const A2: u32 = 12;

// The services, as `.insn r 0x0b, 0, NUMBER, rd, rs1, rs2`.
const EXIT_WITH_A0: u32 = 0x0005_000b;
const PUT_CHAR_A1: u32 = 0x0405_800b;
const BEGIN: u32 = 0x0600_000b;
const ARGUMENT_A1_A2: u32 = 0x08c5_800b;
const FPRINTF_TO_A0: u32 = 0x0a00_050b;
const SNPRINTF_TO_A0: u32 = 0x0c00_050b;

/// An ELF file with one segment, which has the code and then the data.
fn executable(code: &[u32], data: &[u8]) -> Vec<u8> {
    let mut segment: Vec<u8> = code.iter().flat_map(|word| word.to_le_bytes()).collect();
    segment.resize((DATA - START) as usize, 0);
    segment.extend(data);
    let size = segment.len() as u32;

    // An executable for machine 243, with a header of 52 bytes and one of 32 for the segment.
    let header = [243 << 16 | 2, 1, START, 52, 0, 0, 32 << 16 | 52, 1, 0];
    let segment_header = [1, 52 + 32, START, START, size, size, 7, 4];
    let mut file = b"\x7fELF\x01\x01\x01\0\0\0\0\0\0\0\0\0".to_vec();
    file.extend(header.iter().chain(&segment_header).flat_map(|word| word.to_le_bytes()));
    file.extend(segment);
    file
}

/// `lui` and `addi`. The second adds a signed number, so the first rounds.
fn set(register: u32, value: u32) -> [u32; 2] {
    let upper = value.wrapping_add(0x800) & !0xfff;
    [upper | register << 7 | 0x37, value << 20 | register << 15 | register << 7 | 0x13]
}

/// Runs the code with these values in a1 and a2, and exits with a0.
fn run_with(k: usize, a1: i32, a2: i32, code: &[u32], data: &[u8]) -> Result<Run> {
    let whole = [&set(A1, a1 as u32), &set(A2, a2 as u32), code, &[EXIT_WITH_A0]].concat();
    rv32::run(Image::from_elf(&executable(&whole, data))?, Registers::new(k)?, 1000)
}

fn run(a1: i32, a2: i32, code: &[u32]) -> Run {
    run_with(8, a1, a2, code, &[]).unwrap()
}

fn failure(a1: i32, code: &[u32]) -> String {
    run_with(8, a1, 0, code, &[]).err().expect("the run should fail").to_string()
}

/// The test's file has a segment but no sections, so none of it is known to be instructions.
#[test]
fn executed_instructions_are_counted_and_data_is_no_part_of_the_size() {
    // Two instructions set each register, and one exits.
    assert_eq!(run(0, 0, &[]).instructions, 5);
    assert_eq!(Image::from_elf(&executable(&[], &[7; 64])).unwrap().size, 0);
}

#[test]
fn arithmetic_gives_the_manuals_results() {
    // The text, its word, a1, a2, and then a0.
    let cases = [
        ("add", 0x00c5_8533, i32::MAX, 1, MIN),
        ("sub", 0x40c5_8533, 3, 5, -2),
        ("sll", 0x00c5_9533, 3, 33, 6),
        ("slt", 0x00c5_a533, -1, 1, 1),
        ("sltu", 0x00c5_b533, -1, 1, 0),
        ("xor", 0x00c5_c533, 12, 10, 6),
        ("srl", 0x00c5_d533, MIN, 31, 1),
        ("sra", 0x40c5_d533, MIN, 31, -1),
        ("or", 0x00c5_e533, 12, 10, 14),
        ("and", 0x00c5_f533, 12, 10, 8),
        ("mul", 0x02c5_8533, 0x10001, 0x10001, 0x20001),
        ("mulh", 0x02c5_9533, -1, -1, 0),
        ("mulhsu", 0x02c5_a533, -1, -1, -1),
        ("mulhsu", 0x02c5_a533, 2, -1, 1),
        ("mulhu", 0x02c5_b533, -1, -1, -2),
        ("div", 0x02c5_c533, -7, 2, -3),
        ("div", 0x02c5_c533, 7, 0, -1),
        ("div", 0x02c5_c533, MIN, -1, MIN),
        ("divu", 0x02c5_d533, -1, 2, i32::MAX),
        ("divu", 0x02c5_d533, 7, 0, -1),
        ("rem", 0x02c5_e533, -7, 2, -1),
        ("rem", 0x02c5_e533, 7, 0, 7),
        ("rem", 0x02c5_e533, MIN, -1, 0),
        ("remu", 0x02c5_f533, -1, 10, 5),
        ("remu", 0x02c5_f533, 7, 0, 7),
        ("addi -2048", 0x8005_8513, 48, 9, -2000),
        ("slti -1", 0xfff5_a513, 0, 9, 0),
        ("sltiu -1", 0xfff5_b513, 0, 9, 1),
        ("xori -1", 0xfff5_c513, 5, 9, -6),
        ("ori 0x700", 0x7005_e513, 0x101, 9, 0x701),
        ("andi -16", 0xff05_f513, 0x12345, 9, 0x12340),
        ("slli 31", 0x01f5_9513, 1, 9, MIN),
        ("srli 4", 0x0045_d513, -16, 9, 0x0fff_ffff),
        ("srai 4", 0x4045_d513, -16, 9, -1),
        ("lui 0xfffff", 0xffff_f537, 9, 9, -4096),
        // Four instructions come before it.
        ("auipc 1", 0x0000_1517, 9, 9, 0x11010),
    ];
    for (text, word, a1, a2, a0) in cases {
        let run = run(a1, a2, &[word]);
        assert_eq!((run.exit_code, run.traffic), (a0, 0), "{text} of {a1} and {a2}");
    }
}

#[test]
fn zero_stays_zero() {
    // addi zero, a1, 1; mv a0, zero
    assert_eq!(run(5, 0, &[0x0015_8013, 0x0000_0513]).exit_code, 0);
}

#[test]
fn branches_compare_with_and_without_sign() {
    // Whether each is taken from a1 and a2 of -1 and 1, of 1 and 1, and of 1 and -1.
    let cases = [
        ("beq", 0x00c5_8463, [false, true, false]),
        ("bne", 0x00c5_9463, [true, false, true]),
        ("blt", 0x00c5_c463, [true, false, false]),
        ("bge", 0x00c5_d463, [false, true, true]),
        ("bltu", 0x00c5_e463, [false, false, true]),
        ("bgeu", 0x00c5_f463, [true, true, false]),
    ];
    for (text, word, expected) in cases {
        // It branches over `li a0, 1`.
        let is_taken = |(a1, a2)| run(a1, a2, &[word, 0x0010_0513]).exit_code == 0;
        assert_eq!([(-1, 1), (1, 1), (1, -1)].map(is_taken), expected, "{text}");
    }
}

#[test]
fn a_loop_counts_its_accesses_each_time() {
    // sw a1, -8(sp); add a0, a0, a1; addi a1, a1, -1; bnez a1, .-12
    let run = run(100, 0, &[0xfeb1_2c23, 0x00b5_0533, 0xfff5_8593, 0xfe05_9ae3]);
    assert_eq!((run.exit_code, run.traffic), (5050, 100));
}

#[test]
fn jumps_link_and_go_far() {
    // jal ra, .+0x1808, over words that are no instructions
    let mut code = vec![0; 0x1808 / 4];
    code[0] = 0x0090_10ef;
    // mv a0, ra
    code.push(0x0000_8513);
    assert_eq!(run(0, 0, &code).exit_code, 0x10014);

    // jalr a0, 5(a1), which drops the odd bit and lands after the next word
    assert_eq!(run(0x10014, 0, &[0x0055_8567, 0]).exit_code, 0x10014);
}

#[test]
fn loads_extend_and_stores_keep_to_their_width() {
    const STORE_WORD: u32 = 0xfeb1_2c23; // sw a1, -8(sp)
    const LOAD_WORD: u32 = 0xff81_2503; // lw a0, -8(sp)
    let cases: [(&str, &[u32], i32); 8] = [
        ("lw", &[STORE_WORD, LOAD_WORD], 0x1234_8685),
        ("lb", &[STORE_WORD, 0xff81_0503], -0x7b),
        ("lbu", &[STORE_WORD, 0xff81_4503], 0x85),
        ("lh", &[STORE_WORD, 0xff81_1503], -0x797b),
        ("lhu", &[STORE_WORD, 0xff81_5503], 0x8685),
        ("lhu at an odd address", &[STORE_WORD, 0xff91_5503], 0x3486),
        ("sh a2", &[STORE_WORD, 0xfec1_1c23, LOAD_WORD], 0x1234_ffff),
        ("sb a2 at the next byte", &[STORE_WORD, 0xfec1_0ca3, LOAD_WORD], 0x1234_ff85),
    ];
    for (text, code, a0) in cases {
        let run = run(0x1234_8685, -1, code);
        assert_eq!((run.exit_code, run.traffic), (a0, code.len() as u64), "{text}");
    }
}

#[test]
fn a_reserved_argument_register_costs_as_a_word_of_the_stack() {
    // mv a4, a1; add a0, a4, a4
    let code = [0x0005_8713, 0x00e7_0533];
    for (k, traffic) in [(8, 2), (16, 0)] {
        let run = run_with(k, 21, 0, &code, &[]).unwrap();
        assert_eq!((run.exit_code, run.traffic), (42, traffic));
    }
}

#[test]
fn any_other_reserved_register_ends_the_run() {
    // mv s4, a1
    assert_eq!(failure(0, &[0x0005_8a13]), "it uses the reserved register x20");
    assert!(run_with(16, 0, 0, &[0x0005_8a13], &[]).is_ok());

    // t0 may hold a frame's size: lui t0, 0xfffff; add sp, sp, t0
    assert_eq!(run(0, 0, &[0xffff_f2b7, 0x0051_0133]).traffic, 0);
    // But it may not hold a variable: mv t0, a1, or mv a0, t0
    for word in [0x0005_8293, 0x0002_8513] {
        assert_eq!(failure(0, &[word]), "it uses the reserved register x5");
    }
}

#[test]
fn k_registers_are_left() {
    for k in [8, 16, 24] {
        let registers = Registers::new(k).unwrap();
        // Of the 32, the first five are never allocated.
        assert_eq!(32 - 5 - registers.reserved().len(), registers.k());
    }
    for k in [0, 6, 9, 26] {
        assert!(Registers::new(k).is_err());
    }
}

#[test]
fn a_wrong_program_gets_an_error() {
    // lw a0, 0(zero)
    assert!(failure(0, &[0x0000_2503]).contains("address 0x0"));
    // jr a1
    assert!(failure(4, &[0x0005_8067]).contains("outside its code"));
    // j .
    assert!(failure(0, &[0x0000_006f]).contains("does not finish"));
    assert!(failure(0, &[0]).contains("no instruction"));
    assert!(Image::from_elf(b"int main(void) {}").is_err());
}

/// The code that calls a service with a list of arguments.
fn call(service: u32, arguments: &[i64]) -> Vec<u32> {
    let mut code = vec![BEGIN];
    for &argument in arguments.iter().rev() {
        code.extend(set(A1, argument as u32));
        code.extend(set(A2, (argument >> 32) as u32));
        code.push(ARGUMENT_A1_A2);
    }
    code.push(service);
    code
}

#[test]
fn printing_is_free_and_follows_c() {
    // The data starts with a string for `%s`.
    let word = i64::from(DATA);
    let cases: [(&str, &[i64], &str); 7] = [
        ("%d %u %ld %%", &[-1, -1, 7], "-1 4294967295 7 %"),
        ("%lld %llx", &[i64::MIN, 1 << 40], "-9223372036854775808 10000000000"),
        ("[%5d][%-5d][%05d][%+d]", &[-42, 42, -42, 42], "[  -42][42   ][-0042][+42]"),
        ("%#x %#06X %#o %.3d %.0d", &[255, 255, 8, 7, 0], "0xff 0X00FF 010 007 "),
        ("%hhd %hu", &[0x1ff, 0x10001], "-1 1"),
        ("%c %s %.2s %6s", &[65, word, word, word], "A word wo   word"),
        ("[%*d][%.*s]", &[-3, 1, 3, word], "[1  ][wor]"),
    ];
    for (format, values, expected) in cases {
        let code = call(FPRINTF_TO_A0, &[&[2, word + 5], values].concat());
        let run = run_with(8, 0, 0, &code, format!("word\0{format}\0").as_bytes()).unwrap();
        assert_eq!(String::from_utf8_lossy(&run.stdout), expected);
        assert_eq!((run.exit_code as usize, run.traffic), (expected.len(), 0));
    }
    assert_eq!(run(65, 0, &[PUT_CHAR_A1]).stdout, b"A");
}

#[test]
fn snprintf_cuts_its_text_short() {
    // snprintf(buffer, 4, "%d", 123456), and then fprintf(stderr, buffer)
    let (format, buffer) = (i64::from(DATA), i64::from(DATA) + 3);
    let mut code = call(SNPRINTF_TO_A0, &[buffer, 4, format, 123_456]);
    code.extend(call(FPRINTF_TO_A0, &[3, buffer]));
    assert_eq!(run_with(8, 0, 0, &code, b"%d\0........").unwrap().stderr, b"123");
}
