//! Random MAWP, and input for it.

use fastrand::Rng;

use crate::pick;

const INTEGER_OPS: &str = "0 1 2 7 9 99W9W 9!W!W!W!W M M A A A W P P 3P 7P 8P 1M 1A 3W ! ! !W % \
    ~ ~ / / \\ \\ _ ? !: !: !; 67W; @ | . 01A 09A 02AP 01AW !3P3WA";

/// `'` stands for the space that starts a number.
const MODERN_OPS: &str = r#"'0 '1 '2 '7 '6563 '9007199254740993 '9223372036854774784
    '9223372036854775808 '4294967296 '0'1- '1'3$ '0'0$ '1'0$ '0'0'1-* + + - * $ % %
    '1+ '1- '2* ! ! ` M M A =M =A =W W M'1+=M MA=M=A "a" "0" "" "1e" "-999" "é0123456789" "x"+ M"x"+=M
    "<"M+=M MA+ "0"=A ~ ~ / / \ \ _ ? !: !: !; M: @ |"#;

/// Integers at the edges of one and two machine words, and of what MAWP's engines keep plain.
const EDGES: [u128; 9] = [
    1 << 31,
    1 << 32,
    3_037_000_500,
    1 << 53,
    1 << 62,
    (1 << 63) - (1 << 40),
    1 << 63,
    1 << 64,
    1 << 127,
];

pub fn mawp(random: &mut Rng, dialect: &str) -> String {
    let is_modern = dialect == "2.0";
    let ops: Vec<String> = (if is_modern { MODERN_OPS } else { INTEGER_OPS }.split_whitespace())
        .map(|op| op.replace('\'', " "))
        .collect();
    let op = |random: &mut Rng| match random.u8(..12) {
        0 if !is_modern => integer(random),
        _ => random.choice(&ops).unwrap().clone(),
    };
    let run = |random: &mut Rng| (0..random.usize(..7)).map(|_| op(random)).collect::<String>();
    let (starts, nine, decrement): (&[&str], _, _) = match is_modern {
        true => {
            (&[" 3=M 5=A 4 9 2", "\"m\"=M\"1\"=A\"\" 9\"b\"", " 3=M 5=A", "@=M 2=A@@"], " 9", " 1-")
        }
        false => (&["4925", "4925", "", "3", "@@@"], "9", "1A"),
    };
    let start = pick(random, starts);
    let pieces = (0..random.usize(1..6)).map(|_| match random.u8(..14) {
        0 | 1 => format!("{nine}[~{}~{decrement}]", run(random)),
        2 => format!("{nine}[/{}\\{decrement}]", run(random)),
        3 if is_modern => format!(" 700=P 1[`{}P 1-!=P]", run(random)),
        3 => format!("99W9W[/{}\\1A]", run(random)),
        4 => format!("[{}]", run(random)),
        5 => format!("({})", run(random)),
        6 => format!("<{}{{{}>{}}}", run(random), run(random), run(random)),
        7 => op(random).repeat(pick(random, &[9, 62, 70])),
        // A branch ends a block, so what comes before one is no constant after it.
        8 | 9 => format!("{}{{}}{}{{}}{}!:", op(random), op(random), op(random)),
        10 if !is_modern => {
            let between = pick(random, &["", "?1"]);
            let operator = pick(random, &["M", "A", "W", "P", "P"]);
            format!("{}?1{}{between}{operator}!:", integer(random), integer(random))
        }
        11 => format!("{nine}[/|{}_:\\{decrement}]", run(random)),
        _ => run(random),
    });
    format!("{start}{}_:::", pieces.collect::<String>())
}

/// Lines of numbers and text, in any encoding.
pub fn text_input(random: &mut Rng) -> Vec<u8> {
    let piece = |random: &mut Rng| match random.u8(..8) {
        0 => near_an_edge(random).to_string() + " ",
        1 => random.u8(..).to_string(),
        2 => "line".repeat(random.usize(..20)) + "\n",
        _ => pick(random, &["\n", "\n", "\r\n", "\r", "\t", "7", "0", " ", "é", "b", "😀"])
            .to_owned(),
    };
    let text: String = (0..random.usize(..14)).map(|_| piece(random)).collect();
    let marked = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    match random.u8(..8) {
        0 => marked().flat_map(u16::to_le_bytes).collect(),
        1 => marked().flat_map(u16::to_be_bytes).collect(),
        2 => [b"\xef\xbb\xbf", text.as_bytes(), b"\xe2\x82"].concat(),
        _ => text.into_bytes(),
    }
}

fn near_an_edge(random: &mut Rng) -> u128 {
    pick(random, &EDGES) + random.u128(..5) - 2
}

/// Code that pushes an integer, which in 0.0 may be negative.
fn integer(random: &mut Rng) -> String {
    let number = if random.u8(..3) == 0 {
        random.u128(..1 << 64) >> random.u8(..64)
    } else {
        near_an_edge(random)
    };
    let digits: String = number.to_string().chars().map(|digit| format!("25WW{digit}M")).collect();
    if random.u8(..3) == 0 { format!("00{digits}A") } else { format!("0{digits}") }
}
