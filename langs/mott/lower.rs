//! Numbers the variables, resolves the labels, and reads the literals.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use unicode_normalization::UnicodeNormalization;

use super::ir::{Ir, Op, PREDEFINED, Problem, Slot, Value};
use super::operation::{Comparison, DIGITS, is_capitalised};
use super::parse::{Form, Statement};
use super::review::review;
use crate::diagnostic::wording::quoted;
use crate::source::with_unix_line_ends;
use crate::{Context, Diagnostic, Sources, Span};

pub(super) fn lower(statements: &[Statement], context: &mut Context<'_>) -> Ir {
    let sources = context.sources().clone();
    let mut lowering = Lowering {
        sources: &sources,
        slots: HashMap::new(),
        variables: Vec::new(),
        labels: HashMap::new(),
    };
    for (name, _) in PREDEFINED {
        lowering.slot_named(name.into());
    }
    lowering.collect_labels(statements, context);
    let ops = statements
        .iter()
        .map(|statement| lowering.op(statement).unwrap_or_else(Op::Malformed))
        .collect();
    let spans = statements.iter().map(|statement| statement.span).collect();
    let ir = Ir { ops, spans, variables: lowering.variables, sources: sources.clone() };
    review(&ir, statements, context);
    ir
}

struct Lowering<'a> {
    sources: &'a Sources,
    slots: HashMap<Cow<'a, str>, Slot>,
    variables: Vec<String>,
    labels: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Lowering<'a> {
    fn collect_labels(&mut self, statements: &[Statement], context: &mut Context<'_>) {
        for (pc, statement) in statements.iter().enumerate() {
            let Form::Label(_) = statement.form else { continue };
            let word = self.sources.text(statement.first);
            match self.labels.entry(self.name(statement.first)) {
                Entry::Vacant(entry) => drop(entry.insert(pc)),
                Entry::Occupied(earlier) => context.warn(|_| {
                    Diagnostic::warning(format!("the label {} is placed twice", quoted(word)))
                        .label(statement.first, "this one is ignored")
                        .label(statements[*earlier.get()].first, "branches go to this one")
                }),
            }
        }
    }

    fn op(&mut self, statement: &Statement) -> Result<Op, Problem> {
        Ok(match statement.form {
            Form::Print(ref words) => {
                Op::Print(words.iter().map(|&word| self.slot(word)).collect())
            }
            Form::Input { kind, variable } if is_capitalised(self.sources.text(kind)) => {
                Op::ReadNumber(self.slot(variable))
            }
            Form::Input { variable, .. } => Op::ReadText(self.slot(variable)),
            Form::Arithmetic { operator, operands } => {
                let [left, right, result] = operands.map(|word| self.slot(word));
                Op::Calculate { operator, left, right, result }
            }
            Form::Declare(ref words) => {
                let value = self.literal(words)?;
                Op::Declare(self.slot(statement.first), value)
            }
            Form::Branch { left, right, label } => Op::Branch {
                comparison: Comparison::of(&self.name(statement.first))
                    .ok_or(Problem::BadCondition)?,
                label: *self.labels.get(&self.name(label)).ok_or(Problem::MissingLabel)? as u32,
                left: self.slot(left),
                right: self.slot(right),
            },
            Form::Label(_) => Op::Label,
            Form::Miscounted => return Err(Problem::Miscounted),
        })
    }

    fn literal(&self, words: &[Span]) -> Result<Value, Problem> {
        let text = self.sources.text(words[0].to(words[words.len() - 1]));
        if !is_capitalised(text) {
            return Ok(Value::Text(with_unix_line_ends(text).as_bytes().into()));
        }
        // Spelling the number in digits lets the standard parser round it correctly.
        let (mut digits, mut has_point) = (String::from("0"), false);
        for (position, &word) in (1..).zip(words) {
            match self.sources.text(word).to_ascii_lowercase().as_str() {
                "minus" if position == 1 => digits.insert(0, '-'),
                "comma" if !std::mem::replace(&mut has_point, true) => digits.push('.'),
                word => {
                    let digit = DIGITS
                        .iter()
                        .position(|&digit| digit == word)
                        .ok_or(Problem::BadDigit { position })?;
                    digits.push(char::from(b'0' + digit as u8));
                }
            }
        }
        Ok(Value::Number(digits.parse().unwrap_or_default()))
    }

    /// A word as a name: the same however its accents are encoded.
    fn name(&self, word: Span) -> Cow<'a, str> {
        let text = self.sources.text(word);
        if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() }
    }

    fn slot(&mut self, word: Span) -> Slot {
        self.slot_named(self.name(word))
    }

    fn slot_named(&mut self, name: Cow<'a, str>) -> Slot {
        *self.slots.entry(name).or_insert_with_key(|name| {
            self.variables.push(name.to_string());
            self.variables.len() as Slot - 1
        })
    }
}
