// The live page: editors beside the report, which is drawn again from the server's answers.

/** In milliseconds: the pause in typing that starts an update, and the time between looks at the disk. */
const [TYPING_PAUSE, DISK_INTERVAL] = [120, 400];

/** What the page has been given or told. `texts` and `saved` are by file name. */
const state = {
  saved: new Map(),
  texts: new Map(),
  file: undefined,
  kind: embedded.kind ?? "",
  start: embedded.start ?? "",
  input: embedded.input.replace(/\r\n?/g, "\n"),
  /** The edits that the last reload replaced. */
  replaced: new Map(),
};
/** The server's last answer on each topic, and the question that it answers. */
const [answers, asked] = [{}, {}];
/** Why the disk cannot be read, and why the last update failed. */
const trouble = { disk: "", update: "" };

async function ask(topic, body) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body };
  const response = await fetch(`/${topic}`, request).catch(() => {
    throw new Error("`grammar play` is not running");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

// The controls

const choose =
  (key) =>
  ({ target }) => ((state[key] = target.value), drawControls(), update());
const menus = {
  file: html("select", { "aria-label": "File", onchange: choose("file") }),
  kind: html("select", { "aria-label": "Kind of parser", onchange: choose("kind") }),
  start: html("select", { "aria-label": "Entry point", onchange: choose("start") }),
};
const grammarEditor = textEditor("Grammar", (text) => (state.texts.set(state.file, text), typed()));
const inputEditor = textEditor("Input", (text) => ((state.input = text), typed()));
const [notice, problems] = [html("div.notice"), html("div.problems", { "aria-live": "polite" })];
const outcome = html("a.outcome", { href: "#parse" });

const baseName = (path) => path.split(/[\\/]/).at(-1);
const edits = () =>
  new Map([...state.texts].filter(([name, text]) => text !== state.saved.get(name)));

/** Leaves a menu alone if it has these options already, since it may be open. */
function offer(menu, options, chosen) {
  if (menu.offered !== (menu.offered = JSON.stringify(options)))
    replace(
      menu,
      options.map(([value, label]) => html("option", { value }, label)),
    );
  if (menu.value !== chosen) menu.value = chosen;
  menu.hidden = options.length < 2;
}

function drawControls() {
  const report = answers.grammar?.report;
  const starts = report?.starts.map((rule) => report.symbols[rule]);
  offer(
    menus.file,
    [...state.texts.keys()].map((name) => [name, baseName(name)]),
    state.file,
  );
  offer(
    menus.kind,
    [["", "default kind"], ...embedded.kinds.map((kind) => [kind, kind])],
    state.kind,
  );
  if (starts && !starts.includes(state.start)) state.start = "";
  if (starts)
    offer(
      menus.start,
      starts.map((name) => [name, name]),
      state.start || starts[0],
    );
  grammarEditor.show(state.texts.get(state.file) ?? "");

  const adopt = (label, texts) => {
    const onclick = () => {
      for (const [name, text] of texts) if (state.texts.has(name)) state.texts.set(name, text);
      state.replaced = new Map();
      (drawControls(), update());
    };
    return html("button.more", { onclick }, label);
  };
  replace(
    notice,
    trouble.disk || trouble.update
      ? html("span.bad", prose(capital(trouble.disk || trouble.update)))
      : state.replaced.size
        ? ["Reloaded from the disk. ", adopt("Restore my edits", state.replaced)]
        : edits().size > 0 && ["Your edits are only in this page. ", adopt("Revert", state.saved)],
  );
}

function problemView(diagnostic) {
  const { severity, message, file, line, column, notes, help } = diagnostic;
  const onclick = () => {
    if (!state.texts.has(file)) return;
    state.file = file;
    (drawControls(), drawProblems(), grammarEditor.select(diagnostic));
  };
  const place = line && `${state.texts.size > 1 ? `${baseName(file)}:` : ""}${line}:${column}`;
  return html(
    `button.problem.${severity}`,
    { onclick },
    html("span.place", place),
    html(
      "span",
      prose(message),
      [...notes, ...help].map((more) => html("span.aside", prose(more))),
    ),
  );
}

function drawProblems() {
  const parsed = answers.grammar?.report && answers.parse;
  const all = [answers.grammar, parsed].flatMap((answer) => answer?.diagnostics ?? []);
  replace(problems, all.map(problemView));
  grammarEditor.mark(all.filter(({ file }) => file === state.file));

  const errors = parsed?.errors ?? [];
  const isAccepted = parsed?.parse.moves.at(-1)?.[0] === "accept" && !errors.length;
  const accepted = parsed?.parse.trees ? "Accepted, with more than one tree" : "Accepted";
  inputEditor.mark(errors);
  outcome.className = `outcome ${isAccepted ? "good" : "bad"}`;
  replace(
    outcome,
    parsed && (isAccepted ? accepted : prose(capital(parsed.parse.error ?? "rejected"))),
  );
}

// Keeping up

/** What to ask on each topic. Classes take long, and wait until they are looked at. */
function questions() {
  const draft = { texts: Object.fromEntries(state.texts), kind: state.kind };
  const all = {
    grammar: draft,
    parse: { ...draft, start: state.start, input: state.input },
    classes: draft,
  };
  return Object.entries(all).map(([topic, question]) => ({
    topic,
    body: JSON.stringify({ ...question, revision }),
    isWanted: topic !== "classes" || location.hash === "#classes",
  }));
}

let [isUpdating, pause, drawing] = [false, undefined, new AbortController()];

function typed() {
  state.replaced = new Map();
  clearTimeout(pause);
  pause = setTimeout(() => (drawControls(), update()), TYPING_PAUSE);
}

/** Asks one question at a time, always about the newest text, so that no stale work queues up. */
async function update() {
  if (isUpdating || !state.file) return drawProblems();
  isUpdating = true;
  document.body.classList.add("busy");
  const unanswered = () => questions().find((it) => it.isWanted && asked[it.topic] !== it.body);
  let isNew = false;
  try {
    for (let next; (next = unanswered()); isNew = true) {
      const answer = await ask(next.topic, next.body);
      if (next.topic === "grammar") (delete answers.classes, delete asked.classes);
      [answers[next.topic], asked[next.topic]] = [answer, next.body];
    }
    trouble.update = "";
    if (isNew) drawReport();
  } catch (error) {
    trouble.update = error.message;
  }
  isUpdating = false;
  document.body.classList.remove("busy");
  document.body.classList.toggle("stale", Boolean(trouble.update) || !answers.grammar?.report);
  (drawControls(), drawProblems());
}

/** While the grammar has errors, the last report stays, faded. */
function drawReport() {
  const { report } = answers.grammar;
  if (!report) return;
  drawing.abort();
  drawing = new AbortController();
  const data = { ...report, parse: answers.parse.parse, classes: answers.classes?.classes };
  showReport(data, { signal: drawing.signal, live: true });
}

/** Takes over the files that have changed on the disk, and keeps the edits to the others. */
function reload(files) {
  const [edited, saved] = [edits(), new Map(files.map(({ name, text }) => [name, text]))];
  const isKept = (name) => saved.get(name) === state.saved.get(name);
  state.replaced = new Map(
    [...edited].filter(([name, text]) => !isKept(name) && text !== saved.get(name)),
  );
  state.texts = new Map(
    [...saved].map(([name, text]) => [name, isKept(name) ? state.texts.get(name) : text]),
  );
  state.saved = saved;
  if (!saved.has(state.file)) state.file = files[0].name;
}

let revision;
async function watchDisk() {
  const before = { revision, trouble: trouble.disk };
  try {
    const disk = await ask("disk", JSON.stringify({ revision }));
    [revision, trouble.disk] = [disk.revision, disk.problem ?? ""];
    if (disk.files) reload(disk.files);
  } catch (error) {
    // A server that is started again counts its revisions afresh.
    [revision, trouble.disk] = [undefined, error.message];
  }
  if (revision !== before.revision || trouble.disk !== before.trouble) (drawControls(), update());
  setTimeout(watchDisk, DISK_INTERVAL);
}

document.body.classList.add("live");
document
  .querySelector("main")
  .before(
    html(
      "section.desk",
      html("div.bar", html("h2", "Grammar"), menus.file, menus.kind),
      grammarEditor.element,
      notice,
      problems,
      html("div.bar", html("h2", "Input"), menus.start),
      inputEditor.element,
      outcome,
    ),
  );
replace(document.querySelector("h1"), embedded.name);
menus.start.hidden = true;
inputEditor.show(state.input);
addEventListener("hashchange", update);
watchDisk();
