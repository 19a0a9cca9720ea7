//! What keys and headers mean: which of them may define a table, and which may add to one.

use crate::document::{Depth, Document, Origin, TableId, Text, Value};

/// A key in a table, which may have no value yet.
pub struct Slot<'a> {
    pub table: TableId,
    pub key: Text<'a>,
}

pub struct Builder<'a> {
    document: Document<'a>,
    section: TableId,
}

impl<'a> Builder<'a> {
    pub fn new() -> Self {
        Self { document: Document::new(), section: TableId::ROOT }
    }

    pub fn finish(self) -> Document<'a> {
        self.document
    }

    /// The table of the latest header.
    pub fn section(&self) -> TableId {
        self.section
    }

    pub fn depth(&self, table: TableId) -> Depth {
        self.document[table].depth
    }

    /// `slot = value`
    pub fn define(&mut self, slot: Slot<'a>, value: Value<'a>) -> Result<(), String> {
        if self.get(&slot).is_some() {
            return Err(self.taken(&slot));
        }
        self.document[slot.table].push(slot.key, value);
        Ok(())
    }

    /// `{`, in a table or array at this depth
    pub fn inline_table(&mut self, depth: Depth) -> Result<TableId, String> {
        Ok(self.document.add_table(Origin::Inline, depth.deeper()?))
    }

    /// `slot.key = value`
    pub fn enter_by_dot(&mut self, slot: Slot<'a>) -> Result<TableId, String> {
        match self.get(&slot) {
            None => self.add_table(slot, Origin::Dotted),
            Some(&mut Value::Table(table)) => match self.document[table].origin {
                Origin::Implied | Origin::Dotted => {
                    self.document[table].origin = Origin::Dotted;
                    Ok(table)
                }
                Origin::Header | Origin::Inline => Err(self.taken(&slot)),
            },
            Some(_) => Err(self.taken(&slot)),
        }
    }

    /// `[slot.key]`
    pub fn enter_by_header(&mut self, slot: Slot<'a>) -> Result<TableId, String> {
        match self.get(&slot) {
            None => self.add_table(slot, Origin::Implied),
            Some(Value::Tables(tables)) => Ok(tables[tables.len() - 1]),
            Some(&mut Value::Table(table)) => match self.document[table].origin {
                Origin::Implied | Origin::Header | Origin::Dotted => Ok(table),
                Origin::Inline => Err(self.taken(&slot)),
            },
            Some(_) => Err(self.taken(&slot)),
        }
    }

    /// `[slot]`
    pub fn begin_table(&mut self, slot: Slot<'a>) -> Result<(), String> {
        self.section = match self.get(&slot) {
            None => self.add_table(slot, Origin::Header)?,
            Some(&mut Value::Table(table)) => match self.document[table].origin {
                Origin::Implied => {
                    self.document[table].origin = Origin::Header;
                    table
                }
                Origin::Header | Origin::Dotted | Origin::Inline => return Err(self.taken(&slot)),
            },
            Some(_) => return Err(self.taken(&slot)),
        };
        Ok(())
    }

    /// `[[slot]]`
    pub fn begin_element(&mut self, slot: Slot<'a>) -> Result<(), String> {
        let array = self.depth(slot.table).deeper()?;
        let element = self.document.add_table(Origin::Header, array.deeper()?);
        match self.get(&slot) {
            None => self.document[slot.table].push(slot.key, Value::Tables(vec![element])),
            Some(Value::Tables(tables)) => tables.push(element),
            Some(_) => return Err(self.taken(&slot)),
        }
        self.section = element;
        Ok(())
    }

    fn get(&mut self, slot: &Slot<'a>) -> Option<&mut Value<'a>> {
        self.document[slot.table].get_mut(&slot.key)
    }

    fn add_table(&mut self, slot: Slot<'a>, origin: Origin) -> Result<TableId, String> {
        let table = self.document.add_table(origin, self.depth(slot.table).deeper()?);
        self.document[slot.table].push(slot.key, Value::Table(table));
        Ok(table)
    }

    /// The message for a slot whose value is in the way.
    #[cold]
    fn taken(&mut self, slot: &Slot<'a>) -> String {
        let how = match self.get(slot) {
            Some(&mut Value::Table(table)) => match self.document[table].origin {
                Origin::Implied => "as a table",
                Origin::Header => "as a table with a header",
                Origin::Dotted => "as a table, by a dotted key",
                Origin::Inline => "as an inline table, which cannot be extended",
            },
            Some(Value::Tables(_)) => "as an array of tables",
            Some(Value::Array(_)) => "as an array, which cannot be extended",
            _ => "as a value",
        };
        format!("{:?} is already defined {how}", slot.key)
    }
}
