// The grammar, unpacked from `data`. Symbols are numbers: terminals first, `$` as 0.

const names = data.symbols;
const isTerminal = (symbol) => symbol < data.terminals;
const ruleIndex = (symbol) => symbol - data.terminals;
const isHelper = (symbol) => data.roles[ruleIndex(symbol)] === "h";
const isMarker = (symbol) => data.roles[ruleIndex(symbol)] === "m";
const isUnwritten = (symbol) => isHelper(symbol) || isMarker(symbol);
const nonterminals = range(names.length - data.terminals, data.terminals);
const terminals = [...range(data.terminals - 1, 1), 0];
const nullable = new Set(data.nullable);

const productions = data.productions.map(([lhs, ...rhs], id) => ({ id, lhs, rhs }));
const productionsOf = names.map(() => []);
for (const production of productions) productionsOf[production.lhs].push(production);

/** A right side with its action symbols, which are strings, in their places. */
function withOutputs({ id, rhs }) {
  const elements = [...rhs];
  for (const [position, word] of [...(data.outputs[id] ?? [])].reverse())
    elements.splice(position, 0, `{${word}}`);
  return elements;
}

/** A set is a hexadecimal digit for each four terminals, the first of them in its lowest bit. */
const inSet = (set, terminal) =>
  (parseInt(data.sets[set][terminal >> 2] ?? "0", 16) >> (terminal & 3)) & 1;
const members = (set) => terminals.filter((terminal) => inSet(set, terminal));

function symbolView(symbol) {
  if (typeof symbol === "string") return html("span.output", symbol);
  if (isMarker(symbol)) return html("span.output", names[symbol]);
  if (isTerminal(symbol)) return html("span.terminal", names[symbol]);
  return html("a.nonterminal", { href: `#rules/${ruleIndex(symbol)}` }, names[symbol]);
}

const tokenChip = (terminal) => html("span.chip", names[terminal]);
const tokensView = (tokens, limit = 12) =>
  tokens.length ? some(tokens, limit, tokenChip) : html("span.quiet", "none");
const setView = (set, limit) => tokensView(members(set), limit);

/** A production, or with `dot` an item. */
function productionView(production, dot) {
  const right = (dot === undefined ? withOutputs(production) : production.rhs).map(symbolView);
  if (dot !== undefined) right.splice(dot, 0, html("span.dot", "•"));
  const body = right.length ? spaced(right) : html("span.quiet", "ε");
  return html("code", symbolView(production.lhs), html("span.quiet", " → "), body);
}

const numberView = (production) => html("span.number", production.id + 1);
const numbered = (production) => [numberView(production), productionView(production)];

function itemText({ lhs, rhs }, dot) {
  const right = rhs.map((symbol) => names[symbol]);
  right.splice(dot, 0, "•");
  return `${names[lhs]} → ${right.join(" ")}`;
}

const stateLink = (id) => html("a.state", { href: `#automaton/${id}` }, id);
