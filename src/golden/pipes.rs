//! Reads a child's stdout and stderr together, without waiting for either for long.
//!
//! Unix can wait on both at once. Elsewhere each needs a thread, which costs a short case much of
//! its time.

#[cfg(unix)]
pub(super) use polled::Pipes;
#[cfg(not(unix))]
pub(super) use threaded::Pipes;

#[derive(Clone, Copy)]
pub(super) enum Stream {
    Stdout,
    Stderr,
}

const CHUNK_BYTES: usize = 16 << 10;

#[cfg(unix)]
mod polled {
    use std::fs::File;
    use std::io::{self, Read};
    use std::os::fd::OwnedFd;
    use std::process::Child;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    use super::{CHUNK_BYTES, Stream};

    /// Those that have not ended.
    pub(in crate::golden) struct Pipes(Vec<(Stream, File)>);

    impl Pipes {
        pub(in crate::golden) fn of(child: &mut Child) -> io::Result<Self> {
            let stdout =
                child.stdout.take().map(|pipe| (Stream::Stdout, OwnedFd::from(pipe).into()));
            let stderr =
                child.stderr.take().map(|pipe| (Stream::Stderr, OwnedFd::from(pipe).into()));
            Ok(Self(stdout.into_iter().chain(stderr).collect()))
        }

        /// Gives `keep` what arrives within `wait`. Returns whether there may be more.
        pub(in crate::golden) fn receive(
            &mut self,
            wait: Duration,
            mut keep: impl FnMut(Stream, &[u8]),
        ) -> bool {
            if self.0.is_empty() {
                return false;
            }
            let mut polled: Vec<PollFd<'_>> =
                self.0.iter().map(|(_, pipe)| PollFd::new(pipe, PollFlags::IN)).collect();
            // If a signal cuts the wait short, no pipe is ready, and the caller comes back.
            let _ = poll(&mut polled, Timespec::try_from(wait).ok().as_ref());
            let ready: Vec<bool> = polled.iter().map(|pipe| !pipe.revents().is_empty()).collect();
            let (mut ready, mut chunk) = (ready.into_iter(), [0; CHUNK_BYTES]);
            self.0.retain_mut(|(stream, pipe)| {
                if ready.next() != Some(true) {
                    return true;
                }
                // A pipe that fails has ended, and the comparison will show what is missing.
                let length = pipe.read(&mut chunk).unwrap_or(0);
                keep(*stream, &chunk[..length]);
                length > 0
            });
            !self.0.is_empty()
        }
    }
}

#[cfg(not(unix))]
mod threaded {
    use std::io::{self, Read};
    use std::process::Child;
    use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
    use std::thread;
    use std::time::Duration;

    use super::{CHUNK_BYTES, Stream};

    type Chunk = (Stream, Vec<u8>);

    pub(in crate::golden) struct Pipes(Receiver<Chunk>);

    impl Pipes {
        pub(in crate::golden) fn of(child: &mut Child) -> io::Result<Self> {
            let (sender, chunks) = mpsc::sync_channel(16);
            forward(child.stdout.take(), Stream::Stdout, sender.clone())?;
            forward(child.stderr.take(), Stream::Stderr, sender)?;
            Ok(Self(chunks))
        }

        /// Gives `keep` what arrives within `wait`. Returns whether there may be more.
        pub(in crate::golden) fn receive(
            &mut self,
            wait: Duration,
            mut keep: impl FnMut(Stream, &[u8]),
        ) -> bool {
            let received = self.0.recv_timeout(wait).map(|(stream, bytes)| keep(stream, &bytes));
            received != Err(RecvTimeoutError::Disconnected)
        }
    }

    fn forward(
        pipe: Option<impl Read + Send + 'static>,
        stream: Stream,
        sender: SyncSender<Chunk>,
    ) -> io::Result<()> {
        let mut pipe = pipe.ok_or(io::ErrorKind::BrokenPipe)?;
        // A pipe that fails has ended, and the comparison will show what is missing.
        let reader = move || {
            let mut chunk = [0; CHUNK_BYTES];
            while let Ok(length @ 1..) = pipe.read(&mut chunk)
                && sender.send((stream, chunk[..length].to_vec())).is_ok()
            {}
        };
        thread::Builder::new().spawn(reader).map(drop)
    }
}
