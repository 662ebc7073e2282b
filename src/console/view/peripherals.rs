//! Magnetic tape, cards and the line printer. Each is shown only while it is in use.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::text::Span;

use super::canvas::Canvas;
use crate::machine::{HandlerNumber, LinePrinter, Machine, WriteRing};

/// The width of the bar that shows how far a reel or a deck has got.
const BAR: usize = 10;
/// The most characters that a line of the listing can have, with its newline.
const LONGEST_LINE: usize = 133;

/// A handler or the card reader.
struct Row {
    title: String,
    is_selected: bool,
    /// How many blocks or cards have passed, and how many there are.
    progress: (usize, usize),
    detail: String,
}

fn rows(machine: &Machine) -> Vec<Row> {
    let tape = machine.magnetic_tape();
    let reel = |number| {
        let handler = tape.handler(number)?;
        let (passed, blocks) = (handler.blocks_passed(), handler.reel().block_count());
        let state = match (handler.is_in_manual(), handler.ring()) {
            (true, _) => "manual",
            (false, WriteRing::Fitted) => "ring",
            (false, WriteRing::Absent) => "no ring",
        };
        Some(Row {
            title: format!("Tape {number}"),
            is_selected: number == tape.selected(),
            progress: (passed, blocks),
            detail: format!(
                "block {passed} of {blocks}, {state}, {}",
                handler.reel().name()
            ),
        })
    };
    let cards = machine.card_reader().deck().map(|deck| {
        let (fed, cards) = (machine.card_reader().cards_fed(), deck.cards());
        let last = cards.get(fed.wrapping_sub(1)).map_or("", String::as_str);
        Row {
            title: "Cards".to_owned(),
            is_selected: false,
            progress: (fed, cards.len()),
            detail: format!("card {fed} of {}  {last}", cards.len()),
        }
    });
    HandlerNumber::ALL
        .into_iter()
        .filter_map(reel)
        .chain(cards)
        .collect()
}

/// Draws those that are in use at the foot of `area`, and returns the space that is left above.
pub(super) fn draw(canvas: &mut Canvas, area: Rect, machine: &Machine) -> Rect {
    let (rows, printer) = (rows(machine), machine.line_printer());
    let height = match rows.len() as u16 {
        0 => 0,
        count => (count + 2).min(area.height / 2),
    };
    let listing_share = u16::from(printer.is_on_line() || !printer.printed().is_empty());
    let [upper, drives] = Layout::vertical([Fill(1), Length(height)]).areas(area);
    let listing_height = upper.height / 2 * listing_share;
    let [rest, paper] = Layout::vertical([Fill(1), Length(listing_height)]).areas(upper);
    if !paper.is_empty() {
        listing(canvas, paper, printer);
    }
    if !drives.is_empty() {
        let inside = canvas.pane(drives, "Peripherals", "", false);
        for (row, pen) in rows.iter().zip(inside.rows()) {
            drive(canvas, pen, row);
        }
    }
    rest
}

fn drive(canvas: &mut Canvas, mut pen: Rect, row: &Row) {
    let theme = canvas.theme;
    let (passed, all) = row.progress;
    let filled = (passed * BAR).div_ceil(all.max(1)).min(BAR);
    let style = if row.is_selected {
        theme.accent
    } else {
        theme.heading
    };
    canvas.write(&mut pen, Span::styled(format!(" {:<7}", row.title), style));
    canvas.write(&mut pen, Span::styled("━".repeat(filled), theme.reader));
    canvas.write(
        &mut pen,
        Span::styled("─".repeat(BAR - filled), theme.unlit),
    );
    canvas.write(&mut pen, format!(" {}", row.detail));
}

/// The last lines printed, each as far as the pane is wide.
fn listing(canvas: &mut Canvas, area: Rect, printer: &LinePrinter) {
    let note = if printer.is_on_line() { "" } else { "manual" };
    let inside = canvas.pane(area, "Line printer", note, false);
    canvas.fill(inside, canvas.theme.paper);
    let (paper, height) = (printer.printed(), usize::from(inside.height));
    let newest: String = (paper.since(paper.len().saturating_sub(height * LONGEST_LINE))).collect();
    let lines: Vec<&str> = newest.lines().collect();
    let shown = &lines[lines.len().saturating_sub(height)..];
    for (line, mut pen) in shown.iter().zip(inside.inner(Margin::new(1, 0)).rows()) {
        canvas.write(&mut pen, *line);
    }
}

#[cfg(test)]
mod tests {
    use ratatui::buffer::Buffer;

    use super::*;
    use crate::console::view::Theme;
    use crate::machine::{Deck, Reel};
    use crate::word::{Address, Instruction, Word};

    /// The text drawn in an area of this height, and the height that is left.
    fn drawn(machine: &Machine, height: u16) -> (String, u16) {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 52, height));
        let area = buffer.area;
        let rest = draw(
            &mut Canvas::new(&mut buffer, Theme::coloured()),
            area,
            machine,
        );
        (
            buffer.content.iter().map(|cell| cell.symbol()).collect(),
            rest.height,
        )
    }

    #[test]
    fn each_is_shown_only_when_it_is_in_use() {
        let mut machine = Machine::default();
        assert_eq!(drawn(&machine, 14), (" ".repeat(52 * 14), 14));

        let reel = Reel::blank("a.mt");
        (machine.magnetic_tape_mut()).mount(HandlerNumber::ALL[2], reel, WriteRing::Fitted);
        machine
            .card_reader_mut()
            .load(Deck::from_text("ONE\nTWO").unwrap());
        machine.line_printer_mut().set_on_line(true);
        machine
            .write(Address::new(65), Word::from_bits(0o015_051))
            .unwrap();
        machine.set_a(Word::wrapping(64));
        machine.set_q(Word::wrapping(2));
        machine.obey(Instruction::new(false, 14, 5697)).unwrap();
        machine.obey(Instruction::new(false, 15, 5664)).unwrap();

        let (text, left) = drawn(&machine, 14);
        for shown in [
            "Tape 2 ────────── block 0 of 0, ring, a.mt",
            "━───── card 1 of 2  ONE",
            "│ HI ",
        ] {
            assert!(text.contains(shown), "{shown} in {text}");
        }
        assert_eq!(left, 5);
        for height in 1..14 {
            assert!(drawn(&machine, height).1 > 0);
        }
    }
}
