//! The files that a program sees. They are all in memory, so no name can reach the real disk.

use cranelift_entity::{PrimaryMap, entity_impl};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Contents, by [`file_name`].
pub type Files = BTreeMap<String, Arc<[u8]>>;

/// The one spelling of a path: without `.` and repeated slashes.
pub fn file_name(path: &str) -> String {
    let parts: Vec<&str> = path.split('/').filter(|part| !["", "."].contains(part)).collect();
    format!("{}{}", if path.starts_with('/') { "/" } else { "" }, parts.join("/"))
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

    /// Makes an empty file, or empties the one that has the name. Without a name it is temporary.
    pub fn create(&mut self, name: Option<&str>) -> FileId {
        let id = name.and_then(|name| self.find(name));
        let id = id.unwrap_or_else(|| self.contents.push(Cow::default()));
        self.contents[id] = Cow::Owned(Vec::new());
        self.names.extend(name.map(|name| (name.into(), id)));
        id
    }

    /// Says whether there was such a file, as `rename` does.
    pub fn remove(&mut self, name: &str) -> bool {
        self.names.remove(name).is_some()
    }

    pub fn rename(&mut self, old: &str, new: &str) -> bool {
        let Some(id) = self.names.remove(old) else { return false };
        self.contents[id].to_mut();
        self.names.insert(new.into(), id);
        true
    }

    pub fn into_written(self) -> Files {
        let is_written = |(_, id): &(String, FileId)| matches!(self.contents[*id], Cow::Owned(_));
        let written = self.names.into_iter().filter(is_written);
        written.map(|(name, id)| (name, Arc::from(&*self.contents[id]))).collect()
    }
}
