//! Words in their groups of three, and where each parity of the next one leads.

use super::{WORDS_PER_INSTRUCTION, instruction, words};
use crate::diagnostic::wording::alternatives;
use crate::language::editor::{with_comments, word_at};
use crate::{Choice, Highlight, NextWord, Role, Source, Span};

const GROUP: usize = WORDS_PER_INSTRUCTION as usize;

pub(super) fn highlight(source: &Source) -> impl Iterator<Item = Highlight> {
    let words = words::of(source);
    let code = (0..words.len()).map(move |index| {
        let group = words.get(index - index % GROUP..).and_then(|rest| rest.get(..GROUP));
        let role = group.map_or(Role::Plain, |group| instruction(bits(group)).describe().0);
        let (span, bit) = words[index];
        Highlight::new(span, role).tagged(if bit { "1" } else { "0" }).in_group(index / GROUP)
    });
    with_comments(source, code)
}

pub(super) fn next_word(source: &Source, caret: usize) -> NextWord {
    let words = words::of(source);
    let (index, span) = word_at(caret, words.iter().map(|word| word.0));
    let (earlier, later) = (&words[index - index % GROUP..index], GROUP - 1 - index % GROUP);
    let choices = [false, true].map(|bit| {
        let lowest = (bits(earlier) << 1 | u8::from(bit)) << later;
        let (role, meaning) = instruction(lowest).describe();
        let symbols = (lowest..lowest + (1 << later)).map(|bits| instruction(bits).quoted());
        let (digit, symbols) = (u8::from(bit), alternatives(symbols));
        let meaning = match later {
            0 => format!("{digit} makes {symbols}: {meaning}"),
            _ => format!("{digit} leads to {symbols}"),
        };
        // The instructions come in pairs of one role, so two bits settle it.
        let role = if later < 2 { role } else { Role::Plain };
        Choice::new(words::parity(bit), meaning, role)
            .current_if(words.get(index) == Some(&(span, bit)))
    });
    let heading =
        format!("word {} of {GROUP} in instruction {}", index % GROUP + 1, index / GROUP + 1);
    NextWord::new(span, heading, choices)
}

fn bits(words: &[(Span, bool)]) -> u8 {
    words.iter().fold(0, |bits, &(_, bit)| bits << 1 | u8::from(bit))
}
