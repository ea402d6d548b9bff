//! Colours, and what the word at the caret is for. Both come from the tokens alone, so that they
//! hold in a statement that is half written.

use std::collections::BTreeSet;

use super::ir::{Ir, Op, PREDEFINED};
use super::lexer::{self, Kind};
use super::operation::{Comparison, DIGITS, Operation, is_capitalised};
use super::problem;
use crate::diagnostic::wording::quoted;
use crate::language::editor::{with_comments, word_at};
use crate::{Choice, Highlight, NextWord, Role, Source, Span};

/// Each form of first word, and an example. Only a branch's starts with E, L or G.
const FIRST_WORDS: [(&str, &str); 11] = [
    ("1 capital", "P"),
    ("1 small letter", "r"),
    ("2, capital", "To"),
    ("2, small", "by"),
    ("3, capital", "Mul"),
    ("3, small", "cut"),
    ("4 letters", "name"),
    ("5, E…", "Equal"),
    ("5, L…", "Lower"),
    ("5, G…", "Great"),
    ("6 letters", "Finish"),
];

pub(super) fn highlight(source: &Source) -> impl Iterator<Item = Highlight> {
    let (mut operation, mut position) = (None, 0);
    let code = lexer::tokenize(source.text(), source.code_start()).map(move |token| {
        (operation, position) = match token.kind {
            Kind::First(first) => (first, 0),
            Kind::Word => (operation, position + 1),
            Kind::Stop => (None, 0),
        };
        let role = match (operation, position) {
            (Some(operation), 0) => role(operation),
            (Some(Operation::Declare), _) => Role::Data,
            (Some(Operation::Branch), 3) => Role::Control,
            (Some(Operation::Label), _) => Role::Comment,
            _ => Role::Plain,
        };
        Highlight::new(token.span, role)
    });
    with_comments(source, code)
}

/// `None` inside a comment.
pub(super) fn next_word(ir: &Ir, source: &Source, caret: usize) -> Option<NextWord> {
    let text = source.text();
    // The words of the caret's statement, and where the last token before the caret ends.
    let (mut words, mut code_end) = (Vec::new(), 0);
    for token in lexer::tokenize(text, source.code_start()) {
        match token.kind {
            Kind::Stop if token.span.end() <= caret => words.clear(),
            Kind::Stop => break,
            _ => words.push(token.span),
        }
        if token.span.start() <= caret {
            code_end = token.span.end().min(caret);
        }
    }
    if !text[code_end..caret].rsplit(['\n', '\r']).next()?.trim().is_empty() {
        return None;
    }
    let (position, span) = word_at(caret, words.iter().copied());
    let before: Vec<&str> = words[..position].iter().map(|word| &text[word.range()]).collect();
    Some(Place { ir, span, word: &text[span.range()] }.help(&before))
}

/// The word at the caret, which is empty between words.
struct Place<'a> {
    ir: &'a Ir,
    span: Span,
    word: &'a str,
}

impl Place<'_> {
    /// The help for a word that has these before it in its statement.
    fn help(&self, before: &[&str]) -> NextWord {
        use Operation::{Arithmetic, Branch, Declare, Input, Print};
        let Some(first) = before.first() else {
            return self.offer(
                "the first word, whose length and case pick the operation",
                self.operations(),
            );
        };
        let Some(operation) = Operation::of(first) else {
            return self.offer(&format!("{} is too long to start a statement", quoted(first)), []);
        };
        let stop = || self.exactly(".", "end the statement", Role::Plain);
        let (part, choices) = match (operation, before.len()) {
            (Print, _) => ("a variable to print", [vec![stop()], self.variables()].concat()),
            (Input, 1) => ("the kind of input", self.by_case("read a number", "read a string")),
            (Input, 2) => ("the variable to read into", self.destinations()),
            (Arithmetic(_) | Branch, 1) => ("the variable on the left", self.variables()),
            (Arithmetic(_) | Branch, 2) => ("the variable on the right", self.variables()),
            (Arithmetic(_), 3) => ("the variable for the result", self.destinations()),
            (Branch, 3) => ("the label to jump to", self.labels()),
            (Declare, 1) => {
                let number = "start a number: `Zero` to `Nine`, `Minus` or `Comma`";
                ("the value", self.by_case(number, "start a string"))
            }
            (Declare, _) if is_capitalised(before[1]) => {
                ("the number's next digit", [vec![stop()], self.digits(&before[1..])].concat())
            }
            (Declare, _) => {
                let more = Choice::new("any word", "go on with the string", Role::Data);
                ("the rest of the string", vec![stop(), more.current_if(!self.word.is_empty())])
            }
            _ => ("the statement is complete", vec![stop()]),
        };
        self.offer(&format!("{} {}: {part}", quoted(first), operation.wording().1), choices)
    }

    fn offer(&self, heading: &str, choices: impl IntoIterator<Item = Choice>) -> NextWord {
        NextWord::new(self.span, heading, choices)
    }

    fn operations(&self) -> Vec<Choice> {
        let own = Operation::of(self.word).map(|operation| match operation {
            Operation::Branch => (operation, Comparison::of(self.word)),
            _ => (operation, None),
        });
        let choices = FIRST_WORDS.map(|(form, example)| {
            let operation = Operation::of(example).unwrap_or(Operation::Label);
            let comparison = Comparison::of(example);
            let meaning = match comparison {
                Some(comparison) => format!("jump if a {} b", comparison.sign()),
                None => operation.wording().0.to_owned(),
            };
            Choice::new(form, meaning, role(operation))
                .current_if(own == Some((operation, comparison)))
        });
        choices.into()
    }

    fn by_case(&self, with_capital: &str, without: &str) -> Vec<Choice> {
        let capital = is_capitalised(self.word);
        vec![
            Choice::new("a word with a capital", with_capital, Role::Data).current_if(capital),
            Choice::new("a word with no capital", without, Role::Data)
                .current_if(!capital && !self.word.is_empty()),
        ]
    }

    fn digits(&self, so_far: &[&str]) -> Vec<Choice> {
        let digits = DIGITS.iter().enumerate().map(|(digit, &word)| (word, digit.to_string()));
        let has_point = so_far.iter().any(|word| word.eq_ignore_ascii_case("comma"));
        let point = (!has_point).then(|| ("comma", "the decimal point".to_owned()));
        let choices = digits.chain(point).map(|(word, meaning)| {
            Choice::new(quoted(word), meaning, Role::Data)
                .current_if(self.word.eq_ignore_ascii_case(word))
        });
        choices.collect()
    }

    /// The variables that something sets, the program's own before the predefined ones.
    fn variables(&self) -> Vec<Choice> {
        let written: BTreeSet<_> = self.ir.ops.iter().filter_map(Op::writes).collect();
        let predefined = (0..).zip(PREDEFINED).filter(|(slot, _)| !written.contains(slot));
        let own = written
            .iter()
            .map(|&slot| self.exactly(&self.ir.variables[slot as usize], "a variable", Role::Data));
        own.chain(predefined.map(|(_, (name, text))| {
            self.exactly(name, &format!("the string {text:?}"), Role::Data)
        }))
        .collect()
    }

    fn destinations(&self) -> Vec<Choice> {
        let new = Choice::new("any other word", "a new variable", Role::Data);
        self.variables().into_iter().chain([new]).collect()
    }

    fn labels(&self) -> Vec<Choice> {
        let known =
            problem::labels(self.ir).map(|name| self.exactly(name, "a label", Role::Control));
        known.chain([Choice::new("6 letters", "a label to place later", Role::Control)]).collect()
    }

    fn exactly(&self, word: &str, meaning: &str, role: Role) -> Choice {
        Choice::new(quoted(word), meaning, role).current_if(self.word == word)
    }
}

fn role(operation: Operation) -> Role {
    match operation {
        Operation::Print | Operation::Input => Role::Io,
        Operation::Arithmetic(_) => Role::Arithmetic,
        Operation::Declare => Role::Data,
        Operation::Branch | Operation::Label => Role::Control,
    }
}
