//! What is kept of a video frame once it has been read.

/// A colour, as `0xRRGGBB`.
pub(crate) type Rgb = u32;

/// One pixel of a frame, counted from 0 at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pixel {
    pub(crate) x: usize,
    pub(crate) y: usize,
    pub(crate) colour: Rgb,
}

/// A frame that is one line of a source.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    /// The frame's position among all the video's frames, from 1.
    pub(crate) number: u64,
    pub(crate) seconds: f64,
    /// The text that was recognised, on one line.
    pub(crate) caption: String,
    /// The few pixels that the language has a use for.
    pub(crate) pixels: Vec<Pixel>,
    /// Why the frame may not be read as its maker meant.
    pub(crate) doubts: Vec<Doubt>,
}

/// What to warn of at a frame.
#[derive(Clone, Debug)]
pub(crate) struct Doubt {
    pub(crate) message: String,
    pub(crate) label: &'static str,
    pub(crate) hint: &'static str,
}
