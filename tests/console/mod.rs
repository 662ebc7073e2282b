//! The console in a pseudo-terminal, the debugger in scripts, traces and snapshots.

mod debugging;
mod snapshots;
#[cfg(unix)]
mod terminal;
mod trace;
