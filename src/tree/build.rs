//! From a derivation to the nodes of a tree: helpers go, and groups, unit chains and skipped text
//! come back.

use super::store::{Cell, PackedSymbol, Symbol};
use crate::parser::{Derivation, NodeId, RecordId};
use crate::span::Span;
use alloc::{vec, vec::Vec};
use core::mem;
use core::ops::Range;
use grammar_tables::chains::{ChainId, PackedChains};
use grammar_tables::fields::{FieldId, PackedFields};
use grammar_tables::productions::{Owner, PackedProductions, RuleId};
use grammar_tables::{AlternativeId, GotoId, ParserTables};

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
    Enter(RecordId, Slot),
    /// Opens the last of [`Builder::groups`], which is kept apart so that tasks stay small.
    OpenGroup,
    /// Closes the innermost `nodes`, each the only child of the one before, at the token with this index.
    Close {
        nodes: u32,
        next_token: u32,
    },
}

/// Where a record stands in its parent.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// The nonterminal that belongs there, if a chain may be missing.
    place: Option<GotoId>,
    field: Option<FieldId>,
}

/// A node that is about to be opened.
struct Opening {
    rule: RuleId,
    origin: Origin,
    field: Option<FieldId>,
    tokens: Range<u32>,
}

struct Builder<'b> {
    derivation: &'b Derivation,
    productions: &'b PackedProductions<'b>,
    fields: &'b PackedFields<'b>,
    chains: &'b PackedChains<'b>,
    cells: Vec<Cell>,
    /// By token, once its parent has been entered.
    token_fields: Vec<Option<FieldId>>,
    root_span: Option<Span>,
    origins: Option<&'b mut Vec<(Origin, u32)>>,
    /// The next is the last.
    tasks: Vec<Task>,
    groups: Vec<Opening>,
    /// Room for [`Self::plan_groups`].
    children: Vec<NodeId>,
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
    ParserTables { productions, fields, chains, .. }: &ParserTables<'_>,
    length: usize,
    origins: Option<&mut Vec<(Origin, u32)>>,
) -> Cells {
    let tokens = derivation.token_range(derivation.root()).end;
    let mut builder = Builder {
        derivation,
        productions,
        fields,
        chains,
        cells: Vec::with_capacity(count(derivation, productions, chains)),
        token_fields: vec![None; tokens as usize],
        root_span: None,
        origins,
        tasks: Vec::new(),
        groups: Vec::new(),
        children: Vec::new(),
        parent: 0,
        next_token: 0,
        covered: 0,
        trivia_boundaries: &derivation.trivia_boundaries,
    };
    if let NodeId::Production(root) = derivation.root() {
        builder.tasks.push(Task::Enter(root, Slot::default()));
    }
    while let Some(task) = builder.tasks.pop() {
        match task {
            Task::Enter(id, slot) => builder.enter(id, slot),
            Task::OpenGroup => builder.open_group(),
            Task::Close { nodes, next_token } => builder.close(nodes, next_token),
        }
    }
    builder.add_tokens(tokens);
    if builder.cells.is_empty() {
        builder.push(Symbol::Skipped, None);
    }
    builder.skip_to(length as u32);
    let Builder { mut cells, root_span, .. } = builder;
    cells[0].end = cells.len() as u32;
    cells.shrink_to_fit();
    let first_leaf =
        Span { start: 0, end: cells.get(1).map_or(length, |next| next.offset as usize) };
    Cells { cells, root_span: root_span.unwrap_or(first_leaf) }
}

/// About how many cells there will be. A list that grew by doubling could take twice the room.
fn count(
    derivation: &Derivation,
    productions: &PackedProductions<'_>,
    chains: &PackedChains<'_>,
) -> usize {
    let (mut tokens, mut skips, mut covered) = (0, derivation.trivia_boundaries.len(), 0);
    derivation.tokens.iter().for_each(|token| {
        (tokens, skips) = (tokens + 1, skips + usize::from(covered < token.start));
        covered = token.end;
    });
    if chains.longest() > 0 {
        // A third of the tokens or so are operands, and each of those has a chain above it.
        return tokens + skips + derivation.records.len() + tokens * chains.longest() / 3;
    }
    let nodes = |id| usize::from(productions.rule(id).is_some()) + productions.group_count(id);
    tokens + skips + derivation.alternatives().map(nodes).sum::<usize>()
}

impl Builder<'_> {
    /// Opens the nodes of a production and of the chain above it, and sets the tasks for what is under them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, id: RecordId, Slot { place, mut field }: Slot) {
        let (record, node) = (&self.derivation.records[id.index()], NodeId::Production(id));
        let rule = self.productions.rule(record.alternative);
        let chain = place.and_then(|place| self.chains.between(place, record.alternative));
        if chain.is_some() || rule.is_some() {
            self.go_to(record.tokens.clone());
            let mut nodes = chain.map_or(0, |first| self.open_chain(first, field.take()));
            if let Some(rule) = rule {
                self.open(rule, (node, None), field.take());
                nodes += 1;
            }
            self.tasks.push(Task::Close { nodes, next_token: record.tokens.end });
        }
        if self.productions.group_count(record.alternative) > 0 {
            self.plan_groups(node, record.alternative, field);
        } else {
            self.plan_children(node, record.alternative, field);
        }
    }

    /// Sets the tasks for the children of a node with no groups. If it is hidden, they are in its `field`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plan_children(&mut self, node: NodeId, alternative: AlternativeId, field: Option<FieldId>) {
        let (mut bindings, mut places) =
            (self.fields.bindings(alternative), self.chains.places(alternative));
        let (mut binding, mut at) = (bindings.next_back(), self.productions.children(alternative));
        for child in self.derivation.children_backwards(node) {
            at -= 1;
            let own = binding.filter(|binding| binding.item == Owner::Child(at));
            if own.is_some() {
                binding = bindings.next_back();
            }
            self.plan(child, own.map(|own| own.field).or(field), || places.next_back());
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plan(
        &mut self,
        child: NodeId,
        field: Option<FieldId>,
        place: impl FnOnce() -> Option<GotoId>,
    ) {
        match child {
            NodeId::Production(id) => {
                self.tasks.push(Task::Enter(id, Slot { place: place(), field }))
            }
            NodeId::Token(index) => self.token_fields[index as usize] = field,
        }
    }

    /// The same with its groups around them.
    #[inline(never)]
    fn plan_groups(&mut self, node: NodeId, alternative: AlternativeId, field: Option<FieldId>) {
        let (derivation, productions, fields) = (self.derivation, self.productions, self.fields);
        let mut children = mem::take(&mut self.children);
        children.extend(derivation.children_backwards(node));
        children.reverse();
        let token_before = |child: usize| match children.get(child) {
            Some(&child) => derivation.token_range(child).start,
            None => derivation.token_range(node).end,
        };
        // An item with no binding is in the field of the hidden groups around it.
        let field_of = |mut item, mut around: Option<usize>| loop {
            if let Some(binding) = fields.bindings(alternative).find(|it| it.item == item) {
                return Some(binding.field);
            }
            let Some(index) = around else { return field };
            let hidden = productions.group(alternative, index).filter(|it| it.rule.is_none())?;
            (item, around) = (Owner::Group(index), hidden.parent);
        };
        let (older_tasks, older_groups) = (self.tasks.len(), self.groups.len());
        let (mut at, mut next_group, mut innermost) = (0, 0, None);
        let mut places = self.chains.places(alternative);
        loop {
            if let Some(group) = productions.group(alternative, next_group)
                && (group.parent, group.start) == (innermost, at)
            {
                let item = Owner::Group(next_group);
                innermost = Some(next_group);
                next_group += 1;
                let Some(rule) = group.rule else { continue };
                let (field, tokens) =
                    (field_of(item, group.parent), token_before(at)..token_before(group.end));
                self.groups.push(Opening { rule, origin: (node, innermost), field, tokens });
                self.tasks.push(Task::OpenGroup);
            } else if let Some(group) =
                innermost.and_then(|index| productions.group(alternative, index))
                && group.end == at
            {
                innermost = group.parent;
                self.tasks.extend(
                    group.rule.map(|_| Task::Close { nodes: 1, next_token: token_before(at) }),
                );
            } else if let Some(&child) = children.get(at) {
                self.plan(child, field_of(Owner::Child(at), innermost), || places.next());
                at += 1;
            } else {
                break;
            }
        }
        self.tasks[older_tasks..].reverse();
        self.groups[older_groups..].reverse();
        children.clear();
        self.children = children;
    }

    #[inline(never)]
    fn open_group(&mut self) {
        if let Some(Opening { rule, origin, field, tokens }) = self.groups.pop() {
            self.go_to(tokens);
            self.open(rule, origin, field);
        }
    }

    /// Goes to where a node with these tokens starts. The text skipped before it goes to its parent, and
    /// if it has no token it stands where the text has got to, which is inside that parent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn go_to(&mut self, tokens: Range<u32>) {
        self.add_tokens(tokens.start);
        let (derivation, all) = (self.derivation, &self.derivation.tokens);
        let mut solid = tokens.map(|index| all.at(index)).filter(|&it| !derivation.is_hollow(it));
        let start = solid.clone().next().map_or(self.covered, |first| first.start as u32);
        if self.cells.is_empty() {
            let end = solid.next_back().map_or(0, |last| last.end);
            self.root_span = Some(Span { start: start as usize, end });
        } else {
            self.skip_to(start);
        }
    }

    /// Starts a node there. The root has no parent to take the text skipped before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, rule: RuleId, origin: Origin, field: Option<FieldId>) {
        self.parent = self.push(Symbol::Rule(rule), field);
        self.record(origin, self.parent);
        if self.parent == 0 {
            self.skip_to(self.root_span.map_or(0, |span| span.start as u32));
        }
    }

    /// Starts the nodes of a chain there, and counts them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_chain(&mut self, id: ChainId, field: Option<FieldId>) -> u32 {
        let (rules, offset, first) = (self.chains.rules(id), self.covered, self.cells.len() as u32);
        let length = rules.len() as u32;
        self.cells.extend(rules.zip(first..first + length).map(|(rule, index)| Cell {
            symbol: PackedSymbol::new(Symbol::Rule(rule)),
            parent: index.wrapping_sub(1),
            end: 0,
            offset,
        }));
        let top = &mut self.cells[first as usize];
        (top.symbol, top.parent) = (top.symbol.in_field(field), self.parent);
        self.parent = first + length - 1;
        length
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, nodes: u32, next_token: u32) {
        self.add_tokens(next_token);
        let (end, past) = (self.cells.len() as u32, self.parent as usize + 1);
        let closed = &mut self.cells[past - nodes as usize..past];
        closed.iter_mut().for_each(|cell| cell.end = end);
        self.parent = closed[0].parent;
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
            let index =
                self.push(Symbol::Token(token.kind), self.token_fields[self.next_token as usize]);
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
