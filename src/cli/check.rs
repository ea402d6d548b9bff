//! `esorun check`.

use std::path::{Path, PathBuf};

use clap::Args;
use walkdir::WalkDir;

use super::failure::{Failure, Status};
use super::program::SourceArgs;
use super::remarks::Remarks;
use crate::diagnostic::wording::counted;
use crate::host::{console, files};
use crate::language::Medium;
use crate::{Diagnostic, Lang, Severity};

/// The extensions of files that are kept beside programs, and are none themselves.
const COMPANIONS: [&str; 6] = ["in", "out", "err", "toml", "md", "xml"];

#[derive(Args, Debug)]
pub(super) struct CheckArgs {
    /// The programs, or folders of them
    #[arg(value_name = "PATH", conflicts_with = "text")]
    paths: Vec<PathBuf>,

    /// Fail, with status 3, if there is a warning
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    remarks: Remarks,

    #[command(flatten)]
    source: SourceArgs,
}

/// Checks every program, and ends with the highest status that any of them had.
pub(super) fn check(args: &CheckArgs) -> Result<(), Failure> {
    if args.paths.is_empty() {
        return args.check_one(None);
    }
    let mut worst = Status::Success;
    let mut note_result = |result: Result<(), Failure>| {
        if let Err(failure) = result {
            console::say(&failure.message);
            worst = worst.max(failure.status);
        }
    };
    for path in &args.paths {
        let programs = if path.is_dir() { args.programs_in(path) } else { vec![Ok(path.clone())] };
        for program in programs {
            note_result(program.and_then(|program| args.check_one(Some(&program))));
        }
    }
    if worst == Status::Success { Ok(()) } else { Err(Failure::silent(worst)) }
}

impl CheckArgs {
    fn check_one(&self, file: Option<&Path>) -> Result<(), Failure> {
        let program = self.remarks.in_full(self.source.load(file)?.try_compile())?;
        let report = program.report();
        let warnings = report.count(Severity::Warning) + report.count(Severity::Advice);
        if self.deny_warnings && warnings > 0 {
            let (name, warnings) = (program.sources().main().name(), counted(warnings, "warning"));
            let message = format!("{name} has {warnings}, and `--deny-warnings` allows none");
            return Err(Failure::new(Status::Source, &Diagnostic::error(message), None));
        }
        Ok(())
    }

    /// The programs in a folder and below it. A file that might be one, but is left out, gets a note.
    fn programs_in(&self, folder: &Path) -> Vec<Result<PathBuf, Failure>> {
        let chosen = match self.source.lang.as_ref().map(|_| self.source.language(Some(folder))) {
            Some(Err(unknown)) => return vec![Err(unknown)],
            chosen => chosen.and_then(Result::ok),
        };
        let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        let mut programs = Vec::new();
        for entry in walk.filter_entry(|entry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        }) {
            match entry {
                Ok(entry) if entry.file_type().is_file() && self.takes(entry.path(), chosen) => {
                    programs.push(Ok(entry.into_path()));
                }
                Err(error) if error.loop_ancestor().is_none() => {
                    let name = error.path().unwrap_or(folder).display().to_string();
                    let cause = error.into_io_error();
                    programs
                        .extend(cause.map(|cause| Err(files::unreadable(&name, &cause).into())));
                }
                _ => {}
            }
        }
        if programs.is_empty() {
            programs.push(Err(Failure::usage_with_hint(
                format!("there is no program in {}", folder.display()),
                "`esorun langs` lists the extensions, and `--lang` takes files with any other",
            )));
        }
        programs
    }

    /// Whether a file that was found in a folder is to be checked.
    fn takes(&self, file: &Path, chosen: Option<Lang>) -> bool {
        let is_companion = file.extension().is_some_and(|extension| {
            COMPANIONS.iter().any(|companion| extension.eq_ignore_ascii_case(companion))
        });
        let why_not = match (Lang::for_path(file), chosen) {
            (Some(lang), Some(chosen)) => return lang == chosen,
            (Some(lang), None) if lang.about().medium == Medium::Text => return true,
            // Most pictures and videos are no programs, but one with a golden output is.
            (Some(_), None) if has_golden_output(file) => return true,
            (Some(_), None) => "a picture or video is checked only if it is named",
            (None, _) if is_companion => return false,
            (None, Some(_)) => return true,
            (None, None) => "its extension names no language",
        };
        self.remarks.note(format!("{} was not checked: {why_not}", file.display()));
        false
    }
}

fn has_golden_output(file: &Path) -> bool {
    file.with_extension("out").exists() || file.with_added_extension("out").exists()
}
