//! The wall clock: holding the machine back to the speed of the real one, and today's date.

use std::thread;
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::signals;
use crate::machine::Limits;
use crate::operator::{Operator, Pacer, Speed, Supervisor};
use crate::time::Time;

/// How long the host sleeps when the machine is ahead of the wall clock.
const PAUSE: Duration = Duration::from_millis(10);

/// How much a loader does, flat out, before we look whether it has entered its program.
const LOADING_STEP: Time = Time::from_millis(20);

/// Supervises a command's runs. Ctrl-C is the STOP button.
pub(crate) struct HostSupervisor {
    /// Whether programs take as long as they really did. Loaders never do.
    pub real_time: bool,
    started: Instant,
    /// The pacer of the run in progress, and how many runs came before that.
    pacer: Option<(Pacer, usize)>,
}

impl HostSupervisor {
    pub(crate) fn new(real_time: bool) -> HostSupervisor {
        HostSupervisor {
            real_time,
            started: Instant::now(),
            pacer: None,
        }
    }
}

impl Supervisor for HostSupervisor {
    fn budget(&mut self, operator: &Operator) -> Limits {
        let (machine, run) = (operator.machine(), operator.phases().len());
        if !self.real_time {
            return Limits::default();
        } else if operator.is_loading() {
            self.pacer = None;
            return Limits::default().until(machine.now() + LOADING_STEP);
        }
        self.pacer.take_if(|(_, paced)| *paced != run);
        let start = || (Pacer::start(machine, self.started.elapsed()), run);
        let (pacer, _) = self.pacer.get_or_insert_with(start);
        if machine.now() >= pacer.due() {
            thread::sleep(PAUSE);
            pacer.budget(Speed::TRUE, machine, self.started.elapsed());
        }
        Limits::default().until(pacer.due())
    }

    fn stop_is_pressed(&mut self) -> bool {
        signals::take()
    }
}

/// Today's date in UTC, as day, month and year.
pub(crate) fn today() -> String {
    date(Timestamp::now())
}

fn date(moment: Timestamp) -> String {
    moment.strftime("%d/%m/%Y").to_string()
}

#[cfg(test)]
mod tests {
    #[test]
    fn dates_follow_the_leap_years() {
        let date = |days: i64| super::date(jiff::Timestamp::from_second(days * 86_400).unwrap());
        assert_eq!(date(0), "01/01/1970");
        assert_eq!(date(11_016), "29/02/2000");
        assert_eq!(date(20_088), "31/12/2024");
    }
}
