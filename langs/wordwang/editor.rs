//! Colours, and what each length of word would do at the caret.

use super::explain::lengths_with_root;
use super::ir::{Ir, Op, rounded_root};
use super::parse::Word;
use crate::diagnostic::wording::{counted, quoted};
use crate::language::editor::{with_comments, word_at};
use crate::{Choice, Highlight, NextWord, Role, Source, Span};

pub(super) fn highlight<'a>(ir: &'a Ir, source: &'a Source) -> impl Iterator<Item = Highlight> {
    let code = ir.words.iter().zip(&ir.ops).map(|(word, &op)| Highlight::new(word.span, role(op)));
    with_comments(source, code)
}

pub(super) fn next_word(ir: &Ir, source: &Source, caret: usize) -> NextWord {
    let (index, span) = word_at(caret, ir.words.iter().map(|word| word.span));
    let word = ir.words.get(index).filter(|word| word.span == span);
    match word {
        Some(&word)
            if matches!(ir.ops[index], Op::Jump(_))
                && source.text()[span.start()..caret].contains('!') =>
        {
            NextWord::new(span, format!("where word {index} jumps to"), targets(ir, source, word))
        }
        _ => NextWord::new(span, format!("word {index}, counting from 0"), lengths(index, word)),
    }
}

/// The shortest range of lengths for each instruction, and the range that `current` is in.
fn lengths(index: usize, current: Option<&Word>) -> impl Iterator<Item = Choice> {
    let own_root = current.map(|word| rounded_root(word.length as usize + index));
    let roots = rounded_root(index + 1)..rounded_root(index + 1) + 4;
    roots.clone().chain(own_root.filter(|&root| root >= roots.end)).map(move |root| {
        let (shortest, longest) = lengths_with_root(root, index).into_inner();
        let form = match shortest == longest {
            true => counted(shortest, "letter"),
            false => format!("{shortest}–{longest} letters"),
        };
        let word = Word { span: Span::default(), length: shortest as u32, suffix_length: 0 };
        let op = Op::of(word, index);
        let meaning = match op {
            Op::Jump(_) => "if 1, jump; add `!` and a second word to say where".to_owned(),
            _ => op.to_string(),
        };
        Choice::new(form, meaning, role(op)).current_if(own_root == Some(root))
    })
}

/// Where each length of the part after `!` leads, starting a little before the present one.
fn targets(ir: &Ir, source: &Source, jump: Word) -> impl Iterator<Item = Choice> {
    const SHOWN_BEFORE: usize = 16;
    let (own, halting) = (jump.suffix_length as usize, ir.words.len() + 1);
    (own.min(halting).saturating_sub(SHOWN_BEFORE).max(1)..=halting).map(move |length| {
        let form = counted(length, "letter");
        match ir.words.get(length - 1).map(|word| quoted(&source.text()[word.span.range()])) {
            Some(text) => {
                Choice::new(form, format!("go to word {}, {text}", length - 1), Role::Control)
                    .current_if(length == own)
            }
            None => Choice::new(form + " or more", "halt", Role::Control).current_if(length <= own),
        }
    })
}

fn role(op: Op) -> Role {
    match op {
        Op::Flip => Role::Arithmetic,
        Op::Right | Op::Left => Role::Move,
        Op::Jump(_) => Role::Control,
    }
}
