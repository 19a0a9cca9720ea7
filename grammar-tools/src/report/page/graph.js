// Directed graphs, drawn in layers from left to right: Sugiyama, Tagawa and Toda, "Methods for Visual
// Understanding of Hierarchical System Structures", 1981.
//
// Nodes stand in the even columns, and labels in the odd ones. Edges that reach a node from one side
// with one label join in a lane, which keeps a place in each column that it crosses. An automaton has
// many edges into few states, so it has few lanes.

const [GRAPH_LINE, COLUMN_GAP, ROW_GAP] = [18, 22, 12];
/** How often the order and the heights are improved, in each direction by turns. */
const SWEEPS = 12;

/** Each node's layer. Without cycles all edges lead right; with them, nodes go as far left as they can. */
function layers(size, edges) {
  const targets = range(size).map(() => []);
  const entering = range(size).map(() => 0);
  for (const { from, to } of edges) (targets[from].push(to), entering[to]++);
  const sources = range(size).filter((node) => !entering[node]);

  const [longest, sorted] = [entering.map(() => 0), [...sources]];
  for (const node of sorted)
    for (const to of targets[node]) {
      longest[to] = Math.max(longest[to], longest[node] + 1);
      if (!--entering[to]) sorted.push(to);
    }
  if (sorted.length === size) return longest;

  const shortest = [];
  const spread = (reached) => {
    for (const node of reached) shortest[node] = 0;
    for (const node of reached)
      for (const to of targets[node])
        if (shortest[to] === undefined) ((shortest[to] = shortest[node] + 1), reached.push(to));
  };
  spread(sources);
  for (const node of range(size)) if (shortest[node] === undefined) spread([node]);
  return shortest;
}

/** How far from its left edge the lines of a node begin. */
const indent = (number) => 9 + (number === undefined ? 0 : textWidth(`${number} `));

/** Puts a cell for each node, label and piece of a lane in `columns`, and finds each edge's cells. */
function placeCells(nodes, edges) {
  const columns = [];
  const cell = (column, width = 0, height = 0) => {
    const made = { column, width, height, margin: 0, neighbours: [] };
    while (columns.length <= column) columns.push([]);
    columns[column].push(made);
    return made;
  };
  const boxes = layers(nodes.length, edges).map((layer, index) => {
    const { lines, number } = nodes[index];
    const width = indent(number) + most(lines.map(textWidth)) + 9;
    return Object.assign(cell(2 * layer, width, lines.length * GRAPH_LINE + 8), {
      margin: ROW_GAP,
    });
  });
  const lanes = new Map();
  const routes = edges.map(({ from, to, label = "" }) => {
    const [source, target] = [boxes[from], boxes[to]];
    // The direction in which the lane runs.
    const step = source.column < target.column ? 1 : -1;
    const key = JSON.stringify([to, step, label]);
    if (!lanes.has(key)) {
      const tag = cell(target.column - step, label ? textWidth(label) + 10 : 0, label ? 16 : 0);
      lanes.set(key, [Object.assign(tag, { label })]);
    }
    const lane = lanes.get(key);
    const length = Math.abs(source.column - target.column) - 1;
    while (lane.length < length) lane.push(cell(lane.at(-1).column - step));
    // Within one column, an edge leaves to the right and turns back.
    const cells =
      length < 0
        ? [(source.turn ??= cell(source.column + 1)), lane[0]]
        : lane.slice(0, length).reverse();
    return { step, turns: length < 0, cells: [source, ...cells, target] };
  });
  for (const { cells } of routes)
    cells.slice(1).forEach((next, index) => {
      if (!next.neighbours.includes(cells[index]))
        (next.neighbours.push(cells[index]), cells[index].neighbours.push(next));
    });
  return { columns, boxes, routes, tags: [...lanes.values()].map(([tag]) => tag) };
}

/** Moves the cells of a column as near to their `wish` as their order allows, by pooling those that meet. */
function settle(column) {
  const pools = [];
  let offset = 0;
  for (const cell of column) {
    cell.offset = offset + cell.margin + cell.height / 2;
    offset += cell.height + 2 * cell.margin + ROW_GAP;
    const pool = { cells: [cell], total: cell.wish - cell.offset };
    const top = ({ total, cells }) => total / cells.length;
    while (pools.length && top(pools.at(-1)) > top(pool)) {
      const above = pools.pop();
      pool.cells.unshift(...above.cells);
      pool.total += above.total;
    }
    pools.push(pool);
  }
  for (const { cells, total } of pools)
    for (const cell of cells) cell.y = total / cells.length + cell.offset;
}

/** Gives each cell its centre, and tells how much room they take. */
function arrange(columns) {
  const all = columns.flat();
  for (const cell of all) cell.wish = 0;
  columns.forEach(settle);
  for (const sweep of range(2 * SWEEPS)) {
    const [sorts, step] = [sweep < SWEEPS, sweep % 2 ? -1 : 1];
    for (const column of step > 0 ? columns : [...columns].reverse()) {
      for (const cell of column) {
        const pulls = (other) => !sorts || other.column !== cell.column + step;
        const heights = cell.neighbours.filter(pulls).map((other) => other.y);
        cell.wish = heights.length ? sum(heights) / heights.length : cell.y;
      }
      if (sorts) column.sort((a, b) => a.wish - b.wish);
      settle(column);
    }
  }
  const top = Math.min(...all.map((cell) => cell.y - cell.height / 2)) - 4;
  let left = 2;
  for (const column of columns) {
    const room = most(column.map((cell) => cell.width));
    // Steep edges need a wider gap to be told apart.
    const climbs = (cell) =>
      cell.neighbours.filter((it) => it.column > cell.column).map((it) => Math.abs(it.y - cell.y));
    const gap = COLUMN_GAP + Math.min(most(column.flatMap(climbs)) / 4, 3 * COLUMN_GAP);
    for (const cell of column) Object.assign(cell, { x: left + room / 2, room });
    left += room + gap;
  }
  for (const cell of all) cell.y -= top;
  return { width: left, height: most(all.map((cell) => cell.y + cell.height / 2)) + 4 };
}

/** The line of an edge. It is level within a column, and curves between two. */
function routePath({ step, turns, cells }) {
  // Edges that lead back keep a little below those that lead on.
  const level = (cell) => cell.y + (step < 0 && cell.height > 20 ? 7 : 0);
  const [source, target] = [cells[0], cells.at(-1)];
  let heading = turns ? 1 : step;
  let y = turns ? source.y - 7 : level(source);
  let path = `M${source.x + (heading * source.width) / 2} ${y}`;
  cells.slice(1).forEach((cell, index) => {
    const from = cells[index].x + (heading * cells[index].room) / 2;
    const isTurn = cell.column === cells[index].column;
    if (isTurn) heading = -heading;
    const to = cell.x - (heading * cell.room) / 2;
    const bend = isTurn ? from + COLUMN_GAP : (from + to) / 2;
    path += `H${from}C${bend} ${y} ${bend} ${level(cell)} ${to} ${level(cell)}`;
    y = level(cell);
  });
  const tip = target.x - (heading * target.width) / 2;
  return { line: `${path}H${tip}`, head: `M${tip} ${y}l${-7 * heading} -4v8z` };
}

/**
 * A picture of a graph. A node is `{lines, number, sort, href, title}`, and an edge `{from, to, label, sort}`
 * with the indices of its nodes. Pointing at a node brings out its edges.
 */
function graphView(nodes, edges, { label }) {
  const { columns, boxes, routes, tags } = placeCells(nodes, edges);
  const { width, height } = arrange(columns);
  const lines = routes.map((route, index) => {
    const { line, head } = routePath(route);
    const sort = `edge ${edges[index].sort ?? ""} ${route.step < 0 ? "back" : ""}`;
    return svg(
      "g",
      { class: sort },
      svg("path", { class: "track", d: line }),
      svg("path", { class: "arrow", d: head }),
    );
  });
  const frame = ({ x, y, width, height }, rx) =>
    svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx });
  const tag = (cell) =>
    cell.label &&
    svg("g", { class: "label" }, frame(cell, 8), svg("text", { x: cell.x, y: cell.y }, cell.label));
  const box = ({ lines: texts, number, sort = "", href, title }, index) => {
    const { x, y, width } = boxes[index];
    const touches = (_, at) => edges[at].from === index || edges[at].to === index;
    const light = (on) => () => {
      picture.classList.toggle("pointed", on);
      for (const line of lines.filter(touches)) line.classList.toggle("lit", on);
    };
    const [left, top] = [x - width / 2, y - ((texts.length - 1) / 2) * GRAPH_LINE];
    const text = (content, row) =>
      svg("text", { x: left + indent(number), y: top + row * GRAPH_LINE }, content);
    return svg(
      href ? "a" : "g",
      { class: `node ${sort}`, href, onpointerenter: light(true), onpointerleave: light(false) },
      title && svg("title", {}, title),
      frame(boxes[index], 6),
      number !== undefined && svg("text", { class: "numeral", x: left + 8, y: top }, number),
      texts.map(text),
    );
  };
  const picture = svg(
    "svg",
    { class: "graph", viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": label },
    lines,
    tags.map(tag),
    nodes.map(box),
  );
  Object.assign(picture.style, { maxWidth: `${width}px`, minWidth: `${width * 0.7}px` });
  const scroller = html("div.scroll", picture);
  const focus = boxes[nodes.findIndex((node) => node.sort?.includes("current"))];
  if (focus) centreOn(scroller, focus.x / width);
  return scroller;
}
