//! Random programs, rich in the shapes that the optimisers rewrite.

mod mawp;
mod mott;
mod tape;
mod wordwang;

pub use mawp::*;
pub use mott::*;
pub use tape::*;
pub use wordwang::*;
