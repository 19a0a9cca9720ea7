//! States as structured code.
//!
//! The code reads `bytes` at `at`. Whatever is rare or large it leaves by `break 'tables`, after
//! which the table lexer reads the whole token again: characters beyond ASCII that a state tells
//! apart, falling back over a distance that varies, and states past the limits on size.

use super::graph::{ByteSet, Edges, Graph, Wide, cuts, members};
use super::layout::{Heads, Layout, Place};
use crate::emit::syntax::number;
use grammar_core::lexer::{RuleId, StateId};
use proc_macro2::{Ident, Literal, Span, TokenStream};

/// How deep states are written inside one another.
const MAX_DEPTH: usize = 24;
/// How many labels may stand around a state. Both limits spare the compiler's stack.
const MAX_LABELS: usize = 96;
/// A loop over a set with more cuts than this is quicker a byte at a time.
const MAX_WORD_CUTS: usize = 14;

/// What a scanner does when its token ends.
pub struct Exits<'a> {
    /// The code that returns the match of some contenders up to an end, or `None` to leave that to
    /// the tables.
    pub accept: &'a dyn Fn(&[RuleId], TokenStream) -> Option<TokenStream>,
    /// The same for no match at all.
    pub reject: Option<TokenStream>,
    /// The expression that asks the tables.
    pub tables: TokenStream,
}

/// The longest match so far.
#[derive(Clone, Copy)]
enum Matched {
    Nothing,
    /// That of this state, which was left so many bytes back.
    Behind(StateId, usize),
    Unknown,
}

impl Matched {
    /// The same match after `bytes` more, if that number is known.
    fn after(self, bytes: Option<usize>) -> Self {
        match (self, bytes) {
            (Self::Behind(state, back), Some(bytes)) => Self::Behind(state, back + bytes),
            (Self::Behind(..), None) => Self::Unknown,
            _ => self,
        }
    }
}

/// A label around the code being written.
struct Label {
    head: usize,
    is_loop: bool,
    used: bool,
}

/// Writes one scanner.
pub struct Flow<'a> {
    graph: &'a Graph<'a>,
    layout: &'a Layout,
    exits: Exits<'a>,
    /// How many more states may be written, in all scanners together.
    budget: &'a mut usize,
    /// What is known at a head, where ways join.
    matched_at_heads: Matched,
    labels: Vec<Label>,
    depth: usize,
    uses_tables: bool,
}

/// The statements that scan a token of `bytes` from `start`, whose first byte takes one of the `root` edges.
/// If `trusted`, it is known to take one.
pub fn scanner(
    graph: &Graph,
    root: &Edges,
    trusted: bool,
    exits: Exits,
    budget: &mut usize,
) -> TokenStream {
    let layout = Layout::new(graph, root);
    let matched_at_heads = match layout.reads_past_a_match(graph) {
        true => Matched::Unknown,
        false => Matched::Nothing,
    };
    let mut flow = Flow {
        graph,
        layout: &layout,
        exits,
        budget,
        matched_at_heads,
        labels: Vec::new(),
        depth: 0,
        uses_tables: false,
    };
    let body = flow.sequence(layout.all_heads(), &mut |flow| match root.ascii[..] {
        [(_, target)] if trusted && root.wide != Wide::Mixed => {
            let rest = flow.goto(target, Matched::Nothing);
            code!(at += 1; #rest)
        }
        _ => flow.branch(root, Matched::Nothing),
    });
    let tables = &flow.exits.tables;
    let body = if flow.uses_tables { code!('tables: { #body } #tables) } else { body };
    code! {
        let mut at = start;
        #body
    }
}

impl Flow<'_> {
    /// The code of `first`, then that of each head of `region` that is jumped to.
    fn sequence(
        &mut self,
        region: Heads,
        first: &mut dyn FnMut(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let cycles = self.layout.cycles(region);
        for &(head, _) in cycles.iter().rev() {
            self.labels.push(Label { head, is_loop: false, used: false });
        }
        let mut code = first(self);
        for (head, cycle) in cycles {
            if let Some(label) = self.close_label() {
                let rest = self.head(head, cycle);
                code = code!(#label: { #code } #rest);
            }
        }
        code
    }

    /// The code of a cycle that is entered at `head`.
    fn head(&mut self, head: usize, cycle: Heads) -> TokenStream {
        self.labels.push(Label { head, is_loop: true, used: false });
        let state = self.layout.heads[head];
        let rest = cycle & !(1 << head);
        let body = self.sequence(rest, &mut |flow| flow.state(state, flow.matched_at_heads));
        match self.close_label() {
            Some(label) => code!(#label: loop { #body }),
            None => body,
        }
    }

    /// Leaves the innermost label, and names it if anything jumped to it.
    fn close_label(&mut self) -> Option<TokenStream> {
        self.labels.pop().filter(|label| label.used).map(|_| label_name(self.labels.len()))
    }

    fn goto(&mut self, state: StateId, matched: Matched) -> TokenStream {
        let index = match self.layout.place(state) {
            Place::Inline => return self.state(state, matched),
            Place::Head(head) => self.labels.iter().rposition(|label| label.head == head),
            Place::Tables => None,
        };
        let Some(index) = index else { return self.leave_to_tables() };
        self.labels[index].used = true;
        let name = label_name(index);
        if self.labels[index].is_loop { code!(continue #name) } else { code!(break #name) }
    }

    fn state(&mut self, state: StateId, mut matched: Matched) -> TokenStream {
        if *self.budget == 0 || self.depth == MAX_DEPTH || self.labels.len() > MAX_LABELS {
            return self.leave_to_tables();
        }
        *self.budget -= 1;
        let mut edges = self.layout.edges(state).clone();
        let own = edges.ascii.iter().position(|edge| edge.1 == state);
        let own = own.map_or(0, |index| edges.ascii.remove(index).0);
        let own_wide = edges.wide == Wide::To(state);
        let mut code = TokenStream::new();
        if own_wide {
            edges.wide = Wide::To(StateId::DEAD);
        }
        if own != 0 || own_wide {
            code = run(own, own_wide, self.graph.reads_bytes());
            matched = matched.after(None);
        }
        if self.graph.dfa.winner(state).is_some() {
            matched = Matched::Behind(state, 0);
        }
        self.depth += 1;
        code.extend(match self.fixed_text(&edges) {
            _ if edges.is_empty() => self.stop(matched),
            (text, Some(target)) if text.len() > 1 => {
                let then = self.goto(target, matched.after(Some(text.len())));
                let otherwise = self.stop(matched);
                let (len, text) = (number(text.len()), Literal::byte_string(&text));
                code!(if __grammar_lexer::has(bytes, at, #text) { at += #len; #then } #otherwise)
            }
            _ => self.branch(&edges, matched),
        });
        self.depth -= 1;
        code
    }

    /// The bytes that must follow, with no match and no choice among them, and where they lead.
    fn fixed_text<'e>(&'e self, mut edges: &'e Edges) -> (Vec<u8>, Option<StateId>) {
        let (mut text, mut last) = (Vec::new(), None);
        while let (&[(bytes, target)], Wide::To(StateId::DEAD)) = (&edges.ascii[..], edges.wide) {
            if !bytes.is_power_of_two() || last == Some(target) {
                break;
            }
            text.push(bytes.trailing_zeros() as u8);
            last = Some(target);
            if self.layout.place(target) != Place::Inline || self.graph.dfa.winner(target).is_some()
            {
                break;
            }
            edges = self.layout.edges(target);
        }
        (text, last)
    }

    fn branch(&mut self, edges: &Edges, matched: Matched) -> TokenStream {
        let mut arms = TokenStream::new();
        for &(bytes, target) in &edges.ascii {
            let (pattern, rest) = (pattern(bytes), self.goto(target, matched.after(Some(1))));
            arms.extend(code!(#pattern => { at += 1; #rest }));
        }
        match edges.wide {
            Wide::To(StateId::DEAD) => {}
            Wide::To(target) if self.graph.reads_bytes() => {
                let rest = self.goto(target, matched.after(Some(1)));
                arms.extend(code!(0x80.. if at < bytes.len() => { at += 1; #rest }));
            }
            Wide::To(target) => {
                let rest = self.goto(target, matched.after(None));
                arms.extend(
                    code!(lead @ 0x80..=0xf4 => { at += __grammar_lexer::width(lead); #rest }),
                );
            }
            Wide::Mixed => {
                let tables = self.leave_to_tables();
                let wide =
                    if self.graph.reads_bytes() { code!(0x80..) } else { code!(0x80..=0xf4) };
                arms.extend(code!(#wide => #tables,));
            }
        }
        let stop = self.stop(matched);
        code!(match __grammar_lexer::byte(bytes, at) { #arms _ => { #stop } })
    }

    /// The code for when the match can grow no longer.
    fn stop(&mut self, matched: Matched) -> TokenStream {
        let exit = match matched {
            Matched::Nothing => self.exits.reject.clone(),
            Matched::Behind(state, 0) => {
                (self.exits.accept)(self.graph.dfa.contenders(state), code!(at))
            }
            Matched::Behind(state, back) => {
                let back = number(back);
                (self.exits.accept)(self.graph.dfa.contenders(state), code!(at - #back))
            }
            Matched::Unknown => None,
        };
        exit.unwrap_or_else(|| self.leave_to_tables())
    }

    fn leave_to_tables(&mut self) -> TokenStream {
        self.uses_tables = true;
        code!(break 'tables)
    }
}

fn label_name(index: usize) -> TokenStream {
    let quote = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
    let name = Ident::new(&format!("s{index}"), Span::mixed_site());
    code!(#quote #name)
}

pub fn pattern(set: ByteSet) -> TokenStream {
    let (firsts, lasts) = (members(set & !(set << 1)), members(set & !(set >> 1)));
    let ranges = firsts.into_iter().zip(lasts).map(|(low, high)| {
        let (first, last) = (Literal::byte_character(low), Literal::byte_character(high));
        if low == high { code!(#first) } else { code!(#first..=#last) }
    });
    code!(#(#ranges)|*)
}

/// The statement that passes the bytes of `set`, and if `wide` all characters beyond ASCII.
fn run(set: ByteSet, wide: bool, reads_bytes: bool) -> TokenStream {
    let cuts = cuts(set);
    // Apart from indentation, runs from a set as small as the digits are too short for words.
    let is_long = wide || set.count_ones() > 10 || set >> b' ' & 1 == 1;
    if wide && set == ByteSet::MAX {
        code!(at = bytes.len();)
    } else if cuts.len() <= MAX_WORD_CUTS && is_long {
        let cuts = Literal::byte_string(&cuts);
        code!(at = __grammar_lexer::run(bytes, at, #cuts, #wide);)
    } else if wide && reads_bytes {
        let pattern = pattern(set);
        code!(while let ::core::option::Option::Some(#pattern | 0x80..) = bytes.get(at) { at += 1; })
    } else {
        let (pattern, wide) = (pattern(set), wide.then(|| code!(| 0x80..=0xf4)));
        code!(while let #pattern #wide = __grammar_lexer::byte(bytes, at) { at += 1; })
    }
}
