//! Splits Unicode into classes of characters that no pattern tells apart.
//!
//! A lexer of bytes has the first 256 characters, each of which stands for its byte.

use super::spec::Unit;
use crate::id;
pub use grammar_tables::lexer::ClassId;
use std::collections::HashMap;

id! {
    /// Indexes the sets in [`CharSets`].
    pub(super) SetId
}

/// One past the last code point.
const CHARS_END: u32 = char::MAX as u32 + 1;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

/// The distinct sets of characters that the patterns mention, as sorted inclusive ranges.
#[derive(Default)]
pub(super) struct CharSets {
    sets: Vec<Vec<(char, char)>>,
    ids: HashMap<Vec<(char, char)>, SetId>,
}

impl CharSets {
    pub fn intern(&mut self, ranges: Vec<(char, char)>) -> SetId {
        let sets = &mut self.sets;
        *self.ids.entry(ranges).or_insert_with_key(|ranges| {
            sets.push(ranges.clone());
            SetId::new(sets.len() - 1)
        })
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// The coarsest alphabet, and the classes that make up each set.
    pub fn partition(&self, unit: Unit) -> (Alphabet, Vec<Vec<ClassId>>) {
        // Surrogates are not characters, so they go with the interval before them.
        let after = |last: char| match last as u32 + 1 {
            next if SURROGATES.contains(&next) => SURROGATES.end,
            next => next,
        };
        let mut cuts = vec![0, 128, if unit == Unit::Byte { 256 } else { CHARS_END }];
        for &(first, last) in self.sets.iter().flatten() {
            cuts.extend([first as u32, after(last)]);
        }
        cuts.sort_unstable();
        cuts.dedup();
        let intervals = |&(first, last): &(char, char)| {
            let index = |code: u32| cuts.partition_point(|&cut| cut < code);
            index(first as u32)..index(after(last))
        };
        let covered: Vec<Vec<usize>> =
            self.sets.iter().map(|set| set.iter().flat_map(intervals).collect()).collect();

        // Each set moves the intervals that it covers from their group into a new one.
        let mut group_of = vec![0; cuts.len() - 1];
        let mut moved_to = vec![0];
        for intervals in &covered {
            let first_new = moved_to.len();
            for &interval in intervals {
                let old = group_of[interval];
                if moved_to[old] < first_new {
                    moved_to[old] = moved_to.len();
                    moved_to.push(0);
                }
                group_of[interval] = moved_to[old];
            }
        }

        let mut class_of = vec![None; moved_to.len()];
        let mut alphabet = Alphabet { runs: Vec::new(), classes: 0, unit };
        for (&group, &start) in group_of.iter().zip(&cuts) {
            let class = *class_of[group].get_or_insert_with(|| {
                alphabet.classes += 1;
                ClassId::new(alphabet.classes - 1)
            });
            alphabet.runs.push((start, class));
        }
        let members = covered.iter().map(|intervals| {
            let mut classes: Vec<_> = intervals.iter().map(|&at| alphabet.runs[at].1).collect();
            classes.sort_unstable();
            classes.dedup();
            classes
        });
        let members = members.collect();
        (alphabet, members)
    }
}

/// The class of every character.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The first code point of each run of one class, in order. A run starts at 128.
    runs: Vec<(u32, ClassId)>,
    classes: usize,
    unit: Unit,
}

impl Alphabet {
    /// How many classes there are.
    pub fn classes(&self) -> usize {
        self.classes
    }

    /// What its characters stand for.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The characters that the lexer sees in `text`.
    pub fn characters(&self, text: &str) -> Vec<char> {
        match self.unit {
            Unit::Character => text.chars().collect(),
            Unit::Byte => text.bytes().map(char::from).collect(),
        }
    }

    /// The input in which the lexer sees `characters`.
    pub fn encode(&self, characters: &str) -> Vec<u8> {
        match self.unit {
            Unit::Character => characters.into(),
            Unit::Byte => characters.chars().map(|character| character as u8).collect(),
        }
    }

    /// That input as a literal, for a message.
    pub(super) fn quote(&self, characters: &str) -> String {
        match String::from_utf8(self.encode(characters)) {
            Ok(text) => format!("{text:?}"),
            Err(bytes) => format!("b\"{}\"", bytes.as_bytes().escape_ascii()),
        }
    }

    /// The class of a character.
    pub fn class(&self, character: char) -> ClassId {
        self.runs[self.runs.partition_point(|run| run.0 <= character as u32) - 1].1
    }

    /// The runs beyond ASCII, in order: the first code point of each, and its class.
    pub fn wide_runs(&self) -> &[(u32, ClassId)] {
        &self.runs[self.runs.partition_point(|run| run.0 < 128)..]
    }

    /// The member of a class that reads best in an example.
    pub fn example(&self, class: ClassId) -> char {
        let firsts = self.runs.iter().filter_map(|run| char::from_u32(run.0));
        let mut candidates = ('a'..='z').chain('0'..='9').chain(' '..='~').chain(firsts);
        candidates.find(|&character| self.class(character) == class).unwrap_or_default()
    }
}
