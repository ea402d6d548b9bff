//! Source files, and places in them.

pub(crate) mod document;
pub(crate) mod encoding;
mod frame;
mod place;
mod sources;
mod span;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use encoding::{Decoded, Encoding, StrayByte};
pub(crate) use frame::{Doubt, Frame, Pixel, Rgb};
pub use place::Place;
use place::PlaceIndex;
pub use sources::Sources;
pub use span::Span;

/// The most bytes of source that one program may have, called files included.
pub(crate) const MAX_SOURCE_BYTES: usize = 256 << 20;

/// The text of one file, under the name that diagnostics give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    path: Option<PathBuf>,
    stray_byte: Option<StrayByte>,
    frames: Option<Vec<Frame>>,
    places: OnceLock<PlaceIndex>,
}

impl Source {
    /// A source that holds `text`, less a leading byte-order mark.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.starts_with(encoding::BYTE_ORDER_MARK) {
            text.remove(0);
        }
        Self {
            name: name.into(),
            text,
            path: None,
            stray_byte: None,
            frames: None,
            places: OnceLock::new(),
        }
    }

    /// A source read from UTF-8 or UTF-16 bytes.
    ///
    /// Bytes that are neither become an error on compiling, in a language where they matter.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self::decode(name, bytes, None)
    }

    pub(crate) fn decode(name: impl Into<String>, bytes: Vec<u8>, given: Option<Encoding>) -> Self {
        let Decoded { text, stray_byte, .. } = encoding::decode(bytes, given);
        Self { text, stray_byte, ..Self::new(name, "") }
    }

    /// A video's source: its text is a transcript, with a line for each frame's caption.
    pub(crate) fn from_frames(name: impl Into<String>, frames: Vec<Frame>) -> Self {
        let text = frames.iter().flat_map(|frame| [frame.caption.as_str(), "\n"]).collect();
        Self { text, frames: Some(frames), ..Self::new(name, "") }
    }

    /// Records which file this is, so that a [`Loader`](crate::Loader) can find its neighbours.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.path = Some(path.into());
        self
    }

    pub(crate) fn without_path(self) -> Self {
        Self { path: None, ..self }
    }

    /// The name that diagnostics give this source.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that this source is, if it is one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The offset where the program begins: after the first line if that starts with `#!`.
    pub fn code_start(&self) -> usize {
        if !self.text.starts_with("#!") {
            return 0;
        }
        self.text.find(['\n', '\r']).unwrap_or(self.text.len())
    }

    pub(crate) fn stray_byte(&self) -> Option<StrayByte> {
        self.stray_byte
    }

    pub(crate) fn frames(&self) -> Option<&[Frame]> {
        self.frames.as_deref()
    }

    fn line_and_column(&self, offset: usize) -> (usize, usize) {
        self.places.get_or_init(|| PlaceIndex::new(&self.text)).find(&self.text, offset)
    }
}

/// `text` with each CRLF and each lone CR written as LF.
pub(crate) fn with_unix_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
