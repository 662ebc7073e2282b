//! What a script can insist on.

use super::{Outcome, Verb};
use crate::script::args::Args;
use crate::script::fault::{Kind, Problem};
use crate::script::{Session, Sink};

/// How much of the paper a failed `EXPECT` shows, in characters.
const EXCERPT: usize = 200;

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["STOPPED", "ST", "STOP"],
        usage: "STOPPED address",
        help: "Fails unless the machine stands at this address",
        obey: stopped,
    },
    Verb {
        names: &["EXPECT"],
        usage: "EXPECT [NOT] \"text\"",
        help: "Fails unless the teleprinter has (not) printed this since the last text expected",
        obey: expect,
    },
    Verb {
        names: &["ASSERT"],
        usage: "ASSERT A|Q|B|S|address value",
        help: "Fails unless the register or location holds this value",
        obey: assert,
    },
];

impl Session {
    fn verdict(&mut self, failure: Option<String>) -> Outcome {
        self.assertions_met += usize::from(failure.is_none());
        self.assertions_failed += usize::from(failure.is_some());
        failure.map_or(Ok(()), |text| Err(Problem::new(Kind::Assertion, text)))
    }
}

fn stopped(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let expected = session.address(args)?;
    args.end()?;
    let actual = session.operator.machine.s();
    let stop = session.last_stop.filter(|stop| stop.address == actual);
    let why = stop.map_or(String::new(), |stop| format!(" ({})", stop.reason));
    session.verdict((actual != expected).then(|| {
        format!("STOPPED failed: expected address {expected}, actual address {actual}{why}")
    }))
}

fn expect(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    // Without quotes the NOT of `EXPECT NOT FOUND` is part of the text.
    let mut after = *args;
    let absent = after.keyword(&["NOT"]) && after.is_at_quote() && !args.is_at_quote();
    let text = if absent { after.text() } else { args.text() };
    if text.is_empty() {
        return Err(args.expected("some text"));
    }
    let paper = &mut session.paper.unmatched;
    let failure = match (paper.find(&text), absent) {
        (Some(start), false) => {
            paper.drain(..start + text.len());
            None
        }
        (None, true) => None,
        (Some(_), true) => Some(format!("the teleprinter printed {text:?}")),
        (None, false) => {
            let printed = match paper.char_indices().nth_back(EXCERPT) {
                Some((start, _)) => format!("...{:?}", &paper[start..]),
                None if paper.is_empty() => "nothing more".to_owned(),
                None => format!("{paper:?}"),
            };
            Some(format!(
                "expected {text:?}, but the teleprinter printed {printed}"
            ))
        }
    };
    session.verdict(failure.map(|failure| format!("EXPECT failed: {failure}")))
}

fn assert(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let holder = session.holder(args)?;
    let expected = session.value(args)?;
    args.end()?;
    let actual = session.fetch(holder)?;
    session.verdict((actual != expected).then(|| {
        format!("ASSERT failed: expected {holder} to hold {expected}, but it holds {actual}")
    }))
}
