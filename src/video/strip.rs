//! The white pixels of a frame's bottom quarter.

use super::picture::Picture;

const WHITE: [u8; 3] = [0xff; 3];

/// The white pixels, cut to the box that holds them, as runs: a row, and a range of columns.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Strip {
    runs: Vec<(u16, u16, u16)>,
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
