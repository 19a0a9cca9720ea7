//! Holds each parser's answers against the reference, and against those of the other parsers.

use crate::case::{Case, Parser, Trial};
use crate::kinds::{Backend, Construction, Kind};
use crate::model::{Alternative, Ending, Item, ItemKind};
use crate::probe::Method;
use crate::probe::wire::{self, Answer, Mishap, Request};
use crate::program::Transcript;
use crate::reference::{Conflicts, Event, Meaning, Reading, Reference, SyntaxError};
use grammar::ErrorKind;
use std::collections::BTreeMap;
use std::fmt::{self, Debug, Display, Formatter};

/// The first thing that a parser got wrong.
pub struct Difference {
    /// Its place among the case's parsers.
    pub parser: usize,
    /// The parser that it disagrees with, unless that is the reference.
    pub other: Option<usize>,
    pub request: Option<Request>,
    pub mismatch: Mismatch,
}

pub struct Mismatch {
    pub what: &'static str,
    wanted: String,
    found: String,
}

impl Display for Mismatch {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n  wanted: {}\n  found:  {}", self.what, self.wanted, self.found)
    }
}

type Verdict = Result<(), Mismatch>;

fn mismatch(what: &'static str, wanted: impl Debug, found: impl Debug) -> Mismatch {
    let show = |it: &dyn Debug| format!("{it:?}").replace("\\\"", "'");
    Mismatch { what, wanted: show(&wanted), found: show(&found) }
}

fn same<T: Debug + PartialEq + ?Sized>(what: &'static str, wanted: &T, found: &T) -> Verdict {
    if wanted == found { Ok(()) } else { Err(mismatch(what, wanted, found)) }
}

/// The first difference in a case. One from the reference goes before one between parsers.
pub fn judge(case: &Case, transcripts: &[Transcript]) -> Option<Difference> {
    let mut streams = Vec::new();
    for (parser, transcript) in transcripts.iter().enumerate() {
        match transcript {
            Transcript::Answers(answers) => streams.push(answers.iter()),
            Transcript::NotCompiled(errors) => {
                let mismatch =
                    Mismatch { what: "rustc", wanted: "no error".into(), found: errors.clone() };
                return Some(Difference { parser, other: None, request: None, mismatch });
            }
        }
    }
    let mut judge = Judge { case, unsettled: None };
    let mut disagreement = None;
    for (trial, request) in
        case.trials.iter().flat_map(|it| it.requests.iter().map(move |r| (it, r)))
    {
        let mut firsts: BTreeMap<Family, (usize, &Answer)> = BTreeMap::new();
        for (index, parser) in case.parsers.iter().enumerate() {
            if !parser.methods.contains(&request.method) {
                continue;
            }
            let difference = |other, mismatch| {
                Some(Difference { parser: index, other, request: Some(request.clone()), mismatch })
            };
            let Some(answer) = streams[index].next() else {
                return difference(
                    None,
                    mismatch("the program", "an answer", "an abort or a hang"),
                );
            };
            if let Err(mismatch) = judge.check(parser, trial, request, answer) {
                return difference(None, mismatch);
            }
            if !judge.may_differ(parser.kind) {
                let (other, model) =
                    *firsts.entry(judge.family(parser.kind)).or_insert((index, answer));
                let reading = &trial.readings[&parser.manner(request.method)];
                if let Err(mismatch) = agree(parser.kind, reading, request, model, answer) {
                    disagreement = disagreement.or(difference(Some(other), mismatch));
                }
            }
        }
    }
    disagreement
}

/// The kinds that must agree in all things.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Family {
    Common,
    /// `ll1`, where precedence decides whether an inline rule has ended. Its action may run sooner.
    TopDown,
    /// `glr`, where it has a choice to make.
    Generalised,
    /// `lr0` or `slr`, where an inline rule has an action. That may wait longer.
    Weak(Construction),
}

struct Judge<'a> {
    case: &'a Case,
    /// The grammar without its precedence, once it has been needed.
    unsettled: Option<Reference>,
}

impl Judge<'_> {
    fn may_differ(&self, kind: Kind) -> bool {
        let vocabulary = &self.case.grammar.vocabulary;
        // `greedy` also makes `ll1` read on where an LR kind is left with two reductions.
        let is_greedier =
            kind.construction == Construction::Ll1
                && !vocabulary.greedy.is_empty()
                && self.case.parsers.iter().all(|it| {
                    matches!(it.kind.construction, Construction::Ll1 | Construction::Glr)
                });
        is_greedier || kind.is_approximate() && vocabulary.can_settle()
    }

    fn family(&self, kind: Kind) -> Family {
        let grammar = &self.case.grammar;
        let ends_in_a_rule = |alternative: &Alternative| {
            let last =
                alternative.items.iter().rfind(|item| item.has_value()).map(|item| &item.kind);
            matches!(alternative.ending, Ending::Code(_))
                && matches!(last, Some(ItemKind::Call(_) | ItemKind::Parameter | ItemKind::List(_)))
        };
        let inline = || grammar.rules.iter().filter(|rule| rule.is_inline);
        let runs_sooner = kind.construction == Construction::Ll1
            && grammar.vocabulary.can_settle()
            && inline().flat_map(|rule| &rule.alternatives).any(ends_in_a_rule);
        let is_plain = |parser: &Parser| {
            parser.kind == Kind { construction: Construction::Lr1, backend: Backend::Default }
        };
        let has_choice = || {
            grammar.tokens().iter().any(|&it| grammar[it].soft_as.is_some())
                || !self.case.parsers.iter().any(is_plain)
        };
        match kind.construction {
            Construction::Glr if has_choice() => Family::Generalised,
            weak @ (Construction::Lr0 | Construction::Slr) if inline().next().is_some() => {
                Family::Weak(weak)
            }
            _ if runs_sooner => Family::TopDown,
            _ => Family::Common,
        }
    }

    /// `ll1` takes no trailing separator where that could be empty, and to an LR kind is ambiguous.
    fn may_be_ambiguous(&self, kind: Kind) -> bool {
        let may_trail = |item: &Item| matches!(&item.kind, ItemKind::List(list) if list.may_trail);
        self.case.grammar.vocabulary.can_settle()
            || kind.construction == Construction::Glr
            || kind.construction == Construction::Ll1 && self.case.grammar.items().any(may_trail)
    }

    fn check(
        &mut self,
        parser: &Parser,
        trial: &Trial,
        request: &Request,
        answer: &Answer,
    ) -> Verdict {
        let (kind, manner) = (parser.kind, parser.manner(request.method));
        let reading = &trial.readings[&manner];
        same("values that were not dropped", &0, &answer.undropped)?;
        if !matches!(request.mishap, Some(Mishap::Panic(_))) {
            same("panic", "", &answer.panic)?;
        }
        if let Reading::Valid(meanings) = reading
            && !self.may_be_ambiguous(kind)
        {
            same("trees of a sentence, in a grammar that was accepted", &1, &meanings.len())?;
        }
        let verdict = fits(kind, reading, request, answer);
        if verdict.is_ok() || !self.may_differ(kind) {
            return verdict;
        }
        // Such a kind may lose a sentence or choose another of its trees, but not invent one.
        let action_error = format!("{:?}", ErrorKind::Action);
        let is_loose = matches!(request.method, Method::Prefix | Method::Expected);
        if is_loose || answer.errors.iter().any(|error| !error.starts_with(&action_error)) {
            return Ok(());
        }
        let grammar = &self.case.grammar;
        let unsettled = self.unsettled.get_or_insert_with(|| {
            Reference::new(grammar, Conflicts::Open).expect("it was written out before")
        });
        match unsettled.read(trial.input.entry, &trial.input.text, manner) {
            // Where the input is cut short, it is open whether this kind would have accepted it.
            _ if request.mishap.is_some() => Ok(()),
            reading => fits(kind, &reading, request, answer).or(verdict),
        }
    }
}

fn fits(kind: Kind, reading: &Reading, request: &Request, answer: &Answer) -> Verdict {
    if request.method == Method::Syntax {
        same("the text of the leaves", &request.input, &answer.leaves)?;
    }
    match reading {
        _ if request.method == Method::Expected => fits_completions(reading, answer),
        Reading::Valid(meanings)
            if meanings.len() > 1 && kind.construction == Construction::Glr =>
        {
            // An action may fail before the parse comes to the ambiguity.
            let is_ambiguous = answer.errors.iter().any(|error| error.starts_with("Ambiguous"));
            same("an ambiguity", &true, &(is_ambiguous || request.mishap.is_some()))
        }
        Reading::Valid(meanings) => {
            let verdicts = meanings.iter().map(|meaning| fits_meaning(meaning, request, answer));
            verdicts.reduce(Result::or).expect("a sentence has a tree")
        }
        Reading::Invalid(error) => fits_error(kind, error, request, answer),
        Reading::Unknown => Ok(()),
    }
}

/// Where an input only ends too soon, and the end made up no token, its error lists what could come next.
fn fits_completions(reading: &Reading, answer: &Answer) -> Verdict {
    match reading {
        Reading::Invalid(error) if error.is_plain_end => {
            same("the completions", &error.expected.join(" "), &answer.value)
        }
        _ => Ok(()),
    }
}

fn fits_error(kind: Kind, error: &SyntaxError, request: &Request, answer: &Answer) -> Verdict {
    if request.mishap.is_some() {
        // The input is a sentence in another manner.
        return Ok(());
    }
    let expected: Vec<&str> = error.expected.iter().map(String::as_str).collect();
    let wanted = wire::error(error.kind, error.span, &expected);
    let first = answer.errors.iter().find(|error| !error.starts_with("Ambiguous"));
    same("the first error", &Some(&wanted), &first)?;
    match request.method {
        Method::Recover => Ok(()),
        Method::Parse | Method::Prefix
            if !matches!(kind.backend, Backend::Deferred | Backend::Validated) =>
        {
            Ok(())
        }
        _ => same("actions on invalid input", &[][..], &answer.actions),
    }
}

fn fits_meaning(meaning: &Meaning, request: &Request, answer: &Answer) -> Verdict {
    let events = if request.method.runs_actions() { &meaning.events[..] } else { &[] };
    let goes_on = |event: &Event| event.is_reported && request.method == Method::Recover;
    let last = events.iter().find(|event| match &request.mishap {
        Some(Mishap::Failure(line)) => {
            event.line == *line && event.failure.is_some() && !goes_on(event)
        }
        Some(Mishap::Panic(line)) => event.line == *line,
        None => false,
    });
    let mut wanted = Answer::default();
    match (last, &request.mishap) {
        (Some(Event { failure: Some(span), .. }), Some(Mishap::Failure(_))) => {
            wanted.errors.push(wire::error(ErrorKind::Action, *span, &[]));
        }
        (Some(_), _) => wanted.panic = Mishap::PANIC_MESSAGE.into(),
        (None, mishap) => {
            let reports = events
                .iter()
                .filter(|it| goes_on(it) && *mishap == Some(Mishap::Failure(it.line.clone())));
            wanted
                .errors
                .extend(reports.map(|_| wire::error(ErrorKind::Action, Default::default(), &[])));
            if request.method == Method::Prefix {
                wanted.rest = request.input[meaning.end..].into();
            }
            if request.method.runs_actions() {
                wanted.value.clone_from(&meaning.value);
            }
            if matches!(request.method, Method::Tree | Method::Annotate | Method::Syntax) {
                (wanted.tree, wanted.leaves) = (meaning.tree.clone(), request.input.clone());
            }
        }
    }
    if last.is_none() {
        same("errors", &wanted.errors, &answer.errors)?;
    }
    if !is_in_order(events, last, &answer.actions) {
        let lines: Vec<&String> = events.iter().map(|event| &event.line).collect();
        return Err(mismatch("actions", lines, &answer.actions));
    }
    same("the error of an action", &wanted.errors, &answer.errors)?;
    same("panic", &wanted.panic, &answer.panic)?;
    same("the value", &wanted.value, &answer.value)?;
    same("the rest", &wanted.rest, &answer.rest)?;
    same("the tree", &wanted.tree, &answer.tree)?;
    same("the text of the leaves", &wanted.leaves, &answer.leaves)
}

/// Whether `actions` are the events, all or up to `last`, with none put off but those that may wait.
fn is_in_order(events: &[Event], last: Option<&Event>, actions: &[String]) -> bool {
    let mut left: Vec<&Event> = events.iter().collect();
    for action in actions {
        match left.iter().position(|event| event.line == *action || !event.may_wait) {
            Some(at) if left[at].line == *action => _ = left.remove(at),
            _ => return false,
        }
    }
    last.map_or(left.is_empty(), |last| {
        actions.iter().position(|action| *action == last.line)
            == Some(actions.len().wrapping_sub(1))
    })
}

/// What the manual leaves open, two kinds must still do alike.
fn agree(
    kind: Kind,
    reading: &Reading,
    request: &Request,
    model: &Answer,
    answer: &Answer,
) -> Verdict {
    // It is open which actions run before an ambiguity is found, and which of several is shown.
    let is_ambiguous =
        [model, answer].iter().flat_map(|it| &it.errors).any(|it| it.starts_with("Ambiguous"));
    // A mishap is requested for sentences, but one manner's sentence may be none in another.
    if is_ambiguous || request.mishap.is_some() && !matches!(reading, Reading::Valid(_)) {
        return Ok(());
    }
    same("errors", &model.errors, &answer.errors)?;
    same("messages and repairs", &model.wording, &answer.wording)?;
    // If a repair leaves two trees, `glr` takes either.
    if kind.construction == Construction::Glr && !matches!(reading, Reading::Valid(_)) {
        return Ok(());
    }
    if request.method == Method::Recover || matches!(reading, Reading::Valid(_)) {
        same("actions", &model.actions, &answer.actions)?;
    }
    same("the value", &model.value, &answer.value)?;
    same("the tree", &model.tree, &answer.tree)
}

#[cfg(test)]
mod tests {
    use super::{Event, is_in_order};

    #[test]
    fn only_the_action_of_an_inline_rule_may_wait() {
        let event = |line: &str| Event {
            line: line.into(),
            failure: None,
            is_reported: false,
            may_wait: line == "i",
        };
        let events = ["a", "i", "b", "c"].map(event);
        let allows = |actions: &str, last: Option<usize>| {
            let actions: Vec<String> = actions.chars().map(String::from).collect();
            is_in_order(&events, last.map(|last| &events[last]), &actions)
        };
        assert!(allows("aibc", None) && allows("abci", None));
        assert!(!allows("iabc", None) && !allows("aicb", None));
        assert!(!allows("abc", None) && !allows("aibcc", None));
        assert!(allows("aib", Some(2)) && allows("ab", Some(2)));
        assert!(!allows("ai", Some(2)) && !allows("aibc", Some(2)) && !allows("", Some(0)));
    }
}
