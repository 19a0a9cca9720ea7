//! What `page/attributes.js` reads: the dependencies and the visits of a grammar with named attributes.

use crate::Loaded;
use grammar_syntax::visits::{Flow, FlowVisit, Label, Work};
use serde_json::{Value, json};

/// One entry for each rule as it is written, inlined or not. Other grammars have `None`.
pub fn describe(loaded: &Loaded) -> Option<Value> {
    let flows = Some(&loaded.analysis.as_ref()?.flows).filter(|flows| !flows.is_empty())?;
    let rule = |flows: &[Flow]| {
        let alternatives: Value = flows.iter().map(|flow| alternative(flow, loaded)).collect();
        json!({ "rule": &*flows[0].rule, "alternatives": alternatives })
    };
    Some(flows.chunk_by(|one, next| one.rule == next.rule).map(rule).collect())
}

fn alternative(flow: &Flow, loaded: &Loaded) -> Value {
    let written = &loaded.source.file(flow.loc.file).text[flow.loc.range()];
    let items = if written.starts_with("=>") { "" } else { written };
    let edges = |is_through| {
        let edges = flow.edges.iter().filter(|edge| edge.is_through_item == is_through);
        edges.map(|edge| json!([edge.from, edge.to])).collect::<Value>()
    };
    let order = |visits: &Vec<FlowVisit>| visits.iter().map(visit).collect::<Value>();
    json!({
        "items": items.split_whitespace().collect::<Vec<_>>().join(" "),
        "nodes": flow.attributes.iter().map(node).collect::<Value>(),
        "edges": edges(false),
        "through": edges(true),
        "orders": flow.orders.iter().map(order).collect::<Value>(),
    })
}

fn node(label: &Label) -> Value {
    let sort = match label {
        Label::Inherited(_) | Label::Argument { .. } => "inherited",
        Label::Synthesized(_) | Label::Result { .. } => "synthesized",
        Label::Item(_) => "item",
    };
    json!({ "label": label.to_string(), "sort": sort })
}

fn visit(FlowVisit { given, work, gives }: &FlowVisit) -> Value {
    let step = |work: &Work| match work {
        Work::Compute(node) => json!({ "compute": node }),
        Work::Visit { item, given, gives } => {
            json!({ "visit": item, "given": given, "gives": gives })
        }
    };
    json!({ "given": given, "work": work.iter().map(step).collect::<Value>(), "gives": gives })
}
