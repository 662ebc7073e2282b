//! The file to which `LOG` sends the trace, a line at a time.

use super::Session;
use super::fault::Problem;
use crate::files::OutputFile;
use crate::tape;

pub(super) struct Log {
    output: Box<dyn OutputFile>,
    /// Why a line could not be written, if one could not.
    failure: Option<tape::Error>,
}

impl Log {
    pub fn add(&mut self, line: &str) {
        if self.failure.is_none() {
            self.failure = self.output.write(format!("{line}\n").as_bytes()).err();
        }
    }
}

impl Session {
    pub(super) fn open_log(&mut self, name: &str) -> Result<(), Problem> {
        self.close_log()?;
        let output = self.folder.create(&self.output_file(name)?)?;
        let failure = None;
        self.log
            .insert(Log { output, failure })
            .add(crate::debug::Obeyed::HEADING);
        Ok(())
    }

    pub(super) fn close_log(&mut self) -> Result<(), Problem> {
        match self.log.take() {
            None => Ok(()),
            Some(Log { output, failure }) => Ok(failure.map_or_else(|| output.commit(), Err)?),
        }
    }
}
