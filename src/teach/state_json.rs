//! A machine's state as JSON, for traces and the playground.

use serde_json::{Map, Value as Json, json};

use crate::{Panel, Value};

/// Whole numbers past this are not exact in JavaScript.
const LARGEST_EXACT: f64 = 9_007_199_254_740_991.0;

/// An object with one member for each panel, under its name.
pub(crate) fn state(panels: &[Panel]) -> Json {
    let values = |values: &[Value]| values.iter().map(value).collect::<Json>();
    let members = panels.iter().map(|panel| match panel {
        Panel::Tape(tape) => (
            "tape",
            json!({ "first": tape.first, "head": tape.head, "cells": values(&tape.cells) }),
        ),
        Panel::Stack(stack) => {
            (stack.name, json!({ "hidden": stack.hidden, "values": values(&stack.values) }))
        }
        Panel::Table(table) => {
            let rows: Map<String, Json> =
                table.rows.iter().map(|(name, held)| (name.clone(), value(held))).collect();
            (table.name, json!({ "partial": table.partial, "rows": rows }))
        }
    });
    members.collect()
}

/// A number where JSON has it exactly, and otherwise `{"number": text}`. Text is a string.
fn value(value: &Value) -> Json {
    match value {
        Value::Text(text) => text.as_str().into(),
        Value::Number(text) => match text.parse::<serde_json::Number>() {
            Ok(number) if number.as_f64().is_some_and(|number| number.abs() <= LARGEST_EXACT) => {
                number.into()
            }
            _ => json!({ "number": text }),
        },
    }
}
