//! What the first byte of a token decides.
//!
//! A terminal is *lazy* if each of its first bytes admits no other rule. The longest match from
//! such a byte is then that terminal or nothing, so `peek` may name it without reading on.

use super::graph::{ByteSet, Edges, Graph, Wide, members};
use super::keywords::ReservedWords;
use grammar_core::TerminalId;
use grammar_core::lexer::{ModeId, Outcome, Pattern, Rule, RuleId, StateId};
use grammar_core::tables::TokenKind;
use grammar_core::tables::lexer::first_bytes::FirstByte;

/// A terminal whose body is read when it is consumed.
pub struct Lazy {
    pub terminal: TerminalId,
    pub mode: ModeId,
    /// The edges of the start state that lead to it.
    pub edges: Edges,
}

/// How one mode starts a token.
pub struct Start {
    /// What each first byte decides.
    pub table: [FirstByte; 256],
    /// The edges of the start state that the table leaves to be scanned.
    pub eager: Edges,
    /// The openers of nested pairs, which the tables lex.
    pub openers: Vec<String>,
    /// Words that are looked up first. The edges that lead only to them are not among the `eager`.
    pub reserved: Option<ReservedWords>,
    pub lazy: Vec<Lazy>,
}

impl Start {
    pub fn new(graph: &Graph, mode: ModeId) -> Self {
        let rules = graph.automaton.rules();
        let start = graph.dfa.start(mode);
        let mut openers = Vec::new();
        for rule in rules.iter().filter(|rule| rule.modes.contains(&mode)) {
            if let Pattern::Nested(open, _) = &rule.pattern {
                openers.push(open.clone());
            }
        }
        let first_bytes = openers.iter().map(|open| open.as_bytes()[0]).filter(u8::is_ascii);
        let opening: ByteSet = first_bytes.fold(0, |set, byte| set | 1 << byte);

        let edges = graph.edges(start).ascii;
        let winners: Vec<_> = edges.iter().map(|edge| graph.winners_from(vec![edge.1])).collect();
        let mut this = Self {
            table: [FirstByte::Undecided; 256],
            eager: Edges { ascii: Vec::new(), wide: Wide::To(StateId::DEAD) },
            openers,
            reserved: ReservedWords::new(graph, mode),
            lazy: Vec::new(),
        };
        for (&(bytes, target), reached) in edges.iter().zip(&winners) {
            let entry = match reached[..] {
                [rule] if is_blank(graph, start, target, &this.openers) => {
                    (rules[rule.index()].outcome == Outcome::Skip).then_some(FirstByte::Blank)
                }
                _ => None,
            };
            let entry = entry.or_else(|| {
                let [rule] = reached[..] else { return None };
                let (terminal, kind) = table_kind(graph, rule)?;
                let alone = edges.iter().zip(&winners).all(|(edge, winners)| {
                    !winners.contains(&rule) || (winners.len() == 1 && edge.0 & opening == 0)
                });
                let outcome = Outcome::Token(terminal);
                let has_one_mode = rules[rule.index()].modes.len() == 1;
                if alone
                    && has_one_mode
                    && !has_wide_rival(graph, start, rule)
                    && rules.iter().filter(|rule| rule.outcome == outcome).count() == 1
                {
                    this.lazy_edges(graph, terminal, rule).ascii.push((bytes, target));
                    return Some(kind);
                }
                // A whole token of one byte has its true end, so it need not be lazy.
                graph.edges(target).is_empty().then_some(kind)
            });
            let decided = if entry.is_some() { bytes & !opening } else { 0 };
            for byte in members(decided) {
                this.table[usize::from(byte)] = entry.unwrap_or(FirstByte::Undecided);
            }
            let is_reserved = |words: &ReservedWords| {
                reached.iter().all(|rule| words.rules.binary_search(rule).is_ok())
            };
            if bytes != decided && !this.reserved.as_ref().is_some_and(is_reserved) {
                this.eager.ascii.push((bytes & !decided, target));
            }
        }
        this
    }

    fn lazy_edges(&mut self, graph: &Graph, terminal: TerminalId, rule: RuleId) -> &mut Edges {
        let known = self.lazy.iter().position(|lazy| lazy.terminal == terminal);
        let index = known.unwrap_or_else(|| {
            let mode = graph.automaton.rules()[rule.index()].modes[0];
            let wide_starts = graph.wide_targets(graph.dfa.start(mode));
            let wide = match graph.winners_from(wide_starts).contains(&rule) {
                true => Wide::Mixed,
                false => Wide::To(StateId::DEAD),
            };
            self.lazy.push(Lazy { terminal, mode, edges: Edges { ascii: Vec::new(), wide } });
            self.lazy.len() - 1
        });
        &mut self.lazy[index].edges
    }
}

/// The rule's terminal, if its number fits the table and its scanner needs only the input.
fn table_kind(graph: &Graph, id: RuleId) -> Option<(TerminalId, FirstByte)> {
    let rule = &graph.automaton.rules()[id.index()];
    let Outcome::Token(terminal) = rule.outcome else { return None };
    let kind = Some(TokenKind::from(terminal)).filter(|&kind| FirstByte::can_name(kind))?;
    let hosts = graph.automaton.keywords().iter().any(|keyword| keyword.host == id);
    (rule.only_matches() && !hosts && !graph.overshot.contains(&id))
        .then_some((terminal, FirstByte::Token(kind)))
}

/// Whether context may choose between `rule` and another after a first character beyond ASCII. The
/// rule's scanner, which knows no context, might then find the other's end.
fn has_wide_rival(graph: &Graph, start: StateId, rule: RuleId) -> bool {
    let rules = graph.automaton.rules();
    rules.iter().any(|rule| rule.is_contextual) && {
        let opens_wide =
            |other: &Rule| matches!(&other.pattern, Pattern::Nested(open, _) if !open.is_ascii());
        let reached = graph.winners_from(graph.wide_targets(start));
        reached.contains(&rule) && (reached.len() > 1 || rules.iter().any(opens_wide))
    }
}

/// Whether a match that has reached `state` by one character may as well end there, because
/// whatever lengthens it would start just such a match again.
fn is_blank(graph: &Graph, start: StateId, state: StateId, openers: &[String]) -> bool {
    let (dfa, automaton) = (graph.dfa, graph.automaton);
    let mut targets = dfa.row(state).iter().zip(dfa.row(start));
    let mut opening =
        openers.iter().filter_map(|open| automaton.alphabet().characters(open).first().copied());
    dfa.winner(state).is_some_and(|rule| automaton.rules()[rule.index()].only_matches())
        && targets.all(|(&on, &anew)| on == StateId::DEAD || (on == state && anew == state))
        && opening.all(|first| dfa.next(state, automaton.alphabet().class(first)) == StateId::DEAD)
}
