//! Ctrl-C as the machine's STOP button. SIGTERM and SIGHUP press it too, and also end the command.
//!
//! A signal only sets a flag. The run ends in the ordinary way when it next looks, so all its outputs
//! are written. If it does not look in time, the process is ended from here.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::output::commit_lock;
use crate::operator::Error;
use crate::tape;
use crate::word::Address;

/// The exit status for a machine that has stopped abnormally.
const STOPPED: i32 = 3;

/// How often a wait for input looks at the flag.
const POLL: Duration = Duration::from_millis(50);

/// How long a signal may go unnoticed, as when a write is blocked, before the process is ended.
const PATIENCE: Duration = Duration::from_secs(5);

static ARMED: Once = Once::new();
/// A signal has come, and has not been taken.
static PRESSED: AtomicBool = AtomicBool::new(false);
static MUST_END: AtomicBool = AtomicBool::new(false);

/// From now on signals are noted for [`take`]. Where no handler can be set, they keep their usual
/// meanings.
pub(crate) fn arm() {
    ARMED.call_once(listen);
}

#[cfg(all(unix, feature = "cli"))]
fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    let hangup = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let wanted = [SIGINT, SIGTERM].into_iter().chain(hangup);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
        thread::spawn(move || signals.forever().for_each(|signal| press(signal != SIGINT)));
    }
}

/// Whether the process was started with a signal ignored, as `nohup` starts it. Only Linux can tell
/// us that from safe code.
#[cfg(all(unix, feature = "cli"))]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|digits| u64::from_str_radix(digits.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(all(not(unix), feature = "cli"))]
fn listen() {
    drop(ctrlc::set_handler(|| press(false)));
}

#[cfg(not(feature = "cli"))]
fn listen() {}

fn press(must_end: bool) {
    if !must_end && io::stderr().is_terminal() {
        // The terminal has echoed ^C.
        let _ = writeln!(io::stderr());
    }
    // Programs such as `timeout` send their signal twice.
    if MUST_END.fetch_or(must_end, SeqCst) {
        return;
    }
    PRESSED.store(true, SeqCst);
    let pressed = Instant::now();
    while PRESSED.load(SeqCst) {
        if pressed.elapsed() > PATIENCE {
            let _no_file_is_half_written = commit_lock();
            std::process::exit(STOPPED);
        }
        thread::sleep(POLL);
    }
}

/// Whether STOP has been pressed since this was last asked, or the process has been told to end.
pub(crate) fn take() -> bool {
    PRESSED.swap(false, SeqCst) || must_end()
}

/// Whether the process has been told to end, so that no program may be broken into and carried on.
pub(crate) fn must_end() -> bool {
    MUST_END.load(SeqCst)
}

/// Does `work`, which may never return, but gives up with an error if a signal comes first. The
/// signal is left to be taken.
pub(crate) fn wait_for<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<T> {
    if !ARMED.is_completed() {
        return Ok(work());
    }
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(work()).is_ok())?;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) if !PRESSED.load(SeqCst) && !must_end() => {}
            Err(_) => return Err(io::Error::other("interrupted")),
        }
    }
}

/// Does a `read` for a machine that is waiting at `address`, and reports a signal as its stop.
pub(crate) fn waiting<T>(
    address: Address,
    read: impl FnOnce() -> Result<T, tape::Error>,
) -> Result<T, Error> {
    read().map_err(|error| match take() {
        true => Error::Interrupted(address),
        false => error.into(),
    })
}

/// A pipe or a terminal, whose reads give way to a signal. It is lost with the read that gave way.
pub(super) struct Interruptible(Option<Box<dyn Read + Send>>);

impl Interruptible {
    pub(super) fn new(reader: impl Read + Send + 'static) -> Interruptible {
        Interruptible(Some(Box::new(reader)))
    }
}

impl Read for Interruptible {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut reader = self.0.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let mut bytes = vec![0; buffer.len()];
        let (length, bytes, reader) = wait_for(move || (reader.read(&mut bytes), bytes, reader))?;
        self.0 = Some(reader);
        buffer.copy_from_slice(&bytes);
        length
    }
}
