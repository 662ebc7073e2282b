//! Snapshots: the whole machine as a file, described in `docs/reference/snapshots.md`.
//!
//! ```text
//! e903 snapshot 1 5f3a09c2       the version, and the CRC-32 of all that follows this line
//! { "model": "903", ... }        the state, as JSON
//! ```
//!
//! Each version has a module that spells out its fields, so that the machine's own types can
//! change without changing any file. A version's module stays for as long as there is an `e903`.

mod v1;

use super::Machine;

const MAGIC: &str = "e903 snapshot ";

/// The longest file that is read: room for four tapes of the greatest length.
pub(crate) const MAX_BYTES: usize = 1 << 28;

/// Why a snapshot cannot be restored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SnapshotError {
    /// The file is something else.
    #[error("not a snapshot: it does not begin with `e903 snapshot`")]
    NotSnapshot,
    /// The file is in this version of the format, which a later release wrote.
    #[error("the snapshot is in version {0} of the format, and needs a later release of e903")]
    Version(u32),
    /// The file has been changed since it was written.
    #[error("the snapshot is damaged or cut short: its checksum does not match")]
    Checksum,
    /// The file is intact but describes no machine, for this reason.
    #[error("the snapshot describes no machine: {0}")]
    Invalid(String),
}

impl Machine {
    /// The contents of a snapshot file: registers, store, switches, tapes, paper and clock.
    /// Attached [`Device`](super::Device)s and the log of transfers are left out.
    ///
    /// ```
    /// use elliott903::machine::Machine;
    ///
    /// let mut machine = Machine::default();
    /// machine.reader_mut().mount([1, 2, 3]);
    /// let restored = Machine::from_snapshot(&machine.snapshot())?;
    /// assert_eq!(restored.reader().remaining(), [1, 2, 3]);
    /// # Ok::<(), elliott903::machine::SnapshotError>(())
    /// ```
    pub fn snapshot(&self) -> Vec<u8> {
        self.snapshot_of(None)
    }

    /// The machine that a snapshot holds. It continues exactly as the original would have.
    ///
    /// # Errors
    /// If the file is not a snapshot, is damaged, or is of a later version.
    pub fn from_snapshot(file: &[u8]) -> Result<Machine, SnapshotError> {
        Ok(read(file)?.0)
    }

    /// A snapshot that also names the built-in program in the store.
    pub(crate) fn snapshot_of(&self, program: Option<&str>) -> Vec<u8> {
        // Every key is a string or a number, so this cannot fail.
        let mut body = serde_json::to_vec_pretty(&v1::State::of(self, program)).unwrap_or_default();
        body.push(b'\n');
        let mut file = format!("{MAGIC}1 {:08x}\n", checksum(&body)).into_bytes();
        file.append(&mut body);
        file
    }
}

/// Whether a file claims to be a snapshot.
pub(crate) fn is_snapshot(file: &[u8]) -> bool {
    file.starts_with(MAGIC.as_bytes())
}

/// The machine in a snapshot, and the name of its built-in program if that was recorded.
pub(crate) fn read(file: &[u8]) -> Result<(Machine, Option<String>), SnapshotError> {
    let rest = file.strip_prefix(MAGIC.as_bytes());
    let mut lines = rest
        .ok_or(SnapshotError::NotSnapshot)?
        .splitn(2, |&byte| byte == b'\n');
    let heading = String::from_utf8_lossy(lines.next().unwrap_or_default());
    let body = lines.next().unwrap_or_default();

    let heading = heading.trim_end_matches('\r');
    let (version, sum) = heading.split_once(' ').unwrap_or((heading, ""));
    match version.parse() {
        Ok(1) if sum == format!("{:08x}", checksum(body)) => v1::read(body),
        Ok(later @ 2..) => Err(SnapshotError::Version(later)),
        _ => Err(SnapshotError::Checksum),
    }
}

/// Carriage returns are passed over, so that a change of line ends does no harm.
fn checksum(body: &[u8]) -> u32 {
    let mut sum = crc32fast::Hasher::new();
    for piece in body.split(|&byte| byte == b'\r') {
        sum.update(piece);
    }
    sum.finalize()
}
