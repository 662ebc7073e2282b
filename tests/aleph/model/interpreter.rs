//! A small interpreter of checked programs: the model that the compiled code is held to.
//!
//! It follows the manual as literally as it can. In particular it makes no use of what the checker
//! says can fail or must be restored: every compound member saves all of its rule's variables.

use super::store::{Stack, Stream};
use crate::compilers::aleph::program::*;
use crate::word::Word;

/// Calls may nest no deeper. This stands for a full store.
const DEEPEST_CALL: usize = 20_000;

/// Why a run ended before its root had finished.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Exit(i32),
    /// A run-time error.
    Error(&'static str),
    /// The limit on members was reached.
    Endless,
}

pub type Step<T> = Result<T, Stop>;

/// A run-time error, unless `condition` holds.
pub fn must(condition: bool, cause: &'static str) -> Step<()> {
    condition.then_some(()).ok_or(Stop::Error(cause))
}

/// How a member, alternative or body ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Succeeded,
    Failed,
    Jumped(Target),
}

impl From<bool> for Flow {
    fn from(succeeded: bool) -> Flow {
        if succeeded {
            Flow::Succeeded
        } else {
            Flow::Failed
        }
    }
}

/// A rule's formals and locals. A formal list or file holds the number of the actual one.
type Frame = Vec<i32>;

pub struct Interpreter<'a> {
    pub program: &'a Program,
    variables: Vec<i32>,
    pub lists: Vec<Stack>,
    /// One for each file, but that all files on one device use the first's.
    pub streams: Vec<Stream>,
    pub random: u64,
    depth: usize,
    /// The members and terminators obeyed, and the most that may be.
    pub members: u64,
    pub limit: u64,
    /// The member being obeyed.
    pub place: Span,
}

impl<'a> Interpreter<'a> {
    pub fn new(program: &'a Program) -> Interpreter<'a> {
        Interpreter {
            program,
            variables: program
                .variables
                .iter()
                .map(|v| v.initial.signed())
                .collect(),
            lists: program.lists.iter().map(Stack::new).collect(),
            streams: vec![Stream::default(); program.files.len()],
            random: 1,
            depth: 0,
            members: 0,
            limit: u64::MAX,
            place: program.root.span,
        }
    }

    /// What is read from or written to a device, if the program has a file on it.
    pub fn stream(&mut self, device: &Device) -> Option<&mut Stream> {
        let first = self
            .program
            .files
            .iter()
            .position(|file| file.device == *device)?;
        Some(&mut self.streams[first])
    }

    /// Obeys the root, on a thread with room for deep recursion.
    pub fn run(&mut self) -> Step<()> {
        let MemberKind::Call { callee, actuals } = &self.program.root.kind else {
            unreachable!("the root is a call");
        };
        let succeeded = std::thread::scope(|scope| {
            let builder = std::thread::Builder::new().stack_size(1 << 28);
            let thread =
                builder.spawn_scoped(scope, || self.call(*callee, actuals, &mut Frame::new()));
            thread.unwrap().join().unwrap()
        });
        must(succeeded?, "the root failed")
    }

    /// Obeys a body, again for each jump to `target`.
    fn repeat(&mut self, body: &Body, target: Option<Target>, frame: &mut Frame) -> Step<Flow> {
        loop {
            match self.body(body, frame)? {
                Flow::Jumped(to) if Some(to) == target => {}
                flow => return Ok(flow),
            }
        }
    }

    fn body(&mut self, body: &Body, frame: &mut Frame) -> Step<Flow> {
        match body {
            Body::Series(alternatives) => {
                for members in alternatives {
                    match self.member(&members[0], frame)? {
                        Flow::Failed => {}
                        Flow::Succeeded => return self.members(&members[1..], frame),
                        jump => return Ok(jump),
                    }
                }
                Ok(Flow::Failed)
            }
            Body::Classification(choice) => {
                self.place = choice.span;
                let value = self.read(&choice.source, frame)?;
                let mut classes = choice.classes.iter();
                let class =
                    classes.find(|(area, _)| area.iter().any(|&zone| self.holds(zone, value)));
                let members = class
                    .map(|(_, members)| members)
                    .or(choice.otherwise.as_ref());
                self.members(members.ok_or(Stop::Error("no class"))?, frame)
            }
        }
    }

    pub fn holds(&self, zone: Zone, value: i32) -> bool {
        match zone {
            Zone::Range { low, high } => (low.signed()..=high.signed()).contains(&value),
            Zone::List(id) => self.lists[id.0].space.contains(&value),
        }
    }

    fn members(&mut self, members: &[Member], frame: &mut Frame) -> Step<Flow> {
        for member in members {
            match self.member(member, frame)? {
                Flow::Succeeded => {}
                flow => return Ok(flow),
            }
        }
        Ok(Flow::Succeeded)
    }

    fn member(&mut self, member: &Member, frame: &mut Frame) -> Step<Flow> {
        if self.members == self.limit {
            return Err(Stop::Endless);
        }
        self.members += 1;
        self.place = member.span;
        Ok(match &member.kind {
            MemberKind::Call { callee, actuals } => self.call(*callee, actuals, frame)?.into(),
            MemberKind::Transport {
                source,
                destinations,
            } => {
                let value = self.read(source, frame)?;
                for destination in destinations {
                    self.write(destination, value, frame)?;
                }
                Flow::Succeeded
            }
            MemberKind::Identity(left, right) => {
                (self.read(left, frame)? == self.read(right, frame)?).into()
            }
            MemberKind::Extension { stack, sources } => {
                let stack = list(*stack, frame);
                let mut block = vec![0; self.lists[stack].calibre as usize];
                for (source, fields) in sources {
                    let value = self.read(source, frame)?;
                    fields
                        .iter()
                        .for_each(|field| block[field.0 as usize] = value);
                }
                self.lists[stack].push(block.into_iter().rev())?;
                Flow::Succeeded
            }
            MemberKind::Compound(compound) => {
                let saved = frame.clone();
                let flow = self.repeat(&compound.body, compound.label.map(Target::Label), frame)?;
                if flow == Flow::Failed {
                    *frame = saved;
                }
                flow
            }
            MemberKind::Jump(target) => Flow::Jumped(*target),
            MemberKind::Exit(state) => return Err(Stop::Exit(state.signed())),
            MemberKind::Success => Flow::Succeeded,
            MemberKind::Failure => Flow::Failed,
        })
    }

    fn call(&mut self, callee: Callee, actuals: &[Actual], frame: &mut Frame) -> Step<bool> {
        let place = self.place;
        let mut formals = Frame::new();
        for actual in actuals {
            formals.push(match actual {
                Actual::In(source) => self.read(source, frame)?,
                Actual::InOut(Destination::Affix(id)) => frame[id.0],
                Actual::InOut(Destination::Variable(id)) => self.variables[id.0],
                Actual::InOut(Destination::Element(element)) => *self.element(element, frame)?,
                Actual::InOut(Destination::Dummy) | Actual::Out(_) | Actual::Unused => 0,
                Actual::List(actual) => list(*actual, frame) as i32,
                Actual::File(FileRef::Global(id)) => id.0 as i32,
                Actual::File(FileRef::Formal(id)) => frame[id.0],
            });
        }
        let succeeded = match callee {
            Callee::Rule(id) => self.rule(&self.program[id], &mut formals)?,
            Callee::Standard(rule) => self.standard(rule, &mut formals)?,
            Callee::External(_) => return Err(Stop::Error("the model has no user externals")),
        };
        self.place = place;
        for (actual, &value) in actuals.iter().zip(&formals).filter(|_| succeeded) {
            if let Actual::Out(destination) | Actual::InOut(destination) = actual {
                self.write(destination, Word::wrapping(value).signed(), frame)?;
            }
        }
        Ok(succeeded)
    }

    fn rule(&mut self, rule: &Rule, frame: &mut Frame) -> Step<bool> {
        must(self.depth < DEEPEST_CALL, "the store is full")?;
        frame.resize(rule.affixes.len(), 0);
        self.depth += 1;
        let flow = self.repeat(&rule.body, Some(Target::Rule), frame)?;
        self.depth -= 1;
        Ok(flow == Flow::Succeeded)
    }

    fn read(&mut self, source: &Operand, frame: &Frame) -> Step<i32> {
        Ok(match source {
            Operand::Constant(value) => value.signed(),
            Operand::ExternalConstant(_) => {
                return Err(Stop::Error("the model has no user externals"));
            }
            Operand::Affix(id) => frame[id.0],
            Operand::Variable(id) => self.variables[id.0],
            Operand::Element(element) => *self.element(element, frame)?,
            Operand::Limit(Limit::Min, of) => self.lists[list(*of, frame)].min(),
            Operand::Limit(Limit::Max, of) => self.lists[list(*of, frame)].max(),
            Operand::Limit(Limit::Calibre, of) => self.lists[list(*of, frame)].calibre,
        })
    }

    fn write(&mut self, destination: &Destination, value: i32, frame: &mut Frame) -> Step<()> {
        match destination {
            Destination::Affix(id) => frame[id.0] = value,
            Destination::Variable(id) => self.variables[id.0] = value,
            Destination::Element(element) => *self.element(element, frame)? = value,
            Destination::Dummy => {}
        }
        Ok(())
    }

    fn element(&mut self, element: &Element, frame: &Frame) -> Step<&mut i32> {
        let address = self.read(&element.subscript, frame)?;
        self.lists[list(element.list, frame)].element(address, element.field)
    }
}

fn list(reference: ListRef, frame: &Frame) -> usize {
    match reference {
        ListRef::Global(id) => id.0,
        ListRef::Formal(id) => frame[id.0] as usize,
    }
}
