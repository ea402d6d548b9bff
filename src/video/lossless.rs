//! Whether a video holds exactly the pixels that were put in it, and all of them.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use super::decode;
use super::tools::{FFMPEG, LogLine, Workspace};
use crate::LoadError;

/// Codecs that never lose detail.
#[rustfmt::skip]
const LOSSLESS_CODECS: &[&str] = &[
    "ffv1", "rawvideo", "apng", "png", "gif", "huffyuv", "ffvhuff", "utvideo", "magicyuv",
    "lagarith", "qtrle", "zlib", "zmbv", "flashsv", "msrle", "tscc", "cscd", "ljpeg", "r210",
    "r10k", "bmp", "ppm", "pam", "tiff", "targa", "qoi",
];

/// Codecs that may or may not, with the header field that says so and its value when they do not.
const LOSSLESS_WHEN: [(&str, &str, &str); 4] = [
    ("h264", "qpprime_y_zero_transform_bypass_flag", "1"),
    ("hevc", "transquant_bypass_enabled_flag", "1"),
    ("vp9", "base_q_idx", "0"),
    ("av1", "base_q_idx", "0"),
];

const HINT: &str = "make it again from the original frames, with `-c:v ffv1 -pix_fmt bgr0` or `-c:v libx264rgb -qp 0`";

pub(super) struct Stream {
    container: String,
    /// The option that turns off frame-rate conversion, which ffmpeg 5.1 renamed.
    pub(super) passthrough_flag: &'static str,
}

/// Looks at the video's headers, and refuses it if it is no video or a lossy one.
pub(super) fn probe(workspace: &Workspace, name: &str) -> Result<Stream, LoadError> {
    let headers = |extra: &[&str]| {
        let mut command = decode::open(workspace);
        command.args(extra).args(["-c", "copy", "-frames:v", "1", "-f", "null", "-"]);
        let output = command.output().map_err(|error| FFMPEG.missing(&error))?;
        Ok::<_, LoadError>(String::from_utf8_lossy(&output.stderr).into_owned())
    };
    let (mut passthrough_flag, mut log) = ("-fps_mode", headers(&["-fps_mode", "passthrough"])?);
    if log.contains("Unrecognized option") {
        (passthrough_flag, log) = ("-vsync", headers(&[])?);
    }
    let lines = || log.lines().map(LogLine::parse);
    if lines().all(|line| line.level.is_empty()) {
        return Err(FFMPEG.failed(format!(
            "ffmpeg does not work: {}",
            log.lines().next().unwrap_or("it says nothing")
        )));
    }
    let described =
        lines().find_map(|line| line.text.strip_prefix("Stream #0:")?.split_once(": Video: "));
    let Some((_, description)) = described else {
        let why = lines().find(LogLine::is_error).map_or("it has no pictures", |line| line.text);
        let why = why.replace(&format!("file:{}: ", super::VIDEO), "");
        return Err(LoadError::new(format!("{name} is not a video, or is truncated: {why}"))
            .hint("for the text form, use `--lang wiwh-ih`"));
    };

    // As in `h264 (High) (avc1 / 0x31637661), yuv420p(progressive), 960x360`.
    let mut words = description.split(", ").filter_map(|part| part.split([' ', '(']).next());
    let codec = words.next().unwrap_or_default();
    if let Some(format) = words.next().filter(|format| format.starts_with("yuv")) {
        check_pixel_format(format, name)?;
    }
    let is_lossy = match LOSSLESS_WHEN.iter().find(|(own, ..)| *own == codec) {
        Some((_, field, lossless)) => {
            let trace = headers(&["-bsf:v", "trace_headers"])?;
            let fields =
                trace.lines().map(LogLine::parse).filter(|line| line.source == "trace_headers");
            let mut values = fields
                .filter(|line| line.text.contains(field))
                .filter_map(|line| line.text.rsplit(' ').next());
            values.any(|value| value != *lossless)
        }
        None if LOSSLESS_CODECS.contains(&codec) => false,
        None => {
            return Err(LoadError::new(format!(
                "{name} uses the codec {codec}, which may be lossy"
            ))
            .hint(HINT));
        }
    };
    if is_lossy {
        return Err(LoadError::new(format!(
            "{name} is compressed with loss ({codec}), so its colours are not exact"
        ))
        .hint(HINT));
    }
    let container =
        lines().find_map(|line| line.text.strip_prefix("Input #0, ")?.split(',').next());
    Ok(Stream { container: container.unwrap_or_default().to_owned(), passthrough_flag })
}

/// Accepts the formats with 8 bits or more for each of red, green and blue, and palettes of those.
pub(super) fn check_pixel_format(format: &str, name: &str) -> Result<(), LoadError> {
    const EXACT: [&str; 11] = [
        "rgb24", "bgr24", "rgb0", "bgr0", "0rgb", "0bgr", "argb", "abgr", "pal8", "rgb48", "bgr48",
    ];
    if EXACT.iter().chain(&["rgba", "bgra", "gbrp", "gbrap"]).any(|exact| format.starts_with(exact))
    {
        return Ok(());
    }
    Err(LoadError::new(format!(
        "{name} has the pixel format {format}, which cannot hold exact RGB, so it is lossy"
    ))
    .hint(HINT))
}

/// Checks the containers whose truncation ffmpeg passes over in silence.
pub(super) fn check_ending(workspace: &Workspace, stream: &Stream) -> Result<(), String> {
    let read = || {
        let mut file = File::open(workspace.path(super::VIDEO))?;
        let (mut head, mut tail, length) = ([0; 8], Vec::new(), file.metadata()?.len());
        file.read_exact(&mut head)?;
        file.seek(SeekFrom::Start(length.saturating_sub(4096)))?;
        file.read_to_end(&mut tail).map(|_| (head, tail, length))
    };
    let (head, tail, length) = read().map_err(|error| error.to_string())?;
    let is_whole = match stream.container.as_str() {
        "apng" | "png_pipe" => memchr::memmem::find(&tail, b"IEND").is_some(),
        "gif" => tail.ends_with(b"\0;"),
        "avi" => {
            u64::from(u32::from_le_bytes([head[4], head[5], head[6], head[7]])) + 8 <= length
                || head[4..] == [0xff; 4]
        }
        _ => true,
    };
    if is_whole { Ok(()) } else { Err("the end of the file is missing".to_owned()) }
}
