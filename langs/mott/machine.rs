//! The stepping machine.

use std::mem;
use std::sync::Arc;

use super::explain;
use super::ir::{Ir, Op, PREDEFINED, Slot, Value};
use super::operation::{Arithmetic, Comparison};
use super::problem;
use crate::diagnostic::wording::quoted;
use crate::runtime::input::TextInput;
use crate::{Panel, Runtime, Span, Stop};

#[derive(Clone)]
pub(crate) struct Machine {
    ir: Arc<Ir>,
    pub(super) pc: usize,
    pub(super) variables: Vec<Option<Value>>,
    /// The total length of the strings in variables.
    text_bytes: u64,
    input: TextInput,
}

impl Machine {
    pub(super) fn new(ir: Arc<Ir>) -> Self {
        let mut machine = Self {
            variables: vec![None; ir.variables.len()],
            ir,
            pc: 0,
            text_bytes: 0,
            input: TextInput::default(),
        };
        for (slot, (_, text)) in (0..).zip(PREDEFINED) {
            machine.set(slot, Value::Text(text.as_bytes().into()));
        }
        machine
    }

    #[inline]
    fn set(&mut self, slot: Slot, value: Value) {
        let length =
            |value: &Value| if let Value::Text(text) = value { text.len() as u64 } else { 0 };
        self.text_bytes += length(&value);
        self.text_bytes -= self.variables[slot as usize].replace(value).as_ref().map_or(0, length);
    }

    /// The value of the variable that is the statement's word at `position`.
    #[inline]
    fn get(&self, slot: Slot, position: usize) -> Result<&Value, Stop> {
        self.variables[slot as usize].as_ref().ok_or_else(|| {
            Stop::fault(problem::unknown_variable(&self.ir, self.pc, position, |slot| {
                self.variables[slot].is_some()
            }))
        })
    }

    fn print(&self, slots: &[Slot], runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        // A fault leaves no part of the line behind.
        (1..).zip(slots).try_for_each(|(position, &slot)| self.get(slot, position).map(drop))?;
        for value in slots.iter().filter_map(|&slot| self.variables[slot as usize].as_ref()) {
            runtime.poll()?;
            match value {
                Value::Number(number) => runtime.write(number.to_string().as_bytes())?,
                Value::Text(text) => runtime.write(text)?,
            }
        }
        runtime.write(b"\n")
    }

    fn read_number(&mut self, runtime: &mut Runtime<'_>) -> Result<f64, Stop> {
        let mut line = Vec::new();
        let line = self
            .input
            .read_line(runtime, &mut line)?
            .then(|| String::from_utf8_lossy(&line).into_owned());
        line.as_deref().and_then(|line| line.trim().parse().ok()).ok_or_else(|| {
            let message = match line {
                Some(line) => format!("the input {} is no number", quoted(&line)),
                None => "the input ended where a number was needed".to_owned(),
            };
            self.fault(
                1,
                message,
                "the capital asks for a number; without it, any line is read as a string",
            )
        })
    }

    #[inline]
    fn calculate(
        &self,
        operator: Arithmetic,
        left: Slot,
        right: Slot,
        result: Slot,
    ) -> Result<f64, Stop> {
        let number = |slot: Slot, position: usize| match self.get(slot, position)? {
            Value::Number(number) => Ok(*number),
            text => Err(self.fault(
                position,
                "arithmetic needs numbers",
                format!("this is the string {}", text.view()),
            )),
        };
        let (left, right) = (number(left, 1)?, number(right, 2)?);
        if operator == Arithmetic::Divide && right == 0.0 {
            return Err(self.fault(2, "division by zero", "this is 0"));
        }
        if let Some(text @ Value::Text(_)) = &self.variables[result as usize] {
            return Err(self.fault(
                3,
                "a number cannot be stored in a string variable",
                format!("this is the string {}", text.view()),
            ));
        }
        Ok(operator.apply(left, right))
    }

    fn check_type(&self, slot: Slot, value: &Value) -> Result<(), Stop> {
        match &self.variables[slot as usize] {
            Some(held) if mem::discriminant(held) != mem::discriminant(value) => {
                let message = format!(
                    "a declaration cannot change the type of a variable that holds {}",
                    held.view()
                );
                let reading = match value {
                    Value::Number(_) => "the capital makes this a number",
                    Value::Text(_) => "with no capital, this is a string",
                };
                Err(self.fault(1, message, reading))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn compare(&self, comparison: Comparison, left: Slot, right: Slot) -> Result<bool, Stop> {
        match (self.get(left, 1)?, self.get(right, 2)?) {
            (Value::Number(left), Value::Number(right)) => Ok(comparison.holds(*left, *right)),
            (Value::Text(left), Value::Text(right)) if comparison == Comparison::Equal => {
                Ok(left == right)
            }
            (left @ Value::Text(_), Value::Text(_)) => Err(self.fault(
                1,
                "strings have no order, and can only be tested for being equal",
                format!("this is the string {}", left.view()),
            )),
            (left, right) => Err(self.fault(
                1,
                "a number cannot be compared with a string",
                format!("this is {}, and the other is {}", left.view(), right.view()),
            )),
        }
    }

    #[cold]
    fn fault(
        &self,
        position: usize,
        message: impl Into<String>,
        reading: impl Into<String>,
    ) -> Stop {
        Stop::fault(problem::at_word(&self.ir, self.pc, position, message, reading))
    }
}

impl crate::Machine for Machine {
    #[inline]
    fn next_span(&self) -> Option<Span> {
        self.ir.spans.get(self.pc).copied()
    }

    fn next_operation(&self) -> String {
        explain::pseudocode(&self.ir, self.pc)
    }

    #[inline]
    fn step(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        match self.ir.ops[self.pc] {
            Op::Print(ref slots) => self.print(slots, runtime)?,
            Op::ReadNumber(slot) => {
                let number = self.read_number(runtime)?;
                self.set(slot, Value::Number(number));
            }
            Op::ReadText(slot) => {
                let mut line = Vec::new();
                self.input.read_line(runtime, &mut line)?;
                self.set(slot, Value::Text(line.into()));
                let fits = runtime.limits().check_memory(self.text_bytes, "the text in variables");
                fits.map_err(|stop| stop.at(self.ir.spans[self.pc]))?;
            }
            Op::Calculate { operator, left, right, result } => {
                self.set(result, Value::Number(self.calculate(operator, left, right, result)?));
            }
            Op::Declare(slot, ref value) => {
                self.check_type(slot, value)?;
                self.set(slot, value.clone());
            }
            Op::Branch { comparison, left, right, label } => {
                if self.compare(comparison, left, right)? {
                    self.pc = label as usize;
                }
            }
            Op::Label => {}
            Op::Malformed(problem) => {
                return Err(Stop::fault(problem.diagnostic(&self.ir, self.pc)));
            }
        }
        self.pc += 1;
        Ok(())
    }

    fn state(&self) -> Vec<Panel> {
        let is_untouched = |slot: usize, value: &Value| matches!((PREDEFINED.get(slot), value), (Some((_, initial)), Value::Text(text)) if initial.as_bytes() == &**text);
        let rows = self.variables.iter().enumerate().filter_map(|(slot, value)| {
            let value = value.as_ref().filter(|value| !is_untouched(slot, value))?;
            Some((self.ir.variables[slot].clone(), value.view()))
        });
        vec![Panel::table("variables", rows)]
    }

    fn footprint(&self) -> usize {
        size_of_val(&*self.variables) + self.text_bytes as usize
    }
}
