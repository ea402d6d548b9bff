//! The size of the cells, the shape of the tape, and what the end of input does.

use dashu_int::IBig;

use crate::language::options::{boolean, or_none, positive, without_digit_separators};
use crate::{OptionError, OptionSpec, Options};

pub(super) const DEFAULT_TAPE_SIZE: u64 = 30_000;

pub(crate) const EOF_OPTION: OptionSpec = OptionSpec::new(
    "eof",
    "INT|none",
    "What a read stores at the end of input; `none` leaves the cell as it is",
    "none",
)
.with_suggestions(&["none", "0", "-1"]);

/// The options of a language that is brainfuck under another spelling.
pub(crate) const OPTIONS: &[OptionSpec] = &[
    OptionSpec::new("cell-size", "BITS|none", "Bits in a cell; `none` for unbounded integers", "8")
        .with_suggestions(&["8", "16", "32", "none"]),
    OptionSpec::new("tape-size", "CELLS|none", "Cells on the tape; `none` lets it grow", "30000")
        .with_suggestions(&["30000", "8", "none"]),
    EOF_OPTION,
    OptionSpec::new("wraparound", "BOOL", "Whether the head may leave an end of the tape", "true")
        .with_suggestions(&["true", "false"]),
];

#[derive(Clone, Debug)]
pub(crate) struct Config {
    /// `None` for unbounded signed integers.
    pub(super) cell_bits: Option<u64>,
    pub(super) shape: Shape,
    /// Whether the tape is a ring only because no size was chosen for it.
    pub(super) has_default_ring: bool,
    pub(super) eof: Option<IBig>,
    /// The cells at -1, -2 and so on when the program starts.
    pub(super) preload: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// This many cells, the last next to the first.
    Ring(u64),
    /// This many cells, between two walls.
    Walled(u64),
    /// No end either way.
    Open,
    /// A wall on the left only.
    OpenRight,
}

impl Shape {
    /// The shortest way to go `offset` cells. Two offsets name one cell only if this makes them equal.
    #[inline]
    pub(super) fn shortest(self, offset: i64) -> i64 {
        match self {
            Self::Ring(size) if offset.unsigned_abs() >= size / 2 => {
                let size = size as i64;
                let forward = offset.rem_euclid(size);
                if forward > size / 2 { forward - size } else { forward }
            }
            _ => offset,
        }
    }
}

impl Config {
    /// Reads [`OPTIONS`].
    pub(crate) fn from_options(options: &Options) -> Result<Self, OptionError> {
        let size = |name: &str| options.get(name, "a positive number or `none`", or_none(positive));
        let wraps = options.get("wraparound", "`true` or `false`", boolean)?.unwrap_or(true);
        let tape_size = size("tape-size")?;
        let has_default_ring = wraps && tape_size.is_none();
        let shape = match (tape_size.unwrap_or(Some(DEFAULT_TAPE_SIZE)), wraps) {
            (Some(cells), true) => Shape::Ring(cells),
            (Some(cells), false) => Shape::Walled(cells),
            (None, true) => Shape::Open,
            (None, false) => Shape::OpenRight,
        };
        let cell_bits = size("cell-size")?.unwrap_or(Some(8));
        Ok(Self { cell_bits, shape, has_default_ring, eof: eof(options)?, preload: Vec::new() })
    }

    /// Whether the cells are wider than a word, though all that they start with or read fits in one.
    pub(super) fn can_start_on_words(&self) -> bool {
        self.cell_bits.is_none_or(|bits| bits > 64)
            && self.eof.as_ref().is_none_or(|eof| i64::try_from(eof).is_ok())
    }

    pub(crate) fn preload(&self) -> &[u8] {
        &self.preload
    }

    pub(crate) fn has_byte_cells(&self) -> bool {
        self.cell_bits == Some(8)
    }

    /// Byte cells without end, with `preload` leftwards of the head. Reads [`EOF_OPTION`].
    pub(crate) fn open_bytes(options: &Options, preload: Vec<u8>) -> Result<Self, OptionError> {
        Ok(Self {
            cell_bits: Some(8),
            shape: Shape::Open,
            has_default_ring: false,
            eof: eof(options)?,
            preload,
        })
    }
}

fn eof(options: &Options) -> Result<Option<IBig>, OptionError> {
    let integer = |text: &str| without_digit_separators(text)?.parse::<IBig>().ok();
    Ok(options.get(EOF_OPTION.name, "an integer or `none`", or_none(integer))?.flatten())
}
