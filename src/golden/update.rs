//! Rewrites expectations. A suite is edited in place, so all else in it stays byte for byte.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::case::{Bytes, Case, Layout};
use super::{Outcome, Verdict};
use crate::host::output_file::write_whole;
use crate::source::encoding::{self, BYTE_ORDER_MARK, Decoded};
use crate::source::with_unix_line_ends;

/// A case, and the output and status that it is to expect.
type Change<'a> = (&'a Case, &'a [u8], i32);

/// A range of a suite's text, and what replaces it.
type Edit = (Range<usize>, String);

/// Fails the outdated cases whose file of expected output another case needs to be different.
/// Returns their indices.
pub(crate) fn refuse_conflicts(cases: &[Case], outcomes: &mut [Outcome]) -> Vec<usize> {
    let mut users: BTreeMap<PathBuf, Vec<usize>> = BTreeMap::new();
    for (index, case) in cases.iter().enumerate() {
        if let Bytes::File(file) = &case.stdout {
            users
                .entry(file.canonicalize().unwrap_or_else(|_| file.clone()))
                .or_default()
                .push(index);
        }
    }
    let mut refused: Vec<usize> = Vec::new();
    for (file, users) in users.into_iter().filter(|(_, users)| users.len() > 1) {
        let old = fs::read(&file).ok();
        let wanted = |index: usize| match &outcomes[index].verdict {
            Verdict::Outdated { stdout, .. } => Some(stdout),
            _ => old.as_ref(),
        };
        if users.iter().any(|&index| wanted(index) != wanted(users[0])) {
            refused.extend(users.iter().filter(|&&index| wanted(index) != old.as_ref()));
        }
    }
    refused.sort_unstable();
    for &index in &refused {
        let summary =
            "not updated, as another case expects something else in the same file".to_owned();
        outcomes[index].verdict = Verdict::Failed { summary, details: String::new() };
    }
    refused
}

/// Makes changes to cases that are all in one file.
pub(crate) fn update(path: &Path, changes: &[Change<'_>]) -> io::Result<()> {
    for (case, stdout, _) in changes {
        if let Bytes::File(file) = &case.stdout {
            write_whole(file, stdout)?;
        }
    }
    if changes.iter().all(|(case, ..)| case.layout.is_none()) {
        return Ok(());
    }
    let decoded = encoding::decode(fs::read(path)?, None);
    let unix = with_unix_line_ends(&decoded.text);
    let mut edits = Vec::new();
    for &(case, stdout, status) in changes {
        if let Some(layout) = &case.layout {
            edits.extend(
                edits_for(case, layout, stdout, status, &unix)
                    .ok_or_else(|| io::Error::other("it changed during the run"))?,
            );
        }
    }
    edits.sort_by_key(|(range, _)| range.start);
    write_whole(path, &encode(&apply(&decoded.text, &edits), &decoded))
}

fn edits_for(
    case: &Case,
    layout: &Layout,
    stdout: &[u8],
    status: i32,
    suite: &str,
) -> Option<Vec<Edit>> {
    let (mut edits, mut new_keys) = (Vec::new(), Vec::new());
    if matches!(&case.stdout, Bytes::Inline(old) if old != stdout) {
        let was = layout
            .stdout
            .as_ref()
            .map(|(key, value)| suite.get(key.clone()).zip(suite.get(value.clone())));
        let (old_key, old_value) = was.unwrap_or(Some(("", "")))?;
        let (key, value) = match as_text(stdout).filter(|_| !old_key.contains("hex")) {
            Some(text) => (
                "stdout",
                string_literal(
                    text,
                    old_value.starts_with("\"\"\"") || old_value.starts_with("'''"),
                ),
            ),
            None => ("stdout-hex", format!("\"{}\"", hex::encode(stdout))),
        };
        match layout.stdout.clone() {
            Some((key_range, value_range)) if old_key.contains("stdout") => {
                edits.extend([(key_range, key.to_owned()), (value_range, value)])
            }
            Some(_) => return None,
            None => new_keys.push(format!("{key} = {value}")),
        }
    }
    match layout.status.clone() {
        _ if status == case.status => {}
        Some(range) => edits.push((range, status.to_string())),
        None => new_keys.push(format!("status = {status}")),
    }

    let (key, value) = &layout.last;
    let (before, after) = (suite.get(..key.start)?, suite.get(value.end..)?);
    let indent = &before[before.rfind('\n').map_or(0, |index| index + 1)..];
    let is_inline_table = after.trim_start().starts_with([',', '}']);
    let (at, lead) = match is_inline_table {
        true => (value.end, ", ".to_owned()),
        false => (value.end + after.find('\n').unwrap_or(after.len()), format!("\n{indent}")),
    };
    edits.extend(new_keys.into_iter().map(|line| (at..at, format!("{lead}{line}"))));
    Some(edits)
}

/// The bytes as text, unless they are better read as hexadecimal.
fn as_text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).ok().filter(|text| {
        text.chars().all(|character| !character.is_control() || "\n\r\t".contains(character))
    })
}

fn string_literal(text: &str, several_lines: bool) -> String {
    // JSON's escapes are all TOML's too.
    let one_line = |text: &str| serde_json::Value::from(text).to_string();
    if !several_lines {
        return one_line(text);
    }
    let lines: Vec<String> = text
        .split('\n')
        .map(one_line)
        .map(|quoted| quoted[1..quoted.len() - 1].to_owned())
        .collect();
    format!("\"\"\"\n{}\"\"\"", lines.join("\n"))
}

/// Makes edits whose ranges count each CRLF as one byte, and whose new lines end as the file's do.
fn apply(text: &str, edits: &[Edit]) -> String {
    let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
    let pairs: Vec<usize> = text
        .match_indices("\r\n")
        .enumerate()
        .map(|(earlier, (index, _))| index - earlier)
        .collect();
    let true_offset = |offset: usize| offset + pairs.partition_point(|&pair| pair < offset);
    let (mut edited, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        edited += &text[copied..true_offset(range.start)];
        edited += &replacement.replace('\n', line_end);
        copied = true_offset(range.end);
    }
    edited + &text[copied..]
}

/// Text as bytes, in the encoding that the file had.
fn encode(text: &str, original: &Decoded) -> Vec<u8> {
    let text: String =
        original.had_mark.then_some(BYTE_ORDER_MARK).into_iter().chain(text.chars()).collect();
    match original.encoding {
        encoding if encoding == UTF_16LE => {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        encoding if encoding == UTF_16BE => {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }
        _ => text.into_bytes(),
    }
}
