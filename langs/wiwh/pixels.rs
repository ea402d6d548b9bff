//! The pixels in a frame's top left corner: corrections and calls.

use crate::Diagnostic;
use crate::diagnostic::wording::counted;
use crate::source::{Pixel, Rgb};

const CORRECTIONS: Rgb = 0x000001;
const CALL: Rgb = 0x000002;
const DISCARD: Rgb = 0x0000ff;

/// The top left corner of a frame, by row and then column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pixels(pub(crate) [[Rgb; Self::WIDTH]; Self::HEIGHT]);

impl Pixels {
    const WIDTH: usize = 17;
    const HEIGHT: usize = 4;

    /// The pixels of a picture that a frame must keep: those of its corner, if that says anything.
    pub(crate) fn worth_keeping(colour_at: impl Fn(usize, usize) -> Rgb) -> Vec<Pixel> {
        if !matches!(colour_at(0, 0), CORRECTIONS | CALL) {
            return Vec::new();
        }
        let places = (0..Self::HEIGHT).flat_map(|y| (0..Self::WIDTH).map(move |x| (x, y)));
        let pixels = places.map(|(x, y)| Pixel { x, y, colour: colour_at(x, y) });
        pixels.filter(|pixel| pixel.colour != 0).collect()
    }

    /// The corner that [`Self::worth_keeping`] gave these pixels for.
    pub(crate) fn from_kept(kept: &[Pixel]) -> Option<Box<Self>> {
        kept.iter().fold(None, |corner: Option<Box<Self>>, pixel| {
            let mut corner = corner.unwrap_or_default();
            corner.0[pixel.y][pixel.x] = pixel.colour;
            Some(corner)
        })
    }
}

pub(crate) enum Meaning {
    None,
    Corrected(String),
    Call(String),
}

pub(crate) enum Problem {
    ReservedColour { colour: Rgb, x: usize, y: usize },
    PastTheText { index: usize, length: usize },
    BadName,
}

/// What the pixels make of an instruction with this text.
pub(crate) fn apply(pixels: Option<&Pixels>, text: &str) -> Result<Meaning, Problem> {
    match pixels.map(|pixels| (pixels.0[0][0], pixels)) {
        Some((CORRECTIONS, pixels)) => correct(pixels, text).map(Meaning::Corrected),
        Some((CALL, pixels)) => callee(pixels).map(Meaning::Call),
        _ => Ok(Meaning::None),
    }
}

fn correct(pixels: &Pixels, text: &str) -> Result<String, Problem> {
    let mut bytes = text.as_bytes().to_vec();
    for y in 0..Pixels::HEIGHT {
        let (index, byte) = (usize::from(byte_at(pixels, 1, y, 1)?), byte_at(pixels, 9, y, 1)?);
        if index > 0 {
            *bytes
                .get_mut(index - 1)
                .ok_or(Problem::PastTheText { index, length: text.len() })? = byte;
        }
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn callee(pixels: &Pixels) -> Result<String, Problem> {
    let mut name = String::new();
    for (x, y) in name_bytes().filter(|&(x, y)| !pixels.0[y][x..x + 4].contains(&DISCARD)) {
        match byte_at(pixels, x, y, 2)? {
            0 => {}
            byte @ ..0x80 => name.push(byte.into()),
            _ => return Err(Problem::BadName),
        }
    }
    if name.is_empty() { Err(Problem::BadName) } else { Ok(name) }
}

/// Where each byte of a file's name starts.
fn name_bytes() -> impl Iterator<Item = (usize, usize)> {
    (0..Pixels::HEIGHT).flat_map(|y| (1..Pixels::WIDTH).step_by(4).map(move |x| (x, y)))
}

/// The byte that starts at this pixel, at `bits` bits a pixel, the most significant first.
fn byte_at(pixels: &Pixels, x: usize, y: usize, bits: usize) -> Result<u8, Problem> {
    (x..x + 8 / bits).try_fold(0, |byte, x| match pixels.0[y][x] {
        colour if !is_reserved(colour) => Ok(byte << bits),
        colour if colour < 1 << bits => Ok(byte << bits | colour as u8),
        colour => Err(Problem::ReservedColour { colour, x: x + 1, y: y + 1 }),
    })
}

fn set_byte(pixels: &mut Pixels, x: usize, y: usize, bits: usize, byte: u8) {
    for (pixel, shift) in pixels.0[y][x..].iter_mut().zip((0..8).step_by(bits).rev()) {
        *pixel = Rgb::from(byte) >> shift & ((1 << bits) - 1);
    }
}

fn is_reserved(colour: Rgb) -> bool {
    matches!(colour >> 8, 0 | 0xffff) && colour & 0xff != 0
}

/// The pixels that call a file. A name has at most 16 bytes.
pub(crate) fn calling(name: &str) -> Pixels {
    let mut pixels = Pixels::default();
    pixels.0[0][0] = CALL;
    name_bytes().zip(name.bytes()).for_each(|((x, y), byte)| set_byte(&mut pixels, x, y, 2, byte));
    pixels
}

/// The pixels that turn `read` into `meant`, if four corrections can.
pub(crate) fn correcting(read: &str, meant: &str) -> Option<Pixels> {
    let mut pixels = Pixels::default();
    pixels.0[0][0] = CORRECTIONS;
    let pairs = (1_usize..).zip(read.bytes().zip(meant.bytes()));
    for (y, (index, (_, byte))) in
        pairs.filter(|(_, (read, meant))| !read.eq_ignore_ascii_case(meant)).enumerate()
    {
        let index = u8::try_from(index).ok().filter(|_| y < Pixels::HEIGHT)?;
        set_byte(&mut pixels, 1, y, 1, index);
        set_byte(&mut pixels, 9, y, 1, byte);
    }
    (read.len() == meant.len()).then_some(pixels)
}

impl Problem {
    pub(super) fn diagnostic(&self) -> Diagnostic {
        match *self {
            Self::ReservedColour { colour, x, y } => {
                Diagnostic::error(format!("pixel ({x},{y}) has the reserved colour #{colour:06X}, which means nothing there"))
                    .hint("a correction uses #000001; a call uses #000001 to #000003, and #0000FF to discard a byte")
            }
            Self::PastTheText { index, length } => {
                Diagnostic::error(format!("a correction is for byte {index}, but the text has {}", counted(length, "byte")))
                    .hint("pixels 2 to 9 of a row are the index, from 1, and pixels 10 to 17 the new byte")
            }
            Self::BadName => Diagnostic::error("the call's pixels do not spell an ASCII file name")
                .hint("four pixels make a byte, with two bits each, the most significant first"),
        }
    }
}
