//! The plain production for one visit.

use super::shared::VisitKey;
use super::split::{Live, Splitter};
use crate::scheme::{Op, OpKind, PartialVisit, Production, Step, Timing, Use, Var};
use crate::types::TypeId;
use grammar_core::{NonterminalId, Symbol};
use std::collections::BTreeMap;

/// A production that is being put together from some of the steps of another.
pub(super) struct Body<'a, 's> {
    splitter: &'a mut Splitter<'s>,
    rule: NonterminalId,
    written: &'a Production,
    new: Production,
    /// The variables that have other names here: inherited attributes, and what has been resumed.
    renamed: BTreeMap<Var, Var>,
    /// Values are taken apart only when a part is needed, so that one can be handed on as it is.
    packed: Vec<Packed>,
}

/// A value that holds those of some variables.
struct Packed {
    value: Var,
    ty: TypeId,
    parts: Vec<Var>,
}

impl<'a, 's> Body<'a, 's> {
    /// `params` are the indices of the inherited attributes that the visit takes.
    pub fn new(
        splitter: &'a mut Splitter<'s>,
        rule: NonterminalId,
        written: &'a Production,
        params: &[usize],
    ) -> Self {
        // All fields are named, so that a new one cannot be forgotten here.
        let new = Production {
            symbols: written.symbols.clone(),
            revisited: Vec::new(),
            steps: Vec::new(),
            units: Vec::new(),
            plans: BTreeMap::new(),
            named: Vec::new(),
            locals: written.locals.clone(),
            result: None,
            precedence: written.precedence,
            preference: written.preference,
            ends_loop: written.ends_loop,
            groups: written.groups.clone(),
            edges: written.edges.clone(),
            bound_items: written.bound_items.clone(),
            loc: written.loc,
        };
        let renamed =
            params.iter().enumerate().map(|(new, &old)| (Var::Param(old), Var::Param(new)));
        Self { splitter, rule, written, new, renamed: renamed.collect(), packed: Vec::new() }
    }

    /// The type of a variable of the written production.
    fn type_of(&self, var: Var) -> TypeId {
        let Splitter { scheme, vocabulary, .. } = &*self.splitter;
        match var {
            Var::Param(index) => scheme[self.rule].params[index].ty,
            Var::Value(index) => match self.written.symbols[index] {
                Symbol::Terminal(token) => vocabulary[token].value,
                Symbol::Nonterminal(rule) => scheme[rule].result,
            },
            Var::Boundary(_) => TypeId::BOUNDARY,
            Var::Local(index) => self.written.locals[index],
        }
    }

    fn type_of_all(&mut self, vars: &Live) -> TypeId {
        self.splitter.pack(vars.keys().map(|&var| self.type_of(var)).collect())
    }

    /// Gives `used` its name here, after the step that takes its value out of a tuple.
    fn read(&mut self, used: &mut Use) {
        used.var = self.renamed.get(&used.var).copied().unwrap_or(used.var);
        if let Some(at) = self.packed.iter().position(|packed| packed.parts.contains(&used.var)) {
            let (Packed { value, ty, parts }, loc) = (self.packed.remove(at), self.written.loc);
            self.new.steps.push(match parts.len() {
                _ if ty == TypeId::UNIT && matches!(value, Var::Value(_)) => {
                    Step::lazy(OpKind::Unit, &[], parts, loc)
                }
                1 => Step::lazy(OpKind::Move, &[value], parts, loc),
                _ => Step::lazy(OpKind::Unpack, &[value], parts, loc),
            });
        }
    }

    /// Takes back what the visit before has suspended.
    pub fn resume(&mut self, vars: &Live) {
        if vars.is_empty() {
            return;
        }
        let ty = self.type_of_all(vars);
        let (value, mut parts) = (self.new.new_local(ty), Vec::new());
        self.new.steps.push(Step::lazy(OpKind::Resume, &[], vec![value], self.written.loc));
        for &var in vars.keys() {
            let part = self.new.new_local(self.type_of(var));
            self.renamed.insert(var, part);
            parts.push(part);
        }
        self.packed.push(Packed { value, ty, parts });
    }

    /// Keeps these for the next visit. If one has been moved, rustc points at its next use.
    pub fn suspend(&mut self, vars: &Live) {
        if vars.is_empty() {
            return;
        }
        let (ty, loc) = (self.type_of_all(vars), self.written.loc);
        let value = self.gather(vars.iter().map(|(&var, &loc)| Use::new(var, loc)).collect(), ty);
        let (inputs, outputs) = (vec![Use::new(value, loc)], Vec::new());
        let op = Op { kind: OpKind::Suspend, inputs, outputs, timing: Timing::Fixed, loc };
        self.new.steps.push(Step::Run(op));
    }

    /// Adds a step of the written production.
    pub fn add(&mut self, step: Step) {
        let mut step = match step {
            Step::Partial(visit) => self.call(&visit),
            other => other,
        };
        match &mut step {
            Step::Run(op) => op.inputs.iter_mut().for_each(|input| self.read(input)),
            visit => visit.arguments_mut().iter_mut().for_each(|it| self.read(&mut it.value)),
        }
        self.new.steps.push(step);
    }

    /// The call of the rule that stands for a visit.
    fn call(&mut self, visit: &PartialVisit) -> Step {
        let key = VisitKey::of(visit, self.written);
        let mut index = visit.symbol;
        if !key.is_whole() {
            index = self.new.symbols.len();
            self.new.symbols.push(Symbol::Nonterminal(self.splitter.ids[&key]));
            self.new.revisited.push(visit.symbol);
        }
        let (ty, parts) = (self.splitter.result_of(&key), visit.outputs().map(|(_, var)| var));
        self.packed.push(Packed { value: Var::Value(index), ty, parts: parts.collect() });
        let taken = self.splitter.taken.0[&key].iter();
        Step::Visit(index, taken.map(|&at| visit.arguments[at].clone()).collect())
    }

    /// A variable of type `ty` that holds all of `parts`.
    fn gather(&mut self, mut parts: Vec<Use>, ty: TypeId) -> Var {
        let name = |part: &Use| self.renamed.get(&part.var).copied().unwrap_or(part.var);
        let names: Vec<Var> = parts.iter().map(name).collect();
        if let Some(same) = self.packed.iter().find(|it| it.parts == names && it.ty == ty)
            && ty != TypeId::UNIT
        {
            return same.value;
        }
        parts.iter_mut().for_each(|part| self.read(part));
        if let [only] = parts[..] {
            return only.var;
        }
        let (value, loc) = (self.new.new_local(ty), self.written.loc);
        let (kind, outputs) = (OpKind::Gather(ty), vec![value]);
        self.new.steps.push(Step::Run(Op {
            kind,
            inputs: parts,
            outputs,
            timing: Timing::Lazy,
            loc,
        }));
        value
    }

    /// The production, whose value holds `results` and has the type `ty`.
    pub fn finish(mut self, results: &[Var], ty: TypeId) -> Production {
        let parts = results.iter().map(|&var| Use::new(var, self.written.loc)).collect();
        let result = (ty != TypeId::UNIT).then(|| self.gather(parts, ty));
        Production { result, ..self.new }
    }
}
