//! The playground: a page served on loopback, and the API through which it steps programs.

mod api;
mod called_files;
mod catalogue;
mod positions;
mod server;
mod timeline;

pub(crate) use api::{Playground, ProgramSpec};
pub(crate) use called_files::CalledFiles;
pub(crate) use server::serve;
