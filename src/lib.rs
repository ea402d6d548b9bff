//! Runs, tests and teaches the esoteric languages MWOT, MAWP, WIWH, wordwang and mott.

mod big;
#[doc(hidden)]
pub mod cli;
mod convert;
mod diagnostic;
mod golden;
mod host;
#[path = "../langs/mod.rs"]
mod langs;
mod language;
#[cfg(target_arch = "x86_64")]
mod native;
mod playground;
mod program;
mod runtime;
mod source;
mod tape;
mod teach;
mod video;

pub use diagnostic::{Diagnostic, Label, Report, Severity, Style};
pub use language::{
    About, Context, Engine, Gloss, Language, Link, LoadError, Loader, Machine, OptionError,
    OptionSpec, Options, Panel, StackView, TableView, TapeView, Value,
};
pub use program::{Cause, CompileError, Lang, Program, Stepper};
pub use runtime::{Interrupt, Limits, Runtime, Stop};
pub use source::{Place, Source, Sources, Span};
pub use teach::{Trace, TraceFormat};
