//! The files that a script sees: names in any case, the overlay, and what it may change.
//!
//! A name is first resolved to the absolute path that it has without an overlay. With one, that
//! path has a twin there, which is where it is written and the first place where it is sought.

use std::collections::{BTreeSet, HashSet};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::fault::Problem;
use crate::{files, tape};

/// The overlay's folder for the twins of files that are not under the current folder.
const ELSEWHERE: &str = "_root";

/// A file as a script names it.
#[derive(Clone, Debug)]
pub(super) struct File {
    /// As written, for messages.
    pub name: String,
    pub path: PathBuf,
}

pub(super) struct Folder {
    /// The process's current folder.
    home: PathBuf,
    /// Where relative names start.
    current: PathBuf,
    overlay: Option<PathBuf>,
    /// Without an overlay, only what is under these may be changed.
    open: Vec<PathBuf>,
    /// The originals that the overlay hides.
    deleted: HashSet<PathBuf>,
}

/// A path without links, as far as it exists.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let through = |ancestor: &Path| {
        let mut real = ancestor.canonicalize().ok()?;
        real.extend(path.strip_prefix(ancestor).ok()?);
        Some(real)
    };
    path.ancestors().find_map(through).unwrap_or(path.clone())
}

fn names_in(folder: &Path) -> impl Iterator<Item = OsString> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name())
}

impl Folder {
    pub fn new(overlay: Option<&Path>) -> Folder {
        let home = real(Path::new("."));
        Folder {
            current: home.clone(),
            open: vec![home.clone()],
            home,
            overlay: overlay.map(real),
            deleted: HashSet::new(),
        }
    }

    /// Starts names at the folder of this script, and lets it change what is there.
    pub fn start_at(&mut self, script: &Path) -> File {
        let path = std::path::absolute(script).unwrap_or_else(|_| script.to_owned());
        if !files::is_standard(script) && script.is_file() {
            self.current = real(path.parent().unwrap_or(&path));
            self.open_current();
        }
        let (name, path) = (files::name(script), real(script));
        File { name, path }
    }

    pub fn open_current(&mut self) {
        self.open.push(self.current.clone());
    }

    pub fn current(&self) -> &Path {
        &self.current
    }

    pub fn change_to(&mut self, name: &str) -> Result<(), Problem> {
        let path = self.resolve(name)?.path;
        if !path.is_dir() {
            return Err(Problem::file(format!("there is no folder {name}")));
        }
        self.current = real(&path);
        Ok(())
    }

    fn twin(&self, path: &Path) -> Option<PathBuf> {
        let overlay = self.overlay.as_ref()?;
        if path.starts_with(overlay) {
            return Some(path.to_owned());
        }
        Some(match path.strip_prefix(&self.home) {
            Ok(relative) => overlay.join(relative),
            Err(_) => {
                let parts = path.components();
                let parts = parts.filter(|part| matches!(part, Component::Normal(_)));
                overlay.join(ELSEWHERE).join(parts.collect::<PathBuf>())
            }
        })
    }

    /// Where the file's contents are, if it has any.
    fn source(&self, path: &Path) -> Option<PathBuf> {
        let original = Some(path.to_owned()).filter(|path| !self.deleted.contains(path));
        let mut places = self.twin(path).into_iter().chain(original);
        places.find(|place| place.exists())
    }

    /// The names in a folder, with the overlay's changes.
    pub fn list(&self, folder: &Path) -> BTreeSet<OsString> {
        let added = self.twin(folder).into_iter().flat_map(|t| names_in(&t));
        let names = names_in(folder).chain(added.filter(|name| name != ELSEWHERE));
        names
            .filter(|name| self.source(&folder.join(name)).is_some())
            .collect()
    }

    /// The file that a name stands for, whether or not it exists.
    pub fn resolve(&self, name: &str) -> Result<File, Problem> {
        let mut path = self.current.clone();
        for part in Path::new(&name.replace('\\', "/")).components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir => {
                    path = real(&path);
                    path.pop();
                }
                Component::Normal(part) => {
                    path = real(&path);
                    path.push(self.spelling(&path, part)?);
                }
                root => path.push(root),
            }
        }
        let name = name.to_owned();
        Ok(File { name, path })
    }

    /// How a folder spells a name. An exact match wins, and a new name stays as it is written.
    fn spelling(&self, folder: &Path, name: &OsStr) -> Result<OsString, Problem> {
        if self.source(&folder.join(name)).is_some() {
            return Ok(name.to_owned());
        }
        let fold = |name: &OsStr| name.to_string_lossy().to_uppercase();
        let wanted = fold(name);
        let mut matches = self.list(folder);
        matches.retain(|other| fold(other) == wanted);
        match (matches.pop_first(), matches.pop_first()) {
            (Some(one), Some(other)) => Err(Problem::file(format!(
                "{} could be {} or {}; write it exactly as one of them",
                name.display(),
                one.display(),
                other.display()
            ))),
            (found, _) => Ok(found.unwrap_or_else(|| name.to_owned())),
        }
    }

    pub fn exists(&self, file: &File) -> bool {
        self.source(&file.path).is_some_and(|path| !path.is_dir())
    }

    /// The path to read a file from. Pipes and terminals are refused, since they could wait.
    pub fn readable(&self, file: &File) -> Result<PathBuf, Problem> {
        let cause = match self.source(&file.path) {
            Some(path) if path.is_file() => return Ok(path),
            Some(_) => "it is not an ordinary file".to_owned(),
            None => {
                let folder = file.path.parent().unwrap_or(&self.current);
                format!("there is no such file in {}", folder.display())
            }
        };
        Err(Problem::file(format!("cannot read {}: {cause}", file.name)))
    }

    /// The path at which a file is changed, if it may be.
    pub fn writable(&self, file: &File) -> Result<PathBuf, Problem> {
        let name = &file.name;
        let path = self.twin(&file.path).unwrap_or_else(|| file.path.clone());
        let (allowed, bounds) = match &self.overlay {
            Some(overlay) => (
                std::slice::from_ref(overlay),
                "a link leads from it out of the overlay",
            ),
            None => (
                &self.open[..],
                "it is outside the script's folder and the current folder; \
                 use --overlay DIR to send the script's changes elsewhere",
            ),
        };
        // Both the name and, if that is a link, its target must be within bounds.
        let within = |path: &Path| allowed.iter().any(|folder| path.starts_with(folder));
        if !within(&path) || !within(&real(&path)) {
            return Err(Problem::file(format!("refusing to change {name}: {bounds}")).fatal());
        }
        let cause = match file.path.parent() {
            _ if path.exists() && !path.is_file() => "it is not an ordinary file",
            Some(folder) if !folder.is_dir() => "there is no such folder",
            _ => return Ok(path),
        };
        Err(Problem::file(format!("cannot change {name}: {cause}")))
    }

    pub fn write(&mut self, file: &File, contents: &[u8]) -> Result<(), Problem> {
        let path = self.writable(file)?;
        if let (Some(_), Some(folder)) = (&self.overlay, path.parent()) {
            fs::create_dir_all(folder).map_err(|cause| tape::Error::write(&file.name, cause))?;
        }
        Ok(files::write(&path, contents)?)
    }

    pub fn delete(&mut self, file: &File) -> Result<(), Problem> {
        let path = self.writable(file)?;
        if self.overlay.is_some() {
            self.deleted.insert(file.path.clone());
        }
        match fs::remove_file(path) {
            Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => {
                let name = &file.name;
                Err(Problem::file(format!("cannot delete {name}: {cause}")))
            }
            _ => Ok(()),
        }
    }
}
