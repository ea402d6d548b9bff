//! What `|` and `@` read in each dialect.

use std::sync::Arc;

use super::arithmetic::SLOW_WORK;
use super::ir::Reading;
use super::stack::Stack;
use super::value::{Numbers, Value};
use crate::runtime::input::TextInput;
use crate::{Runtime, Stop};

#[derive(Clone, Default)]
pub(super) struct Input {
    text: TextInput,
    has_read: bool,
    /// All the input, which 0.1 pushes again at every read.
    everything: Option<Arc<str>>,
}

impl Input {
    pub(super) fn read(
        &mut self,
        reading: Reading,
        stack: &mut Stack,
        runtime: &mut Runtime<'_>,
    ) -> Result<(), Stop> {
        let numbers = stack.numbers;
        let Some(text) = self.next_text(reading, runtime)? else {
            return stack.push(numbers.count(0), runtime.limits());
        };
        if let Reading::LineOfNumbers = reading {
            let mut runs = text
                .split(|character: char| !character.is_ascii_digit())
                .filter(|run| !run.is_empty());
            return runs.try_for_each(|digits| {
                stack.push(number(digits, numbers, runtime)?, runtime.limits())
            });
        }
        text.chars().try_for_each(|character| {
            let count = match reading {
                Reading::LineOfDigits => character.to_digit(10).unwrap_or(0),
                _ => character.into(),
            };
            stack.push(numbers.count(count as usize), runtime.limits())
        })
    }

    fn next_text(
        &mut self,
        reading: Reading,
        runtime: &mut Runtime<'_>,
    ) -> Result<Option<Arc<str>>, Stop> {
        let text = |bytes: Vec<u8>| Arc::from(String::from_utf8_lossy(&bytes));
        let mut line = Vec::new();
        let is_first = !std::mem::replace(&mut self.has_read, true);
        Ok(match reading {
            Reading::Character => {
                self.text.read_character(runtime)?.map(|character| character.to_string().into())
            }
            Reading::Everything if is_first => {
                self.text.read_rest(runtime, &mut line)?;
                Some(self.everything.insert(text(line)).clone())
            }
            Reading::Everything => self.everything.clone(),
            // Empty input is one empty line.
            _ => (self.text.read_line(runtime, &mut line)? || is_first).then(|| text(line)),
        })
    }
}

fn number(digits: &str, numbers: Numbers, runtime: &Runtime<'_>) -> Result<Value, Stop> {
    let integer = |digits: &str| Value::integer(digits.parse().unwrap_or_default());
    Ok(match numbers {
        Numbers::Doubles => Value::Float(digits.parse().unwrap_or_default()),
        Numbers::Integers if digits.len() as u64 <= SLOW_WORK.isqrt() => integer(digits),
        Numbers::Integers => {
            let digits = digits.to_owned();
            runtime.in_background(move || integer(&digits))?
        }
    })
}
