// The states of an LR automaton. Each is unpacked when it is looked at.

function lrAutomaton({ states, barren: unproductive, conflicted: crowded, settled }) {
  const unusable = new Set(unproductive);
  const symbolOf = (id) => states[id][0];
  const inState = (list, id) => list.filter((entry) => entry[0] === id);
  const conflicted = new Set(crowded);

  /** Targets come as runs of consecutive states: the distance from the last run, then a length. */
  function targets(id) {
    const [runs, found] = [states[id][2], []];
    for (let at = 0, next = 0; at < runs.length; at += 2) {
      next += runs[at];
      for (let left = runs[at + 1]; left--;) found.push(next++);
    }
    return found;
  }
  const transitions = (id) => targets(id).sort((a, b) => symbolOf(a) - symbolOf(b));
  const gotos = (id) => transitions(id).filter((to) => !isTerminal(symbolOf(to)));
  const kernel = (id) =>
    states[id][1].map(([production, dot, set]) => ({
      production: productions[production],
      dot,
      set,
    }));
  const closure = (id) =>
    gotos(id)
      .flatMap((to, slot) =>
        productionsOf[symbolOf(to)].map((production) => ({
          production,
          dot: 0,
          set: states[id][3][slot],
        })),
      )
      .filter((item) => !unusable.has(item.production.id))
      .sort((a, b) => a.production.id - b.production.id);

  function startItem(id) {
    const [start, read] = states[id][4] ?? [];
    return start && `${names[start]}′ → ${read ? `${names[start]} •` : `• ${names[start]}`}`;
  }
  /** The kernel as text. The item that has read the most tells the most, and comes first. */
  function summary(id) {
    const items = kernel(id).sort((a, b) => b.dot - a.dot);
    return [startItem(id), ...items.map((item) => itemText(item.production, item.dot))].filter(
      Boolean,
    );
  }

  /** For each token, what the state does; the action that the parser takes comes first. */
  function actions(id) {
    const cells = new Map();
    const add = (token, action) => cells.set(token, [...(cells.get(token) ?? []), action]);
    if (states[id][4]?.[1]) add(0, { verb: "accept" });
    for (const to of transitions(id))
      if (isTerminal(symbolOf(to))) add(symbolOf(to), { verb: "shift", to });
    const complete = [...kernel(id), ...closure(id)].filter(
      (item) => item.dot === item.production.rhs.length,
    );
    for (const { production, set } of complete.sort((a, b) => a.production.id - b.production.id)) {
      for (const token of members(set)) add(token, { verb: "reduce", production });
    }
    for (const [, token, production, winner] of inState(settled, id)) {
      const loses = (action) =>
        action.production
          ? winner !== "reduce" && action.production.id === production
          : winner !== "shift";
      cells.set(
        token,
        winner === "error" ? [] : cells.get(token).filter((action) => !loses(action)),
      );
    }
    return cells;
  }

  let sources;
  function predecessors(id) {
    if (!sources) {
      sources = states.map(() => []);
      states.forEach((_, from) => targets(from).forEach((to) => sources[to].push(from)));
    }
    return sources[id];
  }

  /** The states on a shortest way from a first state. */
  function path(id) {
    const after = new Map([[id, undefined]]);
    for (const [state] of after) {
      if (symbolOf(state) < 0) {
        const way = [];
        for (let at = state; at !== undefined; at = after.get(at)) way.push(at);
        return way;
      }
      for (const from of predecessors(state)) if (!after.has(from)) after.set(from, state);
    }
    return [id];
  }

  function actionsTable(id) {
    const [rows, reductions] = [[], new Map()];
    for (const [token, cell] of actions(id)) {
      if (cell.length === 1 && cell[0].production) {
        const { production } = cell[0];
        if (!reductions.has(production))
          rows.push({ tokens: reductions.set(production, []).get(production), cell });
        reductions.get(production).push(token);
      } else if (cell.length !== 1 || cell[0].verb === "accept")
        rows.push({ tokens: [token], cell });
    }
    const verb = ({ verb, to, production }) =>
      html("div", verb, " ", production ? numbered(production) : to !== undefined && stateLink(to));
    const cells = ({ tokens, cell }) => [
      tokensView(tokens, 10),
      cell.length ? cell.map(verb) : "error, by nonassoc",
      cell.length > 1 && html("a.tag.bad", { href: "#conflicts" }, "conflict"),
    ];
    rows.sort((a, b) => b.cell.length - a.cell.length);
    return rows.length > 0 && card("Reductions", table(["On", "Action", ""], rows, cells));
  }

  function details(id) {
    const item = ({ production, dot, set }) => [
      productionView(production, dot),
      data.parser !== "lr0" && setView(set, 4),
    ];
    const start = startItem(id) && [
      [html("code", startItem(id)), data.parser !== "lr0" && tokenChip(0)],
    ];
    const rows = [...(start || []), ...kernel(id).map(item)];
    const added = closure(id);
    const headings = (first) => [first, data.parser !== "lr0" && "Lookahead"];
    const closed = html(
      "details",
      { open: added.length <= 12 },
      html("summary", `The closure adds ${count(added.length, "item")}`),
      table([], added, item),
    );
    const step = (state, index) => [
      index > 0 && html("code", symbolView(symbolOf(state))),
      stateLink(state),
    ];
    const cells = actions(id);
    const taken = (to) =>
      !isTerminal(symbolOf(to)) || cells.get(symbolOf(to)).some((action) => action.to === to);
    const exit = (to) =>
      html(
        `a.exit.${taken(to) ? "" : "dropped"}`,
        { href: `#automaton/${to}`, title: summary(to).slice(0, 8).join("\n") },
        html(`code.${isTerminal(symbolOf(to)) ? "terminal" : "nonterminal"}`, names[symbolOf(to)]),
        html("span.quiet", "→"),
        html("b", to),
      );
    const exits = (term, list, draw) =>
      list.length > 0 && [html("dt", term), html("dd", some(list, 24, draw))];
    const decisions = inState(settled, id);
    const decision = ([, token, production, winner]) => [
      tokenChip(token),
      numbered(productions[production]),
      winner,
    ];
    return [
      card(
        [`State ${id}`, conflicted.has(id) && html("span.tag.bad", "conflict")],
        html("p.path", html("span.quiet", "Reached by"), path(id).map(step)),
        table(headings("Kernel"), rows, (row) => row),
        added.length > 0 && closed,
      ),
      actionsTable(id),
      card(
        "Transitions",
        html(
          "dl",
          exits(
            "Shift",
            transitions(id).filter((to) => isTerminal(symbolOf(to))),
            exit,
          ),
          exits("Goto", gotos(id), exit),
          exits("Entered from", predecessors(id), stateLink),
        ),
      ),
      decisions.length > 0 &&
        card("Settled by precedence", table(["On", "Against", "Winner"], decisions, decision)),
    ];
  }

  function wholeTable(current) {
    const rows = states.map((_, id) => actions(id));
    const short = ({ verb, to, production }) =>
      production
        ? html(
            "span",
            { title: itemText(production, production.rhs.length) },
            `r${production.id + 1}`,
          )
        : verb === "accept"
          ? "acc"
          : html("a", { href: `#automaton/${to}` }, `s${to}`);
    const cell = (id, symbol) => {
      const [entries, to] = [
        rows[id].get(symbol) ?? [],
        gotos(id).find((to) => symbolOf(to) === symbol),
      ];
      const style = [
        entries.length > 1 ? "bad" : "",
        id === current ? "current" : "",
        symbol === nonterminals[0] ? "edge" : "",
      ];
      return html(
        `td.${style.join(".")}`,
        to === undefined
          ? spaced(entries.map(short), "/")
          : html("a", { href: `#automaton/${to}` }, to),
      );
    };
    const columns = [...terminals, ...nonterminals];
    return card(
      "ACTION and GOTO",
      matrix("", range(states.length), columns, {
        rowHead: stateLink,
        columnHead: symbolView,
        cell,
      }),
    );
  }

  const small = states.length <= 120 && names.length <= 50;
  return {
    size: states.length,
    summary,
    conflicted,
    details,
    table: (id) => small && wholeTable(id),
    exits: (id) => transitions(id).map((to) => ({ to, label: names[symbolOf(to)] })),
    statesOf: (rule) =>
      range(states.length).filter((id) =>
        states[id][1].some((item) => productions[item[0]].lhs === rule),
      ),
  };
}
