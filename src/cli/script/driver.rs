//! Taking a session through a script or a conversation at the prompt.

use std::io::{self, BufRead, IsTerminal};
use std::path::Path;

use super::terminal::{self, Answer, Terminal};
use crate::cli::{Status, hardware};
use crate::host::files;
use crate::host::real_time::HostSupervisor;
use crate::host::signals;
use crate::machine::StopReason;
use crate::operator::{self, Operator, Supervisor};
use crate::script::{Fault, Kind, Session, Sink, State};
use crate::tape::Error;
use crate::tape::sniff::Content;

/// What came of a script.
#[derive(Default)]
pub(super) struct Report {
    pub assertions_met: usize,
    /// The first failure with each status, in order.
    pub failures: Vec<(Status, String)>,
    pub interrupted: bool,
}

pub(super) struct Driver<'a> {
    session: Session,
    supervisor: HostSupervisor,
    /// Where the session's operator is put back at the end.
    operator: &'a mut Operator,
    terminal: &'a mut Terminal,
    report: Report,
    /// A failure has ended the scripts, or would have if these commands were one.
    cut_short: bool,
}

impl<'a> Driver<'a> {
    pub fn new(
        session: Session,
        operator: &'a mut Operator,
        terminal: &'a mut Terminal,
    ) -> Driver<'a> {
        Driver {
            session,
            supervisor: HostSupervisor::new(false),
            operator,
            terminal,
            report: Report::default(),
            cut_short: false,
        }
    }

    pub fn script(mut self, path: &Path) -> Report {
        let opened = self.session.open(path);
        self.record(opened);
        self.work();
        self.finish(true)
    }

    pub fn prompt(self) -> Report {
        match io::stdin().is_terminal() {
            true => self.converse(),
            false => self.read_pipe(),
        }
    }

    /// A person sees each mistake and puts it right, so only assertions count against the run.
    fn converse(mut self) -> Report {
        self.terminal
            .say("Elliott 903. HELP lists the commands; QUIT leaves.");
        while self.session.state() != State::Quit && self.terminal.is_open() && !signals::must_end()
        {
            let inline = self.session.state() == State::Inline;
            let completer = (!inline).then(|| self.session.completer());
            let prompt = if inline { "" } else { "903> " };
            match self.terminal.ask_completing(Some(prompt), completer) {
                // A paste brings several lines at once.
                Answer::Line(lines) => {
                    for line in lines.split('\n') {
                        if self.session.state() != State::Quit {
                            let obeyed = self.session.obey(line, self.terminal);
                            self.record(obeyed);
                            self.work();
                        }
                    }
                }
                Answer::Interrupt if signals::must_end() => break,
                Answer::Interrupt => self.session.halt(),
                Answer::End => break,
            }
        }
        self.report.failures.clear();
        if self.session.assertions_failed > 0 {
            self.report.failures.push((Status::Program, String::new()));
        }
        self.finish(false)
    }

    /// Answers a pipe line by line, and like the prompt carries on after a failure.
    fn read_pipe(mut self) -> Report {
        let standard = Path::new(files::STANDARD);
        let content = signals::wait_for(|| io::stdin().lock().fill_buf().map(Content::of));
        let Ok(content) = content else {
            let interrupted = Err(self.interrupt());
            self.record(interrupted);
            return self.finish(true);
        };
        if !matches!(content, Ok(Content::Text(encoding)) if !encoding.is_utf16()) {
            return self.script(standard);
        }
        let (name, mut number) = (files::name(standard), 0);
        while self.session.state() != State::Quit && !self.cut_short && self.terminal.is_open() {
            let read = || terminal::read_line().map_err(|cause| Error::read(&name, cause));
            let text = match signals::waiting(self.session.operator.machine.s(), read) {
                Ok(Some(text)) => text,
                Ok(None) => break,
                Err(operator::Error::Interrupted(_)) => {
                    let interrupted = Err(self.interrupt());
                    self.record(interrupted);
                    break;
                }
                Err(error) => {
                    self.fail(Status::Usage, error.to_string());
                    break;
                }
            };
            // Lines that end in carriage returns alone arrive together.
            for line in text.split('\n') {
                if self.session.state() != State::Quit && !self.cut_short {
                    number += 1;
                    let obeyed = self.session.obey_from(&name, number, line, self.terminal);
                    self.record(obeyed);
                    self.work();
                }
            }
        }
        let ended = self.session.end_of_text();
        self.record(ended);
        self.finish(true)
    }

    /// Carries on until the session wants a line that no script has.
    fn work(&mut self) {
        loop {
            let result = match self.session.state() {
                _ if !self.terminal.is_open() => return,
                State::Idle | State::Inline | State::Quit => return,
                _ if signals::take() => Err(self.interrupt()),
                State::Running => self.run(),
                State::Paused => match self.terminal.ask(Some("Press RETURN to carry on. ")) {
                    Answer::Interrupt => Err(self.interrupt()),
                    _ => self.session.next_line(self.terminal),
                },
                State::Script => self.session.next_line(self.terminal),
            };
            self.record(result);
        }
    }

    /// Lets the machine get on for a moment.
    fn run(&mut self) -> Result<(), Fault> {
        self.supervisor.real_time = self.session.real_time;
        let budget = self.supervisor.budget(&self.session.operator);
        let stop = self.session.run(&budget, self.terminal)?;
        if stop.reason == StopReason::KeyboardEmpty && self.session.state() == State::Running {
            self.let_person_type()?;
        } else if self.session.polls_person() && hardware::line_is_typed() {
            let line = super::terminal::read_line().ok().flatten();
            self.session.type_text(&(line.unwrap_or_default() + "\n"))?;
        }
        Ok(())
    }

    fn let_person_type(&mut self) -> Result<(), Fault> {
        match self.terminal.ask(None) {
            Answer::Line(line) => {
                if let Err(fault) = self.session.type_text(&(line + "\n")) {
                    self.terminal
                        .complain("type that line again", &fault.to_string());
                }
            }
            Answer::End => self.session.end_typing(),
            Answer::Interrupt => return Err(self.interrupt()),
        }
        Ok(())
    }

    fn interrupt(&mut self) -> Fault {
        signals::take();
        self.report.interrupted = true;
        let address = self.session.operator.machine.s();
        self.session.abort(operator::Error::Interrupted(address))
    }

    fn record(&mut self, result: Result<(), Fault>) {
        if let Err(fault) = result {
            self.cut_short |= fault.is_fatal();
            let status = match fault.kind() {
                Kind::Assertion | Kind::Script => Status::Program,
                Kind::File => Status::Usage,
                Kind::Machine => Status::Machine,
            };
            self.fail(status, fault.to_string());
        }
    }

    fn fail(&mut self, status: Status, message: String) {
        self.terminal.complain("error", &message);
        if self.report.failures.iter().all(|known| known.0 != status) {
            self.report.failures.push((status, message));
        }
    }

    /// `unattended` is false if a person has chosen to leave things as they are.
    fn finish(mut self, unattended: bool) -> Report {
        let failed = unattended && !self.report.failures.is_empty() || !self.terminal.is_open();
        let finished = self.session.finish(failed, self.terminal);
        self.record(finished);
        self.report.assertions_met = self.session.assertions_met;
        *self.operator = self.session.into_operator();
        self.report
    }
}
