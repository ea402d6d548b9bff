//! Finds, for each caption, a way to draw it that the recogniser reads rightly.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::artist::{Artist, Lettering, STYLE_COUNT};
use crate::diagnostic::wording::quoted;
use crate::host::progress::Progress;
use crate::langs::wiwh::command::{Command, label_key};
use crate::langs::wiwh::pixels;
use crate::video::captions;
use crate::video::ocr::{self, Attempt};
use crate::video::strip::Strip;
use crate::video::tools::Workspace;
use crate::{Cause, LoadError};

/// How many times labels are given other names before giving up.
const RENAMINGS: usize = 3;

#[derive(Default)]
pub(super) struct Chosen {
    by_caption: HashMap<String, Lettering>,
    pub(super) renamed: Vec<(String, String)>,
}

impl Chosen {
    pub(super) fn of(&self, command: &Command) -> Lettering {
        match command {
            Command::Call(name) => Lettering { style: 0, corner: Some(pixels::calling(name)) },
            _ => self.by_caption.get(&command.to_string()).cloned().unwrap_or_default(),
        }
    }

    /// Tries each style on the captions that have none yet, and returns those that none suits.
    fn try_styles<'a>(
        &mut self,
        commands: &'a [Command],
        artist: &Artist,
        workspace: &Workspace,
        progress: &Progress,
    ) -> Result<Vec<&'a Command>, LoadError> {
        let mut seen = HashSet::new();
        let is_new = |command: &&Command| {
            !self.by_caption.contains_key(&command.to_string()) && seen.insert(command.to_string())
        };
        let mut pending: Vec<&Command> = commands
            .iter()
            .filter(|command| !matches!(command, Command::Call(_)))
            .filter(is_new)
            .collect();
        for style in 0..STYLE_COUNT {
            let strips: Vec<Strip> =
                pending.iter().map(|command| artist.strip(&command.to_string(), style)).collect();
            let mut readings = ocr::recognise(
                &strips.iter().collect::<Vec<_>>(),
                Attempt::Usual,
                workspace,
                progress,
            )?
            .into_iter();
            pending.retain(|command| {
                let (meant, read) = (command.to_string(), readings.next().unwrap_or_default());
                let mut corners = [None, pixels::correcting(&read, &meant)].into_iter();
                let corner = corners.find(|corner| {
                    captions::read(&read, corner.as_ref()).is_some_and(|read| read.means(command))
                });
                corner
                    .map(|corner| self.by_caption.insert(meant, Lettering { style, corner }))
                    .is_none()
            });
        }
        Ok(pending)
    }

    /// Gives the labels with these keys names that no label has had.
    fn rename(&mut self, commands: &mut [Command], keys: &BTreeSet<String>) {
        let taken: HashSet<String> =
            commands.iter_mut().flat_map(Command::labels_mut).map(|name| unspaced(name)).collect();
        let mut fresh = (self.renamed.len() + 2..)
            .map(|number| format!("Track {number}"))
            .filter(|name| !taken.contains(&unspaced(name)));
        let mut new_names: HashMap<String, String> = HashMap::new();
        for name in commands
            .iter_mut()
            .flat_map(Command::labels_mut)
            .filter(|name| keys.contains(&label_key(name)))
        {
            *name = new_names
                .entry(label_key(name))
                .or_insert_with(|| {
                    let new_name = fresh.next().unwrap_or_default();
                    self.renamed.push((name.clone(), new_name.clone()));
                    new_name
                })
                .clone();
        }
    }
}

/// Chooses every command's lettering. A label that no lettering makes legible is renamed.
pub(super) fn choose(
    commands: &mut [Command],
    artist: &Artist,
    workspace: &Workspace,
    progress: &Progress,
) -> Result<Chosen, LoadError> {
    let mut chosen = Chosen::default();
    let mut doubtful = differing_only_in_spaces(commands);
    let mut renamings = 0;
    loop {
        chosen.rename(commands, &doubtful);
        let illegible = chosen.try_styles(commands, artist, workspace, progress)?;
        let Some(first) = illegible.first() else { return Ok(chosen) };
        let keys_of = |command: &Command| {
            command.clone().labels_mut().map(|name| label_key(name)).collect::<Vec<_>>()
        };
        // A label that is illegible by itself is what spoils the bindings that name it.
        let alone: BTreeSet<String> = illegible
            .iter()
            .filter(|each| matches!(each, Command::Label { .. }))
            .flat_map(|each| keys_of(each))
            .collect();
        doubtful = illegible
            .iter()
            .map(|each| keys_of(each))
            .filter(|keys| !keys.iter().any(|key| alone.contains(key)))
            .flatten()
            .collect();
        doubtful.extend(alone);
        renamings += 1;
        if doubtful.is_empty() || renamings > RENAMINGS {
            let message = format!(
                "{} cannot be drawn so that tesseract reads it",
                quoted(&first.to_string())
            );
            return Err(LoadError::caused_by(Cause::Usage, message));
        }
    }
}

/// The keys of labels that a video could mistake for each other.
fn differing_only_in_spaces(commands: &mut [Command]) -> BTreeSet<String> {
    let mut first_keys: HashMap<String, String> = HashMap::new();
    let names = commands.iter_mut().flat_map(Command::labels_mut);
    names
        .filter_map(|name| {
            Some(label_key(name)).filter(|key| {
                first_keys.entry(unspaced(name)).or_insert_with(|| key.clone()) != key
            })
        })
        .collect()
}

fn unspaced(name: &str) -> String {
    label_key(name).replace(' ', "")
}
