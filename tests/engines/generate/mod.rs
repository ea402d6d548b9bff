//! Random programs, rich in the shapes that the optimisers rewrite.

mod idioms;
mod mawp;
mod mott;
mod tape;
mod wiwh;
mod wordwang;

pub use idioms::*;
pub use mawp::*;
pub use mott::*;
pub use tape::*;
pub use wiwh::*;
pub use wordwang::*;
