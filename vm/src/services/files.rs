//! The files that a program sees. They are all in memory, so no name can reach the real disk.

use super::failure::Errno;
use cranelift_entity::{PrimaryMap, entity_impl};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// In bytes. They are `PATH_MAX` less its null, and `NAME_MAX`.
const LONGEST_PATH: usize = 4095;
const LONGEST_PART: usize = 255;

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
    // A byte that is not UTF-8 is spelled out, so that names which differ in it stay apart.
    let mut text = String::new();
    for chunk in path.utf8_chunks() {
        text += chunk.valid();
        for byte in chunk.invalid() {
            text += &format!("%{byte:02X}");
        }
    }
    let name = file_name(&text);
    match name.as_str() {
        _ if path.is_empty() => Err(Errno::NoSuchFile),
        "" | "/" => Err(Errno::IsFolder),
        _ => Ok(name),
    }
}

/// A file keeps its id while it is open, even if its name goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FileId(u32);
entity_impl!(FileId);

pub(super) struct Disk<'a> {
    names: BTreeMap<String, FileId>,
    /// A file is borrowed until it is written.
    pub contents: PrimaryMap<FileId, Cow<'a, [u8]>>,
}

impl<'a> Disk<'a> {
    pub fn new(granted: &'a Files) -> Self {
        let mut disk = Self { names: BTreeMap::new(), contents: PrimaryMap::new() };
        for (name, bytes) in granted {
            disk.names.insert(file_name(name), disk.contents.push(Cow::Borrowed(bytes)));
        }
        disk
    }

    pub fn find(&self, name: &str) -> Option<FileId> {
        self.names.get(name).copied()
    }

    /// Makes an empty file. Without a name it is temporary.
    pub fn create(&mut self, name: Option<&str>) -> FileId {
        let id = self.contents.push(Cow::Owned(Vec::new()));
        if let Some(name) = name {
            self.names.insert(name.into(), id);
        }
        id
    }

    pub fn truncate(&mut self, id: FileId) {
        self.contents[id] = Cow::Owned(Vec::new());
    }

    pub fn remove(&mut self, name: &str) -> Result<FileId, Errno> {
        self.names.remove(name).ok_or(Errno::NoSuchFile)
    }

    pub fn rename(&mut self, old: &str, new: &str) -> Result<(), Errno> {
        let id = self.remove(old)?;
        // Under another name, it is a file that the program has written.
        if old != new {
            self.contents[id].to_mut();
        }
        self.names.insert(new.into(), id);
        Ok(())
    }

    pub fn into_written(self) -> Files {
        let is_written = |(_, id): &(String, FileId)| matches!(self.contents[*id], Cow::Owned(_));
        let written = self.names.into_iter().filter(is_written);
        written.map(|(name, id)| (name, Arc::from(&*self.contents[id]))).collect()
    }
}
