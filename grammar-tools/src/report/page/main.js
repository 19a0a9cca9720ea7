// The header, and the choice of page by the address's fragment: `#automaton/12`.

const pages = new Map([
  ["rules", { title: "Rules", draw: rulesPage }],
  ["sets", { title: "Sets", draw: setsPage }],
  ["classes", { title: "Classes", draw: classesPage }],
  ["automaton", { title: automaton ? "Automaton" : "Table", draw: automatonPage }],
  ["conflicts", { title: "Conflicts", draw: conflictsPage, causes: data.conflicts.length }],
]);
if (data.attributes) pages.set("attributes", { title: "Attributes", draw: attributesPage });
if (data.parse) pages.set("parse", { title: "Parse", draw: parsePage });

function route() {
  const [wanted, id] = location.hash.slice(1).split("/");
  const name = pages.has(wanted) ? wanted : "rules";
  const tab = ([key, { title, causes }]) =>
    html(
      "a",
      { href: `#${key}`, "aria-current": key === name && "page" },
      title,
      causes > 0 && html(`span.badge.${data.clean ? "calm" : ""}`, count(causes, "cause")),
    );
  replace(document.querySelector("nav"), [...pages].map(tab));
  const [main, page] = [
    document.querySelector("main"),
    pages.get(name).draw(/^\d+$/.test(id) ? +id : undefined),
  ];
  // Putting a page back would reset the scrolling of its index.
  if (main.firstChild !== page) replace(main, page);
}

document.title = `${data.name} · grammar report`;
replace(document.querySelector("h1"), data.name);
replace(
  document.querySelector(".facts"),
  html("li.kind", data.parser),
  html("li", count(productions.length, "rule")),
  html("li", count(data.terminals - 1, "terminal")),
  automaton && html("li", count(automaton.size, "state")),
  html(`li.${data.clean ? "good" : "bad"}`, data.verdict),
);
addEventListener("hashchange", () => (route(), scrollTo(0, 0)), { signal });
route();
