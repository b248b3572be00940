//! Printing and exiting. As in quadc, a service counts nothing and overwrites no register.
//!
//! `runtime/include/services.h` is the other side, and has the same numbers.

use super::format::{Arguments, format};
use super::memory::Memory;
use anyhow::{Context, Result, bail, ensure};

const EXIT: u32 = 0;
const ABORT: u32 = 1;
const PUT_CHAR: u32 = 2;
/// Starts a list of arguments, for one of the last three services.
const BEGIN: u32 = 3;
/// Adds its low and high words to the list. The last argument comes first.
const ARGUMENT: u32 = 4;
const FPRINTF: u32 = 5;
const SNPRINTF: u32 = 6;
const FWRITE: u32 = 7;

const STDOUT: u32 = 2;
const STDERR: u32 = 3;
/// As much as quadc allows by default.
const MOST_OUTPUT: usize = 64 << 20;

pub enum Reply {
    Value(u32),
    Exit(i32),
}

#[derive(Default)]
pub struct Services {
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    /// The lists that have been begun. To compute an argument may be to print, so they nest.
    lists: Vec<Arguments>,
}

impl Services {
    pub fn serve(
        &mut self,
        service: u32,
        first: u32,
        second: u32,
        memory: &mut Memory,
    ) -> Result<Reply> {
        let mut result = 0;
        match service {
            EXIT => return Ok(Reply::Exit(first as i32)),
            ABORT => bail!("it aborts"),
            PUT_CHAR => self.write(STDOUT, &[first as u8])?,
            BEGIN => self.lists.push(Arguments::default()),
            ARGUMENT => {
                let list = self.lists.last_mut().context("it passes an argument to no service")?;
                list.prepend(u64::from(second) << 32 | u64::from(first));
            }
            FPRINTF => result = self.fprintf(memory)?,
            SNPRINTF => result = self.snprintf(memory)?,
            FWRITE => result = self.fwrite(memory)?,
            _ => bail!("it asks for the unknown service {service}"),
        }
        Ok(Reply::Value(result))
    }

    fn fprintf(&mut self, memory: &Memory) -> Result<u32> {
        let mut arguments = self.take_list()?;
        let stream = arguments.word()?;
        let text = format(&mut arguments, memory)?;
        self.write(stream, &text)?;
        Ok(text.len() as u32)
    }

    fn snprintf(&mut self, memory: &mut Memory) -> Result<u32> {
        let mut arguments = self.take_list()?;
        let (buffer, size) = (arguments.word()?, arguments.word()?);
        let mut text = format(&mut arguments, memory)?;
        let whole_length = text.len() as u32;
        if size > 0 {
            text.truncate(size as usize - 1);
            text.push(0);
            memory.write(buffer, &text)?;
        }
        Ok(whole_length)
    }

    fn fwrite(&mut self, memory: &Memory) -> Result<u32> {
        let mut arguments = self.take_list()?;
        let (start, size, count) = (arguments.word()?, arguments.word()?, arguments.word()?);
        self.write(arguments.word()?, memory.read(start, size.saturating_mul(count) as usize)?)?;
        Ok(if size == 0 { 0 } else { count })
    }

    fn take_list(&mut self) -> Result<Arguments> {
        self.lists.pop().context("it calls a service without a list of arguments")
    }

    fn write(&mut self, stream: u32, bytes: &[u8]) -> Result<()> {
        let written = match stream {
            STDOUT => &mut self.stdout,
            STDERR => &mut self.stderr,
            _ => bail!("it writes to a stream that is not open"),
        };
        ensure!(written.len() + bytes.len() <= MOST_OUTPUT, "it prints too much");
        written.extend(bytes);
        Ok(())
    }
}
