//! The playground: a page served on loopback, and the API through which it steps programs.

mod api;
mod called_files;
mod catalogue;
mod positions;
#[cfg(feature = "serve")]
mod server;
mod timeline;

pub(crate) use api::{Playground, ProgramSpec};
pub(crate) use called_files::CalledFiles;
#[cfg(feature = "serve")]
pub(crate) use server::serve;
