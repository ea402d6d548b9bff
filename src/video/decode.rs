//! Streams a video's frames out of ffmpeg.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::Child;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::ffmpeg::{self, LogLine};
use super::lossless::{self, Coding};
use super::picture::Picture;
use super::probe;
use super::tools::{FFMPEG, Workspace};
use crate::{Cause, LoadError};

/// The file in the workspace where ffmpeg logs its errors, and nothing else.
const ERROR_LOG: &str = "errors.log";

const LONGEST_SIDE: usize = 8192;

/// What ffmpeg's `showinfo` filter logs about a frame before the frame is written.
#[derive(Debug, PartialEq)]
struct FrameInfo {
    seconds: f64,
    pixel_format: String,
    size: (usize, usize),
}

/// Calls `visit` with the number (from 1), the time and the picture of every frame.
pub(super) fn for_each_frame(
    workspace: &Workspace,
    name: &str,
    mut visit: impl FnMut(u64, f64, &Picture) -> Result<(), LoadError>,
) -> Result<Coding, LoadError> {
    let stream = probe::probe(workspace, name)?;
    let coding = lossless::check_codec(workspace, &stream.codec, name);
    let filter = format!("showinfo@{}", workspace.secret());
    let mut command = ffmpeg::reading(workspace, "info");
    command.env("FFREPORT", format!("file={ERROR_LOG}:level=16")).arg("-xerror");
    // Every frame passes once, renumbered so that equal or odd times cannot upset the muxer.
    command.args([
        stream.passthrough_flag,
        "passthrough",
        "-vf",
        &format!("{filter}=checksum=0,setpts=N/TB"),
    ]);
    command.args(["-sws_flags", "neighbor+bitexact+accurate_rnd+full_chroma_int+full_chroma_inp"]);
    command.args(["-pix_fmt", "rgb24", "-f", "rawvideo", "pipe:1"]);
    let mut child = command.spawn().map_err(|error| FFMPEG.missing(&error))?;

    let (sender, infos) = mpsc::channel();
    let log = child.stderr.take();
    let log_reader = thread::spawn(move || log.map(|log| read_log(log, &filter, &sender)));
    // The codec is refused only once a frame's pixel format has passed, as that is the plainer cause.
    let result = read_pictures(&mut child, &infos, name, &mut |number, seconds, picture| {
        coding.clone().and_then(|_| visit(number, seconds, picture))
    });
    if result.is_err() {
        let _ = child.kill();
    }
    let status = child.wait().map_err(|error| FFMPEG.missing(&error))?;
    let _ = log_reader.join();
    let (frames, is_cut_short) = result?;
    FFMPEG.check_not_killed(status)?;
    let coding = coding?;
    let why = ffmpeg::first_error(&fs::read(workspace.path(ERROR_LOG)).unwrap_or_default())
        .or_else(|| is_cut_short.then(|| "a frame is cut short".to_owned()))
        .or_else(|| (!status.success()).then(|| "ffmpeg stopped".to_owned()))
        .or_else(|| lossless::check_ending(workspace).err());
    why.map_or(Ok(coding), |why| {
        Err(LoadError::new(format!("{name} is truncated or damaged after frame {frames}: {why}")))
    })
}

/// Returns how many whole frames there were, and whether part of another followed.
fn read_pictures(
    child: &mut Child,
    infos: &Receiver<FrameInfo>,
    name: &str,
    visit: &mut impl FnMut(u64, f64, &Picture) -> Result<(), LoadError>,
) -> Result<(u64, bool), LoadError> {
    let Some(mut pipe) = child.stdout.take() else { return Ok((0, false)) };
    let (mut picture, mut frames) = (None, 0);
    // Waiting on the pipe, not the log, means that a log in an unknown form cannot hang this.
    let mut first_byte = [0];
    while pipe.read_exact(&mut first_byte).is_ok() {
        let unknown_log =
            |_| FFMPEG.failed("this ffmpeg's log is not in a form that esorun knows".to_owned());
        let FrameInfo { seconds, pixel_format, size: (width, height) } =
            infos.recv_timeout(std::time::Duration::from_secs(10)).map_err(unknown_log)?;
        lossless::check_pixel_format(&pixel_format, name)?;
        if width.max(height) > LONGEST_SIDE {
            return Err(LoadError::caused_by(
                Cause::Limit,
                format!(
                    "{name} is {width}×{height}, over the limit of {LONGEST_SIDE} pixels a side"
                ),
            ));
        }
        let picture = picture.get_or_insert_with(|| Picture::black(width, height));
        if (picture.width, picture.height) != (width, height) {
            return Err(LoadError::new(format!("{name} changes its size at frame {}", frames + 1)));
        }
        picture.bytes[0] = first_byte[0];
        if pipe.read_exact(&mut picture.bytes[1..]).is_err() {
            return Ok((frames, true));
        }
        frames += 1;
        visit(frames, seconds, picture)?;
    }
    Ok((frames, false))
}

/// Passes on what the filter with this name says of each frame.
fn read_log(log: impl Read, filter: &str, infos: &Sender<FrameInfo>) {
    for line in BufReader::new(log).split(b'\n').map_while(Result::ok) {
        if let Some(info) = frame_info(&String::from_utf8_lossy(&line), filter) {
            let _ = infos.send(info);
        }
    }
}

fn frame_info(line: &str, filter: &str) -> Option<FrameInfo> {
    let line = LogLine::parse(line);
    if !line.source.starts_with(filter) || !line.text.starts_with("n:") {
        return None;
    }
    let field = |name: &str| line.text.split_once(name)?.1.split_whitespace().next();
    let (width, height) = field(" s:")?.split_once('x')?;
    Some(FrameInfo {
        seconds: field(" pts_time:")?.parse().unwrap_or_default(),
        pixel_format: field(" fmt:")?.to_owned(),
        size: (width.parse().ok()?, height.parse().ok()?),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_filter_describes_frames() {
        let text =
            "n:   3 pts:   1500 pts_time:1.5     pos: 9 fmt:bgr0 sar:0/1 s:640x360 i:P iskey:1";
        let from_filter = format!("[showinfo@secret @ 0x1] [info] {text}");
        let expected = FrameInfo { seconds: 1.5, pixel_format: "bgr0".into(), size: (640, 360) };
        assert_eq!(frame_info(&from_filter, "showinfo@secret"), Some(expected));
        assert_eq!(frame_info(&from_filter.replace("secret", "guess"), "showinfo@secret"), None);
    }
}
