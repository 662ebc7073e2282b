//! The files that a script sees: names in any case, the overlay, and what it may change.
//!
//! A name is first resolved to the absolute path that it has without an overlay. With one, that
//! path has a twin there, which is where it is written and the first place where it is sought.

use std::collections::{BTreeSet, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use super::fault::Problem;
use crate::files::{self, FileKind, FileSystem, OutputFile};
use crate::tape;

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
    files: &'static dyn FileSystem,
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

impl Folder {
    pub fn new(files: &'static dyn FileSystem, overlay: Option<&Path>) -> Folder {
        let home = files.real_path(Path::new("."));
        Folder {
            files,
            current: home.clone(),
            open: vec![home.clone()],
            home,
            overlay: overlay.map(|path| files.real_path(path)),
            deleted: HashSet::new(),
        }
    }

    /// Starts names at the folder of this script, and lets it change what is there.
    pub fn start_at(&mut self, script: &Path) -> File {
        let path = self.home.join(script);
        if !files::is_standard(script) && self.files.is_file(script) {
            self.current = self.files.real_path(path.parent().unwrap_or(&path));
            self.open_current();
        }
        let (name, path) = (files::name(script), self.files.real_path(script));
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
        if !self.files.is_folder(&path) {
            return Err(Problem::file(format!("there is no folder {name}")));
        }
        self.current = self.files.real_path(&path);
        Ok(())
    }

    /// Changes to the nearest folder of this name that the current one is in, or that lies in one
    /// that it is in.
    pub fn change_to_nearest(&mut self, name: &str) -> Result<(), Problem> {
        let within = |folder: &Path| {
            let path = folder.join(self.spelling(folder, name.as_ref()).ok()?);
            self.files.is_folder(&path).then_some(path)
        };
        let Some(found) = self.current.ancestors().find_map(within) else {
            let here = self.current.display();
            return Err(Problem::file(format!(
                "there is no folder {name} in {here} or above it"
            )));
        };
        self.current = self.files.real_path(&found);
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
        places.find(|place| self.files.kind(place).is_some())
    }

    /// The names in a folder, with the overlay's changes.
    pub fn list(&self, folder: &Path) -> BTreeSet<OsString> {
        let names_in = |folder: &Path| self.files.list(folder).into_iter().flatten();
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
                    path = self.files.real_path(&path);
                    path.pop();
                }
                Component::Normal(part) => {
                    path = self.files.real_path(&path);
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
                name.to_string_lossy(),
                one.to_string_lossy(),
                other.to_string_lossy()
            ))),
            (found, _) => Ok(found.unwrap_or_else(|| name.to_owned())),
        }
    }

    pub fn exists(&self, file: &File) -> bool {
        self.source(&file.path)
            .is_some_and(|path| !self.files.is_folder(&path))
    }

    /// The path to read a file from. Pipes and terminals are refused, since they could wait.
    pub fn readable(&self, file: &File) -> Result<PathBuf, Problem> {
        let cause = match self.source(&file.path) {
            Some(path) if self.files.is_file(&path) => return Ok(path),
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
        if !within(&path) || !within(&self.files.real_path(&path)) {
            return Err(Problem::file(format!("refusing to change {name}: {bounds}")).fatal());
        }
        let cause = match file.path.parent() {
            _ if self
                .files
                .kind(&path)
                .is_some_and(|kind| kind != FileKind::File) =>
            {
                "it is not an ordinary file"
            }
            Some(folder) if !self.files.is_folder(folder) => "there is no such folder",
            _ => return Ok(path),
        };
        Err(Problem::file(format!("cannot change {name}: {cause}")))
    }

    /// A free name beside `file`, for what a failure has kept from replacing it.
    pub fn unfinished(&self, file: &File) -> Option<File> {
        let mut beside = files::names_beside(&file.path, "unfinished").map(|path| File {
            name: (path.file_name().unwrap_or_default().to_string_lossy()).into(),
            path,
        });
        beside.find(|other| !self.exists(other))
    }

    pub fn write(&self, file: &File, contents: &[u8]) -> Result<(), Problem> {
        let mut output = self.create(file)?;
        output.write(contents)?;
        Ok(output.commit()?)
    }

    /// Starts a file, which replaces any of its name when it is committed.
    pub fn create(&self, file: &File) -> Result<Box<dyn OutputFile>, Problem> {
        let path = self.writable(file)?;
        if let (Some(_), Some(folder)) = (&self.overlay, path.parent()) {
            self.files
                .create_folder(folder)
                .map_err(|cause| tape::Error::write(&file.name, cause))?;
        }
        Ok(self.files.create(&path)?)
    }

    pub fn delete(&mut self, file: &File) -> Result<(), Problem> {
        let path = self.writable(file)?;
        if self.overlay.is_some() {
            self.deleted.insert(file.path.clone());
        }
        match self.files.remove(&path) {
            Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => {
                let name = &file.name;
                Err(Problem::file(format!("cannot delete {name}: {cause}")))
            }
            _ => Ok(()),
        }
    }
}
