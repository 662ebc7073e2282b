//! Completing the line at a prompt when Tab is pressed.

use super::{Console, Purpose};

impl Console {
    pub(super) fn complete(&mut self, purpose: Purpose) {
        let line = self.editor(purpose).before().to_owned();
        let last_word = line.rsplit(' ').next().unwrap_or_default();
        let mut completer = self.session.completer();
        completer.home = std::env::home_dir();
        let (stem, mut choices) = match purpose {
            Purpose::Command => completer.command(&line),
            Purpose::Keys | Purpose::Jump | Purpose::Look => {
                (last_word, completer.names(last_word))
            }
            Purpose::Load | Purpose::Mount | Purpose::Run => (&line[..], completer.tapes(&line)),
            Purpose::SavePunched | Purpose::SaveSnapshot => (&line[..], completer.files(&line)),
        };
        choices.sort();
        choices.dedup();
        self.editor(purpose).complete(stem, &choices);

        let folder = stem.rfind('/').map_or(0, |at| at + 1);
        let short = choices.iter().take(100).filter_map(|c| c.get(folder..));
        let listed = match choices.len() {
            0 => "nothing completes that".to_owned(),
            1 => String::new(),
            _ => short.collect::<Vec<_>>().join("  "),
        };
        match purpose {
            Purpose::Command if !listed.is_empty() => self.log.tell(listed),
            _ => self.log.hint(listed),
        }
    }
}
