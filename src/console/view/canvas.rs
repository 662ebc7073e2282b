//! A buffer to draw in, with a note of what can be clicked.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::Theme;
use crate::console::Action;

pub(super) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub theme: Theme,
    pub cursor: Option<Position>,
    targets: Vec<(Rect, Action)>,
}

impl Canvas<'_> {
    pub fn new(buffer: &mut Buffer, theme: Theme) -> Canvas<'_> {
        Canvas {
            buffer,
            theme,
            cursor: None,
            targets: Vec::new(),
        }
    }

    pub fn render(&mut self, widget: impl Widget, area: Rect) {
        widget.render(area.intersection(self.buffer.area), self.buffer);
    }

    /// Blanks an area, and hides whatever could be clicked wholly within it.
    pub fn fill(&mut self, area: Rect, style: Style) {
        self.render(Clear, area);
        self.tint(area, style);
        self.targets.retain(|target| area.union(target.0) != area);
        self.cursor.take_if(|cursor| area.contains(*cursor));
    }

    pub fn tint(&mut self, area: Rect, style: Style) {
        self.buffer.set_style(area, style);
    }

    /// Writes at the left of `pen`, a row from which the space used is then cut. Returns that space.
    pub fn write<'t>(&mut self, pen: &mut Rect, text: impl Into<Span<'t>>) -> Rect {
        let text = text.into();
        let mut used = *pen;
        used.width = text.width().min(pen.width.into()) as u16;
        self.render(text, used);
        (pen.x, pen.width) = (pen.x + used.width, pen.width - used.width);
        used
    }

    /// Draws a frame with a title above and a note below, and returns the space inside it.
    pub fn pane(&mut self, area: Rect, title: &str, note: &str, has_focus: bool) -> Rect {
        let (border, heading, lines) = match has_focus {
            true => (self.theme.accent, self.theme.accent, BorderType::Thick),
            false => (self.theme.unlit, self.theme.heading, BorderType::Rounded),
        };
        let mut block = Block::bordered()
            .border_type(lines)
            .border_style(border)
            .title(Span::styled(format!(" {title} "), heading));
        if !note.is_empty() {
            let note = Line::styled(format!(" {note} "), self.theme.faint);
            block = block.title_bottom(note.right_aligned());
        }
        let inside = block.inner(area);
        self.render(block, area);
        inside
    }

    pub fn on_click(&mut self, area: Rect, action: Action) {
        self.targets.push((area, action));
    }

    /// Nothing drawn so far can be clicked any more.
    pub fn disable(&mut self) {
        self.targets.clear();
        self.cursor = None;
    }

    /// Makes sure that no name, source or message can drive the terminal.
    pub fn finish(self) -> (Vec<(Rect, Action)>, Option<Position>) {
        for cell in &mut self.buffer.content {
            if cell.symbol().contains(char::is_control) {
                cell.set_char(char::REPLACEMENT_CHARACTER);
            }
        }
        (self.targets, self.cursor)
    }
}

/// The same text with its tabs turned into spaces.
pub(super) fn without_tabs(text: &str) -> String {
    let mut pieces = text.split('\t');
    let mut spaced = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        spaced.push_str(&" ".repeat(8 - spaced.chars().count() % 8));
        spaced.push_str(piece);
    }
    spaced
}

/// Text broken into lines of at most `width` characters, at spaces if it can be.
pub(super) fn wrap(text: &str, width: usize) -> Vec<String> {
    let text = without_tabs(text);
    let (mut lines, mut rest) = (Vec::new(), text.as_str());
    while let Some((limit, beyond)) = rest.char_indices().nth(width.max(1)) {
        let space = rest[..limit + beyond.len_utf8()].rfind(' ');
        let cut = space.filter(|&at| at > 0).unwrap_or(limit);
        lines.push(rest[..cut].to_owned());
        rest = rest[cut..].trim_start();
    }
    lines.push(rest.to_owned());
    lines
}
