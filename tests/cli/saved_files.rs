//! Files as editors, Windows and word processors save them.

use unicode_normalization::UnicodeNormalization;

use crate::support::{Sandbox, esorun};

const PROGRAMS: [(&str, &str, &str); 6] = [
    ("mwot", "#!run it\nNow tell all,\njust uné more,\nsay it loud.\n", "B"),
    ("b", "#!run-it\né ,\n+ .\n", "B"),
    ("mawp", "#!run 2\n\"a\nb\":\n7:\n", "a\nb7"),
    ("mt", "#!run\n// née.\nétés One\ntwo.\ntext a\nb.\nI étés text.\n", "12a\nb\n"),
    ("ww", "#!run\nOù\nI\nextraordinairé\n", "[0, 0, 1, 0, 0, 0, 0, 0, 0, 0]\n"),
    (
        "wiwh",
        "#!run\n/\nthis sampled Été - fin\n::\n/ song: été ::\n/ +1 semitone ::\n/ song: fin ::\n/ +65 semitones ::\n/ listen closely ::\n",
        "A",
    ),
];

#[test]
fn every_form_of_every_language_gives_the_same_result() {
    let sandbox = Sandbox::new();
    for (extension, text, expected) in PROGRAMS {
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 10] = [
            text.into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace("text a", "text\ta")
                .replace("e s", "e\ts")
                .replace("5 s", "5\ts")
                .replace("t u", "t\tu")
                .into(),
            text.trim_end().into(),
            text.nfd().collect::<String>().into(),
        ];
        for (index, form) in forms.iter().enumerate() {
            let name = format!("form{index}.{}", extension.to_uppercase());
            sandbox.write(&name, form).esorun(&format!("{name} --input A")).ends(0, expected, "");
        }
    }
}

#[test]
fn a_legacy_encoding_is_named_where_letters_matter() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.mt", b"text caf\xe9. I text.")
        .write("a.mwot", b"caf\xe9 a be")
        .write("a.b", b"\xe9+.\xff")
        .write("a.mawp", b"7: caf\xe9")
        .write("b.mawp", b"7\x95\x5c:");
    sandbox.esorun("a.mt").ends(3, "", "byte 0xE9 at offset 8");
    sandbox.esorun("a.mt --encoding latin-1").prints("café\n");
    sandbox.esorun("convert a.mwot --to bytes").ends(3, "", "--encoding");
    sandbox.esorun("convert a.mwot --to brainfuck --encoding cp1252").prints("+\n");
    sandbox.esorun("a.b").prints("\x01");
    sandbox.esorun("a.mawp").prints("7");
    sandbox.esorun("b.mawp").ends(0, "1", "half of a character");
    sandbox.esorun("b.mawp --encoding shift_jis").prints("7");
}

#[test]
fn word_processor_punctuation_works_or_is_named() {
    esorun("--lang wiwh-ih -e '/ this sampled a – b :: / song: a :: / +1 semitone :: / song: b :: / –191 semitones :: / fast–forward :: / listen closely ::'").prints("A");
    esorun("--lang mawp -e '“x”:'").ends(0, "1", "curly quotation mark");
    esorun("--lang mawp --dialect 2.0 -e '3 2–:'").ends(0, "2", "en dash");
}
