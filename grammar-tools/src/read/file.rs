//! What every reader gives.

use grammar_core::{Diagnostic, Grammar, Loc, LrKind, ProductionId, TerminalId};

/// The conflicts that a file declares, to be settled as yacc settles them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expect {
    /// The count of `%expect`.
    pub shift_reduce: usize,
    /// The count of `%expect-rr`.
    pub reduce_reduce: usize,
    /// The first of those declarations.
    pub loc: Loc,
}

/// An action symbol `{word}` of a translation grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// How many symbols of its production come before it.
    pub position: usize,
    /// What it puts out, without the braces.
    pub word: String,
}

/// A grammar, with all else that its file says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GrammarFile {
    /// The rules. Textbook action symbols are not among their symbols.
    pub grammar: Grammar,
    /// The construction that `%define lr.type` asks for.
    pub kind: Option<LrKind>,
    /// `%expect` and `%expect-rr`.
    pub expect: Option<Expect>,
    /// The count of an `%expect-rr` that binds nothing, since the parser is not GLR. Without `%expect`,
    /// that many conflicts are no fault, and nor are none.
    pub tolerated_reduce_reduce: usize,
    /// Whether `%define lr.keep-unreachable-state` has the conflicts of every state count.
    pub keeps_unreachable_states: bool,
    /// By production: its textbook action symbols, in order.
    pub outputs: Vec<Vec<Output>>,
    /// By production: its yacc action, braces included. A mid-rule action is its marker's.
    pub code: Vec<Option<Loc>>,
    /// By production: the terminal that its `%prec` names.
    pub prec: Vec<Option<TerminalId>>,
    /// By production: its `%dprec`. The highest of a rule that has several levels is preferred.
    pub(crate) dprec: Vec<Option<u32>>,
    /// Where `%glr-parser` is.
    pub glr: Option<Loc>,
    /// Where each `%merge` is.
    pub merges: Vec<Loc>,
    /// By terminal: every way in which the file spells it, such as `PLUS` and `"+"`.
    pub spellings: Vec<Vec<String>>,
    /// A terminal by which rules name the end of the input: `$`, or yacc's token numbered 0. In
    /// [`grammar`](Self::grammar) it is an ordinary terminal, since nothing can read past the end.
    pub end_marker: Option<TerminalId>,
    /// What was passed over or looks like a mistake, in the order of the text.
    pub warnings: Vec<Diagnostic>,
}

impl GrammarFile {
    /// A production's `%dprec`.
    pub fn dprec(&self, production: ProductionId) -> Option<u32> {
        self.dprec.get(production.index()).copied().flatten()
    }
}

impl From<Grammar> for GrammarFile {
    /// A file that says nothing but its rules.
    fn from(grammar: Grammar) -> Self {
        let productions = grammar.productions().len();
        let named = grammar.terminals()[1..].iter().map(|terminal| vec![terminal.name.clone()]);
        Self {
            outputs: vec![Vec::new(); productions],
            code: vec![None; productions],
            prec: vec![None; productions],
            spellings: [Vec::new()].into_iter().chain(named).collect(),
            grammar,
            ..Self::default()
        }
    }
}

/// The text that a terminal's spelling stands for: `'\n'` is a line feed, and `id` is `id`.
///
/// ```
/// use grammar_tools::read::unquote;
///
/// assert_eq!([unquote("'+'"), unquote(r#""\x41\"""#), unquote("E'")], ["+", "A\"", "E'"]);
/// ```
pub fn unquote(spelling: &str) -> String {
    let between = |quote| spelling.strip_prefix(quote)?.strip_suffix(quote);
    let Some(mut rest) = between('"').or_else(|| between('\'')) else {
        return spelling.into();
    };
    let mut text = String::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (c, length) = escape(escaped).unwrap_or(('\\', 0));
        text.push_str(plain);
        text.push(c);
        rest = &escaped[length..];
    }
    text + rest
}

/// The character of a C escape, and how many bytes it takes after its backslash.
fn escape(text: &str) -> Option<(char, usize)> {
    let number = |skip: usize, most: usize, radix: u32| {
        let length = text[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&text[skip..skip + length], radix).ok()?;
        Some((char::from_u32(code)?, skip + length))
    };
    let c = match text.chars().next()? {
        '0'..='7' => return number(0, 3, 8),
        'x' | 'U' => return number(1, 8, 16),
        'u' => return number(1, 4, 16),
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        same @ ('\\' | '\'' | '"' | '?') => same,
        _ => return None,
    };
    Some((c, 1))
}
