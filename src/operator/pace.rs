//! Holding the machine back to the speed of the real one.

use std::thread;
use std::time::{Duration, Instant};

use crate::time::Time;

/// How much the machine does between pauses.
pub(crate) const TICK: Time = Time::from_millis(20);

/// Time lost beyond this, as when the machine has waited for a typist, is not made up.
const MOST_BEHIND: Duration = Duration::from_millis(200);

/// When the real machine would have got this far.
pub(crate) struct Pace(Instant);

impl Pace {
    pub(crate) fn start() -> Pace {
        Pace(Instant::now())
    }

    /// Waits until the real machine would have spent a further `span`.
    pub(crate) fn spend(&mut self, span: Time) {
        if self.0.elapsed() > MOST_BEHIND {
            self.0 = Instant::now();
        }
        self.0 += Duration::from_secs_f64(span.seconds());
        thread::sleep(self.0.saturating_duration_since(Instant::now()));
    }
}
