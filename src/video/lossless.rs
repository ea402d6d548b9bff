//! Whether a video holds exactly the pixels that were put in it, and all of them.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use super::ffmpeg::LogLine;
use super::probe;
use super::tools::{VIDEO, Workspace};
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

pub(super) const HINT: &str = "make it again from the original frames, with `-c:v ffv1 -pix_fmt bgr0` or `-c:v libx264rgb -qp 0`";

/// How far a video's headers vouch for its colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    Lossless,
    /// HEVC's flag only permits lossless blocks, so any of them may still be lossy.
    PerhapsLossy,
}

/// Refuses a video whose codec or headers allow it to lose detail.
pub(super) fn check_codec(
    workspace: &Workspace,
    codec: &str,
    name: &str,
) -> Result<Coding, LoadError> {
    if LOSSLESS_CODECS.contains(&codec) {
        return Ok(Coding::Lossless);
    }
    let refuse = |message: String| Err(LoadError::new(message).hint(HINT));
    let Some((_, field, lossless)) = LOSSLESS_WHEN.iter().find(|(own, ..)| *own == codec) else {
        return refuse(format!("{name} uses the codec {codec}, which may be lossy"));
    };
    let trace = probe::first_packet(workspace, "info", &["-bsf:v", "trace_headers", "-f", "null"])?;
    let trace = String::from_utf8_lossy(&trace.stderr);
    let lines = trace.lines().map(LogLine::parse);
    // Metadata is printed first, and cannot know the filter's address.
    let filter = lines.clone().rfind(|line| line.source.starts_with("trace_headers"));
    let mut values = lines
        .filter(|line| {
            filter.as_ref().is_some_and(|it| it.source == line.source) && line.text.contains(field)
        })
        .filter_map(|line| line.text.rsplit(' ').next());
    if values.any(|value| value != *lossless) {
        return refuse(format!(
            "{name} is compressed with loss ({codec}), so its colours are not exact"
        ));
    }
    Ok(if codec == "hevc" { Coding::PerhapsLossy } else { Coding::Lossless })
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
    if ["gray", "ya8", "ya16", "mono"].iter().any(|grey| format.starts_with(grey)) {
        return Err(LoadError::new(format!(
            "{name} is a grey picture (its pixel format is {format}), and WIWH needs RGB"
        ))
        .hint(
            "save it in colour, as with `-pix_fmt rgb24`; the reserved colours have no grey form",
        ));
    }
    Err(LoadError::new(format!(
        "{name} has the pixel format {format}, which cannot hold exact RGB, so it is lossy"
    ))
    .hint(HINT))
}

/// Checks the containers whose truncation ffmpeg passes over in silence.
pub(super) fn check_ending(workspace: &Workspace) -> Result<(), String> {
    let read = || {
        let mut file = File::open(workspace.path(VIDEO))?;
        let (mut head, mut tail, length) = ([0; 8], Vec::new(), file.metadata()?.len());
        file.read_exact(&mut head)?;
        file.seek(SeekFrom::Start(length.saturating_sub(4096)))?;
        file.read_to_end(&mut tail).map(|_| (head, tail, length))
    };
    let (head, tail, length) = read().map_err(|error| error.to_string())?;
    let is_whole = match head {
        [0x89, b'P', b'N', b'G', ..] => memchr::memmem::find(&tail, b"IEND").is_some(),
        [b'G', b'I', b'F', ..] => tail.ends_with(b"\0;"),
        [b'R', b'I', b'F', b'F', size @ ..] => {
            u64::from(u32::from_le_bytes(size)) + 8 <= length || size == [0xff; 4]
        }
        _ => true,
    };
    if is_whole { Ok(()) } else { Err("the end of the file is missing".to_owned()) }
}
