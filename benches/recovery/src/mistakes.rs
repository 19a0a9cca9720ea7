//! Seeded one-token mistakes.

use crate::parsers::{is_valid, tokens};
use fastrand::Rng;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

const MISTAKES: usize = 10_000;

/// One of each token of Lox.
const VOCABULARY: &str = r#"( ) { } , . ; + - * / ! != = == < <= > >= name "text" 1
    and class else false for fun if nil or print return super this true var while"#;

/// A program with a token deleted, inserted or replaced. It may still be valid.
pub struct Mistake {
    pub original: String,
    pub text: String,
    /// The part of the original that was replaced. It is empty for an insertion.
    replaced: Range<usize>,
}

impl Mistake {
    /// Where a part of the original is now, unless the mistake is inside it.
    pub fn moved(&self, Range { start, end }: Range<usize>) -> Option<Range<usize>> {
        if end <= self.replaced.start {
            return Some(start..end);
        }
        let moved = |offset| offset + self.text.len() - self.original.len();
        (start >= self.replaced.end).then(|| moved(start)..moved(end))
    }

    /// Whether it is a token that was inserted right before the one at `offset` in the original.
    pub fn is_inserted_at(&self, offset: usize) -> bool {
        self.replaced == (offset..offset)
    }
}

/// The same mistakes each time, in the valid programs of the corpus.
pub fn seeded() -> Vec<Mistake> {
    let Some(corpus) = env::var_os("GRAMMAR_CORPUS") else {
        eprintln!("GRAMMAR_CORPUS must name a folder with Lox programs under lox/");
        process::exit(2);
    };
    let texts = lox_files(&Path::new(&corpus).join("lox")).into_iter().map(fs::read_to_string);
    let programs: Vec<Program> =
        texts.map(Result::unwrap).filter(|text| is_valid(text)).filter_map(Program::new).collect();
    println!("{MISTAKES} mistakes in {} programs", programs.len());
    let random = &mut Rng::with_seed(1);
    (0..MISTAKES).map(|_| pick(&programs, random).with_mistake(random)).collect()
}

/// A valid program with at least one token.
pub struct Program {
    pub text: String,
    tokens: Vec<Range<usize>>,
}

impl Program {
    pub fn new(text: String) -> Option<Self> {
        let tokens = tokens(&text);
        (!tokens.is_empty()).then_some(Self { text, tokens })
    }

    /// A deletion, an insertion and a replacement are each as likely.
    pub fn with_mistake(&self, random: &mut Rng) -> Mistake {
        let vocabulary: Vec<&str> = VOCABULARY.split_whitespace().collect();
        let Range { start, end } = *pick(&self.tokens, random);
        let (word, end) = match random.u32(..3) {
            0 => ("", end),
            1 => (*pick(&vocabulary, random), start),
            _ => (*pick(&vocabulary, random), end),
        };
        let text = format!("{} {word} {}", &self.text[..start], &self.text[end..]);
        Mistake { original: self.text.clone(), text, replaced: start..end }
    }
}

/// The choice is the same for every word size.
pub fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> &'a T {
    &items[random.u32(..items.len() as u32) as usize]
}

fn lox_files(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in folder.read_dir().expect("the corpus has lox/").map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(lox_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "lox") {
            found.push(path);
        }
    }
    found.sort();
    found
}
