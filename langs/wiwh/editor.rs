//! Colours, and the commands as choices.

use super::command::{self, Command, Spacing};
use super::lexer::{self, Token};
use super::lower::Ir;
use crate::language::editor::word_at;
use crate::{Choice, Highlight, NextWord, Role, Source};

/// An example of each kind of command, and what it does.
const COMMANDS: [(&str, &str); 8] = [
    ("+5 semitones", "add 5 to the cell; `-5` subtracts"),
    ("+2 cents", "move 2 right; `-2` moves left"),
    ("listen closely", "write the cell"),
    ("let's play it again", "read into the cell"),
    ("fast-forward", "skip the next command if the cell is 0"),
    ("reversed", "skip the next command unless the cell is 0"),
    ("song: A", "place the label A; so do `artist:` and `album:`"),
    ("this sampled A - B", "from now on, reaching label A jumps past label B"),
];

pub(super) fn highlight(ir: &Ir, source: &Source) -> impl Iterator<Item = Highlight> {
    let (tokens, spans) = lexer::tokenize(source.text(), source.code_start());
    let pixels = tokens
        .into_iter()
        .zip(spans)
        .filter(|(token, _)| !matches!(token, Token::Caption(_) | Token::End | Token::Unknown));
    let pixels = pixels.map(|(_, span)| Highlight::new(span, Role::Data));
    let commands = ir.files[0].iter().map(|line| Highlight::new(line.span, role(&line.command)));
    let mut highlights: Vec<Highlight> = commands.chain(pixels).collect();
    highlights.sort_by_key(|highlight| highlight.span);
    highlights.into_iter()
}

pub(super) fn next_word(ir: &Ir, caret: usize) -> NextWord {
    let lines = &ir.files[0];
    let (index, span) = word_at(caret, lines.iter().map(|line| line.span));
    let own = lines.get(index).filter(|line| line.span == span);
    let own = own.map(|line| std::mem::discriminant(&line.command));
    let choices = COMMANDS.iter().filter_map(|&(text, meaning)| {
        let command = command::parse(text, Spacing::Exact)?;
        let choice = Choice::new(format!("`/ {text} ::`"), meaning, role(&command));
        Some(choice.current_if(own == Some(std::mem::discriminant(&command))))
    });
    NextWord::new(span, "a command, between `/` and `::`", choices)
}

fn role(command: &Command) -> Role {
    match command {
        Command::Semitones(_) => Role::Arithmetic,
        Command::Cents(_) => Role::Move,
        Command::Listen | Command::Play => Role::Io,
        Command::Sampled { .. }
        | Command::Label { .. }
        | Command::FastForward
        | Command::Reversed
        | Command::Call(_) => Role::Control,
    }
}
