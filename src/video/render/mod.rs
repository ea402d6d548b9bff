//! Renders commands as a video that is known to read back as the same commands.

mod artist;
mod lettering;

use std::fs::File;

use artist::Artist;

use super::captions;
use super::encode::{self, Container};
use super::tools::{VIDEO, Workspace};
use crate::diagnostic::wording::quoted;
use crate::host::progress::Progress;
use crate::langs::wiwh::command::Command;
use crate::{Cause, Diagnostic, LoadError, Severity};

/// A finished video, in a temporary file.
pub(crate) struct Rendered {
    workspace: Workspace,
    /// The labels that could not be made legible, each with the name that it has instead.
    renamed: Vec<(String, String)>,
}

impl Rendered {
    /// How the video differs from the commands that it was made from.
    pub(crate) fn notes(&self) -> impl Iterator<Item = Diagnostic> {
        self.renamed.iter().map(|(old, new)| {
            let (old, new) = (quoted(old), quoted(new));
            Diagnostic::new(
                Severity::Note,
                format!("the label {old} cannot be read from a video, and is {new} there"),
            )
        })
    }

    pub(crate) fn open(&self) -> Result<File, LoadError> {
        File::open(self.workspace.path(VIDEO)).map_err(|error| Workspace::trouble(&error))
    }
}

pub(crate) fn render(
    mut commands: Vec<Command>,
    container: Container,
) -> Result<Rendered, LoadError> {
    let (workspace, progress) = (Workspace::new()?, Progress::new());
    let artist = Artist::new(&commands);
    let lettering = lettering::choose(&mut commands, &artist, &workspace, &progress)?;

    // A video needs an instruction frame, and one with no text is no command.
    let blank = commands.is_empty().then(|| artist.backdrop());
    let pictures = commands.iter().enumerate().map(|(index, command)| {
        progress.show(|| format!("drawing frame {} of {}", index + 1, commands.len()));
        artist.frame(command, lettering.of(command), (index + 1) as f32 / commands.len() as f32)
    });
    encode::encode(pictures.chain(blank), artist.size(), container, &workspace)?;
    drop(progress);

    let frames = super::read_frames(&workspace, "the new video")?;
    let read_back: Vec<Command> =
        frames.iter().filter_map(|frame| captions::read_frame(&frame.caption, frame)).collect();
    let same = |index: &usize| {
        read_back
            .get(*index)
            .zip(commands.get(*index))
            .is_some_and(|(read, meant)| read.means(meant))
    };
    if let Some(index) = (0..commands.len().max(read_back.len())).find(|index| !same(index)) {
        let message =
            format!("frame {} of the new video does not read back as it was drawn", index + 1);
        return Err(LoadError::caused_by(Cause::Usage, message)
            .hint("try another kind of file, such as `.mkv`"));
    }
    Ok(Rendered { workspace, renamed: lettering.renamed })
}
