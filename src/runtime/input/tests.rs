use std::io::{self, Read};

use super::{Terminal, TextInput};
use crate::runtime::{Limits, Runtime};

/// Gives one piece to each read, and fails the test if it is asked for more.
struct Pieces<'a>(std::vec::IntoIter<&'a [u8]>);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().expect("this read would block").read(buffer)
    }
}

fn pieces<'a>(pieces: &[&'a [u8]]) -> Pieces<'a> {
    Pieces(Vec::from(pieces).into_iter())
}

fn runtime<'a>(input: impl Read + 'a) -> Runtime<'a> {
    Runtime::new(input, io::sink(), Limits::default())
}

fn line(text: &mut TextInput, runtime: &mut Runtime<'_>) -> Option<String> {
    let mut line = Vec::new();
    text.read_line(runtime, &mut line).unwrap().then(|| String::from_utf8(line).unwrap())
}

const DECODINGS: [(&[u8], &str); 12] = [
    (b"\xef\xbb\xbfa\xef\xbb\xbf", "a\u{feff}"),
    (b"\xef\xbb\xbf", ""),
    (b"\xef\xbb", "\u{fffd}"),
    (b"\xef\xbb\x80", "\u{fec0}"),
    (b"\xffa\xe2\x82b\xf0\x9f\x98\x80", "\u{fffd}a\u{fffd}b😀"),
    (b"\xfe", "\u{fffd}"),
    (b"a\0b\0", "a\0b\0"),
    (b"\xff\xfe3\0\x0a\x01\r\0\n\0", "3\u{10a}\r\n"),
    (b"\xfe\xff\x003\xd8\x3d\xde\x00", "3😀"),
    (b"\xff\xfe\x3d\xd8a\0\x00\xde", "\u{fffd}a\u{fffd}"),
    (b"\xff\xfea\0b", "a\u{fffd}"),
    (b"\xff\xfe\xff\xfe", "\u{feff}"),
];

#[test]
fn text_is_the_same_however_its_bytes_arrive() {
    for (bytes, expected) in DECODINGS {
        for size in 1..=bytes.len() {
            let chunks: Vec<&[u8]> = bytes.chunks(size).chain([&b""[..]]).collect();
            let (mut text, mut runtime) = (TextInput::default(), runtime(pieces(&chunks)));
            let read = std::iter::from_fn(|| text.read_character(&mut runtime).unwrap());
            assert_eq!(read.collect::<String>(), expected, "{bytes:x?} in pieces of {size}");
        }
    }
}

#[test]
fn a_new_runtime_can_go_on_from_any_character() {
    for (bytes, expected) in DECODINGS {
        let (mut text, mut rest) = (TextInput::default(), bytes);
        let read = std::iter::from_fn(|| {
            let mut runtime = runtime(rest);
            let character = text.read_character(&mut runtime).unwrap();
            rest = &rest[runtime.bytes_read() as usize..];
            character
        });
        assert_eq!(read.collect::<String>(), expected, "{bytes:x?}");
    }
}

#[test]
fn a_line_of_utf16_ends_only_at_a_whole_line_feed() {
    let mut runtime = runtime(&b"\xff\xfe\x0a\x01\r\0\n\0\n\0b\0"[..]);
    let mut text = TextInput::default();
    let lines: Vec<_> = std::iter::from_fn(|| line(&mut text, &mut runtime)).collect();
    assert_eq!(lines, ["\u{10a}", "", "b"]);
}

#[test]
fn looking_for_a_mark_waits_for_nothing() {
    assert_eq!(line(&mut TextInput::default(), &mut runtime(pieces(&[b"\n"]))).unwrap(), "");
    let character = TextInput::default().read_character(&mut runtime(pieces(&[b"a"])));
    assert_eq!(character.unwrap(), Some('a'));
}

#[test]
fn ctrl_d_ends_one_read() {
    let mut bytes = runtime(Terminal(pieces(&[b"", b"a", b"", b"", b"b"])));
    let read = [(); 5].map(|()| bytes.read_byte().unwrap());
    assert_eq!(read, [None, Some(b'a'), None, None, Some(b'b')]);

    let mut lines = runtime(Terminal(pieces(&[b"", b"a", b"", b"b\n", b""])));
    let mut text = TextInput::default();
    let read = [(); 4].map(|()| line(&mut text, &mut lines));
    assert_eq!(read, [None, Some("a".into()), Some("b".into()), None]);

    let mut characters = runtime(Terminal(pieces(&[b"", b"a"])));
    let mut text = TextInput::default();
    assert_eq!([(); 2].map(|()| text.read_character(&mut characters).unwrap()), [None, Some('a')]);
}

#[test]
fn any_other_reader_is_not_asked_again_after_its_end() {
    let mut runtime = runtime(pieces(&[b"a", b""]));
    assert_eq!([(); 3].map(|()| runtime.read_byte().unwrap()), [Some(b'a'), None, None]);
    assert_eq!(runtime.read_line().unwrap(), None);
}
