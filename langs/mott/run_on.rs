//! Finds a statement that has swallowed the next line for want of a full stop.
//!
//! A statement may take several lines, so a line break alone proves nothing. It counts when the
//! statement goes wrong after the break, or when the later line would do as a statement itself.

use std::collections::HashSet;

use super::ir::{Ir, Op, Problem, Value};
use super::operation::{DIGITS, Operation, is_capitalised};
use super::parse::{Form, Statement};
use crate::diagnostic::wording::quoted;
use crate::{Diagnostic, Span};

type Word<'a> = (Span, &'a str);

pub(super) struct RunOns<'a> {
    ir: &'a Ir,
    statements: &'a [Statement],
    /// The program's variables, and the labels that its branches ask for.
    names: HashSet<&'a str>,
}

/// The words on the two sides of a line break that probably lacks a full stop.
pub(super) struct RunOn<'a> {
    first: &'a str,
    before: Word<'a>,
    after: Word<'a>,
}

impl<'a> RunOns<'a> {
    pub(super) fn new(ir: &'a Ir, statements: &'a [Statement]) -> Self {
        let labels = statements.iter().filter_map(|statement| match statement.form {
            Form::Branch { label, .. } => Some(ir.sources.text(label)),
            _ => None,
        });
        let names = ir.variables.iter().map(String::as_str).chain(labels).collect();
        Self { ir, statements, names }
    }

    /// `unset` is the position of a variable in the statement that nothing sets. In `prose`,
    /// mistakes are to be expected.
    pub(super) fn find(&self, pc: usize, unset: Option<usize>, prose: bool) -> Option<RunOn<'a>> {
        let text = |span: Span| self.ir.sources.text(span);
        if !text(self.statements[pc].span).contains(['\n', '\r']) {
            return None;
        }
        let words: Vec<Word<'a>> = self.ir.words(pc).collect();
        let first_wrong = match self.ir.ops[pc] {
            Op::Malformed(Problem::BadDigit { position }) => Some(position as usize),
            Op::Malformed(Problem::Miscounted) => Some(match Operation::of(words[0].1) {
                Some(Operation::Input) => 3,
                _ => 4,
            }),
            Op::Label => Some(1),
            Op::Print(_) => Some(unset?),
            Op::Declare(..) => None,
            _ => return None,
        };
        let is_string = matches!(self.ir.ops[pc], Op::Declare(_, Value::Text(_)));

        let gap =
            |before: &Word<'_>, after: &Word<'_>| text(Span::new(before.0.end(), after.0.start()));
        let lines = words.chunk_by(|before, after| !gap(before, after).contains(['\n', '\r']));
        let column = |word: &Word<'_>| self.ir.sources.place(word.0).column;
        let first_column = column(&words[0]);
        let (mut start, mut wrong_line) = (0, None);
        for line in lines {
            let run_on = || RunOn { first: words[0].1, before: words[start - 1], after: line[0] };
            if start > 0 {
                let is_flush = is_string && column(&line[0]) <= first_column;
                if self.reads_as_statement(line, is_flush) {
                    return Some(run_on());
                }
                if first_wrong.is_some_and(|wrong| (start..start + line.len()).contains(&wrong)) {
                    wrong_line = Some(run_on());
                }
            }
            start += line.len();
        }
        wrong_line.filter(|_| !prose)
    }

    /// Whether a line has the shape of a statement, and names something that the program has. The
    /// shape alone will do for a declaration or a label that `is_flush`, and not indented further.
    fn reads_as_statement(&self, line: &[Word<'_>], is_flush: bool) -> bool {
        let (first, rest) = (line[0].1, &line[1..]);
        let is_name = |word: &Word<'_>| self.names.contains(word.1);
        let starts_number = |word: &Word<'_>| {
            let mut spellings = DIGITS.iter().chain(&["minus", "comma"]);
            is_capitalised(word.1) && spellings.any(|digit| word.1.eq_ignore_ascii_case(digit))
        };
        match Operation::of(first) {
            _ if first.starts_with("//") => true,
            Some(Operation::Print) => rest.iter().any(is_name),
            Some(Operation::Input) => rest.len() == 2 && is_name(&rest[1]),
            Some(Operation::Arithmetic(_) | Operation::Branch) => {
                rest.len() == 3 && rest.iter().any(is_name)
            }
            Some(Operation::Declare) => rest
                .first()
                .is_some_and(|value| is_flush || is_name(&line[0]) || starts_number(value)),
            Some(Operation::Label) => {
                rest.is_empty() && (is_name(&line[0]) || is_flush && is_capitalised(first))
            }
            None => false,
        }
    }
}

impl RunOn<'_> {
    pub(super) fn diagnostic(&self) -> Diagnostic {
        let (first, before) = (quoted(self.first), quoted(self.before.1));
        Diagnostic::warning(format!("is a full stop missing after {before}?"))
            .label(self.before.0, "the statement runs on into the next line")
            .label(
                self.after.0,
                format!("so this is still part of the statement that {first} starts"),
            )
            .hint("only `.` ends a statement; a line break does not")
    }
}
