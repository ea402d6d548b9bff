//! The portable engine: one look-up in the table for each move.

use super::machine::Machine;
use super::table::{Symbol, Table};
use crate::language::engine::FastPath;
use crate::{Runtime, Stop};

impl FastPath<Machine> for &Table {
    fn run(&mut self, machine: &mut Machine, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        let (mut pc, mut head) = (machine.pc, machine.head);
        while let Some(row) = self.rows.get(pc)
            && !runtime.interrupt().is_raised()
        {
            let transition =
                match usize::try_from(head).ok().and_then(|head| machine.tape.get_mut(head)) {
                    Some(cell) => {
                        let transition = row[usize::from(*cell)];
                        *cell = transition.leaves == Symbol::One;
                        transition
                    }
                    None => row[Symbol::OffTape as usize],
                };
            (pc, head) = (transition.next as usize, head + i64::from(transition.movement));
            if transition.movement == 0 {
                break;
            }
        }
        (machine.pc, machine.head) = (pc, head);
        Ok(())
    }
}
