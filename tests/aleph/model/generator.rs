//! Random programs that are well formed, and whose results the manual settles.
//!
//! Every jump, and every call that could recurse, first spends a unit of fuel, so all runs end.
//! A few end in a run-time error or an exit, which are compared too.

use super::dice::Dice;

/// What every program begins with. `cursor` is always a block's address in `triples`, in use or not.
const PRELUDE: &str = r#"'charfile' out = "output">.
'constant' minus one = -1, far = -70000, wide = 8192.
'variable' g0 = 3, g1 = far, g2 = 0, g3 = max int, fuel = 0, sum = 0, cursor = first triple.
'table' numbers = (7, min int, 0, 100000, minus one), (a, b, c) rows = ((1, 2, 3), (4, 5, 6)),
   words = ("": empty, "odd": odd, "even": even).
'stack' [5] pile = (1, 2, 3), [3] queue = (9, 8), [2] text,
   [4] (a, b = middle, c) triples = ((11, 12, 13): first triple, (14, 15, 16)).
'predicate' spend: more+fuel+0, decr+fuel.
'question' has spare+()list[]: less+<<list+>>list.
'action' note+>x: times+sum+31+sum, plus+sum+x+sum.
'action' show+>x: put int+out+x.
'action' dump+list[]-p:
   <<list->p, (again: was+list+p, note+list[p], next+list+p, :again; +), show+sum.
'action' finish-p:
   show+g0, show+g1, show+g2, show+g3, dump+pile, dump+queue, <<triples->p,
   (again: was+triples+p, note+a*triples[p], note+b*triples[p], note+c*triples[p],
       next+triples+p, :again;
    show+sum).
"#;

const CONSTANTS: [&str; 16] = [
    "0",
    "0",
    "1",
    "1",
    "2",
    "3",
    "7",
    "18",
    "/a/",
    "4096",
    "65536",
    "wide",
    "minus one",
    "far",
    "max int",
    "min int",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Formal {
    In,
    Out,
    InOut,
    Unused,
    Table,
    Stack,
    Triples,
    File,
}

#[derive(Clone)]
struct Head {
    can_fail: bool,
    formals: Vec<Formal>,
}

/// What can be named at one point of a rule.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<String>,
    /// Those of the variables that have values.
    readable: Vec<String>,
    /// Lists of calibre 1; the stacks among them; stacks of calibre 3; and files.
    lists: Vec<String>,
    stacks: Vec<String>,
    triples: Vec<String>,
    files: Vec<String>,
    /// Where a jump from the end of an alternative may go, and whether each can fail.
    targets: Vec<(String, bool)>,
    depth: usize,
}

pub struct Generator {
    dice: Dice,
    heads: Vec<Head>,
    /// The rule being written, and the number of tags made up so far.
    rule: usize,
    tags: usize,
    /// Whether values are only added to a checksum, and nothing is meant to stop the run.
    is_benchmark: bool,
}

fn strings<const N: usize>(items: [&str; N]) -> Vec<String> {
    items.map(str::to_owned).to_vec()
}

/// A program of `rules` rules, with about 27 members in each, that shows its values as it goes.
pub fn program(seed: u64, rules: usize) -> String {
    Generator::new(seed, rules, false).program()
}

/// The same, but for measuring: it runs to its end, and writes little.
pub fn benchmark(seed: u64, rules: usize) -> String {
    Generator::new(seed, rules, true).program()
}

impl Generator {
    fn new(seed: u64, rules: usize, is_benchmark: bool) -> Generator {
        use Formal::*;
        let mut dice = Dice::new(seed);
        let kinds = [
            In, In, In, Out, Out, InOut, InOut, Unused, Table, Stack, Triples, File,
        ];
        let head = |_| Head {
            can_fail: dice.one_in(2),
            formals: (0..dice.below(5)).map(|_| dice.pick(&kinds)).collect(),
        };
        let heads = (0..rules).map(head).collect();
        Generator {
            dice,
            heads,
            rule: 0,
            tags: 0,
            is_benchmark,
        }
    }

    fn program(mut self) -> String {
        let mut text = PRELUDE.to_owned();
        let mut calls = String::new();
        for rule in 0..self.heads.len() {
            self.rule = rule;
            text += &self.declaration();
            let call = self.call(rule, &mut Generator::globals());
            let call = if self.heads[rule].can_fail {
                format!("({call}; note+1)")
            } else {
                call
            };
            calls += &format!("   12->fuel, {call},\n");
        }
        text + &format!(
            "'action' main-round:\n   0->round, (again: round = 3; incr+round,\n{calls}   :again), finish.\n'root' main.\n'end'\n"
        )
    }

    fn globals() -> Scope {
        Scope {
            variables: strings(["g0", "g1", "g2", "g3"]),
            readable: strings(["g0", "g1", "g2", "g3"]),
            lists: strings(["numbers", "pile", "queue"]),
            stacks: strings(["pile", "queue"]),
            triples: strings(["triples"]),
            files: strings(["out"]),
            ..Scope::default()
        }
    }

    fn tag(&mut self, letter: char) -> String {
        self.tags += 1;
        format!("{letter}{}", self.tags)
    }

    /// Side effects are not held to the typer, since a wrong one draws only a warning.
    fn declaration(&mut self) -> String {
        let Head { can_fail, formals } = self.heads[self.rule].clone();
        let typers = if can_fail {
            ["predicate", "question"]
        } else {
            ["action", "function"]
        };
        let mut head = format!("'{}' r{}", self.dice.pick(&typers), self.rule);
        let (mut scope, mut results) = (Generator::globals(), Vec::new());
        for formal in formals {
            let x = self.tag('x');
            let (written, places) = match formal {
                Formal::In => (
                    format!(">{x}"),
                    vec![&mut scope.variables, &mut scope.readable],
                ),
                Formal::InOut => (
                    format!(">{x}>"),
                    vec![&mut scope.variables, &mut scope.readable],
                ),
                Formal::Out => (format!("{x}>"), vec![&mut scope.variables, &mut results]),
                Formal::Unused => (x.clone(), vec![&mut scope.variables]),
                Formal::Table => (format!("{x}[]"), vec![&mut scope.lists]),
                Formal::Stack => (
                    format!("[]{x}[]"),
                    vec![&mut scope.lists, &mut scope.stacks],
                ),
                Formal::Triples => (format!("[](a, b, c){x}[]"), vec![&mut scope.triples]),
                Formal::File => (format!("\"\"{x}"), vec![&mut scope.files]),
            };
            places.into_iter().for_each(|place| place.push(x.clone()));
            head += &format!("+{written}");
        }
        head += &self.locals(&mut scope);
        scope.targets.push((format!("r{}", self.rule), can_fail));
        format!("{head}:\n   {}.\n", self.body(&scope, can_fail, &results))
    }

    fn locals(&mut self, scope: &mut Scope) -> String {
        let locals: Vec<String> = (0..self.dice.below(3)).map(|_| self.tag('v')).collect();
        scope.variables.extend(locals.clone());
        locals.iter().map(|local| format!("-{local}")).collect()
    }

    /// Each alternative that reaches its end gives a value to all of `results`.
    fn body(&mut self, scope: &Scope, may_fail: bool, results: &[String]) -> String {
        let count = 1 + self.dice.below(3);
        let is_classification = self.dice.one_in(4);
        let mut alternatives = Vec::new();
        for number in 1..=count {
            let mut scope = scope.clone();
            let opening = match number < count {
                true if is_classification => Some(self.area()),
                true => Some(self.key(&mut scope)),
                false => (is_classification && self.is_reckless()).then(|| self.area()),
            };
            let members = opening
                .into_iter()
                .chain(self.members(scope, may_fail, results));
            alternatives.push(members.collect::<Vec<_>>().join(", "));
        }
        let source = is_classification.then(|| format!("={}= ", self.source(scope)));
        source.unwrap_or_default()
            + &alternatives.join(&format!(";\n{}", "   ".repeat(scope.depth + 1)))
    }

    /// Whether to risk ending the run.
    fn is_reckless(&mut self) -> bool {
        !self.is_benchmark && self.dice.one_in(60)
    }

    fn area(&mut self) -> String {
        let zone = |_| {
            let (low, high) = (self.dice.pick(&CONSTANTS), self.dice.pick(&CONSTANTS));
            match self.dice.below(6) {
                0 => format!("{low}:"),
                1 => format!(":{high}"),
                2 => self.dice.pick(&["pile", "triples", "numbers"]).to_owned(),
                3 => low.to_owned(),
                _ => format!("{low}:{high}"),
            }
        };
        let zones: Vec<String> = (0..2).map(zone).collect();
        format!("[{}]", zones[self.dice.below(2)..].join("; "))
    }

    fn members(&mut self, mut scope: Scope, may_fail: bool, results: &[String]) -> Vec<String> {
        let targets = std::mem::take(&mut scope.targets);
        let mut members = Vec::new();
        for _ in 0..=self.dice.below(3) {
            let can_fail = may_fail && self.dice.one_in(4);
            members.push(if can_fail {
                self.key(&mut scope)
            } else {
                self.member(&mut scope)
            });
        }
        for result in results {
            if !scope.readable.contains(result) {
                members.push(format!("{}->{result}", self.source(&scope)));
                scope.readable.push(result.clone());
            }
        }
        scope.targets = targets
            .into_iter()
            .filter(|(_, can_fail)| may_fail || !can_fail)
            .collect();
        members.extend(match self.dice.below(12) {
            0..=3 if !scope.targets.is_empty() => {
                Some(format!("(spend, :{}; +)", self.dice.pick(&scope.targets).0))
            }
            4 | 5 if scope.depth < 2 => Some(self.compound(&mut scope, may_fail)),
            6 if may_fail => Some("-".to_owned()),
            7 if self.is_reckless() => Some(format!("'exit' {}", self.dice.pick(&CONSTANTS))),
            8 => Some("+".to_owned()),
            _ => None,
        });
        members
    }

    fn compound(&mut self, scope: &mut Scope, may_fail: bool) -> String {
        let mut inner = scope.clone();
        inner.depth += 1;
        let label = self.dice.one_in(2).then(|| self.tag('l'));
        inner
            .targets
            .extend(label.clone().map(|label| (label, may_fail)));
        let part = label.unwrap_or_default() + &self.locals(&mut inner);
        let result = self.dice.pick(&scope.variables);
        let body = self.body(&inner, may_fail, std::slice::from_ref(&result));
        scope.readable.push(result);
        format!("({part}{}{body})", if part.is_empty() { "" } else { ": " })
    }

    /// One member that can fail.
    fn key(&mut self, scope: &mut Scope) -> String {
        let (p, q) = (self.source(scope), self.source(scope));
        let rule = self.dice.below(self.heads.len());
        match self.dice.below(14) {
            0..=2 if scope.depth < 2 => {
                let mut inner = Scope {
                    targets: Vec::new(),
                    depth: scope.depth + 1,
                    ..scope.clone()
                };
                let first = match self.dice.one_in(2) {
                    true => self.compound(&mut inner, true),
                    false => self.member(&mut inner),
                };
                let last = self.key(&mut inner);
                scope.readable = inner.readable;
                format!("({first}, {last})")
            }
            3..=5 if self.heads[rule].can_fail && rule + 2 > self.rule => {
                format!("(spend, {})", self.call(rule, scope))
            }
            3..=5 if self.heads[rule].can_fail => self.call(rule, scope),
            6 => format!("{p} = {q}"),
            7 => format!(
                "{}+{p}",
                self.dice
                    .pick(&["is true", "is false", "was+pile", "was+numbers"])
            ),
            8 => format!("is elem+{p}+{}", self.dice.below(19)),
            9 if self.dice.one_in(2) => format!(
                "sqrt+{p}+{}+{}",
                self.destination(scope),
                self.destination(scope)
            ),
            9 if self.dice.one_in(2) => format!("first true+{p}+{}", self.destination(scope)),
            9 => format!(
                "string elem+words+{}+{}+{}",
                self.string(),
                self.dice.below(5),
                self.destination(scope)
            ),
            _ => format!(
                "{}+{p}+{q}",
                self.dice
                    .pick(&["less", "lseq", "more", "mreq", "equal", "noteq"])
            ),
        }
    }

    /// One member, or a few, that cannot fail.
    fn member(&mut self, scope: &mut Scope) -> String {
        let (p, q) = (self.source(scope), self.source(scope));
        match self.dice.below(20) {
            0 | 1 if scope.depth < 2 => self.compound_with_no_jump_out(scope),
            2..=4 => {
                let rule = self.dice.below(self.heads.len());
                match rule + 2 > self.rule || self.heads[rule].can_fail {
                    true => format!("((spend, {}); +)", self.call(rule, &mut scope.clone())),
                    false => self.call(rule, scope),
                }
            }
            5 | 6 => format!("{p}->{}", self.destination(scope)),
            7 => format!(
                "{p}->{}->{}",
                self.destination(scope),
                self.destination(scope)
            ),
            8 | 9 => format!(
                "{}+{p}+{q}+{}",
                self.dice.pick(&["plus", "minus", "times"]),
                self.destination(scope)
            ),
            10 => format!(
                "{}+{}",
                self.dice.pick(&["incr", "decr"]),
                self.variable(scope)
            ),
            11 => self.arithmetic(scope, &p, &q),
            12..=14 => self.list_work(scope, &p, &q),
            15 if !self.is_benchmark => format!("put int+{}+{p}", self.dice.pick(&scope.files)),
            16 | 17 if !self.is_benchmark => format!("show+{p}"),
            _ => format!("note+{p}"),
        }
    }

    fn compound_with_no_jump_out(&mut self, scope: &mut Scope) -> String {
        let targets = std::mem::take(&mut scope.targets);
        let compound = self.compound(scope, false);
        scope.targets = targets;
        compound
    }

    fn arithmetic(&mut self, scope: &mut Scope, p: &str, q: &str) -> String {
        let bit = self.dice.below(19);
        let shifts = [
            "left circ",
            "right circ",
            "left clear",
            "right clear",
            "set elem",
            "clear elem",
        ];
        match self.dice.below(7) {
            0 => format!("{}+{}+{bit}", self.dice.pick(&shifts), self.variable(scope)),
            1 => format!(
                "{}+{p}+{q}+{}",
                self.dice.pick(&["bool and", "bool or", "bool xor"]),
                self.destination(scope)
            ),
            2 => format!("bool invert+{p}+{}", self.destination(scope)),
            3 => format!("extract bits+{p}+{bit}+{}", self.destination(scope)),
            4 => {
                let rule = self.dice.pick(&["add", "subtr", "mult"]);
                format!(
                    "{rule}+{p}+{q}+{}+{}",
                    self.destination(scope),
                    self.destination(scope)
                )
            }
            _ => {
                let scope = &mut scope.clone();
                let division = format!(
                    "divrem+{p}+{q}+{}+{}",
                    self.destination(scope),
                    self.destination(scope)
                );
                if self.is_reckless() {
                    division
                } else {
                    format!("({q} = 0; {division})")
                }
            }
        }
    }

    fn list_work(&mut self, scope: &mut Scope, p: &str, q: &str) -> String {
        let (stack, triples) = (
            self.dice.pick(&scope.stacks),
            self.dice.pick(&scope.triples),
        );
        let either = if self.dice.one_in(3) {
            &triples
        } else {
            &stack
        };
        let field = self.dice.pick(&["a", "b", "c"]);
        match self.dice.below(11) {
            0 | 1 => format!("* {p}->{stack} * {stack}"),
            2 => format!("* {p}->c->a, {q}->b * {triples}"),
            3 if self.is_reckless() => format!("scratch+{either}"),
            3 | 4 => format!(
                "(has spare+{either}, {}+{either}; +)",
                self.dice.pick(&["unstack", "unqueue"])
            ),
            5 => format!("list length+{either}+{}", self.destination(scope)),
            6 => format!(
                "(was+{triples}+cursor, {p}->{field}*{triples}[cursor], next+{triples}+cursor; <<{triples}->cursor)"
            ),
            7 => {
                // A subscript is worked out after the destinations to its left have been filled.
                let x = self.dice.pick(&scope.variables);
                scope.readable.push(x.clone());
                format!("<<{stack}->{x}->{stack}[{x}], plus+{p}+{stack}[{x}]+{stack}[{x}]")
            }
            8 if self.is_reckless() => format!("note+{stack}[{p}]"),
            8 => format!("(was+{stack}+{p}, incr+{stack}[{p}]; +)"),
            9 => format!(
                "unpack string+words+{}+{stack}, unpack int+{p}+{stack}, pack int+{stack}+3+{}",
                self.string(),
                self.destination(scope)
            ),
            _ => format!(
                "unpack int+{p}+{stack}, pack string+{stack}+{}+text, compare string+text+>>text+words+{}+{}, unstack string+text",
                self.dice.below(7),
                self.string(),
                self.destination(scope)
            ),
        }
    }

    fn string(&mut self) -> &'static str {
        self.dice.pick(&["empty", "odd", "even"])
    }

    fn call(&mut self, rule: usize, scope: &mut Scope) -> String {
        let before = scope.clone();
        let mut call = format!("r{rule}");
        for formal in self.heads[rule].formals.clone() {
            call += "+";
            call += &match formal {
                Formal::In => self.source(&before),
                Formal::Out => self.destination(scope),
                Formal::InOut => self.variable(&before),
                Formal::Unused => self.dice.pick(&["?", "pile[0]"]).to_owned(),
                Formal::Table => self.dice.pick(&scope.lists),
                Formal::Stack => self.dice.pick(&scope.stacks),
                Formal::Triples => self.dice.pick(&scope.triples),
                Formal::File => self.dice.pick(&scope.files),
            };
        }
        call
    }

    fn source(&mut self, scope: &Scope) -> String {
        let limit = self.dice.pick(&["<<", ">>", "<>"]);
        match self.dice.below(16) {
            0..=3 => self.dice.pick(&CONSTANTS).to_owned(),
            4 => format!("{limit}{}", self.dice.pick(&scope.lists)),
            5 => self.element(
                &scope.lists,
                &[&scope.triples[..], &strings(["rows"])].concat(),
            ),
            _ => self.variable(scope),
        }
    }

    /// The first or last block of a list.
    fn element(&mut self, singles: &[String], triples: &[String]) -> String {
        let (field, list) = match self.dice.one_in(2) {
            true => ("", self.dice.pick(singles)),
            false => (self.dice.pick(&["a*", "b*", "c*"]), self.dice.pick(triples)),
        };
        format!("{field}{list}[{}{list}]", self.dice.pick(&["<<", ">>"]))
    }

    /// Something that can be both read and changed.
    fn variable(&mut self, scope: &Scope) -> String {
        match self.dice.one_in(8) {
            true => self.element(&scope.stacks, &scope.triples),
            false => self.dice.pick_late(&scope.readable),
        }
    }

    fn destination(&mut self, scope: &mut Scope) -> String {
        match self.dice.below(10) {
            0 => "?".to_owned(),
            1 => self.element(&scope.stacks, &scope.triples),
            _ => {
                let variable = self.dice.pick_late(&scope.variables);
                scope.readable.push(variable.clone());
                variable
            }
        }
    }
}
