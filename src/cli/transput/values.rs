//! The values that `e903 transput`'s options take.

use crate::machine::PowerDown;
use crate::time::Time;
use crate::tools::transput::Strategy;

/// The longest burst or queue. A queue must also fit in 8K beside its program.
const LONGEST: u16 = 8000;

/// Whole numbers, written as a list of numbers and of ranges, which include both ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sweep(pub Vec<u16>);

pub(super) fn sweep(text: &str) -> Result<Sweep, String> {
    let number = |text: &str| match text.trim().parse() {
        Ok(number @ 1..=LONGEST) => Ok(number),
        _ => Err(format!(
            "expected numbers from 1 to {LONGEST}, such as 60, or 1,2,4, or 10..100:10"
        )),
    };
    let mut numbers = Vec::new();
    for part in text.split(',') {
        let (range, step) = part.split_once(':').unwrap_or((part, "1"));
        let ends = range.split_once("..=").or_else(|| range.split_once(".."));
        let (first, last) = ends.or(range.split_once('-')).unwrap_or((range, range));
        let range = number(first)?..=number(last)?;
        if range.is_empty() {
            return Err(format!("{part} runs backwards"));
        }
        numbers.extend(range.step_by(number(step)?.into()));
        numbers.sort_unstable();
        numbers.dedup();
    }
    Ok(Sweep(numbers))
}

pub(super) fn strategy(name: &str) -> Strategy {
    let named = Strategy::ALL.into_iter().find(|s| s.name() == name);
    named.unwrap_or(Strategy::Unbuffered)
}

/// A time from `least` to `most` milliseconds, given in units of `unit` milliseconds.
fn time(text: &str, unit: f64, least: f64, most: f64) -> Option<Time> {
    let millis = text.trim().parse::<f64>().ok()? * unit;
    let tenths = (millis * 1e4).round() as u64;
    ((least..=most).contains(&millis)).then_some(Time::from_tenths(tenths))
}

pub(super) fn row_time(text: &str) -> Result<Time, &'static str> {
    time(text, 1.0, 0.01, 1e3).ok_or("expected milliseconds, from 0.01 to 1000")
}

pub(super) fn span(text: &str) -> Result<Time, &'static str> {
    time(text, 1.0, 1.0, 1e8).ok_or("expected milliseconds, from 1 to 100000000")
}

pub(super) fn power_down(text: &str) -> Result<PowerDown, &'static str> {
    let seconds = |text| time(text, 1e3, 0.0, 3.6e6);
    let both = text.split_once(',').and_then(|(idle, run_up)| {
        let (idle, run_up) = (seconds(idle)?, seconds(run_up)?);
        Some(PowerDown { idle, run_up })
    });
    both.ok_or("expected two numbers of seconds, each from 0 to 3600, such as 3,1")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_is_numbers_and_ranges_in_order_without_repeats() {
        assert_eq!(sweep("9,2..4,3"), Ok(Sweep(vec![2, 3, 4, 9])));
        assert_eq!(sweep("10..35:10"), Ok(Sweep(vec![10, 20, 30])));
        for wrong in ["", "0", "-1", "1..", "5..4", "1..4:0", "8001", "1.5"] {
            assert!(sweep(wrong).is_err(), "{wrong}");
        }
    }
}
