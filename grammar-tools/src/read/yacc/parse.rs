//! The declarations and rules of a yacc file, as they are written.

use super::scan::{Token, TokenKind};
use super::symbols::{SymbolId, Symbols};
use crate::read::{Expect, limits, straighten, unquote};
use grammar_core::grammar::{Associativity, Precedence};
use grammar_core::{Diagnostic, Loc, LrKind};

/// Directives that leave the automaton alone, with spaces between them.
const IGNORED_DIRECTIVES: &str = "code debug defines destructor error-verbose file-prefix fixed-output-files \
    glr-parser header ident initial-action language lex-param locations name-prefix no-lines \
    nondeterministic-parser output param parse-param printer pure-parser require skeleton \
    token-table union verbose yacc";

/// One alternative. A mid-rule action is a rule of its own, for a marker.
pub(super) struct Rule {
    pub lhs: (SymbolId, Loc),
    pub rhs: Vec<SymbolId>,
    pub prec: Option<SymbolId>,
    pub dprec: Option<u32>,
    pub code: Option<Loc>,
    pub loc: Loc,
}

/// What a file says, before its names are checked.
#[derive(Default)]
pub(super) struct YaccFile {
    pub symbols: Symbols,
    pub rules: Vec<Rule>,
    pub starts: Vec<(SymbolId, Loc)>,
    pub first_left_side: Option<(SymbolId, Loc)>,
    pub kind: Option<LrKind>,
    pub expect: Option<Expect>,
    pub tolerated_reduce_reduce: usize,
    pub keeps_unreachable_states: bool,
    pub no_default_prec: bool,
    pub glr: Option<Loc>,
    pub merges: Vec<Loc>,
    pub warnings: Vec<Diagnostic>,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    levels: u32,
    markers: usize,
    /// The count and the place of `%expect-rr`.
    expect_rr: Option<(usize, Loc)>,
    written: YaccFile,
}

type Parsed<T = ()> = Result<T, Diagnostic>;

pub(super) fn parse(text: &str, tokens: &[Token]) -> Parsed<YaccFile> {
    let written = YaccFile::default();
    let mut parser =
        Parser { text, tokens, at: 0, levels: 0, markers: 0, expect_rr: None, written };
    parser.declarations()?;
    parser.rules()?;
    parser.apply_expect_rr();
    Ok(parser.written)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    fn take(&mut self, kinds: &[TokenKind]) -> Option<Token> {
        let token = Some(self.peek()).filter(|token| kinds.contains(&token.kind))?;
        self.at += 1;
        Some(token)
    }

    fn text(&self, token: Token) -> &'a str {
        &self.text[token.loc.range()]
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.kind {
            TokenKind::End => "the end of the grammar".into(),
            TokenKind::Code => "a block of code".into(),
            TokenKind::Tag => "a type".into(),
            _ => format!("`{}`", self.text(token)),
        };
        Diagnostic::error(token.loc, format!("expected {wanted}, found {found}"))
    }

    fn warn(&mut self, loc: Loc, message: String) {
        self.written.warnings.push(Diagnostic::warning(loc, message));
    }

    fn declarations(&mut self) -> Parsed {
        while self.take(&[TokenKind::SectionMark]).is_none() {
            if let Some(directive) = self.take(&[TokenKind::Directive]) {
                self.declaration(directive)?;
            } else if self.take(&[TokenKind::Semicolon]).is_none() {
                let error = self.unexpected("a declaration or `%%`");
                return Err(error.with_help(
                    "rules come after a line `%%`, and a title or other prose goes in `/* */`",
                ));
            }
        }
        Ok(())
    }

    fn declaration(&mut self, directive: Token) -> Parsed {
        match self.text(directive)[1..].replace('_', "-").as_str() {
            "token" | "term" | "0" => self.token_list(None)?,
            "left" | "<" => self.token_list(Some(Associativity::Left))?,
            "right" | ">" => self.token_list(Some(Associativity::Right))?,
            "nonassoc" | "binary" | "2" => self.token_list(Some(Associativity::NonAssoc))?,
            "precedence" => self.token_list(Some(Associativity::Unspecified))?,
            "nterm" | "type" => {
                while let Some((name, _)) = self.listed_symbol()? {
                    self.written.symbols[name].declared = true;
                }
            }
            "start" => {
                let first = self.symbol()?.ok_or_else(|| self.unexpected("the start symbol"))?;
                self.written.starts.push(first);
                while let Some(start) = self.symbol()? {
                    self.written.starts.push(start);
                }
            }
            which @ ("expect" | "expect-rr") => {
                let count = self.number()?.ok_or_else(|| self.unexpected("a number"))?;
                let loc = directive.loc.to(self.tokens[self.at - 1].loc);
                match which {
                    "expect" => {
                        self.written.expect =
                            Some(Expect { shift_reduce: count, reduce_reduce: 0, loc })
                    }
                    _ => self.expect_rr = Some((count, loc)),
                }
            }
            "define" => self.define()?,
            "default-prec" => self.written.no_default_prec = false,
            "no-default-prec" => self.written.no_default_prec = true,
            other => {
                if matches!(other, "glr-parser" | "nondeterministic-parser") {
                    self.written.glr = Some(directive.loc);
                }
                if !IGNORED_DIRECTIVES.split(' ').any(|known| known == other) {
                    self.unknown(directive);
                }
                use TokenKind::*;
                while self.take(&[Name, Character, String, Number, Code, Tag, Stray]).is_some() {}
            }
        }
        Ok(())
    }

    /// Bison heeds `%expect-rr` only in a GLR parser, which may be declared after it.
    fn apply_expect_rr(&mut self) {
        let Some((count, loc)) = self.expect_rr else { return };
        if self.written.glr.is_some() {
            let expect = self.written.expect.get_or_insert(Expect { loc, ..Expect::default() });
            (expect.reduce_reduce, expect.loc) = (count, expect.loc.min(loc));
        } else {
            self.written.tolerated_reduce_reduce = count;
            self.warn(loc, "`%expect-rr` applies only with `%glr-parser`".into());
        }
    }

    fn unknown(&mut self, directive: Token) {
        let message = format!("unknown directive `{}` is passed over", self.text(directive));
        self.warn(directive.loc, message);
    }

    fn define(&mut self) -> Parsed {
        let variable = self.take(&[TokenKind::Name, TokenKind::String]);
        let variable = variable.ok_or_else(|| self.unexpected("a variable's name"))?;
        let value =
            self.take(&[TokenKind::Name, TokenKind::String, TokenKind::Code, TokenKind::Number]);
        let name = unquote(self.text(variable)).replace('_', "-");
        if name.starts_with("lr.keep-unreachable-state") {
            self.written.keeps_unreachable_states =
                value.is_none_or(|value| !self.text(value).contains("false"));
        }
        if name != "lr.type" {
            return Ok(());
        }
        let value = value.unwrap_or(variable);
        let kind = self.text(value).trim_matches(['"', '{', '}', ' ']).to_lowercase();
        self.written.kind = Some(match kind.as_str() {
            "lalr" => LrKind::Lalr,
            "ielr" => LrKind::Ielr,
            "canonical-lr" | "canonical lr" => LrKind::Lr1,
            "lr(0)" => LrKind::Lr0,
            _ => {
                let message = "`lr.type` must be `lalr`, `ielr` or `canonical-lr`";
                return Err(Diagnostic::error(value.loc, message));
            }
        });
        Ok(())
    }

    /// The rest of a `%token` line, or with an associativity, of a precedence line.
    fn token_list(&mut self, associativity: Option<Associativity>) -> Parsed {
        self.levels += u32::from(associativity.is_some());
        while let Some((name, loc)) = self.listed_symbol()? {
            let numbered_zero = self.number()? == Some(0);
            let info = &mut self.written.symbols[name];
            info.token.get_or_insert(loc);
            info.numbered_zero |= numbered_zero;
            if let Some(associativity) = associativity {
                let precedence = Precedence { level: self.levels, associativity };
                if let Some((_, earlier)) = info.precedence.replace((precedence, loc)) {
                    return Err(second_precedence(&info.spelling, loc, earlier));
                }
            } else if self.peek().kind == TokenKind::String
                && !self.written.symbols[name].spelling.starts_with('"')
                && let Some((alias, loc)) = self.symbol()?
                && *self.written.symbols[alias].alias_of.get_or_insert(name) != name
            {
                let alias = &self.written.symbols[alias].spelling;
                self.warn(loc, format!("{alias} already stands for another token"));
            }
        }
        Ok(())
    }

    fn listed_symbol(&mut self) -> Parsed<Option<(SymbolId, Loc)>> {
        while self.take(&[TokenKind::Tag]).is_some() {}
        self.symbol()
    }

    fn symbol(&mut self) -> Parsed<Option<(SymbolId, Loc)>> {
        let Some(token) = self.take(&[TokenKind::Name, TokenKind::Character, TokenKind::String])
        else {
            return Ok(None);
        };
        let mut spelling = std::borrow::Cow::from(self.text(token));
        let mut chars = self.text(token).chars();
        if token.kind != TokenKind::Name
            && let (Some(open), Some(close)) = (chars.next(), chars.next_back())
        {
            spelling =
                format!("{}{}{}", straighten(open), chars.as_str(), straighten(close)).into();
        }
        if token.kind == TokenKind::Character && unquote(&spelling).chars().count() != 1 {
            let error = Diagnostic::error(token.loc, format!("{spelling} is not one character"));
            return Err(error.with_help("a longer token is written in double quotes"));
        }
        let most = limits::MAX_PRODUCTIONS + 2 * limits::MAX_TERMINALS;
        limits::check(self.written.symbols.infos.len(), most, "names", token.loc)?;
        Ok(Some((self.written.symbols.intern(&spelling, token.loc), token.loc)))
    }

    fn number(&mut self) -> Parsed<Option<usize>> {
        let Some(token) = self.take(&[TokenKind::Number]) else { return Ok(None) };
        let digits = self.text(token).to_lowercase();
        let hexadecimal = digits.strip_prefix("0x").map(|hex| usize::from_str_radix(hex, 16));
        let number = hexadecimal.unwrap_or_else(|| digits.parse()).map(Some);
        let message = || format!("`{}` is not a number in range", self.text(token));
        number.map_err(|_| Diagnostic::error(token.loc, message()))
    }

    fn rules(&mut self) -> Parsed {
        let mut lhs = None;
        while self.peek().kind != TokenKind::End {
            let opening = self.take(&[
                TokenKind::LeftSide,
                TokenKind::Bar,
                TokenKind::Directive,
                TokenKind::Semicolon,
            ]);
            match (opening, lhs) {
                (Some(token @ Token { kind: TokenKind::LeftSide, loc }), _) => {
                    let left = (self.written.symbols.intern(self.text(token), loc), loc);
                    self.written.first_left_side.get_or_insert(left);
                    self.alternative(*lhs.insert(left), loc)?;
                }
                (Some(Token { kind: TokenKind::Bar, loc }), Some(lhs)) => {
                    self.alternative(lhs, loc)?
                }
                (Some(token @ Token { kind: TokenKind::Directive, .. }), _) => {
                    self.declaration(token)?
                }
                (Some(Token { kind: TokenKind::Semicolon, .. }), _) => {}
                _ => {
                    self.at -= usize::from(opening.is_some());
                    return Err(self.unexpected("a rule, as in `name: symbols;`"));
                }
            }
        }
        if lhs.is_none() { Err(self.unexpected("a rule")) } else { Ok(()) }
    }

    fn alternative(&mut self, lhs: (SymbolId, Loc), opening: Loc) -> Parsed {
        let mut rule =
            Rule { lhs, rhs: Vec::new(), prec: None, dprec: None, code: None, loc: opening };
        let (mut written, mut empty) = (None::<Loc>, None);
        loop {
            let token = self.peek();
            if let Some((name, loc)) = self.symbol()? {
                self.make_marker(&mut rule)?;
                rule.rhs.push(name);
                written = Some(written.unwrap_or(loc).to(loc));
                continue;
            }
            match (token.kind, self.text(token)) {
                (TokenKind::Code, _) => {
                    self.make_marker(&mut rule)?;
                    rule.code = Some(token.loc);
                }
                (TokenKind::Directive, "%prec" | "%=") => {
                    self.at += 1;
                    self.prec(&mut rule, token.loc)?;
                    continue;
                }
                (TokenKind::Directive, "%empty") => empty = Some(token.loc),
                (
                    TokenKind::Directive,
                    name @ ("%dprec" | "%expect" | "%expect-rr" | "%expect_rr"),
                ) => {
                    self.at += 1;
                    let number = self.number()?.ok_or_else(|| self.unexpected("a number"))?;
                    if name == "%dprec" {
                        rule.dprec = Some(u32::try_from(number).unwrap_or(u32::MAX));
                    }
                    continue;
                }
                (TokenKind::Directive, "%merge") => self.written.merges.push(token.loc),
                (TokenKind::Tag, _) => {}
                (TokenKind::Directive, name) if !is_declaration(name) => self.unknown(token),
                (TokenKind::Number | TokenKind::Stray, _) => {
                    return Err(self.unexpected("a symbol, an action, `|` or `;`"));
                }
                _ => break,
            }
            self.at += 1;
        }
        if let (Some(empty), false) = (empty, rule.rhs.is_empty()) {
            return Err(Diagnostic::error(empty, "`%empty` in an alternative that is not empty"));
        }
        rule.loc = written.or(empty).unwrap_or(opening);
        self.push(rule)
    }

    fn prec(&mut self, rule: &mut Rule, directive: Loc) -> Parsed {
        let (name, loc) = self.symbol()?.ok_or_else(|| self.unexpected("a token after `%prec`"))?;
        self.written.symbols[name].token.get_or_insert(loc);
        match rule.prec.replace(name) {
            Some(_) => Err(Diagnostic::error(directive, "an alternative has only one `%prec`")),
            None => Ok(()),
        }
    }

    /// Something follows the rule's latest action, if it has one, so that is a mid-rule action.
    fn make_marker(&mut self, rule: &mut Rule) -> Parsed {
        let Some(loc) = rule.code.take() else { return Ok(()) };
        self.markers += 1;
        let name = self.written.symbols.intern(&format!("$@{}", self.markers), loc);
        self.written.symbols[name].is_marker = true;
        rule.rhs.push(name);
        self.push(Rule {
            lhs: (name, loc),
            rhs: Vec::new(),
            prec: None,
            dprec: None,
            code: Some(loc),
            loc,
        })
    }

    fn push(&mut self, rule: Rule) -> Parsed {
        limits::check(self.written.rules.len() + 1, limits::MAX_PRODUCTIONS, "rules", rule.loc)?;
        self.written.rules.push(rule);
        Ok(())
    }
}

/// Whether a directive ends the rule that it follows.
fn is_declaration(directive: &str) -> bool {
    let others = "token term left right nonassoc binary precedence nterm type start define \
        default-prec no-default-prec";
    others.split(' ').chain(IGNORED_DIRECTIVES.split(' ')).any(|known| known == &directive[1..])
}

pub(super) fn second_precedence(token: &str, loc: Loc, earlier: Loc) -> Diagnostic {
    Diagnostic::error(loc, format!("`{token}` is given a precedence twice"))
        .with_related(earlier, "its other precedence is here")
}
