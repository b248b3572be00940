//! Input and output. Services count nothing, even where they read or write memory.

mod conversion;
mod print;
mod scan;

use crate::trap::Trap;
use std::collections::VecDeque;
use std::io::{BufRead, Write};

const MAX_ARGUMENTS: usize = 4096;

pub(crate) struct Services<'a> {
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
    written: u64,
    flushed: u64,
    output_limit: u64,
    arguments: VecDeque<u32>,
}

impl<'a> Services<'a> {
    pub fn new(input: &'a mut dyn BufRead, output: &'a mut dyn Write, output_limit: u64) -> Self {
        Self { input, output, written: 0, flushed: 0, output_limit, arguments: VecDeque::new() }
    }

    pub fn get_char(&mut self) -> Result<i32, Trap> {
        Ok(self.take_if(|_| true)?.map_or(-1, i32::from))
    }

    pub fn put(&mut self, bytes: &[u8]) -> Result<(), Trap> {
        self.written += bytes.len() as u64;
        if self.written > self.output_limit {
            return Err(Trap::OutputLimit(self.output_limit));
        }
        Ok(self.output.write_all(bytes)?)
    }

    pub fn queue(&mut self, argument: u32) -> Result<(), Trap> {
        if self.arguments.len() == MAX_ARGUMENTS {
            return Err(Trap::Service(format!("more than {MAX_ARGUMENTS} arguments are queued")));
        }
        self.arguments.push_back(argument);
        Ok(())
    }

    fn argument(&mut self) -> Result<u32, Trap> {
        let missing = || Trap::Service("the format needs more arguments".into());
        self.arguments.pop_front().ok_or_else(missing)
    }

    fn peek(&mut self) -> Result<Option<u8>, Trap> {
        // A prompt must show before the program waits for its answer.
        if self.flushed < self.written {
            self.output.flush()?;
            self.flushed = self.written;
        }
        Ok(self.input.fill_buf()?.first().copied())
    }

    fn take_if(&mut self, wanted: impl FnOnce(u8) -> bool) -> Result<Option<u8>, Trap> {
        let byte = self.peek()?.filter(|&byte| wanted(byte));
        self.input.consume(byte.is_some().into());
        Ok(byte)
    }
}
