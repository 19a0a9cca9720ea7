//! A grammar's terminals: what messages call them, and what recovery needs to know of them.

use crate::record::{Array, Extent, NameId, Reader, Writer, packed_as, record};
use crate::{TerminalId, TokenKind};
use alloc::string::String;
use alloc::vec::Vec;

/// The terminals of a grammar, and the labels of its rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vocabulary {
    /// Indexed by [`TerminalId`].
    pub terminals: Vec<Terminal>,
    /// The terminal `error`, if an alternative has it.
    pub error: Option<TerminalId>,
    /// Of two with the same set, the earlier is used.
    pub labels: Vec<Label>,
    /// The tokens that enclose something.
    pub pairs: Vec<Pair>,
}

record! {
    /// Two tokens that enclose something, such as `(` and `)`, or `if` and `end`.
    #[derive(PartialOrd, Ord)]
    pub struct Pair {
        /// The first.
        pub opener: TokenKind,
        /// The last.
        pub closer: TokenKind,
        /// Whether the opener has no other use, as `<` may have.
        pub always_opens: bool,
    }
}

/// A kind of token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    /// As `expected()` spells it: `"+"`, `Num` or `end of input`.
    pub name: String,
    /// What messages call it in place of its name.
    pub label: Option<String>,
    /// Whether it has a value when recovery inserts it.
    pub has_value: bool,
    /// Whether its name tells its text.
    pub is_literal: bool,
    /// For a soft keyword: what it is where it cannot come next.
    pub fallback: Option<TerminalId>,
}

/// What messages call the tokens that a rule can begin with, where all of them are expected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The rule's label.
    pub name: String,
    /// The rule's FIRST set.
    pub first: Vec<TerminalId>,
}

/// A sort of bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `( )`
    Round,
    /// `[ ]`
    Square,
    /// `{ }`
    Curly,
}

/// What a terminal is to the people who write the input. Recovery goes by it to guess at a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// An opening bracket.
    Open(Bracket),
    /// A closing bracket.
    Close(Bracket),
    /// A run of signs such as `+` and `=`.
    Operator,
    /// A token with a name, such as a number or an identifier.
    Named,
    /// A keyword, or any other literal.
    Other,
}

impl TokenClass {
    /// In the order of their packed numbers.
    const ALL: [Self; 11] = [
        Self::Semicolon,
        Self::Comma,
        Self::Open(Bracket::Round),
        Self::Open(Bracket::Square),
        Self::Open(Bracket::Curly),
        Self::Close(Bracket::Round),
        Self::Close(Bracket::Square),
        Self::Close(Bracket::Curly),
        Self::Operator,
        Self::Named,
        Self::Other,
    ];

    /// What the spelling of a terminal suggests.
    pub fn of(terminal: &Terminal) -> Self {
        match terminal.name.trim_matches(['"', '\'']) {
            ";" => Self::Semicolon,
            "," => Self::Comma,
            "(" => Self::Open(Bracket::Round),
            "[" => Self::Open(Bracket::Square),
            "{" => Self::Open(Bracket::Curly),
            ")" => Self::Close(Bracket::Round),
            "]" => Self::Close(Bracket::Square),
            "}" => Self::Close(Bracket::Curly),
            text if !text.is_empty() && text.chars().all(|c| "+-*/%^&|<>=!~".contains(c)) => {
                Self::Operator
            }
            _ if !terminal.is_literal || terminal.name.starts_with(char::is_alphanumeric) => {
                Self::Named
            }
            _ => Self::Other,
        }
    }
}

packed_as!(
    TokenClass as u8,
    |class| TokenClass::ALL.iter().position(|&known| known == class).unwrap_or_default() as u8,
    |number| TokenClass::ALL[usize::from(number)],
);

record! {
    struct TerminalRecord {
        name: NameId,
        label: Option<NameId>,
        has_value: bool,
        is_literal: bool,
        class: TokenClass,
    }

    struct LabelRecord {
        name: NameId,
        first: Extent,
    }
}

/// A [`Vocabulary`], as the runtime reads it.
#[derive(Clone, Copy, Debug)]
pub struct PackedVocabulary<'t> {
    names: &'t [&'static str],
    terminals: Array<'t, TerminalRecord>,
    /// By terminal, as far as the last soft keyword.
    fallbacks: Array<'t, Option<TokenKind>>,
    /// One kind or none.
    error: Array<'t, TokenKind>,
    labels: Array<'t, LabelRecord>,
    first_sets: Array<'t, TokenKind>,
    pairs: Array<'t, Pair>,
}

/// A [`Terminal`], as the runtime sees it.
#[derive(Clone, Copy, Debug)]
pub struct TerminalInfo {
    /// See [`Terminal::name`].
    pub name: &'static str,
    /// See [`Terminal::label`].
    pub label: Option<&'static str>,
    /// See [`Terminal::has_value`].
    pub has_value: bool,
    /// See [`Terminal::is_literal`].
    pub is_literal: bool,
    /// What its spelling suggests that it is.
    pub class: TokenClass,
}

/// A [`Label`], as the runtime sees it.
#[derive(Clone, Copy, Debug)]
pub struct LabelInfo<'t> {
    /// See [`Label::name`].
    pub name: &'static str,
    first: Array<'t, TokenKind>,
}

impl LabelInfo<'_> {
    /// See [`Label::first`].
    pub fn first(&self) -> impl ExactSizeIterator<Item = TokenKind> {
        self.first.iter()
    }
}

impl Vocabulary {
    pub(crate) fn write(&self, writer: &mut Writer) {
        let (mut terminals, mut fallbacks) = (Vec::new(), Vec::new());
        for terminal in &self.terminals {
            terminals.push(TerminalRecord {
                name: writer.name(&terminal.name),
                label: terminal.label.as_ref().map(|label| writer.name(label)),
                has_value: terminal.has_value,
                is_literal: terminal.is_literal,
                class: TokenClass::of(terminal),
            });
            fallbacks.push(terminal.fallback.map(TokenKind::from));
        }
        // With an entry for every kind or for none, the test of the length always comes out the same.
        if fallbacks.iter().all(Option::is_none) {
            fallbacks.clear();
        }
        let (mut labels, mut first_sets) = (Vec::new(), Vec::new());
        for Label { name, first } in &self.labels {
            let first = Extent::append(&mut first_sets, first.iter().copied().map(TokenKind::from));
            labels.push(LabelRecord { name: writer.name(name), first });
        }
        writer.array(&terminals);
        writer.array(&fallbacks);
        writer.array(self.error.map(TokenKind::from).as_slice());
        writer.array(&labels);
        writer.array(&first_sets);
        writer.array(&self.pairs);
    }
}

impl<'t> PackedVocabulary<'t> {
    pub(crate) const fn read(reader: &mut Reader<'t>, names: &'t [&'static str]) -> Self {
        Self {
            names,
            terminals: reader.array(),
            fallbacks: reader.array(),
            error: reader.array(),
            labels: reader.array(),
            first_sets: reader.array(),
            pairs: reader.array(),
        }
    }

    /// The kind of every terminal, the end of the input first.
    pub fn kinds(&self) -> impl Iterator<Item = TokenKind> + use<> {
        (0..self.terminals.len() as u16).map(TokenKind)
    }

    /// What is known of a kind. An invalid token is described as well as a terminal.
    pub fn terminal(&self, kind: TokenKind) -> TerminalInfo {
        let Some(record) = self.terminals.get(kind.index()) else {
            let (name, class) = ("invalid token", TokenClass::Other);
            return TerminalInfo { name, label: None, has_value: false, is_literal: false, class };
        };
        TerminalInfo {
            name: self.names[record.name.index()],
            label: record.label.map(|label| self.names[label.index()]),
            has_value: record.has_value,
            is_literal: record.is_literal,
            class: record.class,
        }
    }

    /// See [`Terminal::fallback`].
    #[inline(always)]
    pub fn fallback(&self, kind: TokenKind) -> Option<TokenKind> {
        self.fallbacks.get(kind.index())?
    }

    /// See [`Vocabulary::error`].
    #[inline]
    pub fn error(&self) -> Option<TokenKind> {
        self.error.get(0)
    }

    /// See [`Vocabulary::pairs`].
    pub fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.pairs.iter()
    }

    /// The labels of rules, in order.
    pub fn labels(&self) -> impl Iterator<Item = LabelInfo<'t>> {
        self.labels.iter().map(|LabelRecord { name, first }| LabelInfo {
            name: self.names[name.index()],
            first: self.first_sets.slice(first),
        })
    }
}
