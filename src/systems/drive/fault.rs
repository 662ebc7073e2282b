//! Why a job did not end well.

use super::{FileLine, Want};
use crate::machine::StoreSize;
use crate::systems::{Ending, Interface};
use crate::word::Address;
use crate::{operator, tape};

/// The messages say what happened. What to do about it is for each face to add.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    /// The program has typed its own report.
    #[error("the program has reported a fault in its input")]
    Reported,

    /// The program has typed a report, and gone no further.
    #[error("{program} aborted{}", place.as_ref().map_or(String::new(), |at| format!(" at {at}")))]
    Aborted {
        program: &'static str,
        /// Where it had got to. The job adds this, if its client knows.
        place: Option<FileLine>,
        /// The size of the store, if filling it was the cause.
        full_store: Option<StoreSize>,
    },

    #[error("the text ends inside a call or a quotation; look for a missing `;` or `>`")]
    Unfinished,

    #[error("{}", full(*.0))]
    OutOfStore(StoreSize),

    #[error("the line is longer than {0} characters, so the program has refused it")]
    LongLine(usize),

    /// The user has not got the tape that is wanted.
    #[error("the reader is out of tape")]
    NoTape(Want),

    #[error("the reader is out of tape: the dump ends too soon, so it is cut short or damaged")]
    ShortTape,

    #[error("loop stop at {0}, which is none of the program's own stops")]
    UnknownStop(Address),

    #[error(transparent)]
    Machine(#[from] operator::Error),
}

fn full(store: StoreSize) -> String {
    match store {
        StoreSize::MAX => {
            "the program has filled the largest store there is; look for endless recursion".into()
        }
        _ => format!("the program has filled its {store} of store"),
    }
}

impl From<tape::Error> for Fault {
    fn from(error: tape::Error) -> Fault {
        Fault::Machine(error.into())
    }
}

impl Interface {
    /// What it means for a job that the program has come to the loop stop at `stop`.
    pub(crate) fn judge(&self, stop: Address, store: StoreSize) -> Result<(), Fault> {
        match self.stop(stop).map(|stop| stop.ending) {
            Some(Ending::Done) => Ok(()),
            Some(Ending::Failed) => Err(Fault::Reported),
            Some(Ending::Unfinished) => Err(Fault::Unfinished),
            Some(Ending::OutOfStore) => Err(Fault::OutOfStore(store)),
            None => Err(Fault::UnknownStop(stop)),
        }
    }
}
