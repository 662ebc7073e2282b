//! `e903 transput`, and the queue routines that it measures.

mod figures;
mod output;
mod queues;

use crate::support::Scratch;
use serde_json::Value;

/// The runs that these options make.
fn runs(scratch: &Scratch, options: &str) -> Vec<Value> {
    let json = scratch.run(&format!("transput --json {options}")).success();
    let results: Value = serde_json::from_str(&json).unwrap();
    results["runs"].as_array().unwrap().clone()
}

/// One figure from each of those runs.
fn figures(options: &str, key: &str) -> Vec<f64> {
    let runs = runs(&Scratch::default(), options);
    runs.iter().map(|run| run[key].as_f64().unwrap()).collect()
}
