//! All that the runtime knows of a parser, and the one way to build that.
//!
//! The macro, the command and the tests each fill in a [`Description`] and pack it. The macro emits
//! the result as literals. The others keep it, as [`OwnedTables`].

use crate::chains::{Chains, PackedChains};
use crate::fields::{Fields, PackedFields};
use crate::machine::{Machine, PackedMachine};
use crate::productions::{PackedProductions, Productions};
use crate::record::{Reader, Writer};
use crate::vocabulary::{PackedVocabulary, Vocabulary};
use alloc::string::String;
use alloc::vec::Vec;

/// A parser, as plain data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    /// What decides the parse.
    pub machine: Machine,
    /// What explains its errors.
    pub vocabulary: Vocabulary,
    /// What makes a derivation of it. It may be left empty if none is recorded.
    pub productions: Productions,
    /// What names the children of a tree's nodes.
    pub fields: Fields,
    /// The nodes of a tree that its derivations leave out.
    pub chains: Chains,
    /// How many entries the machine's stack may hold above its first.
    pub max_depth: u32,
    /// What recovery runs on, if not on `machine`.
    pub recovery: Option<RecoveryMachine>,
}

/// A machine of the same language that every kind of parser has, so that they all take the same
/// `error` alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RecoveryMachine {
    /// The machine.
    pub machine: Machine,
    /// See [`Description::max_depth`].
    pub max_depth: u32,
}

/// The arguments of [`ParserTables::new`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackedParser {
    /// The tables.
    pub bytes: Vec<u8>,
    /// The names that they refer to.
    pub names: Vec<String>,
}

/// A [`Description`], as the runtime reads it.
#[derive(Clone, Copy, Debug)]
pub struct ParserTables<'t> {
    /// See [`Description::machine`].
    pub machine: PackedMachine<'t>,
    /// See [`Description::vocabulary`].
    pub vocabulary: PackedVocabulary<'t>,
    /// See [`Description::productions`].
    pub productions: PackedProductions<'t>,
    /// See [`Description::fields`].
    pub fields: PackedFields<'t>,
    /// See [`Description::chains`].
    pub chains: PackedChains<'t>,
    /// See [`Description::max_depth`].
    pub max_depth: u32,
    /// A packed [`RecoveryMachine`], or nothing.
    pub recovery: &'t [u8],
}

impl Description {
    /// Packs all of it.
    pub fn pack(&self) -> PackedParser {
        let mut writer = Writer::default();
        self.machine.write(&mut writer);
        self.vocabulary.write(&mut writer);
        self.productions.write(&mut writer);
        self.fields.write(&mut writer);
        self.chains.write(&mut writer);
        writer.number(self.max_depth);
        if let Some(RecoveryMachine { machine, max_depth }) = &self.recovery
            && (machine, max_depth) != (&self.machine, &self.max_depth)
        {
            machine.write(&mut writer);
            writer.number(*max_depth);
        }
        PackedParser { bytes: writer.bytes, names: writer.names }
    }
}

impl<'t> ParserTables<'t> {
    /// Reads what [`Description::pack`] wrote.
    pub const fn new(bytes: &'t [u8], names: &'t [&'static str]) -> Self {
        let reader = &mut Reader(bytes);
        Self {
            machine: PackedMachine::read(reader),
            vocabulary: PackedVocabulary::read(reader, names),
            productions: PackedProductions::read(reader, names),
            fields: PackedFields::read(reader, names),
            chains: PackedChains::read(reader),
            max_depth: reader.number(),
            recovery: reader.0,
        }
    }

    /// The tables on which recovery runs.
    #[must_use]
    pub fn for_recovery(&self) -> Self {
        match &mut Reader(self.recovery) {
            Reader([]) => *self,
            reader => Self {
                machine: PackedMachine::read(reader),
                max_depth: reader.number().max(self.max_depth),
                ..*self
            },
        }
    }
}

/// Tables that were built at run time.
#[derive(Clone, Debug)]
pub struct OwnedTables {
    bytes: Vec<u8>,
    names: Vec<&'static str>,
}

impl OwnedTables {
    /// Errors and trees hand out names as `&'static str`, so `intern` must keep each for good.
    pub fn new(description: &Description, intern: impl FnMut(String) -> &'static str) -> Self {
        let PackedParser { bytes, names } = description.pack();
        Self { bytes, names: names.into_iter().map(intern).collect() }
    }

    /// The tables, for the runtime to read.
    pub fn tables(&self) -> ParserTables<'_> {
        ParserTables::new(&self.bytes, &self.names)
    }
}
