//! What `|` and `@` read in each dialect.

use std::sync::Arc;

use super::arithmetic::SLOW_WORK;
use super::ir::Reading;
use super::stack::Stack;
use super::value::{Numbers, Value};
use crate::{Runtime, Stop};

#[derive(Clone, Default)]
pub(super) struct Input {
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
        let is_first = !std::mem::replace(&mut self.has_read, true);
        Ok(match reading {
            Reading::Character => next_character(runtime)?.map(text),
            Reading::Everything if is_first => {
                Some(self.everything.insert(text(runtime.read_rest()?)).clone())
            }
            Reading::Everything => self.everything.clone(),
            // Empty input is one empty line.
            _ => runtime.read_line()?.or_else(|| is_first.then(Vec::new)).map(text),
        })
    }
}

/// The bytes of one character, or of as much of one as is valid UTF-8.
fn next_character(runtime: &mut Runtime<'_>) -> Result<Option<Vec<u8>>, Stop> {
    let Some(first) = runtime.read_byte()? else { return Ok(None) };
    let mut bytes = vec![first];
    let trouble = |bytes: &[u8]| str::from_utf8(bytes).err().map(|error| error.error_len());
    // An error with no length is a character that is not finished yet.
    while trouble(&bytes) == Some(None)
        && let Some(next) = runtime.peek_byte()?
        && !matches!(trouble(&[&bytes[..], &[next]].concat()), Some(Some(_)))
    {
        bytes.extend(runtime.read_byte()?);
    }
    Ok(Some(bytes))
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
