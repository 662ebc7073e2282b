//! Editing and recalling the lines that a person types.

use std::io::{self, IsTerminal};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use crate::host::signals;
use crate::script::Completer;

/// The editor is `None` once a signal has cut a read short.
pub(crate) struct LineEditor(Option<Editor<Completer, DefaultHistory>>);

impl LineEditor {
    /// A line editor, if standard output is a terminal. Pasted lines are taken one at a time, each
    /// as the answer to its own question.
    pub(crate) fn new() -> Option<LineEditor> {
        let config = Config::builder().bracketed_paste(false);
        let config = config.completion_type(CompletionType::List).build();
        let editor = (io::stdout().is_terminal()).then(|| Editor::with_config(config));
        Some(LineEditor(Some(editor?.ok()?)))
    }

    /// Chooses what Tab offers.
    pub(crate) fn complete_with(&mut self, completer: Option<Completer>) {
        if let Some(editor) = &mut self.0 {
            editor.set_helper(completer);
        }
    }

    /// Waits for a line. A signal has the effect of Ctrl-C, and leaves the terminal as it was.
    pub(crate) fn readline(&mut self, prompt: &str) -> Result<String, ReadlineError> {
        let (mut editor, prompt) = (self.0.take().ok_or(ReadlineError::Eof)?, prompt.to_owned());
        #[cfg(unix)]
        let modes = rustix::termios::tcgetattr(io::stdin());
        let Ok((line, mut editor)) = signals::wait_for(move || (editor.readline(&prompt), editor))
        else {
            #[cfg(unix)]
            if let Ok(modes) = modes {
                // The terminal may have gone.
                let _ = rustix::termios::tcsetattr(
                    io::stdin(),
                    rustix::termios::OptionalActions::Now,
                    &modes,
                );
            }
            signals::take();
            return Err(ReadlineError::Interrupted);
        };
        if let Ok(line) = &line {
            // Only the recall of earlier lines depends on this.
            let _ = editor.add_history_entry(line);
        }
        self.0 = Some(editor);
        line
    }
}

impl rustyline::completion::Completer for Completer {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (stem, choices) = self.command(line.get(..cursor).unwrap_or(line));
        Ok((cursor.saturating_sub(stem.len()), choices))
    }
}

impl rustyline::hint::Hinter for Completer {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completer {}

impl rustyline::validate::Validator for Completer {}

impl rustyline::Helper for Completer {}
