// Railroad diagrams. A piece has a width, reaches `up` and `down` from its track, and draws itself
// at the point where the track enters it.

const BEND = 10;
const GAP = 12;
const WIDEST_ROW = 720;
/** How many alternatives a diagram shows until it is asked for all. */
const FEW_ALTERNATIVES = 16;

const track = (d) => svg("path", { class: "track", d });
const skip = { width: 0, up: 4, down: 4, draw: () => [] };

function station(symbol) {
  const output = typeof symbol === "string";
  const label = output ? symbol : names[symbol];
  const sort =
    output || isMarker(symbol) ? "output" : isTerminal(symbol) ? "terminal" : "nonterminal";
  const width = Math.max(textWidth(label) + 20, 28);
  const draw = (x, y) =>
    svg(
      sort === "nonterminal" ? "a" : "g",
      { class: sort, href: sort === "nonterminal" && `#rules/${ruleIndex(symbol)}` },
      svg("rect", { x, y: y - 13, width, height: 26, rx: sort === "terminal" ? 13 : 4 }),
      svg("text", { x: x + width / 2, y }, label),
    );
  return { width, up: 13, down: 13, draw };
}

function sequence(pieces) {
  if (pieces.length <= 1) return pieces[0] ?? skip;
  const draw = (x, y) =>
    pieces.map((piece, index) => {
      const drawn = [index > 0 && track(`M${x - GAP} ${y}h${GAP}`), piece.draw(x, y)];
      x += piece.width + GAP;
      return drawn;
    });
  const width = sum(pieces.map((piece) => piece.width + GAP)) - GAP;
  return { width, up: most(pieces.map((p) => p.up)), down: most(pieces.map((p) => p.down)), draw };
}

/** `piece`, centred on a track of length `width`. */
function stretched(piece, width, x, y, centred = true) {
  const before = centred ? (width - piece.width) / 2 : 0;
  const rails = `M${x} ${y}h${before}m${piece.width} 0H${x + width}`;
  return [track(rails), piece.draw(x + before, y)];
}

const turn = (sweep, dx, dy) => `a${BEND} ${BEND} 0 0 ${sweep} ${dx * BEND} ${dy * BEND}`;
const below = (upper, lower) => Math.max(upper.down + 8 + lower.up, 2 * BEND);

/** A sequence, folded into rows if it is wider than a page. It ends on the level where it began. */
function folded(pieces) {
  const lines = [[]];
  for (const piece of pieces) {
    if (lines.at(-1).length && sequence([...lines.at(-1), piece]).width > WIDEST_ROW)
      lines.push([]);
    lines.at(-1).push(piece);
  }
  const rows = lines.map(sequence);
  if (rows.length === 1) return rows[0];
  const inner = most(rows.map((row) => row.width));
  const draw = (x, y) => {
    const [top, start, end] = [y, x + 2 * BEND, x + 2 * BEND + inner];
    const drawn = rows.map((row, index) => {
      const [from, next] = [y, rows[index + 1]];
      const [down, onward] = [below(row, skip), next && below(skip, next)];
      const rails = next
        ? `${turn(1, 1, 1)}v${down - 2 * BEND}${turn(1, -1, 1)}H${start}` +
          `${turn(0, -1, 1)}v${onward - 2 * BEND}${turn(0, 1, 1)}`
        : `h${BEND}${turn(0, 1, -1)}V${top + BEND}${turn(1, 1, -1)}`;
      y += down + onward;
      return [track(`M${end} ${from}${rails}`), stretched(row, inner, start, from, false)];
    });
    return [track(`M${x} ${top}H${start}`), drawn];
  };
  const drop = sum(rows.slice(1).map((row, index) => below(rows[index], skip) + below(skip, row)));
  return { width: inner + 5 * BEND, up: rows[0].up, down: drop + rows.at(-1).down, draw };
}

function choice(pieces) {
  if (pieces.length <= 1) return pieces[0] ?? skip;
  const inner = most(pieces.map((piece) => piece.width));
  const drops = [0];
  pieces.slice(1).forEach((piece, index) => drops.push(drops[index] + below(pieces[index], piece)));
  const draw = (x, y) =>
    pieces.map((piece, index) => {
      const [drop, end] = [drops[index], x + 2 * BEND + inner];
      const rails = drop
        ? `M${x} ${y}${turn(1, 1, 1)}v${drop - 2 * BEND}${turn(0, 1, 1)}` +
          `M${end} ${y + drop}${turn(0, 1, -1)}v${2 * BEND - drop}${turn(1, 1, -1)}`
        : `M${x} ${y}h${2 * BEND}M${end} ${y}h${2 * BEND}`;
      return [track(rails), stretched(piece, inner, x + 2 * BEND, y + drop, false)];
    });
  return {
    width: inner + 4 * BEND,
    up: pieces[0].up,
    down: drops.at(-1) + pieces.at(-1).down,
    draw,
  };
}

/** `body` once or more, with `between` on the way back. */
function loop(body, between = skip) {
  const [inner, drop] = [Math.max(body.width, between.width), below(body, between)];
  const draw = (x, y) => {
    const [start, end] = [x + 2 * BEND, x + 2 * BEND + inner];
    const rails =
      `M${x} ${y}H${start}M${end} ${y}h${2 * BEND}` +
      `M${end} ${y}${turn(1, 1, 1)}v${drop - 2 * BEND}${turn(1, -1, 1)}` +
      `M${start} ${y + drop}${turn(1, -1, -1)}v${2 * BEND - drop}${turn(1, 1, -1)}`;
    const arrow = svg("path", {
      class: "arrow",
      d: `M${start - BEND} ${y + drop / 2 - 4}l4 7h-8z`,
    });
    return [
      track(rails),
      arrow,
      stretched(body, inner, start, y),
      stretched(between, inner, start, y + drop),
    ];
  };
  return { width: inner + 4 * BEND, up: body.up, down: drop + between.down, draw };
}

/** The piece for a nonterminal's alternatives, with helpers drawn in place and lists as loops. */
function rulePiece(rule, ways, budget, open = []) {
  const element = (symbol) => {
    if (
      !isHelper(symbol) ||
      symbol === rule ||
      open.includes(symbol) ||
      open.length > 40 ||
      budget.left-- < 0
    ) {
      return station(symbol);
    }
    return rulePiece(symbol, productionsOf[symbol].map(withOutputs), budget, [...open, rule]);
  };
  const anyOf = (strings) => {
    const pieces = strings
      .filter((string) => string.length)
      .map((string) => folded(string.map(element)));
    return choice(pieces.length < strings.length ? [skip, ...pieces] : pieces);
  };
  const left = ways.filter((way) => way.length > 1 && way[0] === rule);
  const right = ways.filter((way) => way.length > 1 && way.at(-1) === rule);
  const seeds = ways.filter((way) => !left.includes(way) && !right.includes(way));
  if (!left.length === !right.length || !seeds.length) return anyOf(ways);

  const steps = left.length
    ? left.map((way) => way.slice(1))
    : right.map((way) => way.slice(0, -1));
  if (seeds.length === 1 && seeds[0].length) {
    // Each step may be the seed again, with at most a separator, which reads the same backwards.
    const [seed] = seeds;
    const again = (step) => (left.length ? step.slice(-seed.length) : step.slice(0, seed.length));
    const separator = (step) =>
      left.length ? step.slice(0, -seed.length) : step.slice(seed.length);
    const fits = (step) =>
      JSON.stringify(again(step)) === JSON.stringify(seed) && step.length <= seed.length + 1;
    const plain = (symbol) =>
      !isHelper(symbol) ||
      productionsOf[symbol].every(({ rhs }) => rhs.length === 1 && isTerminal(rhs[0]));
    if (steps.every((step) => fits(step) && separator(step).every(plain)))
      return loop(anyOf(seeds), anyOf(steps.map(separator)));
  }
  const empty = seeds.length === 1 && !seeds[0].length;
  if (!empty && !isHelper(rule)) return anyOf(ways);
  const repeated = choice([skip, loop(anyOf(steps))]);
  return empty
    ? repeated
    : sequence(left.length ? [anyOf(seeds), repeated] : [repeated, anyOf(seeds)]);
}

function railroad(rule, limit = FEW_ALTERNATIVES) {
  const ways = productionsOf[rule].map(withOutputs);
  const shown = ways.length > limit + 4 ? ways.slice(0, limit) : ways;
  const piece = rulePiece(rule, shown, { left: 200 });
  const [width, y] = [piece.width + 48, Math.max(piece.up, 8) + 2];
  const picture = svg(
    "svg",
    {
      class: "railroad",
      width,
      height: y + Math.max(piece.down, 8) + 2,
      role: "img",
      "aria-label": `The syntax of ${names[rule]}`,
    },
    stretched(piece, width - 12, 6, y),
    svg("circle", { class: "arrow", cx: 5, cy: y, r: 4 }),
    svg("path", { class: "arrow", d: `M${width - 9} ${y - 5}l9 5l-9 5z` }),
  );
  const onclick = () => figure.replaceWith(railroad(rule, Infinity));
  const more =
    shown !== ways &&
    html("p", html("button.more", { onclick }, `+${ways.length - limit} more alternatives`));
  const figure = html("div.scroll", picture, more);
  return figure;
}
