// The classes that the grammar is in, as `grammar classify` gives them.

function classesPage() {
  if (!data.classes) return card("Classes", html("p.quiet", "Classifying…"));
  const { type, name, why, verdicts } = data.classes;
  const answer = (member) =>
    member === null
      ? html("span.tag", "unknown")
      : html(`span.tag.${member ? "yes" : ""}`, member ? "yes" : "no");
  const row = ({ class: title, member, reason, settled }) => [
    html("span.term", title),
    answer(member),
    [prose(reason), settled && html("span.good", "; precedence settles every conflict")],
  ];
  return html(
    "div.content",
    card(
      `Chomsky type ${type}: ${name}`,
      why && html("p", capital(why), "."),
      html("p.quiet", "The rules are judged as they are written, without their precedence."),
      table(["Class", "Member", "Reason"], verdicts, row),
    ),
  );
}
