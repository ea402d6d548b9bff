//! WIWH videos: ffmpeg decodes and encodes them, and Tesseract reads their captions.

mod captions;
mod decode;
mod doubts;
mod encode;
mod ffmpeg;
mod lossless;
mod ocr;
mod picture;
mod probe;
mod render;
mod strip;
mod tools;

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) use encode::Container;
use lossless::Coding;
pub(crate) use render::render;
use strip::Strip;
use tools::{VIDEO, Workspace};

use crate::host::files::unreadable;
use crate::host::progress::Progress;
use crate::langs::wiwh::pixels::Pixels;
use crate::source::Frame;
use crate::{LoadError, Source};

pub(crate) fn read_file(path: &Path, name: &str) -> Result<Source, LoadError> {
    let workspace = Workspace::new()?;
    #[cfg(unix)]
    let linked = path
        .canonicalize()
        .and_then(|path| std::os::unix::fs::symlink(path, workspace.path(VIDEO)));
    #[cfg(not(unix))]
    let linked = std::fs::copy(path, workspace.path(VIDEO));
    linked.map_err(|error| unreadable(name, &error))?;
    Ok(Source::from_frames(name, read_frames(&workspace, name)?))
}

/// Reads a video from a pipe, by way of a file, since some containers must be read out of order.
pub(crate) fn read_stream(mut reader: impl Read, name: &str) -> Result<Source, LoadError> {
    let workspace = Workspace::new()?;
    let copied =
        File::create(workspace.path(VIDEO)).and_then(|mut file| io::copy(&mut reader, &mut file));
    copied.map_err(|error| unreadable(name, &error))?;
    Ok(Source::from_frames(name, read_frames(&workspace, name)?))
}

/// The instruction frames of the workspace's video. Each distinct strip is recognised once.
fn read_frames(workspace: &Workspace, name: &str) -> Result<Vec<Frame>, LoadError> {
    let progress = Progress::new();
    let mut strips: HashMap<Strip, usize> = HashMap::new();
    let (mut sightings, mut stills, mut previous) = (Vec::new(), Vec::new(), Vec::new());
    let coding = decode::for_each_frame(workspace, name, |number, seconds, picture| {
        progress.show(|| format!("reading frame {number}"));
        if picture.holds_instruction() {
            match previous == picture.bytes {
                true => stills.push(number),
                false => previous.clone_from(&picture.bytes),
            }
            let next = strips.len();
            let strip = *strips.entry(Strip::of(picture)).or_insert(next);
            let pixels = Pixels::worth_keeping(|x, y| picture.get(x, y));
            sightings.push((
                strip,
                Frame { number, seconds, caption: String::new(), pixels, doubts: Vec::new() },
            ));
        }
        workspace.poll()
    })?;
    if sightings.is_empty() {
        let error = LoadError::new(format!("{name} has no instruction frames"))
            .hint("a frame is an instruction only if its two bottom corners have the same colour");
        return Err(match coding {
            Coding::Lossless => error,
            Coding::PerhapsLossy => error
                .hint("lossy coding, which HEVC's headers do not rule out, may have changed them"),
        });
    }
    let mut strips: Vec<(Strip, usize)> = strips.into_iter().collect();
    strips.sort_unstable_by_key(|(_, index)| *index);
    let strips: Vec<Strip> = strips.into_iter().map(|(strip, _)| strip).collect();
    captions::recognise(&strips, &mut sightings, workspace, &progress)?;
    doubts::raise(&mut sightings, &strips, &stills, coding);
    Ok(sightings.into_iter().map(|(_, frame)| frame).collect())
}
