#![deny(unused_variables)]

fn take<T>(_: T) -> usize {
    0
}

grammar::grammar! {
    #[parser(deferred)]
    struct Moves;
    token Word -> String = s:r"[a-z]+" => s.into();

    pub S -> usize {
        "1" x:X[x.len] => take(x.text) + x.text.len(),
        "2" x:X[take(x.text)] => x.text.len(),
        "3" x:X[0] Y[x.text] => x.text.len(),
    }
    X[given: usize] -> { text: String, len: usize, late: usize } {
        "same" word:Word => { text: word, len: word.len(), late: given },
        "later" word:Word => { text: word, len: 0, late: given + word.len() },
        "type" => { text: 1, len: 0, late: given },
    }
    Y[text: String] { "y" }
}

grammar::grammar! {
    #[parser(deferred)]
    struct Unused;
    pub S -> u8 { x:X => 0 }
    X -> { a: u8, b: u8 } { word:"x" => { a: 1, b: 2 } }
}

fn main() {}
