//! The console's colours, and what stands in for them under `NO_COLOR`.

use ratatui::style::{Color, Modifier, Style};

#[derive(Clone, Copy, Debug)]
pub(in crate::console) struct Theme {
    pub screen: Style,
    pub faint: Style,
    pub heading: Style,
    /// The border of whatever has the keyboard, and the names of keys.
    pub accent: Style,
    pub selected: Style,
    pub panel: Style,
    pub lit: Style,
    pub unlit: Style,
    pub button: Style,
    pub paper: Style,
    /// What has been typed but not yet read.
    pub unread: Style,
    pub reader_tape: Style,
    pub punch_tape: Style,
    pub reader: Style,
    pub punch: Style,
    pub good: Style,
    pub bad: Style,
}

impl Theme {
    /// The line that a pane's cursor is on.
    pub fn cursor(&self, has_focus: bool) -> Style {
        if has_focus {
            self.selected
        } else {
            self.heading
        }
    }

    pub fn coloured() -> Theme {
        let ink = |index| Style::new().fg(Color::Indexed(index));
        let on = |front, back| ink(front).bg(Color::Indexed(back));
        Theme {
            screen: on(252, 234),
            faint: ink(245),
            heading: ink(255).add_modifier(Modifier::BOLD),
            accent: ink(214),
            selected: on(231, 24),
            panel: on(252, 236),
            lit: ink(214),
            unlit: ink(241),
            button: on(255, 240),
            paper: on(234, 230),
            unread: ink(25),
            reader_tape: on(234, 222),
            punch_tape: on(234, 152),
            reader: ink(222),
            punch: ink(152),
            good: ink(114),
            bad: ink(203),
        }
    }

    pub fn plain() -> Theme {
        let none = Style::new();
        let bold = none.add_modifier(Modifier::BOLD);
        let reversed = none.add_modifier(Modifier::REVERSED);
        Theme {
            screen: none,
            faint: none,
            heading: bold,
            accent: bold,
            selected: reversed,
            panel: none,
            lit: bold,
            unlit: none,
            button: reversed,
            paper: none,
            unread: none.add_modifier(Modifier::UNDERLINED),
            reader_tape: none,
            punch_tape: none,
            reader: none,
            punch: none,
            good: none,
            bad: bold,
        }
    }
}
