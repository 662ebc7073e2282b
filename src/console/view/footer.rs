//! The foot of the screen: the latest message or a prompt, and the keys that matter just now.

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders};

use super::canvas::{Canvas, wrap};
use crate::console::editor::Editor;
use crate::console::{Action, Console, Focus, Purpose};
use crate::script::State;

pub(super) const HEIGHT: u16 = 2;

/// The most lines that a message may cover.
const LONGEST_MESSAGE: usize = 4;

/// A key, what it does, and what clicking it does.
type Hint = (&'static str, &'static str, Option<Action>);

const OPERATING: &[Hint] = &[
    ("?", "keys", Some(Action::Help)),
    ("t", "tapes", Some(Action::Tapes)),
    ("g", "go", Some(Action::Entries)),
    ("Enter", "type", Some(Action::Type)),
    ("-", "slower", Some(Action::Slower)),
    ("+", "faster", Some(Action::Faster)),
    ("Tab", "debugger", Some(Action::Debugger)),
    ("q", "quit", Some(Action::Quit)),
    ("m", "mount", Some(Action::Ask(Purpose::Mount))),
    ("w", "write tape", Some(Action::Ask(Purpose::SavePunched))),
    (":", "command", Some(Action::Ask(Purpose::Command))),
];

const DEBUGGING: &[Hint] = &[
    ("?", "keys", Some(Action::Help)),
    ("s", "step", Some(Action::StopOrStep)),
    ("n", "over", Some(Action::StepOver)),
    ("u", "back", Some(Action::Back)),
    ("b", "break", Some(Action::Breakpoint)),
    ("W", "watch", Some(Action::Watchpoint)),
    ("/", "look", Some(Action::Ask(Purpose::Look))),
    (":", "command", Some(Action::Ask(Purpose::Command))),
    ("Tab", "hide", Some(Action::Debugger)),
    ("v", "variables", Some(Action::Variables)),
    ("U", "back to a break", Some(Action::BackToPoint)),
    ("c", "run to cursor", Some(Action::RunToCursor)),
];

const TYPING: &[Hint] = &[
    ("Esc", "to the control panel", None),
    ("Ctrl-D", "halt code", None),
    ("F1", "keys", Some(Action::Help)),
    ("F3", "slower", Some(Action::Slower)),
    ("F4", "faster", Some(Action::Faster)),
    ("PgUp", "wind back", Some(Action::WindPaper(-8))),
];

fn hints(console: &Console) -> &'static [Hint] {
    match &console.focus {
        Focus::Panel if console.browser.shown => DEBUGGING,
        Focus::Panel => OPERATING,
        Focus::Teleprinter => TYPING,
        Focus::Keys(_) => &[
            ("← →", "choose a key", None),
            ("Space", "press it", None),
            ("Esc", "done", None),
        ],
        Focus::Prompt(Purpose::Command) => &[
            ("Esc", "close", None),
            ("Tab", "complete", None),
            ("↑ ↓", "earlier commands", None),
            ("PgUp PgDn", "scroll", None),
            ("HELP", "lists commands", None),
        ],
        Focus::Prompt(_) => &[
            ("Enter", "accept", None),
            ("Tab", "complete", None),
            ("Esc", "cancel", None),
        ],
        Focus::Menu(_) => &[
            ("↑ ↓", "choose", None),
            ("Enter", "accept", None),
            ("Esc", "to the control panel", None),
            ("?", "keys", None),
            ("q", "quit", None),
        ],
        Focus::Confirm(_, action) if action.loses_store() && console.has_typed_work => &[
            ("y", "yes", None),
            ("n", "no", None),
            ("S", "save a snapshot", None),
            ("w", "write the tape to a file", None),
        ],
        Focus::Confirm(_, action) if action.loses_tape() => &[
            ("y", "yes", None),
            ("n", "no", None),
            ("w", "write the tape to a file", None),
        ],
        Focus::Confirm(..) => &[("y", "yes", None), ("n", "no", None)],
        Focus::Notice(_) => &[("↑ ↓ PgUp PgDn", "scroll", None), ("Esc", "close", None)],
    }
}

/// Draws in `area`. Long messages and the command log spread upwards over `body`.
pub(super) fn draw(canvas: &mut Canvas, area: Rect, body: Rect, console: &mut Console) {
    let line = Rect::new(area.x, area.y, area.width, 1);
    match console.focus {
        Focus::Prompt(Purpose::Command) => {
            log(canvas, body, console);
            let question = match console.session.state() {
                State::Inline => "tape, ending <!!>:",
                _ => Purpose::Command.question(),
            };
            prompt(canvas, line, question, &console.command);
        }
        Focus::Prompt(purpose) => {
            if !console.log.message.is_empty() {
                message(
                    canvas,
                    Rect {
                        y: line.y - 1,
                        ..line
                    },
                    console,
                );
            }
            prompt(canvas, line, purpose.question(), &console.answer);
        }
        _ => message(canvas, line, console),
    }

    let mut pen = Rect {
        y: area.y + 1,
        ..line
    };
    canvas.fill(pen, canvas.theme.panel);
    for &(key, meaning, action) in hints(console) {
        if key.chars().count() + meaning.len() + 2 > usize::from(pen.width) {
            break;
        }
        let key = canvas.write(
            &mut pen,
            Span::styled(format!(" {key}"), canvas.theme.accent),
        );
        let meaning = canvas.write(&mut pen, format!(" {meaning} "));
        if let Some(action) = action {
            canvas.on_click(key.union(meaning), action);
        }
    }
}

fn message(canvas: &mut Canvas, last: Rect, console: &Console) {
    let style = match console.log.message_is_fault {
        true => canvas.theme.bad,
        false => canvas.theme.screen,
    };
    let mut lines = wrap(&console.log.message, usize::from(last.width) - 1);
    lines.truncate(LONGEST_MESSAGE);
    for (text, y) in lines.iter().rev().zip((0..=last.y).rev()) {
        let mut pen = Rect { y, ..last };
        canvas.fill(pen, canvas.theme.screen);
        canvas.write(&mut pen, Span::styled(format!(" {text}"), style));
    }
}

fn prompt(canvas: &mut Canvas, mut pen: Rect, question: &str, editor: &Editor) {
    canvas.write(
        &mut pen,
        Span::styled(format!(" {question} "), canvas.theme.accent),
    );
    // A long line slides to the left, to keep the cursor in view.
    let room = usize::from(pen.width.saturating_sub(1));
    let mut before = editor.before();
    let start = before.char_indices().rev().take(room).last();
    before = &before[start.map_or(before.len(), |(at, _)| at)..];
    canvas.write(&mut pen, before);
    canvas.cursor = Some(Position::new(pen.x, pen.y));
    canvas.write(&mut pen, editor.after());
}

/// The answers to commands, in a drawer that is as tall as the last answer needs.
fn log(canvas: &mut Canvas, body: Rect, console: &mut Console) {
    let log = &mut console.log;
    let last_answer = log
        .lines
        .iter()
        .rev()
        .position(|line| line.starts_with("> "));
    let wanted = last_answer.map_or(0, |length| length + 1).max(4);
    let most = usize::from(body.height) - 1;
    let height = if log.scrolled > 0 {
        most
    } else {
        wanted.min(most)
    };
    log.scrolled = log.scrolled.min(log.lines.len().saturating_sub(height));

    let newest = log.lines.iter().rev().skip(log.scrolled);
    let folded = newest.flat_map(|line| wrap(line, body.width.into()).into_iter().rev());
    let height = height as u16 + 1;
    let area = Rect::new(body.x, body.bottom() - height, body.width, height);
    canvas.fill(area, canvas.theme.screen);
    let block = Block::new().borders(Borders::TOP).title("── Commands ");
    let inside = block.inner(area);
    canvas.render(block.border_style(canvas.theme.accent), area);
    for (text, place) in folded.zip(inside.rows().rev()) {
        let style = match text.starts_with("> ") {
            true => canvas.theme.faint,
            false => canvas.theme.screen,
        };
        canvas.render(Line::styled(text, style), place);
    }
}
