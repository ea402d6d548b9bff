//! The questions that the page asks. Each names its whole program, so the server needs no sessions.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::positions::Positions;
use super::timeline::{Ending, Moment, Timeline};
use super::{CalledFiles, catalogue};
use crate::language::Medium;
use crate::platform::Instant;
use crate::teach::state_json;
use crate::{CompileError, Diagnostic, Lang, Options, Program, Source, Span};

/// How long a request runs a program before it answers with how far it has got.
const SLICE: Duration = Duration::from_millis(150);

/// A new run is taken this far at once, so that a short one has its whole timeline from the start.
const LOOK_AHEAD: u64 = 10_000;

const KEPT_RUNS: usize = 4;
const MOST_GLOSSES: usize = 50_000;
const HISTORY_ROWS: u64 = 100;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ProgramSpec {
    pub(crate) lang: String,
    pub(crate) options: BTreeMap<String, String>,
    pub(crate) source: String,
    pub(crate) input: String,
    pub(crate) args: Vec<String>,
}

#[derive(Deserialize)]
pub(super) struct SeekQuery {
    program: ProgramSpec,
    /// The step to go to, or with `run` the step to go on from.
    step: u64,
    run: Option<RunGoal>,
}

/// Where a run is to stop, besides at its end.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct RunGoal {
    /// The starts of pieces to stop before.
    #[serde(default)]
    breakpoints: Vec<u32>,
    /// Stop outside the innermost loop around the piece that is next at this step.
    out_of_loop_at: Option<u64>,
    /// Stop after this many steps in all.
    until: Option<u64>,
}

#[derive(Deserialize)]
pub(super) struct HistoryQuery {
    program: ProgramSpec,
    step: u64,
}

pub(crate) struct Playground {
    opening: Option<ProgramSpec>,
    files: CalledFiles,
    /// The most recently used last.
    runs: Mutex<Vec<Arc<Run>>>,
}

struct Run {
    spec: ProgramSpec,
    program: Program,
    positions: Positions,
    timeline: Mutex<Timeline>,
}

impl Playground {
    /// A playground whose page starts with `opening`, if that is given.
    pub(crate) fn new(opening: Option<ProgramSpec>, files: CalledFiles) -> Self {
        Self { opening, files, runs: Mutex::default() }
    }

    pub(super) fn catalogue(&self) -> Json {
        catalogue::catalogue(self.opening.as_ref())
    }

    pub(super) fn check(&self, spec: &ProgramSpec) -> Result<Json, String> {
        let (compiled, positions) = (self.compile(spec)?, Positions::new(&spec.source));
        let (report, draft) = match &compiled {
            Ok(program) => (program.report(), Some(program)),
            Err(error) => (&error.report, error.draft.as_deref()),
        };
        let omission = report.omission();
        let diagnostics = report
            .diagnostics()
            .iter()
            .chain(&omission)
            .map(|each| positions.diagnostic(each, report.sources()));
        let glosses = draft.into_iter().flat_map(Program::explain).take(MOST_GLOSSES).filter_map(|gloss| {
            Some(json!({ "range": positions.range(gloss.span)?, "derivation": gloss.derivation, "meaning": gloss.meaning }))
        });
        Ok(
            json!({ "runnable": compiled.is_ok(), "diagnostics": diagnostics.collect::<Json>(), "glosses": glosses.collect::<Json>() }),
        )
    }

    pub(super) fn seek(&self, query: &SeekQuery) -> Result<Json, String> {
        let run = self.run_of(&query.program)?;
        let timeline = &mut *lock(&run.timeline);
        let deadline = Instant::now() + SLICE;
        let (step, arrived) = match &query.run {
            Some(goal) => run.go_on(timeline, query.step, goal, deadline),
            None => {
                let reached = timeline.seek(query.step, deadline).stepper.steps();
                (reached, reached == timeline.clamp(query.step))
            }
        };
        Ok(run.view(timeline, step, arrived))
    }

    /// The state at evenly spaced steps up to `step`, as far as there is time for.
    pub(super) fn history(&self, query: &HistoryQuery) -> Result<Json, String> {
        let run = self.run_of(&query.program)?;
        let timeline = &mut *lock(&run.timeline);
        let (last, deadline) = (query.step.min(timeline.furthest), Instant::now() + 2 * SLICE);
        let steps =
            (0..=last.min(HISTORY_ROWS)).map(|row| row * last / last.clamp(1, HISTORY_ROWS));
        let rows = steps.take_while(|_| Instant::now() < deadline).map(|step| {
            let Moment { stepper, .. } = timeline.revisit(step);
            json!({ "step": stepper.steps(), "state": state_json::state(&stepper.state()) })
        });
        Ok(rows.collect())
    }

    fn compile(&self, spec: &ProgramSpec) -> Result<Result<Program, CompileError>, String> {
        let lang = Lang::named(&spec.lang)
            .filter(|lang| lang.about().medium == Medium::Text)
            .ok_or("unknown language")?;
        let options = spec
            .options
            .iter()
            .fold(Options::default(), |options, (name, value)| options.with(name, value));
        let options = spec.args.iter().cloned().fold(options, Options::with_argument);
        Ok(lang.compile_with(Source::new("program", &spec.source), &options, &self.files))
    }

    fn run_of(&self, spec: &ProgramSpec) -> Result<Arc<Run>, String> {
        let kept = lock(&self.runs).iter().find(|run| run.spec == *spec).cloned();
        let run = match kept {
            Some(run) => run,
            None => {
                let program = self.compile(spec)?.map_err(|_| "the program has errors")?;
                let mut timeline = Timeline::new(&program, spec.input.clone().into_bytes())
                    .map_err(|notice| notice.message)?;
                timeline.seek(LOOK_AHEAD, Instant::now() + SLICE / 10);
                Arc::new(Run {
                    spec: spec.clone(),
                    program,
                    positions: Positions::new(&spec.source),
                    timeline: timeline.into(),
                })
            }
        };
        let mut runs = lock(&self.runs);
        runs.retain(|other| other.spec != *spec);
        if runs.len() == KEPT_RUNS {
            runs.remove(0);
        }
        runs.push(run.clone());
        Ok(run)
    }
}

impl Run {
    /// Runs on from `step`. Returns the step reached, and whether that is where the run was to stop.
    fn go_on(
        &self,
        timeline: &mut Timeline,
        step: u64,
        goal: &RunGoal,
        deadline: Instant,
    ) -> (u64, bool) {
        let mut breakpoints: Vec<usize> =
            goal.breakpoints.iter().map(|&unit| self.positions.byte(unit)).collect();
        breakpoints.sort_unstable();
        let inside = goal
            .out_of_loop_at
            .and_then(|step| self.loop_around(timeline.revisit(step).stepper.next_span()?));
        let sources = self.program.sources();
        let in_same_file =
            |first: Span, second: Span| std::ptr::eq(sources.find(first).0, sources.find(second).0);
        let (mut paused, until) = (false, goal.until.unwrap_or(u64::MAX));
        let start = timeline.revisit(step);
        let end = timeline.advance(start, until, deadline, &mut |span| {
            paused = breakpoints.binary_search(&span.start()).is_ok()
                || inside.is_some_and(|inside| !inside.covers(span) && in_same_file(inside, span));
            paused
        });
        let reached = end.stepper.steps();
        (reached, paused || reached == timeline.clamp(until))
    }

    /// The smallest stretch of source from a backward jump's target to the jump that holds `span`.
    fn loop_around(&self, span: Span) -> Option<Span> {
        let loops = self.program.explain().flat_map(|gloss| {
            gloss
                .jumps
                .into_iter()
                .filter(move |target| *target <= gloss.span)
                .map(move |target| target.to(gloss.span))
        });
        loops.filter(|each| each.covers(span)).min_by_key(|each| each.range().len())
    }

    fn view(&self, timeline: &mut Timeline, step: u64, arrived: bool) -> Json {
        let before = timeline.revisit(step.saturating_sub(1));
        let now = timeline.revisit(step);
        let sources = self.program.sources();
        let piece = |moment: &Moment| {
            let (span, operation) =
                moment.stepper.next_span().zip(moment.stepper.next_operation())?;
            Some(json!({ "span": self.positions.span(span, sources), "operation": operation }))
        };
        let ending = timeline.ending.as_ref().filter(|_| now.stepper.steps() == timeline.furthest);
        let notice = |kind: &str, notice: Option<&Diagnostic>| json!({ "kind": kind, "notice": notice.map(|notice| self.positions.diagnostic(notice, sources)) });
        let written = if ending.is_some() { timeline.output.len() } else { now.bytes_written };
        json!({
            "step": now.stepper.steps(),
            "arrived": arrived,
            "furthest": timeline.furthest,
            "complete": timeline.ending.is_some(),
            "last": (step > 0).then(|| piece(&before)),
            "next": piece(&now),
            "before": state_json::state(&before.stepper.state()),
            "state": state_json::state(&now.stepper.state()),
            "output": String::from_utf8_lossy(&timeline.output[..written]),
            "ending": ending.map(|ending| match ending {
                Ending::Halted => notice("halted", None),
                Ending::Fault(fault) => notice("fault", Some(fault)),
                Ending::Limit(limit) => notice("limit", Some(limit)),
            }),
        })
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
