//! Telling whether anything has been done to a machine, and what it costs to remember that.

use super::{Handler, HandlerNumber, Machine};

impl Machine {
    /// How many bytes of its reels and its listing a clone does not share with a clone of `earlier`.
    pub(crate) fn peripheral_bytes_beyond(&self, earlier: Option<&Machine>) -> usize {
        let reel_bytes = |number| {
            let before = earlier.and_then(|machine| machine.magnetic_tape().handler(number));
            let reel = self.magnetic_tape().handler(number)?.reel();
            Some(reel.bytes_beyond(before.map(Handler::reel)))
        };
        let reels: usize = HandlerNumber::ALL.into_iter().filter_map(reel_bytes).sum();
        let listed_before = earlier.map(|machine| machine.line_printer().printed());
        reels + self.line_printer().printed().bytes_beyond(listed_before)
    }

    /// Whether the two would behave alike and hold the same output. The log of transfers and any
    /// attached devices are not compared.
    pub(crate) fn same_state(&self, other: &Machine) -> bool {
        let Machine {
            model,
            a,
            q,
            s,
            levels,
            store,
            station,
            plotter,
            settings,
            counters,
            devices,
            traces: _,
        } = self;
        (*model, *a, *q, *s, *counters) == (other.model, other.a, other.q, other.s, other.counters)
            && *levels == other.levels
            && *settings == other.settings
            && *store == other.store
            && devices.peripherals == other.devices.peripherals
            && *plotter == other.plotter
            && station.same_state(&other.station)
    }
}
