//! What POSIX asks of files and folders besides opening, reading and writing. The routine
//! `opendescriptor` takes such a request in place of its flags, and the library's `bits/library.h`
//! has a macro for each.

use super::arguments::Arguments;
use super::descriptors::{Backing, Descriptors};
use super::failure::{Errno, Failure};
use super::files::spelled_out;
use super::mode::Rights;
use crate::trap::Trap;
use cranelift_entity::EntityRef;

// The kinds of the library's `sys/stat.h`.
const S_IFIFO: u32 = 0o010000;
const S_IFCHR: u32 = 0o020000;
const S_IFDIR: u32 = 0o040000;
const S_IFREG: u32 = 0o100000;

/// Files are numbered after the things that are no files, and before the folders.
const FIRST_FILE_NUMBER: u32 = 5;
const FIRST_FOLDER_NUMBER: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(super) enum Request {
    /// Takes a descriptor, which counts only without a name, and where to put a [`Description`].
    Describe,
    /// Takes such a descriptor, and the file's new size.
    Resize,
    /// Takes a descriptor, and the least number that its copy may have.
    Duplicate,
    MakeFolder,
    /// Takes the address of an entry's name, and writes the next there. Gives 0 at the end.
    NextEntry,
}

/// In memory, a word for each field.
struct Description {
    kind: u32,
    /// What tells one file from another.
    number: u32,
    size: u32,
    /// Those that a descriptor was opened with.
    flags: u32,
}

impl Request {
    pub fn numbered(number: i32) -> Option<Self> {
        match number {
            -1 => Some(Self::Describe),
            -2 => Some(Self::Resize),
            -3 => Some(Self::Duplicate),
            -4 => Some(Self::MakeFolder),
            -5 => Some(Self::NextEntry),
            _ => None,
        }
    }

    pub fn perform(
        self,
        name: Option<&str>,
        descriptors: &mut Descriptors,
        arguments: &mut Arguments,
    ) -> Result<i32, Failure> {
        match self {
            Self::Describe => {
                let Description { kind, number, size, flags } =
                    describe(name, arguments.word()? as usize, descriptors)?;
                arguments
                    .store([kind, number, size, flags].map(u32::to_le_bytes).as_flattened())?;
                Ok(0)
            }
            Self::Resize => {
                let (number, size) = (arguments.word()? as usize, arguments.word()? as i32);
                resize(name, number, size, descriptors).map(|()| 0)
            }
            Self::Duplicate => {
                let (number, least) = (arguments.word()? as usize, arguments.word()? as usize);
                Ok(descriptors.duplicate(number, least)? as i32)
            }
            Self::MakeFolder => descriptors.make_folder(name.ok_or(Trap::NullAddress)?).map(|()| 0),
            Self::NextEntry => {
                let (folder, start) = (name.ok_or(Trap::NullAddress)?, arguments.word()?);
                let last = spelled_out(&arguments.memory.read_string(start, None)?);
                let Some(next) = descriptors.disk.entry_after(folder, &last) else { return Ok(0) };
                arguments.memory.write_bytes(start, &[next.as_bytes(), &[0]].concat())?;
                Ok(1)
            }
        }
    }
}

fn describe(
    name: Option<&str>,
    descriptor: usize,
    descriptors: &mut Descriptors,
) -> Result<Description, Errno> {
    let (backing, flags) = match name {
        None => (descriptors.backing_of(descriptor)?, descriptors.flags_of(descriptor)?),
        Some(name) => match descriptors.find(name) {
            Err(Errno::IsFolder) => {
                return Ok(Description {
                    kind: S_IFDIR,
                    number: folder_number(name),
                    size: 0,
                    flags: 0,
                });
            }
            found => (found?, 0),
        },
    };
    let (kind, number, size) = match backing {
        Backing::Input => (S_IFIFO, 1, 0),
        Backing::Output => (S_IFIFO, 2, 0),
        Backing::Errors => (S_IFIFO, 3, 0),
        Backing::Null => (S_IFCHR, 4, 0),
        Backing::File(file) => {
            let size = descriptors.disk.contents[file].len() as u32;
            (S_IFREG, FIRST_FILE_NUMBER + file.index() as u32, size)
        }
    };
    Ok(Description { kind, number, size, flags })
}

/// A folder is only a name, so its number is a hash of that (FNV-1a).
fn folder_number(name: &str) -> u32 {
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    FIRST_FOLDER_NUMBER | name.bytes().fold(0x811c_9dc5, step)
}

fn resize(
    name: Option<&str>,
    descriptor: usize,
    size: i32,
    descriptors: &mut Descriptors,
) -> Result<(), Failure> {
    let (backing, can_write) = match name {
        Some(name) => (descriptors.find(name)?, true),
        None => {
            (descriptors.backing_of(descriptor)?, descriptors.allows(descriptor, Rights::WRITE))
        }
    };
    match (backing, usize::try_from(size)) {
        (Backing::File(file), Ok(size)) if can_write => Ok(descriptors.resize(file, size)?),
        _ => Err(Errno::InvalidArgument.into()),
    }
}
