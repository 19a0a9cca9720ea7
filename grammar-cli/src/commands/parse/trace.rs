//! Prints the steps of a parse.

use crate::output::{self, Out};
use grammar_tools::operator::Relation;
use grammar_tools::parse::trace::{MOST_STEPS, Row, Trace};
use serde_json::{Value, json};
use std::io::{self, Write};

pub fn text(out: &mut Out, trace: &Trace) -> io::Result<()> {
    let relations = trace.rows.iter().any(|row| row.relation.is_some());
    let handles = trace.rows.iter().any(|row| row.handle.is_some());
    let cells = |[stack, relation, input, action, handle]: [String; 5]| -> Vec<String> {
        let (relation, handle) = (relations.then_some(relation), handles.then_some(handle));
        [Some(stack), relation, Some(input), Some(action), handle].into_iter().flatten().collect()
    };
    let mut rows = vec![cells(["stack", "", "input", "action", "handle"].map(String::from))];
    for Row { stack, input, relation, action, handle, .. } in &trace.rows {
        let handle =
            handle.as_ref().map(|all| if all.is_empty() { "ε".into() } else { all.join(" ") });
        let relation = relation.map_or("", Relation::sign).into();
        rows.push(cells([
            stack.join(" "),
            relation,
            input.join(" "),
            action.clone(),
            handle.unwrap_or_default(),
        ]));
    }
    output::columns(out, &rows)?;
    if trace.complete { Ok(()) } else { writeln!(out, "the trace ends after {MOST_STEPS} steps") }
}

pub fn json(trace: &Trace) -> Value {
    let step = |Row { stack, input, relation, action, rule, handle }: &Row| {
        let mut step = json!({"stack": stack, "input": input, "action": action});
        let optional = [
            ("relation", json!(relation.map(Relation::sign))),
            ("rule", json!(rule.map(|rule| rule.0 + 1))),
            ("handle", json!(handle)),
        ];
        for (key, value) in optional.into_iter().filter(|entry| !entry.1.is_null()) {
            step[key] = value;
        }
        step
    };
    trace.rows.iter().map(step).collect()
}
