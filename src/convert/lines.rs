//! What the decompilers share: bits one at a time, and words filled into lines.

use super::sink::Remarks;

/// The bits of a run, in order.
pub(super) fn each(bits: u64, count: u32) -> impl Iterator<Item = usize> {
    (0..count).map(move |index| (bits >> index & 1) as usize)
}

/// Fills lines with words.
pub(super) struct Lines {
    width: Option<u64>,
    /// The characters on the current line, if it has begun.
    used: Option<u64>,
}

impl Lines {
    pub(super) fn new(width: Option<u64>) -> Self {
        Self { width, used: None }
    }

    #[inline]
    pub(super) fn word(&mut self, word: &[u8], text: &mut Vec<u8>) {
        let length = word.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u64;
        let fitting = self
            .used
            .map(|used| used + 1 + length)
            .filter(|&used| self.width.is_none_or(|width| used <= width));
        if self.used.is_some() {
            text.push(if fitting.is_some() { b' ' } else { b'\n' });
        }
        self.used = Some(fitting.unwrap_or(length));
        text.extend_from_slice(word);
    }

    /// Leaves a blank line, unless everything is to be on one.
    pub(super) fn new_paragraph(&mut self, text: &mut Vec<u8>) {
        if self.width.is_some() && self.used.take().is_some() {
            text.extend_from_slice(b"\n\n");
        }
    }

    pub(super) fn finish(&self, text: &mut Vec<u8>) -> Remarks {
        if self.used.is_some() || self.width.is_none() {
            text.push(b'\n');
        }
        Remarks::default()
    }
}
