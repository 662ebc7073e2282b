//! The project's own files: `lowl/`, `sir/` and `tapes/`.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::{fs, iter};

use include_dir::{Dir, DirEntry, include_dir};

use crate::source::Source;
use crate::tape::text::TextReader;
use crate::tape::{Error, Format, Tape};

static FOLDERS: [(&str, Dir<'static>); 3] = [
    ("lowl", include_dir!("$CARGO_MANIFEST_DIR/lowl")),
    ("sir", include_dir!("$CARGO_MANIFEST_DIR/sir")),
    ("tapes", include_dir!("$CARGO_MANIFEST_DIR/tapes")),
];

/// Where the files are taken from. They are named as in the source tree, with `/` between folders:
/// `sir/runtime/start.sir`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shelf {
    #[default]
    BuiltIn,
    /// A source tree, or what `e903 tapes --output` wrote.
    Folder(PathBuf),
}

impl Shelf {
    pub(crate) fn bytes(&self, path: &str) -> Result<Vec<u8>, Error> {
        let read = match self {
            Shelf::Folder(root) => fs::read(root.join(path)),
            Shelf::BuiltIn => {
                let (top, rest) = path.split_once('/').unwrap_or_default();
                let folder = FOLDERS.iter().find(|folder| folder.0 == top);
                let file = folder.and_then(|folder| folder.1.get_file(rest));
                let contents = file.map(|file| file.contents().to_vec());
                contents.ok_or(io::ErrorKind::NotFound.into())
            }
        };
        read.map_err(|cause| Error::read(path, cause))
    }

    /// A text, which messages call by its path.
    pub(crate) fn source(&self, path: &str) -> Result<Source, Error> {
        let bytes = Cursor::new(self.bytes(path)?);
        Source::collect(TextReader::new(path, bytes, Format::of(path))?)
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

    /// The tape of the program with this name.
    pub(crate) fn tape(&self, name: &str) -> Result<Tape, Error> {
        self.bytes(&Shelf::tape_path(name)).map(Tape::from)
    }

    pub(crate) fn tape_path(name: &str) -> String {
        format!("tapes/{name}.scb")
    }

    /// The path of every file in or below a folder, in order.
    pub(crate) fn paths(&self, folder: &str) -> Result<Vec<String>, Error> {
        let mut paths = match self {
            Shelf::BuiltIn => Shelf::built_in_paths().collect(),
            Shelf::Folder(root) => walk(root, folder).map_err(|e| Error::read(folder, e))?,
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

fn walk(root: &Path, folder: &str) -> io::Result<Vec<String>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let path = format!("{folder}/{}", entry.file_name().to_string_lossy());
        match entry.file_type()?.is_dir() {
            true => paths.extend(walk(root, &path)?),
            false => paths.push(path),
        }
    }
    Ok(paths)
}
