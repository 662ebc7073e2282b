//! Drawing the console.
//!
//! ```text
//! ┌ control panel ────────────────────┐    ┌ control panel ────────────────────┐
//! ├ teleprinter ──┬ reader ─┬ punch ──┤    ├ code ───────────┬ store ──────────┤
//! │               │         │         │    │                 ├ history ────────┤
//! ├ punched text ─┤         │         │    ├ source ─────────┼ teleprinter ────┤
//! ├ activity ─────┴─────────┴─────────┤    ├ message and keys┴─────────────────┤
//! └ message and keys ─────────────────┘    └ (a large screen adds the tapes) ──┘
//! ```

mod canvas;
mod debugger;
mod devices;
mod dialog;
mod footer;
mod panel;
mod peripherals;
mod theme;

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::widgets::{Paragraph, Wrap};

use super::{Action, Console, Focus, filing};
use canvas::Canvas;
pub(super) use theme::Theme;

/// The least that the console can be drawn in. It is made for 80 by 24 and upwards.
const SMALLEST: (u16, u16) = (60, 18);

/// From this size the debugger leaves room for the tapes, and for the chart.
const LARGE: (u16, u16) = (124, 34);

/// What is remembered of the last picture.
#[derive(Default)]
pub(super) struct Screen {
    /// What a click does in each place. Later places are in front.
    targets: Vec<(Rect, Action)>,
    /// Something else has written on the terminal.
    pub is_spoilt: bool,
}

impl Screen {
    pub fn action_at(&self, position: Position) -> Option<Action> {
        let target = self.targets.iter().rfind(|t| t.0.contains(position));
        target.map(|target| target.1)
    }
}

pub(super) fn draw(frame: &mut Frame, console: &mut Console, theme: Theme) {
    let area = frame.area();
    let mut canvas = Canvas::new(frame.buffer_mut(), theme);
    canvas.fill(area, theme.screen);
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let plea = match &console.focus {
            Focus::Confirm(question, _) => format!("{question} (y or n)"),
            _ => "The console needs a larger window: 80 by 24 will do.".to_owned(),
        };
        canvas.render(Paragraph::new(plea).wrap(Wrap { trim: true }), area);
    } else {
        everything(&mut canvas, area, console);
    }
    let (targets, cursor) = canvas.finish();
    console.screen.targets = targets;
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }
}

fn everything(canvas: &mut Canvas, area: Rect, console: &mut Console) {
    let debugging = console.browser.shown;
    let chart_height = match area.height {
        height if debugging && height < LARGE.1 => 0,
        ..28 => 3,
        _ => 4,
    };
    let rows = [
        Length(panel::HEIGHT),
        Fill(1),
        Length(chart_height),
        Length(footer::HEIGHT),
    ];
    let [top, body, chart, foot] = Layout::vertical(rows).areas(area);
    let tape_width = match console.wide_paper || debugging && area.width < LARGE.0 {
        true => 0,
        false => devices::TAPE_WIDTH,
    };
    let columns = [Fill(1), Length(tape_width), Length(tape_width)];
    let [main, reader, punch] = Layout::horizontal(columns).areas(body);

    panel::draw(canvas, top, console);
    let main = match debugging {
        true => main,
        false => peripherals::draw(canvas, main, console.machine()),
    };
    if debugging {
        debugger::draw(canvas, main, console);
    } else if filing::is_text(console.machine().punched()) {
        let [paper, text] = Layout::vertical([Fill(1), Fill(1)]).areas(main);
        devices::teleprinter(canvas, paper, console);
        devices::punched_text(canvas, text, console);
    } else {
        devices::teleprinter(canvas, main, console);
    }
    if tape_width > 0 {
        devices::reader(canvas, reader, console);
        devices::punch(canvas, punch, console);
    }
    devices::activity(canvas, chart, console);
    footer::draw(canvas, foot, body.union(chart), console);
    dialog::draw(canvas, area, body.union(chart), console);
}
