//! A whole frame.

use crate::source::Rgb;

/// Rows of pixels, three bytes each.
#[derive(Clone)]
pub(super) struct Picture {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) bytes: Vec<u8>,
}

impl Picture {
    pub(super) fn black(width: usize, height: usize) -> Self {
        Self { width, height, bytes: vec![0; width * height * 3] }
    }

    pub(super) fn row(&self, y: usize) -> &[[u8; 3]] {
        &self.bytes.as_chunks().0[y * self.width..][..self.width]
    }

    /// The colour at a place. Off the picture it is black.
    pub(super) fn get(&self, x: usize, y: usize) -> Rgb {
        let [red, green, blue] =
            if x < self.width && y < self.height { self.row(y)[x] } else { [0; 3] };
        Rgb::from_be_bytes([0, red, green, blue])
    }

    pub(super) fn set(&mut self, x: usize, y: usize, colour: Rgb) {
        if x < self.width && y < self.height {
            self.bytes[(y * self.width + x) * 3..][..3].copy_from_slice(&colour.to_be_bytes()[1..]);
        }
    }

    pub(super) fn holds_instruction(&self) -> bool {
        self.get(0, self.height - 1) == self.get(self.width - 1, self.height - 1)
    }

    /// The first row of the bottom quarter, whose height is rounded down.
    pub(super) fn strip_top(&self) -> usize {
        self.height - self.height / 4
    }
}
