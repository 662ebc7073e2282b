//! Writing a file so that a failed run destroys nothing.
//!
//! What is written is spooled, in memory or in a file that has no name, so a process that dies leaves
//! nothing behind. On commit it is put in place in one of two ways:
//!
//! - A new file is written and synced beside the old, and renamed over it. Nobody ever sees half of it.
//! - Where that would part hard links, change the owner or lose attributes, or where the folder
//!   cannot be written, the old file is written over, as by `cp`. The room is claimed first.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use tempfile::{NamedTempFile, SpooledTempFile};

use super::identity::{self, Stream};
use crate::files::{OutputFile, is_standard};
use crate::tape::Error;

/// The most bytes that are spooled in memory.
const SPOOL_IN_MEMORY: usize = 1 << 20;

/// Held while a file is being put in place, so that a forced exit can wait for that to finish.
pub(super) fn commit_lock() -> MutexGuard<'static, ()> {
    static COMMITTING: Mutex<()> = Mutex::new(());
    COMMITTING.lock().unwrap_or_else(|held| held.into_inner())
}

pub(super) struct Output {
    name: String,
    destination: Destination,
}

enum Destination {
    /// A device, a pipe or a descriptor that is already open, which is written as we go.
    Direct(BufWriter<Box<dyn Write>>),
    /// An ordinary file, at a path without links.
    Spooled(BufWriter<SpooledTempFile>, PathBuf),
}

impl Output {
    pub(super) fn create(path: &Path) -> Result<Output, Error> {
        let name = match is_standard(path) {
            true => "standard output".to_owned(),
            false => path.display().to_string(),
        };
        let destination = Destination::of(path).map_err(|cause| Error::write(&name, cause))?;
        Ok(Output { name, destination })
    }
}

impl Destination {
    fn of(path: &Path) -> io::Result<Destination> {
        let direct = |writer: Box<dyn Write>| Ok(Destination::Direct(BufWriter::new(writer)));
        match identity::stream(path) {
            Some(Stream::Output) => return direct(Box::new(io::stdout())),
            Some(Stream::Error) => return direct(Box::new(io::stderr())),
            Some(Stream::Other) => {
                return direct(Box::new(File::options().append(true).open(path)?));
            }
            None => {}
        }
        let target = identity::follow_links(path)?;
        let spool_folder = match fs::metadata(&target) {
            Ok(folder) if folder.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(file) if file.permissions().readonly() => {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            Ok(_) => {
                File::options().write(true).open(&target)?;
                writable_folder(&target).unwrap_or_else(|_| std::env::temp_dir())
            }
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => writable_folder(&target)?,
            Err(cause) => return Err(cause),
        };
        let spool = tempfile::spooled_tempfile_in(SPOOL_IN_MEMORY, spool_folder);
        Ok(Destination::Spooled(BufWriter::new(spool), target))
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new("."))
}

/// The folder of `file`, if files can be made there.
fn writable_folder(file: &Path) -> io::Result<PathBuf> {
    // The error is given again without the name of the file that was tried.
    let made = tempfile::tempfile_in(folder_of(file)).map_err(|cause| cause.kind())?;
    drop(made);
    Ok(folder_of(file).to_owned())
}

impl OutputFile for Output {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let written = match &mut self.destination {
            Destination::Direct(writer) => writer.write_all(bytes),
            Destination::Spooled(spool, _) => spool.write_all(bytes),
        };
        written.map_err(|cause| Error::write(&self.name, cause))
    }

    fn commit(self: Box<Self>) -> Result<(), Error> {
        let committed = match self.destination {
            Destination::Direct(mut writer) => writer.flush(),
            Destination::Spooled(spool, target) => (spool.into_inner().map_err(Into::into))
                .and_then(|mut spool| put_in_place(&mut spool, &target)),
        };
        committed.map_err(|cause| Error::write(&self.name, cause))
    }
}

fn put_in_place(contents: &mut SpooledTempFile, target: &Path) -> io::Result<()> {
    let _committing = commit_lock();
    let old = fs::metadata(target).ok();
    let mut new = match new_file_like(target, old.as_ref()) {
        Ok(new) => new,
        Err(cause) if old.is_some() && cause.kind() != io::ErrorKind::StorageFull => {
            return write_over(contents, target);
        }
        Err(cause) => return Err(cause),
    };
    contents.rewind()?;
    io::copy(contents, new.as_file_mut())?;
    new.as_file().sync_all()?;
    match new.persist(target) {
        // A file that is a mount point, as in a container, cannot be renamed over.
        Err(_) if old.is_some() => return write_over(contents, target),
        persisted => persisted.map_err(|failure| failure.error)?,
    };
    // This makes the rename itself last. Not every system can sync a folder.
    let _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// An empty file beside `target` that could take the place of `old` with nothing else changed.
fn new_file_like(target: &Path, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
    // Made by hand so that it gets the permissions of an ordinary new file.
    let new = tempfile::Builder::new()
        .prefix(".e903-")
        .make_in(folder_of(target), |path| File::create_new(path))?;
    if let Some(old) = old {
        identity::take_on(new.as_file(), target, old)?;
        new.as_file().set_permissions(old.permissions())?;
    }
    Ok(new)
}

/// Writes into the old file. The part beyond its end goes first, so that if the disk is full the
/// file can be left as it was.
fn write_over(contents: &mut SpooledTempFile, target: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    let new_length = contents.seek(SeekFrom::End(0))?;
    contents.seek(SeekFrom::Start(old_length.min(new_length)))?;
    if let Err(cause) = io::copy(contents, &mut file).and_then(|_| file.sync_data()) {
        file.set_len(old_length)?;
        return Err(cause);
    }
    contents.rewind()?;
    file.rewind()?;
    io::copy(&mut contents.take(old_length), &mut file)?;
    file.set_len(new_length)?;
    file.sync_all()
}
