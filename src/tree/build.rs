//! From a derivation to the nodes of a tree: helpers go, and groups and skipped text come back.

use super::store::{Cell, PackedSymbol, Symbol};
use crate::parser::{Derivation, NodeId, RecordId};
use crate::span::Span;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::fields::{FieldId, PackedFields};
use grammar_tables::productions::{Owner, PackedProductions, RuleId};
use grammar_tables::{AlternativeId, ParserTables};

/// A node of a derivation, or one of the groups of its production.
pub(super) type Origin = (NodeId, Option<usize>);

/// The nodes of a tree.
pub(super) struct Cells {
    /// In pre-order.
    pub cells: Vec<Cell>,
    pub root_span: Span,
}

/// Something left to do. Tokens need no task, since each task first adds those that come before it.
#[derive(Clone, Copy)]
enum Task {
    Enter(RecordId),
    /// Opens the last of [`Builder::groups`], which is kept apart so that tasks stay small.
    OpenGroup,
    /// Closes the innermost node before the token with this index.
    Close(u32),
    /// Puts the children of the innermost node in a field, from the token with this index on.
    Bind(u32, FieldId),
    /// Puts them in none.
    Unbind(u32),
}

/// A node that is about to be opened.
struct Opening {
    rule: RuleId,
    origin: Origin,
    tokens: Range<u32>,
}

struct Builder<'b> {
    derivation: &'b Derivation,
    productions: &'b PackedProductions<'b>,
    fields: &'b PackedFields<'b>,
    cells: Vec<Cell>,
    /// That of the next child of the innermost node.
    field: Option<FieldId>,
    root_span: Option<Span>,
    origins: Option<&'b mut Vec<(Origin, u32)>>,
    /// The next is the last.
    tasks: Vec<Task>,
    groups: Vec<Opening>,
    /// The innermost node that is open.
    parent: u32,
    /// The index of the first token that has no leaf.
    next_token: u32,
    /// How much of the text has its leaves.
    covered: u32,
    trivia_boundaries: &'b [u32],
}

/// The nodes for a text of this length. `origins` gets the index of each that is not skipped text.
pub(super) fn cells(
    derivation: &Derivation,
    ParserTables { productions, fields, .. }: &ParserTables<'_>,
    length: usize,
    origins: Option<&mut Vec<(Origin, u32)>>,
) -> Cells {
    let mut builder = Builder {
        derivation,
        productions,
        fields,
        cells: Vec::with_capacity(count(derivation, productions)),
        field: None,
        root_span: None,
        origins,
        tasks: Vec::new(),
        groups: Vec::new(),
        parent: 0,
        next_token: 0,
        covered: 0,
        trivia_boundaries: &derivation.trivia_boundaries,
    };
    if let NodeId::Production(root) = derivation.root() {
        builder.tasks.push(Task::Enter(root));
    }
    while let Some(task) = builder.tasks.pop() {
        match task {
            Task::Enter(id) => builder.enter(id),
            Task::OpenGroup => builder.open_group(),
            Task::Close(token) => builder.close(token),
            Task::Bind(token, field) => builder.bind(token, Some(field)),
            Task::Unbind(token) => builder.bind(token, None),
        }
    }
    builder.add_tokens(derivation.token_range(derivation.root()).end);
    if builder.cells.is_empty() {
        builder.push(Symbol::Skipped, None);
    }
    builder.skip_to(length as u32);
    let Builder { mut cells, root_span, .. } = builder;
    cells[0].end = cells.len() as u32;
    let first_leaf =
        Span { start: 0, end: cells.get(1).map_or(length, |next| next.offset as usize) };
    Cells { cells, root_span: root_span.unwrap_or(first_leaf) }
}

/// How many cells there will be, or a few more. A list that grew by doubling could take twice the room.
fn count(derivation: &Derivation, productions: &PackedProductions<'_>) -> usize {
    let (mut count, mut covered) = (derivation.trivia_boundaries.len(), 0);
    derivation.tokens.iter().for_each(|token| {
        count += 1 + usize::from(covered < token.start);
        covered = token.end;
    });
    let nodes = |id| usize::from(productions.rule(id).is_some()) + productions.group_count(id);
    count + derivation.alternatives().map(nodes).sum::<usize>()
}

impl Builder<'_> {
    /// Opens a production's node if it has one, and sets the tasks for what is under it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, id: RecordId) {
        let (records, node) = (&self.derivation.records, NodeId::Production(id));
        let record = &records[id.index()];
        if let Some(rule) = self.productions.rule(record.alternative) {
            self.open(Opening { rule, origin: (node, None), tokens: record.tokens.clone() });
            self.tasks.push(Task::Close(record.tokens.end));
        }
        if self.productions.group_count(record.alternative) > 0 {
            return self.plan_groups(node, record.alternative);
        }
        match self.fields.bindings(record.alternative).next_back() {
            Some(last) if self.productions.children(record.alternative) == 1 => {
                self.field = Some(last.field);
            }
            Some(_) => return self.plan_bindings(node, record.alternative),
            None => {}
        }
        let mut end = id;
        while end > record.first {
            let child = RecordId(end.0 - 1);
            self.tasks.push(Task::Enter(child));
            end = records[child.index()].first;
        }
    }

    /// Sets the tasks for the children of a node that has bindings and no groups.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plan_bindings(&mut self, node: NodeId, alternative: AlternativeId) {
        let mut bindings = self.fields.bindings(alternative).rev().peekable();
        let indices = (0..self.productions.children(alternative)).rev();
        for (at, child) in indices.zip(self.derivation.children_backwards(node)) {
            if let NodeId::Production(id) = child {
                self.tasks.push(Task::Enter(id));
            }
            let start = self.derivation.token_range(child).start;
            self.tasks.push(match bindings.next_if(|binding| binding.item == Owner::Child(at)) {
                Some(binding) => Task::Bind(start, binding.field),
                None => Task::Unbind(start),
            });
        }
    }

    /// Sets the tasks for the children of a node, with its groups around them.
    #[inline(never)]
    fn plan_groups(&mut self, node: NodeId, alternative: AlternativeId) {
        let (derivation, productions) = (self.derivation, self.productions);
        let children = derivation.children(node);
        let token_before = |child: usize| match children.get(child) {
            Some(&child) => derivation.token_range(child).start,
            None => derivation.token_range(node).end,
        };
        let fields = self.fields;
        let field = |item| Some(fields.bindings(alternative).find(|it| it.item == item)?.field);
        let bind = |item, at| field(item).map(|field| Task::Bind(token_before(at), field));
        let unbind = |item, at| field(item).map(|_| Task::Unbind(token_before(at)));
        let (older_tasks, older_groups) = (self.tasks.len(), self.groups.len());
        let (mut at, mut next_group, mut innermost) = (0, 0, None);
        loop {
            if let Some(group) = productions.group(alternative, next_group)
                && (group.parent, group.start) == (innermost, at)
            {
                self.tasks.extend(bind(Owner::Group(next_group), at));
                innermost = Some(next_group);
                next_group += 1;
                let Some(rule) = group.rule else { continue };
                let tokens = token_before(at)..token_before(group.end);
                self.groups.push(Opening { rule, origin: (node, innermost), tokens });
                self.tasks.push(Task::OpenGroup);
            } else if let Some(index) = innermost
                && let Some(group) = productions.group(alternative, index)
                && group.end == at
            {
                innermost = group.parent;
                self.tasks.extend(group.rule.map(|_| Task::Close(token_before(at))));
                self.tasks.extend(unbind(Owner::Group(index), at));
            } else if let Some(&child) = children.get(at) {
                self.tasks.extend(bind(Owner::Child(at), at));
                if let NodeId::Production(id) = child {
                    self.tasks.push(Task::Enter(id));
                }
                self.tasks.extend(unbind(Owner::Child(at), at + 1));
                at += 1;
            } else {
                break;
            }
        }
        self.tasks[older_tasks..].reverse();
        self.groups[older_groups..].reverse();
    }

    #[inline(never)]
    fn open_group(&mut self) {
        if let Some(opening) = self.groups.pop() {
            self.open(opening);
        }
    }

    /// Starts a node. The text skipped before it goes to its parent, and if it has no token it stands
    /// where the text has got to, which is inside that parent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, Opening { rule, origin, tokens }: Opening) {
        self.add_tokens(tokens.start);
        let (derivation, is_root) = (self.derivation, self.cells.is_empty());
        let all = &derivation.tokens;
        let mut solid = tokens.map(|index| all.at(index)).filter(|&it| !derivation.is_hollow(it));
        let start = solid.clone().next().map_or(self.covered, |first| first.start as u32);
        if !is_root {
            self.skip_to(start);
        }
        let field = self.field.take();
        self.parent = self.push(Symbol::Rule(rule), field);
        self.record(origin, self.parent);
        if is_root {
            let end = solid.next_back().map_or(0, |last| last.end);
            self.root_span = Some(Span { start: start as usize, end });
            self.skip_to(start);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, next_token: u32) {
        self.add_tokens(next_token);
        let end = self.cells.len() as u32;
        let cell = &mut self.cells[self.parent as usize];
        (cell.end, self.parent, self.field) = (end, cell.parent, cell.symbol.field());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bind(&mut self, next_token: u32, field: Option<FieldId>) {
        self.add_tokens(next_token);
        self.field = field;
    }

    /// Adds the tokens before the one with this index, each after the text skipped before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_tokens(&mut self, end: u32) {
        while self.next_token < end {
            let mut token = self.derivation.tokens.at(self.next_token);
            if self.derivation.is_hollow(token) {
                (token.start, token.end) = (self.covered as usize, self.covered as usize);
            }
            self.skip_to(token.start as u32);
            let index = self.push(Symbol::Token(token.kind), self.field);
            self.record((NodeId::Token(self.next_token), None), index);
            (self.covered, self.next_token) = (token.end as u32, self.next_token + 1);
        }
    }

    /// Adds a leaf for each piece of the text up to `offset`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_to(&mut self, offset: u32) {
        while self.covered < offset {
            self.push(Symbol::Skipped, None);
            self.covered = offset;
            if let Some((&boundary, later)) = self.trivia_boundaries.split_first()
                && boundary < offset
            {
                (self.covered, self.trivia_boundaries) = (boundary, later);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(&mut self, origin: Origin, index: u32) {
        if let Some(origins) = &mut self.origins {
            origins.push((origin, index));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, symbol: Symbol, field: Option<FieldId>) -> u32 {
        let (symbol, index) = (PackedSymbol::new(symbol).in_field(field), self.cells.len() as u32);
        self.cells.push(Cell { symbol, parent: self.parent, end: index + 1, offset: self.covered });
        index
    }
}
