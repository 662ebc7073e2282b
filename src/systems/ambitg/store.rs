//! The variables and stacks of the ALEPH program that the host looks at.

use super::Node;
use crate::machine::Machine;
use crate::systems::aleph;
use crate::word::Word;

/// The operator's switches of `aleph/ambitg/main.ale`, by their positions among the variables.
#[derive(Clone, Copy)]
pub(super) enum Switch {
    Debug = 0,
    Restore = 1,
    Break = 2,
    Step = 3,
}

const STEPPED_RULE: usize = 4;
const STEPPED_EXIT: usize = 5;

/// The place of a rule's link `success`.
const SUCCESS: i32 = 1;

impl Switch {
    pub(super) fn set(self, machine: &mut Machine, is_on: bool) {
        aleph::set_variable(machine, self as usize, Word::from_bits(is_on.into()));
    }
}

/// The rule that has just been obeyed and whether it succeeded, if the machine is waiting after one.
pub(super) fn stepped(machine: &Machine) -> Option<(Node, bool)> {
    let value = |variable| aleph::variable(machine, variable).map(Word::signed);
    let exit = value(STEPPED_EXIT).filter(|&exit| exit != 0)?;
    Some((Node(value(STEPPED_RULE)?), exit == SUCCESS))
}

/// Some of the stacks, by their positions among the lists.
#[derive(Clone, Copy)]
pub(super) enum Stack {
    Graph = 1,
    Types = 2,
    Names = 11,
    Spellings = 12,
}

/// A copy of a stack.
pub(super) struct List {
    first: Word,
    words: Vec<Word>,
}

impl List {
    pub(super) fn read(machine: &Machine, stack: Stack) -> Option<List> {
        let (first, words) = aleph::list(machine, stack as usize)?;
        Some(List { first, words })
    }

    pub(super) fn blocks<const CALIBRE: usize>(&self) -> impl Iterator<Item = [i32; CALIBRE]> + '_ {
        let blocks = self.words.chunks_exact(CALIBRE);
        blocks.map(|block| std::array::from_fn(|field| block[field].signed()))
    }

    pub(super) fn values(&self) -> Vec<i32> {
        self.words.iter().map(|word| word.signed()).collect()
    }

    /// The string at an address of the list.
    pub(super) fn string(&self, address: i32) -> Option<String> {
        let last = usize::try_from(address - self.first.signed()).ok()?;
        aleph::string(self.words.get(..=last)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::systems::build::SourceTree;

    #[test]
    fn the_variables_and_stacks_are_where_the_source_puts_them() {
        let program = SourceTree::BuiltIn.aleph(super::super::SOURCE).unwrap();
        assert_eq!(program.warnings.len(), 0);
        for (position, tag) in [
            (Switch::Debug as usize, "debug switch"),
            (Switch::Restore as usize, "restore switch"),
            (Switch::Break as usize, "break switch"),
            (Switch::Step as usize, "step switch"),
            (STEPPED_RULE, "stepped rule"),
            (STEPPED_EXIT, "stepped exit"),
        ] {
            assert_eq!(program.variables[position].tag.text, tag);
        }
        for (stack, tag, calibre) in [
            (Stack::Graph, "graph", 1),
            (Stack::Types, "types", 9),
            (Stack::Names, "names", 4),
            (Stack::Spellings, "spellings", 1),
        ] {
            let list = &program.lists[stack as usize];
            assert_eq!((&*list.tag.text, list.calibre), (tag, calibre));
        }
    }
}
