//! The ways in which a hand-made video is read as its maker did not mean.

use super::captions;
use super::lossless::{self, Coding};
use super::strip::Strip;
use crate::diagnostic::wording::counted;
use crate::source::{Doubt, Frame};

/// This many identical frames in a row, each too brief to read, are taken for one that is held.
const LONG_RUN: usize = 6;
const BRIEF_SECONDS: f64 = 0.25;

/// So are this many at any speed, if nothing at all moves in them.
const VERY_LONG_RUN: usize = 25;

/// Gives frames their doubts. Each frame comes with the index of its strip.
///
/// `stills` has the numbers of the frames that repeat the one before, pixel for pixel. A cause is named once, at the first frame that shows it.
pub(super) fn raise(
    frames: &mut [(usize, Frame)],
    strips: &[Strip],
    stills: &[u64],
    coding: Coding,
) {
    let held = held_frames(frames, stills);
    let mut at_first = |shows: &dyn Fn(&Strip, &Frame) -> bool, message: &str, label, hint| {
        let first = frames.iter_mut().find(|(strip, frame)| shows(&strips[*strip], frame));
        first
            .map(|(_, frame)| frame.doubts.push(Doubt { message: message.to_owned(), label, hint }))
            .is_some()
    };
    let has_command = |frame: &Frame| captions::read_frame(&frame.caption, frame).is_some();

    at_first(
        &|strip, _| strip.has_background,
        "white in the background is read as part of the caption",
        "this frame has white that is no letter, or a caption that is cut off",
        "keep the caption inside the bottom quarter, and all else there off pure white (#FFFFFF)",
    );
    let is_lossy = coding == Coding::PerhapsLossy
        && at_first(
            &|strip, frame| !has_command(frame) || strip.is_faint,
            "this video may use lossy coding, which HEVC's headers do not rule out",
            "this frame could not be read with certainty",
            lossless::HINT,
        );
    if !is_lossy {
        at_first(
            &|strip, _| strip.is_faint && !strip.has_background,
            "the text is too small to trust: a `+` may be read as `-`, or one digit as another",
            "the caption was read as this",
            "only pure white counts, so make the text larger or bolder, or turn off its smoothing",
        );
    }

    for (strip, frame) in frames.iter_mut() {
        if !strips[*strip].is_blank() && frame.caption.is_empty() && !has_command(frame) {
            frame.doubts.push(Doubt {
                message: "this frame has white marks, but no text was found in them".to_owned(),
                label: "so it is no command",
                hint: "only pure white counts, so thin or smoothed letters may be too faint to read",
            });
        }
    }
    if frames.iter().all(|(strip, frame)| strips[*strip].is_blank() && frame.pixels.is_empty()) {
        frames[0].1.doubts.push(Doubt {
            message: "no frame has a caption, so the program is empty".to_owned(),
            label: "the first instruction frame",
            hint: "only pure white (#FFFFFF) in the bottom quarter counts, and a palette may have changed it",
        });
    }
    if let Some((index, doubt)) = held {
        frames[index].1.doubts.push(doubt);
    }
}

/// The first long run of frames with one command, as the index of its start and what to say.
fn held_frames(frames: &[(usize, Frame)], stills: &[u64]) -> Option<(usize, Doubt)> {
    let is_same = |(_, first): &(usize, Frame), (_, second): &(usize, Frame)| {
        second.number == first.number + 1
            && (&first.caption, &first.pixels) == (&second.caption, &second.pixels)
    };
    let mut runs = frames.chunk_by(is_same).filter(|run| {
        let (first, last) = (&run[0].1, &run[run.len() - 1].1);
        let is_brief = last.seconds - first.seconds < BRIEF_SECONDS * (run.len() - 1) as f64;
        let is_still =
            || run[1..].iter().all(|(_, frame)| stills.binary_search(&frame.number).is_ok());
        (run.len() >= LONG_RUN && is_brief || run.len() >= VERY_LONG_RUN && is_still())
            && captions::read_frame(&first.caption, first).is_some()
    });
    let run = runs.next()?;
    let others = match runs.count() {
        0 => String::new(),
        count => format!(" (and likewise in {} further on)", counted(count, "place")),
    };
    let doubt = Doubt {
        message: format!("{0} identical frames run this command {0} times{others}", run.len()),
        label: "the first of them",
        hint: "every frame is an instruction; to hold a caption, give the other frames two bottom corners that differ",
    };
    Some((frames.partition_point(|(_, frame)| frame.number < run[0].1.number), doubt))
}
