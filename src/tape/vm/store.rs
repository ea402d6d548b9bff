//! Assignments as the VM makes them.

use super::cells::Cells;
use crate::tape::cell::{Cell, Width};
use crate::tape::plan::{Assignment, Polynomial};

/// Cells are offsets from the head.
#[repr(u8)]
pub(super) enum Store<C> {
    Set {
        value: C,
        to: i32,
    },
    Add(Addition<C>),
    /// `to = constant + from[0] * factors[0] + …`, where `to` may be among the `from`. A value that
    /// has no such form is in `general`, with the offset that its cells are counted from.
    Sum {
        factors: [C; 3],
        constant: C,
        to: i32,
        from: [i32; 3],
        general: Option<Box<(Polynomial, i32)>>,
    },
}

/// `to += from * factor + constant`, and then `from = 0` if it drains.
#[derive(Clone)]
pub(super) struct Addition<C> {
    factor: C,
    constant: C,
    drains: bool,
    to: i32,
    from: i32,
}

impl<C: Cell> Addition<C> {
    #[inline(always)]
    pub(super) fn make<const WRAPS: bool>(
        &self,
        cells: &mut Cells<'_, C, WRAPS>,
        head: usize,
    ) -> Option<()> {
        let width = cells.width;
        let amount = cells.get(head, self.from).times(&self.factor, width)?;
        let sum = cells.get(head, self.to).plus(&amount.plus(&self.constant, width)?, width)?;
        cells.set(head, self.to, sum)?;
        if self.drains {
            *cells.get_mut(head, self.from) = C::default();
        }
        Some(())
    }
}

impl<C: Cell> Store<C> {
    /// The store for an assignment that is made when the head will have moved by `base`.
    pub(super) fn new(Assignment { cell, value }: &Assignment, base: i32, width: Width) -> Self {
        let (to, constant) = (cell + base, C::from_small(value.constant, width));
        let term = |of: &Polynomial, index: usize| {
            let (cell, factor) =
                of.terms.get(index).map_or((*cell, 0), |term| (term.cells()[0], term.factor));
            (cell + base, C::from_small(factor, width))
        };
        let is_simple =
            value.terms.len() <= 3 && value.terms.iter().all(|term| term.cells().len() == 1);
        match value.increase_of(*cell) {
            _ if value.terms.is_empty() => Self::Set { to, value: constant },
            Some(increase) if is_simple && increase.terms.len() <= 1 => {
                let (from, factor) = term(&increase, 0);
                Self::Add(Addition { to, from, factor, constant, drains: false })
            }
            _ => {
                let terms = [0, 1, 2].map(|index| term(value, index));
                let (from, general) = (
                    terms.each_ref().map(|term| term.0),
                    (!is_simple).then(|| Box::new((value.clone(), base))),
                );
                Self::Sum { to, from, factors: terms.map(|term| term.1), constant, general }
            }
        }
    }

    /// Takes on the store that follows it, if it can.
    pub(super) fn absorb(&mut self, next: &Self) -> bool {
        match (self, next) {
            (Self::Add(addition), Self::Set { to, value })
                if *to == addition.from && *to != addition.to && value.is_zero() =>
            {
                addition.drains = true;
                true
            }
            _ => false,
        }
    }

    /// Gives `None`, having changed nothing, if the value overflows or is more than is allowed.
    #[inline(always)]
    pub(super) fn make<const WRAPS: bool>(
        &self,
        cells: &mut Cells<'_, C, WRAPS>,
        head: usize,
    ) -> Option<()> {
        match self {
            Self::Set { to, value } => cells.set(head, *to, value.clone()),
            Self::Add(addition) => addition.make(cells, head),
            Self::Sum { to, from, factors, constant, general: None } => {
                let width = cells.width;
                let term =
                    |index: usize| cells.get(head, from[index]).times(&factors[index], width);
                let sum = term(0)?.plus(&term(1)?, width)?;
                let sum = sum.plus(&term(2)?.plus(constant, width)?, width)?;
                cells.set(head, *to, sum)
            }
            Self::Sum { to, general: Some(general), .. } => {
                let base = cells.index(head, general.1);
                let value = cells.lend().evaluate(base, &general.0)?;
                cells.set(head, *to, value)
            }
        }
    }
}
