//! Between the byte offsets of the tools and the lines and columns of the protocol.

use super::uri;
use grammar_tools::ide::{self, Class, Highlight, Workspace};
use lsp_types::{
    CompletionItemKind, Location, Position, Range, SemanticToken, SymbolKind, TextEdit, Uri,
};
use serde_json::{Map, Value, json};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The unit of a column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn units(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// A text, with where its lines begin.
pub struct Lines {
    pub text: String,
    encoding: Encoding,
    starts: Vec<usize>,
    /// Each character that is not ASCII, so that no column takes a walk along its line.
    wide: Vec<Wide>,
}

struct Wide {
    end: usize,
    /// By how much the bytes outnumber the units, from the start of the text to `end`.
    surplus: usize,
}

impl Lines {
    pub fn new(text: String, encoding: Encoding) -> Self {
        let (mut starts, mut wide, mut surplus) = (vec![0], Vec::new(), 0);
        for (at, character) in text.char_indices() {
            let end = at + character.len_utf8();
            if character == '\n' || character == '\r' && !text[end..].starts_with('\n') {
                starts.push(end);
            } else if !character.is_ascii() {
                surplus += character.len_utf8() - encoding.units(character);
                wide.push(Wide { end, surplus });
            }
        }
        Self { text, encoding, starts, wide }
    }

    /// A position past the end of its line, or inside a character, moves back.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let mut units = 0;
        let fits = |character: &char| {
            units += self.encoding.units(*character);
            !matches!(character, '\n' | '\r') && units <= position.character as usize
        };
        start + self.text[start..].chars().take_while(fits).map(char::len_utf8).sum::<usize>()
    }

    pub fn offsets(&self, range: Range) -> std::ops::Range<usize> {
        let [start, end] = [range.start, range.end].map(|position| self.offset(position));
        start.min(end)..start.max(end)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let units = |end: usize| {
            let before = &self.wide[..self.wide.partition_point(|wide| wide.end <= end)];
            end - before.last().map_or(0, |wide| wide.surplus)
        };
        Position::new(line as u32, (units(offset) - units(self.starts[line])) as u32)
    }

    pub fn range(&self, range: &std::ops::Range<usize>) -> Range {
        Range::new(self.position(range.start), self.position(range.end))
    }

    /// Not every client takes a token of several lines, so each line of one is a token.
    pub fn semantic_tokens(&self, highlights: &[Highlight]) -> Vec<SemanticToken> {
        let (mut tokens, mut last) = (Vec::new(), Position::default());
        for highlight in highlights {
            let mut at = highlight.range.start;
            for line in self.text[highlight.range.clone()].split('\n') {
                let Range { start, end } = self.range(&(at..at + line.len()));
                at += line.len() + 1;
                if line.is_empty() {
                    continue;
                }
                let column = if start.line == last.line { last.character } else { 0 };
                let name = appearance(highlight.class).token_type;
                tokens.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character - column,
                    length: end.character - start.character,
                    token_type: TOKEN_TYPES.iter().take_while(|&&it| it != name).count() as u32,
                    token_modifiers_bitset: highlight.is_declaration.into(),
                });
                last = start;
            }
        }
        tokens
    }
}

/// Converts places in any file of a workspace, and reads each file once.
pub struct Places<'a> {
    workspace: &'a Workspace,
    encoding: Encoding,
    /// The open documents keep the client's own spelling.
    open: &'a HashMap<PathBuf, Spelling>,
    lines: HashMap<PathBuf, Lines>,
}

/// How the client writes an open document.
#[derive(Clone)]
pub struct Spelling {
    pub uri: Uri,
    pub line_end: grammar_tools::source::LineEnd,
}

impl<'a> Places<'a> {
    pub fn new(
        workspace: &'a Workspace,
        encoding: Encoding,
        open: &'a HashMap<PathBuf, Spelling>,
    ) -> Self {
        Self { workspace, encoding, open, lines: HashMap::new() }
    }

    pub fn uri(&self, path: &Path) -> Option<Uri> {
        self.open.get(path).map(|open| open.uri.clone()).or_else(|| uri::from_path(path))
    }

    pub fn range(&mut self, location: &ide::Location) -> Range {
        let read = || {
            let text = self.workspace.read(&location.path).map(|source| source.text);
            Lines::new(text.unwrap_or_default(), self.encoding)
        };
        self.lines.entry(location.path.clone()).or_insert_with(read).range(&location.range)
    }

    pub fn location(&mut self, location: &ide::Location) -> Option<Location> {
        Some(Location::new(self.uri(&location.path)?, self.range(location)))
    }

    pub fn workspace_edit(&mut self, edits: &[ide::Edit]) -> Value {
        let mut changes = Map::new();
        for ide::Edit { location, text } in edits {
            let Some(Location { uri, range }) = self.location(location) else { continue };
            let open = self.open.get(&location.path);
            let text = open.map_or(text.clone(), |open| open.line_end.apply(text));
            if let Value::Array(list) = changes.entry(uri.as_str()).or_insert(json!([])) {
                list.push(json!(TextEdit::new(range, text)));
            }
        }
        json!({"changes": changes})
    }
}

/// The legend of semantic tokens.
pub const TOKEN_TYPES: [&str; 12] = [
    "function",
    "enumMember",
    "namespace",
    "macro",
    "typeParameter",
    "parameter",
    "property",
    "variable",
    "keyword",
    "string",
    "regexp",
    "comment",
];

/// The protocol's nearest words for a class.
pub struct Appearance {
    token_type: &'static str,
    pub symbol: SymbolKind,
    pub completion: CompletionItemKind,
}

pub fn appearance(class: Class) -> Appearance {
    use {CompletionItemKind as Item, SymbolKind as Symbol};
    let (token_type, symbol, completion) = match class {
        Class::Rule => ("function", Symbol::FUNCTION, Item::FUNCTION),
        Class::Token | Class::Precedence => ("enumMember", Symbol::ENUM_MEMBER, Item::ENUM_MEMBER),
        Class::Mode => ("namespace", Symbol::NAMESPACE, Item::MODULE),
        Class::Pattern => ("macro", Symbol::CONSTANT, Item::CONSTANT),
        Class::Parameter => ("typeParameter", Symbol::TYPE_PARAMETER, Item::TYPE_PARAMETER),
        Class::Attribute => ("parameter", Symbol::VARIABLE, Item::VARIABLE),
        Class::NamedAttribute => ("property", Symbol::FIELD, Item::FIELD),
        Class::Binding => ("variable", Symbol::VARIABLE, Item::VARIABLE),
        Class::Keyword => ("keyword", Symbol::KEY, Item::KEYWORD),
        Class::String => ("string", Symbol::STRING, Item::TEXT),
        Class::Regex => ("regexp", Symbol::STRING, Item::TEXT),
        Class::Comment => ("comment", Symbol::STRING, Item::TEXT),
    };
    Appearance { token_type, symbol, completion }
}
