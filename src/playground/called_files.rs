//! The files that a program in the playground may call. No request can make the server read one.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::diagnostic::wording::quoted;
use crate::teach::examples;
use crate::{Lang, LoadError, Loader, Options, Source};

/// The files that the program given on the command line calls, as they were at the start, and the
/// built-in examples.
#[derive(Default)]
pub(crate) struct CalledFiles {
    /// The file that a caller means by a name. The caller `None` is the one in the editor.
    paths: HashMap<(Option<PathBuf>, String), PathBuf>,
    sources: HashMap<PathBuf, Source>,
}

impl CalledFiles {
    /// Keeps whatever compiling `main` loads.
    pub(crate) fn of(lang: Lang, main: &Source, loader: &dyn Loader) -> Self {
        let recorder = Recorder { loader, main: main.path(), files: RefCell::default() };
        // The page shows the errors, if there are any.
        let _ = lang.compile_with(main.clone(), &Options::default(), &recorder);
        let mut files = recorder.files.into_inner();
        files.sources.extend(main.path().map(|path| (path.to_owned(), main.clone())));
        files
    }

    /// Whether the program calls any file.
    pub(crate) fn any(&self) -> bool {
        !self.paths.is_empty()
    }
}

impl Loader for CalledFiles {
    fn resolve(&self, caller: &Source, name: &str) -> Result<PathBuf, LoadError> {
        Ok(self
            .paths
            .get(&(caller.path().map(Path::to_owned), name.to_owned()))
            .cloned()
            .unwrap_or_else(|| Path::new("examples").join(name)))
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        let name = path.strip_prefix("examples").unwrap_or(path);
        let example = || {
            examples::all().into_iter().find(|example| {
                example.is_text() && example.path.file_name() == Some(name.as_os_str())
            })
        };
        let source = self.sources.get(path).cloned().or_else(|| {
            Some(Source::from_bytes(name.display().to_string(), example()?.bytes.to_vec()))
        });
        source.ok_or_else(|| {
            LoadError::new(format!(
                "cannot call {}: the playground reads no files",
                quoted(&name.to_string_lossy())
            ))
            .hint("here a program can call the built-in examples, such as `hello.wiwh`")
        })
    }
}

struct Recorder<'a> {
    loader: &'a dyn Loader,
    main: Option<&'a Path>,
    files: RefCell<CalledFiles>,
}

impl Loader for Recorder<'_> {
    fn resolve(&self, caller: &Source, name: &str) -> Result<PathBuf, LoadError> {
        let path = self.loader.resolve(caller, name)?;
        let callers = [Some(caller.path()), (caller.path() == self.main).then_some(None)]
            .into_iter()
            .flatten();
        self.files.borrow_mut().paths.extend(
            callers.map(|caller| ((caller.map(Path::to_owned), name.to_owned()), path.clone())),
        );
        Ok(path)
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        let source = self.loader.load(path)?;
        self.files.borrow_mut().sources.insert(path.to_owned(), source.clone());
        Ok(source)
    }
}
