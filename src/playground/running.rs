//! A run at full speed, which counts no steps and keeps no history.

use std::io::Write;
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::ending::Ending;
use super::positions::Positions;
use super::program_spec::ProgramSpec;
use crate::{Engine, Interrupt, Limits, Loader, Runtime};

const LIMITS: Limits = Limits {
    max_steps: None,
    max_output: Some(1 << 20),
    timeout: Some(Duration::from_secs(600)),
    max_memory: 256 << 20,
};

/// How a back end follows a run while it lasts.
pub(super) struct Watch<'a> {
    /// Gets each write at once.
    pub(super) output: &'a mut dyn Write,
    /// Gets `{"note": diagnostic}` for each note, at once, as the run may never end.
    pub(super) note: &'a mut dyn FnMut(Json),
    pub(super) interrupt: Interrupt,
}

pub(super) fn run(
    spec: &ProgramSpec,
    files: &dyn Loader,
    Watch { output, note, interrupt }: Watch<'_>,
) -> Result<Json, String> {
    let program = spec.runnable(files)?;
    let (positions, sources) = (Positions::new(&spec.source, program.lang()), program.sources());
    let mut runtime = Runtime::interruptible(spec.input_from(0), output, LIMITS, interrupt)
        .flushing_always()
        .with_notes(|each| note(json!({ "note": positions.diagnostic(each, sources) })));
    let ending = match program.run(Engine::Vm, &mut runtime) {
        Ok(()) => Ending::Halted,
        Err(stop) => Ending::of(&stop),
    };
    Ok(json!({
        "ending": ending.json(&positions, sources),
        "inputRead": spec.input_units(runtime.bytes_read() as usize),
    }))
}
