//! The paper-tape station: two tapes, the teleprinter's paper, and the chart of their activity.

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use crate::console::activity::Lane;
use crate::console::keys::Action;
use crate::console::paper::Paper;
use crate::console::{Console, Focus, Purpose};
use crate::machine::{Roll, Select};
use crate::tape::{self, Telecode};

/// The width of one tape's pane: a border, nine lanes of holes, a character and a border.
pub(super) const TAPE_WIDTH: u16 = 14;

/// The tape moves up past the head, which is half way down. The next row to be read is at it.
pub(super) fn reader(canvas: &mut Canvas, area: Rect, console: &Console) {
    let feed = console.machine().reader();
    let count = match feed.rows().len() {
        _ if console.machine().settings().select_input == Select::Teleprinter => {
            "deselected".to_owned()
        }
        0 => "no tape".to_owned(),
        _ => format!("{} left", feed.remaining().len()),
    };
    let inside = canvas.pane(area, "Reader", &count, false);
    canvas.on_click(area, Action::Ask(Purpose::Mount));
    let head = usize::from(inside.height / 2);
    for (line, place) in inside.rows().enumerate() {
        let index = (feed.position() + line).checked_sub(head);
        if let Some(&row) = index.and_then(|index| feed.rows().get(index)) {
            tape_row(canvas, place, row, canvas.theme.reader_tape, console);
        }
        if line == head {
            mark_head(canvas, place);
        }
    }
}

/// The tape comes up out of the punch, which is at the bottom.
pub(super) fn punch(canvas: &mut Canvas, area: Rect, console: &Console) {
    let roll = console.machine().punched();
    let inside = canvas.pane(area, "Punch", &format!("{} rows", roll.len()), false);
    canvas.on_click(area, Action::Ask(Purpose::SavePunched));
    let newest = roll.since(roll.len().saturating_sub(inside.height.into()));
    let newest: Vec<u8> = newest.collect();
    for (age, place) in inside.rows().rev().enumerate() {
        if let Some(&row) = newest.iter().rev().nth(age) {
            tape_row(canvas, place, row, canvas.theme.punch_tape, console);
        }
        if age == 0 {
            mark_head(canvas, place);
        }
    }
}

fn mark_head(canvas: &mut Canvas, row: Rect) {
    let mut border = Rect::new(row.x - 1, row.y, 1, 1);
    canvas.write(&mut border, Span::styled("▶", canvas.theme.accent));
}

/// Track 8 is on the left, and the feed holes lie between tracks 4 and 3.
fn tape_row(canvas: &mut Canvas, mut pen: Rect, row: u8, paper: Style, console: &Console) {
    let hole = |track: u8| if row >> track & 1 == 1 { '●' } else { ' ' };
    let (high, low) = ((3..8).rev().map(hole), (0..3).rev().map(hole));
    let holes: String = high.chain(['·']).chain(low).collect();
    canvas.write(&mut pen, Span::styled(holes, paper));
    match legend(row, console.punched_text.telecode) {
        Ok(glyph) => canvas.write(&mut pen, format!(" {glyph}")),
        Err(name) => canvas.write(
            &mut pen,
            Span::styled(format!(" {name}"), canvas.theme.faint),
        ),
    };
}

/// The character that a row prints, or else a short name for it.
fn legend(row: u8, telecode: Telecode) -> Result<char, &'static str> {
    match telecode.glyph(row) {
        Some(' ') => Err("sp"),
        Some('\n') => Err("lf"),
        Some('\t') => Err("tb"),
        Some(glyph) => Ok(glyph),
        None if row == telecode.halt() => Err("hc"),
        None if row == tape::CARRIAGE_RETURN && telecode != Telecode::T920 => Err("cr"),
        None => Err(""),
    }
}

pub(super) fn teleprinter(canvas: &mut Canvas, area: Rect, console: &mut Console) {
    let typing = matches!(console.focus, Focus::Teleprinter);
    let machine = &console.session.operator.machine;
    let unread = machine.keyboard().remaining();
    let wound_back = console.paper.is_wound_back(machine.printed());
    let note = match unread.len() {
        _ if wound_back => "wound back: PgDn".to_owned(),
        0 => String::new(),
        count => format!("{count} typed ahead"),
    };
    let inside = canvas.pane(area, "Teleprinter", &note, typing);
    canvas.on_click(area, Action::Type);
    let mut lines = sheet(canvas, inside, &mut console.paper, machine.printed());

    // What has been typed is shown at the carriage, until the program reads it and it is printed.
    let mut cursor = None;
    if !wound_back {
        let line = unread.iter().take_while(|&&row| row != tape::LINE_FEED);
        let glyphs = line.filter_map(|&row| console.paper.telecode.glyph(row));
        let shown = if console.activity.reading_line() {
            500
        } else {
            0
        };
        let mut pending: String = glyphs.take(shown).collect();
        pending.push_str(console.typing.before());
        let (width, style) = (console.paper.width, canvas.theme.unread);
        continue_lines(&mut lines, &pending, width, style);
        if lines.last().is_some_and(|line| line.width() >= width) && typing {
            lines.push(Line::default());
        }
        cursor = lines.last().map(|line| (line.width(), lines.len() - 1));
        continue_lines(&mut lines, console.typing.after(), width, style);
    }

    let (inside, hidden) = (
        margins(inside),
        lines.len().saturating_sub(inside.height.into()),
    );
    for (line, place) in lines.into_iter().skip(hidden).zip(inside.rows()) {
        canvas.render(line, place);
    }
    if let Some((column, line)) = cursor.filter(|_| typing) {
        let line = line.saturating_sub(hidden) as u16;
        canvas.cursor = Some(Position::new(inside.x + column as u16, inside.y + line));
    }
}

/// What the punched tape would print.
pub(super) fn punched_text(canvas: &mut Canvas, area: Rect, console: &mut Console) {
    let roll = console.session.operator.machine.punched();
    let note = match console.punched_text.is_wound_back(roll) {
        true => "wound back: >",
        false => "",
    };
    let inside = canvas.pane(area, "Punched tape, as text", note, false);
    canvas.on_click(area, Action::WindPunchedText(1));
    let lines = sheet(canvas, inside, &mut console.punched_text, roll);
    canvas.tint(inside, canvas.theme.punch_tape);
    for (line, place) in lines.into_iter().zip(margins(inside).rows()) {
        canvas.render(line, place);
    }
}

fn margins(paper: Rect) -> Rect {
    paper.inner(ratatui::layout::Margin::new(1, 0))
}

/// Lays blank paper in `area`, and returns the lines that belong on it.
fn sheet(
    canvas: &mut Canvas,
    area: Rect,
    paper: &mut Paper,
    roll: &Roll<u8>,
) -> Vec<Line<'static>> {
    canvas.fill(area, canvas.theme.paper);
    (paper.width, paper.height) = (margins(area).width.into(), area.height.into());
    let lines = paper.lines(roll).into_iter();
    lines.map(|line| Line::from(line.text)).collect()
}

fn continue_lines(lines: &mut Vec<Line>, text: &str, width: usize, style: Style) {
    for glyph in text.chars() {
        if lines.last().is_none_or(|line| line.width() >= width) {
            lines.push(Line::default());
        }
        if let Some(line) = lines.last_mut() {
            let glyph = if glyph.is_control() { ' ' } else { glyph };
            line.push_span(Span::styled(glyph.to_string(), style));
        }
    }
}

/// A lane for each device, and one for the processor's hold-ups, with the present on the right.
pub(super) fn activity(canvas: &mut Canvas, area: Rect, console: &Console) {
    const BARS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let theme = canvas.theme;
    let mut lanes = vec![
        ("reader", Lane::Reader, theme.reader),
        ("punch", Lane::Punch, theme.punch),
        ("printer", Lane::Teleprinter, theme.faint),
        (
            "held up",
            Lane::Held,
            theme.bad.remove_modifier(Modifier::BOLD),
        ),
    ];
    if area.height < 4 {
        lanes.remove(2);
    }
    let columns = usize::from(area.width.saturating_sub(22));
    let millis = console.activity.column_millis();
    for (number, ((name, lane, style), mut pen)) in lanes.into_iter().zip(area.rows()).enumerate() {
        let loads = console.activity.loads(lane, console.clock(), columns);
        // The tallest bar leaves a gap, so that two busy lanes do not merge.
        let bars = loads.iter().map(|load| BARS[(load * 7.0).ceil() as usize]);
        let mean = loads.iter().sum::<f64>() / columns.max(1) as f64;
        canvas.write(&mut pen, Span::styled(format!(" {name:<7}▕"), theme.faint));
        canvas.write(&mut pen, Span::styled(bars.collect::<String>(), style));
        canvas.write(
            &mut pen,
            Span::styled(format!("▏{:>3.0}%", mean * 100.0), theme.faint),
        );
        let scale = match number {
            0 => "    last".to_owned(),
            1 => format!("{:>6.2} s", (millis * columns as u64) as f64 / 1000.0),
            _ => continue,
        };
        canvas.write(&mut pen, Span::styled(scale, theme.faint));
    }
}
