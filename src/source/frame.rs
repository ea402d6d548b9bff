//! What is kept of a video frame once it has been read.

/// A colour, as `0xRRGGBB`.
pub(crate) type Rgb = u32;

/// The top left corner of a frame, by row and then column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pixels(pub(crate) [[Rgb; Self::WIDTH]; Self::HEIGHT]);

impl Pixels {
    pub(crate) const WIDTH: usize = 17;
    pub(crate) const HEIGHT: usize = 4;
}

/// A frame that holds an instruction.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    /// The frame's position among all the video's frames, from 1.
    pub(crate) number: u64,
    pub(crate) seconds: f64,
    /// The text that was recognised, on one line.
    pub(crate) caption: String,
    /// Whether the frame has white marks in which no text was found.
    pub(crate) illegible: bool,
    /// Absent where the corner holds nothing that has a meaning.
    pub(crate) pixels: Option<Box<Pixels>>,
}
