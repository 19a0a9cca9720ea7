//! A TOML document, which borrows from its text where it can.

use crate::datetime::Datetime;
use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::{Index, IndexMut};

pub type Text<'a> = Cow<'a, str>;

pub enum Value<'a> {
    String(Text<'a>),
    Integer(i64),
    Float(f64),
    Bool(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(TableId),
    /// An array made by `[[headers]]`, the only sort that may grow. It is never empty.
    Tables(Vec<TableId>),
}

/// All the tables. A later line may add to almost any of them, so they are known by number.
pub struct Document<'a> {
    tables: Vec<Table<'a>>,
}

#[derive(Clone, Copy)]
pub struct TableId(usize);

impl TableId {
    pub const ROOT: Self = Self(0);
}

impl Document<'_> {
    pub fn new() -> Self {
        let mut document = Self { tables: Vec::new() };
        document.add_table(Origin::Header, Depth(0));
        document
    }

    pub fn add_table(&mut self, origin: Origin, depth: Depth) -> TableId {
        self.tables.push(Table { origin, depth, entries: Vec::new(), positions: None });
        TableId(self.tables.len() - 1)
    }
}

impl<'a> Index<TableId> for Document<'a> {
    type Output = Table<'a>;

    fn index(&self, id: TableId) -> &Table<'a> {
        &self.tables[id.0]
    }
}

impl IndexMut<TableId> for Document<'_> {
    fn index_mut(&mut self, id: TableId) -> &mut Self::Output {
        &mut self.tables[id.0]
    }
}

/// How a table came to be, which decides what may add to it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// `a` in `[a.b]`: it exists, but is not defined yet.
    Implied,
    /// `[a]` or `[[a]]`
    Header,
    /// `a` in `a.b = 1`
    Dotted,
    /// `a = {}`
    Inline,
}

/// How many tables and arrays are around one. It is bounded, so code may recurse over a document.
#[derive(Clone, Copy)]
pub struct Depth(u16);

impl Depth {
    const LIMIT: u16 = 256;

    pub fn deeper(self) -> Result<Self, String> {
        if self.0 == Self::LIMIT {
            return Err(format!("nested too deeply: the limit is {} levels", Self::LIMIT));
        }
        Ok(Self(self.0 + 1))
    }
}

pub struct Table<'a> {
    pub origin: Origin,
    pub depth: Depth,
    entries: Vec<(Text<'a>, Value<'a>)>,
    /// Where each key is in `entries`, once there are too many to search.
    positions: Option<HashMap<Text<'a>, usize>>,
}

impl<'a> Table<'a> {
    /// Comparing this many keys costs about as much as hashing one and storing it.
    const SMALL: usize = 32;

    /// In the order of the text.
    pub fn entries(&self) -> &[(Text<'a>, Value<'a>)] {
        &self.entries
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value<'a>> {
        let position = match &self.positions {
            Some(positions) => *positions.get(key)?,
            None => self.entries.iter().position(|(known, _)| known == key)?,
        };
        Some(&mut self.entries[position].1)
    }

    /// Adds a key that the table does not have.
    pub fn push(&mut self, key: Text<'a>, value: Value<'a>) {
        self.entries.push((key, value));
        if self.entries.len() > Self::SMALL {
            let positions = self.positions.get_or_insert_default();
            for position in positions.len()..self.entries.len() {
                positions.insert(self.entries[position].0.clone(), position);
            }
        }
    }
}
