//! Starting ffmpeg, and reading its log.
//!
//! At the level `info`, ffmpeg prints a file's metadata, which can imitate any line of the log. So
//! errors are taken only from a log that has nothing else, and any other line only if its tag holds
//! something that the file cannot know.

use std::process::Command;

use super::tools::{FFMPEG, VIDEO, Workspace};

/// Containers that hold their own frames. Playlists, which name other files, are left out.
const FORMATS: &str = "matroska,webm,mov,mp4,avi,nut,apng,gif,mxf,asf,flv,ogg,mpegts,ivf,h264,hevc,yuv4mpegpipe,\
                       png_pipe,bmp_pipe,ppm_pipe,pam_pipe,tiff_pipe,qoi_pipe,jpeg_pipe";

/// ffmpeg, logging up to `level` in a form that can be parsed.
pub(super) fn command(workspace: &Workspace, level: &str) -> Command {
    let mut command = workspace.command(FFMPEG);
    command.env("AV_LOG_FORCE_NOCOLOR", "1").env_remove("FFREPORT");
    command.args([
        "-nostdin",
        "-hide_banner",
        "-nostats",
        "-loglevel",
        &format!("repeat+level+{level}"),
    ]);
    command
}

/// ffmpeg with the workspace's video as its input, and the first stream of pictures selected.
pub(super) fn reading(workspace: &Workspace, level: &str) -> Command {
    let mut command = command(workspace, level);
    command.args(["-protocol_whitelist", "file", "-format_whitelist", FORMATS]);
    command.args(["-err_detect", "crccheck+explode", "-i", &format!("file:{VIDEO}")]);
    command.args(["-map", "0:V:0", "-map_metadata", "-1", "-map_chapters", "-1"]);
    command
}

/// The text of the first error in a log that has only errors.
pub(super) fn first_error(log: &[u8]) -> Option<String> {
    let log = String::from_utf8_lossy(log);
    let is_error = |line: &LogLine<'_>| matches!(line.level, "error" | "fatal" | "panic");
    let error = log.lines().map(LogLine::parse).find(is_error)?;
    Some(error.text.replace(&format!("file:{VIDEO}: "), ""))
}

/// A line of ffmpeg's log: `[source @ address] [level] text`, where the source is optional.
pub(super) struct LogLine<'a> {
    /// With its address.
    pub(super) source: &'a str,
    level: &'a str,
    pub(super) text: &'a str,
}

impl<'a> LogLine<'a> {
    pub(super) fn parse(mut line: &'a str) -> Self {
        let (mut source, mut level) = ("", "");
        while level.is_empty()
            && let Some((tag, rest)) = line.strip_prefix('[').and_then(|line| line.split_once("] "))
        {
            *(if tag.contains(" @ ") { &mut source } else { &mut level }) = tag;
            line = rest;
        }
        Self { source, level, text: line.trim() }
    }
}
