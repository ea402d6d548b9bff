//! Blocks as text. `t0` is a temporary, and `@7` is the op at index 7.

use std::fmt;

use super::{Blocks, Computation, End, Operand};
use crate::langs::mawp::ir::VARIABLE_NAMES;

impl fmt::Display for Blocks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |operand: Operand| match operand {
            Operand::Temporary(temporary) => format!("t{temporary}"),
            Operand::Word(word) => self.numbers.value(word).to_string(),
        };
        let name = |variable: usize| char::from(VARIABLE_NAMES[variable]);
        for block in &self.blocks[..self.blocks.len() - 1] {
            writeln!(f, "@{}:", block.pc)?;
            block.takes.iter().try_for_each(|temporary| writeln!(f, "  t{temporary} = pop"))?;
            for &(temporary, computation) in &block.code {
                write!(f, "  t{temporary} = ")?;
                match computation {
                    Computation::Binary(operator, second, top) => {
                        writeln!(f, "{operator:?}({}, {})", show(second), show(top))
                    }
                    Computation::Variable(variable) => writeln!(f, "{}", name(variable.into())),
                    Computation::Length(change) => writeln!(f, "length {change:+}"),
                }?;
            }
            block.puts.iter().try_for_each(|&operand| writeln!(f, "  push {}", show(operand)))?;
            for (variable, operand) in block.stores.iter().enumerate() {
                operand.iter().try_for_each(|&operand| {
                    writeln!(f, "  {} = {}", name(variable), show(operand))
                })?;
            }
            match block.end {
                End::Next => Ok(()),
                End::Branch { tested, if_zero: true, target } => {
                    writeln!(f, "  jump @{target} unless t{tested}")
                }
                End::Branch { tested, if_zero: false, target } => {
                    writeln!(f, "  jump @{target} if t{tested}")
                }
                End::Jump(target) => writeln!(f, "  jump @{target}"),
                End::Reverse => writeln!(f, "  reverse"),
                End::Sink => writeln!(f, "  sink"),
                End::Raise => writeln!(f, "  raise"),
                End::Step => writeln!(f, "  step @{}", block.end_pc),
            }?;
        }
        Ok(())
    }
}
