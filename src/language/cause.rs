//! Why a source can fail to compile.

/// The kinds of [`CompileError`](crate::CompileError).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A bad option, an unreadable file, or a missing outside program.
    Usage,
    /// A mistake in the source.
    Source,
    /// A source too large to take.
    Limit,
}
