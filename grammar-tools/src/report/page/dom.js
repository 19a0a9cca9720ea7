// Building blocks. Text enters the page only as text nodes, so a grammar cannot inject markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

/** `html("a.name.other", {href}, ...children)`; the attributes may be left out. */
function html(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  for (const name of classes) if (name) element.classList.add(name);
  return fill(element, children[0]?.constructor === Object ? children.shift() : {}, children);
}

function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function replace(element, ...children) {
  element.replaceChildren();
  return fill(element, {}, children);
}

const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const most = (numbers) => numbers.reduce((best, number) => Math.max(best, number), 0);
const spaced = (parts, gap = " ") => parts.map((part, index) => (index ? [gap, part] : part));
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Messages put names and code between backquotes. A token may be a backquote too. */
const prose = (text) =>
  text
    .split(/(?<=^|[\s(])`(.+?)`(?=$|[\s,.:;?)])/)
    .map((part, index) => (index % 2 ? html("code", part) : part));

const shortened = (text, limit = 24) =>
  text.length > limit ? `${text.slice(0, limit - 1)}…` : text;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `13px ${getComputedStyle(document.documentElement).getPropertyValue("--mono")}`;
const textWidth = (text) => Math.ceil(ruler.measureText(text).width);

/** Once it is on the page, scrolls `element` sideways to this fraction of its width. */
const centreOn = (element, fraction) =>
  requestAnimationFrame(
    () => (element.scrollLeft = element.scrollWidth * fraction - element.clientWidth / 2),
  );

/** The first `limit` of `items`, and a button for the others. */
function some(items, limit, draw, gap = " ") {
  if (items.length <= limit + 2) return spaced(items.map(draw), gap);
  const reveal = ({ target }) =>
    target.replaceWith(
      fill(document.createDocumentFragment(), {}, [spaced(items.slice(limit).map(draw), gap)]),
    );
  const button = html("button.more", { onclick: reveal }, `+${items.length - limit} more`);
  return [spaced(items.slice(0, limit).map(draw), gap), gap, button];
}

/** Fills `parent` with `items` a batch at a time, as its last child scrolls into view, or when
 * its `more` is called. */
function lazily(parent, items, draw, batch = 40) {
  let drawn = 0;
  const watcher = new IntersectionObserver((seen) => seen.some((s) => s.isIntersecting) && more(), {
    rootMargin: "800px",
  });
  function more() {
    watcher.disconnect();
    fill(
      parent,
      {},
      items.slice(drawn, (drawn += batch)).map((item) => draw(item)),
    );
    parent.more = drawn < items.length && more;
    if (parent.more) watcher.observe(parent.lastElementChild);
  }
  more();
  return parent;
}

function table(headings, items, cells) {
  const row = (item) =>
    html(
      "tr",
      cells(item).map((cell) => html("td", cell)),
    );
  const head = html(
    "thead",
    html(
      "tr",
      headings.map((heading) => html("th", heading)),
    ),
  );
  return html("div.scroll", html("table", head, lazily(html("tbody"), items, row)));
}

/** A table whose rows and columns are both headed, and whose cells are short. */
function matrix(corner, rows, columns, { rowHead, columnHead, cell }) {
  const head = html(
    "tr",
    html("th", corner),
    columns.map((column) => html("th", columnHead(column))),
  );
  const row = (item) =>
    html(
      "tr",
      html("th", rowHead(item)),
      columns.map((column) => cell(item, column)),
    );
  return html(
    "div.scroll",
    html("table.matrix", html("thead", head), lazily(html("tbody"), rows, row, 25)),
  );
}

const card = (title, ...children) => html("section.card", title && html("h2", title), children);

/** A search box, and what `draw` makes of the items whose `text` has the query in it. */
function searchable(placeholder, items, text, draw) {
  const results = html("div.results", draw(items));
  let texts;
  const oninput = ({ target }) => {
    const query = target.value.trim().toLowerCase();
    texts ??= new Map(items.map((item) => [item, text(item).toLowerCase()]));
    const found = items.filter((item) => texts.get(item).includes(query));
    const exact = (item) => ` ${texts.get(item)} `.includes(` ${query} `);
    found.sort((a, b) => exact(b) - exact(a));
    replace(results, found.length ? draw(found) : html("p.quiet", "Nothing matches."));
  };
  return [
    html("input.search", { type: "search", placeholder, "aria-label": placeholder, oninput }),
    results,
  ];
}

/**
 * A page with an index at its side, whose links are `{href, label, style, text}` for each of
 * `items`. The index is made once, and keeps its place and its query.
 */
function withIndex(placeholder, items, link, content) {
  const anchor = (item) => {
    const { href, label, style = "" } = link(item);
    return html(`a.${style}.${href === location.hash ? "current" : ""}`, { href }, label);
  };
  let page, list;
  const draw = (found) => (list = lazily(html("div"), found, anchor, 200));
  return (id) => {
    page ??= html(
      "div.split",
      html(
        "aside",
        searchable(placeholder, items, (item) => link(item).text, draw),
      ),
      html("div.content"),
    );
    const current = () => list.querySelector(`a[href$="/${id}"]`);
    for (let tries = 50; tries-- && id !== undefined && !current() && list.more;) list.more();
    list.querySelector(".current")?.classList.remove("current");
    current()?.classList.add("current");
    requestAnimationFrame(() => current()?.scrollIntoView({ block: "nearest" }));
    replace(page.lastChild, content(id));
    return page;
  };
}
