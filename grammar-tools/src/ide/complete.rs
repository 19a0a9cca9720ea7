//! The words that could stand at a place.

use super::Project;
use super::index::{Class, Part, Symbol, SymbolId, contains, touches};
use super::project::Grammar;
use crate::load::Notation;
use grammar_core::{FileId, Loc};
use grammar_syntax::Options;
use grammar_syntax::concrete::{Item, ItemKind, KEYWORDS, TOKEN_ATTRIBUTES};
use grammar_syntax::rust::{Delimiter, Token, find_operator};
use std::collections::BTreeSet;
use std::ops::Range;

const RULE_ATTRIBUTES: &[&str] = &["inline", "label", "allow"];
const ALTERNATIVE_ATTRIBUTES: &[&str] = &["prec", "prefer"];
const TYPES: &[&str] = &["Error", "Token", "LexerState", "LexerError"];
const DIRECTIVES: &[&str] = &[
    "%token",
    "%type",
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%start",
    "%prec",
    "%empty",
    "%expect",
    "%define",
    "%union",
];

/// What could replace the word at a place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// The part of the word that is written.
    pub range: Range<usize>,
    /// The choices, whatever that part is.
    pub items: Vec<Completion>,
}

/// A word to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// The word.
    pub text: String,
    /// What it is.
    pub class: Class,
    /// The type of its value, if that is written.
    pub value_type: Option<String>,
}

/// What a place calls for.
#[derive(Default)]
struct Wanted {
    keywords: Vec<&'static str>,
    classes: &'static [Class],
    /// Where the parameters and inherited attributes that count are declared.
    rule: Loc,
    /// Where the bindings that count are declared.
    alternative: Loc,
    /// The named attributes that count.
    attributes: Vec<SymbolId>,
}

impl Wanted {
    fn keywords(keywords: &[&'static str]) -> Self {
        Self { keywords: keywords.into(), ..Self::default() }
    }

    fn symbols(classes: &'static [Class]) -> Self {
        Self { classes, ..Self::default() }
    }

    fn admits(&self, id: SymbolId, symbol: &Symbol) -> bool {
        let scope = if symbol.class == Class::Binding { self.alternative } else { self.rule };
        let is_in_scope = symbol.class.is_global() || contains(scope, symbol.loc);
        self.classes.contains(&symbol.class) && is_in_scope || self.attributes.contains(&id)
    }
}

/// A cursor in one file of a grammar.
struct Cursor<'a> {
    grammar: &'a Grammar,
    file: FileId,
    position: usize,
}

impl Project {
    /// What could be written at `position`.
    pub fn completions(&self, position: usize) -> Completions {
        let (mut completions, mut seen) = (Completions::default(), BTreeSet::new());
        for (grammar, file) in self.parts() {
            let Some(found) = Cursor { grammar, file, position }.completions() else { continue };
            completions.range = found.range;
            completions
                .items
                .extend(found.items.into_iter().filter(|it| seen.insert(it.text.clone())));
        }
        completions
    }
}

impl Cursor<'_> {
    fn completions(&self) -> Option<Completions> {
        let index = &self.grammar.index;
        let before = self.grammar.text_of(self.file).get(..self.position)?;
        let is_plain = index.parts.is_empty();
        let in_word = |c: char| c.is_alphanumeric() || c == '_' || is_plain && "%<.".contains(c);
        let stem = before.trim_end_matches(in_word);
        let mut range = stem.len()..self.position;
        let is_line_comment =
            |loc: Loc| ["//", "#"].iter().any(|it| self.grammar.text(loc).starts_with(it));
        let around = index.words.iter().find(|&&(loc, class)| {
            class != Class::Keyword
                && (self.is_inside(loc) || self.is_at_end(loc) && is_line_comment(loc))
        });
        let wanted = match (around, index.parts.get(self.file.index())) {
            (Some((_, Class::Regex)), _) if stem.ends_with("(?&") => {
                Wanted::symbols(&[Class::Pattern])
            }
            (Some((_, Class::Regex | Class::Comment)), _) => return None,
            (_, Some(part)) => self.in_part(part, stem)?,
            _ if index.code.iter().any(|&code| self.is_inside(code)) => return None,
            _ if self.grammar.notation == Notation::Yacc
                && before[range.clone()].starts_with('%') =>
            {
                Wanted::keywords(DIRECTIVES)
            }
            _ => Wanted::symbols(&[Class::Rule, Class::Token]),
        };
        let string = around.filter(|word| word.1 == Class::String);
        range = string.map_or(range, |word| word.0.range());
        // A terminal is declared by its first use, which may be the word that is being written.
        let is_cursor = |symbol: &Symbol| touches(symbol.loc, self.file, self.position);
        let symbols = (0..).map(SymbolId::new).zip(&index.symbols).filter(|&(id, symbol)| {
            wanted.admits(id, symbol)
                && !is_cursor(symbol)
                && (string.is_none() || symbol.is_quoted())
        });
        let symbols = symbols.map(|(_, symbol)| Completion {
            text: symbol.name.clone(),
            class: symbol.class,
            value_type: symbol.value_type.clone(),
        });
        let keywords = wanted.keywords.iter().filter(|_| string.is_none());
        let keyword = |&word: &&str| Completion {
            text: word.into(),
            class: Class::Keyword,
            value_type: None,
        };
        Some(Completions { range, items: symbols.chain(keywords.map(keyword)).collect() })
    }

    fn is_inside(&self, loc: Loc) -> bool {
        loc.file == self.file
            && loc.range().start < self.position
            && self.position < loc.range().end
    }

    /// Whether the cursor is between a token's brackets. Those that are left open end with the text.
    fn is_within(&self, group: &Token) -> bool {
        let text = self.grammar.text(group.loc);
        let is_closed = ["()", "[]", "{}"]
            .iter()
            .any(|it| text.starts_with(&it[..1]) && text.ends_with(&it[1..]));
        group.inner().is_some()
            && (self.is_inside(group.loc) || self.is_at_end(group.loc) && !is_closed)
    }

    fn is_at_end(&self, loc: Loc) -> bool {
        loc.file == self.file && loc.range().end == self.position
    }

    /// The tokens that end before the word at the cursor.
    fn earlier<'t>(&self, tokens: &'t [Token], stem: &str) -> &'t [Token] {
        &tokens[..tokens.partition_point(|token| token.loc.range().end <= stem.len())]
    }

    fn in_part(&self, part: &Part, stem: &str) -> Option<Wanted> {
        touches(part.loc, self.file, self.position).then(|| self.among(&part.items(), stem))
    }

    fn among(&self, items: &[Item<'_>], stem: &str) -> Wanted {
        let between = || Wanted::keywords(&[&KEYWORDS[..], &["pub"]].concat());
        let Some(item) = items.iter().rfind(|item| item.loc.range().start < self.position) else {
            return between();
        };
        let body = item.body.filter(|body| self.is_within(body));
        let is_ended = item.body.is_some() || self.grammar.text(item.loc).ends_with(';');
        if body.is_none() && is_ended && item.loc.range().end <= self.position {
            return between();
        }
        let names = match item.kind {
            ItemKind::Header => &["parser"][..],
            ItemKind::Rule(_) if !item.head.is_empty() => RULE_ATTRIBUTES,
            _ => &[&TOKEN_ATTRIBUTES[..], &["allow"]].concat(),
        };
        if let Some(wanted) = self.in_attribute(item.attributes, names) {
            return wanted;
        }
        // To the parser, a keyword with nothing after it yet begins a rule of that name.
        let lone = if let ([word], None) = (item.head, item.body) { word.ident() } else { None };
        let lone = lone.filter(|word| KEYWORDS.contains(word)).map(ItemKind::Declaration);
        match (lone.as_ref().unwrap_or(&item.kind), self.earlier(item.head, stem)) {
            (_, []) => between(),
            (ItemKind::Mode(items), _) if body.is_some() => {
                let mut wanted = self.among(items, stem);
                wanted.keywords.retain(|word| {
                    matches!(*word, "token" | "skip") || TOKEN_ATTRIBUTES.contains(word)
                });
                wanted
            }
            (ItemKind::Rule(_), _) if body.is_some() => self.in_rule(item, stem),
            (ItemKind::Declaration("type"), [_]) => Wanted::keywords(TYPES),
            (ItemKind::Declaration("token" | "skip"), head)
                if find_operator(head, "=>").is_some() =>
            {
                self.in_code(item.loc, item.loc, stem)
            }
            (ItemKind::Declaration("token"), [_, .., last]) if last.is('=') || last.is(':') => {
                Wanted {
                    keywords: vec!["nested", "scan", "end"],
                    ..Wanted::symbols(&[Class::Token])
                }
            }
            (ItemKind::Declaration("token" | "skip" | "type" | "pattern" | "include"), _) => {
                Wanted::default()
            }
            (ItemKind::Declaration(_), _) => Wanted::symbols(&[Class::Token]),
            _ => Wanted::default(),
        }
    }

    /// What is wanted, if the cursor is in one of `attributes`, which may have these `names`.
    fn in_attribute(&self, attributes: &[Token], names: &[&'static str]) -> Option<Wanted> {
        let around = attributes.iter().filter(|token| self.is_within(token));
        Some(match around.filter_map(Token::inner).next()? {
            [name, list] if self.is_within(list) => match name.ident() {
                Some("parser") => Wanted::keywords(&Options::WORDS),
                Some("push" | "switch" | "modes") => {
                    Wanted { keywords: vec!["Main"], ..Wanted::symbols(&[Class::Mode]) }
                }
                Some("prec") => Wanted::symbols(&[Class::Precedence, Class::Token]),
                _ => Wanted::default(),
            },
            _ => Wanted::keywords(names),
        })
    }

    fn in_rule(&self, rule: &Item<'_>, stem: &str) -> Wanted {
        let symbols = Wanted {
            rule: rule.loc,
            ..Wanted::symbols(&[Class::Parameter, Class::Rule, Class::Token])
        };
        let ItemKind::Rule(alternatives) = &rule.kind else { return symbols };
        let Some(alternative) =
            alternatives.iter().rfind(|it| it.loc.range().start < self.position)
        else {
            return symbols;
        };
        if let Some(wanted) = self.in_attribute(alternative.attributes, ALTERNATIVE_ATTRIBUTES) {
            return wanted;
        }
        let is_ended = alternative.loc.range().end <= self.position
            && self.grammar.text(alternative.loc).ends_with([',', '}']);
        let is_in_action = self.earlier(alternative.action, stem).len() >= 2;
        if !is_ended && (is_in_action || self.is_in_item_code(alternative.items)) {
            return self.in_code(rule.loc, alternative.loc, stem);
        }
        symbols
    }

    /// Whether the cursor is in an argument or an action symbol.
    fn is_in_item_code(&self, items: &[Token]) -> bool {
        let around = items.iter().find(|it| self.is_within(it));
        around.is_some_and(|group| {
            group.group(Delimiter::Parenthesis).is_none_or(|inner| self.is_in_item_code(inner))
        })
    }

    /// The names of Rust itself are for rust-analyzer to give.
    fn in_code(&self, rule: Loc, alternative: Loc, stem: &str) -> Wanted {
        let index = &self.grammar.index;
        if let Some(owner) = stem.strip_suffix('.').filter(|owner| !owner.ends_with('.')) {
            let binding = index.occurrence_at(self.file, owner.len()).and_then(|it| it.symbol);
            let attributes = binding.and_then(|id| index.named.of.get(&id)).cloned();
            return Wanted { attributes: attributes.unwrap_or_default(), ..Wanted::default() };
        }
        let classes =
            if stem.ends_with("::") { &[][..] } else { &[Class::Binding, Class::Attribute] };
        Wanted { rule, alternative, ..Wanted::symbols(classes) }
    }
}
