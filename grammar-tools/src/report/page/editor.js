// A text area with line numbers, and with its mistakes underlined. Only the lines in view are drawn.

const [EDITOR_LINE, TAB_SIZE] = [20, 4];

function textEditor(label, oninput) {
  const area = html("textarea", {
    "aria-label": label,
    spellcheck: "false",
    autocapitalize: "off",
    wrap: "off",
    oninput: () => (mark([]), oninput(area.value)),
    onscroll: () => draw(),
  });
  const [gutter, layer] = [html("div.gutter", { "aria-hidden": true }), html("div.marks")];
  let marks = [];

  const widthOf = (start) =>
    ruler.measureText(
      start
        .split("\t")
        .reduce((line, part) => line + " ".repeat(TAB_SIZE - (line.length % TAB_SIZE)) + part),
    ).width;

  function draw() {
    const lines = area.value.split("\n");
    const first = Math.floor(area.scrollTop / EDITOR_LINE);
    const length = Math.min(Math.ceil(area.clientHeight / EDITOR_LINE) + 1, lines.length - first);
    const placed = (element, line, style) => {
      Object.assign(element.style, { top: `${line * EDITOR_LINE - area.scrollTop}px`, ...style });
      return element;
    };
    const number = (line) => {
      const severity = marks.find((mark) => mark.line === line + 1)?.severity ?? "";
      return placed(html(`div.${severity}`, line + 1), line);
    };
    const underline = ({ line, start, end, severity }) => {
      const from = area.value.slice(0, start).lastIndexOf("\n") + 1;
      const [left, right] = [start, end].map((at) =>
        widthOf((lines[line - 1] ?? "").slice(0, at - from)),
      );
      const box = { left: `${left - area.scrollLeft}px`, width: `${Math.max(right - left, 8)}px` };
      return placed(html(`div.${severity}`), line - 1, box);
    };
    gutter.style.width = `${Math.max(`${lines.length}`.length, 2) + 2}ch`;
    replace(gutter, range(Math.max(length, 0), first).map(number));
    replace(
      layer,
      marks.filter(({ line }) => line > first && line <= first + length).map(underline),
    );
  }

  function mark(diagnostics) {
    marks = diagnostics;
    draw();
  }

  new ResizeObserver(draw).observe(area);
  return {
    element: html("div.editor", gutter, html("div.sheet", layer, area)),
    mark,
    show(text) {
      if (area.value === text) return;
      const { scrollTop, selectionStart } = area;
      area.value = text;
      area.setSelectionRange(selectionStart, selectionStart);
      area.scrollTop = scrollTop;
      mark([]);
    },
    select({ line, start, end }) {
      area.focus();
      area.setSelectionRange(start, end);
      area.scrollTop = (line - 1) * EDITOR_LINE - area.clientHeight / 2;
    },
  };
}
