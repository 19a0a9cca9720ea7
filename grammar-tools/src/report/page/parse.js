// A parse to step through. The data has only the moves: stacks and the tree are replayed from them.

/** The most nodes, stack entries and tokens that are drawn at once. */
const [TREE_WINDOW, STACK_WINDOW, INPUT_WINDOW] = [120, 40, 60];

/** A frame for each move: the stack before it, as a linked list, and the node that it is about. */
function replay({ moves, tokens, start, topDown }) {
  const node = (symbol, born) => ({ symbol, born, children: [] });
  const push = (below, entry) => ({ ...entry, below });
  const root = topDown && node(start, -1);
  let [stack, position, output] = [
    topDown ? push(null, { symbol: start, node: root }) : null,
    0,
    [],
  ];
  const frames = moves.map(([verb, operand, state], index) => {
    const production = productions[operand];
    const frame = {
      index,
      verb,
      production,
      stack,
      position,
      state,
      written: output.length,
      handle: 0,
      node: stack?.node,
    };
    if (verb === "shift") {
      frame.node = Object.assign(node(tokens[position][0], index), { token: position++ });
      stack = push(stack, { symbol: frame.node.symbol, node: frame.node, state });
    } else if (verb === "reduce") {
      const children = production.rhs.map(() => [stack.node, (stack = stack.below)][0]).reverse();
      Object.assign(frame, { handle: children.length, node: node(production.lhs, index) });
      frame.node.children = children;
      stack = push(stack, { symbol: production.lhs, node: frame.node, state });
    } else if (verb === "predict") {
      const entries = withOutputs(production).map((symbol) => ({
        symbol,
        node: node(symbol, index),
      }));
      Object.assign(stack.node, { expanded: index, children: entries.map((entry) => entry.node) });
      [frame.handle, stack] = [1, entries.reduceRight(push, stack.below)];
    } else if (verb === "match" || verb === "out") {
      if (verb === "match") stack.node.token = position++;
      else output.push(stack.symbol.slice(1, -1));
      [frame.handle, stack] = [1, stack.below];
    }
    return frame;
  });
  const entries = [];
  for (; stack && !topDown; stack = stack.below) entries.push(stack.node);
  // One node above the pieces that a failed parse leaves; it is not drawn.
  const top = node(undefined, -1);
  top.children = topDown ? [root] : entries.reverse();
  dissolveHelpers(top);
  return { frames, top, output };
}

/** The nodes that are drawn in place of `nodes`: for a helper or a marker, those below it. */
function drawnFor(nodes) {
  const [drawn, pending] = [[], [...nodes].reverse()];
  while (pending.length) {
    const node = pending.pop();
    if (!isUnwritten(node.symbol)) drawn.push(node);
    else for (let index = node.children.length; index--;) pending.push(node.children[index]);
  }
  return drawn;
}

/** Gives each node its `parent` in the tree without helpers, and each other its `drawn` and `size`. */
function dissolveHelpers(top) {
  const nodes = preorder([top]);
  for (const node of nodes)
    for (const child of node.children) child.parent = isUnwritten(node.symbol) ? node.parent : node;
  for (const node of nodes.reverse().filter((node) => !isUnwritten(node.symbol))) {
    node.drawn = drawnFor(node.children);
    node.size = 1 + sum(node.drawn.map((child) => child.size));
  }
}

const tokenText = (index) => shortened(data.parse.tokens[index][1]);

/** The part of the tree around the node that a move is `about`, with what is yet to be built faded. */
function treeWindow(top, about, now) {
  const current = new Set(about ? drawnFor([about]) : []);
  const anchor = [...current].at(-1);
  let focus = anchor ?? about?.parent ?? top;
  while (focus.parent && focus.parent.size <= TREE_WINDOW) focus = focus.parent;
  // A lone leaf would show nothing of where it belongs.
  if (focus.size === 1) focus = focus.parent ?? focus;
  const copy = (node) => {
    const { symbol, token } = node;
    const sort =
      typeof symbol === "string" ? "output" : isTerminal(symbol) ? "terminal token" : "nonterminal";
    const when = current.has(node) ? "current" : node.born > now ? "future" : "";
    const label = token !== undefined ? tokenText(token) : shortened(names[symbol] ?? symbol ?? "");
    return { node, label, sort: `${sort} ${when}`, children: [] };
  };
  const gap = () => [{ label: "…", sort: "empty", children: [] }];
  const shown = [copy(focus)];
  for (const view of shown) {
    const { drawn, symbol, born, expanded = data.parse.topDown ? undefined : born } = view.node;
    if (drawn.length && shown.length > 1 && shown.length + drawn.length > TREE_WINDOW + 1) {
      view.children = gap();
    } else if (drawn.length) {
      const centred = Math.min(drawn.indexOf(anchor) - TREE_WINDOW / 2, drawn.length - TREE_WINDOW);
      const from = Math.max(centred, 0);
      const children = drawn.slice(from, from + TREE_WINDOW).map(copy);
      shown.push(...children);
      view.children = [
        from ? gap() : [],
        children,
        from + TREE_WINDOW < drawn.length ? gap() : [],
      ].flat();
    } else if (symbol >= data.terminals && expanded !== undefined) {
      view.children = [emptyLeaf(expanded > now ? "future" : "")];
    }
  }
  return treeViews([focus === top ? shown[0].children : [shown[0]]])[0];
}

/** The moves at which `glr` has several ways. */
const choices = new Set(data.parse?.choices);

function moveView(frame) {
  if (!choices.has(frame.index)) return plainMoveView(frame);
  if (frame.verb === "reject") return ["Read ahead from here. ", plainMoveView(frame)];
  return [plainMoveView(frame), " ", html("span.tag", "chosen by reading ahead")];
}

function plainMoveView({ verb, production, state, position, stack }) {
  const to = state !== undefined && [", and go to ", stateLink(state)];
  const next = () => html("span.chip", tokenText(position));
  switch (verb) {
    case "shift":
      return [data.descent ? "Match " : "Shift ", next(), to];
    case "reduce":
      return [data.descent ? "Finish " : "Reduce by ", numbered(production), to];
    case "predict":
      return ["Replace by ", numbered(production)];
    case "match":
      return ["Pop, and advance past ", next()];
    case "out":
      return ["Put out ", html("code", symbolView(stack.symbol))];
    case "accept":
      return html("b.good", "Accept");
    default:
      return [html("b.bad", "Reject"), ": ", prose(data.parse.error ?? "no move is possible")];
  }
}

function stackView({ stack, handle }) {
  const cell = (label, state, style) =>
    html(`span.cell.${style}`, html("code", label), state !== undefined && stateLink(state));
  const cells = [];
  for (; stack && cells.length < STACK_WINDOW; stack = stack.below) {
    cells.push(cell(symbolView(stack.symbol), stack.state, cells.length < handle ? "handle" : ""));
  }
  return [stack ? cell("…", undefined, "") : cell("$", data.parse.firstState, ""), cells.reverse()];
}

function inputView({ position, verb, index: move }) {
  const isStuck = verb === "reject" && !choices.has(move);
  const { tokens, rest } = data.parse;
  const from = Math.max(0, Math.min(position - INPUT_WINDOW / 3, tokens.length - INPUT_WINDOW));
  const shown = range(
    Math.min(INPUT_WINDOW, tokens.length + 1 - from) + (from + INPUT_WINDOW === tokens.length),
    from,
  );
  const chip = (index) => {
    const style = index < position ? "read" : index > position ? "" : isStuck ? "bad" : "next";
    return html(
      `span.chip.${style}`,
      { title: names[tokens[index]?.[0]] },
      tokens[index] ? tokenText(index) : (rest ?? "$"),
    );
  };
  return [from > 0 && "… ", spaced(shown.map(chip)), shown.at(-1) < tokens.length && " …"];
}

/** Every move as a row, with the top of its stack and the front of its input. */
function traceCard(frames, show) {
  const SHOWN = 6;
  const cells = (frame) => {
    const [symbols, { tokens, rest }] = [[], data.parse];
    let { stack } = frame;
    for (; stack && symbols.length < SHOWN; stack = stack.below)
      symbols.unshift(symbolView(stack.symbol));
    const left = tokens.length - frame.position;
    const input = range(Math.min(SHOWN, left), frame.position).map(tokenText);
    const onclick = () => (show(frame.index), scrollTo(0, 0));
    return [
      html("button.more", { onclick, title: "Show this step" }, frame.index + 1),
      html("code", spaced([stack ? "…" : "$", ...symbols])),
      html("code", [...input, left > SHOWN ? "…" : (rest ?? "$")].join(" ")),
      moveView(frame),
    ];
  };
  return card("Trace", table(["Step", "Stack", "Input", "Action"], frames, cells));
}

/** Two trees of an ambiguous input, each given as its nodes in preorder. */
function ambiguityCard(trees) {
  const forest = (nodes) => {
    const open = [{ children: [] }];
    const all = nodes.map(([label, sort, depth]) => {
      open[depth + 1] = { label: shortened(label), sort, children: [] };
      open[depth].children.push(open[depth + 1]);
      return open[depth + 1];
    });
    for (const { sort, children } of all)
      if (sort === "nonterminal" && !children.length) children.push(emptyLeaf());
    return open[0].children;
  };
  const title = ["The input has more than one tree", html("span.tag.bad", "ambiguous")];
  if (trees.includes(null)) return card(title, html("p.quiet", "They are too large to draw."));
  const ways = treeViews(trees.map(forest)).map((view) => html("div.way", view));
  return card(title, html("div.pair.ways", ways));
}

let stepper;
function parsePage() {
  return (stepper ??= makeStepper());
}

function makeStepper() {
  if (!data.parse.moves.length)
    return html("div.content", card("No parse", html("p", prose(data.parse.error))));
  const { frames, top, output } = replay(data.parse);
  const last = frames.length - 1;
  const [status, view] = [html("span.status"), html("div.content")];
  const slider = html("input", {
    type: "range",
    min: 0,
    max: last,
    value: 0,
    "aria-label": "Step",
    oninput: () => show(+slider.value),
  });
  let [now, timer] = [0, undefined];
  function show(index) {
    slider.value = now = Math.min(Math.max(index, 0), last);
    if (timer && (now === last || !view.isConnected)) play();
    const frame = frames[now];
    replace(status, `Step ${now + 1} of ${frames.length}`);
    const rows = [
      ["Stack", stackView(frame)],
      ["Input", inputView(frame)],
      ["Action", moveView(frame)],
    ];
    if (output.length)
      rows.push(["Output", html("code", output.slice(0, frame.written).slice(-200).join(" "))]);
    replace(
      view,
      card(
        "",
        html(
          "dl.machine",
          rows.map(([term, value]) => [html("dt", term), html("dd", value)]),
        ),
      ),
      top.drawn.length > 0 && card("", treeWindow(top, frame.node, now)),
    );
  }
  function play() {
    if (!timer && now === last) show(0);
    timer = timer ? clearInterval(timer) : setInterval(() => show(now + 1), 600);
    replace(player, timer ? "Pause" : "Play");
  }
  const moves = {
    Home: () => 0,
    ArrowLeft: () => now - 1,
    ArrowRight: () => now + 1,
    End: () => last,
  };
  const button = (label, key) =>
    html("button", { onclick: () => show(moves[key]()), title: `Key: ${key}` }, label);
  const player = html("button.primary", { onclick: play }, "Play");
  const onKey = (event) => {
    const isTyping = event.target.matches("input, textarea, select");
    if (!view.isConnected || isTyping || event.altKey || event.metaKey || !moves[event.key]) return;
    event.preventDefault();
    show(moves[event.key]());
  };
  document.addEventListener("keydown", onKey, { signal });
  // While the input is typed, it is the outcome that matters.
  show(live ? last : 0);
  const buttons = [
    button("First", "Home"),
    button("Back", "ArrowLeft"),
    button("Next", "ArrowRight"),
    button("Last", "End"),
  ];
  const controls = html("div.controls", player, buttons, slider, status);
  const ambiguity = data.parse.trees && ambiguityCard(data.parse.trees);
  return html("div.content", controls, view, ambiguity, traceCard(frames, show));
}
