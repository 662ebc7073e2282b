//! The real terminal: taking it over, waiting on it, and giving it back.

use std::io::{self, BufWriter, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Instant;
use std::{env, panic, thread};

use crossterm::event::{self, Event, MouseEventKind};
use crossterm::{cursor, execute, terminal};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::Console;
use super::view::{self, Theme};

enum Input {
    Event(Event),
    /// The process has been told to end, or its terminal has gone.
    End,
}

/// Shows the console until the user leaves it. However that comes about, the terminal is restored.
pub(crate) fn run(console: &mut Console) -> io::Result<()> {
    let theme = match env::var_os("NO_COLOR") {
        Some(value) if !value.is_empty() => Theme::plain(),
        _ => Theme::coloured(),
    };
    let (sender, inputs) = mpsc::channel();
    forward_signals(sender.clone())?;
    let _guard = Takeover::begin()?;
    thread::spawn(move || forward_events(&sender));

    let output = BufWriter::with_capacity(1 << 16, io::stdout());
    let mut screen = Terminal::new(CrosstermBackend::new(output))?;
    while !console.finished {
        let now = Instant::now();
        console.tick(now);
        if std::mem::take(&mut console.screen.is_spoilt) {
            screen.clear()?;
        }
        screen.draw(|frame| view::draw(frame, console, theme))?;
        if !console.finished {
            take_input(console, &inputs, now);
        }
    }
    Ok(())
}

/// Sleeps until there is input or the next tick is due, and then handles all the input there is.
fn take_input(console: &mut Console, inputs: &Receiver<Input>, last_tick: Instant) {
    let first = match console.next_tick() {
        Some(gap) => inputs.recv_timeout(gap.saturating_sub(last_tick.elapsed())),
        None => inputs.recv().map_err(RecvTimeoutError::from),
    };
    let first = match first {
        Ok(input) => input,
        Err(RecvTimeoutError::Timeout) => return,
        Err(RecvTimeoutError::Disconnected) => Input::End,
    };
    for input in std::iter::once(first).chain(inputs.try_iter()) {
        match input {
            Input::Event(event) if !console.finished => console.handle(event),
            _ => console.finished = true,
        }
        // A step must be taken before the next key, which may ask for another.
        if console.session.debugger.goal.is_some() {
            console.tick(Instant::now());
        }
    }
}

fn forward_events(sender: &Sender<Input>) {
    while let Ok(event) = event::read() {
        let idle = matches!(&event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved);
        if !idle && sender.send(Input::Event(event)).is_err() {
            return;
        }
    }
    // If nobody is listening, the console has ended already.
    let _ = sender.send(Input::End);
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Input>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    thread::spawn(move || {
        signals
            .forever()
            .try_for_each(|_| sender.send(Input::End))
            .is_ok()
    });
    Ok(())
}

/// Elsewhere Ctrl-C arrives as a key, and a console window goes with its process.
#[cfg(not(unix))]
fn forward_signals(_: Sender<Input>) -> io::Result<()> {
    Ok(())
}

/// The terminal in raw mode on its alternate screen, for as long as this lives.
struct Takeover;

impl Takeover {
    fn begin() -> io::Result<Takeover> {
        terminal::enable_raw_mode()?;
        let takeover = Takeover;
        // A panic's message must be written after the screen has been given back.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
        }));
        execute!(io::stdout(), terminal::EnterAlternateScreen)?;
        // The console works on a terminal that has neither of these.
        let _ = execute!(io::stdout(), event::EnableMouseCapture);
        let _ = execute!(io::stdout(), event::EnableBracketedPaste);
        Ok(takeover)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        if !thread::panicking() {
            give_back();
        }
    }
}

/// Each step is tried whatever became of the others: the terminal may have gone.
fn give_back() {
    let mut output = io::stdout();
    let _ = execute!(output, event::DisableBracketedPaste);
    let _ = execute!(output, event::DisableMouseCapture);
    let _ = execute!(output, terminal::LeaveAlternateScreen, cursor::Show);
    let _ = output.flush();
    let _ = terminal::disable_raw_mode();
}
