//! Colours, and the dialect's operators as choices.

use super::dialect::Dialect;
use super::ir::{Ir, Op};
use super::{explain, lower};
use crate::diagnostic::wording::quoted;
use crate::language::editor::{with_comments, word_at};
use crate::{Choice, Highlight, NextWord, Role, Source};

/// Every operator but the brackets, with the arithmetic first.
const OPERATORS: &str = "MAWP+-*$%`!_~/\\:;|@?.";

const BRACKETS: [(&str, &str); 4] = [
    ("[]", "repeat until the top is 0"),
    ("()", "repeat while the top is 0"),
    ("<>", "do once if the top is 0"),
    ("{}", "do once unless the top is 0"),
];

pub(super) fn highlight<'a>(ir: &'a Ir, source: &'a Source) -> impl Iterator<Item = Highlight> {
    let code = ir.ops.iter().zip(&ir.spans).map(|(op, &span)| Highlight::new(span, role(op)));
    with_comments(source, code)
}

pub(super) fn next_word(ir: &Ir, source: &Source, caret: usize) -> NextWord {
    let (dialect, (_, span)) = (ir.dialect, word_at(caret, ir.spans.iter().copied()));
    let first = source.text()[span.range()].chars().next();
    let starts_with = |characters: &str| first.is_some_and(|first| characters.contains(first));

    let literals: &[_] = match dialect {
        Dialect::V2_0 => &[
            ("digits", " 0123456789", "push the number; a space starts another"),
            ("`\"text\"`", "\"", "push the string"),
            ("`=M` `=A` `=W` `=P`", "=", "pop into that variable"),
        ],
        _ => &[("a digit", "0123456789", "push it; `10` is 1 and then 0")],
    };
    let literals = literals.iter().map(|&(form, starts, meaning)| {
        Choice::new(form, meaning, Role::Data).current_if(starts_with(starts))
    });
    let operators = OPERATORS.bytes().filter(|&operator| dialect.has(operator)).map(|operator| {
        let (op, text) = (lower::plain(operator, dialect), char::from(operator).to_string());
        let (_, meaning) = explain::describe(&op, dialect);
        Choice::new(quoted(&text), meaning, role(&op)).current_if(starts_with(&text))
    });
    let brackets = BRACKETS.iter().filter(|(pair, _)| dialect.has(pair.as_bytes()[0]));
    let brackets = brackets.map(|&(pair, meaning)| {
        Choice::new(format!("`{}…{}`", &pair[..1], &pair[1..]), meaning, Role::Control)
            .current_if(starts_with(pair))
    });
    let heading = format!("an operator of MAWP {}", dialect.name());
    NextWord::new(span, heading, literals.chain(operators).chain(brackets))
}

fn role(op: &Op) -> Role {
    match op {
        Op::Push(_) | Op::Load(_) | Op::Store(_) | Op::Length => Role::Data,
        Op::Binary(_) => Role::Arithmetic,
        Op::Drop | Op::Duplicate | Op::Reverse | Op::Sink | Op::Raise => Role::Move,
        Op::PrintValue | Op::PrintCharacter | Op::Read(_) => Role::Io,
        Op::JumpIfZero(_) | Op::JumpIfNonzero(_) | Op::SkipIfNonzero | Op::Pass | Op::Halt => {
            Role::Control
        }
    }
}
