//! Object-safe mirrors of [`Language`] and [`Machine`], so that one registry can hold them all.

use std::any::Any;
use std::sync::Arc;

use crate::language::machine;
use crate::source::MAX_SOURCE_BYTES;
use crate::{
    About, Cause, Context, Diagnostic, Engine, Gloss, Language, Limits, Link, LoadError, Machine,
    OptionError, Options, Panel, Runtime, Source, Sources, Span, Stop,
};

pub(super) trait AnyLanguage: Sync {
    fn about(&self) -> About;
    fn compile(
        &'static self,
        source: &Source,
        options: &Options,
        context: &mut Context<'_>,
    ) -> Option<Arc<dyn AnyProgram>>;
    fn open_link(&self, link: &str) -> Option<Result<Link, OptionError>>;
}

impl<L: Language> AnyLanguage for L {
    fn about(&self) -> About {
        L::ABOUT
    }

    fn compile(
        &'static self,
        source: &Source,
        options: &Options,
        context: &mut Context<'_>,
    ) -> Option<Arc<dyn AnyProgram>> {
        let settings = options
            .check_against(&L::ABOUT)
            .and_then(|()| self.configure(options))
            .map_err(|error| context.fail(Cause::Usage, Diagnostic::error(error.to_string())))
            .ok()?;
        if source.text().len() > MAX_SOURCE_BYTES {
            context.fail(Cause::Limit, LoadError::too_large(source.name()).diagnostic);
        } else if !self.ignores_stray_bytes(source, &settings) {
            context.check_encoding(source, 0);
        }
        if context.has_errors() {
            return None;
        }
        let syntax = self.parse(source, &settings, context);
        let ir = Arc::new(self.lower(syntax, &settings, context));
        Some(Arc::new(Compiled { language: self, ir }))
    }

    fn open_link(&self, link: &str) -> Option<Result<Link, OptionError>> {
        Language::open_link(self, link)
    }
}

pub(super) trait AnyProgram: Send + Sync {
    fn run(&self, engine: Engine, runtime: &mut Runtime<'_>) -> Result<(), Stop>;
    fn start(&self, limits: &Limits) -> Result<Box<dyn AnyMachine>, Stop>;
    fn explain<'a>(&'a self, sources: &'a Sources) -> Box<dyn Iterator<Item = Gloss> + 'a>;
    fn dump(&self) -> Option<String>;
    fn ir(&self) -> &dyn Any;
}

struct Compiled<L: Language> {
    language: &'static L,
    ir: Arc<L::Ir>,
}

impl<L: Language> AnyProgram for Compiled<L> {
    fn run(&self, engine: Engine, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        if engine == Engine::Step {
            machine::run_to_end(&mut self.language.start(&self.ir, runtime.limits())?, runtime)
        } else {
            self.language.run(&self.ir, engine, runtime)
        }
    }

    fn start(&self, limits: &Limits) -> Result<Box<dyn AnyMachine>, Stop> {
        Ok(Box::new(self.language.start(&self.ir, limits)?))
    }

    fn explain<'a>(&'a self, sources: &'a Sources) -> Box<dyn Iterator<Item = Gloss> + 'a> {
        Box::new(self.language.explain(&self.ir, sources))
    }

    fn dump(&self) -> Option<String> {
        self.language.dump(&self.ir)
    }

    fn ir(&self) -> &dyn Any {
        &*self.ir
    }
}

pub(super) trait AnyMachine: Send {
    fn next_span(&self) -> Option<Span>;
    fn next_operation(&self) -> String;
    fn advance(
        &mut self,
        runtime: &mut Runtime<'_>,
        steps: &mut u64,
        until: u64,
        pause: &mut dyn FnMut(Span) -> bool,
    ) -> Result<(), Stop>;
    fn finish(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop>;
    fn state(&self) -> Vec<Panel>;
    fn footprint(&self) -> usize;
    fn duplicate(&self) -> Box<dyn AnyMachine>;
}

impl<M: Machine> AnyMachine for M {
    fn next_span(&self) -> Option<Span> {
        Machine::next_span(self)
    }

    fn next_operation(&self) -> String {
        Machine::next_operation(self)
    }

    fn advance(
        &mut self,
        runtime: &mut Runtime<'_>,
        steps: &mut u64,
        until: u64,
        pause: &mut dyn FnMut(Span) -> bool,
    ) -> Result<(), Stop> {
        machine::advance(self, runtime, steps, until, pause)
    }

    fn finish(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        Machine::finish(self, runtime)
    }

    fn state(&self) -> Vec<Panel> {
        Machine::state(self)
    }

    fn footprint(&self) -> usize {
        Machine::footprint(self)
    }

    fn duplicate(&self) -> Box<dyn AnyMachine> {
        Box::new(self.clone())
    }
}
