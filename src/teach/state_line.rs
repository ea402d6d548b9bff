//! A machine's state on one line, with a `*` after whatever the last step changed.

use anstyle::AnsiColor;

use crate::diagnostic::wording::{printable, shortened};
use crate::{Panel, StackView, Style, TableView, TapeView, Value};

/// How many cells, stacked values or rows are shown.
const SHOWN: usize = 12;
const MAX_VALUE_WIDTH: usize = 30;

pub(super) fn describe(before: &[Panel], after: &[Panel], style: Style) -> String {
    let marker = Marker(style);
    let parts = after.iter().enumerate().map(|(index, panel)| match (panel, before.get(index)) {
        (Panel::Tape(tape), Some(Panel::Tape(old))) => marker.tape(old, tape),
        (Panel::Stack(stack), Some(Panel::Stack(old))) => marker.stack(old, stack),
        (Panel::Table(table), Some(Panel::Table(old))) => marker.table(old, table),
        (Panel::Tape(tape), _) => marker.tape(tape, tape),
        (Panel::Stack(stack), _) => marker.stack(stack, stack),
        (Panel::Table(table), _) => marker.table(table, table),
    });
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" | ")
}

struct Marker(Style);

impl Marker {
    /// `tape: 1 [2] 0`, with the head in brackets. `tape@5:` starts at position 5.
    fn tape(&self, old: &TapeView, tape: &TapeView) -> String {
        let cell = |tape: &TapeView, position: i64| {
            tape.cells.get(usize::try_from(position - tape.first).ok()?).cloned()
        };
        let end = tape.first + tape.cells.len() as i64;
        let first = (tape.head - SHOWN as i64 / 2).min(end - SHOWN as i64).max(tape.first);
        let cells = (first..end.min(first + SHOWN as i64)).filter_map(|position| {
            let value = cell(tape, position)?;
            let changed = cell(old, position).is_some_and(|was| was != value);
            Some(match position == tape.head {
                true => self.mark(format!("[{}]", show(&value)), changed || old.head != tape.head),
                false => self.mark(show(&value), changed),
            })
        });
        let off_tape = cell(tape, tape.head)
            .is_none()
            .then(|| self.mark(format!("[off at {}]", tape.head), old.head != tape.head));
        let more = (first + (SHOWN as i64) < end).then(|| "…".to_owned());
        let heading = if first == 0 { "tape:".to_owned() } else { format!("tape@{first}:") };
        words(heading, cells.chain(more).chain(off_tape))
    }

    /// `stack: 1 2`, with the top last. `(1 popped)` says how many values a step only took away.
    fn stack(&self, old: &StackView, stack: &StackView) -> String {
        let skipped = stack.values.len().saturating_sub(SHOWN);
        let below =
            (stack.hidden + skipped > 0).then(|| format!("({} more)", stack.hidden + skipped));
        let values = stack.values.iter().enumerate().skip(skipped).map(|(index, value)| {
            let was = (stack.hidden + index)
                .checked_sub(old.hidden)
                .and_then(|index| old.values.get(index));
            self.mark(show(value), was != Some(value))
        });
        let lost =
            (old.hidden + old.values.len()).saturating_sub(stack.hidden + stack.values.len());
        let only_popped = lost > 0 && top_is_unchanged(old, stack);
        let lost = only_popped.then(|| self.mark(format!("({lost} popped)"), true));
        words(format!("{}:", stack.name), below.into_iter().chain(values).chain(lost))
    }

    fn table(&self, old: &TableView, table: &TableView) -> String {
        if table.rows.is_empty() {
            return String::new();
        }
        let rows = table.rows.iter().enumerate().filter_map(|(index, row @ (name, value))| {
            let changed = !old.rows.contains(row);
            (index < SHOWN || changed).then(|| {
                self.mark(
                    format!("{}={}", printable(&shortened(name, MAX_VALUE_WIDTH)), show(value)),
                    changed,
                )
            })
        });
        let more = (table.partial || table.rows.len() > SHOWN).then(|| "…".to_owned());
        words(format!("{}:", table.name), rows.chain(more))
    }

    fn mark(&self, text: String, changed: bool) -> String {
        let colour = if self.0 == Style::Coloured {
            AnsiColor::Yellow.on_default().bold()
        } else {
            anstyle::Style::new()
        };
        if changed { format!("{colour}{text}*{colour:#}") } else { text }
    }
}

fn top_is_unchanged(old: &StackView, stack: &StackView) -> bool {
    let top = (stack.hidden + stack.values.len()).checked_sub(old.hidden + 1);
    top.and_then(|index| old.values.get(index)) == stack.values.last()
}

fn show(value: &Value) -> String {
    printable(&shortened(&value.to_string(), MAX_VALUE_WIDTH))
}

fn words(heading: String, rest: impl Iterator<Item = String>) -> String {
    rest.fold(heading, |line, word| line + " " + &word)
}
