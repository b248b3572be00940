//! The routines that `Service` runs.

use super::arguments::Arguments;
use super::failure::{self, Failure};
use super::field::Input;
use super::files::{checked_name, spelled_out};
use super::mode::Mode;
use super::print::print;
use super::scan::scan;
use super::scan_real::read_real;
use super::status;
use super::streams::{STDIN, STDOUT};
use super::{END, Services};
use crate::routine::Routine;
use crate::trap::Trap;
use rustc_apfloat::Float;
use rustc_apfloat::ieee::{Double, Single};

impl Routine {
    /// What it gives when it fails: a null pointer, a count of 0, or -1.
    pub(super) fn error_value(self) -> i32 {
        match self {
            Self::Open | Self::Freopen | Self::Fdopen | Self::Fgets => 0,
            Self::Fread | Self::Fwrite => 0,
            _ => END,
        }
    }
}

/// A routine's result, unless it fails.
type Outcome = Result<i32, Failure>;

impl Services<'_> {
    pub(super) fn perform(&mut self, routine: Routine, arguments: &mut Arguments) -> Outcome {
        use Routine::*;
        let descriptors = &mut self.streams.descriptors;
        match routine {
            // Formats.
            Printf | Vprintf => {
                self.print_to_stream(STDOUT, &take_format(routine, arguments)?, arguments)
            }
            Fprintf | Vfprintf => {
                let stream = arguments.word()?;
                self.print_to_stream(stream, &take_format(routine, arguments)?, arguments)
            }
            Sprintf | Vsprintf | Snprintf | Vsnprintf => self.print_to_string(routine, arguments),
            Scanf | Vscanf => {
                let input = Input::of_stream(&mut self.streams, STDIN);
                scan(input, &take_format(routine, arguments)?, arguments)
            }
            Fscanf | Vfscanf => {
                let input = Input::of_stream(&mut self.streams, arguments.word()?);
                scan(input, &take_format(routine, arguments)?, arguments)
            }
            Sscanf | Vsscanf => {
                let input = Input::of_text(arguments.word()?);
                scan(input, &take_format(routine, arguments)?, arguments)
            }
            ParseDouble => self.parse_real::<Double>(arguments),
            ParseFloat => self.parse_real::<Single>(arguments),

            // Reading and writing streams.
            Fgetc => Ok(self.streams.read(arguments.word()?)?.map_or(END, i32::from)),
            Ungetc => {
                let character = arguments.word()? as i32;
                let stream = self.streams.get(arguments.word()?)?;
                let is_taken = character != END && stream.push_back(character as u8);
                Ok(if is_taken { character & 0xff } else { END })
            }
            Fgets => self.read_line(arguments),
            Fread => self.read_items(arguments),
            Fputc => {
                let byte = arguments.word()? as u8;
                self.streams.write(arguments.word()?, &[byte]).map(|()| byte.into())
            }
            Fputs => {
                let text = arguments.string()?;
                self.streams.write(arguments.word()?, &text).map(|()| 1)
            }
            Fwrite => self.write_items(arguments),

            // The state of a stream.
            Fseek => {
                let (stream, offset) = (arguments.word()?, arguments.word()? as i32);
                self.streams.seek(stream, offset, arguments.word()?).map(|()| 0)
            }
            Ftell => self.streams.tell(arguments.word()?),
            Feof => Ok(self.streams.get(arguments.word()?)?.is_at_end.into()),
            Ferror => Ok(self.streams.get(arguments.word()?)?.has_failed.into()),
            Clearerr => {
                let stream = self.streams.get(arguments.word()?)?;
                (stream.is_at_end, stream.has_failed) = (false, false);
                Ok(0)
            }
            // Without an argument, it is as with a null one.
            Fflush => Ok(self.streams.flush(arguments.word().unwrap_or(0)).map(|()| 0)?),

            // Opening and closing streams.
            Open => {
                let (name, mode) = (take_optional_name(arguments)?, take_mode(arguments)?);
                Ok(self.streams.open(name.as_deref(), mode)? as i32)
            }
            Freopen => {
                let (name, mode) = (take_optional_name(arguments)?, take_mode(arguments)?);
                Ok(self.streams.reopen(arguments.word()?, name.as_deref(), mode)? as i32)
            }
            Fdopen => {
                let (number, mode) = (arguments.word()? as usize, take_mode(arguments)?);
                Ok(self.streams.adopt(number, mode)? as i32)
            }
            Fclose => self.streams.close(arguments.word()?).map(|()| 0),
            IsOpen => Ok(self.streams.get(arguments.word()?).is_ok().into()),
            Stdin => Ok(STDIN as i32),

            // Names and descriptors.
            Remove => Ok(descriptors.disk.remove(&take_name(arguments)?).map(|()| 0)?),
            Rename => {
                let (old, new) = (take_name(arguments)?, take_name(arguments)?);
                descriptors.rename(&old, &new).map(|()| 0)
            }
            OpenDescriptor => {
                let (name, mode) = (take_name(arguments)?, Mode::from_flags(arguments.word()?)?);
                let number = descriptors.lowest_free(0)?;
                descriptors.open(number, Some(&name), mode).map(|()| number as i32)
            }
            Describe => {
                let (name, number) = (take_optional_name(arguments)?, arguments.word()? as usize);
                let description = status::describe(name.as_deref(), number, descriptors)?;
                arguments.store(description.words().map(u32::to_le_bytes).as_flattened())?;
                Ok(0)
            }
            Resize => {
                let (name, number) = (take_optional_name(arguments)?, arguments.word()? as usize);
                status::resize(name.as_deref(), number, arguments.word()? as i32, descriptors)
                    .map(|()| 0)
            }
            Duplicate => {
                let (number, least) = (arguments.word()? as usize, arguments.word()? as usize);
                Ok(descriptors.duplicate(number, least)? as i32)
            }
            MakeFolder => descriptors.make_folder(&take_name(arguments)?).map(|()| 0),
            NextEntry => {
                let (folder, start) = (take_name(arguments)?, arguments.word()?);
                let last = spelled_out(&arguments.memory.read_string(start, None)?);
                let Some(next) = descriptors.disk.entry_after(&folder, &last) else { return Ok(0) };
                arguments.memory.write_bytes(start, &[next.as_bytes(), &[0]].concat())?;
                Ok(1)
            }
            Pipe => {
                let ends = descriptors.open_pipe()?.map(|number| (number as u32).to_le_bytes());
                arguments.store(ends.as_flattened())?;
                Ok(0)
            }
            Read => {
                let (number, start) = (arguments.word()? as usize, arguments.word()?);
                let bytes = descriptors.read(number, arguments.word()? as usize)?;
                arguments.memory.write_bytes(start, &bytes)?;
                Ok(bytes.len() as i32)
            }
            Write => {
                let number = arguments.word()? as usize;
                let (start, count) = (arguments.word()?, arguments.word()?);
                let bytes = arguments.memory.read_bytes(start, count)?;
                descriptors.write(number, &bytes).map(|()| count as i32)
            }
            Lseek => {
                let (number, offset) = (arguments.word()? as usize, arguments.word()? as i32);
                Ok(descriptors.seek(number, offset.into(), arguments.word()?)?)
            }
            Close => Ok(descriptors.close(arguments.word()? as usize).map(|()| 0)?),

            // The rest.
            Argc => Ok(self.command_line.argc as i32),
            Argv => Ok(self.command_line.argv as i32),
            Errno => Ok(self.command_line.errno as i32),
            Tick => {
                let before = self.ticks;
                self.ticks = before.wrapping_add(1);
                Ok(before)
            }
            MultiplyAdd => {
                let result = libm::fma(arguments.real()?, arguments.real()?, arguments.real()?);
                Ok(arguments.store(&result.to_le_bytes()).map(|()| 0)?)
            }
        }
    }

    pub(super) fn print_to_stream(
        &mut self,
        stream: u32,
        format: &[u8],
        arguments: &mut Arguments,
    ) -> Outcome {
        let text = print(format, arguments, self.streams.descriptors.output_limit)?;
        self.streams.write(stream, &text).map(|()| text.len() as i32)
    }

    fn print_to_string(&mut self, routine: Routine, arguments: &mut Arguments) -> Outcome {
        let start = arguments.word()?;
        let has_size = matches!(routine, Routine::Snprintf | Routine::Vsnprintf);
        let size = if has_size { arguments.word()? as usize } else { usize::MAX };
        let format = take_format(routine, arguments)?;
        let mut text = print(&format, arguments, self.streams.descriptors.output_limit)?;
        let length = text.len() as i32;
        if let Some(room) = size.checked_sub(1) {
            text.truncate(room);
            text.push(0);
            arguments.memory.write_bytes(start, &text)?;
        }
        Ok(length)
    }

    /// Where no number starts, the value is 0 and has no bytes.
    fn parse_real<F: Float>(&mut self, arguments: &mut Arguments) -> Outcome {
        let mut input = Input::of_text(arguments.word()?);
        let mut field = input.field(arguments.memory);
        field.skip_spaces()?;
        let Some(real) = read_real(&mut field)? else {
            arguments.store(&vec![0; F::BITS / 8])?;
            return Ok(0);
        };
        let rounded = real.round::<F>();
        arguments.store(&rounded.bytes)?;
        if rounded.is_out_of_range {
            self.set_errno(failure::Errno::OutOfRange, arguments.memory)?;
        }
        Ok(real.end as i32)
    }

    fn read_line(&mut self, arguments: &mut Arguments) -> Outcome {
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
        arguments.memory.write_bytes(start, &line)?;
        Ok(start as i32)
    }

    fn read_items(&mut self, arguments: &mut Arguments) -> Outcome {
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

    fn write_items(&mut self, arguments: &mut Arguments) -> Outcome {
        let (start, size, count) = (arguments.word()?, arguments.word()?, arguments.word()?);
        let bytes = arguments.memory.read_bytes(start, size.saturating_mul(count))?;
        // C says that writing nothing leaves the stream as it is.
        if bytes.is_empty() {
            return Ok(0);
        }
        self.streams.write(arguments.word()?, &bytes).map(|()| count as i32)
    }
}

fn take_name(arguments: &mut Arguments) -> Result<String, Failure> {
    Ok(checked_name(&arguments.string()?)?)
}

/// `None` for a null pointer.
fn take_optional_name(arguments: &mut Arguments) -> Result<Option<String>, Failure> {
    match arguments.optional_string()? {
        Some(path) => Ok(Some(checked_name(&path)?)),
        None => Ok(None),
    }
}

fn take_mode(arguments: &mut Arguments) -> Result<Mode, Failure> {
    Ok(Mode::from_text(&arguments.string()?)?)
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
