//! A program as it grows: its atoms, and the variables, temporaries and labels given out so far.

use crate::atom::{Atom, Label, Name, Operand, Place};
use grammar::Span;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Program<'a> {
    pub atoms: Vec<Atom<'a>>,
    /// By address, where in the text the atoms come from that compute or test.
    pub spans: BTreeMap<usize, Span>,
    /// The cell of each variable.
    pub variables: BTreeMap<&'a str, usize>,
    temporaries: usize,
    pub labels: usize,
}

impl<'a> Program<'a> {
    /// How many cells of memory the program uses.
    pub fn cells(&self) -> usize {
        self.variables.len() + self.temporaries
    }

    pub fn variable(&mut self, name: &'a str) -> Operand<'a> {
        let free = self.cells();
        let cell = *self.variables.entry(name).or_insert(free);
        Operand::Place(Place { cell, name: Name::Variable(name) })
    }

    /// Notes where the next atom comes from, for run-time errors.
    pub fn at(&mut self, span: Span) -> &mut Self {
        self.spans.insert(self.atoms.len(), span);
        self
    }

    /// Emits an atom whose result goes to a new temporary, and returns that.
    pub fn compute(&mut self, atom: impl FnOnce(Place<'a>) -> Atom<'a>) -> Operand<'a> {
        let result = Place { cell: self.cells(), name: Name::Temporary(self.temporaries + 1) };
        self.temporaries += 1;
        self.atoms.push(atom(result));
        Operand::Place(result)
    }

    pub fn assign(
        &mut self,
        target: Operand<'a>,
        value: Operand<'a>,
    ) -> Result<Operand<'a>, &'static str> {
        let Operand::Place(place @ Place { name: Name::Variable(_), .. }) = target else {
            return Err("only a variable can be assigned to");
        };
        self.atoms.push(Atom::Move(value, place));
        Ok(target)
    }

    /// Emits an atom that names a new label, and returns the label.
    pub fn with_new_label(&mut self, atom: impl FnOnce(Label) -> Atom<'a>) -> Label {
        self.labels += 1;
        self.atoms.push(atom(Label(self.labels)));
        Label(self.labels)
    }

    pub fn label(&mut self, label: Label) {
        self.atoms.push(Atom::Label(label));
    }

    pub fn jump(&mut self, label: Label) {
        self.atoms.push(Atom::Jump(label));
    }
}
