//! Reading that a timeout or Ctrl-C can end, even while it is blocked.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::signals;
use crate::platform;

type Reader = Box<dyn Read + Send>;

/// Takes how many bytes are wanted, and gives back those that were read.
type Channels = (Sender<usize>, Receiver<io::Result<Vec<u8>>>);

/// Reads on another thread, and only when asked, so that it takes no input that nobody wants.
pub(crate) struct Interruptible {
    /// The reader, until the first read hands it to the thread.
    idle: Option<Reader>,
    thread: Option<Channels>,
}

impl Interruptible {
    pub(crate) fn new(reader: impl Read + Send + 'static) -> Self {
        Self { idle: Some(Box::new(reader)), thread: None }
    }
}

impl Read for Interruptible {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(reader) = self.idle.take() {
            self.thread = Some(spawn(reader));
        }
        let answer = self.thread.as_ref().and_then(|(requests, answers)| {
            requests.send(buffer.len()).ok()?;
            let interrupt = signals::interrupt();
            platform::receive(answers, &interrupt.flag).filter(|_| !interrupt.is_raised())
        });
        let bytes = answer.ok_or_else(|| io::Error::other("interrupted"))??;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

fn spawn(mut reader: Reader) -> Channels {
    let ((requests, wanted), (answer, answers)) = (mpsc::channel(), mpsc::channel());
    thread::spawn(move || {
        for length in wanted {
            let mut bytes = vec![0; length];
            let read = reader.read(&mut bytes).map(|read| bytes.truncate(read));
            let _ = answer.send(read.map(|()| bytes));
        }
    });
    (requests, answers)
}

/// Whether stdin is known to be a regular file.
pub(crate) fn is_file() -> bool {
    #[cfg(unix)]
    {
        let file =
            std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().map(std::fs::File::from);
        file.and_then(|file| file.metadata()).is_ok_and(|metadata| metadata.is_file())
    }
    #[cfg(not(unix))]
    false
}
