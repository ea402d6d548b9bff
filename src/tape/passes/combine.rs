//! Merges neighbouring updates, and replaces blocks that hold only updates, innermost first.
//!
//! ```text
//! [0] += 2
//! while [0]
//!   [0] += -1; [1] += 3    →    [1] += 3*[0] + 6; [0] = 0
//! end
//! ```
//!
//! A loop is replaced if [`closed_forms`] can solve it. What is left of it must still run only if
//! its counter is not zero, and that test goes too where the outcome is known or does not matter.

use super::closed_forms::{self, ClosedForm};
use super::context::Context;
use crate::tape::plan::{Algebra, Block, Node, Polynomial, Update};

/// The most cells that merging gathers into one update.
const MAX_MERGED: usize = 16;

/// The most cells that a loop may change and still be solved.
const MAX_SOLVED: usize = 128;

pub(super) fn run(nodes: Vec<Node>, context: &Context) -> Vec<Node> {
    let mut combiner = Combiner { nodes: Vec::new(), algebra: context.algebra };
    for node in nodes {
        match (node, combiner.nodes.last_mut()) {
            (Node::Update(update), _) => combiner.push_update(update),
            (Node::Print(more), Some(Node::Print(bytes))) => bytes.extend(more),
            (close @ Node::Close { .. }, _) => combiner.close(close),
            (node, _) => combiner.nodes.push(node),
        }
    }
    combiner.nodes
}

struct Combiner {
    nodes: Vec<Node>,
    algebra: Algebra,
}

impl Combiner {
    /// Appends an update, merged with the one before if that makes no more work.
    fn push_update(&mut self, update: Update) {
        if let Some(Node::Update(last)) = self.nodes.last_mut()
            && last.0.len() + update.0.len() <= MAX_MERGED
            && let Some(merged) = last.then(&update, self.algebra).and_then(Update::in_order)
            && merged.cost() <= last.cost() + update.cost()
        {
            *last = merged;
            self.nodes.pop_if(|node| matches!(node, Node::Update(merged) if merged.0.is_empty()));
        } else if !update.0.is_empty() {
            self.nodes.push(Node::Update(update));
        }
    }

    fn close(&mut self, close: Node) {
        let Some((open, block, body)) = self.plain_block() else { return self.nodes.push(close) };
        let form = if block.repeats {
            closed_forms::solve(&body, block.cell, self.algebra)
        } else {
            body.in_order().map(|first| ClosedForm { first, rest: None, step: 0 })
        };
        let Some(ClosedForm { first, rest, step }) = form else { return self.nodes.push(close) };

        self.nodes.truncate(open);
        if block.repeats && self.algebra == Algebra::Unbounded {
            let value = Polynomial::cell_times(block.cell, -step);
            self.nodes.push(Node::HangIfNegative { value, pc: block.pc });
        }
        let once = Block { repeats: false, ..block };
        match rest {
            None => self.push_if(once, first, close),
            Some(rest) => {
                self.nodes.push(Node::Open(once));
                self.push_update(first);
                self.push_if(once, rest, close.clone());
                // This block does not repeat, so closing it goes no deeper.
                self.close(close);
            }
        }
    }

    /// The innermost open block, if it holds only updates: its index, and its body as one update.
    fn plain_block(&self) -> Option<(usize, Block, Update)> {
        let open = self.nodes.iter().rposition(|node| !matches!(node, Node::Update(_)))?;
        let Node::Open(block) = self.nodes[open] else { return None };
        let mut updates = self.nodes[open + 1..].iter().filter_map(|node| match node {
            Node::Update(update) => Some(update),
            _ => None,
        });
        let first = updates.next().cloned().unwrap_or_default();
        let body = updates.try_fold(first, |body, next| {
            body.then(next, self.algebra).filter(|body| body.0.len() <= MAX_SOLVED)
        })?;
        Some((open, block, body))
    }

    /// Appends "if the block's cell is not zero, `body`", without the test where it can go.
    fn push_if(&mut self, block: Block, body: Update, close: Node) {
        let known = match self.nodes.last() {
            Some(Node::Update(last)) => last.value_of(block.cell).and_then(Polynomial::as_constant),
            _ => None,
        };
        match known {
            Some(0) => {}
            Some(_) => self.push_update(body),
            None if self.does_nothing_at_zero(&body, block.cell) => self.push_update(body),
            None => self.nodes.extend([Node::Open(block), Node::Update(body), close]),
        }
    }

    fn does_nothing_at_zero(&self, body: &Update, tested: i32) -> bool {
        let zero = |cell: i32| (cell == tested).then(Polynomial::default);
        body.0.iter().all(|assignment| {
            let unchanged =
                zero(assignment.cell).unwrap_or_else(|| Polynomial::cell_plus(assignment.cell, 0));
            assignment.value.substitute(zero, self.algebra) == Some(unchanged)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::tape::passes::testing::{check, check_unchanged};

    #[test]
    fn a_solved_loop_merges_with_the_update_before_it() {
        check("combine", "++[->+++<]", "[1] += 3*[0] + 6; [0] = 0");
    }

    #[test]
    fn the_test_stays_if_the_body_would_change_something_at_zero() {
        check(
            "combine",
            "[->[-]<]",
            "
            if [0]
              [0] = 0; [1] = 0
            end
            ",
        );
    }

    #[test]
    fn the_test_goes_if_the_cell_has_just_been_set() {
        check("combine", "[-]+[->[-]<]", "[0] = 0; [1] = 0");
    }

    #[test]
    fn updates_do_not_merge_across_input_or_output() {
        check_unchanged("combine", "+.+,+");
    }

    #[test]
    fn a_loop_that_writes_stays() {
        check_unchanged("combine", "[.-]");
    }
}
