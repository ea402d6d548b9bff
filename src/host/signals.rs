//! Ctrl-C and termination, caught so that output is flushed and temporary files are removed.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Interrupt;

static INTERRUPT: LazyLock<Interrupt> = LazyLock::new(Interrupt::default);

/// The number of the signal that arrived, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// How long the process may take to wind down before it is ended.
const GRACE: Duration = Duration::from_secs(1);

/// The flag that signals raise, once they are [caught](catch).
pub(crate) fn interrupt() -> &'static Interrupt {
    &INTERRUPT
}

/// The status for a process that a signal stopped, if one has.
pub(crate) fn exit_status() -> Option<u8> {
    let signal = RECEIVED.load(Ordering::SeqCst);
    (signal != 0).then_some(128 + signal as u8)
}

pub(crate) fn was_ctrl_c() -> bool {
    RECEIVED.load(Ordering::SeqCst) == SIGINT as usize
}

/// Makes signals raise the flag instead of ending the process.
///
/// Work that is stuck, as in a write that nobody reads, never sees the flag. `give_up` is called if
/// the process is still there shortly after the flag is raised, and returns its status.
pub(crate) fn catch(give_up: impl FnOnce() -> u8 + Send + 'static) {
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal still ends the process, only less tidily.
        let _ = flag::register_usize(signal, RECEIVED.clone(), signal as usize);
        let _ = flag::register(signal, INTERRUPT.0.clone());
    }
    thread::spawn(move || {
        while !INTERRUPT.is_raised() {
            thread::sleep(GRACE / 10);
        }
        thread::sleep(GRACE);
        std::process::exit(exit_status().unwrap_or_else(give_up).into());
    });
}
