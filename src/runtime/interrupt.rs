//! Stopping a run from outside it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use crate::{Span, platform};

/// A flag that stops a run, on any engine, when another thread raises it.
///
/// Clones share the flag, and it stays raised. A run's timeout raises it too.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    pub(crate) flag: Arc<AtomicBool>,
    /// The step that a run was at when it saw the flag.
    pub(crate) place: Arc<OnceLock<Span>>,
}

impl Interrupt {
    /// Asks the run to stop.
    pub fn raise(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether the run has been asked to stop.
    #[inline]
    pub fn is_raised(&self) -> bool {
        platform::is_raised(&self.flag)
    }
}
