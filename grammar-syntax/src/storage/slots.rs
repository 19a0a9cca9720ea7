//! Gathers a production's computations into as few markers as their timing allows.

use super::model::{Alternative, MarkerId, SemanticAction, Slot, SlotKind, Starts};
use crate::scheme::{Argument, Op, OpKind, Passing, Production, Step, Timing, Use, Var};
use crate::types::TypeId;

/// `steps` are those of `production`, as liveness leaves them.
pub(super) fn fill(
    alternative: &mut Alternative,
    production: &Production,
    steps: Vec<Step>,
    starts: Starts,
) {
    let mut pending: Vec<Op> = Vec::new();
    for (at, step) in steps.iter().enumerate() {
        let (index, mut arguments) = match step.clone() {
            Step::Run(op) => {
                pending.push(op);
                continue;
            }
            Step::Visit(index, arguments) => (index, arguments),
            Step::Partial(_) => {
                unreachable!("each visit is made a rule before a scheme is laid out")
            }
        };
        let is_stored =
            |argument: &Argument| argument.passing != Passing::Locate || starts == Starts::Stored;
        for argument in arguments.iter_mut().filter(|argument| is_stored(argument)) {
            // A callee finds its attributes in cells, and a boundary has none.
            if let Var::Boundary(_) = argument.value.var {
                let copy = Var::Local(alternative.locals.len());
                let is_start = argument.passing == Passing::Locate;
                alternative.locals.push(if is_start { TypeId::START } else { TypeId::BOUNDARY });
                let (inputs, loc) = (vec![argument.value], argument.value.loc);
                pending.push(Op {
                    kind: OpKind::Move,
                    inputs,
                    outputs: vec![copy],
                    timing: Timing::Fixed,
                    loc,
                });
                argument.value.var = copy;
            }
        }
        let passed: Vec<Var> =
            arguments.iter().filter(|it| is_stored(it)).map(|it| it.value.var).collect();
        // A waiting computation must also get its inputs before a callee takes them.
        let touches = |op: &Op| {
            op.outputs
                .iter()
                .copied()
                .chain(op.inputs.iter().map(|input| input.var))
                .any(|var| passed.contains(&var))
        };
        if pending.iter().any(|op| op.timing != Timing::Lazy || touches(op)) {
            let later: Vec<Var> = steps[at..]
                .iter()
                .flat_map(Step::uses)
                .map(|used| used.var)
                .chain(passed)
                .collect();
            let mut action = gather(std::mem::take(&mut pending));
            action.outputs = action
                .ops
                .iter()
                .flat_map(|op| &op.outputs)
                .copied()
                .filter(|output| later.contains(output))
                .collect();
            alternative.slots.push(Slot {
                cells: action.outputs.clone(),
                kind: SlotKind::Marker(MarkerId(0), action),
            });
        }
        let cells = if alternative.values[index] == TypeId::UNIT {
            Vec::new()
        } else {
            vec![Var::Value(index)]
        };
        alternative.slots.push(Slot {
            kind: SlotKind::Symbol(production.symbols[index], index, arguments),
            cells,
        });
    }
    alternative.finish = gather(pending);
    if let Some(result) = production.result {
        alternative.finish.ops.pop();
        alternative.finish.outputs.push(result);
    }
}

/// Joins computations, and finds the inputs that none of them defines.
fn gather(ops: Vec<Op>) -> SemanticAction {
    let mut inputs: Vec<Use> = Vec::new();
    for (at, op) in ops.iter().enumerate() {
        for input in &op.inputs {
            match inputs.iter_mut().find(|known| known.var == input.var) {
                Some(known) => known.next = input.next,
                None if ops[..at].iter().any(|earlier| earlier.outputs.contains(&input.var)) => {}
                None => inputs.push(*input),
            }
        }
    }
    SemanticAction { ops, inputs, outputs: Vec::new() }
}
