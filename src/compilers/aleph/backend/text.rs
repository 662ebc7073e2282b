//! LOWL as text, with a count of the words that it will take.

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Code, RoutineId};
use super::names::Names;
use crate::compilers::aleph::program::{Program, Span};

/// The most of an ALEPH line that is quoted in a comment.
const LONGEST_QUOTATION: usize = 100;

/// Some consecutive lines of LOWL.
#[derive(Default)]
pub(super) struct Section {
    pub lines: Vec<(String, Option<Span>)>,
    /// The most words that they take, apart from literals.
    pub words: usize,
    /// Each statement that needs a literal. Those that are alike share one.
    pub literals: BTreeSet<String>,
    /// What the lines being added come from.
    pub span: Option<Span>,
    /// The label for the next statement.
    label: Option<String>,
}

impl Section {
    pub fn label(&mut self, name: String) {
        if let Some(earlier) = self.label.replace(name) {
            self.lines.push((format!("[{earlier}]"), self.span));
        }
    }

    pub fn put(&mut self, operation: &str, arguments: impl AsRef<str>) {
        let arguments = arguments.as_ref();
        let label = self
            .label
            .take()
            .map_or(String::new(), |name| format!("[{name}]"));
        let line = format!("{label:8} {operation:5} {arguments}");
        // A link or a cell is never obeyed, so no breakpoint at a line may land on it.
        let span = self.span.filter(|_| !matches!(operation, "SUBR" | "CON"));
        self.lines.push((line.trim_end().to_owned(), span));
        self.words += match operation {
            "STEP" | "ADDRS" => arguments.split(',').count(),
            "UPPER" | "LOWER" | "PRGST" | "PRGEN" => 0,
            "CAL" if arguments == "0" => 0,
            "BUMP" if arguments.ends_with(",1") => 1,
            "BUMP" => 3,
            "GOSUB" | "EXIT" | "GOADD" | "GONE" | "GOGE" | "STI" | "LAI" | "LAA" | "MULTL" => 2,
            _ => 1,
        };
        if matches!(
            operation,
            "LAL" | "AAL" | "SAL" | "MULTL" | "ANDL" | "CAL" | "BUMP"
        ) {
            let number = arguments.rsplit(',').next().unwrap_or_default();
            self.literals.insert(format!("{operation} {number}"));
        }
    }

    pub fn comment(&mut self, text: &str) {
        let printable = |c: char| match c {
            '\'' => '"',
            ' '..='~' => c,
            _ => '?',
        };
        // On tape, `<!` would begin an escape.
        let text = text
            .chars()
            .map(printable)
            .collect::<String>()
            .replace("<!", "< !");
        self.lines.push((format!("{:8} NB    '{text}'", ""), None));
    }

    /// Begins a part with a blank line and a comment.
    pub fn heading(&mut self, text: &str) {
        self.lines.push((String::new(), None));
        self.comment(text);
    }

    pub fn append(&mut self, other: Section) {
        self.lines.extend(other.lines);
        self.words += other.words;
        self.literals.extend(other.literals);
    }
}

/// What the parts of a program share as they are written.
pub(super) struct Writer<'a> {
    pub program: &'a Program,
    pub code: &'a Code,
    pub names: Names,
    is_direct: Vec<bool>,
    /// The lines of each source.
    source_lines: Vec<Vec<&'a str>>,
    /// The names that the run-time system must provide.
    pub needs: BTreeSet<String>,
    /// The negative constants of direct code, which LOWL can hold only in variables.
    pub negatives: BTreeMap<i32, String>,
    /// The constants of threaded code, which are table items.
    pub constants: BTreeMap<i32, String>,
    /// Table items that hold the addresses of external tables and constants, and of the root.
    pub addresses: Section,
    /// The subroutines through which threaded code calls direct routines that are recursive.
    pub gates: BTreeMap<RoutineId, String>,
    /// For each routine, the name of its first instruction or step.
    pub entries: BTreeMap<RoutineId, String>,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, code: &'a Code, names: Names, is_direct: Vec<bool>) -> Self {
        let lines = program
            .sources
            .iter()
            .map(|source| source.text().lines().collect());
        Writer {
            program,
            code,
            names,
            is_direct,
            source_lines: lines.collect(),
            needs: BTreeSet::new(),
            negatives: BTreeMap::new(),
            constants: BTreeMap::new(),
            addresses: Section::default(),
            gates: BTreeMap::new(),
            entries: BTreeMap::new(),
        }
    }

    pub fn is_direct(&self, id: RoutineId) -> bool {
        self.is_direct[id.0]
    }

    /// Begins a routine with a comment that names its rule.
    pub fn introduce(&self, id: RoutineId, section: &mut Section) {
        let tag = self.code[id].rule.map(|rule| &self.program[rule].tag);
        section.heading(&tag.map_or("The root.".into(), |tag| format!("The rule {}.", tag.text)));
        section.span = None;
        self.quote(tag.map_or(self.program.root.span, |tag| tag.span), section);
    }

    /// Makes what follows come from `span`, and quotes its line if that is a new one.
    pub fn quote(&self, span: Span, section: &mut Section) {
        let line_of = |span: Span| (span.file, span.line);
        if section.span.replace(span).map(line_of) != Some(line_of(span)) {
            let lines = &self.source_lines[span.file];
            let text = lines
                .get(span.line.wrapping_sub(1))
                .map_or("", |line| line.trim());
            let text: String = text.chars().take(LONGEST_QUOTATION).collect();
            section.comment(&format!("{}: {}", span.line, text.replace('\t', " ")));
        }
    }
}
