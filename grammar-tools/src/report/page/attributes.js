// The page of attributes: which is computed from which, and in which visit to a node.

const attributedRules = data.attributes ?? [];

const ATTRIBUTE_SORTS = {
  inherited: "an inherited attribute",
  synthesized: "a synthesized attribute",
  item: "an item that runs whole",
};

const labelsOf = ({ nodes }, indices) => indices.map((index) => nodes[index].label);

const attributeChips = (alternative, indices) =>
  indices.length
    ? spaced(labelsOf(alternative, indices).map((label) => html("span.chip", label)))
    : html("span.quiet", "nothing");

/** One order of a rule's visits, as a chain. Any of its alternatives can tell it. */
function orderView(alternative, visits) {
  const line = (verb, indices) => `${verb} ${labelsOf(alternative, indices).join(", ") || "nothing"}`;
  const nodes = visits.map(({ given, gives }, index) => ({
    number: index + 1,
    lines: [line("takes", given), line("gives", gives)],
  }));
  const edges = range(visits.length - 1).map((from) => ({ from, to: from + 1 }));
  return graphView(nodes, edges, { label: "The order of visits" });
}

function dependencyView({ nodes, edges, through }) {
  const node = ({ label, sort }) => ({ lines: [label], sort, title: ATTRIBUTE_SORTS[sort] });
  const edge = (sort) => ([from, to]) => ({ from, to, sort });
  return graphView(nodes.map(node), [...edges.map(edge("")), ...through.map(edge("through"))], {
    label: "The dependencies between attributes",
  });
}

function workView(alternative, { compute, visit, given, gives }) {
  if (visit === undefined) {
    const verb = alternative.nodes[compute].sort === "item" ? "run " : "compute ";
    return html("li", verb, attributeChips(alternative, [compute]));
  }
  const part = (word, indices) => indices.length > 0 && [word, attributeChips(alternative, indices)];
  return html("li", "visit ", html("code", visit), part(" with ", given), part(" for ", gives));
}

/** What an alternative does in each visit of one order. */
const visitsTable = (alternative, visits) =>
  table(["Visit", "Takes", "Does", "Gives"], visits, (visit) => [
    html("span.number", visits.indexOf(visit) + 1),
    attributeChips(alternative, visit.given),
    html("ol.work", visit.work.map((work) => workView(alternative, work))),
    attributeChips(alternative, visit.gives),
  ]);

function attributeCards({ rule, alternatives }) {
  const [first] = alternatives;
  const heading = (index) => first.orders.length > 1 && html("h3", `Order ${index + 1}`);
  const alternativeCard = (alternative) =>
    card(
      html("code", rule, html("span.quiet", " → "), alternative.items || html("span.quiet", "ε")),
      alternative.nodes.length > 0 && dependencyView(alternative),
      alternative.orders.map((visits, index) => [heading(index), visitsTable(alternative, visits)]),
    );
  return [
    card(
      ["Visits to ", html("code", rule)],
      first.orders.map((visits, index) => [heading(index), orderView(first, visits)]),
      html("p.quiet", "Below, arrows lead to what is computed next. A dashed one passes through an item."),
    ),
    alternatives.map(alternativeCard),
  ];
}

const attributesPage = withIndex(
  "Find a rule",
  attributedRules,
  (entry) => ({
    href: `#attributes/${attributedRules.indexOf(entry)}`,
    label: entry.rule,
    text: entry.rule,
  }),
  (id) => attributeCards(attributedRules[id] ?? attributedRules[0]),
);
