// The pages of rules and of sets.

const writtenRules = nonterminals.filter((rule) => !isUnwritten(rule));

function ruleTitle(rule) {
  const tags = [data.starts.includes(rule) && "start", nullable.has(rule) && "nullable"];
  return [html("code", symbolView(rule)), tags.map((tag) => tag && html("span.tag", tag))];
}

function ruleDetails(rule) {
  const users = nonterminals.filter((user) =>
    productionsOf[user].some(({ rhs }) => rhs.includes(rule)),
  );
  const facts = [
    ["FIRST", setView(data.first[ruleIndex(rule)], 30)],
    ["FOLLOW", setView(data.follow[ruleIndex(rule)], 30)],
    [
      "Used by",
      users.length
        ? html("code", some(users, 20, symbolView, ", "))
        : html("span.quiet", "no rule"),
    ],
  ];
  const states = statesOf(rule);
  if (states.length) facts.push(["In states", some(states, 24, stateLink)]);
  return [
    card(ruleTitle(rule), railroad(rule, 40)),
    card(
      "",
      html(
        "dl",
        facts.map(([term, value]) => [html("dt", term), html("dd", value)]),
      ),
    ),
    card("", selectionTable(productionsOf[rule])),
    attributedRules.filter((entry) => entry.rule === names[rule]).map(attributeCards),
  ];
}

const selectionTable = (rows) =>
  table(["Rule", "Selection set"], rows, (production) => [
    numbered(production),
    setView(data.select[production.id], 8),
  ]);

const rulesPage = withIndex(
  "Find a rule",
  writtenRules,
  (rule) => ({ href: `#rules/${ruleIndex(rule)}`, label: names[rule], text: names[rule] }),
  (id) =>
    nonterminals[id] === undefined
      ? lazily(
          html("div.gallery"),
          writtenRules,
          (rule) => card(ruleTitle(rule), railroad(rule)),
          20,
        )
      : ruleDetails(nonterminals[id]),
);

/** The two tables stand side by side if they are narrow, and else `part` chooses between them. */
function setsPage(part = 0) {
  const row = (rule) => [
    html("code", symbolView(rule)),
    nullable.has(rule) ? "yes" : html("span.quiet", "no"),
    setView(data.first[ruleIndex(rule)], 8),
    setView(data.follow[ruleIndex(rule)], 8),
  ];
  const parts = [
    [
      "FIRST and FOLLOW",
      (rules) => table(["Nonterminal", "Nullable", "FIRST", "FOLLOW"], rules, row),
    ],
    ["Selection sets", (rules) => selectionTable(rules.flatMap((rule) => productionsOf[rule]))],
  ];
  if (data.terminals <= 16 && nonterminals.length <= 20) {
    return html(
      "div.pair",
      parts.map(([title, draw]) => card(title, draw(nonterminals))),
    );
  }
  const draw = (rules) => card("", parts[part % 2][1](rules));
  const [search, results] = searchable("Find a rule", nonterminals, (rule) => names[rule], draw);
  const tab = ([title], index) =>
    html(`a.tab.${index === part % 2 ? "current" : ""}`, { href: `#sets/${index}` }, title);
  return html("div.content", html("div.controls", search, parts.map(tab)), results);
}
