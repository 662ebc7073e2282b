//! A machine, the scripts being read, and what a line does to them.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::args::Args;
use super::fault::{Fault, Kind, Problem, ScriptLine};
use super::folder::{File, Folder};
use super::inline::Inline;
use super::log::Log;
use super::punch::Punch;
use super::reels::ReelFile;
use super::transcript::Transcript;
use super::{Options, Sink, verbs};
use crate::machine::{Counters, Stop};
use crate::operator::Operator;
use crate::tape::{self, Format, Tape, Telecode};

/// How many scripts may be open at once.
const MAX_NESTING: usize = 32;

/// What a session needs from its driver next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// A command, through [`Session::obey`].
    Idle,
    /// A line of an inline tape, likewise.
    Inline,
    /// [`Session::run`].
    Running,
    /// [`Session::next_line`].
    Script,
    /// The same, once the person is ready.
    Paused,
    /// `QUIT` has been obeyed.
    Quit,
}

/// A script being read.
struct Frame {
    name: Rc<str>,
    path: PathBuf,
    text: String,
    /// Where the next line starts in `text`.
    offset: usize,
    /// How many lines have been taken.
    line: usize,
    /// `%0`, `%1` and so on.
    parameters: Vec<String>,
}

impl Frame {
    fn next_line(&mut self) -> Option<String> {
        let line = self.text[self.offset..].split_inclusive('\n').next()?;
        self.offset += line.len();
        self.line += 1;
        Some(line.trim_end_matches('\n').to_owned())
    }
}

/// The switches that belong to the language and not to the machine.
pub(super) struct Switches {
    pub telecode: Telecode,
    pub teleprinter_code: Telecode,
    pub nonstop: bool,
    pub nonprinting: bool,
    pub newline: bool,
    pub runout: bool,
    /// The keyboard is a person's, not an attached text.
    pub live_keyboard: bool,
    /// What is left of the last `STEP`.
    pub steps: Option<u64>,
    /// The counters at the last `SHOW TIMES`.
    pub stopwatch: Counters,
}

impl Default for Switches {
    fn default() -> Switches {
        Switches {
            telecode: Telecode::T900,
            teleprinter_code: Telecode::T900,
            nonstop: false,
            nonprinting: true,
            newline: true,
            runout: false,
            live_keyboard: true,
            steps: None,
            stopwatch: Counters::default(),
        }
    }
}

/// A machine and its operator.
pub(crate) struct Session {
    pub(crate) operator: Operator,
    /// Whether the last of `SLOW` and `FAST` was `SLOW`. Pacing is the driver's work.
    pub(crate) real_time: bool,
    /// How many assertions have held.
    pub(crate) assertions_met: usize,
    pub(crate) assertions_failed: usize,
    /// What the script calls the tape in the reader.
    pub(crate) tape_name: String,
    pub(crate) debugger: crate::debug::Debugger,
    pub(super) options: Options,
    pub(super) switches: Switches,
    pub(super) folder: Folder,
    pub(super) paper: Transcript,
    pub(super) punch: Option<Punch>,
    pub(super) reel_files: Vec<ReelFile>,
    pub(super) log: Option<Log>,
    pub(super) plotter: verbs::plotter::Mounting,
    pub(super) inline: Option<Inline>,
    /// The line being obeyed, or the one that started the machine.
    pub(super) place: Option<ScriptLine>,
    pub(super) last_stop: Option<Stop>,
    /// `Running`, `Paused` or `Quit`, which come before any waiting line.
    pub(super) activity: Option<State>,
    frames: Vec<Frame>,
}

impl Session {
    pub(crate) fn new(operator: Operator, options: Options) -> Session {
        let mut session = Session {
            operator,
            real_time: false,
            assertions_met: 0,
            assertions_failed: 0,
            tape_name: String::new(),
            debugger: Default::default(),
            folder: Folder::new(options.files, options.overlay.as_deref()),
            options,
            switches: Switches::default(),
            paper: Transcript::default(),
            punch: None,
            reel_files: Vec::new(),
            log: None,
            plotter: Default::default(),
            inline: None,
            place: None,
            last_stop: None,
            activity: None,
            frames: Vec::new(),
        };
        session.prepare_machine();
        session
    }

    pub(crate) fn state(&self) -> State {
        self.activity.unwrap_or(match &self.inline {
            _ if !self.frames.is_empty() => State::Script,
            Some(_) => State::Inline,
            None => State::Idle,
        })
    }

    /// Opens a script named on the command line. Its names start from its own folder.
    pub(crate) fn open(&mut self, script: &Path) -> Result<(), Fault> {
        let file = self.folder.start_at(script);
        let opened = self.push_script(file, script, Vec::new());
        opened.map_err(|problem| self.fault(problem))
    }

    /// Makes the text at `source` the next to be obeyed.
    pub(super) fn push_script(
        &mut self,
        file: File,
        source: &Path,
        mut parameters: Vec<String>,
    ) -> Result<(), Problem> {
        if self.frames.len() == MAX_NESTING {
            let message = format!(
                "scripts are nested more than {MAX_NESTING} deep; does {} call itself?",
                file.name
            );
            return Err(Problem::script(message).fatal());
        }
        parameters.insert(0, file.name.clone());
        self.frames.push(Frame {
            text: self.options.files.read_characters(source)?,
            name: file.name.into(),
            path: file.path,
            offset: 0,
            line: 0,
            parameters,
        });
        Ok(())
    }

    /// Obeys a line that a person has typed.
    pub(crate) fn obey(&mut self, line: &str, sink: &mut dyn Sink) -> Result<(), Fault> {
        self.place = None;
        self.take_line(line, sink)
    }

    /// Obeys line `number` of a stream, such as a pipe, that stands in for a person.
    pub(crate) fn obey_from(
        &mut self,
        stream: &str,
        number: usize,
        line: &str,
        sink: &mut dyn Sink,
    ) -> Result<(), Fault> {
        let file = stream.into();
        self.place = Some(ScriptLine { file, line: number });
        self.take_line(line, sink)
    }

    /// Obeys the next line of the innermost script, or closes that script.
    pub(crate) fn next_line(&mut self, sink: &mut dyn Sink) -> Result<(), Fault> {
        self.activity.take_if(|state| *state == State::Paused);
        let Some(frame) = self.frames.last_mut() else {
            return Ok(());
        };
        let Some(line) = frame.next_line() else {
            self.frames.pop();
            return self.end_of_text();
        };
        let (file, number) = (frame.name.clone(), frame.line);
        self.place = Some(ScriptLine { file, line: number });
        self.take_line(&line, sink)
    }

    /// Complains if a script or stream has ended within an inline tape.
    pub(crate) fn end_of_text(&mut self) -> Result<(), Fault> {
        let Some(block) = self.inline.take() else {
            return Ok(());
        };
        self.place = block.opened;
        self.frames.clear();
        Err(self.fault(Problem::script("this inline tape has no closing <!!>")))
    }

    fn take_line(&mut self, line: &str, sink: &mut dyn Sink) -> Result<(), Fault> {
        let result = match self.inline.take() {
            Some(block) => self.continue_inline(block, line),
            None => self.command(line, sink),
        };
        self.show_paper(sink);
        result.or_else(|problem| self.judge(problem, sink))
    }

    fn command(&mut self, line: &str, sink: &mut dyn Sink) -> Result<(), Problem> {
        let mut args = Args::new(line);
        if args.keyword(verbs::COMMENT) || line.trim_start().starts_with([';', '#']) {
            return Ok(());
        }
        let line = self.substitute(line);
        let mut args = Args::new(&line);
        let Some(name) = args.word() else {
            return Ok(());
        };
        let verb = verbs::find(name)?;
        args.usage = verb.usage;
        (verb.obey)(self, &mut args, sink)
    }

    /// Replaces `%0` to `%9` by the script's parameters. One that was not given stays as it is.
    fn substitute(&self, line: &str) -> String {
        let parameters = self.frames.last().map_or(&[][..], |f| &f.parameters);
        let mut pieces = line.split('%');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let digit = piece.chars().next().and_then(|c| c.to_digit(10));
            match digit.and_then(|digit| parameters.get(digit as usize)) {
                Some(parameter) => text.extend([parameter, &piece[1..]]),
                None => text.extend(["%", piece]),
            }
            if text.len() > tape::MAX_ROWS {
                break;
            }
        }
        text
    }

    /// STOP. Any scripts are abandoned.
    pub(crate) fn halt(&mut self) {
        self.operator.halt();
        self.activity = None;
        self.debugger.goal = None;
        self.inline = None;
        self.frames.clear();
    }

    /// Decides how much a problem ends: nothing, the innermost script, or every script.
    pub(super) fn judge(&mut self, problem: Problem, sink: &mut dyn Sink) -> Result<(), Fault> {
        let fault = self.fault(problem);
        if fault.kind() == Kind::Assertion {
            self.frames.pop();
        } else if self.switches.nonstop && !fault.is_fatal() {
            sink.note(&fault.to_string());
            return Ok(());
        } else if !self.frames.is_empty() {
            self.frames.clear();
            self.inline = None;
        }
        Err(fault)
    }

    pub(super) fn fault(&self, problem: Problem) -> Fault {
        let place = self.place.clone();
        Fault { place, problem }
    }

    /// Remarks on the line being obeyed.
    pub(super) fn note(&self, message: impl std::fmt::Display, sink: &mut dyn Sink) {
        sink.note(&self.fault(Problem::script(message)).to_string());
    }

    /// Whether the line being obeyed came from a person.
    pub(super) fn is_typed(&self) -> bool {
        self.place.is_none()
    }

    /// The file that a name stands for, if the script may change it.
    pub(super) fn output_file(&self, name: &str) -> Result<File, Problem> {
        let file = self.folder.resolve(name)?;
        if self.frames.iter().any(|frame| frame.path == file.path) {
            let message = format!("refusing to change {name}: it is the script being obeyed");
            return Err(Problem::file(message).fatal());
        }
        self.check_unmounted(&file)?;
        self.folder.writable(&file)?;
        Ok(file)
    }

    /// The path from which to read the file of this name.
    pub(super) fn input_path(&mut self, name: &str) -> Result<PathBuf, Problem> {
        let file = self.folder.resolve(name)?;
        if self.is_punching(&file) {
            self.save_punch()?;
        }
        for number in self.handlers_of(&file) {
            self.save_reel(number)?;
        }
        self.folder.readable(&file)
    }

    pub(super) fn read_tape(&mut self, name: &str, format: Format) -> Result<Tape, Problem> {
        let path = self.input_path(name)?;
        Ok(self.options.files.read_tape(&path, format)?)
    }

    /// Writes the files of the punch, the reels and the log. After a failure the tapes are
    /// unfinished, and replace nothing.
    pub(crate) fn finish(&mut self, failed: bool, sink: &mut dyn Sink) -> Result<(), Fault> {
        self.place = None;
        let mut diverted = Vec::new();
        if failed {
            diverted.extend(self.divert_punch());
            diverted.extend(self.divert_reels());
        }
        let written = [self.detach_punch(), self.unmount_reels(), self.close_log()];
        (written.into_iter().collect::<Result<(), _>>()).map_err(|problem| self.fault(problem))?;
        diverted.iter().for_each(|message| sink.note(message));
        Ok(())
    }

    /// Where relative names start.
    pub(crate) fn current_folder(&self) -> &Path {
        self.folder.current()
    }

    /// Whether the punch's tape is bound for a file.
    pub(crate) fn punch_has_file(&self) -> bool {
        self.punch.is_some()
    }

    /// The stop that ended the last run.
    pub(crate) fn last_stop(&self) -> Option<Stop> {
        self.last_stop
    }

    /// The codes in which typing is sent, and the paper is printed.
    pub(crate) fn telecodes(&self) -> (Telecode, Telecode) {
        (self.switches.telecode, self.switches.teleprinter_code)
    }

    pub(crate) fn tear_off_paper(&mut self) {
        self.operator.machine.take_printed();
        self.operator.machine.line_printer_mut().take_printed();
        self.paper = Transcript::default();
    }

    /// Ends the session, and gives back its operator with every sheet that has been plotted.
    pub(crate) fn into_operator(mut self) -> Operator {
        self.operator.halt();
        self.new_sheet();
        self.operator
    }
}
