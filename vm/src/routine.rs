//! The routines that a `Service` instruction can name. `services` runs them.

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
    Freopen,
    Fdopen,
    Read,
    Write,
    Lseek,
    Close,
    /// As `fopen`. A null name makes a temporary file.
    Open,
    /// As POSIX's `open`, without the permissions.
    OpenDescriptor,
    /// Takes a name, or null and a descriptor; and where to put the file's kind, number, size and flags.
    Describe,
    /// Takes a name, or null and a descriptor; and the file's new size.
    Resize,
    /// Takes a descriptor, and the least number that its copy may have.
    Duplicate,
    MakeFolder,
    /// Takes a folder's name and an entry's, and writes the next entry's over that. Gives 0 at the end.
    NextEntry,
    Pipe,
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
    /// Takes a string, and where to put the `double` at its start. Gives how many bytes that has.
    ParseDouble,
    /// The same for a `float`.
    ParseFloat,
    /// The address of `errno`, where a routine that fails leaves its reason.
    Errno,
}
