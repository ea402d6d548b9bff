//! Random mott.

use fastrand::Rng;

use crate::pick;

const TWO_TO_THE_63: &str = "Nine two two three three seven two zero three six eight five four seven \
    seven five eight zero eight";

pub fn mott(random: &mut Rng) -> String {
    // There are more variables than registers.
    let name = |random: &mut Rng| match random.u8(..60) {
        0 => "text".to_owned(),
        1 => "none".to_owned(),
        2..20 => format!("v{:03}", random.u8(..20)),
        _ => format!("v{:03}", random.u8(..4)),
    };
    let string = |random: &mut Rng| pick(random, &["text", "line", "last", "word", "spce"]);
    let numbers = [
        "Zero",
        "One",
        "Two",
        "Minus three",
        "Comma five",
        "One zero zero",
        "Minus zero",
        TWO_TO_THE_63,
    ];
    let mut statements: Vec<String> = ["Label1", "Label2", "Label3"].map(String::from).to_vec();
    for _ in 0..random.usize(..25) {
        let [first, second, third] = [(); 3].map(|()| name(random));
        let statement = match random.u8(..39) {
            0..10 => format!(
                "{} {first} {second} {third}",
                pick(random, &["To", "To", "by", "Mul", "div"])
            ),
            10..15 => format!(
                "{} {first} {second} Label{}",
                pick(random, &["Equal", "Lower", "great"]),
                random.u8(1..4)
            ),
            15..19 => format!("P {first} spce {second}"),
            19 | 20 => format!("{first} {}", pick(random, &numbers)),
            21 => format!("r {} {first}", pick(random, &["Num", "Num", "str"])),
            22 => "r Num text".to_owned(),
            23..26 => format!("r str {}", string(random)),
            26..29 => format!("{} {}", string(random), pick(random, &["a", "b", "a b", "7"])),
            29..35 => {
                format!("Equal {} {} Label{}", string(random), string(random), random.u8(1..4))
            }
            35 => format!("P {} {}", string(random), string(random)),
            36 => format!("{} {first} {second} {third}", pick(random, &["Mul", "by"]))
                .replace(&second, "huge"),
            37 => format!("Lower {} {first} Label1", string(random)),
            _ => pick(random, &["text other", "Equal text text Label2", "To one"]).to_owned(),
        };
        statements.insert(random.usize(..=statements.len()), statement);
    }
    let declarations: String =
        (0..20).map(|index| format!("v{index:03} {}.\n", pick(random, &numbers))).collect();
    format!(
        "text words. line a. last b. word a.\nhuge Nine{}.\n{declarations}{}.\nP v000 v001 v002 v003 v019.",
        " nine".repeat(200),
        statements.join(".\n")
    )
}

/// Lines that are numbers, the program's own strings, or other strings.
pub fn mott_input(random: &mut Rng) -> String {
    let numbers = [
        "3",
        " 4 ",
        "NaN",
        "-NaN",
        "inf",
        "-0",
        "1e308",
        "0.1",
        "9007199254740993",
        "-9223372036854775808",
        "7",
    ];
    let long = "x".repeat(300);
    let strings = ["a", "b", "c", "c", "d", "", " ", "words", &long];
    let lines: &[&str] = if random.bool() { &numbers } else { &[&numbers[..2], &strings].concat() };
    (0..random.usize(..20)).map(|_| format!("{}\n", pick(random, lines))).collect()
}
