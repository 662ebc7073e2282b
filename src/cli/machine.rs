//! The options of every command that runs a machine, and the frame around its job.

use std::path::{Path, PathBuf};

use super::devices::StandardError;
use super::{Failure, Status, tell};
use crate::debug::TraceFile;
use crate::debug::labels::{self, LabelledProgram};
use crate::debug::profile::Profile;
use crate::host::real_time::HostSupervisor;
use crate::host::{DISK, files, signals};
use crate::lowl::Toolchain;
use crate::machine::{Machine, Model, StoreSize};
use crate::operator::{OUTPUT_LIMIT, Operator};
use crate::systems::System;
use crate::tape::dump;

/// How many rows of each table of a profile go to the terminal. A file has them all.
const BRIEF_PROFILE: usize = 20;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Machine")]
pub(crate) struct MachineOptions {
    /// The computer: 903, 905, 905-slow, 920A, 920M, 920M-slow or 900
    #[arg(long, default_value = "903")]
    pub model: Model,

    /// The size of the store, from 8K to 64K in steps of 8K [default: 8K, unless the program needs more]
    #[arg(long, value_name = "SIZE")]
    pub store: Option<StoreSize>,

    /// Stop after this many instructions, loading included
    #[arg(long, value_name = "INSTRUCTIONS")]
    pub limit: Option<u64>,

    /// Stop a program that punches or prints this many rows without reading any
    #[arg(long, value_name = "ROWS", default_value_t = OUTPUT_LIMIT)]
    pub output_limit: u64,

    /// Run at the speed of the real machine, once the tape is loaded
    #[arg(long)]
    pub real_time: bool,

    /// Write instruction counts and times to this file, as JSON
    #[arg(long, value_name = "FILE")]
    pub stats: Option<PathBuf>,

    /// Write each instruction obeyed to this file, with its label and the registers after it
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,

    /// Show where the 903 spends its time, by label: the chief ones on stderr, or all in FILE
    #[arg(long, value_name = "FILE", require_equals = true)]
    pub profile: Option<Option<PathBuf>>,

    /// Take labels from this SIR, LOWL or ALEPH source, if the tape has none of its own name beside it
    #[arg(long, value_name = "SOURCE")]
    pub labels: Option<PathBuf>,

    /// Write the store to this file as a dump tape for UNRAVEL, however the run ends
    #[arg(long, value_name = "FILE")]
    pub dump_store: Option<PathBuf>,

    /// Write what the plotter draws to this file, as SVG
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
}

impl MachineOptions {
    /// The same options, with the store that `system` is usually given if none was asked for.
    pub(crate) fn for_system(self, system: &System) -> MachineOptions {
        let store = self.store.or(Some(system.store));
        MachineOptions { store, ..self }
    }

    /// The same options, with the largest store that the model can have if none was asked for.
    pub(crate) fn with_largest_store(self) -> MachineOptions {
        let largest = || Machine::new(self.model, StoreSize::MAX).store_size();
        let store = Some(self.store.unwrap_or_else(largest));
        MachineOptions { store, ..self }
    }

    /// A toolchain that keeps to the store that was asked for, if one was.
    pub(crate) fn toolchain(&self) -> Toolchain {
        (self.store.into_iter()).fold(Toolchain::default(), Toolchain::store)
    }

    /// A new machine of the kind asked for.
    pub(crate) fn machine(&self) -> Machine {
        Machine::new(self.model, self.store.unwrap_or_default())
    }

    /// The files that these options write.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = &Path> {
        let profile = self.profile.as_ref().and_then(Option::as_deref);
        let files = [&self.stats, &self.trace, &self.dump_store, &self.plot].map(Option::as_deref);
        files.into_iter().chain([profile]).flatten()
    }

    /// Sets `operator` to write the profile and the trace, if they are asked for.
    fn add_watchers(&self, operator: &mut Operator) -> Result<(), Failure> {
        if self.profile.is_none() && self.trace.is_none() {
            return Ok(());
        }
        let given = self.labelled()?;
        if let Some(file) = &self.profile {
            operator.watch(match file {
                Some(path) => Profile::new(DISK, DISK.create(path)?, usize::MAX, given.as_ref()),
                None => Profile::new(DISK, Box::new(StandardError), BRIEF_PROFILE, given.as_ref()),
            });
        }
        if let Some(path) = &self.trace {
            operator.watch(TraceFile::create(DISK, path, given)?);
        }
        Ok(())
    }

    /// The program that `--labels` names.
    pub(crate) fn labelled(&self) -> Result<Option<LabelledProgram>, Failure> {
        let read = |path| labels::of_source(DISK, path);
        Ok(self.labels.as_deref().map(read).transpose()?)
    }

    /// Does a job that reads `inputs` and writes `outputs`, with an operator set up as asked.
    /// The statistics are written if the machine has run at all, however the job ends.
    pub(crate) fn operate(
        &self,
        inputs: &[impl AsRef<Path>],
        outputs: &[&Path],
        job: impl FnOnce(&mut Operator) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let store = self.store.unwrap_or_default();
        self.model.check_store(store).map_err(|sizes| {
            Failure::new(
                Status::Usage,
                format!("cannot fit {store} of store: {sizes}"),
            )
        })?;
        let outputs: Vec<&Path> = outputs.iter().copied().chain(self.outputs()).collect();
        files::check_distinct(inputs, &outputs)?;
        files::check_distinct(self.labels.as_slice(), &outputs)?;
        outputs.iter().try_for_each(files::check_writable)?;

        let mut operator = Operator::new(self.machine());
        operator.set_limit(self.limit);
        operator.set_output_limit(self.output_limit);
        operator.supervise(HostSupervisor::new(self.real_time));
        self.add_watchers(&mut operator)?;
        signals::arm();

        let result = job(&mut operator);
        let plotted = self.write_plot(&mut operator, result.is_ok());
        result.and(self.conclude(&mut operator)).and(plotted)
    }

    /// A failed job's drawing is still written, since many plotting programs never stop by
    /// themselves; but its blank sheet replaces nothing.
    fn write_plot(&self, operator: &mut Operator, succeeded: bool) -> Result<(), Failure> {
        let plot = operator.plotted();
        match (&self.plot, plot.sheets().is_empty()) {
            (Some(path), false) => files::write(path, plot.svg().as_bytes())?,
            (Some(path), true) if succeeded => {
                tell("note: the plotter has drawn nothing");
                files::write(path, plot.svg().as_bytes())?;
            }
            (None, false) => tell("note: the plotter has drawn a picture; --plot FILE keeps it"),
            (_, true) => {}
        }
        Ok(())
    }

    fn conclude(&self, operator: &mut Operator) -> Result<(), Failure> {
        operator.finish()?;
        if let Some(path) = &self.stats
            && !operator.phases().is_empty()
        {
            files::write(path, operator.statistics().as_bytes())?;
        }
        if let Some(path) = &self.dump_store
            && !operator.phases().is_empty()
        {
            dump::of_store(operator.machine().words()).write(path)?;
        }
        Ok(())
    }
}
