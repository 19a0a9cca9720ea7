//! One mistake should disturb only the statement that it is in, in the tree from `syntax_*`.

use crate::mistakes::{Mistake, seeded};
use crate::parsers::{SYNTAX, is_valid};
use grammar::{Node, NodeKind, Tree};
use std::collections::HashMap;
use std::ops::Range;

/// Of the declarations that have no part in their program's mistake, how many keep their node.
#[derive(Default)]
struct Tally {
    others: usize,
    /// The broken tree has a declaration on the same text, with the same nodes under it.
    kept: usize,
    /// It also lies in as many declarations as it did.
    kept_at_depth: usize,
}

pub fn compare() {
    let mistakes: Vec<Mistake> = seeded().into_iter().filter(|it| !is_valid(&it.text)).collect();
    println!("{} mistakes break the syntax", mistakes.len());
    println!("parser  other declarations            count      kept  at their depth");
    for (name, syntax) in SYNTAX {
        let [mut all, mut outermost, mut strictly] = <[Tally; 3]>::default();
        for mistake in &mistakes {
            let (sound, broken) = (syntax(&mistake.original), syntax(&mistake.text));
            assert_eq!(broken.leaves().map(|leaf| leaf.text()).collect::<String>(), mistake.text);
            let depths: HashMap<_, _> =
                declarations(&broken).map(|it| (outline(it), depth(it))).collect();
            for declaration in declarations(&sound) {
                let Some(place) = mistake.moved(declaration.span().range()) else { continue };
                let old = depth(declaration);
                let new = depths.get(&Outline { place, ..outline(declaration) }).copied();
                strictly.count(old, new);
                // `while print a;` is one statement with a mistake in it.
                if !mistake.is_inserted_at(declaration.span().start) {
                    all.count(old, new);
                    if old == 0 {
                        outermost.count(old, new);
                    }
                }
            }
        }
        let rows =
            [("all", all), ("outermost", outermost), ("all, and after a stray token", strictly)];
        for (which, Tally { others, kept, kept_at_depth }) in rows {
            let [kept, at_depth] = [kept, kept_at_depth].map(|n| 100.0 * n as f64 / others as f64);
            println!("{name:8}{which:28}{others:7}{kept:9.2}%{at_depth:15.2}%");
        }
    }
}

impl Tally {
    fn count(&mut self, old_depth: usize, new_depth: Option<usize>) {
        self.others += 1;
        self.kept += usize::from(new_depth.is_some());
        self.kept_at_depth += usize::from(new_depth == Some(old_depth));
    }
}

/// What two nodes of different trees must share to count as the same.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    place: Range<usize>,
    nodes: Vec<(NodeKind, &'static str, usize)>,
}

fn outline(node: Node<'_, '_>) -> Outline {
    let nodes = node.descendants().map(|it| (it.kind(), it.name(), it.text().len())).collect();
    Outline { place: node.span().range(), nodes }
}

fn is_declaration(node: &Node<'_, '_>) -> bool {
    node.name() == "Declaration"
}

fn declarations<'t>(tree: &'t Tree<'_>) -> impl Iterator<Item = Node<'t, 't>> {
    tree.nodes().filter(is_declaration)
}

fn depth(node: Node<'_, '_>) -> usize {
    std::iter::successors(node.parent(), |node| node.parent()).filter(is_declaration).count()
}
