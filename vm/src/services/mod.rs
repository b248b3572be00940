//! What a program can ask of the world. Services count nothing, even where they read or write memory.

mod arguments;
mod command_line;
mod conversion;
mod files;
mod print;
mod print_real;
mod routines;
mod scan;
mod scan_real;
mod streams;

pub(crate) use command_line::CommandLine;
pub use files::{Files, file_name};
pub use routines::Routine;

use crate::memory::Memory;
use crate::trap::Trap;
use arguments::Arguments;
use std::collections::VecDeque;
use std::io::{BufRead, Write};
use streams::{STDIN, STDOUT, Streams};

/// In words.
const MAX_QUEUE: usize = 4096;

/// C's `EOF`.
const END: i32 = -1;

/// All that a run can see or change outside the machine.
pub struct World<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    /// The files that exist. What the program writes goes to copies.
    pub files: &'a Files,
}

pub(crate) struct Services<'a> {
    streams: Streams<'a>,
    command_line: CommandLine,
    queue: VecDeque<u32>,
    /// How often the clock has been read.
    ticks: i32,
}

impl<'a> Services<'a> {
    pub fn new(world: World<'a>, command_line: CommandLine, output_limit: u64) -> Self {
        let streams = Streams::new(world, output_limit);
        Self { streams, command_line, queue: VecDeque::new(), ticks: 0 }
    }

    pub fn into_written_files(self) -> Files {
        self.streams.disk.into_written()
    }

    pub fn get_char(&mut self) -> Result<i32, Trap> {
        Ok(self.streams.read(STDIN)?.map_or(END, i32::from))
    }

    pub fn put_char(&mut self, byte: u8) -> Result<(), Trap> {
        self.streams.write(STDOUT, &[byte]).map(drop)
    }

    pub fn queue(&mut self, word: u32) -> Result<(), Trap> {
        if self.queue.len() == MAX_QUEUE {
            return Err(Trap::Service(format!("more than {MAX_QUEUE} arguments are queued")));
        }
        self.queue.push_back(word);
        Ok(())
    }

    /// `printf`, with the format in the instruction.
    pub fn print(&mut self, format: &[u8], memory: &mut Memory) -> Result<i32, Trap> {
        let mut arguments = Arguments::queued(std::mem::take(&mut self.queue), memory);
        self.print_to_stream(STDOUT, format, &mut arguments)
    }

    /// `scanf`, likewise.
    pub fn scan(&mut self, format: &[u8], memory: &mut Memory) -> Result<i32, Trap> {
        let mut arguments = Arguments::queued(std::mem::take(&mut self.queue), memory);
        scan::scan(&mut self.streams.reader(STDIN), format, &mut arguments)
    }

    fn print_to_stream(
        &mut self,
        stream: u32,
        format: &[u8],
        arguments: &mut Arguments,
    ) -> Result<i32, Trap> {
        let text = print::print(format, arguments, self.streams.output_limit)?;
        Ok(if self.streams.write(stream, &text)? { text.len() as i32 } else { END })
    }
}
