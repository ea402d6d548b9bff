//! What is kept of a video frame once it has been read.

/// A colour, as `0xRRGGBB`.
pub(crate) type Rgb = u32;

/// One pixel of a frame, counted from 0 at the top left.
#[derive(Clone, Copy, Debug)]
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
    /// Whether the frame has white marks in which no text was found.
    pub(crate) illegible: bool,
    /// The few pixels that the language has a use for.
    pub(crate) pixels: Vec<Pixel>,
}
