//! The index of a yacc file. It needs only the tokens, so a mistake costs no more than its own line.

use super::{Class, Index, Occurrence, PrecedenceLine, Symbol, SymbolId};
use crate::read::unquote;
use crate::read::yacc::scan::{Token, TokenKind, scan_past_errors};
use grammar_core::Loc;
use std::collections::HashMap;

/// Each unclosed bracket is searched to the end of the text, so only so many errors are passed over.
const MAX_ERRORS: usize = 64;

const PRECEDENCE: [&str; 5] = ["%left", "%right", "%nonassoc", "%binary", "%precedence"];
const TOKEN: [&str; 2] = ["%token", "%term"];
/// The other directives that symbols follow.
const LISTS: [&str; 5] = ["%type", "%nterm", "%start", "%destructor", "%printer"];
/// The directives within an alternative.
const IN_RULE: [&str; 5] = ["%prec", "%empty", "%dprec", "%merge", "%expect"];

/// A token that opens a declaration or a rule, and all up to the next one.
struct Statement<'a> {
    opening: Token,
    rest: &'a [Token],
}

impl Statement<'_> {
    fn loc(&self) -> Loc {
        self.rest.last().map_or(self.opening.loc, |last| self.opening.loc.to(last.loc))
    }

    fn symbols(&self) -> impl Iterator<Item = &Token> {
        self.rest.iter().filter(|token| is_symbol(token))
    }
}

fn is_symbol(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Name | TokenKind::Character | TokenKind::String)
}

struct Indexer<'a> {
    text: &'a str,
    index: Index,
    by_key: HashMap<String, SymbolId>,
}

pub(super) fn index(text: &str) -> Index {
    let scanned = scan_past_errors(text, MAX_ERRORS);
    let mut indexer = Indexer { text, index: Index::default(), by_key: HashMap::new() };
    let tokens = &scanned.tokens[..scanned.tokens.len() - 1];
    indexer.words(tokens, &scanned.passed_over);
    let statements = indexer.statements(tokens);
    // A symbol is declared by its `%token` or its rule, and only without those by a precedence line.
    statements.iter().for_each(|statement| indexer.declare(statement));
    statements.iter().for_each(|statement| indexer.declare_by_precedence(statement));
    statements.iter().for_each(|statement| indexer.refer(statement));
    indexer.index
}

impl<'a> Indexer<'a> {
    fn text(&self, token: &Token) -> &'a str {
        &self.text[token.loc.range()]
    }

    /// `'\n'` and `'\012'` are one token.
    fn key(&self, token: &Token) -> String {
        match token.kind {
            TokenKind::Character => format!("'{}", unquote(self.text(token))),
            _ => self.text(token).into(),
        }
    }

    fn symbol(&self, token: &Token) -> Option<SymbolId> {
        self.by_key.get(&self.key(token)).copied()
    }

    fn intern(&mut self, token: &Token, class: Class, item: Option<Loc>) -> SymbolId {
        self.symbol(token).unwrap_or_else(|| {
            let id =
                self.index.add(Symbol { item, ..Symbol::new(self.text(token), class, token.loc) });
            self.by_key.insert(self.key(token), id);
            id
        })
    }

    fn words(&mut self, tokens: &[Token], passed_over: &[Loc]) {
        for token in tokens {
            match token.kind {
                TokenKind::Directive => self.index.words.push((token.loc, Class::Keyword)),
                TokenKind::SectionMark => self.index.rules_start = Some(token.loc),
                TokenKind::Code => self.index.code.push(token.loc),
                _ => {}
            }
        }
        for &loc in passed_over {
            match self.text.as_bytes()[loc.range()] {
                [b'/', ..] => self.index.words.push((loc, Class::Comment)),
                [b'%', ..] => self.index.code.push(loc),
                _ => {}
            }
        }
    }

    fn statements<'t>(&self, tokens: &'t [Token]) -> Vec<Statement<'t>> {
        let rules_start = self.index.rules_start.unwrap_or_default();
        let opens = |token: &Token| match token.kind {
            TokenKind::Directive => token.loc < rules_start || !IN_RULE.contains(&self.text(token)),
            kind => matches!(kind, TokenKind::LeftSide | TokenKind::SectionMark),
        };
        let runs = tokens.chunk_by(|_, next| !opens(next));
        runs.map(|run| Statement { opening: run[0], rest: &run[1..] }).collect()
    }

    fn declare(&mut self, statement: &Statement<'_>) {
        if statement.opening.kind == TokenKind::LeftSide {
            self.intern(&statement.opening, Class::Rule, Some(statement.loc()));
        } else if TOKEN.contains(&self.text(&statement.opening)) {
            let mut named = None;
            for token in statement.symbols() {
                match named.take() {
                    Some(id) if token.kind == TokenKind::String => {
                        self.by_key.entry(self.key(token)).or_insert(id);
                        let alias = self.text(token);
                        self.index.symbols[id.index()].signature.extend([" ", alias]);
                    }
                    _ => named = Some(self.intern(token, Class::Token, Some(token.loc))),
                }
            }
        }
    }

    fn declare_by_precedence(&mut self, statement: &Statement<'_>) {
        if PRECEDENCE.contains(&self.text(&statement.opening)) {
            let (keyword, loc) = (statement.opening.loc, statement.loc());
            let words = statement.symbols().last().map_or(keyword, |last| keyword.to(last.loc));
            self.index.precedence.push(PrecedenceLine { keyword, words, loc });
            statement
                .symbols()
                .for_each(|token| _ = self.intern(token, Class::Token, Some(token.loc)));
        }
    }

    fn refer(&mut self, statement: &Statement<'_>) {
        let opening = self.text(&statement.opening);
        if statement.opening.kind == TokenKind::LeftSide {
            self.occurs(&statement.opening);
            for alternative in statement.rest.split(|token| token.kind == TokenKind::Bar) {
                self.named_references(&statement.opening, alternative);
            }
        } else if ![&PRECEDENCE[..], &TOKEN, &LISTS].iter().any(|some| some.contains(&opening)) {
            return;
        }
        let is_typing = !matches!(opening, "%destructor" | "%printer") && opening.starts_with('%');
        let mut tag = None;
        for token in statement.rest {
            if token.kind == TokenKind::Tag && is_typing {
                let text = self.text(token);
                tag = Some(text[1..text.len() - 1].trim());
            } else if is_symbol(token)
                && let (Some(id), Some(tag)) = (self.occurs(token), tag)
            {
                self.index.symbols[id.index()].value_type = Some(tag.into());
            }
        }
    }

    fn occurs(&mut self, token: &Token) -> Option<SymbolId> {
        let symbol = match token.kind {
            TokenKind::Name if self.text(token) == "error" => {
                self.index.words.push((token.loc, Class::Keyword));
                return None;
            }
            TokenKind::Name | TokenKind::LeftSide => self.symbol(token),
            _ => Some(self.intern(token, Class::Token, None)),
        };
        let is_declaration = token.kind == TokenKind::LeftSide
            || symbol.is_some_and(|id| self.index[id].loc == token.loc);
        self.index.occurrences.push(Occurrence { loc: token.loc, symbol, is_declaration });
        symbol
    }

    /// Bison lets an action write `$expr` or `@expr` for a symbol of its alternative.
    fn named_references(&mut self, left: &Token, alternative: &[Token]) {
        for code in alternative.iter().filter(|token| token.kind == TokenKind::Code) {
            let text = self.text(code);
            for (sigil, _) in text.match_indices(['$', '@']) {
                let rest = text[sigil + 1..].trim_start_matches('[');
                let marks = if text[sigil + 1..].starts_with('[') { "_.-" } else { "_" };
                let name = rest.split(|c: char| !c.is_alphanumeric() && !marks.contains(c)).next();
                let mut symbols = alternative.iter().filter(|it| is_symbol(it)).chain([left]);
                if let Some(named) = symbols.find(|token| Some(self.text(token)) == name) {
                    let start = code.loc.range().end - rest.len();
                    let loc = Loc::new(start, start + self.text(named).len());
                    let symbol = self.symbol(named);
                    self.index.occurrences.push(Occurrence { loc, symbol, is_declaration: false });
                }
            }
        }
    }
}
