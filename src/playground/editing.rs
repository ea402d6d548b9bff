//! What the editor shows about a program while it is being written. All of it works despite errors.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::positions::Positions;
use super::program_spec::ProgramSpec;
use crate::{CompileError, Loader, NextWord, Program, Progress, Sources, Target};

const MAX_GLOSSES: usize = 50_000;
const MAX_HIGHLIGHTS: usize = 150_000;

#[derive(Deserialize)]
pub(super) struct AssistQuery {
    program: ProgramSpec,
    caret: u32,
    /// What the program is being written towards.
    target: Option<String>,
}

/// The program's mistakes, and what each piece of it means.
pub(super) fn check(spec: &ProgramSpec, files: &dyn Loader) -> Result<Json, String> {
    let lang = spec.lang()?;
    let (compiled, positions) = (spec.compile(lang, files), Positions::new(&spec.source, lang));
    let report = compiled.as_ref().map_or_else(|error| &error.report, Program::report);
    let omission = report.omission();
    let diagnostics = report.diagnostics().iter().chain(&omission);
    let diagnostics = diagnostics.map(|each| positions.diagnostic(each, report.sources()));

    let glosses = draft(&compiled).into_iter().flat_map(Program::explain).filter_map(|gloss| {
        let range = positions.range(gloss.span)?;
        Some(json!({ "range": range, "derivation": gloss.derivation, "meaning": gloss.meaning }))
    });
    let highlights =
        draft(&compiled).into_iter().flat_map(Program::highlights).filter_map(|each| {
            let [start, end] = positions.range(each.span)?;
            Some(json!([start, end, each.role.name(), each.tag, each.group]))
        });
    Ok(json!({
        "runnable": compiled.is_ok(),
        "diagnostics": diagnostics.collect::<Json>(),
        "glosses": glosses.take(MAX_GLOSSES).collect::<Json>(),
        "highlights": highlights.take(MAX_HIGHLIGHTS).collect::<Json>(),
    }))
}

/// Help with the word at the caret, and with the words that a target still needs.
pub(super) fn assist(query: &AssistQuery, files: &dyn Loader) -> Result<Json, String> {
    let (spec, lang) = (&query.program, query.program.lang()?);
    let (compiled, positions) = (spec.compile(lang, files), Positions::new(&spec.source, lang));
    let sources = compiled.as_ref().map_or_else(|error| error.report.sources(), Program::sources);
    let next_word = draft(&compiled).and_then(|draft| draft.next_word(positions.byte(query.caret)));
    let target = query.target.as_deref().map(Target::Text);
    let progress = target.and_then(|target| lang.progress(sources.main(), target));
    Ok(json!({
        "nextWord": next_word.map(|word| next_word_json(&word, &positions)),
        "progress": progress.map(|progress| progress_json(&progress, &positions, sources)),
    }))
}

/// The program, or as much of it as could be made out.
fn draft(compiled: &Result<Program, CompileError>) -> Option<&Program> {
    compiled.as_ref().map_or_else(|error| error.draft.as_deref(), Some)
}

fn next_word_json(word: &NextWord, positions: &Positions) -> Json {
    let choices = word.choices.iter().map(|choice| {
        json!({
            "form": choice.form,
            "meaning": choice.meaning,
            "role": choice.role.name(),
            "current": choice.current,
        })
    });
    json!({
        "range": positions.range(word.span),
        "heading": word.heading,
        "choices": choices.collect::<Json>(),
    })
}

fn progress_json(progress: &Progress, positions: &Positions, sources: &Sources) -> Json {
    let coming = progress
        .coming
        .iter()
        .map(|needed| json!({ "piece": needed.piece, "words": needed.words }));
    json!({
        "right": progress.right,
        "total": progress.total,
        "summary": progress.summary,
        "mistake": progress.mistake.as_ref().map(|mistake| positions.diagnostic(mistake, sources)),
        "coming": coming.collect::<Json>(),
    })
}
