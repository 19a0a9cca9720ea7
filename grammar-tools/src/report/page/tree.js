// Parse trees. A node is `{label, sort, children}`; the leaves stand in one row, and read as the input.

const LEVEL = 44;

function preorder(roots) {
  const [order, pending] = [[], [...roots].reverse()];
  while (pending.length) {
    const node = pending.pop();
    order.push(node);
    for (let index = node.children.length; index--;) pending.push(node.children[index]);
  }
  return order;
}

/** Gives each node its place, and tells how much room they take. */
function layOut(roots) {
  const nodes = preorder(roots);
  const span = (children) => sum(children.map((child) => child.span));
  const place = (children, left, depth) => {
    for (const child of children) {
      Object.assign(child, { left, depth });
      left += child.span;
    }
  };
  for (const node of [...nodes].reverse()) {
    node.width = Math.max(textWidth(node.label) + 16, 26);
    node.span = Math.max(node.width + 8, span(node.children));
  }
  place(roots, 0, 0);
  for (const node of nodes)
    place(node.children, node.left + (node.span - span(node.children)) / 2, node.depth + 1);
  const bottom = most(nodes.map((node) => node.depth));
  const level = bottom > 12 ? LEVEL - 10 : LEVEL;
  for (const node of [...nodes].reverse()) {
    const { children, left, width } = node;
    const middle = children.length ? (children[0].x + children.at(-1).x) / 2 : left + node.span / 2;
    node.x = Math.min(Math.max(middle, left + 4 + width / 2), left + node.span - 4 - width / 2);
    node.y = 14 + level * (node.sort.includes("token") ? bottom : node.depth);
  }
  return { nodes, level, width: span(roots), height: 28 + level * bottom };
}

/** A picture of each forest, all at one scale. */
function treeViews(forests) {
  const layouts = forests.map(layOut);
  const [widest, tallest] = ["width", "height"].map((side) =>
    most(layouts.map((layout) => layout[side])),
  );
  return layouts.map((layout) => treePicture(layout, widest, tallest < 300 ? 1.2 : 1));
}

function treePicture({ nodes, level, width, height }, room, zoom) {
  const edge = (parent, { x, y, sort }) => {
    const [from, knee] = [parent.y + 11, parent.y + level - 11];
    const bend = `C${parent.x} ${(from + knee) / 2} ${x} ${(from + knee) / 2} ${x} ${knee}`;
    const style = [
      parent.sort.match(/differs|current/),
      (parent.sort + sort).match(/future/),
    ].filter(Boolean);
    return svg("path", {
      class: `track ${style.join(" ")}`,
      d: `M${parent.x} ${from}${bend}V${y - 11}`,
    });
  };
  const box = ({ x, y, width, label, sort }) =>
    svg(
      "g",
      { class: sort },
      svg("rect", {
        x: x - width / 2,
        y: y - 11,
        width,
        height: 22,
        rx: sort.includes("token") ? 11 : 4,
      }),
      svg("text", { x, y }, label),
    );

  const picture = svg(
    "svg",
    {
      class: "tree",
      viewBox: `${(width - room) / 2} 0 ${room} ${height}`,
      role: "img",
      "aria-label": "A parse tree",
    },
    nodes.map((node) => node.children.map((child) => edge(node, child))),
    nodes.map(box),
  );
  // It shrinks a little to fit, and past that scrolls.
  Object.assign(picture.style, {
    maxWidth: `${room * zoom}px`,
    minWidth: `${room * 0.7}px`,
  });
  const frame = html("div.scroll", picture);
  const focus = nodes.find((node) => /current|decisive/.test(node.sort));
  if (focus) centreOn(frame, (focus.x + (room - width) / 2) / room);
  return frame;
}

const emptyLeaf = (sort = "") => ({ label: "ε", sort: `empty ${sort}`, children: [] });
