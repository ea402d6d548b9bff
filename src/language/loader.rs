//! How a program reaches the files that it calls.

use std::path::{Path, PathBuf};
use std::{error, fmt};

use crate::diagnostic::wording::quoted;
use crate::{Cause, Diagnostic, Source};

/// Finds and reads the files that a program calls, all of them before it runs.
pub trait Loader {
    /// The file that `caller` means by `name`. One file must always get the same path.
    fn resolve(&self, caller: &Source, name: &str) -> Result<PathBuf, LoadError>;

    /// Reads a file that [`Self::resolve`] found.
    fn load(&self, path: &Path) -> Result<Source, LoadError>;
}

/// Why a file could not be loaded.
#[derive(Clone, Debug)]
pub struct LoadError {
    pub(crate) cause: Cause,
    pub(crate) diagnostic: Diagnostic,
}

impl LoadError {
    /// An error that counts as a mistake in the calling program.
    pub fn new(message: impl Into<String>) -> Self {
        Self::caused_by(Cause::Source, message)
    }

    pub(crate) fn caused_by(cause: Cause, message: impl Into<String>) -> Self {
        Self { cause, diagnostic: Diagnostic::error(message) }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { diagnostic: self.diagnostic.hint(hint), ..self }
    }

    #[cfg(not(feature = "video"))]
    pub(crate) fn no_video() -> Self {
        Self::caused_by(Cause::Usage, "this esorun was built without its `video` feature")
    }

    pub(crate) fn too_large(name: &str) -> Self {
        Self::caused_by(Cause::Limit, format!("{name} is over the limit of 256 MiB of source"))
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.message)
    }
}

impl error::Error for LoadError {}

/// The loader of a program that has nothing beside it.
pub(crate) struct NoFiles;

impl Loader for NoFiles {
    fn resolve(&self, _: &Source, name: &str) -> Result<PathBuf, LoadError> {
        Ok(name.into())
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        Err(LoadError::new(format!(
            "cannot call {}: no other files are available",
            quoted(&path.to_string_lossy())
        )))
    }
}
