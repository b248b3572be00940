//! The routines that `Service` runs.

use super::arguments::Arguments;
use super::files::file_name;
use super::print::print;
use super::scan::scan;
use super::streams::{STDIN, STDOUT};
use super::{END, Services};
use crate::memory::Memory;
use crate::trap::Trap;
use std::collections::VecDeque;
use strum::{Display, EnumString};

/// Each takes the arguments of the C function that it is named after, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Routine {
    Printf,
    Fprintf,
    Sprintf,
    Snprintf,
    Vprintf,
    Vfprintf,
    Vsprintf,
    Vsnprintf,
    Scanf,
    Fscanf,
    Sscanf,
    Vscanf,
    Vfscanf,
    Vsscanf,
    Fgetc,
    Ungetc,
    Fgets,
    Fread,
    Fputc,
    Fputs,
    Fwrite,
    Fseek,
    Ftell,
    Feof,
    Ferror,
    Clearerr,
    Fflush,
    Fclose,
    Remove,
    Rename,
    /// As `fopen`. A null name makes a temporary file.
    Open,
    /// Whether a handle is that of an open stream.
    IsOpen,
    /// The handle of the standard input.
    Stdin,
    Argc,
    Argv,
    /// How often it has run before. This is the only clock, so no allocator can affect time.
    Tick,
    /// Takes three `double`s, and where to put their fused multiply-add.
    MultiplyAdd,
}

/// 0 for success, as in C.
fn status(has_worked: bool) -> i32 {
    if has_worked { 0 } else { END }
}

fn name_at(start: u32, memory: &mut Memory) -> Result<String, Trap> {
    Ok(file_name(&String::from_utf8_lossy(&memory.read_string(start, None)?)))
}

fn take_name(arguments: &mut Arguments) -> Result<String, Trap> {
    name_at(arguments.word()?, arguments.memory)
}

impl Services<'_> {
    pub fn run(&mut self, routine: Routine, memory: &mut Memory) -> Result<i32, Trap> {
        use Routine::*;
        let arguments = &mut Arguments::queued(std::mem::take(&mut self.queue), memory);
        Ok(match routine {
            Printf | Vprintf | Fprintf | Vfprintf => {
                let names_a_stream = matches!(routine, Fprintf | Vfprintf);
                let stream = if names_a_stream { arguments.word()? } else { STDOUT };
                self.print_to_stream(stream, &take_format(routine, arguments)?, arguments)?
            }
            Sprintf | Vsprintf | Snprintf | Vsnprintf => {
                self.print_to_string(routine, arguments)?
            }
            Scanf | Vscanf | Fscanf | Vfscanf => {
                let names_a_stream = matches!(routine, Fscanf | Vfscanf);
                let stream = if names_a_stream { arguments.word()? } else { STDIN };
                scan(
                    &mut self.streams.reader(stream),
                    &take_format(routine, arguments)?,
                    arguments,
                )?
            }
            Sscanf | Vsscanf => {
                let mut text = VecDeque::from(arguments.string()?);
                scan(&mut text, &take_format(routine, arguments)?, arguments)?
            }
            Fgetc => self.streams.read(arguments.word()?)?.map_or(END, i32::from),
            Ungetc => self.unget(arguments.word()? as i32, arguments.word()?)?,
            Fgets => self.read_line(arguments)?,
            Fread => self.read_items(arguments)?,
            Fputc => {
                let byte = arguments.word()? as u8;
                if self.streams.write(arguments.word()?, &[byte])? { byte.into() } else { END }
            }
            Fputs => {
                let text = arguments.string()?;
                if self.streams.write(arguments.word()?, &text)? { 1 } else { END }
            }
            Fwrite => {
                let (start, size, count) =
                    (arguments.word()?, arguments.word()?, arguments.word()?);
                let bytes = arguments.memory.read_bytes(start, size.saturating_mul(count))?;
                let is_written = self.streams.write(arguments.word()?, &bytes)?;
                if is_written && size > 0 { count as i32 } else { 0 }
            }
            Fseek => {
                let (stream, offset) = (arguments.word()?, arguments.word()? as i32);
                status(self.streams.seek(stream, offset, arguments.word()?)?)
            }
            Ftell => self.streams.tell(arguments.word()?)?.unwrap_or(END),
            Feof => self.streams.get(arguments.word()?)?.is_at_end.into(),
            Ferror => self.streams.get(arguments.word()?)?.has_failed.into(),
            Clearerr => {
                let stream = self.streams.get(arguments.word()?)?;
                (stream.is_at_end, stream.has_failed) = (false, false);
                0
            }
            Fflush => self.streams.flush().map(|()| 0)?,
            Fclose => self.streams.close(arguments.word()?).map(|()| 0)?,
            Remove => status(self.streams.disk.remove(&take_name(arguments)?)),
            Rename => {
                status(self.streams.disk.rename(&take_name(arguments)?, &take_name(arguments)?))
            }
            Open => {
                let name = match arguments.word()? {
                    0 => None,
                    start => Some(name_at(start, arguments.memory)?),
                };
                self.streams.open(name.as_deref(), &arguments.string()?)? as i32
            }
            IsOpen => self.streams.get(arguments.word()?).is_ok().into(),
            Stdin => STDIN as i32,
            Argc => self.command_line.argc as i32,
            Argv => self.command_line.argv as i32,
            Tick => {
                let before = self.ticks;
                self.ticks = before.wrapping_add(1);
                before
            }
            MultiplyAdd => {
                let result = libm::fma(arguments.real()?, arguments.real()?, arguments.real()?);
                arguments.store(&result.to_le_bytes()).map(|()| 0)?
            }
        })
    }

    fn print_to_string(
        &mut self,
        routine: Routine,
        arguments: &mut Arguments,
    ) -> Result<i32, Trap> {
        let start = arguments.word()?;
        let has_size = matches!(routine, Routine::Snprintf | Routine::Vsnprintf);
        let size = if has_size { arguments.word()? as usize } else { usize::MAX };
        let format = take_format(routine, arguments)?;
        let mut text = print(&format, arguments, self.streams.output_limit)?;
        let length = text.len() as i32;
        if let Some(room) = size.checked_sub(1) {
            text.truncate(room);
            text.push(0);
            arguments.memory.write_bytes(start, &text)?;
        }
        Ok(length)
    }

    fn unget(&mut self, character: i32, stream: u32) -> Result<i32, Trap> {
        const MOST_PUSHED_BACK: usize = 4096;
        let stream = self.streams.get(stream)?;
        if character == END || stream.pushed_back.len() >= MOST_PUSHED_BACK {
            return Ok(END);
        }
        stream.pushed_back.push(character as u8);
        stream.is_at_end = false;
        Ok(character & 0xff)
    }

    fn read_line(&mut self, arguments: &mut Arguments) -> Result<i32, Trap> {
        let (start, size, stream) =
            (arguments.word()?, arguments.word()? as i32, arguments.word()?);
        let mut line = Vec::new();
        while (line.len() as i32) < size.saturating_sub(1)
            && line.last() != Some(&b'\n')
            && let Some(byte) = self.streams.read(stream)?
        {
            line.push(byte);
        }
        if line.is_empty() && size != 1 {
            return Ok(0);
        }
        line.push(0);
        arguments.memory.write_bytes(start, &line).map(|()| start as i32)
    }

    fn read_items(&mut self, arguments: &mut Arguments) -> Result<i32, Trap> {
        let (start, size, count) = (arguments.word()?, arguments.word()?, arguments.word()?);
        let (stream, mut done) = (arguments.word()?, 0);
        while done < size.saturating_mul(count)
            && let Some(byte) = self.streams.read(stream)?
        {
            arguments.memory.write_bytes(start.wrapping_add(done), &[byte])?;
            done += 1;
        }
        Ok(done.checked_div(size).unwrap_or(0) as i32)
    }
}

/// After the format, a `v` routine's arguments go on in its list.
fn take_format(routine: Routine, arguments: &mut Arguments) -> Result<Vec<u8>, Trap> {
    use Routine::*;
    let format = arguments.string()?;
    if matches!(routine, Vprintf | Vfprintf | Vsprintf | Vsnprintf | Vscanf | Vfscanf | Vsscanf) {
        arguments.follow_list()?;
    }
    Ok(format)
}
