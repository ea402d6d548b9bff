//! Values written in terms of cells.

use smallvec::SmallVec;

use super::Algebra;

const MAX_DEGREE: usize = 3;
const MAX_TERMS: usize = 12;
const NO_CELL: i32 = i32::MAX;

/// A constant plus some terms. An operation gives `None` if its result would be too big to keep.
#[derive(Debug, Default, PartialEq, Eq)]
pub(in crate::tape) struct Polynomial {
    pub(in crate::tape) constant: i64,
    /// In order of their cells, and none with a factor of zero.
    pub(in crate::tape) terms: SmallVec<[Term; 2]>,
}

/// A factor times a product of one or more cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tape) struct Term {
    pub(in crate::tape) factor: i64,
    /// Sorted, and padded with `NO_CELL`.
    cells: [i32; MAX_DEGREE],
}

/// The derived form would clone the terms one by one.
impl Clone for Polynomial {
    #[inline]
    fn clone(&self) -> Self {
        Self { constant: self.constant, terms: SmallVec::from_slice(&self.terms) }
    }
}

impl Term {
    /// The term that is just this cell.
    pub(in crate::tape) const fn of(cell: i32) -> Self {
        Self { factor: 1, cells: [cell, NO_CELL, NO_CELL] }
    }

    #[inline]
    pub(in crate::tape) fn cells(&self) -> &[i32] {
        &self.cells[..self.cells.iter().filter(|&&cell| cell != NO_CELL).count()]
    }

    fn times(&self, other: &Self, algebra: Algebra) -> Option<Self> {
        let mut cells = self.cells;
        let degree = self.cells().len();
        cells.get_mut(degree..degree + other.cells().len())?.copy_from_slice(other.cells());
        cells.sort_unstable();
        Some(Self { factor: algebra.multiply(self.factor, other.factor)?, cells })
    }
}

impl Polynomial {
    pub(in crate::tape) fn constant(constant: i64) -> Self {
        Self { constant, terms: SmallVec::new() }
    }

    pub(in crate::tape) fn cell_plus(cell: i32, constant: i64) -> Self {
        Self { constant, terms: SmallVec::from_slice(&[Term::of(cell)]) }
    }

    pub(in crate::tape) fn cell_times(cell: i32, factor: i64) -> Self {
        Self { constant: 0, terms: SmallVec::from_slice(&[Term { factor, ..Term::of(cell) }]) }
    }

    pub(in crate::tape) fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// The constant, if this is just `cell` plus a constant.
    pub(in crate::tape) fn as_step_of(&self, cell: i32) -> Option<i64> {
        (*self.terms == [Term::of(cell)]).then_some(self.constant)
    }

    /// Every cell that is read, perhaps more than once.
    pub(in crate::tape) fn cells(&self) -> impl Iterator<Item = i32> {
        self.terms.iter().flat_map(|term| term.cells()).copied()
    }

    #[inline]
    pub(in crate::tape) fn reads(&self, cell: i32) -> bool {
        self.terms.iter().any(|term| term.cells.contains(&cell))
    }

    /// What is added to `cell`, if this is `cell` plus something that does not read it.
    pub(in crate::tape) fn increase_of(&self, cell: i32) -> Option<Self> {
        let mut rest = self.clone();
        rest.terms.remove(self.terms.iter().position(|term| *term == Term::of(cell))?);
        (!rest.reads(cell)).then_some(rest)
    }

    pub(in crate::tape) fn plus(mut self, other: &Self, algebra: Algebra) -> Option<Self> {
        self.add_multiple(other, 1, algebra)?;
        Some(self)
    }

    pub(in crate::tape) fn minus(mut self, other: &Self, algebra: Algebra) -> Option<Self> {
        self.add_multiple(other, -1, algebra)?;
        Some(self)
    }

    pub(in crate::tape) fn negated(&self, algebra: Algebra) -> Option<Self> {
        Self::default().minus(self, algebra)
    }

    pub(in crate::tape) fn times(&self, other: &Self, algebra: Algebra) -> Option<Self> {
        let mut product = Self::default();
        product.add_multiple(self, other.constant, algebra)?;
        for term in &other.terms {
            let factor = algebra.multiply(term.factor, self.constant)?;
            product.add_term(Term { factor, ..*term }, algebra)?;
        }
        for left in &self.terms {
            for right in &other.terms {
                product.add_term(left.times(right, algebra)?, algebra)?;
            }
        }
        Some(product)
    }

    /// This polynomial with each cell for which `value_of` has a value replaced by that value.
    pub(in crate::tape) fn substitute(
        &self,
        value_of: impl Fn(i32) -> Option<Self>,
        algebra: Algebra,
    ) -> Option<Self> {
        let mut sum = Self::constant(self.constant);
        for term in &self.terms {
            if let &[cell] = term.cells() {
                match value_of(cell) {
                    Some(value) => sum.add_multiple(&value, term.factor, algebra)?,
                    None => sum.add_term(*term, algebra)?,
                }
                continue;
            }
            let product = term.cells().iter().try_fold(Self::constant(1), |product, &cell| {
                product.times(&value_of(cell).unwrap_or_else(|| Self::cell_plus(cell, 0)), algebra)
            })?;
            sum.add_multiple(&product, term.factor, algebra)?;
        }
        Some(sum)
    }

    fn add_multiple(&mut self, other: &Self, multiple: i64, algebra: Algebra) -> Option<()> {
        self.constant = algebra.add(self.constant, algebra.multiply(other.constant, multiple)?)?;
        other.terms.iter().try_for_each(|&term| {
            // Left as it is, a cell's own factor stays 1 even where cells have one bit.
            let factor = if multiple == 1 {
                term.factor
            } else {
                algebra.multiply(term.factor, multiple)?
            };
            self.add_term(Term { factor, ..term }, algebra)
        })
    }

    fn add_term(&mut self, term: Term, algebra: Algebra) -> Option<()> {
        match self.terms.binary_search_by_key(&term.cells, |term| term.cells) {
            Ok(index) => match algebra.add(self.terms[index].factor, term.factor)? {
                0 => drop(self.terms.remove(index)),
                factor => self.terms[index].factor = factor,
            },
            Err(_) if term.factor == 0 => {}
            Err(_) if self.terms.len() == MAX_TERMS => return None,
            Err(index) => self.terms.insert(index, term),
        }
        Some(())
    }
}
