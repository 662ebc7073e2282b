//! Snapshots: the whole machine as a file, described in `docs/reference/snapshots.md`.
//!
//! ```text
//! e903 snapshot 2 5f3a09c2       the version, and the CRC-32 of all that follows this line
//! { "model": "903", ... }        the state, as JSON
//! ```
//!
//! Each version has a module that spells out its fields, so that the machine's own types can
//! change without changing any file. A version's module stays for as long as there is an `e903`.

mod v1;
mod v2;

use std::collections::BTreeMap;

use super::Machine;
use crate::word::Address;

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

/// What a snapshot tells the debugger about the program in the store.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Notes {
    /// Its name, if it is built in.
    pub program: Option<String>,
    /// The labels of a user's own program. A name that is local to several blocks has several
    /// addresses.
    pub labels: BTreeMap<String, Vec<Address>>,
}

/// All that is in a snapshot.
struct Contents {
    machine: Machine,
    notes: Notes,
    /// The saved states of the user's own devices.
    attached: Vec<String>,
}

impl Machine {
    /// The contents of a snapshot file: registers, store, switches, tapes, cards, paper and clock,
    /// and whatever attached devices [save](super::Device::save). The log of transfers is left out.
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
        self.snapshot_of(&Notes::default())
    }

    /// The machine that a snapshot holds. It continues exactly as the original would have, but it
    /// has no attached devices: for those, see [`Machine::restore`].
    ///
    /// # Errors
    /// If the file is not a snapshot, is damaged, or is of a later version.
    pub fn from_snapshot(file: &[u8]) -> Result<Machine, SnapshotError> {
        Ok(read(file)?.0)
    }

    /// Becomes the machine that a snapshot holds, and keeps its own attached devices. Those that
    /// save their states are given them back, in the order of their attachment.
    ///
    /// # Errors
    /// As for [`Machine::from_snapshot`], or if the states do not suit the devices. The machine is
    /// then unchanged.
    pub fn restore(&mut self, file: &[u8]) -> Result<(), SnapshotError> {
        let mut contents = contents(file)?;
        let devices = &mut contents.machine.devices;
        (devices.attach_restored(&self.devices, &contents.attached))
            .map_err(SnapshotError::Invalid)?;
        *self = contents.machine;
        Ok(())
    }

    /// A snapshot that also describes the program in the store.
    pub(crate) fn snapshot_of(&self, notes: &Notes) -> Vec<u8> {
        // Every key is a string or a number, so this cannot fail.
        let mut body = serde_json::to_vec_pretty(&v2::File::of(self, notes)).unwrap_or_default();
        body.push(b'\n');
        let mut file = format!("{MAGIC}2 {:08x}\n", checksum(&body)).into_bytes();
        file.append(&mut body);
        file
    }
}

/// Whether a file claims to be a snapshot.
pub(crate) fn is_snapshot(file: &[u8]) -> bool {
    file.starts_with(MAGIC.as_bytes())
}

/// The machine in a snapshot, and what was recorded about its program.
pub(crate) fn read(file: &[u8]) -> Result<(Machine, Notes), SnapshotError> {
    contents(file).map(|contents| (contents.machine, contents.notes))
}

fn contents(file: &[u8]) -> Result<Contents, SnapshotError> {
    let rest = file.strip_prefix(MAGIC.as_bytes());
    let mut lines = rest
        .ok_or(SnapshotError::NotSnapshot)?
        .splitn(2, |&byte| byte == b'\n');
    let heading = String::from_utf8_lossy(lines.next().unwrap_or_default());
    let body = lines.next().unwrap_or_default();

    let heading = heading.trim_end_matches('\r');
    let (version, sum) = heading.split_once(' ').unwrap_or((heading, ""));
    let read = match version.parse() {
        Ok(1) => v1::read,
        Ok(2) => v2::read,
        Ok(later @ 3..) => return Err(SnapshotError::Version(later)),
        _ => return Err(SnapshotError::Checksum),
    };
    if sum != format!("{:08x}", checksum(body)) {
        return Err(SnapshotError::Checksum);
    }
    read(body).map_err(SnapshotError::Invalid)
}

/// Carriage returns are passed over, so that a change of line ends does no harm.
fn checksum(body: &[u8]) -> u32 {
    let mut sum = crc32fast::Hasher::new();
    for piece in body.split(|&byte| byte == b'\r') {
        sum.update(piece);
    }
    sum.finalize()
}
