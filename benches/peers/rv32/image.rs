//! A linked program, as it lies in memory before it starts.

use super::memory::Memory;
use anyhow::{Context, Result, ensure};
use elf::endian::LittleEndian;
use elf::{ElfBytes, abi};
use std::ops::Range;

/// Four times quadc's, since frames differ.
const STACK_BYTES: u64 = 64 << 20;

pub struct Image {
    /// The stack is at its end.
    pub(super) memory: Memory,
    /// The addresses that may be executed.
    pub(super) code: Range<u32>,
    pub(super) entry: u32,
    /// The instructions in its functions. The segment of code may hold constants too.
    pub size: u64,
}

impl Image {
    pub fn from_elf(bytes: &[u8]) -> Result<Self> {
        let file = ElfBytes::<LittleEndian>::minimal_parse(bytes)?;
        ensure!(file.ehdr.e_machine == abi::EM_RISCV, "the executable is not for RISC-V");
        let segments = file.segments().context("the executable has no segments")?;
        let loaded: Vec<_> = segments.iter().filter(|it| it.p_type == abi::PT_LOAD).collect();

        // Make room for the highest segment and the stack. What the file does not fill stays zero.
        let end = loaded.iter().map(|segment| segment.p_vaddr + segment.p_memsz).max();
        let size = u32::try_from(end.unwrap_or(0).next_multiple_of(16) + STACK_BYTES);
        let mut memory = Memory::zeroed(size.context("it does not fit in 32 bits of memory")?);

        // Copy the segments in, and note which has the code.
        let mut code = 0..0;
        for segment in &loaded {
            let start = segment.p_vaddr as u32;
            memory.write(start, file.segment_data(segment)?)?;
            if segment.p_flags & abi::PF_X != 0 {
                ensure!(code.is_empty(), "the executable has two segments of code");
                code = start..start + segment.p_filesz as u32;
            }
        }
        let sections = file.section_headers().into_iter().flatten();
        let text = sections.filter(|it| it.sh_flags & u64::from(abi::SHF_EXECINSTR) != 0);
        let size = text.map(|it| it.sh_size / 4).sum();
        Ok(Self { memory, code, entry: file.ehdr.e_entry as u32, size })
    }
}
