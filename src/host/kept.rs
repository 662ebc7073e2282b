//! A folder in which we choose the names of files, and so must not displace the user's own.
//!
//! A hidden list in the folder has the name and checksum of each file that we have written. A file
//! is ours to replace only while it matches that list.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::files;
use crate::tape::Error;

const LIST: &str = ".e903-kept";

/// Writes `contents` at `path`, or beside it if somebody else's file is there. Returns the path used.
pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<PathBuf, Error> {
    let checksum = |bytes: &[u8]| format!("{:08x}", crc32fast::hash(bytes));
    let name = |path: &Path| {
        path.file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let list_path = path.with_file_name(LIST);
    let list = fs::read_to_string(&list_path).unwrap_or_default();
    let lines = list.lines().filter_map(|line| line.split_once(' '));
    let mut ours: BTreeMap<String, String> =
        lines.map(|(sum, name)| (name.into(), sum.into())).collect();

    let is_ours = |path: &Path| {
        let old = path.is_file().then(|| fs::read(path).ok()).flatten();
        old.is_some_and(|old| old == contents || ours.get(&name(path)) == Some(&checksum(&old)))
    };
    let is_free = |path: &PathBuf| path.symlink_metadata().is_err() || is_ours(path);
    let target = files::names_beside(path, "new")
        .find(is_free)
        .unwrap_or_default();
    files::write(&target, contents)?;

    ours.insert(name(&target), checksum(contents));
    let list: String = ours
        .iter()
        .map(|(name, sum)| format!("{sum} {name}\n"))
        .collect();
    files::write(&list_path, list.as_bytes())?;
    Ok(target)
}
