//! The white pixels of a frame's bottom quarter.

use std::ops::Range;

use super::picture::Picture;

const WHITE: [u8; 3] = [0xff; 3];

/// The recogniser cannot tell apart letters with fewer rows of pixels than this.
const MIN_HEIGHT: usize = 10;

/// How many light pixels with no white one beside them make a lost stroke.
const LOST_STROKE: usize = 3;

/// White pixels side by side: their row, their first column, and the column after their last.
type Run = (u16, u16, u16);

/// The white pixels, cut to the box that holds them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Strip {
    runs: Vec<Run>,
    /// Whether some of the white is more likely the picture's than the caption's.
    pub(super) has_background: bool,
    /// Whether the letters are so small or thin that their white pixels leave parts of them out.
    pub(super) is_faint: bool,
}

/// How a strip is drawn for the recogniser.
#[derive(Clone, Copy)]
pub(super) struct Drawing {
    pub(super) scale: usize,
    /// How many pixels each stroke is widened by. Smoothed text loses its edges to the white test.
    pub(super) thickening: usize,
    pub(super) white_on_black: bool,
}

impl Strip {
    pub(super) fn of(picture: &Picture) -> Self {
        let mut runs = Vec::new();
        for (y, row) in (0..).zip((picture.strip_top()..picture.height).map(|y| picture.row(y))) {
            if memchr::memchr(0xff, row.as_flattened()).is_none() {
                continue;
            }
            let mut x = 0;
            for run in row.chunk_by(|left, right| (*left == WHITE) == (*right == WHITE)) {
                if run[0] == WHITE {
                    runs.push((y, x, x + run.len() as u16));
                }
                x += run.len() as u16;
            }
        }
        let top = runs.first().map_or(0, |run| run.0);
        let left = runs.iter().map(|run| run.1).min().unwrap_or(0);
        Self {
            has_background: has_background(&runs, picture),
            is_faint: is_faint(&runs, picture),
            runs: runs
                .into_iter()
                .map(|(y, start, end)| (y - top, start - left, end - left))
                .collect(),
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.runs.is_empty()
    }

    /// The strip as a PGM image, with the border that the recogniser needs.
    pub(super) fn to_pgm(&self, Drawing { scale, thickening, white_on_black }: Drawing) -> Vec<u8> {
        const BORDER: usize = 16;
        let place = |pixels: u16| BORDER + usize::from(pixels) * scale;
        let width = place(self.runs.iter().map(|run| run.2).max().unwrap_or(0)) + BORDER;
        let height = place(self.runs.last().map_or(0, |run| run.0 + 1)) + BORDER;
        let (paper, ink) = if white_on_black { (0, 0xff) } else { (0xff, 0) };
        let mut image = vec![paper; width * height];
        for &(y, start, end) in &self.runs {
            for row in place(y)..place(y + 1) + thickening {
                image[row * width..][place(start)..place(end) + thickening].fill(ink);
            }
        }
        [format!("P5\n{width} {height}\n255\n").into_bytes(), image].concat()
    }
}

/// The rows and columns of the picture that hold the runs.
fn bounds(runs: &[Run], picture: &Picture) -> Option<(Range<usize>, Range<usize>)> {
    let row = |run: &Run| picture.strip_top() + usize::from(run.0);
    let (left, right) = (runs.iter().map(|run| run.1).min()?, runs.iter().map(|run| run.2).max()?);
    Some((row(runs.first()?)..row(runs.last()?) + 1, left.into()..right.into()))
}

/// A caption stands clear of the strip's edges, and has no stroke much longer than it is high.
fn has_background(runs: &[Run], picture: &Picture) -> bool {
    let Some((rows, columns)) = bounds(runs, picture) else { return false };
    rows.start == picture.strip_top()
        || rows.end == picture.height
        || columns.start == 0
        || columns.end == picture.width
        || runs.iter().any(|run| usize::from(run.2 - run.1) > 2 * rows.len().max(MIN_HEIGHT))
}

/// A smoothed stroke is white in its middle and grey at its edges. One that is too thin is grey
/// throughout, like the upright of a small `+`, which then reads as `-`.
fn is_faint(runs: &[Run], picture: &Picture) -> bool {
    let Some((rows, columns)) = bounds(runs, picture) else { return false };
    let around = |range: Range<usize>, by: usize| range.start.saturating_sub(by)..range.end + by;
    let is_light = |&(x, y): &(usize, usize)| {
        picture.get(x, y).to_be_bytes()[1..].iter().all(|&level| level >= 0xb0)
    };
    let is_beside_white = |&(x, y): &(usize, usize)| {
        around(y..y + 1, 1).any(|y| around(x..x + 1, 1).any(|x| picture.get(x, y) == 0xffffff))
    };
    // A lost letter may be the first or the last, so look a little further than the white goes.
    let columns = around(columns, rows.len());
    let places = rows.clone().flat_map(|y| columns.clone().map(move |x| (x, y)));
    let lost = places.filter(is_light).filter(|place| !is_beside_white(place)).count();
    // So much light that it cannot be strokes is a light background.
    rows.len() < MIN_HEIGHT || (LOST_STROKE..rows.len() * columns.len() / 4).contains(&lost)
}
