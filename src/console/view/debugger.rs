//! The debugger's panes: code and source; store and history, or variables and calls.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, without_tabs};
use super::devices;
use crate::console::{Action, Console, Focus};
use crate::debug::calls::{in_progress, present_place};
use crate::debug::{SourceLine, Symbols};
use crate::operator::Speed;
use crate::word::{Address, Instruction};

pub(super) fn draw(canvas: &mut Canvas, area: Rect, console: &mut Console) {
    let right_width = (area.width * 2 / 5).clamp(39, 56).min(area.width / 2);
    let [left, right] = Layout::horizontal([Fill(1), Length(right_width)]).areas(area);
    let lower = Length((area.height / 3).max(5));
    let [upper_left, lower_left] = Layout::vertical([Fill(1), lower]).areas(left);
    let [top, middle, bottom] = Layout::vertical([Fill(1), Fill(1), lower]).areas(right);
    if console.session.debugger.symbols.is_empty() {
        code(canvas, left, console);
    } else {
        code(canvas, upper_left, console);
        source(canvas, lower_left, console);
    }
    if console.browser.shows_variables {
        variables(canvas, top, console);
        calls(canvas, middle, console);
    } else {
        store(canvas, top, console);
        history(canvas, middle, console);
    }
    devices::teleprinter(canvas, bottom, console);
}

/// A row of the code pane.
enum Row<'a> {
    Statement(SourceLine<'a>),
    Word(Address),
}

/// The rows that fill `height` from the word at `top` on, each LOWL statement above its code.
fn rows(symbols: &Symbols, top: u16, words: usize, height: usize) -> Vec<Row<'_>> {
    let addresses = (usize::from(top)..words).map(|index| Address::new(index as u16));
    let with_statement = |address| {
        let statement = symbols
            .lowl_line(address)
            .filter(|_| symbols.starts_statement(address));
        statement
            .map(Row::Statement)
            .into_iter()
            .chain([Row::Word(address)])
    };
    addresses.flat_map(with_statement).take(height).collect()
}

fn code(canvas: &mut Canvas, area: Rect, console: &mut Console) {
    let has_focus = matches!(console.focus, Focus::Panel) && !console.browser.in_store;
    let inside = canvas.pane(area, "Code", "", has_focus);
    let (cursor, height) = (console.cursor(false), usize::from(inside.height));
    let (machine, debugger) = (&console.session.operator.machine, &console.session.debugger);
    let (symbols, theme) = (&debugger.symbols, canvas.theme);

    // The listing holds still while the cursor is well within it.
    let rows_from = |top| rows(symbols, top, machine.store_size().words(), height);
    let shows_cursor = |&top: &u16| {
        let mut rows = rows_from(top)
            .into_iter()
            .take(height.saturating_sub(1).max(2));
        rows.any(|row| matches!(row, Row::Word(address) if address == cursor))
    };
    let old = console.browser.code_top;
    let tops = [
        old,
        old.saturating_add(1),
        old.saturating_sub(1),
        old.saturating_add(2),
    ];
    let afresh = cursor.get().saturating_sub(inside.height / 4);
    let top = tops.into_iter().find(shows_cursor).unwrap_or(afresh);
    console.browser.code_top = top;

    for (row, place) in rows_from(top).into_iter().zip(inside.rows()) {
        let address = match row {
            Row::Word(address) => address,
            Row::Statement(statement) => {
                let text = format!("  {}", statement.compact());
                canvas.render(Line::styled(text, theme.punch), place);
                continue;
            }
        };
        let word = machine.read(address).unwrap_or_default();
        let mark = |shown, glyph| if shown { glyph } else { " " };
        let remark = symbols.sir_line(address).map(|line| line.text());
        let remark = remark.and_then(|text| text.split_once('(')?.1.split(')').next());
        let line = Line::from(vec![
            Span::styled(
                mark(debugger.points.breaks.contains(&address), "●"),
                theme.bad,
            ),
            Span::styled(mark(address == machine.s(), "▶"), theme.accent),
            Span::styled(format!("{address:>5} "), theme.faint),
            Span::styled(
                format!("{:<7}", symbols.label(address).unwrap_or("")),
                theme.accent,
            ),
            Span::raw(format!(
                "{:<14}",
                aligned(&symbols.disassemble(address, word))
            )),
            Span::styled(
                remark.filter(|_| place.width > 44).unwrap_or(""),
                theme.faint,
            ),
        ]);
        canvas.render(line, place);
        if address == cursor {
            canvas.tint(place, theme.cursor(has_focus));
        }
        let in_store = false;
        canvas.on_click(place, Action::PointAt { in_store, address });
    }
}

/// An order with its function set to the right, so that operands line up.
fn aligned(order: &str) -> String {
    match order.split_once(' ') {
        Some((function, operand)) => format!("{function:>3} {operand}"),
        None => format!("    {order}"),
    }
}

/// The lines around the one that the cursor's word came from: LOWL if there is any, or else SIR.
fn source(canvas: &mut Canvas, area: Rect, console: &Console) {
    let (symbols, cursor) = (&console.session.debugger.symbols, console.cursor(false));
    let Some(here) = symbols.lowl_line(cursor).or(symbols.sir_line(cursor)) else {
        canvas.pane(area, "Source", "none for this word", false);
        return;
    };
    let inside = canvas.pane(area, "Source", &here.reference(), false);
    let passed = here
        .number
        .saturating_sub(usize::from(inside.height / 2) + 1);
    let lines = here.source.text().lines().zip(1..).skip(passed);
    for ((text, number), place) in lines.zip(inside.rows()) {
        let (mark, style) = match number == here.number {
            true => ("▶", canvas.theme.heading),
            false => (" ", canvas.theme.faint),
        };
        canvas.render(
            Line::styled(format!("{mark}{}", without_tabs(text)), style),
            place,
        );
    }
}

fn store(canvas: &mut Canvas, area: Rect, console: &mut Console) {
    let has_focus = matches!(console.focus, Focus::Panel) && console.browser.in_store;
    let cursor = console.cursor(true);
    let (machine, debugger) = (&console.session.operator.machine, &console.session.debugger);
    let name = debugger.symbols.name(cursor).unwrap_or_default();
    let inside = canvas.pane(area, "Store", &name, has_focus);
    let browser = &mut console.browser;
    let highest_top = cursor.get();
    let lowest_top = highest_top.saturating_sub(inside.height.saturating_sub(1));
    browser.store_top = browser.store_top.clamp(lowest_top, highest_top);
    browser.last_operand = cursor;

    let (points, theme) = (&debugger.points, canvas.theme);
    let addresses = (browser.store_top..=u16::MAX).map(Address::new);
    let words = addresses.map_while(|address| Some((address, machine.read(address)?)));
    for ((address, word), place) in words.zip(inside.rows()) {
        let watched =
            points.write_watches.contains_key(&address) || points.read_watches.contains(&address);
        let label = debugger.symbols.label(address).unwrap_or("");
        let order = aligned(&Instruction::from(word).to_string());
        let line = Line::from(vec![
            Span::styled(if watched { "◆" } else { " " }, theme.bad),
            Span::styled(format!("{address:>5} "), theme.faint),
            Span::styled(format!("{label:<6}"), theme.accent),
            Span::raw(format!("{word:>7} ")),
            Span::styled(format!("&{:06o} {order}", word.bits()), theme.faint),
        ]);
        canvas.render(line, place);
        if address == cursor {
            canvas.tint(place, theme.cursor(has_focus));
        }
        let in_store = true;
        canvas.on_click(place, Action::PointAt { in_store, address });
    }
}

/// The variables that are used nearest to the cursor, as many as fit. A click shows one in the store.
fn variables(canvas: &mut Canvas, area: Rect, console: &Console) {
    const WIDTH: u16 = 18;
    let (machine, symbols) = (
        &console.session.operator.machine,
        &console.session.debugger.symbols,
    );
    let place = (console.browser.code_cursor).unwrap_or_else(|| present_place(machine, symbols));
    let mut variables = symbols.variables(place);
    let remark = if variables.is_empty() {
        "none known"
    } else {
        ""
    };
    let inside = canvas.pane(area, "Variables", remark, false);
    let columns =
        Layout::horizontal(vec![Length(WIDTH); (inside.width / WIDTH).into()]).split(inside);
    let places: Vec<Rect> = columns.iter().flat_map(|column| column.rows()).collect();
    variables.truncate(places.len());
    variables.sort_unstable();
    for ((name, address), place) in variables.into_iter().zip(places) {
        let name = Span::styled(format!(" {name:<10.10}"), canvas.theme.accent);
        let value = format!("{:>7}", machine.read(address).unwrap_or_default());
        canvas.render(Line::from(vec![name, Span::raw(value)]), place);
        let in_store = true;
        canvas.on_click(place, Action::PointAt { in_store, address });
    }
}

/// The calls in progress, innermost first. A click shows where one was made.
fn calls(canvas: &mut Canvas, area: Rect, console: &Console) {
    if is_blur(console) {
        canvas.pane(area, "Calls", "running", false);
        return;
    }
    let symbols = &console.session.debugger.symbols;
    let calls = in_progress(&console.session.operator.machine, symbols);
    let inside = canvas.pane(area, "Calls", &calls.len().to_string(), false);
    for (call, place) in calls.into_iter().zip(inside.rows()) {
        let name = Span::styled(format!(" {:<7}", call.name(symbols)), canvas.theme.accent);
        let from = symbols.lowl_line(call.from).map(SourceLine::reference);
        let from = format!(" from {}", from.unwrap_or_else(|| symbols.place(call.from)));
        canvas.render(Line::from(vec![name, Span::raw(from)]), place);
        let (in_store, address) = (false, call.from);
        canvas.on_click(place, Action::PointAt { in_store, address });
    }
}

/// Whether the machine is going too fast for anything that changes at each instruction to be read.
fn is_blur(console: &Console) -> bool {
    console.is_running() && !console.is_waiting() && !matches!(console.pace, Speed::Orders(_))
}

/// The last instructions obeyed, and A after each.
fn history(canvas: &mut Canvas, area: Rect, console: &Console) {
    let is_blur = is_blur(console);
    let inside = canvas.pane(
        area,
        "History",
        if is_blur { "running" } else { "A" },
        false,
    );
    let debugger = &console.session.debugger;
    let history = debugger.history(if is_blur { 0 } else { inside.height.into() });
    for (obeyed, place) in history.iter().rev().zip(inside.rows().rev()) {
        let (address, symbols) = (obeyed.step.address, &debugger.symbols);
        let name = symbols.name(address).unwrap_or_else(|| address.to_string());
        let order = aligned(&symbols.order(address, obeyed.step.instruction));
        let name = Span::styled(format!(" {name:<11}"), canvas.theme.faint);
        canvas.render(Line::from(vec![name, Span::raw(order)]), place);
        canvas.render(Line::from(format!(" {} ", obeyed.a)).right_aligned(), place);
    }
}
