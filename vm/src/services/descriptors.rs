//! POSIX's descriptors: what is open, for what, and at which position. Streams are built on them.

use super::World;
use super::failure::{Errno, Failure};
use super::files::{Disk, FileId};
use super::mode::{Mode, Rights};
use crate::trap::Trap;

/// Past this many, opening fails.
pub(super) const MAX_OPEN: usize = 1024;
/// What each new file counts against the output limit, so that their number is bounded too.
const BYTES_PER_NAME: usize = 256;

// Where an offset counts from.
const SEEK_SET: u32 = 0;
pub(super) const SEEK_CUR: u32 = 1;
pub(super) const SEEK_END: u32 = 2;

/// The three that are not files are like pipes.
#[derive(Clone, Copy, PartialEq)]
enum Backing {
    Input,
    Output,
    Errors,
    File(FileId),
}

#[derive(Clone, Copy)]
struct Descriptor {
    backing: Backing,
    rights: Rights,
    /// Whether every write goes to the end.
    appends: bool,
    position: usize,
}

pub(super) struct Descriptors<'a> {
    world: World<'a>,
    pub disk: Disk<'a>,
    open: Vec<Option<Descriptor>>,
    /// For all descriptors together.
    pub output_limit: u64,
    written: u64,
    /// The standard stream that has been written since it was last flushed.
    unflushed: Option<Backing>,
}

impl<'a> Descriptors<'a> {
    pub fn new(world: World<'a>, output_limit: u64) -> Self {
        let standard =
            |backing, rights| Some(Descriptor { backing, rights, appends: false, position: 0 });
        let mut open = vec![
            standard(Backing::Input, Rights::READ),
            standard(Backing::Output, Rights::WRITE),
            standard(Backing::Errors, Rights::WRITE),
        ];
        open.resize(MAX_OPEN, None);
        let disk = Disk::new(world.files);
        Self { world, disk, open, output_limit, written: 0, unflushed: None }
    }

    fn get(&mut self, number: usize) -> Result<&mut Descriptor, Errno> {
        self.open.get_mut(number).and_then(Option::as_mut).ok_or(Errno::BadDescriptor)
    }

    fn get_for(&mut self, number: usize, needed: Rights) -> Result<&mut Descriptor, Errno> {
        let descriptor = self.get(number)?;
        if descriptor.rights.includes(needed) { Ok(descriptor) } else { Err(Errno::BadDescriptor) }
    }

    pub fn lowest_free(&self) -> Result<usize, Errno> {
        self.open.iter().position(Option::is_none).ok_or(Errno::TooManyOpen)
    }

    /// Opens a file under a number that is free. A file without a name is temporary.
    pub fn open(&mut self, number: usize, name: Option<&str>, mode: Mode) -> Result<(), Failure> {
        assert!(self.open[number].is_none(), "the number is free");
        let file = match name.and_then(|name| self.disk.find(name)) {
            Some(_) if mode.must_be_new => return Err(Errno::FileExists.into()),
            Some(file) => file,
            None if mode.creates => {
                self.count_output(BYTES_PER_NAME)?;
                self.disk.create(name)
            }
            None => return Err(Errno::NoSuchFile.into()),
        };
        self.attach(number, file, mode);
        Ok(())
    }

    /// Opens a descriptor's own file again, in another mode.
    pub fn reopen(&mut self, number: usize, mode: Mode) -> Result<(), Errno> {
        if let Backing::File(file) = self.get(number)?.backing {
            self.attach(number, file, mode);
        }
        // A pipe stays as it is, so it must allow the mode already.
        self.get_for(number, mode.rights)?;
        Ok(())
    }

    fn attach(&mut self, number: usize, file: FileId, mode: Mode) {
        if mode.truncates {
            self.disk.truncate(file);
        }
        let Mode { rights, appends, .. } = mode;
        let backing = Backing::File(file);
        self.open[number] = Some(Descriptor { backing, rights, appends, position: 0 });
    }

    /// Readies an open descriptor for a stream of this mode.
    pub fn adapt(&mut self, number: usize, mode: Mode) -> Result<(), Errno> {
        let descriptor = self.get(number)?;
        if !descriptor.rights.includes(mode.rights) {
            return Err(Errno::InvalidArgument);
        }
        descriptor.appends |= mode.appends;
        Ok(())
    }

    pub fn close(&mut self, number: usize) -> Result<(), Errno> {
        self.get(number)?;
        self.open[number] = None;
        Ok(())
    }

    /// Hands the world what it has not yet shown.
    pub fn flush(&mut self) -> Result<(), Trap> {
        match self.unflushed.take() {
            Some(Backing::Errors) => Ok(self.world.errors.flush()?),
            Some(_) => Ok(self.world.output.flush()?),
            None => Ok(()),
        }
    }

    /// The next byte, which stays unread. `None` at the end.
    pub fn peek(&mut self, number: usize) -> Result<Option<u8>, Failure> {
        let Descriptor { backing, position, .. } = *self.get_for(number, Rights::READ)?;
        if let Backing::File(file) = backing {
            return Ok(self.disk.contents[file].get(position).copied());
        }
        // A prompt must show before the program waits for its answer.
        self.flush()?;
        Ok(self.world.input.fill_buf()?.first().copied())
    }

    /// Passes over the byte that `peek` has just given.
    pub fn advance(&mut self, number: usize) {
        let descriptor = self.get(number).expect("a byte came from it");
        descriptor.position += 1;
        if descriptor.backing == Backing::Input {
            self.world.input.consume(1);
        }
    }

    /// Reads so many bytes, or all up to the end. It waits for a slow input, so that the count is
    /// the same in every run.
    pub fn read(&mut self, number: usize, most: usize) -> Result<Vec<u8>, Failure> {
        self.get_for(number, Rights::READ)?;
        let mut bytes = Vec::new();
        while bytes.len() < most
            && let Some(byte) = self.peek(number)?
        {
            self.advance(number);
            bytes.push(byte);
        }
        Ok(bytes)
    }

    pub fn write(&mut self, number: usize, bytes: &[u8]) -> Result<(), Failure> {
        let backing = self.get_for(number, Rights::WRITE)?.backing;
        if bytes.is_empty() {
            return Ok(());
        }
        self.count_output(bytes.len())?;
        if let Backing::File(file) = backing {
            return self.write_file(number, file, bytes);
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
        Ok(())
    }

    fn write_file(&mut self, number: usize, file: FileId, bytes: &[u8]) -> Result<(), Failure> {
        let length = self.disk.contents[file].len();
        let descriptor = self.get(number)?;
        let start = if descriptor.appends { length } else { descriptor.position };
        let end = start + bytes.len();
        descriptor.position = end;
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

    /// As `lseek`: it gives the new position.
    pub fn seek(&mut self, number: usize, offset: i64, whence: u32) -> Result<i32, Errno> {
        let Descriptor { backing, position, .. } = *self.get(number)?;
        let Backing::File(file) = backing else { return Err(Errno::CannotSeek) };
        let origin = match whence {
            SEEK_SET => 0,
            SEEK_CUR => position,
            SEEK_END => self.disk.contents[file].len(),
            _ => return Err(Errno::InvalidArgument),
        };
        let target = i32::try_from(origin as i64 + offset).map_err(|_| Errno::Overflow)?;
        self.get(number)?.position = target.try_into().map_err(|_| Errno::InvalidArgument)?;
        Ok(target)
    }
}
