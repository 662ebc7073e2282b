//! The control panel: lamps, word generator and buttons.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::Canvas;
use crate::console::keys::Action;
use crate::console::{Console, Focus};
use crate::machine::Level;
use crate::time::Time;
use crate::word::{Instruction, Word};

pub(super) const HEIGHT: u16 = 5;

/// From this width there is room for a space between lamps.
const WIDE: u16 = 113;

/// Lamps are grouped as octal digits, or as the modifier, function and address of an order.
const OCTAL: [u8; 6] = [3; 6];
const ORDER: [u8; 6] = [1, 4, 4, 3, 3, 3];

const BUTTONS: [(char, &str, Action); 6] = [
    ('x', "RESET", Action::Reset),
    ('s', "STOP", Action::Stop),
    ('r', "RESTART", Action::Restart),
    ('j', "JUMP", Action::Jump),
    ('e', "ENTER", Action::Enter),
    ('o', "OBEY", Action::Obey),
];

pub(super) fn draw(canvas: &mut Canvas, area: Rect, console: &Console) {
    canvas.fill(area, canvas.theme.panel);
    let row = |number| Rect::new(area.x + 1, area.y + number, area.width - 2, 1);
    title(canvas, row(0), console);

    let machine = console.machine();
    let next = machine.read(machine.s()).unwrap_or_default();
    let order = |word| Instruction::from(word).to_string();
    let keys = machine.settings().keys;
    let left = [("A", machine.a()), ("Q", machine.q()), ("B", machine.b())];
    let right = [
        ("S", machine.s().into(), OCTAL, machine.s().to_string()),
        ("ORDER", next, ORDER, order(next)),
        ("KEYS", keys, ORDER, order(keys)),
    ];
    let spaced = area.width >= WIDE;
    for (number, (left, right)) in (1..).zip(left.into_iter().zip(right)) {
        let mut pen = row(number);
        canvas.write(
            &mut pen,
            Span::styled(format!("{} ", left.0), canvas.theme.heading),
        );
        lamps(canvas, &mut pen, left.1, OCTAL, spaced, None);
        canvas.write(&mut pen, format!("{:>7}", left.1));

        let (name, word, groups, reading) = right;
        canvas.write(
            &mut pen,
            Span::styled(format!("{name:>9} "), canvas.theme.heading),
        );
        let switches = (name == "KEYS").then_some(&console.focus);
        lamps(canvas, &mut pen, word, groups, spaced, switches);
        canvas.write(&mut pen, format!("{reading:>8}"));
    }
    buttons(canvas, row(4));
}

fn title(canvas: &mut Canvas, area: Rect, console: &Console) {
    let (machine, theme) = (console.machine(), canvas.theme);
    let (state, style) = match (console.is_waiting(), console.is_running()) {
        (true, _) => ("WAITING", theme.accent),
        (_, true) if console.loading => ("LOADING", theme.good),
        (_, true) => ("RUNNING", theme.good),
        _ => ("STOPPED", theme.bad),
    };
    let mut status = vec![Span::styled("LEVEL ", theme.faint)];
    status.extend(
        (1..=4).map(|level| match machine.level().number() == level {
            true => Span::styled(level.to_string(), theme.lit),
            false => Span::styled("·", theme.unlit),
        }),
    );
    status.extend([
        Span::styled(format!("  {state}"), style),
        Span::raw(format!("  {:<11}", console.present_pace().name())),
        Span::styled(format!("  {}", clock(console.clock())), theme.heading),
    ]);
    let status = Line::from(status);

    let mut pen = area;
    pen.width = pen.width.saturating_sub(status.width() as u16 + 1);
    let name = format!("ELLIOTT {}", machine.model());
    canvas.write(&mut pen, Span::styled(name, theme.heading));
    canvas.write(&mut pen, format!(" {}  ", machine.store_size()));
    canvas.write(&mut pen, Span::styled(&console.title, theme.accent));
    canvas.render(status.right_aligned(), area);
}

/// Hours, minutes and seconds, to the microsecond.
fn clock(time: Time) -> String {
    let (seconds, micros) = (time.tenths() / 10_000_000, time.tenths() / 10 % 1_000_000);
    let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
    format!("{hours}:{minutes:02}:{:02}.{micros:06}", seconds % 60)
}

/// Draws a word, bit 18 first. Given the focus, it draws keys that can be pressed instead.
fn lamps(
    canvas: &mut Canvas,
    pen: &mut Rect,
    word: Word,
    groups: [u8; 6],
    spaced: bool,
    switches: Option<&Focus>,
) {
    let theme = canvas.theme;
    let mut bits = (0..18).rev();
    for group in groups {
        for bit in bits.by_ref().take(group.into()) {
            let (glyph, mut style) = match (word.bits() >> bit & 1 == 1, switches) {
                (true, None) => ("●", theme.lit),
                (false, None) => ("○", theme.unlit),
                (true, Some(_)) => ("■", theme.heading),
                (false, Some(_)) => ("□", theme.unlit),
            };
            if matches!(switches, Some(&Focus::Keys(chosen)) if chosen == bit) {
                style = theme.selected;
            }
            let place = canvas.write(pen, Span::styled(glyph, style));
            if switches.is_some() {
                canvas.on_click(place, Action::FlipKey(bit));
            }
            if spaced {
                canvas.write(pen, " ");
            }
        }
        canvas.write(pen, " ");
    }
}

fn buttons(canvas: &mut Canvas, mut pen: Rect) {
    let theme = canvas.theme;
    let roomy = pen.width >= 84;
    for (key, name, action) in BUTTONS {
        let key = Span::styled(format!(" {key}"), theme.button.patch(theme.accent));
        let key = canvas.write(&mut pen, key);
        let name = canvas.write(&mut pen, Span::styled(format!(" {name} "), theme.button));
        canvas.on_click(key.union(name), action);
        canvas.write(&mut pen, " ");
    }
    canvas.write(&mut pen, if roomy { " INTERRUPT" } else { " INT" });
    for level in [Level::One, Level::Two, Level::Three] {
        canvas.write(&mut pen, " ");
        let face = format!(" {} ", level.number());
        let place = canvas.write(
            &mut pen,
            Span::styled(face, theme.button.patch(theme.accent)),
        );
        canvas.on_click(place, Action::Interrupt(level));
    }
}
