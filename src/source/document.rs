//! Tells a word processor's file from plain text.

/// How documents begin. A language that ignores comments would run one, and print nonsense.
const STARTS: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", "a Word document or another zip archive"),
    (b"\xd0\xcf\x11\xe0", "a Word document"),
    (b"{\\rtf", "a rich-text document"),
    (b"%PDF-", "a PDF document"),
];

/// What kind of document a file is, if it is one.
pub(crate) fn kind(bytes: &[u8]) -> Option<&'static str> {
    STARTS.iter().find(|(start, _)| bytes.starts_with(start)).map(|&(_, kind)| kind)
}
