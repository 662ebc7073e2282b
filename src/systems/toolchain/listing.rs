//! The listing of a LOWL program: each statement with the SIR that it became, the run-time
//! modules, and a summary.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::LineMap;
use crate::compilers::lowl::Program;
use crate::compilers::lowl::operation::Operation;
use crate::compilers::lowl::statement::Statement;
use crate::sir::Origin;
use crate::word::{Address, Word};

/// For each kind of thing in a program, how many there are and how many words they take.
#[derive(Default)]
pub(crate) struct Summary(BTreeMap<&'static str, (usize, usize)>);

impl Summary {
    pub fn add(&mut self, kind: &'static str, words: usize) {
        let (count, total) = self.0.entry(kind).or_default();
        (*count, *total) = (*count + 1, *total + words);
    }

    /// The table, with the kinds that take most words first. `heading` says what they are kinds of.
    pub fn table(&self, heading: &str) -> String {
        let mut rows: Vec<_> = self.0.iter().map(|(&kind, &row)| (kind, row)).collect();
        rows.sort_by_key(|&(_, (_, words))| Reverse(words));
        let sum = |(count, words), &(_, (c, w)): &(&str, (usize, usize))| (count + c, words + w);
        rows.push(("total", rows.iter().fold((0, 0), sum)));
        let mut text = format!("{heading:<20}{:>7}{:>7}{:>7}\n", "number", "words", "each");
        for (kind, (count, words)) in rows {
            let each = words as f64 / count.max(1) as f64;
            text += &format!("{kind:<20}{count:>7}{words:>7}{each:>7.1}\n");
        }
        text
    }
}

pub(super) struct Listing<'a> {
    program: &'a Program,
    map: &'a LineMap,
    /// The words that each line of each SIR source sets, apart from literals.
    words: BTreeMap<(usize, usize), Vec<(Address, Word)>>,
    literals: Vec<(Address, Word)>,
}

impl<'a> Listing<'a> {
    pub fn new(program: &'a Program, map: &'a LineMap) -> Listing<'a> {
        let (mut words, mut literals) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (address, word, origin, line) in map.assembly().placements() {
            match origin {
                Origin::Pool => literals.push((address, word)),
                _ => words.entry(line).or_default().push((address, word)),
            }
        }
        Listing {
            program,
            map,
            words,
            literals,
        }
    }

    /// Writes a line of SIR beside its words, and says how many they are.
    fn sir(
        &self,
        f: &mut Formatter<'_>,
        line: (usize, usize),
        text: &str,
    ) -> Result<usize, fmt::Error> {
        let words = self.words.get(&line).map_or(&[][..], Vec::as_slice);
        let mut columns = words
            .iter()
            .map(|(at, word)| format!("{at:5}  {:06o}", word.bits()));
        let row = format!("{:>28}  {text}", columns.next().unwrap_or_default());
        writeln!(f, "{}", row.trim_end())?;
        columns.try_for_each(|more| writeln!(f, "{more:>28}"))?;
        Ok(words.len())
    }

    /// The lines of the translation that belong to each statement that is translated.
    fn translations(&self) -> Vec<Vec<(usize, &str)>> {
        let statements = self.map.statements();
        let mut lines = vec![Vec::new(); statements.len()];
        for (number, text, owner) in self.map.translation() {
            // A label is punched before the mark of its statement.
            let labels = statements
                .get(owner + 1)
                .map_or(&[][..], |next| &next.labels);
            let is_next_label = labels.iter().any(|label| label.text == text);
            lines[owner + usize::from(is_next_label)].push((number, text));
        }
        lines
    }

    fn statements(&self, f: &mut Formatter<'_>) -> Result<Summary, fmt::Error> {
        let files = self.program.files();
        let texts: Vec<Vec<&str>> = files
            .iter()
            .map(|file| file.text().lines().collect())
            .collect();
        let own = self.map.assembly().sources().len() - 1;
        let mut translations = self.translations().into_iter();
        let mut summary = Summary::default();
        // The file last shown, and how many lines of each have been.
        let (mut current, mut shown) = (None, vec![0; files.len()]);
        for Statement {
            span, operation, ..
        } in &self.program.text.statements
        {
            if current.replace(span.file) != Some(span.file) {
                writeln!(f, "\n{}\n", files[span.file].name())?;
            }
            let lines = (1..)
                .zip(&texts[span.file])
                .take(span.line)
                .skip(shown[span.file]);
            for (number, text) in lines {
                writeln!(
                    f,
                    "{}",
                    format!("{number:5}  {}", printable(text)).trim_end()
                )?;
            }
            shown[span.file] = span.line;
            if *operation != Operation::Nb {
                let mut words = 0;
                for (number, text) in translations.next().unwrap_or_default() {
                    words += self.sir(f, (own, number), text)?;
                }
                summary.add(operation.name(), words);
            }
        }
        Ok(summary)
    }

    /// Writes the run-time modules, and says how many words they set.
    fn modules(&self, f: &mut Formatter<'_>) -> Result<usize, fmt::Error> {
        let sources = self.map.assembly().sources();
        let mut words = 0;
        for (index, module) in sources[..sources.len() - 1].iter().enumerate() {
            writeln!(f, "\n{}\n", module.name())?;
            for (number, text) in (1..).zip(module.text().lines()) {
                words += self.sir(f, (index, number), &printable(text))?;
            }
        }
        Ok(words)
    }
}

fn printable(line: &str) -> String {
    line.replace(|c: char| c.is_control() && c != '\t', "")
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Under each statement is its SIR, with the address and the octal of each word."
        )?;
        writeln!(
            f,
            "A load is put off until its value is wanted, and so stands under a later statement."
        )?;
        let summary = self.statements(f)?;
        writeln!(f, "\nLiterals\n")?;
        for (address, word) in &self.literals {
            writeln!(f, "{address:20}  {:06o}  {:+}", word.bits(), word.signed())?;
        }
        let run_time = self.modules(f)?;
        writeln!(f, "\nSummary\n\n{}", summary.table("statement"))?;
        writeln!(f, "{:<27}{:>7}", "literals", self.literals.len())?;
        writeln!(f, "{:<27}{run_time:>7}", "run-time modules")
    }
}
