//! C's streams. A `FILE *` is a *handle*: one more than the number of the stream's descriptor. To
//! that, a stream adds two indicators and the bytes of `ungetc`. It has no buffer.

use super::descriptors::{Descriptors, SEEK_CUR, SEEK_END};
use super::failure::{Errno, Failure};
use super::mode::{Mode, Rights};
use crate::trap::Trap;

pub(super) const STDIN: u32 = 1;
pub(super) const STDOUT: u32 = 2;

/// Past this many bytes, `ungetc` fails.
const MOST_PUSHED_BACK: usize = 4096;

pub(super) struct Stream {
    rights: Rights,
    /// Bytes to read again, the last first.
    pushed_back: Vec<u8>,
    /// While this is set, nothing is read, even if the file has grown.
    pub is_at_end: bool,
    pub has_failed: bool,
}

impl Stream {
    fn new(rights: Rights) -> Self {
        Self { rights, pushed_back: Vec::new(), is_at_end: false, has_failed: false }
    }

    /// Says whether the stream took the byte.
    pub fn push_back(&mut self, byte: u8) -> bool {
        if self.pushed_back.len() == MOST_PUSHED_BACK {
            return false;
        }
        self.pushed_back.push(byte);
        self.is_at_end = false;
        true
    }
}

pub(super) struct Streams<'a> {
    pub descriptors: Descriptors<'a>,
    /// By the numbers of their descriptors. A stream outlives a descriptor that `close` is given.
    open: Vec<Option<Stream>>,
}

/// The handle must be one that [`Streams::get`] accepts.
fn descriptor_of(handle: u32) -> usize {
    handle as usize - 1
}

impl<'a> Streams<'a> {
    pub fn new(descriptors: Descriptors<'a>) -> Self {
        let standard = [Rights::READ, Rights::WRITE, Rights::WRITE];
        Self { descriptors, open: standard.map(|rights| Some(Stream::new(rights))).into() }
    }

    pub fn get(&mut self, handle: u32) -> Result<&mut Stream, Trap> {
        let number = handle.checked_sub(1).ok_or(Trap::NullAddress)?;
        let stream = self.open.get_mut(number as usize).and_then(Option::as_mut);
        stream.ok_or_else(|| Trap::Service("this `FILE *` is not an open stream".into()))
    }

    /// As `fopen`. A file without a name is temporary.
    pub fn open(&mut self, name: Option<&str>, mode: Mode) -> Result<u32, Failure> {
        let number = self.descriptors.lowest_free(0)?;
        self.descriptors.open(number, name, mode)?;
        Ok(self.start(number, mode))
    }

    /// As `freopen`. Without a name, the stream keeps its file.
    pub fn reopen(&mut self, handle: u32, name: Option<&str>, mode: Mode) -> Result<u32, Failure> {
        self.get(handle)?;
        let number = descriptor_of(handle);
        if name.is_some() {
            // C says to ignore a failure to close.
            _ = self.close(handle);
            self.descriptors.open(number, name, mode)?;
        } else {
            self.descriptors.reopen(number, mode)?;
        }
        Ok(self.start(number, mode))
    }

    /// As `fdopen`.
    pub fn adopt(&mut self, number: usize, mode: Mode) -> Result<u32, Errno> {
        self.descriptors.adapt(number, mode)?;
        // A descriptor has only one handle, so a second stream on it adds its rights to the first.
        let earlier = self.open.get(number).and_then(Option::as_ref);
        let rights = match earlier {
            Some(stream) if !mode.rights.includes(stream.rights) => Rights::BOTH,
            _ => mode.rights,
        };
        let handle = self.start(number, mode);
        self.open[number] = Some(Stream::new(rights));
        Ok(handle)
    }

    /// Puts a new stream on an open descriptor, and gives its handle.
    fn start(&mut self, number: usize, mode: Mode) -> u32 {
        // As with glibc, `"a"` starts at the end and `"a+"` at the start. A pipe has neither.
        if mode.appends && !mode.rights.can_read {
            _ = self.descriptors.seek(number, 0, SEEK_END);
        }
        if self.open.len() <= number {
            self.open.resize_with(number + 1, || None);
        }
        self.open[number] = Some(Stream::new(mode.rights));
        number as u32 + 1
    }

    pub fn close(&mut self, handle: u32) -> Result<(), Failure> {
        self.get(handle)?;
        self.open[descriptor_of(handle)] = None;
        Ok(self.descriptors.close(descriptor_of(handle))?)
    }

    /// As `fflush`, which drops what was pushed back on a file. The handle may be null.
    pub fn flush(&mut self, handle: u32) -> Result<(), Trap> {
        if self.get(handle).is_ok_and(|stream| !stream.pushed_back.is_empty()) {
            _ = self.seek(handle, 0, SEEK_CUR);
        }
        self.descriptors.flush()
    }

    /// Does something with the stream's descriptor. A failure sets the stream's error indicator.
    fn attempt<T>(
        &mut self,
        handle: u32,
        needed: Rights,
        action: impl FnOnce(&mut Descriptors, usize) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let result = if self.get(handle)?.rights.includes(needed) {
            action(&mut self.descriptors, descriptor_of(handle))
        } else {
            Err(Errno::BadDescriptor.into())
        };
        if result.is_err() {
            self.get(handle)?.has_failed = true;
        }
        result
    }

    /// The next byte, which stays unread. `None` at the end.
    pub fn peek(&mut self, handle: u32) -> Result<Option<u8>, Failure> {
        let stream = self.get(handle)?;
        if let Some(&byte) = stream.pushed_back.last() {
            return Ok(Some(byte));
        }
        if stream.is_at_end {
            return Ok(None);
        }
        let byte = self.attempt(handle, Rights::READ, |all, number| all.peek(number))?;
        if byte.is_none() {
            self.get(handle)?.is_at_end = true;
        }
        Ok(byte)
    }

    /// Passes over the byte that `peek` has just given.
    pub fn advance(&mut self, handle: u32) {
        let stream = self.get(handle).expect("a byte came from it");
        if stream.pushed_back.pop().is_none() {
            self.descriptors.advance(descriptor_of(handle));
        }
    }

    pub fn read(&mut self, handle: u32) -> Result<Option<u8>, Failure> {
        let byte = self.peek(handle)?;
        if byte.is_some() {
            self.advance(handle);
        }
        Ok(byte)
    }

    pub fn write(&mut self, handle: u32, bytes: &[u8]) -> Result<(), Failure> {
        self.attempt(handle, Rights::WRITE, |all, number| all.write(number, bytes))
    }

    /// As `ftell`. Each byte that was pushed back counts as one step back.
    pub fn tell(&mut self, handle: u32) -> Result<i32, Failure> {
        let pushed_back = self.get(handle)?.pushed_back.len() as i32;
        let position = self.descriptors.seek(descriptor_of(handle), 0, SEEK_CUR)?;
        Ok((position - pushed_back).max(0))
    }

    /// As `fseek`.
    pub fn seek(&mut self, handle: u32, offset: i32, whence: u32) -> Result<(), Failure> {
        let mut offset = i64::from(offset);
        let pushed_back = self.get(handle)?.pushed_back.len();
        if whence == SEEK_CUR {
            offset -= pushed_back as i64;
        }
        self.descriptors.seek(descriptor_of(handle), offset, whence)?;
        let stream = self.get(handle)?;
        stream.pushed_back.clear();
        stream.is_at_end = false;
        Ok(())
    }
}
