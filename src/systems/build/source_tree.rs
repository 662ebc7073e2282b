//! The project's own files: the programs in each language, and the tapes built from them.

use std::io::{self, Cursor};
use std::iter;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry};

use super::embedded::FOLDERS;
use crate::compilers::aleph;
use crate::compilers::lowl::Program;
use crate::files::FileSystem;
use crate::source::Source;
use crate::systems::{System, toolchain};
use crate::tape::text::TextReader;
use crate::tape::{Decoding, Error, Format, MAX_ROWS, Reading, Repertoire, Tape};

/// Where the files are taken from. They are named as in the source tree, with `/` between folders:
/// `sir/runtime/start.sir`.
#[derive(Clone, Debug, Default)]
pub(crate) enum SourceTree {
    #[default]
    BuiltIn,
    /// A source tree, or what `e903 tapes --output` wrote.
    Folder(&'static dyn FileSystem, PathBuf),
}

impl SourceTree {
    /// The contents of a file that is built in.
    pub(crate) fn built_in(path: &str) -> Option<&'static [u8]> {
        FOLDERS.iter().find_map(|(top, folder)| {
            let rest = path.strip_prefix(top)?.strip_prefix('/')?;
            Some(folder.get_file(rest)?.contents())
        })
    }

    pub(crate) fn bytes(&self, path: &str) -> Result<Vec<u8>, Error> {
        match self {
            SourceTree::Folder(files, root) => files.read_bytes(&root.join(path), MAX_ROWS),
            SourceTree::BuiltIn => (SourceTree::built_in(path).map(Vec::from))
                .ok_or_else(|| Error::read(path, io::ErrorKind::NotFound.into())),
        }
    }

    /// A text that another includes, whose path may have `..` in it.
    pub(crate) fn included(&self, path: &Path) -> Result<Source, String> {
        (self.source(&in_tree(path))).map_err(|error| error.to_string())
    }

    /// One of the project's own ALEPH programs, with whatever it includes.
    pub(crate) fn aleph(&self, path: &str) -> Result<aleph::Program, toolchain::Error> {
        let read = |path: &str| -> Result<Source, Error> {
            Ok(Source::new(
                path,
                String::from_utf8_lossy(&self.bytes(path)?),
            ))
        };
        let included = |path: &Path| read(&in_tree(path)).map_err(|error| error.to_string());
        Ok(aleph::Program::check(&read(path)?, &included)?)
    }

    /// One of the project's own LOWL programs, with whatever it includes.
    pub(crate) fn lowl(&self, path: &str) -> Result<Program, toolchain::Error> {
        let source = self.source(path)?;
        Ok(Program::check_with(&source, &|path| self.included(path))?)
    }

    /// A text, which messages call by its path.
    pub(crate) fn source(&self, path: &str) -> Result<Source, Error> {
        let bytes = Cursor::new(self.bytes(path)?);
        let reading = Reading::of(path.as_ref(), Repertoire::Extended, Decoding::default());
        Source::collect(TextReader::new(path, bytes, reading)?)
    }

    /// The files of `sir/` that a recipe names.
    pub(crate) fn sir(&self, names: &[&str]) -> Result<Vec<Source>, Error> {
        let source = |name| self.source(&format!("sir/{name}.sir"));
        names.iter().map(source).collect()
    }

    /// Every text in or below a folder, in order of path.
    pub(crate) fn sources(&self, folder: &str) -> Result<Vec<Source>, Error> {
        let paths = self.paths(folder)?.into_iter();
        let texts = paths.filter(|path| matches!(Format::of(path), Format::Text(_)));
        texts.map(|path| self.source(&path)).collect()
    }

    pub(crate) fn tape(&self, system: &System) -> Result<Tape, Error> {
        self.bytes(&system.tape_path()).map(Tape::from)
    }

    /// The path of every file in or below a folder, in order.
    pub(crate) fn paths(&self, folder: &str) -> Result<Vec<String>, Error> {
        let mut paths = match self {
            SourceTree::BuiltIn => SourceTree::built_in_paths().collect(),
            SourceTree::Folder(files, root) => {
                walk(*files, root, folder).map_err(|e| Error::read(folder, e))?
            }
        };
        let inside = format!("{folder}/");
        paths.retain(|path: &String| path.starts_with(&inside));
        paths.sort();
        Ok(paths)
    }

    /// The path of every file that is built in.
    pub(crate) fn built_in_paths() -> impl Iterator<Item = String> {
        fn below(top: &'static str, folder: &'static Dir) -> Vec<String> {
            let paths = |entry: &'static DirEntry| match entry {
                DirEntry::Dir(folder) => below(top, folder),
                DirEntry::File(file) => {
                    let parts = file.path().iter().filter_map(|part| part.to_str());
                    vec![iter::once(top).chain(parts).collect::<Vec<_>>().join("/")]
                }
            };
            folder.entries().iter().flat_map(paths).collect()
        }
        FOLDERS.iter().flat_map(|(top, folder)| below(top, folder))
    }
}

/// A path as the tree names it.
fn in_tree(path: &Path) -> String {
    let mut parts = Vec::new();
    for part in path.iter().filter_map(|part| part.to_str()) {
        match part {
            ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

fn walk(files: &dyn FileSystem, root: &Path, folder: &str) -> io::Result<Vec<String>> {
    let mut paths = Vec::new();
    for name in files.list(&root.join(folder))? {
        let path = format!("{folder}/{}", name.to_string_lossy());
        match files.is_folder(&root.join(&path)) {
            true => paths.extend(walk(files, root, &path)?),
            false => paths.push(path),
        }
    }
    Ok(paths)
}
