//! Brainfuck to WIWH's commands, and commands to WIWH-IH.

use std::io::{self, Write};

use crate::langs::wiwh::command::Command;
use crate::langs::wiwh::pixels;
use crate::tape::{self, Op};

/// Clears the cell where WIWH marks the end of its arguments, which brainfuck expects to be zero.
pub(super) const CLEAR_END_MARK: [Op; 3] = [Op::Move(-2), Op::Add(-1), Op::Move(2)];

/// Longer runs of `+` would wrap, and not translate back as they were.
const LONGEST_RUN: usize = 255;

pub(crate) fn commands(program: &tape::Program) -> Vec<Command> {
    let prologue = if leftmost(&program.ops) <= -2 { &CLEAR_END_MARK[..] } else { &[] };
    let is_run =
        |first: &Op, second: &Op| first == second && matches!(first, Op::Add(_) | Op::Move(_));
    let runs = prologue
        .chunks(1)
        .chain(program.ops.chunk_by(is_run).flat_map(|run| run.chunks(LONGEST_RUN)));

    let (mut commands, mut open, mut loops) = (Vec::new(), Vec::new(), 0);
    for run in runs {
        match run[0] {
            Op::Add(amount) => commands.push(Command::Semitones(amount * run.len() as i32)),
            Op::Move(distance) => commands.push(Command::Cents(distance * run.len() as i32)),
            Op::Write => commands.push(Command::Listen),
            Op::Read => commands.push(Command::Play),
            Op::JumpIfZero(_) => {
                loops += 1;
                open.push(loops);
                commands.extend(bracket(loops, ["Opener", "Outro", "Verse"], Command::Reversed));
            }
            Op::JumpIfNonzero(_) => {
                commands.extend(bracket(
                    open.pop().unwrap_or_default(),
                    ["Chorus", "Verse", "Outro"],
                    Command::FastForward,
                ));
            }
            _ => {}
        }
    }
    commands
}

/// One end of a loop: `skip` decides whether to jump, and the other end's jump arrives after it.
fn bracket(number: usize, names: [&str; 3], skip: Command) -> [Command; 4] {
    let [label, target, arrival] = names.map(|name| format!("{name} {number}"));
    [
        Command::Sampled { label: label.clone(), target },
        skip,
        Command::Label { kind: "Artist", name: label },
        Command::Label { kind: "Song", name: arrival },
    ]
}

/// A position that the head never goes left of, in a program whose jumps are all loops' own.
pub(super) fn leftmost(ops: &[Op]) -> i64 {
    let (mut at_least, mut leftmost) = (0, 0);
    let mut before = Vec::with_capacity(ops.len());
    for (pc, op) in ops.iter().enumerate() {
        before.push(at_least);
        match *op {
            Op::Move(distance) => at_least += i64::from(distance),
            Op::Jump(start) | Op::JumpIfZero(start) | Op::JumpIfNonzero(start)
                if start as usize <= pc =>
            {
                if at_least < before[start as usize] {
                    return i64::MIN;
                }
                // The loop may be skipped, so its progress to the right cannot be counted on.
                at_least = before[start as usize];
            }
            _ => {}
        }
        leftmost = at_least.min(leftmost);
    }
    leftmost
}

/// Writes commands in the line form, in which any text is safe.
pub(crate) fn write_text(commands: &[Command], output: &mut dyn Write) -> io::Result<()> {
    for command in commands {
        if let Command::Call(name) = command {
            let rows = (1..).zip(pixels::calling(name).0);
            let all: Vec<_> = rows
                .flat_map(|(y, row)| (1..).zip(row).map(move |(x, colour)| (x, y, colour)))
                .collect();
            for colour in 1..=3 {
                let points: String = all
                    .iter()
                    .filter(|pixel| pixel.2 == colour)
                    .map(|(x, y, _)| format!("({x},{y})"))
                    .collect();
                if !points.is_empty() {
                    writeln!(output, "{{:{points}:}} -> %[{colour:06X}]")?;
                }
            }
            // A call's text is ignored, so it can say which file the pixels spell.
            writeln!(output, "/\nUp next: {}\n::", name.escape_default())?;
        } else {
            writeln!(output, "/\n{command}\n::")?;
        }
    }
    Ok(())
}
