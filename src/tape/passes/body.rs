//! Straight-line code that only computes, as one value.

use crate::tape::plan::{Algebra, Assignment, Block, Node, Polynomial, Update};

/// The most cells that a body may change.
const MAX_CELLS: usize = 128;

/// The most signs that a body may check.
const MAX_CHECKS: usize = 16;

/// Hangs if any check is negative, and otherwise makes the update.
///
/// Only unbounded cells have checks, one for each solved loop. Nothing can tell how far a program
/// got before it hung, so they can all come first.
#[derive(Clone, Default)]
pub(super) struct Body {
    pub(super) checks: Vec<Check>,
    pub(super) update: Update,
}

#[derive(Clone)]
pub(super) struct Check {
    pub(super) value: Polynomial,
    /// The loop that would not have ended.
    pub(super) pc: u32,
}

impl Body {
    /// The block that is open at the end of `nodes`, if it only computes and is not too big: the
    /// index of its `Open`, the block, and its body.
    pub(super) fn of_open_block(nodes: &[Node], algebra: Algebra) -> Option<(usize, Block, Self)> {
        let computes = |node: &Node| matches!(node, Node::Update(_) | Node::HangIfNegative { .. });
        let open = nodes.iter().rposition(|node| !computes(node))?;
        let Node::Open(block) = nodes[open] else { return None };
        let mut body = Self::default();
        for node in &nodes[open + 1..] {
            match node {
                Node::Update(next) if body.update.0.is_empty() => body.update = next.clone(),
                Node::Update(next) => body.update = body.update.then(next, algebra)?,
                Node::HangIfNegative { value, pc } => {
                    body.check(body.update.applied_to(value, algebra)?, *pc)
                }
                other => unreachable!("a body cannot hold {other:?}"),
            }
            if body.update.0.len() > MAX_CELLS || body.checks.len() > MAX_CHECKS {
                return None;
            }
        }
        Some((open, block, body))
    }

    /// Adds a check on the cells as they are before the update, unless it is sure to pass.
    pub(super) fn check(&mut self, value: Polynomial, pc: u32) {
        if !self.is_sure_of(&value) {
            self.checks.push(Check { value, pc });
        }
    }

    /// Whether `value` cannot be negative once the checks have passed.
    pub(super) fn is_sure_of(&self, value: &Polynomial) -> bool {
        is_sure(value, self.checks.iter().map(|check| &check.value))
    }

    /// The checks with which this body can stand for "if `tested` is not zero, this body" after
    /// `earlier`, if it would change nothing at zero. `known` gives what other cells are known to hold.
    pub(super) fn checks_without_test(
        &self,
        tested: i32,
        earlier: &[Node],
        known: impl Fn(i32) -> Option<i64>,
        algebra: Algebra,
    ) -> Option<Vec<Check>> {
        let at_zero =
            |cell| if cell == tested { Some(0) } else { known(cell) }.map(Polynomial::constant);
        for &Assignment { cell, ref value } in &self.update.0 {
            let before = at_zero(cell).unwrap_or_else(|| Polynomial::cell_plus(cell, 0));
            if value.substitute(at_zero, algebra)? != before {
                return None;
            }
        }
        // Times the size of the tested cell, a check passes at zero and otherwise keeps its sign.
        let scaled = self.checks.iter().map(|Check { value, pc }| {
            let mut sizes = [1, -1].into_iter().map(|sign| Polynomial::cell_times(tested, sign));
            let size = sizes.find(|size| is_sure(size, latest_checks(earlier)))?;
            Some(Check { value: value.times(&size, algebra)?, pc: *pc })
        });
        scaled.collect()
    }

    pub(super) fn into_nodes(self) -> impl Iterator<Item = Node> {
        let checks = self.checks.into_iter();
        let checks =
            checks.map(|Check { value, pc }| Node::HangIfNegative { value: value.into(), pc });
        checks.chain([Node::Update(self.update)])
    }

    /// This body with its assignments [in order](Update::in_order), as a plan needs them.
    pub(super) fn in_order(self) -> Option<Self> {
        Some(Self { update: self.update.in_order()?, ..self })
    }
}

/// The values that the last of `nodes` have checked, with no update since.
pub(super) fn latest_checks(nodes: &[Node]) -> impl Iterator<Item = &Polynomial> {
    nodes.iter().rev().take(MAX_CHECKS).map_while(|node| match node {
        Node::HangIfNegative { value, .. } => Some(&**value),
        _ => None,
    })
}

/// Whether `value` cannot be negative, given that none of `checked` is.
pub(super) fn is_sure<'a>(
    value: &Polynomial,
    mut checked: impl Iterator<Item = &'a Polynomial>,
) -> bool {
    let is_at_least =
        |other: &Polynomial| value.terms == other.terms && value.constant >= other.constant;
    is_at_least(&Polynomial::default()) || checked.any(is_at_least)
}
