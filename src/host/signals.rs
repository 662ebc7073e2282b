//! Ctrl-C, as the machine's STOP button.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, Once};

use crate::operator::Error;
use crate::tape;
use crate::word::Address;

/// The exit status for a machine that has stopped abnormally.
const STOPPED: i32 = 3;

static PRESSED: AtomicBool = AtomicBool::new(false);

/// Where the machine is, while the process is blocked on its behalf.
static WAITING: Mutex<Option<Address>> = Mutex::new(None);

/// From now on Ctrl-C is noted for [`take`]. It still ends the process if that is [`waiting`], or
/// has not taken the one before.
pub(crate) fn arm() {
    static ARMED: Once = Once::new();
    // Where no handler can be set, Ctrl-C keeps its usual meaning.
    ARMED.call_once(|| {
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGINT])
        {
            std::thread::spawn(move || signals.forever().for_each(|_| pressed()));
        }
    });
}

fn pressed() {
    if io::stderr().is_terminal() {
        // The terminal has echoed ^C.
        let _ = writeln!(io::stderr());
    }
    if let Ok(Some(address)) = WAITING.lock().as_deref() {
        let _ = writeln!(io::stderr(), "error: {}", Error::Interrupted(*address));
        std::process::exit(STOPPED);
    }
    if PRESSED.swap(true, SeqCst) {
        std::process::exit(STOPPED);
    }
}

/// Whether Ctrl-C has been pressed since this was last asked.
pub(crate) fn take() -> bool {
    PRESSED.swap(false, SeqCst)
}

/// Does a `read` that may never return, for a machine that is at `address`.
pub(crate) fn waiting<T>(
    address: Address,
    read: impl FnOnce() -> Result<T, tape::Error>,
) -> Result<T, Error> {
    let set = |state| {
        if let Ok(mut waiting) = WAITING.lock() {
            *waiting = state;
        }
    };
    set(Some(address));
    let result = read();
    set(None);
    Ok(result?)
}

/// Whether the process has been told to end, so that no program may be broken into and carried on.
pub(crate) fn must_end() -> bool {
    false
}
