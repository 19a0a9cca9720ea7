//! Not a module of the test: rust-analyzer opens it, for what the Lox example does not use.

use grammar::grammar;

pub struct Scope<'names, T> {
    pub names: &'names [T],
    pub comments: Vec<String>,
}

fn closing_quote(_: &mut (), input: &str, at: usize) -> Option<usize> {
    input[at..].find('`')
}

grammar! {
    #[parser(ielr)]
    impl<'names, T: PartialEq<str>> Scope<'names, T>;

    skip r"\s+";
    skip comment:r"#.*" => self.comments.push(comment.into());
    /// A word in lower case.
    token Word = r"[a-z]+";
    token Known = word:Word if self.names.iter().any(|name| name == word);
    token Raw = scan(closing_quote);
    #[push(Quoted)]
    token Open = "<";
    mode Quoted {
        #[pop]
        token Close = ">";
    }

    pub Lines -> Vec<usize> { Line[1]* }

    Line[depth: usize] -> usize {
        "(" { let deeper: usize = depth + 1; } inner:Line[deeper] ")" => inner,
        (key, _):Pair<Word, Known> => key.len() + depth,
        "`" raw:Raw "`" {
            if raw.is_empty() {
                return Ok(());
            }
        } => span!().range().len(),
        Open Close => depth,
    }

    Pair<Key, Value> -> (Key, Value) { Key "=" Value }
}

grammar! {
    #[parser(deferred)]
    pub struct Table;

    pub Row -> String { cell:Cell[width] "|" width:Width => cell }
    Cell[columns: usize] -> String { text:r"[a-z]+" => format!("{text:columns$}") }
    Width -> usize {
        at @ digits:r"[0-9]+" => {
            if digits.len() > 3 {
                grammar::fail!(at, digits)
            } else {
                digits.parse()?
            }
        }
    }
}

pub enum Lexeme {
    Number(i64),
    Plus,
}

grammar! {
    pub struct External;
    type Token = Lexeme;

    token Number -> i64 = Lexeme::Number(number) => number;
    token "+" = Lexeme::Plus;

    pub Total -> i64 { terms:Number+ % "+" => terms.iter().sum() }
}

grammar! {
    #[parser(glr, recover)]
    pub struct Including;
    include "src/words.grammar";

    pub Shout -> String { quiet:Letters "!" => quiet.to_uppercase() }
}

grammar! {
    #[parser(deferred)]
    pub struct Binary;

    pub Fraction -> f64 { "." part:Bits[-part.length] => part.value }
    Bits[scale: i32] -> { length: i32, value: f64 } {
        "1" => { length: 1, value: 2f64.powi(scale) },
        rest:Bits[scale + 1] "0" => { length: rest.length + 1, value: rest.value },
    }
}
