//! A machine that runs atoms.

use crate::atom::{Atom, Comparison, Label, Operand, Operator};
use crate::program::Program;
use grammar::Span;

/// A program that is still running after this many atoms is taken to loop for ever.
const MAX_STEPS: usize = 50_000_000;

/// Why a program did not finish.
pub struct Fault {
    pub at: Span,
    pub message: String,
}

/// Runs a program to its end, and returns its memory.
pub fn run(program: &Program) -> Result<Vec<i64>, Fault> {
    let mut addresses = vec![0; program.labels + 1];
    for (address, atom) in program.atoms.iter().enumerate() {
        if let Atom::Label(label) = atom {
            addresses[label.0] = address;
        }
    }

    // Every loop has a test, so the latest is in the one that does not end.
    let (mut memory, mut next, mut latest_test) = (vec![0; program.cells()], 0, None);
    for _ in 0..=MAX_STEPS {
        let Some(atom) = program.atoms.get(next) else { return Ok(memory) };
        if let Atom::Test(..) = atom {
            latest_test = Some(next);
        }
        next = match step(atom, &mut memory) {
            Ok(Some(label)) => addresses[label.0],
            Ok(None) => next + 1,
            Err(cause) => {
                let message = format!("{cause} in atom {}, `{atom}`", next + 1);
                return Err(Fault { at: program.spans[&next], message });
            }
        };
    }
    let at = latest_test.map(|test| program.spans[&test]).unwrap_or_default();
    Err(Fault { at, message: format!("still running after {MAX_STEPS} steps") })
}

/// Runs one atom, and returns the label that it jumps to, if any.
fn step(atom: &Atom, memory: &mut [i64]) -> Result<Option<Label>, &'static str> {
    let load = |operand| match operand {
        Operand::Constant(number) => number,
        Operand::Place(place) => memory[place.cell],
    };
    let (result, value) = match *atom {
        Atom::Arithmetic(operator, a, b, result) => (result, apply(operator, load(a), load(b))?),
        Atom::Negate(a, result) => (result, apply(Operator::Subtract, 0, load(a))?),
        Atom::Move(a, result) => (result, load(a)),
        Atom::Label(_) => return Ok(None),
        Atom::Jump(label) => return Ok(Some(label)),
        Atom::Test(a, b, test, label) => return Ok(holds(test, load(a), load(b)).then_some(label)),
    };
    memory[result.cell] = value;
    Ok(None)
}

fn apply(operator: Operator, a: i64, b: i64) -> Result<i64, &'static str> {
    let value = match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide if b == 0 => return Err("division by zero"),
        Operator::Divide => a.checked_div(b),
    };
    value.ok_or("overflow")
}

fn holds(test: Comparison, a: i64, b: i64) -> bool {
    match test {
        Comparison::Equal => a == b,
        Comparison::Less => a < b,
        Comparison::Greater => a > b,
        Comparison::LessOrEqual => a <= b,
        Comparison::GreaterOrEqual => a >= b,
        Comparison::NotEqual => a != b,
    }
}
