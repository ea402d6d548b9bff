//! Blocks as text. `t0` is a temporary, and `@7` is the op at index 7.

use std::fmt;

use super::{Block, Blocks, Computation, End, Operand};
use crate::langs::mawp::ir::VARIABLE_NAMES;

impl fmt::Display for Blocks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The pieces come after the block for the program's end, and say nothing new.
        let mut shown =
            self.blocks.iter().take_while(|block| (block.pc as usize) < self.starts.len() - 1);
        shown.try_for_each(|block| self.write_block(block, f))
    }
}

impl Blocks {
    fn write_block(&self, block: &Block, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |operand: Operand| match operand {
            Operand::Temporary(temporary) => format!("t{temporary}"),
            Operand::Word(word) => self.literals.value(word).view().to_string(),
        };
        let name = |variable: u8| char::from(VARIABLE_NAMES[usize::from(variable)]);
        let sides = [(&block.top, ""), (&block.bottom, " bottom")];
        writeln!(f, "@{}:", block.pc)?;
        for (side, end) in sides {
            side.takes.iter().try_for_each(|temporary| writeln!(f, "  t{temporary} = pop{end}"))?;
        }
        for &(variable, temporary) in &block.loads {
            writeln!(f, "  t{temporary} = {}", name(variable))?;
        }
        for (temporary, computation) in &block.code {
            write!(f, "  t{temporary} = ")?;
            match *computation {
                Computation::Binary(operator, second, top) => {
                    writeln!(f, "{operator:?}({}, {})", show(second), show(top))
                }
                Computation::Length(change) => writeln!(f, "length {change:+}"),
                Computation::Big(ref value) => writeln!(f, "{value}"),
            }?;
        }
        for (side, end) in sides {
            side.puts.iter().try_for_each(|&put| writeln!(f, "  push{end} {}", show(put)))?;
        }
        if block.reverses {
            writeln!(f, "  reverse")?;
        }
        for &(variable, operand) in &block.stores {
            writeln!(f, "  {} = {}", name(variable), show(operand))?;
        }
        for print in &block.prints {
            let how = if print.as_character { " character" } else { "" };
            writeln!(f, "  print{how} {}", show(print.operand))?;
        }
        match block.end {
            End::Next => Ok(()),
            End::Branch { tested, if_zero, target } => {
                writeln!(f, "  jump @{target} {} t{tested}", if if_zero { "unless" } else { "if" })
            }
            End::Jump(target) => writeln!(f, "  jump @{target}"),
            End::Read(reading) => writeln!(f, "  read {reading:?}"),
            End::Step => writeln!(f, "  step @{}", block.end_pc),
        }
    }
}
