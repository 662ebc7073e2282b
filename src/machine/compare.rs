//! Telling whether anything has been done to a machine.

use super::Machine;

impl Machine {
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
