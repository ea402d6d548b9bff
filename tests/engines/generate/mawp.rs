//! Random MAWP.

use fastrand::Rng;

use crate::pick;

pub fn mawp(random: &mut Rng, dialect: &str) -> String {
    let (atoms, start): (&[&str], _) = match dialect {
        "2.0" => (
            &[
                " 0",
                " 1",
                " 2",
                " 7",
                " 6563",
                " 9007199254740993",
                " 0 1-",
                " 1 3$",
                "+",
                "-",
                "*",
                "$",
                "%",
                "%",
                "!",
                "!",
                "`",
                "M",
                "A",
                "=M",
                "=A",
                "=W",
                "W",
                "\"a\"",
                "\"0\"",
                "~",
                "/",
                "\\",
                "_",
                "?",
                "!:",
                "@",
            ],
            " 3=M 5=A 4 9 2",
        ),
        _ => (
            &[
                "0",
                "1",
                "2",
                "7",
                "9",
                "99W9W",
                "9!W!W!W!W",
                "M",
                "A",
                "A",
                "W",
                "P",
                "3P",
                "!",
                "!",
                "!W",
                "%",
                "~",
                "/",
                "\\",
                "_",
                "?",
                "!:",
                "@",
                "|",
                "!;",
            ],
            "4925",
        ),
    };
    let decrement = if dialect == "2.0" { " 1-" } else { "1A" };
    let run =
        |random: &mut Rng| (0..random.usize(..7)).map(|_| pick(random, atoms)).collect::<String>();
    let pieces = (0..random.usize(1..6)).map(|_| match random.u8(..9) {
        0 => format!(" 9[~{}~{decrement}]", run(random)),
        1 => format!("[{}]", run(random)),
        2 => format!("({})", run(random)),
        3 => format!("<{}{{{}>{}}}", run(random), run(random), run(random)),
        4 => pick(random, atoms).repeat(70),
        _ => run(random),
    });
    format!("{start}{}_:::", pieces.collect::<String>())
}
