//! The stepping machine.

use std::sync::Arc;

use super::arithmetic::{self, Refusal, SLOW_WORK};
use super::dialect::Dialect;
use super::explain;
use super::input::Input;
use super::ir::{Binary, Ir, Op, VARIABLE_NAMES};
use super::stack::Stack;
use super::value::{Numbers, Value};
use crate::diagnostic::wording::counted;
use crate::{Diagnostic, Panel, Runtime, Span, Stop};

#[derive(Clone)]
pub(crate) struct Machine {
    ir: Arc<Ir>,
    pub(super) pc: usize,
    pub(super) stack: Stack,
    pub(super) variables: [Option<Value>; 4],
    input: Input,
}

impl Ir {
    pub(super) fn numbers(&self) -> Numbers {
        if self.dialect == Dialect::V2_0 { Numbers::Doubles } else { Numbers::Integers }
    }
}

impl Machine {
    pub(super) fn new(ir: Arc<Ir>) -> Self {
        Self {
            stack: Stack::new(ir.numbers()),
            ir,
            pc: 0,
            variables: Default::default(),
            input: Input::default(),
        }
    }

    /// Does the next op, and returns the index of the one to follow it.
    #[inline]
    fn execute(&mut self, runtime: &mut Runtime<'_>) -> Result<usize, Stop> {
        let (op, stack) = (&self.ir.ops[self.pc], &mut self.stack);
        if stack.length < op.needs() {
            return Err(self.underflow());
        }
        match *op {
            Op::Push(ref value) => stack.push(value.clone(), runtime.limits())?,
            Op::Binary(operator) => self.binary(operator, runtime)?,
            Op::Drop => drop(stack.pop()),
            Op::Duplicate => stack.push(stack.peek(0), runtime.limits())?,
            Op::Length => stack.push(stack.numbers.count(stack.length), runtime.limits())?,
            Op::Reverse => stack.reverse(),
            Op::Sink => stack.sink(),
            Op::Raise => stack.raise(),
            Op::Load(variable) => match self.variables[usize::from(variable)].clone() {
                Some(value) => stack.push(value, runtime.limits())?,
                None => return Err(self.unset(variable)),
            },
            Op::Store(variable) => self.variables[usize::from(variable)] = Some(stack.pop()),
            Op::PrintValue => print_value(stack.pop(), runtime)?,
            Op::PrintCharacter => self.print_character(runtime)?,
            Op::Read(reading) => self.input.read(reading, stack, runtime)?,
            Op::JumpIfZero(target) if stack.peek(0).is_zero() => return Ok(target as usize),
            Op::JumpIfNonzero(target) if !stack.peek(0).is_zero() => return Ok(target as usize),
            Op::SkipIfNonzero if !stack.peek(0).is_zero() => return Ok(self.pc + 2),
            Op::JumpIfZero(_) | Op::JumpIfNonzero(_) | Op::SkipIfNonzero | Op::Pass => {}
            Op::Halt => return Ok(self.ir.ops.len()),
        }
        Ok(self.pc + 1)
    }

    fn binary(&mut self, operator: Binary, runtime: &Runtime<'_>) -> Result<(), Stop> {
        let (top, second) = (self.stack.pop(), self.stack.pop());
        let in_use = self.stack.bytes()
            + self.variables.iter().flatten().map(Value::heap_bytes).sum::<u64>();
        match arithmetic::on_values(operator, second, top, in_use, runtime) {
            Ok(result) => self.stack.push(result, runtime.limits()),
            Err(Refusal::Mismatch(second, top)) => [second, top, Value::Float(0.0)]
                .into_iter()
                .try_for_each(|value| self.stack.push(value, runtime.limits())),
            Err(Refusal::DivisionByZero) => Err(self.fault(
                "division by zero",
                "this divides the second value by the top one, which is 0",
            )),
            Err(Refusal::NegativeRepeat(count)) => Err(self.fault(
                "a string cannot be repeated a negative number of times",
                format!("the count is {count}"),
            )),
            Err(Refusal::Stop(stop)) => Err(stop),
        }
    }

    fn print_character(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        let value = self.stack.pop();
        let code = match value {
            Value::Text(ref text) => {
                return text.chars().try_for_each(|character| {
                    runtime.poll()?;
                    runtime.write(format!("{} ", u32::from(character)).as_bytes())
                });
            }
            Value::Small(code) => u32::try_from(code).ok(),
            Value::Float(code) => (code > -1.0).then_some(code as u32),
            Value::Big(_) => None,
        };
        match code.and_then(char::from_u32) {
            Some(character) => runtime.write(character.encode_utf8(&mut [0; 4]).as_bytes()),
            None => Err(Stop::fault(
                Diagnostic::error(format!("{} is no character's code", value.view()))
                    .label(self.span(), "this prints the top value as a character")
                    .hint("`:` prints it as a number"),
            )),
        }
    }

    fn span(&self) -> Span {
        self.ir.spans[self.pc]
    }

    fn fault(&self, message: &str, reading: impl Into<String>) -> Stop {
        Stop::fault(Diagnostic::error(message).label(self.span(), reading))
    }

    #[cold]
    fn underflow(&self) -> Stop {
        let (op, dialect) = (&self.ir.ops[self.pc], self.ir.dialect);
        let stack = match self.stack.length {
            0 => "[]".to_owned(),
            _ => format!("[{}]", self.stack.peek(0).view()),
        };
        Stop::fault(
            Diagnostic::error(format!(
                "this needs {}, but the stack is {stack}",
                counted(op.needs(), "value")
            ))
            .label(
                self.span(),
                format!(
                    "in MAWP {} this means: {}",
                    dialect.name(),
                    explain::describe(op, dialect).1
                ),
            )
            .hint("the stack starts as [1]; `esorun trace` shows it after each step"),
        )
    }

    fn unset(&self, variable: u8) -> Stop {
        let name = char::from(VARIABLE_NAMES[usize::from(variable)]);
        Stop::fault(
            Diagnostic::error(format!("the variable `{name}` has no value yet"))
                .label(self.span(), "in MAWP 2.0 this reads a variable")
                .hint(format!("`={name}` stores the top value in it; for `{name}` as arithmetic, use `--dialect 1.1`")),
        )
    }
}

fn print_value(value: Value, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
    let text = match value {
        Value::Text(text) => return runtime.write(text.as_bytes()),
        Value::Big(_) if value.heap_bytes() > SLOW_WORK.isqrt() => {
            runtime.in_background(move || value.to_string())?
        }
        _ => value.to_string(),
    };
    runtime.write(text.as_bytes())
}

impl crate::Machine for Machine {
    #[inline]
    fn next_span(&self) -> Option<Span> {
        self.ir.spans.get(self.pc).copied()
    }

    fn next_operation(&self) -> String {
        explain::describe(&self.ir.ops[self.pc], self.ir.dialect).1
    }

    #[inline]
    fn step(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        self.pc = self.execute(runtime).map_err(|stop| stop.at(self.span()))?;
        Ok(())
    }

    fn state(&self) -> Vec<Panel> {
        let from_top = (0..self.stack.length).map(|depth| self.stack.peek(depth).view());
        let mut panels = vec![Panel::stack("stack", self.stack.length, from_top)];
        if self.ir.dialect == Dialect::V2_0 {
            let named = VARIABLE_NAMES.iter().zip(&self.variables);
            let set = named.filter_map(|(&name, value)| {
                Some((char::from(name).to_string(), value.as_ref()?.view()))
            });
            panels.push(Panel::table("variables", set));
        }
        panels
    }

    fn footprint(&self) -> usize {
        (self.stack.bytes() + self.variables.iter().flatten().map(Value::heap_bytes).sum::<u64>())
            as usize
    }
}
