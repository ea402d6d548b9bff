//! Runs Tesseract on batches of strips, on every core.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::strip::{Drawing, Strip};
use super::tools::{TESSERACT, Workspace};
use crate::host::progress::Progress;
use crate::{Cause, LoadError};

/// Starting Tesseract costs as much as reading ten strips.
const SMALLEST_BATCH: usize = 8;
const LARGEST_BATCH: usize = 50;

/// Each Tesseract takes tens of megabytes.
const MAX_WORKERS: usize = 4;

/// The ways to read a strip, in the order in which they are tried.
///
/// Rendered videos are checked against `Usual`, and their corrections depend on it: it must not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attempt {
    Usual,
    AsShown,
    Thickened,
    Enlarged,
    SeveralLines,
}

impl Attempt {
    pub(super) const ALL: [Self; 5] =
        [Self::Usual, Self::AsShown, Self::Thickened, Self::Enlarged, Self::SeveralLines];

    fn drawing(self) -> Drawing {
        let usual = Drawing { scale: 1, thickening: 0, white_on_black: false };
        match self {
            Self::Usual | Self::SeveralLines => usual,
            Self::AsShown => Drawing { white_on_black: true, ..usual },
            Self::Thickened => Drawing { thickening: 1, ..usual },
            Self::Enlarged => Drawing { scale: 2, thickening: 1, ..usual },
        }
    }

    /// Tesseract's page segmentation mode: a block of text, or one line.
    fn mode(self) -> &'static str {
        if self == Self::SeveralLines { "6" } else { "7" }
    }
}

/// The text of each strip, trimmed and on one line.
pub(super) fn recognise(
    strips: &[&Strip],
    attempt: Attempt,
    workspace: &Workspace,
    progress: &Progress,
) -> Result<Vec<String>, LoadError> {
    let workers = thread::available_parallelism().map_or(1, usize::from).min(MAX_WORKERS);
    let done = AtomicUsize::new(0);
    let read_share = |worker: usize, share: &[&Strip]| {
        let mut readings = Vec::new();
        for batch in share.chunks(LARGEST_BATCH) {
            workspace.poll()?;
            progress.show(|| {
                format!(
                    "recognising captions: {} of {}",
                    done.load(Ordering::Relaxed),
                    strips.len()
                )
            });
            readings.extend(read_batch(batch, attempt, worker, workspace)?);
            done.fetch_add(batch.len(), Ordering::Relaxed);
        }
        Ok(readings)
    };
    let shares = strips.chunks(strips.len().div_ceil(workers).max(SMALLEST_BATCH)).enumerate();
    let readings: Result<Vec<Vec<String>>, LoadError> = thread::scope(|scope| {
        let running: Vec<_> =
            shares.map(|(worker, share)| scope.spawn(move || read_share(worker, share))).collect();
        running
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    Ok(readings?.concat())
}

fn read_batch(
    strips: &[&Strip],
    attempt: Attempt,
    worker: usize,
    workspace: &Workspace,
) -> Result<Vec<String>, LoadError> {
    let write = |name: &str, bytes: &[u8]| {
        fs::write(workspace.path(name), bytes).map_err(|error| Workspace::trouble(&error))
    };
    let (list_name, mut list) = (format!("list-{worker}.txt"), String::new());
    for (index, strip) in strips.iter().enumerate() {
        let name = format!("strip-{worker}-{index}.pgm");
        write(&name, &strip.to_pgm(attempt.drawing()))?;
        list += &(name + "\n");
    }
    write(&list_name, list.as_bytes())?;

    // Tesseract's own threads only slow it down on images this small.
    let mut command = workspace.command(TESSERACT);
    command.env("OMP_THREAD_LIMIT", "1").args([
        &list_name,
        "stdout",
        "-l",
        "eng",
        "--psm",
        attempt.mode(),
    ]);
    let output = command.output().map_err(|error| TESSERACT.missing(&error))?;

    TESSERACT.check_not_killed(output.status)?;
    let log = String::from_utf8_lossy(&output.stderr);
    if log.contains("Failed loading language") {
        return Err(LoadError::caused_by(Cause::Usage, "tesseract cannot find its English data, `eng.traineddata`").hint(
            "install it (on Debian or Ubuntu, `apt install tesseract-ocr-eng`), or set TESSDATA_PREFIX to the folder that holds it",
        ));
    }

    // Pages are parted by form feeds, and some versions put one after the last page too.
    let text = String::from_utf8_lossy(&output.stdout);
    let pages: Vec<&str> = text.split('\x0c').collect();
    if !output.status.success() || !(strips.len()..=strips.len() + 1).contains(&pages.len()) {
        let complaint =
            log.lines().find(|line| !line.starts_with("Page ")).unwrap_or("it gave no reason");
        return Err(TESSERACT.failed(format!("tesseract failed ({}): {complaint}", output.status)));
    }
    let on_one_line = |page: &&str| {
        page.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    };
    Ok(pages[..strips.len()].iter().map(on_one_line).collect())
}
