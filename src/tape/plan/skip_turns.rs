//! Many turns of a loop, taken at once.

use super::Polynomial;

/// Takes all the coming turns that go one way through a loop's body, or none if the next does not.
/// Another turn always follows, so a skip stands at the top of the body.
#[derive(Clone, Debug)]
pub(in crate::tape) struct SkipTurns {
    /// Cells, and the values that they must have.
    pub(in crate::tape) given: Vec<(i32, i64)>,
    /// Values that must not be zero, and that these turns leave alone.
    pub(in crate::tape) nonzero: Vec<Polynomial>,
    /// The number of turns is the least of these, as unsigned cells. There is at least one.
    pub(in crate::tape) limits: Vec<Polynomial>,
    /// Cells, and what each turn adds to them.
    pub(in crate::tape) steps: Vec<(i32, i64)>,
}
