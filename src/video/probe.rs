//! A first look at a file, to see whether it is a video and how it is coded.

use std::process::Output;

use super::ffmpeg;
use super::tools::{FFMPEG, Workspace};
use crate::LoadError;

const CONTAINERS_HINT: &str = "save it as .mkv, .mp4, .mov, .avi, .webm, .gif or an animated .png";

pub(super) struct Stream {
    pub(super) codec: String,
    /// The option that turns off frame-rate conversion, which ffmpeg 5.1 renamed.
    pub(super) passthrough_flag: &'static str,
}

pub(super) fn probe(workspace: &Workspace, name: &str) -> Result<Stream, LoadError> {
    let attempt = |flag: &'static str| {
        // This format describes the stream on stdout, as in `#codec_id 0: h264`.
        let output = first_packet(workspace, "error", &[flag, "passthrough", "-f", "framecrc"])?;
        Ok::<_, LoadError>((flag, ffmpeg::first_error(&output.stderr), output))
    };
    let (passthrough_flag, error, output) = match attempt("-fps_mode")? {
        (_, Some(error), _) if error.starts_with("Unrecognized option") => attempt("-vsync")?,
        first => first,
    };
    let header = String::from_utf8_lossy(&output.stdout);
    match (header.lines().find_map(|line| line.strip_prefix("#codec_id 0: ")), error) {
        (Some(codec), _) => Ok(Stream { codec: codec.trim().to_owned(), passthrough_flag }),
        (None, Some(error)) => Err(refusal(name, &error)),
        (None, None) => {
            let log = String::from_utf8_lossy(&output.stderr);
            Err(FFMPEG.failed(format!(
                "ffmpeg does not work: {}",
                log.lines().next().unwrap_or("it says nothing")
            )))
        }
    }
}

/// Copies the first frame to stdout without decoding it, with these options for the output.
pub(super) fn first_packet(
    workspace: &Workspace,
    level: &str,
    options: &[&str],
) -> Result<Output, LoadError> {
    let mut command = ffmpeg::reading(workspace, level);
    command.args(["-c", "copy", "-frames:v", "1"]).args(options).arg("-");
    let output = command.output().map_err(|error| FFMPEG.missing(&error))?;
    FFMPEG.check_not_killed(output.status).map(|()| output)
}

fn refusal(name: &str, error: &str) -> LoadError {
    if error.starts_with("Stream map") {
        LoadError::new(format!("{name} has no video stream"))
            .hint("sound, subtitles and a cover picture hold no instructions")
    } else if error.starts_with("Format not on whitelist") {
        LoadError::new(format!("{name} is in an unsupported container")).hint(CONTAINERS_HINT)
    } else {
        LoadError::new(format!("{name} is not a video, or is truncated: {error}"))
            .hint("for the text form, use `--lang wiwh-ih`")
    }
}
