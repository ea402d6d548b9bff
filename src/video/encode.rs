//! Streams pictures into ffmpeg.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Stdio;
use std::thread;

use super::ffmpeg;
use super::picture::Picture;
use super::tools::{FFMPEG, VIDEO, Workspace};
use crate::LoadError;

const FRAMES_PER_SECOND: &str = "2";

/// A kind of file to write, with the lossless codec that suits it.
#[derive(Clone, Copy)]
pub(crate) struct Container {
    format: &'static str,
    codec: &'static [&'static str],
}

impl Container {
    /// The container that an extension names, and Matroska if it names none. GIF has too few colours.
    pub(crate) fn for_path(path: &Path) -> Option<Self> {
        const FFV1: &[&str] = &["-c:v", "ffv1", "-level", "3", "-pix_fmt", "bgr0"];
        const H264: &[&str] =
            &["-c:v", "libx264rgb", "-qp", "0", "-preset", "veryfast", "-pix_fmt", "rgb24"];
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let (format, codec): (&str, &[&str]) = match extension.to_str() {
            Some("gif") => return None,
            Some("avi") => ("avi", FFV1),
            Some("mp4") => ("mp4", H264),
            Some("mov") => ("mov", H264),
            Some("webm") => (
                "webm",
                &["-c:v", "libvpx-vp9", "-lossless", "1", "-cpu-used", "5", "-pix_fmt", "gbrp"],
            ),
            Some("png" | "apng") => ("apng", &["-c:v", "apng", "-plays", "0", "-pix_fmt", "rgb24"]),
            _ => ("matroska", FFV1),
        };
        Some(Self { format, codec })
    }
}

/// Writes the workspace's video from pictures of one size.
pub(super) fn encode(
    pictures: impl Iterator<Item = Picture>,
    (width, height): (usize, usize),
    container: Container,
    workspace: &Workspace,
) -> Result<(), LoadError> {
    let mut command = ffmpeg::command(workspace, "error");
    command.args([
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgb24",
        "-video_size",
        &format!("{width}x{height}"),
    ]);
    command.args(["-framerate", FRAMES_PER_SECOND, "-i", "pipe:0"]).args(container.codec);
    command.args(["-fflags", "+bitexact", "-f", container.format, &format!("file:{VIDEO}")]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .map_err(|error| FFMPEG.missing(&error))?;

    let (pipe, log) = (child.stdin.take(), child.stderr.take());
    let log_reader = thread::spawn(move || {
        let mut bytes = Vec::new();
        log.map(|mut log| log.read_to_end(&mut bytes));
        bytes
    });
    let sent = pipe.is_some_and(|mut pipe| {
        pictures
            .into_iter()
            .all(|picture| workspace.poll().is_ok() && pipe.write_all(&picture.bytes).is_ok())
    });
    let status = child.wait().map_err(|error| FFMPEG.missing(&error))?;
    let log = log_reader.join().unwrap_or_default();
    FFMPEG.check_not_killed(status)?;
    if sent && status.success() {
        return Ok(());
    }
    let why = ffmpeg::first_error(&log).unwrap_or_else(|| "it gave no reason".to_owned());
    Err(FFMPEG.failed(format!("ffmpeg could not write the video: {why}")))
}
