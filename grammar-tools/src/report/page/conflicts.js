// The conflicts, one card for each cause, with the tree of each way side by side.

/** Builds a tree from its nodes in preorder, each a symbol and a depth. */
function exampleTree({ nodes, point }) {
  const [open, all] = [[], []];
  let read = 0;
  const close = (depth) => open.splice(depth).forEach((node) => (node.key += `-${read}`));
  for (const [symbol, depth] of nodes) {
    close(depth);
    const sort = isTerminal(symbol)
      ? `terminal token ${read === point ? "decisive" : ""}`
      : isMarker(symbol)
        ? "output"
        : "nonterminal";
    const node = {
      symbol,
      label: shortened(names[symbol]),
      sort,
      children: [],
      key: `${symbol}:${read}`,
    };
    open.at(-1)?.children.push(node);
    open.push(node);
    all.push(node);
    if (isTerminal(symbol)) read++;
  }
  close(0);
  return all;
}

/** The two trees, with the nodes marked whose symbol, extent and children the other tree lacks. */
function comparedTrees(examples) {
  const trees = examples.map(exampleTree);
  const shape = (node) => [node.key, ...node.children.map((child) => child.key)].join();
  const shapes = trees.map((nodes) => new Set(nodes.map(shape)));
  const sameSentence = examples.every(
    (example) => `${example.sentence}` === `${examples[0].sentence}`,
  );
  trees.forEach((nodes, side) => {
    const inner = nodes.filter((node) => !isTerminal(node.symbol));
    for (const node of inner)
      if (sameSentence && !shapes[1 - side].has(shape(node))) node.sort += " differs";
    for (const node of inner)
      if (!node.children.length && !isMarker(node.symbol)) node.children.push(emptyLeaf());
  });
  return treeViews(trees.map(([root]) => [root]));
}

function sentenceView({ sentence, point }) {
  const chips = sentence.map((token, index) =>
    html(`span.chip.${index === point ? "bad" : ""}`, names[token]),
  );
  chips.splice(point, 0, html("span.dot", "•"));
  return html("div.sentence", spaced(chips));
}

function wayHeading({ sort }, way) {
  if (!way) return html("h3", "Accept the input");
  const [production, dot] = [productions[way[0]], way[1]];
  const complete = dot === production.rhs.length;
  const verb = sort.includes("reduce")
    ? complete
      ? "Reduce"
      : "Shift"
    : dot === 0
      ? "Choose"
      : complete
        ? "Stop"
        : "Go on";
  return html("h3", verb, productionView(production, dot));
}

function causeCard(conflict) {
  const { title, reason, ambiguous, ways, examples, tokens = [], states = [], help } = conflict;
  const trees = examples && comparedTrees(examples);
  const way = (side) =>
    html(
      "div.way",
      wayHeading(conflict, ways[side]),
      examples && !ambiguous && sentenceView(examples[side]),
      trees?.[side],
    );
  return card(
    [
      html("span.tag", `Cause ${data.conflicts.indexOf(conflict) + 1}`),
      html("span", prose(title)),
      ambiguous && html("span.tag.bad", "ambiguous"),
    ],
    html(
      "dl",
      html("dt", "Why"),
      html("dd", prose(capital(reason)), "."),
      ambiguous && [html("dt", "Two trees for"), html("dd", sentenceView(examples[0]))],
      tokens.length > 1 && [html("dt", "Tokens"), html("dd", tokensView(tokens, 16))],
      states.length > 0 && [
        html("dt", states.length > 1 ? "In states" : "In state"),
        html("dd", some(states, 16, stateLink)),
      ],
    ),
    ways && html("div.pair.ways", way(0), way(1)),
    help.map((remedy) => html("p.remedy", prose(capital(remedy)))),
  );
}

function conflictsPage() {
  if (data.conflicts.length) {
    const summary = `${data.verdict}, from ${count(data.conflicts.length, "cause")}`;
    return lazily(html("div.content", html("p.summary", summary)), data.conflicts, causeCard, 5);
  }
  const settled = data.lr?.settled.length;
  const verdict = `The ${data.parser} parser always has one way to go on.`;
  return card(
    "No conflicts",
    html("p", verdict),
    settled > 0 && html("p.quiet", `Precedence settles ${count(settled, "choice")}.`),
  );
}
