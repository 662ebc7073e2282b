//! What stands in front of the machine: a menu, a question or a page of text.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, without_tabs, wrap};
use super::footer;
use crate::console::{Action, Console, Focus, Menu, Notice};

pub(super) fn draw(canvas: &mut Canvas, screen: Rect, body: Rect, console: &mut Console) {
    match &mut console.focus {
        Focus::Menu(chosen) => menu(canvas, body, chosen),
        Focus::Confirm(question, _) => {
            let width = (question.chars().count() as u16 + 6).min(body.width);
            let lines = wrap(question, usize::from(width) - 4);
            let inside = window(
                canvas,
                body,
                (width, lines.len() as u16 + 4),
                "Are you sure?",
                "y or n",
            );
            for (line, place) in lines.into_iter().zip(inside.rows().skip(1)) {
                canvas.render(Line::from(line).centered(), place);
            }
        }
        Focus::Notice(page) => {
            let height = screen.height - footer::HEIGHT;
            notice(canvas, Rect { height, ..screen }, page);
        }
        _ => {}
    }
}

/// Opens a window in the middle of `area`, and returns the space within its margins.
fn window(canvas: &mut Canvas, area: Rect, size: (u16, u16), title: &str, note: &str) -> Rect {
    let (width, height) = (size.0.min(area.width), size.1.min(area.height));
    let (x, y) = ((area.width - width) / 2, (area.height - height) / 2);
    let window = Rect::new(area.x + x, area.y + y, width, height);
    canvas.disable();
    canvas.fill(window, canvas.theme.panel);
    canvas
        .pane(window, title, note, true)
        .inner(Margin::new(1, 0))
}

fn menu(canvas: &mut Canvas, body: Rect, menu: &Menu) {
    let widest = |lengths: &mut dyn Iterator<Item = usize>| lengths.max().unwrap_or_default();
    let names = widest(&mut menu.items.iter().map(|item| item.0.len()));
    let abouts = widest(&mut menu.items.iter().map(|item| item.1.len()));
    let width = (names + 2 + abouts).max(menu.heading.len()) + 4;
    let size = (width as u16, menu.items.len() as u16 + 4);
    let inside = window(canvas, body, size, &menu.title, "");
    canvas.render(Line::styled(&menu.heading, canvas.theme.faint), inside);

    let room = usize::from(inside.height.saturating_sub(2));
    let items = menu.items.iter().enumerate();
    let items = items.skip((menu.chosen + 1).saturating_sub(room));
    for ((index, (name, about, _)), place) in items.zip(inside.rows().skip(2)) {
        let name = Span::styled(format!("{name:<names$}  "), canvas.theme.accent);
        let line = Line::from(vec![name, Span::raw(about)]);
        let is_cut = line.width() > place.width.into();
        canvas.render(line, place);
        if is_cut {
            canvas.render(Line::from("…").right_aligned(), place);
        }
        if index == menu.chosen {
            canvas.tint(place, canvas.theme.selected);
        }
        canvas.on_click(place, Action::ChooseItem(index));
    }
}

/// A page too tall for the screen is set in two columns if they fit, and otherwise scrolls.
fn notice(canvas: &mut Canvas, area: Rect, notice: &mut Notice) {
    let lines = &notice.lines;
    let width = lines.iter().map(|line| line.chars().count()).max();
    let width = width.unwrap_or_default().clamp(20, 200) + 2;
    let room = usize::from(area.height) - 2;
    let gaps = (lines.len().div_ceil(2)..lines.len()).find(|&at| lines[at].is_empty());
    let columns = match gaps {
        Some(gap) if lines.len() > room && 2 * width + 2 <= usize::from(area.width) => {
            vec![&lines[..gap], &lines[gap + 1..]]
        }
        _ => vec![&lines[..]],
    };
    let length = columns[0].len();
    notice.top = notice.top.min(length.saturating_sub(room));
    let note = if notice.top + room < length {
        "↓ more"
    } else {
        ""
    };
    let size = (
        (columns.len() * width + 2) as u16,
        length.min(room) as u16 + 2,
    );
    let inside = window(canvas, area, size, notice.title, note);
    for (column, indent) in columns.into_iter().zip([0, width as u16]) {
        for (line, row) in column.iter().skip(notice.top).zip(inside.rows()) {
            let style = match line.starts_with(char::is_alphabetic) {
                true => canvas.theme.accent,
                false => canvas.theme.panel,
            };
            let place = Rect::new(row.x + indent, row.y, row.width - indent, 1);
            canvas.render(Line::styled(without_tabs(line), style), place);
        }
    }
}
