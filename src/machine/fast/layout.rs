//! From a list of operations to cells of code.

use super::fusion;
use super::primitive::Primitive;

/// A primitive with its operands.
pub(super) struct Operation {
    primitive: Primitive,
    operands: Vec<Operand>,
}

pub(super) enum Operand {
    Cell(u32),
    /// What to do if the primitive cannot go on. Its cell holds the position of that code.
    Escape(Vec<Operation>),
}

impl Operation {
    pub fn new(primitive: Primitive, operands: impl IntoIterator<Item = Operand>) -> Operation {
        Operation {
            primitive,
            operands: operands.into_iter().collect(),
        }
    }
}

/// Appends the cells of these operations, and after them those of their escapes. The first of
/// `cells` is to stand at `origin`.
pub(super) fn lay_out(operations: Vec<Operation>, origin: usize, cells: &mut Vec<u32>) {
    let primitives: Vec<Primitive> = operations.iter().map(|each| each.primitive).collect();
    let runs = fusion::cover(&primitives);
    let (mut escapes, mut next_run) = (Vec::new(), 0);
    for (index, operation) in operations.into_iter().enumerate() {
        if index == next_run {
            cells.push(runs[index].handler);
            next_run += runs[index].length;
        }
        for operand in operation.operands {
            match operand {
                Operand::Cell(cell) => cells.push(cell),
                Operand::Escape(escape) => {
                    escapes.push((cells.len(), escape));
                    cells.push(0);
                }
            }
        }
    }
    for (reference, escape) in escapes {
        cells[reference] = (origin + cells.len()) as u32;
        lay_out(escape, origin, cells);
    }
}
