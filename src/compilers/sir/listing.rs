//! The listing: each line of the source beside the words that it made, and then the names.

use std::fmt::{self, Display, Formatter};

use super::assembly::{Assembly, Origin, Placement, Scope};
use super::fault::Line;

impl Assembly {
    /// Each line of the sources with the address, octal and meaning of its words; the literals
    /// where they were laid down; and the names in alphabetical order.
    pub fn listing(&self) -> String {
        Listing(self).to_string()
    }
}

struct Listing<'a>(&'a Assembly);

/// The left-hand columns, for one word.
fn columns(placement: &Placement) -> String {
    let Placement { address, word, .. } = *placement;
    let meaning = placement.origin.meaning(word);
    format!("{address:5}  {:06o}  {meaning:>8}", word.bits())
}

fn shown(line: &str) -> String {
    let line = line.replace('\x14', "<! Halt !>");
    line.replace(|c: char| c.is_control() && c != '\t', "")
}

impl Listing<'_> {
    fn text(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut words = self.0.placements.iter().peekable();
        for (index, source) in self.0.sources.iter().enumerate() {
            writeln!(f, "{}\n", shown(source.name()))?;
            for (number, text) in (1..).zip(source.text().lines()) {
                let line = Line {
                    source: index,
                    number,
                };
                let own = |word: &&Placement| word.line == line && word.origin != Origin::Pool;
                let first = words.next_if(own).map(columns).unwrap_or_default();
                let row = format!("{first:23}  {number:5}  {}", shown(text));
                writeln!(f, "{}", row.trim_end())?;
                while let Some(word) = words.next_if(|word| word.line <= line) {
                    let note = match word.origin {
                        Origin::Pool => "         (literal)",
                        _ => "",
                    };
                    writeln!(f, "{}{note}", columns(word))?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn names(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut symbols: Vec<_> = self.0.symbols.iter().collect();
        symbols.sort_by_key(|symbol| &symbol.name);
        writeln!(f, "Names\n")?;
        for symbol in symbols {
            write!(f, "{:6}  {:5}  ", symbol.name, symbol.address)?;
            match symbol.scope {
                Scope::Global => writeln!(f, "global")?,
                Scope::SubGlobal => writeln!(f, "sub-global")?,
                Scope::Local => writeln!(f, "local to block {}", symbol.block)?,
            }
        }
        Ok(())
    }
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.text(f)?;
        self.names(f)?;
        match self.0.entry {
            Some(entry) => writeln!(f, "\nEntry at {entry}"),
            None => Ok(()),
        }
    }
}
