//! The index of a `grammar!`, from the macro's own [`Names`].

use super::{Class, Index, Occurrence, Part, PrecedenceLine, Symbol, SymbolId};
use crate::Source;
use crate::load::RustPart;
use grammar_core::lexer::piece_uses;
use grammar_core::{FileId, Loc};
use grammar_syntax::concrete::{Item, ItemKind};
use grammar_syntax::rust::{
    Delimiter, Token, find_operator, is_single_colon, loc_of, tokenize_past_errors,
};
use grammar_syntax::{DeclarationKind, Definition, Names};
use std::collections::{BTreeMap, HashMap};

struct Indexer<'a> {
    source: &'a Source,
    index: Index,
    /// The symbols by the places of their declarations.
    declared: BTreeMap<Loc, SymbolId>,
    pieces: HashMap<String, SymbolId>,
    /// The name in each `(?&Name)`.
    piece_uses: Vec<Loc>,
}

pub(super) fn index(source: &Source, definition: &Definition, mut rust: Option<RustPart>) -> Index {
    let mut indexer = Indexer {
        source,
        index: Index::default(),
        declared: BTreeMap::new(),
        pieces: HashMap::new(),
        piece_uses: Vec::new(),
    };
    indexer.names(&Names::new(definition));
    let mut parts = Vec::new();
    for file in (0..=source.continued.len()).map(FileId::new) {
        let has_header = rust.is_some();
        let RustPart { tokens, comments, loc } = rust.take().unwrap_or_else(|| {
            let text = &source.file(file).text;
            let tokenized = tokenize_past_errors(text, file);
            let loc = Loc::in_file(file, 0, text.len());
            RustPart { tokens: tokenized.tokens, comments: tokenized.comments, loc }
        });
        let part = Part { tokens, loc, has_header };
        indexer.index.words.extend(comments.into_iter().map(|loc| (loc, Class::Comment)));
        indexer.literals(&part.tokens);
        part.items().iter().for_each(|item| indexer.item(item));
        parts.push(part);
    }
    for loc in std::mem::take(&mut indexer.piece_uses) {
        let symbol = indexer.pieces.get(indexer.text(loc)).copied();
        indexer.index.occurrences.push(Occurrence { loc, symbol, is_declaration: false });
    }
    let mut index = indexer.index;
    index.occurrences.sort_by_key(|occurrence| occurrence.loc);
    super::named::add(&mut index, source, &Vec::from_iter(parts.iter().flat_map(Part::items)));
    Index { parts, ..index }
}

impl<'a> Indexer<'a> {
    fn text(&self, loc: Loc) -> &'a str {
        &self.source.file(loc.file).text[loc.range()]
    }

    fn text_of(&self, tokens: &[Token]) -> &'a str {
        loc_of(tokens).map_or("", |loc| self.text(loc))
    }

    fn declare(&mut self, name: &str, class: Class, loc: Loc) -> SymbolId {
        let id = self.index.add(Symbol::new(name, class, loc));
        self.declared.insert(loc, id);
        self.index.occurrences.push(Occurrence { loc, symbol: Some(id), is_declaration: true });
        id
    }

    /// The symbols come first, and so have the numbers of their declarations.
    fn names(&mut self, names: &Names) {
        for (_, declaration) in names.declarations() {
            let class = match declaration.kind {
                DeclarationKind::Rule => Class::Rule,
                DeclarationKind::Token => Class::Token,
                DeclarationKind::Mode => Class::Mode,
                DeclarationKind::Precedence => Class::Precedence,
                DeclarationKind::Parameter => Class::Parameter,
                DeclarationKind::Binding => Class::Binding,
                _ => Class::Attribute,
            };
            self.declare(&declaration.name, class, declaration.loc);
        }
        self.index.occurrences.extend(names.references().iter().map(|reference| Occurrence {
            loc: reference.loc,
            symbol: reference.target.map(|id| SymbolId::new(id.index())),
            is_declaration: false,
        }));
    }

    /// Marks the strings and the doc comments.
    fn literals(&mut self, tokens: &[Token]) {
        for token in tokens {
            let text = self.text(token.loc);
            if text.starts_with("///") {
                self.index.words.extend(token.is('#').then_some((token.loc, Class::Comment)));
            } else if let Some(inner) = token.inner() {
                self.literals(inner);
            } else if token.literal().is_some() && text.contains('"') {
                let class = if is_raw(text) { Class::Regex } else { Class::String };
                self.index.words.push((token.loc, class));
            }
        }
    }

    fn keyword(&mut self, token: &Token) {
        self.index.words.push((token.loc, Class::Keyword));
    }

    fn item(&mut self, item: &Item<'_>) {
        let Some(first) = item.head.first() else { return };
        let name = match &item.kind {
            ItemKind::Header => {
                let is_keyword =
                    |it: &&Token| ["pub", "struct", "impl"].iter().any(|w| it.is_word(w));
                return item.head.iter().filter(is_keyword).for_each(|word| self.keyword(word));
            }
            ItemKind::Rule(alternatives) => {
                self.index.rules_start.get_or_insert(item.loc);
                alternatives.iter().for_each(|alternative| self.patterns(alternative.items));
                let is_public = first.is_word("pub");
                self.index.words.extend(is_public.then_some((first.loc, Class::Keyword)));
                item.head.iter().skip(is_public.into()).find(|token| token.ident().is_some())
            }
            ItemKind::Mode(items) => {
                self.keyword(first);
                items.iter().for_each(|inner| self.item(inner));
                item.head.get(1)
            }
            ItemKind::Declaration(keyword) => {
                self.keyword(first);
                return self.declaration(keyword, item);
            }
        };
        name.into_iter().for_each(|name| self.describe(name, item));
    }

    fn declaration(&mut self, keyword: &str, item: &Item<'_>) {
        let head = &item.head[..find_operator(item.head, "=>").unwrap_or(item.head.len())];
        self.patterns(head);
        for attribute in item.attributes.iter().filter_map(Token::inner) {
            self.patterns(attribute.get(1..).filter(|rest| rest.len() == 1).unwrap_or_default());
        }
        // The parser keeps no binding of a line whose action is still to be written.
        let colon = (1..head.len()).find(|&at| is_single_colon(head, at));
        if let Some(binding) = colon.map(|at| head[at - 1].loc)
            && matches!(item.head, [.., last] if last.is('>'))
            && !self.declared.contains_key(&binding)
        {
            self.declare(self.text(binding), Class::Binding, binding);
        }
        match (keyword, head) {
            ("token", [_, name, ..]) => self.describe(name, item),
            ("pattern", [_, name, ..]) => {
                let text = self.text(name.loc);
                let id = self.declare(text, Class::Pattern, name.loc);
                self.pieces.entry(text.into()).or_insert(id);
                self.describe(name, item);
            }
            ("left" | "right" | "nonassoc" | "precedence", [keyword, names @ ..]) => {
                let words = loc_of(head).unwrap_or(item.loc);
                let line = PrecedenceLine { keyword: keyword.loc, words, loc: item.loc };
                self.index.precedence.push(line);
                self.describe_list(names, item);
            }
            ("indent" | "soft", [_, words @ ..]) => {
                let is_keyword = |word: &&Token| word.is_word("outside") || word.is_word("as");
                words.iter().filter(is_keyword).for_each(|word| self.keyword(word));
                self.describe_list(words, item);
            }
            _ => {}
        }
    }

    /// Notes what `item` says of the symbol that `name` declares, if it declares one.
    fn describe(&mut self, name: &Token, item: &Item<'_>) {
        let Some(&id) = self.declared.get(&name.loc) else { return };
        let head = &item.head[..find_operator(item.head, "=>").unwrap_or(item.head.len())];
        let value_type = find_operator(head, "->").map(|arrow| {
            let rest = &head[arrow + 2..];
            self.text_of(
                rest.split(|token| token.is('=') && item.body.is_none()).next().unwrap_or(rest),
            )
        });
        let comments = item.attributes.iter().step_by(2).map(|hash| self.text(hash.loc));
        let docs: Vec<_> = comments.filter_map(|comment| comment.strip_prefix("///")).collect();
        let signature = self.text_of(head);
        let symbol = &mut self.index.symbols[id.index()];
        (symbol.item, symbol.signature) = (Some(item.loc), signature.into());
        symbol.value_type = value_type.map(String::from);
        symbol.docs = docs.iter().map(|line| line.trim()).collect::<Vec<_>>().join("\n");
    }

    /// The same for a line that may declare many.
    fn describe_list(&mut self, names: &[Token], item: &Item<'_>) {
        let keyword = self.text_of(&item.head[..1]);
        for id in names.iter().filter_map(|name| self.declared.get(&name.loc)) {
            let symbol = &mut self.index.symbols[id.index()];
            (symbol.item, symbol.signature) =
                (Some(item.loc), format!("{keyword} {}", symbol.name));
        }
    }

    /// Finds the uses of pieces, in tokens whose Rust is all in braces or brackets.
    fn patterns(&mut self, tokens: &[Token]) {
        for token in tokens {
            let text = self.text(token.loc);
            if let Some(inner) = token.group(Delimiter::Parenthesis) {
                self.patterns(inner);
            } else if token.literal().is_some()
                && is_raw(text)
                && let (Some(open), Some(close)) = (text.find('"'), text.rfind('"'))
            {
                let start = token.loc.range().start + open + 1;
                let in_file = |name: std::ops::Range<usize>| {
                    Loc::in_file(token.loc.file, start + name.start, start + name.end)
                };
                self.piece_uses.extend(piece_uses(&text[open + 1..close]).map(in_file));
            }
        }
    }
}

fn is_raw(literal: &str) -> bool {
    literal.starts_with('r') || literal.starts_with("br")
}
