//! What each action does.

use std::path::Path;

use super::keys::{self, Action};
use super::{Console, DestructiveAction, Focus, Purpose, programs};
use crate::debug::Goal;
use crate::machine::Machine;
use crate::script::State;
use crate::word::{Address, Instruction, Word};

impl Console {
    pub(super) fn perform(&mut self, action: Action) {
        let (is_running, state) = (self.is_running(), self.session.state());
        let machine = &mut self.session.operator.machine;
        let keys = machine.settings().keys;
        match action {
            Action::Reset => {
                machine.reset();
                self.stop();
                self.log
                    .hint("Reset. The store and the tapes are as they were.");
            }
            Action::StopOrStep if !is_running => self.go_towards(Goal::Step),
            Action::StopOrRestart if !is_running => self.perform(Action::Restart),
            Action::Stop | Action::StopOrStep | Action::StopOrRestart => {
                self.stop();
                let place = self.session.debugger.symbols.place(self.machine().s());
                self.log
                    .hint(format!("Stopped at {place}. Space restarts, and s steps."));
            }
            Action::Restart if state == State::Paused => self.next_line(),
            Action::Restart => self.start(),
            Action::Jump => self.jump(Address::new(keys.bits() as u16)),
            Action::InitialInstructions => self.jump(Machine::INITIAL_ENTRY),
            Action::Enter => machine.set_a(keys),
            Action::Obey => self.obey("OBEY"),
            Action::Interrupt(level) => {
                machine.interrupt(level);
                self.waiting = false;
            }
            Action::ChooseKeys => self.focus = Focus::Keys(17),
            Action::FlipKey(bit) => {
                machine.settings_mut().keys = Word::from_bits(keys.bits() ^ 1 << bit);
            }
            Action::Slower if self.loading => (self.loading, self.pacer) = (false, None),
            Action::Slower => self.set_pace(self.pace.slower()),
            Action::Faster => self.set_pace(self.pace.faster()),

            Action::Tapes => self.focus = Focus::Menu(programs::tape_menu()),
            Action::Entries => self.offer_entries(),
            Action::Load(program) => self.propose(DestructiveAction::Load(program)),
            Action::JumpTo(address) => {
                self.select_typed_input(false);
                self.jump(address);
            }
            Action::RunExample => self.run_example(),
            Action::TypeInput => self.start_typed_input(),
            Action::Ask(purpose) => self.ask(purpose),
            Action::ChooseItem(index) => {
                if let Focus::Menu(menu) = std::mem::replace(&mut self.focus, Focus::Panel)
                    && let Some(&(_, _, action)) = menu.items.get(index)
                {
                    self.perform(action);
                }
            }

            Action::Type => self.focus = Focus::Teleprinter,
            Action::LineAtATime => self.switch_line_at_a_time(),
            Action::Rewind => machine.reader_mut().seek(0),
            Action::WidePaper => self.wide_paper ^= true,
            Action::FeedBack => self.feed_back(),
            Action::TearOffTape => self.propose(DestructiveAction::TearOff),
            Action::TearOffPaper => self.session.tear_off_paper(),
            Action::WindPaper(by) => self.paper.wind(machine.printed(), by),
            Action::WindPunchedText(by) => self.punched_text.wind(machine.punched(), by),
            Action::Zoom(by) => self.activity.zoom(by),

            Action::Debugger => self.browser.shown ^= true,
            Action::Variables => {
                let browser = &mut self.browser;
                browser.shows_variables = !(browser.shown && browser.shows_variables);
                (browser.shown, browser.in_store) = (true, false);
            }
            Action::StepOver => {
                let goal = Goal::next(machine);
                self.go_towards(goal);
            }
            Action::NextStatement => self.obey("NEXT LINE"),
            Action::Back => self.go_back("BACK"),
            Action::BackToPoint => self.go_back("BACK BREAK"),
            // The rest act on the debugger's cursor, which must first be seen.
            Action::RunToCursor
            | Action::Breakpoint
            | Action::Watchpoint
            | Action::MoveCursor(_)
            | Action::ChooseList { .. }
                if !self.browser.shown =>
            {
                self.log
                    .hint("That key belongs to the debugger, which Tab shows.");
            }
            Action::RunToCursor => self.go_towards(Goal::Address(self.stopping_place())),
            Action::Breakpoint => self.toggle_breakpoint(),
            Action::Watchpoint => self.toggle_watchpoint(),
            Action::MoveCursor(by) => {
                let address = self.cursor(self.browser.in_store).get();
                self.point_at(Address::new(address.saturating_add_signed(by)));
            }
            Action::PointAt { in_store, address } => {
                (self.browser.in_store, self.focus) = (in_store, Focus::Panel);
                self.browser.shows_variables &= !in_store;
                self.point_at(address);
            }
            Action::ChooseList { in_store } => {
                self.browser.in_store = in_store;
                self.browser.shows_variables &= !in_store;
            }
            Action::Follow => (self.browser.code_cursor, self.browser.store_cursor) = (None, None),

            Action::Help => self.show_notice("Keys", &keys::help()),
            Action::Quit => self.propose(DestructiveAction::Quit),
        }
    }

    /// Puts an address on the keys, and presses JUMP.
    pub(super) fn jump(&mut self, address: Address) {
        self.stop();
        self.session.operator.machine.settings_mut().keys = address.into();
        self.session.operator.machine.jump(address);
        self.start();
    }

    fn go_towards(&mut self, goal: Goal) {
        self.start();
        self.session.debugger.goal = Some(goal);
    }

    fn go_back(&mut self, command: &str) {
        self.stop();
        self.obey(command);
        if !self.log.message_is_fault {
            let place = self.session.debugger.symbols.place(self.machine().s());
            self.log.hint(format!("back at {place}"));
        }
    }

    /// Where the cursor of one of the debugger's lists is. Left alone, that of the code is at the
    /// next instruction, and that of the store at its operand.
    pub(super) fn cursor(&self, in_store: bool) -> Address {
        let machine = self.machine();
        let address = match in_store {
            false => self.browser.code_cursor.unwrap_or(machine.s()),
            true => self.browser.store_cursor.unwrap_or_else(|| {
                let next = Instruction::from(machine.read(machine.s()).unwrap_or_default());
                match next.function() {
                    7..=9 | 14 | 15 => self.browser.last_operand,
                    _ => machine.operand(next, machine.s()),
                }
            }),
        };
        let last = machine.store_size().words() - 1;
        address.min(Address::new(last as u16))
    }

    pub(super) fn point_at(&mut self, address: Address) {
        match self.browser.in_store {
            true => self.browser.store_cursor = Some(address),
            false => self.browser.code_cursor = Some(address),
        }
    }

    fn stopping_place(&self) -> Address {
        let cursor = self.cursor(self.browser.in_store);
        self.session.debugger.symbols.stopping_place(cursor)
    }

    fn toggle_breakpoint(&mut self) {
        let address = self.stopping_place();
        let debugger = &mut self.session.debugger;
        let breaks = &mut debugger.points.breaks;
        let done = match breaks.insert(address) || !breaks.remove(&address) {
            true => "set",
            false => "cleared",
        };
        let place = debugger.symbols.place(address);
        self.log.hint(format!("breakpoint {done} at {place}"));
    }

    /// The watchpoint goes on the store's cursor, which from the code is the next operand.
    fn toggle_watchpoint(&mut self) {
        let address = self.cursor(true);
        let debugger = &mut self.session.debugger;
        let watches = &mut debugger.points.write_watches;
        let done = match watches.insert(address, Word::ZERO) {
            None => "watching",
            Some(_) => {
                watches.remove(&address);
                "no longer watching"
            }
        };
        let place = debugger.symbols.place(address);
        self.log.hint(format!("{done} writes to {place}"));
    }

    /// Acts on the answer to a prompt.
    pub(super) fn answered(&mut self, purpose: Purpose, answer: &str) {
        let path = self.path_of(answer);
        let done = match purpose {
            _ if answer.is_empty() => Ok(()),
            Purpose::Command => return self.obey(answer),
            Purpose::Keys => {
                // An order needs no `=` here, since nothing else has two parts.
                let is_order = answer.contains(' ') && !answer.starts_with(['=', '/']);
                return self.obey(&format!("KEYS {}{answer}", if is_order { "=" } else { "" }));
            }
            Purpose::Jump => self.address_of(answer).map(|address| self.jump(address)),
            Purpose::Look => self.address_of(answer).map(|address| {
                self.browser.shown = true;
                self.point_at(address);
            }),
            Purpose::Load => return self.propose(DestructiveAction::LoadFile(path)),
            Purpose::Mount => self.mount_file(&path),
            Purpose::Run => self.mount_file(&path).map(|()| self.start_program()),
            Purpose::SavePunched => return self.propose(DestructiveAction::SavePunched(path)),
            Purpose::SaveSnapshot => return self.propose(DestructiveAction::SaveSnapshot(path)),
        };
        self.report_faults(done);
    }

    pub(super) fn load_file(&mut self, path: &Path) {
        // The user has agreed to lose what was typed, and is not asked again if this is a snapshot.
        let had_typed_work = std::mem::take(&mut self.has_typed_work);
        let loaded = self.load(path).map_err(|error| error.to_string());
        self.has_typed_work = had_typed_work && loaded.is_err();
        self.report_faults(loaded);
    }

    fn report_faults(&mut self, done: Result<(), String>) {
        match done {
            Err(faults) if faults.contains('\n') => self.show_notice("Faults", &faults),
            Err(fault) => self.log.complain(fault),
            Ok(()) => {}
        }
    }

    fn address_of(&self, text: &str) -> Result<Address, String> {
        let number = self.session.parse_address(text);
        number.map_or_else(|| self.session.debugger.symbols.resolve(text), Ok)
    }
}
