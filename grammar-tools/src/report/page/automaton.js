// The page of the parser itself: linked states, or for the kinds that have none, a table.

/** The points of choice of a recursive-descent parser. */
function descentAutomaton({ nodes, entries }) {
  const items = (id) => nodes[id].flatMap((arm) => arm.items);
  const ruleOf = (id) => productions[items(id)[0]?.[0]]?.lhs;
  function stepView({ match, call, until, finish, next }) {
    const then = next !== undefined && [", then ", stateLink(next)];
    if (match !== undefined) return ["match ", tokenChip(match), then];
    if (call !== undefined)
      return [
        "call ",
        html("code", symbolView(call)),
        " at ",
        stateLink(entries[ruleIndex(call)]),
        until.length > 0 && [", up to ", tokensView(until, 6)],
        then,
      ];
    return ["finish rule ", finish + 1, next !== undefined && [", then loop at ", stateLink(next)]];
  }
  function details(id) {
    const cells = (arm) => [
      arm.items.map(([production, dot]) =>
        html("div", productionView(productions[production], dot)),
      ),
      [setView(arm.tokens, 8), arm.default && html("span.tag", "default")],
      stepView(arm),
    ];
    const leads = (arm) => arm.next === id || entries[ruleIndex(arm.call)] === id;
    const sources = range(nodes.length).filter((from) => nodes[from].some(leads));
    return [
      card(`State ${id}`, table(["Items", "On", "Action"], nodes[id], cells)),
      sources.length > 0 &&
        card("", html("dl", html("dt", "Entered from"), html("dd", some(sources, 24, stateLink)))),
    ];
  }
  const exit = ({ match, call, next }) => ({ to: next, label: names[match ?? call] ?? "repeat" });
  return {
    size: nodes.length,
    summary: (id) => items(id).map(([production, dot]) => itemText(productions[production], dot)),
    conflicted: new Set(),
    details,
    exits: (id) => nodes[id].filter((arm) => arm.next !== undefined).map(exit),
    statesOf: (rule) => range(nodes.length).filter((id) => ruleOf(id) === rule),
  };
}

const automaton = data.lr ? lrAutomaton(data.lr) : data.descent && descentAutomaton(data.descent);
const statesOf = (rule) => automaton?.statesOf(rule) ?? [];

/** The most states that are drawn as a graph, and the most items that are shown in one. */
const [GRAPH_STATES, GRAPH_ITEMS] = [50, 3];

function stateGraph(current) {
  if (automaton.size > GRAPH_STATES) return false;
  const node = (id) => {
    const items = automaton.summary(id);
    const shown = items.length > GRAPH_ITEMS ? items.slice(0, GRAPH_ITEMS - 1) : items;
    const more = shown === items ? [] : [`+${items.length - shown.length} more`];
    return {
      number: id,
      lines: [...shown, ...more].map(aroundDot),
      sort: `${automaton.conflicted.has(id) ? "conflicted" : ""} ${id === current ? "current" : ""}`,
      href: `#automaton/${id}`,
      title: items.join("\n"),
    };
  };
  const edges = (from) =>
    automaton.exits(from).map(({ to, label }) => ({
      from,
      to,
      label: shortened(label, 16),
      sort: from === current ? "current" : "",
    }));
  const states = range(automaton.size);
  return card(
    "State graph",
    graphView(states.map(node), states.flatMap(edges), { label: "The state graph" }),
  );
}

/** An item's text, with what is far from its dot left out. */
function aroundDot(item) {
  const [, head, before, after] = item.match(/^(.*? → )(.*?)(•.*)$/s) ?? [];
  if (!head || item.length <= 30) return item;
  return head + (before.length > 12 ? `…${before.slice(-11)}` : before) + shortened(after, 14);
}

function stateDetails(id) {
  const isChosen = id < automaton.size;
  const [details, graph] = [automaton.details(isChosen ? id : 0), stateGraph(id)];
  return [isChosen ? [details, graph] : [graph, details], automaton.table?.(isChosen ? id : 0)];
}

const statesPage = withIndex(
  "Find a state or a symbol",
  range(automaton?.size ?? 0),
  (id) => {
    const [items, bad] = [automaton.summary(id), automaton.conflicted.has(id)];
    return {
      href: `#automaton/${id}`,
      label: [html("span.number", id), items[0]],
      style: bad ? "bad" : "",
      text: `${id} ${items.join(" ")}${bad ? " conflict" : ""}`,
    };
  },
  stateDetails,
);

function predictionTable() {
  const cell = (rule, token) => {
    const chosen = productionsOf[rule].filter((production) =>
      inSet(data.select[production.id], token),
    );
    const right = (production) =>
      html(
        "div",
        numberView(production),
        spaced(withOutputs(production).map(symbolView)),
        !withOutputs(production).length && "ε",
      );
    return html(`td.${chosen.length > 1 ? "bad" : ""}`, some(chosen, 4, right, ""));
  };
  return card(
    "The rule to choose, by nonterminal and next token",
    matrix("", nonterminals, terminals, { rowHead: symbolView, columnHead: symbolView, cell }),
  );
}

function precedenceTables({ relations, f, g, cycle }) {
  const cell = (row, column) => {
    const signs = ["<", "=", ">"].filter((_, relation) => inSet(relations[row][relation], column));
    return html(`td.${signs.length > 1 ? "bad" : ""}`, signs.join(" "));
  };
  const value = (row, column) => html("td", { f, g }[row][column]);
  return [
    card(
      "Precedence relations",
      matrix("", terminals, terminals, { rowHead: symbolView, columnHead: symbolView, cell }),
    ),
    f &&
      card(
        "Precedence functions",
        matrix("", ["f", "g"], terminals, { rowHead: String, columnHead: symbolView, cell: value }),
      ),
    cycle &&
      card(
        "No precedence functions exist",
        html("p", "They would need ", html("code", cycle), "."),
      ),
  ];
}

function automatonPage(id) {
  if (automaton) return statesPage(id);
  return html("div.content", data.operator ? precedenceTables(data.operator) : predictionTable());
}
