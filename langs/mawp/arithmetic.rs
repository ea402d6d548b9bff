//! The binary operators: on plain words, and on any values.

use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::ir::Binary;
use super::value::{Numbers, Value};
use crate::{Runtime, Stop, big};

/// Work on big integers beyond this many byte products is done where a timeout can abandon it.
pub(super) const SLOW_WORK: u64 = 1 << 28;

/// A multiplication or division needs scratch space of a few times its operands' size.
const SCRATCH_FACTOR: u64 = 4;

/// Why an operation has no plain result.
pub(super) enum Refusal {
    /// The operands go back on the stack, with a 0 above them.
    Mismatch(Value, Value),
    DivisionByZero,
    NegativeRepeat(f64),
    Stop(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// The result for two plain words, if it is a plain word too.
#[inline]
pub(super) fn on_words(operator: Binary, second: u64, top: u64, numbers: Numbers) -> Option<u64> {
    match numbers {
        Numbers::Doubles => {
            Some(on_doubles(operator, f64::from_bits(second), f64::from_bits(top)).to_bits())
        }
        Numbers::Integers => on_small(operator, second as i64, top as i64)?.try_into().ok(),
    }
}

/// The result for any values. `in_use` is the memory that the rest of the program's data takes.
#[inline]
pub(super) fn on_values(
    operator: Binary,
    second: Value,
    top: Value,
    in_use: u64,
    runtime: &Runtime<'_>,
) -> Result<Value, Refusal> {
    let check =
        |bytes: u64, what: &str| runtime.limits().check_memory(in_use.saturating_add(bytes), what);
    match (operator, second, top) {
        (_, Value::Float(second), Value::Float(top)) => {
            Ok(Value::Float(on_doubles(operator, second, top)))
        }
        (Binary::Add, second @ (Value::Text(_) | Value::Float(_)), top) => {
            check(second.heap_bytes() + top.heap_bytes(), "the joined string")?;
            Ok(join(second, &top))
        }
        (Binary::Multiply, Value::Text(text), Value::Float(count))
        | (Binary::Multiply, Value::Float(count), Value::Text(text)) => {
            if count <= -1.0 {
                return Err(Refusal::NegativeRepeat(count));
            }
            // The cast truncates, saturates, and makes NaN 0.
            let count = count as usize;
            let bytes = text.len().saturating_mul(count);
            check(bytes as u64, "the repeated string")?;
            crate::runtime::limits::reserve(&mut Vec::<u8>::new(), bytes)?;
            Ok(Value::Text(Arc::new(text.repeat(count))))
        }
        (_, second @ (Value::Text(_) | Value::Float(_)), top) => {
            Err(Refusal::Mismatch(second, top))
        }
        (Binary::Divide, _, Value::Small(0)) => Err(Refusal::DivisionByZero),
        (_, second, top) => {
            if let (&Value::Small(second), &Value::Small(top)) = (&second, &top)
                && let Some(result) = on_small(operator, second, top)
            {
                return Ok(Value::Small(result));
            }
            let (second, top) = (as_big(second), as_big(top));
            let sizes = (big::bytes_of(&second), big::bytes_of(&top));
            let is_product = matches!(operator, Binary::Multiply | Binary::Divide);
            check((sizes.0 + sizes.1) * if is_product { SCRATCH_FACTOR } else { 1 }, "the number")?;
            let work = move || Value::integer(on_big(operator, &second, &top));
            Ok(if is_product && sizes.0.saturating_mul(sizes.1) > SLOW_WORK {
                runtime.in_background(work)?
            } else {
                work()
            })
        }
    }
}

fn join(second: Value, top: &Value) -> Value {
    use std::fmt::Write;
    let mut joined = match second {
        Value::Text(text) => text,
        number => Arc::new(number.to_string()),
    };
    // Appending in place, when nothing else holds the string, keeps a loop of joins linear.
    let _ = write!(Arc::make_mut(&mut joined), "{top}");
    Value::Text(joined)
}

fn as_big(value: Value) -> Arc<IBig> {
    match value {
        Value::Big(integer) => integer,
        Value::Small(integer) => Arc::new(integer.into()),
        Value::Float(_) | Value::Text(_) => {
            unreachable!("a dialect with integers has nothing else")
        }
    }
}

#[inline]
fn on_small(operator: Binary, second: i64, top: i64) -> Option<i64> {
    match operator {
        Binary::Add => second.checked_add(top),
        Binary::Subtract => second.checked_sub(top),
        Binary::Distance => second.abs_diff(top).try_into().ok(),
        Binary::Multiply => second.checked_mul(top),
        Binary::Divide if top > 0 => Some(second.div_euclid(top)),
        Binary::Divide | Binary::Remainder => None,
    }
}

fn on_big(operator: Binary, second: &IBig, top: &IBig) -> IBig {
    use dashu_int::ops::DivEuclid;
    match operator {
        Binary::Add => second + top,
        Binary::Subtract => second - top,
        Binary::Distance => (second - top).abs(),
        Binary::Multiply => second * top,
        // Euclidean division floors when the divisor is positive.
        Binary::Divide if *top < IBig::ZERO => (-second).div_euclid(-top),
        Binary::Divide => second.div_euclid(top),
        Binary::Remainder => second % top,
    }
}

#[inline]
fn on_doubles(operator: Binary, second: f64, top: f64) -> f64 {
    match operator {
        Binary::Add => second + top,
        Binary::Subtract => second - top,
        Binary::Distance => (second - top).abs(),
        Binary::Multiply => second * top,
        Binary::Divide => second / top,
        Binary::Remainder => {
            // On positive whole numbers, integer division gives the same result far sooner.
            let (dividend, divisor) = (second as u32, top as u32);
            let whole = f64::from(dividend) == second && f64::from(divisor) == top;
            if whole && dividend > 0 && divisor > 0 {
                (dividend % divisor).into()
            } else {
                second % top
            }
        }
    }
}
