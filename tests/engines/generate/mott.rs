//! Random mott.

use fastrand::Rng;

use crate::pick;

pub fn mott(random: &mut Rng) -> String {
    // There are more variables than registers.
    let name = |random: &mut Rng| match random.u8(..60) {
        0 => "text".to_owned(),
        1 => "none".to_owned(),
        2..20 => format!("v{:03}", random.u8(..20)),
        _ => format!("v{:03}", random.u8(..4)),
    };
    let numbers =
        ["Zero", "One", "Two", "Minus three", "Comma five", "One zero zero", "Minus zero"];
    let mut statements: Vec<String> = ["Label1", "Label2", "Label3"].map(String::from).to_vec();
    for _ in 0..random.usize(..25) {
        let [first, second, third] = [(); 3].map(|()| name(random));
        let statement = match random.u8(..24) {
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
            _ => pick(random, &["text other", "Equal text text Label2", "To one"]).to_owned(),
        };
        statements.insert(random.usize(..=statements.len()), statement);
    }
    let declarations: String =
        (0..20).map(|index| format!("v{index:03} {}.\n", pick(random, &numbers))).collect();
    format!("text words.\n{declarations}{}.\nP v000 v001 v002 v003 v019.", statements.join(".\n"))
}
