//! What the fuzz targets share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use esorun::{
    Engine, Lang, Limits, LoadError, Loader, Options, Program, Runtime, Source, Stop, Style, Trace,
};

const INPUT: &[u8] = b"12 3\n\x02\xc3\xa9\r\n7";

/// Puts any bytes through a language's parser, its diagnostics, its tools and its engines.
pub fn source(language: &str, bytes: &[u8]) {
    let lang = Lang::named(language).expect("a built-in language");
    let _ = lang.open_link(&String::from_utf8_lossy(bytes));
    // The length picks among the values of each option, so that seeds stay plain programs.
    let choices = lang.about().options.iter().filter_map(|option| {
        Some((option.name, *option.suggestions.get(bytes.len() % (option.suggestions.len() + 1))?))
    });
    let options =
        choices.fold(Options::default(), |options, (name, value)| options.with(name, value));
    let compiled =
        lang.compile_with(Source::from_bytes("fuzz", bytes.to_vec()), &options, &Itself(bytes));
    let drawn =
        compiled.as_ref().map_or_else(ToString::to_string, |program| program.report().to_string());
    assert!(
        drawn.chars().all(|character| character == '\n' || !character.is_control()),
        "{drawn:?}"
    );
    if let Ok(program) = compiled {
        assert!(program.explain().all(|gloss| !program.sources().text(gloss.span).is_empty()));
        let mut trace = Trace::default();
        (trace.steps, trace.limits) = (1..=8, limits());
        let _ = trace.write(&program, INPUT, std::io::sink());
        engines_agree(&program);
    }
}

/// Holds the faster engines to the stepping machine, if that reaches an end.
pub fn engines_agree(program: &Program) {
    let run = |engine: Engine, limits: Limits| {
        let mut output = Vec::new();
        let ending = match program.run(engine, &mut Runtime::new(INPUT, &mut output, limits)) {
            Ok(()) => String::new(),
            Err(Stop::Fault(fault)) => fault.draw(Some(program.sources()), Style::Plain),
            Err(other) => other.to_string(),
        };
        (output, ending)
    };
    let mut counted = limits();
    counted.max_steps = Some(20_000);
    let expected = run(Engine::Step, counted);
    if expected.1.contains("step limit") {
        return drop(program.dump());
    }
    let mut timed = limits();
    timed.timeout = Some(Duration::from_secs(10));
    for engine in [Engine::Vm, Engine::Jit] {
        assert_eq!(
            run(engine, timed),
            expected,
            "{engine:?} on {:?}",
            program.sources().main().text()
        );
    }
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.max_memory, limits.max_output) = (1 << 17, Some(2000));
    limits
}

/// Answers every call with the program's own text.
struct Itself<'a>(&'a [u8]);

impl Loader for Itself<'_> {
    fn resolve(&self, _: &Source, _: &str) -> Result<PathBuf, LoadError> {
        Ok("itself".into())
    }

    fn load(&self, _: &Path) -> Result<Source, LoadError> {
        Ok(Source::from_bytes("itself", self.0.to_vec()))
    }
}
