//! Gives each frame its caption, looking again at those that make no sense.

use super::ocr::{self, Attempt};
use super::strip::Strip;
use super::tools::Workspace;
use crate::LoadError;
use crate::host::progress::Progress;
use crate::langs::wiwh::command::{self, Command, Spacing};
use crate::langs::wiwh::pixels::{self, Meaning, Pixels};
use crate::source::Frame;

/// A video with more strips than this in doubt is no program, and is not worth further attempts.
const MAX_RETRIED: usize = 500;

/// Fills in the captions of frames, each given with the index of its strip.
///
/// A frame keeps the first reading that is a command, or else the first of all, for the error.
pub(super) fn recognise(
    strips: &[Strip],
    frames: &mut [(usize, Frame)],
    workspace: &Workspace,
    progress: &Progress,
) -> Result<(), LoadError> {
    let is_in_doubt = |(strip, frame): &(usize, Frame)| {
        !strips[*strip].is_blank() && read_frame(&frame.caption, frame).is_none()
    };
    for attempt in Attempt::ALL {
        let mut doubtful: Vec<&mut (usize, Frame)> =
            frames.iter_mut().filter(|frame| is_in_doubt(frame)).collect();
        let mut wanted: Vec<usize> = doubtful.iter().map(|(strip, _)| *strip).collect();
        wanted.sort_unstable();
        wanted.dedup();
        if attempt != Attempt::Usual && wanted.len() > MAX_RETRIED {
            break;
        }
        let images: Vec<&Strip> = wanted.iter().map(|&index| &strips[index]).collect();
        let readings = ocr::recognise(&images, attempt, workspace, progress)?;
        for (strip, frame) in &mut doubtful {
            let reading = &readings[wanted.partition_point(|other| other < strip)];
            if attempt == Attempt::Usual || read_frame(reading, frame).is_some() {
                frame.caption.clone_from(reading);
            }
        }
    }
    Ok(())
}

/// The command that a caption and its pixels make.
pub(super) fn read(caption: &str, corner: Option<&Pixels>) -> Option<Command> {
    match pixels::apply(corner, caption).ok()? {
        Meaning::None => command::parse(caption, Spacing::Loose),
        Meaning::Corrected(text) => command::parse(&text, Spacing::Loose),
        Meaning::Call(name) => Some(Command::Call(name)),
    }
}

/// The command that a frame makes if this is its caption.
pub(super) fn read_frame(caption: &str, frame: &Frame) -> Option<Command> {
    read(caption, Pixels::from_kept(&frame.pixels).as_deref())
}
