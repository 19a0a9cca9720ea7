//! Turns the remedies of a conflict into edits of the text.

use super::Edit;
use super::index::{Class, PrecedenceLine, contains};
use super::options::OptionChange;
use super::project::Grammar;
use crate::Loaded;
use crate::load::Notation;
use grammar_core::conflict::{Dialect, Level, Place, Remedy};
use grammar_core::lr::ConflictCounts;
use grammar_core::{Loc, LrKind, NonterminalId, ProductionId, TerminalId};
use grammar_syntax::concrete::ItemKind;
use grammar_syntax::rust::{Token, loc_of};

/// An alternative of a `grammar!`.
pub(super) struct AlternativePlace {
    /// All of it, with its comma.
    pub loc: Loc,
    /// Its items, or else its `=>`.
    pub items: Loc,
    /// Its `#[prec]`.
    prec: Option<Loc>,
    /// The `*` of each list, outside any group.
    stars: Vec<Loc>,
}

impl Grammar {
    /// The alternative that holds `loc`.
    pub fn alternative_at(&self, loc: Loc) -> Option<AlternativePlace> {
        let items = self.index.parts.get(loc.file.index())?.items();
        let rule = items.iter().find(|item| contains(item.loc, loc))?;
        let ItemKind::Rule(alternatives) = &rule.kind else { return None };
        let found = alternatives.iter().find(|alternative| contains(alternative.loc, loc))?;
        let is_prec =
            |pair: &&[Token]| matches!(pair[1].inner(), Some([it, _]) if it.is_word("prec"));
        Some(AlternativePlace {
            loc: found.loc,
            items: loc_of(found.items).or(loc_of(found.action))?,
            prec: found.attributes.chunks_exact(2).rfind(is_prec).and_then(loc_of),
            stars: found.items.iter().filter(|it| it.is('*')).map(|star| star.loc).collect(),
        })
    }
}

pub(super) struct Remedies<'a> {
    pub grammar: &'a Grammar,
    /// Its plain grammar has the ids that the remedies use.
    pub loaded: &'a Loaded,
}

impl Remedies<'_> {
    /// `None` if the notation has no way to say it, or it takes an author's judgement.
    pub fn edits(&self, remedy: &Remedy) -> Option<Vec<Edit>> {
        let option = |dropped: &[&str], added: Option<String>| {
            Some(vec![OptionChange { dropped, added }.edit(self.grammar)?])
        };
        match (remedy, self.loaded.notation.dialect()) {
            (Remedy::Remove(dropped), _) => Some(vec![self.remove(*dropped.first()?)?]),
            (_, Dialect::Textbook) => None,
            (Remedy::Precedence { .. } | Remedy::FavourShift(_) | Remedy::Inline(_), _) => {
                let inlined = remedy.inlined().iter().map(|&rule| self.inline(rule));
                let mut edits = self.declare(remedy.levels())?;
                for edit in inlined {
                    // The instances of a rule with parameters share their attribute.
                    let edit = edit?;
                    edits.extend((!edits.contains(&edit)).then_some(edit));
                }
                Some(edits)
            }
            (Remedy::Greedy(tokens), Dialect::Macro) => {
                Some(vec![self.before_rules(&[format!("greedy {};", self.names(tokens))])?])
            }
            (Remedy::NonEmpty { list, dropped }, Dialect::Macro) => {
                Some(vec![self.non_empty(*list, *dropped.first()?)?])
            }
            (Remedy::Deferred, Dialect::Macro) => option(&[], Some("deferred".into())),
            (Remedy::Rewrite, Dialect::Macro) => option(&["strict"], None),
            (Remedy::Kind(kind), Dialect::Macro) => {
                let others = LrKind::ALL.iter().chain(&[LrKind::Glr]).map(|other| other.name());
                let mut dropped = Vec::from_iter(others.chain(["ll1", "strict"]));
                dropped.extend((*kind == LrKind::Glr).then_some("expect"));
                option(&dropped, Some(kind.name().into()))
            }
            (&Remedy::Expect(ConflictCounts { shift_reduce, reduce_reduce }), Dialect::Macro) => {
                let counts = [("shift_reduce", shift_reduce), ("reduce_reduce", reduce_reduce)];
                let counts =
                    counts.iter().filter(|it| it.1 > 0).map(|(key, n)| format!("{key} = {n}"));
                option(&["expect"], Some(format!("expect({})", Vec::from_iter(counts).join(", "))))
            }
            (Remedy::Kind(kind @ (LrKind::Lalr | LrKind::Ielr | LrKind::Lr1)), Dialect::Yacc) => {
                let name = if *kind == LrKind::Lr1 { "canonical-lr" } else { kind.name() };
                Some(vec![self.directive("%define lr.type", name)?])
            }
            // Bison heeds `%expect-rr` only in a GLR parser.
            (Remedy::Expect(ConflictCounts { shift_reduce, reduce_reduce: 0 }), Dialect::Yacc) => {
                Some(vec![self.directive("%expect", &shift_reduce.to_string())?])
            }
            _ => None,
        }
    }

    fn plain(&self) -> &grammar_core::Grammar {
        &self.loaded.file.grammar
    }

    fn is_yacc(&self) -> bool {
        self.loaded.notation == Notation::Yacc
    }

    /// The tokens as the text spells them, which has the `i` of a caseless literal.
    fn names(&self, tokens: &[TerminalId]) -> String {
        let spell = |&token: &TerminalId| {
            let (index, token) = (&self.grammar.index, &self.plain()[token]);
            let symbol = index.symbol_at(token.loc).filter(|_| !self.is_yacc());
            symbol.map_or(token.name.as_str(), |id| self.grammar.text(index[id].loc))
        };
        tokens.iter().map(spell).collect::<Vec<_>>().join(" ")
    }

    fn before_rules(&self, lines: &[String]) -> Option<Edit> {
        let start = self.grammar.index.rules_start?;
        let new_line = self.grammar.new_line(start);
        let blank_line = if self.is_yacc() { "" } else { "\n" };
        Some(self.grammar.insert_before(start, lines.join(&new_line) + blank_line + &new_line))
    }

    /// Gives a yacc directive a value, in place of the one that it has.
    fn directive(&self, name: &str, value: &str) -> Option<Edit> {
        let text = &self.loaded.source.text[..self.grammar.index.rules_start?.range().start];
        let keywords = self.grammar.index.words.iter().filter(|word| word.1 == Class::Keyword);
        let written = keywords.map(|word| word.0.range().start).find_map(|start| {
            let rest =
                text.get(start..)?.strip_prefix(name)?.strip_prefix([' ', '\t'])?.trim_start();
            let old = rest.split([' ', '\t', '\n', ';', '/']).next()?;
            Some(Loc::new(text.len() - rest.len(), text.len() - rest.len() + old.len()))
        });
        match written {
            Some(old) => Some(self.grammar.replace(old, value)),
            None => self.before_rules(&[format!("{name} {value}")]),
        }
    }

    fn line_of(&self, token: TerminalId) -> Option<&PrecedenceLine> {
        let index = &self.grammar.index;
        let mut places = index.occurrences_of(index.symbol_at(self.plain()[token].loc)?);
        places.find_map(|place| index.precedence.iter().find(|line| contains(line.loc, place.loc)))
    }

    fn declare(&self, levels: &[Level]) -> Option<Vec<Edit>> {
        let (grammar, lines) = (self.grammar, &self.grammar.index.precedence);
        let keyword = |level: &Level| {
            format!("{}{}", if self.is_yacc() { "%" } else { "" }, level.associativity.keyword())
        };
        let members = |level: &Level| {
            let members = [self.names(&level.tokens), level.name.clone().unwrap_or_default()];
            members.join(" ").trim().to_string()
        };
        let line = |level: &Level| {
            format!(
                "{} {}{}",
                keyword(level),
                members(level),
                if self.is_yacc() { "" } else { ";" }
            )
        };
        let before = |old: &PrecedenceLine, level| {
            grammar.insert_before(old.loc, line(level) + &grammar.new_line(old.loc))
        };
        let (mut edits, mut first_lines) = (Vec::new(), Vec::new());
        for level in levels {
            match (level.place, self.by_level(lines)) {
                (Place::First, Some([first, _])) => edits.push(before(first, level)),
                (Place::Last, Some([_, last])) => {
                    edits.push(grammar.insert_after(
                        self.with_comment(last.loc),
                        grammar.new_line(last.loc) + &line(level),
                    ));
                }
                (Place::First | Place::Last, None) => first_lines.push(line(level)),
                (Place::Before(token), _) => edits.push(before(self.line_of(token)?, level)),
                (Place::With(token), _) => {
                    let words = self.line_of(token)?.words;
                    edits.push(grammar.insert_after(words, format!(" {}", members(level))));
                }
                (Place::Instead(token), _) => {
                    edits.push(grammar.replace(self.line_of(token)?.keyword, keyword(level)));
                }
            }
            for &production in &level.productions {
                let edit = self.prec(production, level.name.as_deref()?)?;
                // The productions of an alternative with options share its attribute.
                edits.extend((!edits.contains(&edit)).then_some(edit));
            }
        }
        if !first_lines.is_empty() {
            edits.insert(0, self.before_rules(&first_lines)?);
        }
        Some(edits)
    }

    /// The loosest line and the tightest. With `include`, that is not the order of the files.
    fn by_level<'l>(&self, lines: &'l [PrecedenceLine]) -> Option<[&'l PrecedenceLine; 2]> {
        let file_at = |token: Option<TerminalId>| Some(self.line_of(token?)?.loc.file);
        let level = |&token: &TerminalId| self.plain()[token].precedence.map(|it| it.level);
        let ranked = || self.plain().terminal_ids().filter(|token| level(token).is_some());
        let (low, high) =
            (file_at(ranked().min_by_key(level)), file_at(ranked().max_by_key(level)));
        let first = lines.iter().find(|line| low.is_none_or(|file| line.loc.file == file))?;
        Some([first, lines.iter().rfind(|line| high.is_none_or(|file| line.loc.file == file))?])
    }

    /// `loc`, and any comment after it on its line.
    fn with_comment(&self, loc: Loc) -> Loc {
        let follows = |next: Loc| {
            next.file == loc.file
                && next.start >= loc.end
                && self
                    .grammar
                    .text(Loc { start: loc.end, end: next.start, ..loc })
                    .trim_matches([' ', '\t'])
                    .is_empty()
        };
        let mut comments = self.grammar.index.words.iter().filter(|word| word.1 == Class::Comment);
        comments.find(|word| follows(word.0)).map_or(loc, |word| loc.to(word.0))
    }

    fn prec(&self, production: ProductionId, name: &str) -> Option<Edit> {
        let loc = self.plain()[production].loc;
        if self.is_yacc() {
            let is_free = self.loaded.file.prec[production.index()].is_none();
            return is_free.then(|| self.grammar.insert_after(loc, format!(" %prec {name}")));
        }
        let alternative = self.grammar.alternative_at(loc)?;
        Some(match alternative.prec {
            Some(old) => self.grammar.replace(old, format!("#[prec({name})]")),
            None => self.grammar.insert_before(alternative.items, format!("#[prec({name})] ")),
        })
    }

    fn inline(&self, rule: NonterminalId) -> Option<Edit> {
        let loc = self.plain()[rule].loc;
        let items = self.grammar.index.parts.get(loc.file.index())?.items();
        let head = items.iter().find(|item| contains(item.loc, loc))?.head.first()?.loc;
        Some(self.grammar.insert_before(head, format!("#[inline]{}", self.grammar.new_line(head))))
    }

    fn non_empty(&self, list: NonterminalId, production: ProductionId) -> Option<Edit> {
        let stars = self.grammar.alternative_at(self.plain()[production].loc)?.stars;
        let star = match stars[..] {
            [only] => only,
            _ => stars.into_iter().find(|&star| contains(self.plain()[list].loc, star))?,
        };
        Some(self.grammar.replace(star, "+"))
    }

    fn remove(&self, production: ProductionId) -> Option<Edit> {
        let mut loc = self.plain()[production].loc;
        if self.loaded.is_plain() {
            let code = self.loaded.file.code[production.index()];
            loc = code.map_or(loc, |code| loc.to(code));
        } else {
            loc = self.grammar.alternative_at(loc)?.loc;
        }
        let (text, range) = (self.grammar.text_of(loc.file), loc.range());
        let (before, after) = (text[..range.start].trim_end(), text[range.end..].trim_start());
        let (start, end) = match (before.strip_suffix('|'), after.strip_prefix('|')) {
            _ if !self.loaded.is_plain() => (before.len(), range.end),
            // The place of an empty alternative is the mark before it, and `%prec` is in no place.
            _ if self.plain()[production].rhs.is_empty() || after.starts_with('%') => return None,
            (Some(earlier), _) => (earlier.trim_end().len(), range.end),
            (None, Some(later)) => (range.start, text.len() - later.trim_start().len()),
            (None, None) => return None,
        };
        Some(self.grammar.replace(Loc::in_file(loc.file, start, end), ""))
    }
}
