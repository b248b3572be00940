//! The files that a program sees. They are all in memory, so no name can reach the real disk.
//!
//! A folder exists if the program has made it, or if a name leads through it. The working folder has
//! the empty name.

use super::failure::Errno;
use cranelift_entity::{PrimaryMap, entity_impl};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Included, Unbounded};
use std::sync::Arc;

/// In bytes. They are `PATH_MAX` less its null, and `NAME_MAX`.
const LONGEST_PATH: usize = 4095;
const LONGEST_PART: usize = 255;

/// What `getcwd` gives. On Linux too, it is another name for the working folder.
const WORKING_FOLDER: &str = "/proc/self/cwd";

/// Contents, by [`file_name`].
pub type Files = BTreeMap<String, Arc<[u8]>>;

/// The one spelling of a path: without `.` and repeated slashes.
pub fn file_name(path: &str) -> String {
    let parts: Vec<&str> = path.split('/').filter(|part| !["", "."].contains(part)).collect();
    format!("{}{}", if path.starts_with('/') { "/" } else { "" }, parts.join("/"))
}

/// The [`file_name`] for a path that the program gives.
pub(super) fn checked_name(path: &[u8]) -> Result<String, Errno> {
    let mut parts = path.split(|&byte| byte == b'/');
    if path.len() > LONGEST_PATH || parts.any(|part| part.len() > LONGEST_PART) {
        return Err(Errno::NameTooLong);
    }
    if path.is_empty() {
        return Err(Errno::NoSuchFile);
    }
    let name = file_name(&spelled_out(path));
    match name.strip_prefix(WORKING_FOLDER) {
        Some(rest) if rest.is_empty() || rest.starts_with('/') => {
            Ok(rest.trim_start_matches('/').into())
        }
        _ => Ok(name),
    }
}

/// A byte that is not UTF-8 is spelled out, so that names which differ in it stay apart.
pub(super) fn spelled_out(path: &[u8]) -> String {
    let mut text = String::new();
    for chunk in path.utf8_chunks() {
        text += chunk.valid();
        for byte in chunk.invalid() {
            text += &format!("%{byte:02X}");
        }
    }
    text
}

/// Those that a name leads through, but for the root.
fn folders_above(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').map(|(end, _)| &name[..end]).filter(|folder| !folder.is_empty())
}

/// What the names inside a folder start with.
fn prefix_of(folder: &str) -> String {
    if ["", "/"].contains(&folder) { folder.into() } else { format!("{folder}/") }
}

/// Of sorted names, the first that is directly inside the folder of this prefix, and is not `last`.
/// An entry whose spelling has grown too long for a `struct dirent` is passed over.
fn first_entry<'n>(
    names: impl Iterator<Item = &'n String>,
    prefix: &str,
    last: &str,
) -> Option<&'n str> {
    let mut inside = names.map_while(|name| name.strip_prefix(prefix));
    inside.find(|&entry| {
        ![last, ".."].contains(&entry) && !entry.contains('/') && entry.len() <= LONGEST_PART
    })
}

/// A file keeps its id while it is open, even if its name goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FileId(u32);
entity_impl!(FileId);

pub(super) struct Disk<'a> {
    names: BTreeMap<String, FileId>,
    /// All but the working folder and the root, which always exist.
    folders: BTreeSet<String>,
    /// A file is borrowed until it is written.
    pub contents: PrimaryMap<FileId, Cow<'a, [u8]>>,
}

impl<'a> Disk<'a> {
    pub fn new(granted: &'a Files) -> Self {
        let folders = BTreeSet::from(["/tmp".into()]);
        let mut disk = Self { names: BTreeMap::new(), folders, contents: PrimaryMap::new() };
        for (name, bytes) in granted {
            let id = disk.contents.push(Cow::Borrowed(bytes));
            disk.link(&file_name(name), id);
        }
        disk
    }

    fn link(&mut self, name: &str, id: FileId) {
        self.create_folders_above(name);
        self.names.insert(name.into(), id);
    }

    fn create_folders_above(&mut self, name: &str) {
        self.folders.extend(folders_above(name).map(String::from));
    }

    /// How many folders would come with a file of this name.
    pub fn missing_folders_above(&self, name: &str) -> usize {
        folders_above(name).filter(|&folder| !self.folders.contains(folder)).count()
    }

    pub fn create_folder(&mut self, name: &str) {
        self.create_folders_above(name);
        self.folders.insert(name.into());
    }

    /// A `..` is not resolved, but each folder has one.
    pub fn is_folder(&self, name: &str) -> bool {
        let name = name.strip_suffix("/..").unwrap_or(name);
        ["", "/", ".."].contains(&name) || self.folders.contains(name)
    }

    /// The first of a folder's entries that comes after `last`, in the order of their bytes.
    pub fn entry_after(&self, folder: &str, last: &str) -> Option<&str> {
        let prefix = prefix_of(folder);
        let start = format!("{prefix}{last}");
        let later = (Included(start.as_str()), Unbounded);
        let files = self.names.range::<str, _>(later).map(|(name, _)| name);
        let folders = self.folders.range::<str, _>(later);
        first_entry(files, &prefix, last)
            .into_iter()
            .chain(first_entry(folders, &prefix, last))
            .min()
    }

    pub fn find(&self, name: &str) -> Option<FileId> {
        self.names.get(name).copied()
    }

    /// Makes an empty file. Without a name it is temporary.
    pub fn create(&mut self, name: Option<&str>) -> FileId {
        let id = self.contents.push(Cow::Owned(Vec::new()));
        if let Some(name) = name {
            self.link(name, id);
        }
        id
    }

    pub fn truncate(&mut self, id: FileId) {
        self.contents[id] = Cow::Owned(Vec::new());
    }

    /// Removes a file, or a folder that is empty.
    pub fn remove(&mut self, name: &str) -> Result<(), Errno> {
        if self.find(name).is_some() || !self.is_folder(name) {
            return self.unlink(name).map(drop);
        }
        if self.entry_after(name, "").is_some() || !self.folders.remove(name) {
            return Err(Errno::FolderNotEmpty);
        }
        Ok(())
    }

    fn unlink(&mut self, name: &str) -> Result<FileId, Errno> {
        self.names.remove(name).ok_or(Errno::NoSuchFile)
    }

    /// Only a file can be renamed.
    pub fn rename(&mut self, old: &str, new: &str) -> Result<(), Errno> {
        if self.is_folder(old) || self.is_folder(new) {
            return Err(Errno::IsFolder);
        }
        let id = self.unlink(old)?;
        // Under another name, it is a file that the program has written.
        if old != new {
            self.contents[id].to_mut();
        }
        self.link(new, id);
        Ok(())
    }

    pub fn into_written(self) -> Files {
        let is_written = |(_, id): &(String, FileId)| matches!(self.contents[*id], Cow::Owned(_));
        let written = self.names.into_iter().filter(is_written);
        written.map(|(name, id)| (name, Arc::from(&*self.contents[id]))).collect()
    }
}
