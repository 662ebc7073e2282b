//! From keys, clicks and pastes to actions.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::editor::is_control;
use super::{Console, DestructiveAction, Focus, Purpose};
use crate::machine::Level;
use crate::systems::System;
use crate::word::Address;

/// Something that the user can ask for with one key, click or choice from a menu.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Reset,
    Stop,
    Restart,
    StopOrRestart,
    Jump,
    Enter,
    Obey,
    Interrupt(Level),
    InitialInstructions,
    ChooseKeys,
    FlipKey(u8),
    Slower,
    Faster,

    Tapes,
    Entries,
    Load(&'static System),
    JumpTo(Address),
    RunExample,
    TypeInput,
    Ask(Purpose),

    Type,
    LineAtATime,
    Rewind,
    FeedBack,
    WidePaper,
    TearOffTape,
    TearOffPaper,
    WindPaper(isize),
    WindPunchedText(isize),
    Zoom(isize),

    Debugger,
    Variables,
    StopOrStep,
    StepOver,
    NextStatement,
    Back,
    BackToPoint,
    RunToCursor,
    Breakpoint,
    Watchpoint,
    MoveCursor(i16),
    PointAt { in_store: bool, address: Address },
    ChooseList { in_store: bool },
    Follow,

    ChooseItem(usize),
    Help,
    Quit,
}

use Action::*;
use KeyCode::{Char, F};

/// Keys as the help shows them, what they do, and each key's action.
type Binding = (&'static str, &'static str, &'static [(KeyCode, Action)]);

/// The keys of the control panel. Function keys and the page keys work everywhere.
#[rustfmt::skip]
const BINDINGS: &[(&str, &[Binding])] = &[
    ("Programs", &[
        ("t", "list the built-in tapes", &[(Char('t'), Tapes)]),
        ("l", "load a tape, SIR, LOWL or a snapshot", &[(Char('l'), Ask(Purpose::Load))]),
        ("g", "go: the program's entry points", &[(Char('g'), Entries)]),
        ("S", "save a snapshot", &[(Char('S'), Ask(Purpose::SaveSnapshot))]),
    ]),
    ("Control panel", &[
        ("Space F5", "STOP, or RESTART", &[(Char(' '), StopOrRestart), (F(5), StopOrRestart)]),
        ("s r", "STOP; RESTART", &[(Char('s'), StopOrStep), (Char('r'), Restart)]),
        ("x", "RESET", &[(Char('x'), Reset)]),
        ("k K", "set the keys: by typing; one by one", &[
            (Char('k'), Ask(Purpose::Keys)), (Char('K'), ChooseKeys),
        ]),
        ("j", "JUMP to the address on the keys", &[(Char('j'), Jump)]),
        ("e o", "ENTER the keys into A; OBEY them", &[(Char('e'), Enter), (Char('o'), Obey)]),
        ("i", "JUMP to the initial instructions", &[(Char('i'), InitialInstructions)]),
        ("1 2 3", "interrupt to that level", &[
            (Char('1'), Interrupt(Level::One)),
            (Char('2'), Interrupt(Level::Two)),
            (Char('3'), Interrupt(Level::Three)),
        ]),
        ("- + F3 F4", "slower; faster", &[
            (Char('-'), Slower), (F(3), Slower), (Char('+'), Faster), (Char('='), Faster),
            (F(4), Faster),
        ]),
    ]),
    ("Teleprinter and tapes", &[
        ("Enter", "type; Esc comes back", &[(KeyCode::Enter, Type)]),
        ("Ctrl-D", "while typing, a halt code", &[]),
        ("L", "send by the line, or by the key", &[(Char('L'), LineAtATime)]),
        ("PgUp PgDn", "wind the paper", &[
            (KeyCode::PageUp, WindPaper(-8)), (KeyCode::PageDown, WindPaper(8)),
        ]),
        ("p", "widen the paper, hiding the tapes", &[(Char('p'), WidePaper)]),
        ("m", "mount a file in the reader", &[(Char('m'), Ask(Purpose::Mount))]),
        ("R", "rewind the reader's tape", &[(Char('R'), Rewind)]),
        ("w", "write the punched tape to a file", &[(Char('w'), Ask(Purpose::SavePunched))]),
        ("f", "feed the punched tape to the reader", &[(Char('f'), FeedBack)]),
        ("d D", "tear off the tape; the paper", &[(Char('d'), TearOffTape), (Char('D'), TearOffPaper)]),
        ("< >", "wind the punched tape's text", &[
            (Char('<'), WindPunchedText(-4)), (Char('>'), WindPunchedText(4)),
        ]),
        ("[ ]", "stretch; squeeze the activity chart", &[(Char('['), Zoom(-1)), (Char(']'), Zoom(1))]),
    ]),
    ("Debugger", &[
        ("Tab v", "show it; its calls and variables", &[(KeyCode::Tab, Debugger), (F(2), Debugger), (Char('v'), Variables)]),
        ("s", "step, once stopped", &[]),
        ("n N", "step over a call; to a LOWL line", &[(Char('n'), StepOver), (Char('N'), NextStatement)]),
        ("u U", "step back; to a break or watchpoint", &[(Char('u'), Back), (Char('U'), BackToPoint)]),
        ("↑ ↓", "move the cursor", &[(KeyCode::Up, MoveCursor(-1)), (KeyCode::Down, MoveCursor(1))]),
        ("← →", "to the code; to the store", &[
            (KeyCode::Left, ChooseList { in_store: false }),
            (KeyCode::Right, ChooseList { in_store: true }),
        ]),
        ("/ .", "look at an address; follow S again", &[(Char('/'), Ask(Purpose::Look)), (Char('.'), Follow)]),
        ("b W", "break; watch at the cursor", &[(Char('b'), Breakpoint), (Char('W'), Watchpoint)]),
        ("c", "run to the cursor", &[(Char('c'), RunToCursor)]),
    ]),
    ("Anything else", &[
        (":", "commands; HELP lists them", &[(Char(':'), Ask(Purpose::Command))]),
        ("? F1", "these keys", &[(Char('?'), Help), (F(1), Help)]),
        ("q Ctrl-C", "quit; Ctrl-C first stops or breaks in", &[(Char('q'), Quit)]),
    ]),
];

/// The list of keys, with a blank line between groups.
pub(super) fn help() -> String {
    let group = |(title, bindings): &(&str, &[Binding])| {
        let lines = bindings
            .iter()
            .map(|(keys, what, _)| format!("\n  {keys:<10} {what}"));
        format!("{title}{}", lines.collect::<String>())
    };
    BINDINGS.iter().map(group).collect::<Vec<_>>().join("\n\n")
}

fn bound_to(code: KeyCode) -> Option<Action> {
    let bindings = BINDINGS.iter().flat_map(|group| group.1);
    let mut keys = bindings.flat_map(|binding| binding.2);
    keys.find(|key| key.0 == code).map(|key| key.1)
}

impl Console {
    pub(super) fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Paste(text) => self.paste(&text.replace("\r\n", "\n").replace('\r', "\n")),
            Event::Mouse(mouse) => self.point(mouse),
            _ => {}
        }
    }

    fn press(&mut self, mut key: KeyEvent) {
        // A terminal that does not mark pastes sends their newlines as CR, as LF or as both.
        let is_line_feed = is_control(key) && key.code == Char('j');
        let after_return = std::mem::replace(&mut self.after_return, key.code == KeyCode::Enter);
        match is_line_feed {
            true if after_return => return,
            true => key = KeyCode::Enter.into(),
            false => {}
        }

        let at_machine = matches!(self.focus, Focus::Panel | Focus::Teleprinter);
        match (key.code, &self.focus) {
            (Char('c'), _) if is_control(key) => match self.focus {
                Focus::Panel | Focus::Teleprinter if self.can_break_in() => self.break_in(),
                _ if self.is_running() && !self.is_waiting() => self.perform(Stop),
                Focus::Panel | Focus::Teleprinter | Focus::Menu(_) => self.perform(Quit),
                _ => self.leave(),
            },
            (Char('l'), _) if is_control(key) => self.screen.is_spoilt = true,
            (KeyCode::Esc, _) => self.leave(),
            (F(_), _) => self.press_on_panel(key),
            (KeyCode::PageUp | KeyCode::PageDown, _) if at_machine => self.press_on_panel(key),
            (_, Focus::Panel) => self.press_on_panel(key),
            (_, Focus::Teleprinter) => self.type_key(key),
            (_, &Focus::Keys(bit)) => self.press_on_keys(key, bit),
            (_, &Focus::Prompt(purpose)) => self.press_at_prompt(key, purpose),
            (_, Focus::Menu(_)) => self.press_in_menu(key),
            (_, Focus::Confirm(_, action)) => self.confirm(key, action.clone()),
            (_, Focus::Notice(_)) => self.press_in_notice(key),
        }
    }

    fn leave(&mut self) {
        match std::mem::replace(&mut self.focus, Focus::Panel) {
            Focus::Notice(notice) => self.focus = *notice.behind,
            Focus::Prompt(purpose) => self.editor(purpose).set(""),
            _ => {}
        }
    }

    fn press_on_panel(&mut self, key: KeyEvent) {
        let browsing = self.browser.shown && matches!(self.focus, Focus::Panel);
        match (key.code, bound_to(key.code)) {
            _ if is_control(key) => {}
            (KeyCode::PageUp, _) if browsing => self.perform(MoveCursor(-12)),
            (KeyCode::PageDown, _) if browsing => self.perform(MoveCursor(12)),
            (_, Some(action)) => self.perform(action),
            (Char(_), None) => {
                (self.log).hint("Press Enter to type at the teleprinter, or ? for the keys.")
            }
            _ => {}
        }
    }

    fn press_on_keys(&mut self, key: KeyEvent, bit: u8) {
        match key.code {
            KeyCode::Left => self.focus = Focus::Keys((bit + 1) % 18),
            KeyCode::Right => self.focus = Focus::Keys((bit + 17) % 18),
            Char(' ') | KeyCode::Up | KeyCode::Down => self.perform(FlipKey(bit)),
            KeyCode::Enter => self.leave(),
            _ => self.press_on_panel(key),
        }
    }

    fn press_at_prompt(&mut self, key: KeyEvent, purpose: Purpose) {
        match key.code {
            KeyCode::Enter if purpose == Purpose::Command => {
                let line = self.command.take();
                self.enter_command(&line);
            }
            KeyCode::Enter => {
                let answer = self.answer.take();
                self.leave();
                self.answered(purpose, answer.trim());
            }
            KeyCode::Tab => self.complete(purpose),
            KeyCode::PageUp => self.log.scrolled += 5,
            KeyCode::PageDown => self.log.scrolled = self.log.scrolled.saturating_sub(5),
            _ => self.editor(purpose).press(key),
        }
    }

    pub(super) fn editor(&mut self, purpose: Purpose) -> &mut super::Editor {
        match purpose {
            Purpose::Command => &mut self.command,
            _ => &mut self.answer,
        }
    }

    fn press_in_menu(&mut self, key: KeyEvent) {
        let Focus::Menu(menu) = &mut self.focus else {
            return;
        };
        let (count, chosen) = (menu.items.len().max(1), menu.chosen);
        match key.code {
            KeyCode::Up => menu.chosen = (chosen + count - 1) % count,
            KeyCode::Down | KeyCode::Tab => menu.chosen = (chosen + 1) % count,
            KeyCode::Enter | Char(' ') => self.perform(ChooseItem(chosen)),
            Char('?' | 'q' | ':') => self.press_on_panel(key),
            Char(initial) => {
                let starts = |&index: &usize| {
                    let item = menu.items.get(index);
                    item.is_some_and(|item| item.0.starts_with(initial.to_ascii_lowercase()))
                };
                let mut later = (1..=count).map(|ahead| (chosen + ahead) % count);
                menu.chosen = later.find(starts).unwrap_or(chosen);
            }
            _ => {}
        }
    }

    fn confirm(&mut self, key: KeyEvent, action: DestructiveAction) {
        match key.code {
            Char('y' | 'Y') => {
                self.leave();
                self.commit(action);
            }
            Char('n' | 'N') => self.leave(),
            Char('S') if self.has_typed_work => self.perform(Ask(Purpose::SaveSnapshot)),
            Char('w') if action.loses_tape() => self.perform(Ask(Purpose::SavePunched)),
            _ => {}
        }
    }

    fn press_in_notice(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Up => self.scroll(-1, None),
            KeyCode::Down => self.scroll(1, None),
            KeyCode::PageUp => self.scroll(-15, None),
            KeyCode::PageDown | Char(' ') => self.scroll(15, None),
            _ => self.leave(),
        }
    }

    fn paste(&mut self, text: &str) {
        match self.focus {
            Focus::Prompt(Purpose::Command) => {
                for piece in text.split_inclusive('\n') {
                    self.command.insert(piece.trim_end_matches('\n'));
                    if piece.ends_with('\n') {
                        self.pasted.push_back(self.command.take());
                    }
                }
            }
            Focus::Prompt(_) => self.answer.insert(text.trim()),
            _ => {
                self.focus = Focus::Teleprinter;
                self.paste_at_teleprinter(text);
            }
        }
    }

    fn point(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => match self.screen.action_at(position) {
                Some(action) => self.perform(action),
                None if matches!(self.focus, Focus::Notice(_) | Focus::Menu(_)) => self.leave(),
                None => {}
            },
            MouseEventKind::ScrollUp => self.scroll(-3, Some(position)),
            MouseEventKind::ScrollDown => self.scroll(3, Some(position)),
            _ => {}
        }
    }

    /// Scrolls whatever is in front, or else under the pointer.
    fn scroll(&mut self, by: isize, pointer: Option<Position>) {
        let under = pointer.and_then(|position| self.screen.action_at(position));
        match (&mut self.focus, under) {
            (Focus::Notice(notice), _) => notice.top = notice.top.saturating_add_signed(by),
            (Focus::Prompt(Purpose::Command), _) => {
                self.log.scrolled = self.log.scrolled.saturating_add_signed(-by);
            }
            (_, Some(PointAt { in_store, .. })) => {
                self.perform(ChooseList { in_store });
                self.perform(MoveCursor(by as i16));
            }
            (_, Some(WindPunchedText(_))) => self.perform(WindPunchedText(by)),
            _ => self.perform(WindPaper(by)),
        }
    }
}
