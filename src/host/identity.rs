//! Which file a path really leads to: through links, and to descriptors that are already open.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use crate::files::is_standard;

/// As many links as Linux will follow.
const MOST_LINKS: usize = 40;

/// An output that is written as the run goes, and never replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stream {
    Output,
    Error,
    /// A device, a pipe, or some other descriptor of ours, such as `/dev/fd/3`.
    Other,
}

/// An ordinary file, however it is named.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum FileId {
    /// The device and the inode, which hard links share.
    Inode(u64, u64),
    /// The path without links, for a file that does not exist yet or a system with no inodes.
    Path(PathBuf),
}

impl FileId {
    /// The file at `path`, unless that is a device, a pipe or a folder.
    pub(super) fn of(path: &Path) -> Option<FileId> {
        let by_path = || follow_links(path).ok().map(FileId::Path);
        match path.metadata() {
            Ok(found) if !found.is_file() => None,
            Ok(found) => inode(&found).or_else(by_path),
            Err(_) => by_path(),
        }
    }
}

/// The stream that an output's path stands for, if it is one.
pub(super) fn stream(path: &Path) -> Option<Stream> {
    if is_standard(path) {
        return Some(Stream::Output);
    }
    let found = path.metadata().ok()?;
    let is_open_as = |open: Option<FileId>| open.is_some() && open == inode(&found);
    match found.is_file() {
        true if is_open_as(redirected(io::stdout())) => Some(Stream::Output),
        true if is_open_as(redirected(io::stderr())) => Some(Stream::Error),
        true => links(path)
            .any(|at| is_descriptor(&at))
            .then_some(Stream::Other),
        false => (!found.is_dir()).then_some(Stream::Other),
    }
}

/// Whether a path, with no links in its folder, is such as `/proc/1234/fd/3` or `/dev/fd/3`.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().unwrap_or(path);
    folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
}

/// `path`, and then each path that a link there leads to. Their folders are free of links.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let in_real_folder = |path: PathBuf| {
        let real = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        real().unwrap_or(path)
    };
    // A name that ends in a stroke must go on meaning a folder.
    let first = match path.to_string_lossy().ends_with(std::path::is_separator) {
        true => path.join("."),
        false => in_real_folder(std::path::absolute(path).unwrap_or_else(|_| path.to_owned())),
    };
    let next = move |at: &PathBuf| Some(in_real_folder(at.parent()?.join(fs::read_link(at).ok()?)));
    std::iter::successors(Some(first), next).take(MOST_LINKS)
}

/// Where writing to `path` would write, whether or not there is a file there yet.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let last = links(path).last().filter(|last| !last.is_symlink());
    last.ok_or_else(|| io::Error::other("its links go round in a circle"))
}

#[cfg(unix)]
mod system {
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, fchown};

    use super::*;

    pub(super) fn inode(file: &Metadata) -> Option<FileId> {
        Some(FileId::Inode(file.dev(), file.ino()))
    }

    /// The ordinary file that a standard stream has been redirected to or from, if it has.
    pub(in crate::host) fn redirected(stream: impl AsFd) -> Option<FileId> {
        let open = File::from(stream.as_fd().try_clone_to_owned().ok()?);
        inode(&open.metadata().ok().filter(Metadata::is_file)?)
    }

    /// Gives `new` the owner of the file at `path`. Fails if it could not then stand for that file.
    pub(in crate::host) fn take_on(new: &File, path: &Path, old: &Metadata) -> io::Result<()> {
        if old.nlink() > 1 || has_attributes(path) {
            return Err(io::ErrorKind::Unsupported.into());
        }
        let made = new.metadata()?;
        match (made.uid(), made.gid()) == (old.uid(), old.gid()) {
            true => Ok(()),
            false => fchown(new, Some(old.uid()), Some(old.gid())),
        }
    }

    /// Whether a file has an access list, or other extended attributes that a new one would lack.
    #[cfg(any(target_os = "linux", target_vendor = "apple"))]
    fn has_attributes(path: &Path) -> bool {
        let mut names = [0; 4096];
        let length = rustix::fs::listxattr(path, &mut names[..]).unwrap_or(0);
        let mut names = names[..length].split(|&byte| byte == 0);
        names.any(|name| !name.is_empty() && !name.starts_with(b"security."))
    }

    #[cfg(not(any(target_os = "linux", target_vendor = "apple")))]
    fn has_attributes(_: &Path) -> bool {
        false
    }
}

/// Elsewhere files are told apart only by their paths.
#[cfg(not(unix))]
mod system {
    use super::*;

    pub(super) fn inode(_: &Metadata) -> Option<FileId> {
        None
    }

    pub(in crate::host) fn redirected<T>(_: T) -> Option<FileId> {
        None
    }

    pub(in crate::host) fn take_on(_: &File, _: &Path, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}

use system::inode;
pub(super) use system::{redirected, take_on};
