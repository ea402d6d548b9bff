//! Files that are written whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::{self, Component, Path, PathBuf, Prefix};

use tempfile::NamedTempFile;

use super::stdout;

/// Somewhere to write. A regular file is replaced only by [`Self::commit`], so until then it is
/// whole, and can even be the input.
pub(crate) enum OutputFile {
    /// Stdout, a device or a pipe, which cannot be replaced.
    Stream(Box<dyn Write>),
    Replacement {
        draft: NamedTempFile,
        path: PathBuf,
    },
}

/// The most links that are followed, as in Linux.
const MAX_LINKS: usize = 40;

impl OutputFile {
    /// Opens `path`, or stdout if that is `-`. A file keeps its permissions, and a link its target.
    pub(crate) fn create(path: &Path, executable: bool) -> io::Result<Self> {
        // Replacing what stdout is redirected to would lose whatever else has been sent there.
        if ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path.as_os_str() == *name) {
            return Ok(Self::Stream(stdout::for_bytes()));
        }
        if is_windows_device(path) {
            return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
        }
        let existing = match fs::metadata(path) {
            Ok(metadata) => {
                // Opening it also refuses a folder, or a file that is not ours to write.
                let file = File::options().append(true).open(path)?;
                if !metadata.is_file() {
                    return Ok(Self::Stream(Box::new(file)));
                }
                Some(metadata.permissions())
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let path = past_links(path);
        let draft = draft_beside(&path, existing, executable)?;
        Ok(Self::Replacement { draft, path })
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        match self {
            Self::Stream(mut stream) => stream.flush(),
            Self::Replacement { draft, path } => {
                draft.persist(path).map(drop).map_err(|failure| failure.error)
            }
        }
    }
}

pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = OutputFile::create(path, false)?;
    file.write_all(bytes)?;
    file.commit()
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.write(bytes),
            Self::Replacement { draft, .. } => draft.as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.flush(),
            Self::Replacement { .. } => Ok(()),
        }
    }
}

/// Whether a name such as `NUL` or `CON` means a device, which on Windows has no metadata to say so.
fn is_windows_device(path: &Path) -> bool {
    path::absolute(path).is_ok_and(|path| {
        matches!(path.components().next(), Some(Component::Prefix(it)) if matches!(it.kind(), Prefix::DeviceNS(_)))
    })
}

fn past_links(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(path.with_file_name("").join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

fn draft_beside(
    path: &Path,
    existing: Option<Permissions>,
    executable: bool,
) -> io::Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // This fails in plainer words than making the draft would.
    folder.metadata()?;
    let mut builder = tempfile::Builder::new();
    builder.prefix(".esorun-");
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        // Creating the draft applies the user's umask to these.
        let draft = builder
            .permissions(Permissions::from_mode(if executable { 0o777 } else { 0o666 }))
            .tempfile_in(folder)?;
        if let Some(existing) = existing {
            let may_execute = draft.as_file().metadata()?.permissions().mode() & 0o111;
            draft
                .as_file()
                .set_permissions(Permissions::from_mode(existing.mode() | may_execute))?;
        }
        Ok(draft)
    }
    #[cfg(not(unix))]
    {
        let _ = (existing, executable);
        builder.tempfile_in(folder)
    }
}
