//! Finds the suites and sidecars under some paths.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::case::{Bytes, Case, Problem, ProgramText};
use super::suite;
use crate::{Diagnostic, Lang};

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) cases: Vec<Case>,
    pub(crate) problems: Vec<Problem>,
    /// Programs in the folders that have no `.out`, and that no case names.
    pub(crate) untested: Vec<PathBuf>,
    /// Hidden folders and build caches that were not entered.
    pub(crate) passed_over: Vec<PathBuf>,
}

/// With `may_create`, a program that is named itself is a case even if it has no `.out` yet.
pub(crate) fn discover(paths: &[PathBuf], may_create: bool) -> Found {
    let mut finder = Finder { found: Found::default(), seen: HashSet::new(), orphans: Vec::new() };
    for path in paths {
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => finder.folder(path),
            Ok(_) => finder.named_file(path, may_create),
            Err(error) => finder.problem(
                path,
                Diagnostic::error(format!("cannot read {}: {error}", path.display())),
            ),
        }
    }
    finder.finish()
}

struct Finder {
    found: Found,
    /// So that a file under two of the paths is taken once.
    seen: HashSet<PathBuf>,
    /// Expected outputs with no program. A suite may yet turn out to use them.
    orphans: Vec<PathBuf>,
}

/// The files of one folder that share a stem.
#[derive(Default)]
struct Family {
    programs: Vec<PathBuf>,
    input: Option<PathBuf>,
    output: Option<PathBuf>,
}

impl Finder {
    fn folder(&mut self, root: &Path) {
        let mut passed_over = Vec::new();
        let is_wanted = |entry: &DirEntry| {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".")
                || entry.file_name() == "node_modules";
            let is_skipped = entry.depth() > 0
                && entry.file_type().is_dir()
                && (is_hidden || entry.path().join("CACHEDIR.TAG").exists());
            passed_over
                .extend((is_skipped && entry.file_name() != ".git").then(|| tidy(entry.path())));
            !is_skipped
        };
        let mut files = Vec::new();
        for entry in WalkDir::new(root)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_wanted)
        {
            match entry {
                Ok(entry) if !entry.file_type().is_dir() => files.push(tidy(entry.path())),
                Ok(_) => {}
                // A link back to a folder that is being walked holds nothing new.
                Err(error) if error.loop_ancestor().is_some() => {}
                Err(error) => {
                    let (path, why) = (
                        error.path().unwrap_or(root),
                        error.io_error().map(ToString::to_string).unwrap_or_default(),
                    );
                    self.problem(
                        path,
                        Diagnostic::error(format!("cannot read {}: {why}", path.display())),
                    );
                }
            }
        }
        self.found.passed_over.extend(passed_over);
        files.iter().filter(|file| is_suite(file)).for_each(|file| self.suite(file));
        for family in families(files).into_values() {
            match family.output {
                Some(ref output) if family.programs.is_empty() => self.orphans.push(output.clone()),
                Some(ref output) => family
                    .programs
                    .iter()
                    .for_each(|program| self.sidecar(program, family.input.as_deref(), output)),
                None => self.found.untested.extend(family.programs),
            }
        }
    }

    fn named_file(&mut self, path: &Path, may_create: bool) {
        if is_suite(path) {
            return self.suite(path);
        }
        let folder = path.with_file_name(".");
        let siblings = folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| path.with_file_name(entry.file_name()));
        let mut siblings: Vec<PathBuf> =
            siblings.filter(|sibling| sibling.file_stem() == path.file_stem()).collect();
        siblings.sort();
        let Family { programs, input, output } =
            families(siblings).into_values().next().unwrap_or_default();
        let name = path.display();
        match (Lang::for_path(path), output) {
            (Some(_), Some(output)) => self.sidecar(path, input.as_deref(), &output),
            (Some(_), None) if may_create => {
                self.sidecar(path, input.as_deref(), &path.with_extension("out"))
            }
            (Some(_), None) => {
                self.problem(
                    path,
                    Diagnostic::error(format!("{name} has no `.out` file"))
                        .hint("`--update` creates one"),
                );
            }
            (None, Some(output)) if output == path && programs.is_empty() => {
                self.orphans.push(output)
            }
            (None, Some(output)) if output == path => {
                programs.iter().for_each(|program| self.sidecar(program, input.as_deref(), &output))
            }
            (None, _) => self.problem(
                path,
                Diagnostic::error(format!(
                    "{name} is neither a program nor a `*.cases.toml` suite"
                )),
            ),
        }
    }

    fn suite(&mut self, path: &Path) {
        if self.is_new(path) {
            suite::read(path, &mut self.found);
        }
    }

    fn sidecar(&mut self, program: &Path, input: Option<&Path>, output: &Path) {
        if self.is_new(program) {
            self.found.cases.push(Case {
                path: program.to_owned(),
                name: None,
                program: ProgramText::File(program.to_owned()),
                lang: None,
                flags: Vec::new(),
                arguments: Vec::new(),
                stdin: input
                    .map_or(Bytes::Inline(Vec::new()), |input| Bytes::File(input.to_owned())),
                stdout: Bytes::File(output.to_owned()),
                status: 0,
                stderr_contains: String::new(),
                layout: None,
            });
        }
    }

    fn is_new(&mut self, path: &Path) -> bool {
        self.seen.insert(identity(path))
    }

    fn problem(&mut self, path: &Path, diagnostic: Diagnostic) {
        self.found.problems.push(Problem::new(path, diagnostic));
    }

    fn finish(mut self) -> Found {
        let mut used = HashSet::new();
        for case in &self.found.cases {
            if let ProgramText::File(path) = &case.program {
                used.insert(identity(path));
            }
            if let Bytes::File(path) = &case.stdout {
                used.insert(identity(path));
            }
        }
        self.found.untested.retain(|program| used.insert(identity(program)));
        for orphan in
            std::mem::take(&mut self.orphans).iter().filter(|orphan| used.insert(identity(orphan)))
        {
            let diagnostic =
                Diagnostic::error(format!("{} has no program beside it", orphan.display())).hint(
                    "a program has the same name, with an extension that `esorun langs` lists",
                );
            self.problem(orphan, diagnostic);
        }
        self.found
    }
}

fn families(files: Vec<PathBuf>) -> BTreeMap<OsString, Family> {
    let mut families: BTreeMap<OsString, Family> = BTreeMap::new();
    for file in files {
        let family = families.entry(file.with_extension("").into_os_string()).or_default();
        match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("in") => family.input = Some(file),
            Some("out") => family.output = Some(file),
            _ => family.programs.extend(Lang::for_path(&file).map(|_| file)),
        }
    }
    families
}

fn is_suite(path: &Path) -> bool {
    path.as_os_str().to_ascii_lowercase().as_encoded_bytes().ends_with(b".cases.toml")
}

/// The same for every path to one entry of a folder. A link counts as a file of its own, since it
/// has its own sidecars.
fn identity(path: &Path) -> PathBuf {
    path.with_file_name(".").canonicalize().map_or_else(
        |_| path.to_owned(),
        |folder| folder.join(path.file_name().unwrap_or_default()),
    )
}

fn tidy(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).to_owned()
}
