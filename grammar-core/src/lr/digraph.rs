//! The Digraph algorithm of DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982), without recursion: one union for each edge.

use crate::TerminalSet;

const UNSEEN: usize = 0;
const DONE: usize = usize::MAX;

/// Adds to each node's set those of all the nodes that it reaches.
pub(super) fn close(sets: &mut [TerminalSet], edges: &[&[u32]]) {
    // For each node, the least depth in `stack` that it is known to reach. The bottom is 1.
    let low = &mut vec![UNSEEN; sets.len()][..];
    let (mut stack, mut suspended) = (Vec::new(), Vec::new());
    for root in 0..sets.len() {
        if low[root] != UNSEEN {
            continue;
        }
        stack.push(root);
        low[root] = 1;
        let (mut node, mut depth, mut edge) = (root, 1, 0);
        loop {
            if edge < edges[node].len() {
                let other = edges[node][edge] as usize;
                if low[other] == UNSEEN {
                    suspended.push((node, depth, edge));
                    stack.push(other);
                    (node, depth, edge) = (other, stack.len(), 0);
                    low[node] = depth;
                } else {
                    if low[other] < low[node] {
                        low[node] = low[other];
                    }
                    unite(sets, node, other);
                    edge += 1;
                }
                continue;
            }
            if low[node] == depth {
                for member in stack.drain(depth - 1..) {
                    low[member] = DONE;
                    unite(sets, member, node);
                }
            }
            let Some(caller) = suspended.pop() else { break };
            (node, depth, edge) = caller;
        }
    }
}

fn unite(sets: &mut [TerminalSet], into: usize, from: usize) {
    if into < from {
        let (before, after) = sets.split_at_mut(from);
        before[into].union_with(&after[0]);
    } else if from < into {
        let (before, after) = sets.split_at_mut(into);
        after[0].union_with(&before[from]);
    }
}
