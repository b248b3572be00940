//! How a file is opened: the mode of `fopen`, or the flags of `open`.

use super::failure::Errno;

// The flags of the library's `fcntl.h`.
const O_ACCMODE: u32 = 0o3;
const O_RDONLY: u32 = 0o0;
const O_WRONLY: u32 = 0o1;
const O_RDWR: u32 = 0o2;
const O_CREAT: u32 = 0o100;
const O_EXCL: u32 = 0o200;
const O_TRUNC: u32 = 0o1000;
pub(super) const O_APPEND: u32 = 0o2000;

/// What a stream or a descriptor is open for.
#[derive(Clone, Copy)]
pub(super) struct Rights {
    pub can_read: bool,
    pub can_write: bool,
}

impl Rights {
    pub const READ: Self = Self { can_read: true, can_write: false };
    pub const WRITE: Self = Self { can_read: false, can_write: true };
    pub const BOTH: Self = Self { can_read: true, can_write: true };

    /// The flags of `open` that give these rights.
    pub fn flags(self) -> u32 {
        match (self.can_read, self.can_write) {
            (true, true) => O_RDWR,
            (false, true) => O_WRONLY,
            (_, false) => O_RDONLY,
        }
    }

    pub fn includes(self, other: Self) -> bool {
        (self.can_read || !other.can_read) && (self.can_write || !other.can_write)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub rights: Rights,
    /// Whether every write goes to the end.
    pub appends: bool,
    /// Whether a file that is missing is made.
    pub creates: bool,
    /// Whether a file that exists is emptied.
    pub truncates: bool,
    /// Whether a file that exists is an error.
    pub must_be_new: bool,
}

impl Mode {
    /// From a text such as `"rb+"`.
    pub fn from_text(text: &[u8]) -> Result<Self, Errno> {
        let (mut access, mut flags) = match text.first() {
            Some(b'r') => (O_RDONLY, 0),
            Some(b'w') => (O_WRONLY, O_CREAT | O_TRUNC),
            Some(b'a') => (O_WRONLY, O_CREAT | O_APPEND),
            _ => return Err(Errno::InvalidArgument),
        };
        if text.contains(&b'+') {
            access = O_RDWR;
        }
        if text.contains(&b'x') {
            flags |= O_EXCL;
        }
        Self::from_flags(access | flags)
    }

    pub fn from_flags(flags: u32) -> Result<Self, Errno> {
        let rights = match flags & O_ACCMODE {
            O_RDONLY => Rights::READ,
            O_WRONLY => Rights::WRITE,
            O_RDWR => Rights::BOTH,
            _ => return Err(Errno::InvalidArgument),
        };
        let has = |flag| flags & flag != 0;
        Ok(Self {
            rights,
            appends: has(O_APPEND),
            creates: has(O_CREAT),
            truncates: has(O_TRUNC),
            must_be_new: has(O_CREAT) && has(O_EXCL),
        })
    }
}
