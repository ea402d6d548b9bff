//! Threads and the clock: all that the core asks of the system beneath it.
//!
//! Both forms have the same items:
//!
//! | Item | What it is |
//! | --- | --- |
//! | `Instant` | A reading of the clock. |
//! | `Alarm` | Raises a flag when its time is up, unless it is dropped first. |
//! | `is_raised` | Reads such a flag. |
//! | `wait_until_raised` | Does nothing until then. |
//! | `abandonable` | Does slow work, and gives up on it if the flag is raised meanwhile. |

#[cfg(target_family = "wasm")]
mod single_thread;
#[cfg(not(target_family = "wasm"))]
mod threads;

#[cfg(target_family = "wasm")]
pub use single_thread::*;
#[cfg(not(target_family = "wasm"))]
pub(crate) use threads::*;
