//! Streams a video's frames out of ffmpeg.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::lossless;
use super::picture::Picture;
use super::tools::{FFMPEG, LogLine, Workspace};
use crate::{Cause, LoadError};

/// Containers that hold their own frames. Playlists, which name other files, are left out.
const FORMATS: &str = "matroska,webm,mov,mp4,avi,nut,apng,gif,mxf,asf,flv,ogg,mpegts,ivf,h264,hevc,yuv4mpegpipe,\
                       png_pipe,bmp_pipe,ppm_pipe,pam_pipe,tiff_pipe,qoi_pipe,jpeg_pipe";

const LONGEST_SIDE: usize = 8192;

/// What ffmpeg's `showinfo` filter logs about a frame before the frame is written.
#[derive(Debug, PartialEq)]
struct FrameInfo {
    seconds: f64,
    pixel_format: String,
    size: (usize, usize),
}

/// ffmpeg with the workspace's video as its input, and the first stream of pictures selected.
pub(super) fn open(workspace: &Workspace) -> Command {
    let mut command = workspace.ffmpeg();
    command.args([
        "-protocol_whitelist",
        "file",
        "-format_whitelist",
        FORMATS,
        "-err_detect",
        "crccheck+explode",
    ]);
    command.args(["-i", &format!("file:{}", super::VIDEO), "-map", "0:V:0"]);
    command
}

/// Calls `visit` with the number (from 1), the time and the picture of every frame.
pub(super) fn for_each_frame(
    workspace: &Workspace,
    name: &str,
    mut visit: impl FnMut(u64, f64, &Picture) -> Result<(), LoadError>,
) -> Result<(), LoadError> {
    let stream = lossless::probe(workspace, name)?;
    let mut command = open(workspace);
    // Every frame passes once, renumbered so that equal or odd times cannot upset the muxer.
    command.args([
        stream.passthrough_flag,
        "passthrough",
        "-vf",
        "showinfo=checksum=0,setpts=N/TB",
    ]);
    command.args(["-sws_flags", "neighbor+bitexact+accurate_rnd+full_chroma_int+full_chroma_inp"]);
    command.args(["-pix_fmt", "rgb24", "-f", "rawvideo", "pipe:1"]);
    let mut child = command.spawn().map_err(|error| FFMPEG.missing(&error))?;

    let (sender, infos) = mpsc::channel();
    let log = child.stderr.take();
    let log_reader = thread::spawn(move || log.and_then(|log| read_log(log, &sender)));
    let result = read_pictures(&mut child, &infos, name, &mut visit);
    if result.is_err() {
        let _ = child.kill();
    }
    let status = child.wait();
    let complaint = log_reader.join().unwrap_or_default();
    let frames = result?;
    match (complaint, status) {
        (Some(complaint), _) => Err(damaged(name, frames, &complaint)),
        (None, Ok(status)) if status.success() => {
            lossless::check_ending(workspace, &stream).map_err(|why| damaged(name, frames, &why))
        }
        (None, _) => Err(damaged(name, frames, "ffmpeg stopped")),
    }
}

fn damaged(name: &str, frames: u64, why: &str) -> LoadError {
    LoadError::new(format!("{name} is truncated or damaged after frame {frames}: {why}"))
}

/// Returns how many frames there were.
fn read_pictures(
    child: &mut Child,
    infos: &Receiver<FrameInfo>,
    name: &str,
    visit: &mut impl FnMut(u64, f64, &Picture) -> Result<(), LoadError>,
) -> Result<u64, LoadError> {
    let Some(mut pipe) = child.stdout.take() else { return Ok(0) };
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
        pipe.read_exact(&mut picture.bytes[1..])
            .map_err(|_| damaged(name, frames, "a frame is cut short"))?;
        frames += 1;
        visit(frames, seconds, picture)?;
    }
    Ok(frames)
}

/// Passes on what is said of each frame, and returns the first complaint.
fn read_log(log: impl Read, infos: &Sender<FrameInfo>) -> Option<String> {
    let mut complaint = None;
    for line in BufReader::new(log).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        let line = LogLine::parse(&line);
        if line.is_error() || (line.level == "warning" && line.text.contains("corrupt")) {
            complaint
                .get_or_insert_with(|| line.text.replace(&format!("file:{}: ", super::VIDEO), ""));
        } else if let Some(info) = frame_info(&line) {
            let _ = infos.send(info);
        }
    }
    complaint
}

fn frame_info(line: &LogLine<'_>) -> Option<FrameInfo> {
    if !line.source.contains("showinfo") || !line.text.starts_with("n:") {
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
        let from_filter = format!("[Parsed_showinfo_0 @ 0x1] [info] {text}");
        let expected = FrameInfo { seconds: 1.5, pixel_format: "bgr0".into(), size: (640, 360) };
        assert_eq!(frame_info(&LogLine::parse(&from_filter)), Some(expected));
        assert_eq!(frame_info(&LogLine::parse(&format!("[info]     title: {from_filter}"))), None);
    }
}
