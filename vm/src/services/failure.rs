//! The two ways in which a routine can fail.

use crate::trap::Trap;

/// A reason that the program finds in `errno`. The numbers are those of the library's `errno.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Errno {
    /// `ENOENT`
    NoSuchFile = 2,
    /// `EBADF`: the descriptor is not open, or not for this use.
    BadDescriptor = 9,
    /// `EAGAIN`: the pipe is empty, and nobody else could fill it.
    WouldWait = 11,
    /// `EEXIST`
    FileExists = 17,
    /// `EISDIR`
    IsFolder = 21,
    /// `EINVAL`
    InvalidArgument = 22,
    /// `EMFILE`
    TooManyOpen = 24,
    /// `ESPIPE`
    CannotSeek = 29,
    /// `ERANGE`
    OutOfRange = 34,
    /// `ENAMETOOLONG`
    NameTooLong = 36,
    /// `ENOTEMPTY`
    FolderNotEmpty = 39,
    /// `EOVERFLOW`
    Overflow = 75,
    /// `EILSEQ`
    NoSuchCharacter = 84,
}

#[derive(Debug)]
pub(super) enum Failure {
    /// The routine gives its error value, and the program goes on.
    Reported(Errno),
    /// The run ends.
    Fatal(Trap),
}

impl From<Errno> for Failure {
    fn from(errno: Errno) -> Self {
        Self::Reported(errno)
    }
}

impl From<Trap> for Failure {
    fn from(trap: Trap) -> Self {
        Self::Fatal(trap)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Fatal(error.into())
    }
}
