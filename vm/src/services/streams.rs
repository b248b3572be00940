//! C's streams. A `FILE *` is a small number: one more than the stream's descriptor.

use super::World;
use super::files::{Disk, FileId};
use super::scan::Source;
use crate::trap::Trap;

pub(super) const STDIN: u32 = 1;
pub(super) const STDOUT: u32 = 2;

/// Past this many open streams, `fopen` fails.
const MAX_OPEN: usize = 1024;
/// What each new file counts against the output limit, so that their number is bounded too.
const BYTES_PER_NAME: usize = 256;
const LONGEST_NAME: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
enum Backing {
    Input,
    Output,
    Errors,
    File(FileId),
}

pub(super) struct Stream {
    backing: Backing,
    can_read: bool,
    can_write: bool,
    /// Whether every write goes to the end.
    appends: bool,
    position: usize,
    /// Bytes to read again, the last first.
    pub pushed_back: Vec<u8>,
    pub is_at_end: bool,
    pub has_failed: bool,
}

impl Stream {
    /// `mode` is as for `fopen`.
    fn new(backing: Backing, mode: &[u8]) -> Self {
        Self {
            backing,
            can_read: mode.starts_with(b"r") || mode.contains(&b'+'),
            can_write: !mode.starts_with(b"r") || mode.contains(&b'+'),
            appends: mode.starts_with(b"a"),
            position: 0,
            pushed_back: Vec::new(),
            is_at_end: false,
            has_failed: false,
        }
    }
}

pub(super) struct Streams<'a> {
    world: World<'a>,
    pub disk: Disk<'a>,
    open: Vec<Option<Stream>>,
    /// For all streams together.
    pub output_limit: u64,
    written: u64,
    /// The standard stream that has been written since it was last flushed.
    unflushed: Option<Backing>,
}

fn find(open: &mut [Option<Stream>], handle: u32) -> Result<&mut Stream, Trap> {
    let index = handle.checked_sub(1).ok_or(Trap::NullAddress)?;
    let stream = open.get_mut(index as usize).and_then(Option::as_mut);
    stream.ok_or_else(|| Trap::Service("this `FILE *` is not an open stream".into()))
}

impl<'a> Streams<'a> {
    pub fn new(world: World<'a>, output_limit: u64) -> Self {
        let standard = [(Backing::Input, b"r"), (Backing::Output, b"w"), (Backing::Errors, b"w")];
        let open = standard.map(|(backing, mode)| Some(Stream::new(backing, mode))).into();
        let disk = Disk::new(world.files);
        Self { world, disk, open, output_limit, written: 0, unflushed: None }
    }

    pub fn get(&mut self, handle: u32) -> Result<&mut Stream, Trap> {
        find(&mut self.open, handle)
    }

    /// Gives the lowest free handle, or 0. A file without a name is temporary.
    pub fn open(&mut self, name: Option<&str>, mode: &[u8]) -> Result<u32, Trap> {
        let index = self.open.iter().position(Option::is_none).unwrap_or(self.open.len());
        let is_bad_name = name.is_some_and(|it| ["", "/"].contains(&it) || it.len() > LONGEST_NAME);
        if index == MAX_OPEN || is_bad_name {
            return Ok(0);
        }
        let file = match (mode.first(), name.and_then(|name| self.disk.find(name))) {
            (Some(b'w'), Some(_)) if mode.contains(&b'x') => return Ok(0),
            (Some(b'r' | b'a'), Some(file)) => file,
            (Some(b'w' | b'a'), _) => {
                self.count_output(BYTES_PER_NAME)?;
                self.disk.create(name)
            }
            _ => return Ok(0),
        };
        let mut stream = Stream::new(Backing::File(file), mode);
        if stream.appends && !stream.can_read {
            stream.position = self.disk.contents[file].len();
        }
        self.open.resize_with(self.open.len().max(index + 1), || None);
        self.open[index] = Some(stream);
        Ok(index as u32 + 1)
    }

    pub fn close(&mut self, handle: u32) -> Result<(), Trap> {
        self.get(handle)?;
        self.open[handle as usize - 1] = None;
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Trap> {
        match self.unflushed.take() {
            Some(Backing::Errors) => Ok(self.world.errors.flush()?),
            Some(_) => Ok(self.world.output.flush()?),
            None => Ok(()),
        }
    }

    pub fn read(&mut self, handle: u32) -> Result<Option<u8>, Trap> {
        // A prompt must show before the program waits for its answer.
        if self.get(handle)?.backing == Backing::Input {
            self.flush()?;
        }
        let stream = find(&mut self.open, handle)?;
        if let Some(byte) = stream.pushed_back.pop() {
            return Ok(Some(byte));
        }
        if !stream.can_read {
            stream.has_failed = true;
            return Ok(None);
        }
        let byte = match stream.backing {
            Backing::File(file) => self.disk.contents[file].get(stream.position).copied(),
            _ => self.world.input.fill_buf()?.first().copied(),
        };
        if stream.backing == Backing::Input {
            self.world.input.consume(byte.is_some().into());
        }
        stream.position += usize::from(byte.is_some());
        stream.is_at_end |= byte.is_none();
        Ok(byte)
    }

    /// Says whether the stream took the bytes.
    pub fn write(&mut self, handle: u32, bytes: &[u8]) -> Result<bool, Trap> {
        let stream = self.get(handle)?;
        if !stream.can_write {
            stream.has_failed = true;
            return Ok(false);
        }
        let backing = stream.backing;
        self.count_output(bytes.len())?;
        if let Backing::File(file) = backing {
            return self.write_file(handle, file, bytes).map(|()| true);
        }
        // On a terminal, output and errors must show in the order in which they were written.
        if self.unflushed != Some(backing) {
            self.flush()?;
            self.unflushed = Some(backing);
        }
        match backing {
            Backing::Errors => self.world.errors.write_all(bytes)?,
            _ => self.world.output.write_all(bytes)?,
        }
        Ok(true)
    }

    fn write_file(&mut self, handle: u32, file: FileId, bytes: &[u8]) -> Result<(), Trap> {
        let (length, stream) = (self.disk.contents[file].len(), self.get(handle)?);
        let start = if stream.appends { length } else { stream.position };
        let end = start + bytes.len();
        stream.position = end;
        // Writing past the end leaves a hole of zeros, which takes memory too.
        self.count_output(start.saturating_sub(length))?;
        let contents = self.disk.contents[file].to_mut();
        contents.resize(length.max(end), 0);
        contents[start..end].copy_from_slice(bytes);
        Ok(())
    }

    fn count_output(&mut self, bytes: usize) -> Result<(), Trap> {
        self.written += bytes as u64;
        if self.written > self.output_limit {
            return Err(Trap::OutputLimit(self.output_limit));
        }
        Ok(())
    }

    /// `None` for a standard stream, which is like a pipe.
    pub fn tell(&mut self, handle: u32) -> Result<Option<i32>, Trap> {
        let stream = self.get(handle)?;
        let position = stream.position.saturating_sub(stream.pushed_back.len());
        Ok(matches!(stream.backing, Backing::File(_)).then_some(position as i32))
    }

    /// `whence` is 0, 1 or 2: the start, the present position or the end. Says whether it worked.
    pub fn seek(&mut self, handle: u32, offset: i32, whence: u32) -> Result<bool, Trap> {
        let present = self.tell(handle)?;
        let stream = find(&mut self.open, handle)?;
        let Backing::File(file) = stream.backing else { return Ok(false) };
        let origin = match whence {
            0 => Some(0),
            1 => present,
            2 => Some(self.disk.contents[file].len() as i32),
            _ => None,
        };
        let Some(position @ 0..) = origin.and_then(|origin| origin.checked_add(offset)) else {
            return Ok(false);
        };
        (stream.position, stream.is_at_end) = (position as usize, false);
        stream.pushed_back.clear();
        Ok(true)
    }

    pub fn reader(&mut self, handle: u32) -> Reader<'_, 'a> {
        Reader { streams: self, handle }
    }
}

/// One stream, for `scanf` to read.
pub(super) struct Reader<'s, 'a> {
    streams: &'s mut Streams<'a>,
    handle: u32,
}

impl Source for Reader<'_, '_> {
    fn next(&mut self) -> Result<Option<u8>, Trap> {
        self.streams.read(self.handle)
    }

    fn put_back(&mut self, byte: u8) {
        self.streams.get(self.handle).expect("the byte came from it").pushed_back.push(byte);
    }
}
