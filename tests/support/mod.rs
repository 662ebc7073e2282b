//! What the integration tests share: running `e903` in a scratch folder, and finding cases.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use tempfile::TempDir;

/// A path in the source tree.
pub fn root(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files of `tests/cases/AREA` that have this extension, in order. There is at least one.
pub fn cases(area: &str, extension: &str) -> Vec<PathBuf> {
    let folder = fs::read_dir(root("tests/cases").join(area)).unwrap();
    let mut paths: Vec<PathBuf> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} cases for {area}");
    paths
}

/// The text of the file that is named as `case` is but for its extension, if there is one.
pub fn beside(case: &Path, extension: &str) -> Option<String> {
    fs::read_to_string(case.with_extension(extension)).ok()
}

/// The same random cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(903),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Sends a process the signal of this name.
#[cfg(unix)]
pub fn signal(name: &str, process: u32) {
    let kill = format!("kill -{name} {process}");
    Command::new("sh").args(["-c", &kill]).assert().success();
}

/// How a run of `e903` ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Standard output, of a run that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// Asserts the exit status, and that standard error holds `message`.
    #[track_caller]
    pub fn fails(self, status: i32, message: &str) -> Run {
        assert_eq!(self.status, status, "{self:?}");
        assert!(self.stderr.contains(message), "no {message:?} in {self:?}");
        self
    }
}

/// Runs `e903` in the source tree, with `input` on standard input.
pub fn e903(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run_in(&root(""), arguments, input.as_ref())
}

fn run_in(folder: &Path, arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_e903"));
    command.current_dir(folder).args(arguments);
    let output = command.write_stdin(input).output().unwrap();
    Run {
        status: output.status.code().expect("e903 was killed"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// A folder to run commands in, which is removed afterwards.
pub struct Scratch(TempDir);

impl Default for Scratch {
    fn default() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }
}

impl Scratch {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Scratch {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.bytes(name)).unwrap()
    }

    /// Runs `e903` here, with arguments parted by spaces and with nothing on standard input.
    pub fn run(&self, line: &str) -> Run {
        self.pipe(line, "")
    }

    /// The same, with `input` on standard input.
    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Run {
        self.e903(&line.split_whitespace().collect::<Vec<_>>(), input)
    }

    pub fn e903(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        run_in(self.0.path(), arguments, input.as_ref())
    }
}

/// The files in or below a folder that have this extension, in order.
pub fn files_below(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        match entry.unwrap().path() {
            path if path.is_dir() => found.extend(files_below(&path, extension)),
            path if path.extension().is_some_and(|own| own == extension) => found.push(path),
            _ => {}
        }
    }
    found.sort();
    found
}
