//! Random WIWH-IH: brainfuck's loops spelled as labels, with stray bindings and calls among them.

use fastrand::Rng;

use super::tape_piece;
use crate::pick;

/// The text of file `number` of `count`, which are named `0`, `1` and so on.
pub fn wiwh(random: &mut Rng, number: u8, count: u8) -> String {
    let mut commands = Vec::new();
    let is_structured = random.u8(..3) > 0;
    if is_structured {
        commands = from_brainfuck(&(0..3).map(|_| tape_piece(random, 2)).collect::<String>());
    }
    let mut extras = Vec::new();
    if !is_structured || random.bool() {
        // Label 5 is never placed.
        extras.extend((0..5).map(|label| format!("album: {label}")));
        extras.extend((0..random.usize(..30)).map(|_| any_command(random)));
    }
    let mut lines: Vec<String> = commands.iter().map(|command| instruction(command)).collect();
    for extra in extras {
        lines.insert(random.usize(..=lines.len()), instruction(&extra));
    }
    for _ in 0..if count > 1 { random.usize(..4) } else { 0 } {
        // Most calls lead to a later file, so that most programs do not recurse.
        let first = if random.u8(..5) == 0 { 0 } else { number + 1 };
        let callee = random.u8(first..=count);
        let skip = pick(random, &["", "", "/ fast-forward ::\n", "/ reversed ::\n"]);
        if callee < count {
            lines.insert(random.usize(..=lines.len()), skip.to_owned() + &call(b'0' + callee));
        }
    }
    lines.concat() + &instruction("listen closely")
}

/// The instruction that calls the file with this one-letter name.
pub fn call(name: u8) -> String {
    let pixels = (0..4).map(|index| (index + 2, name >> (6 - 2 * index) & 3));
    let pixels = pixels.filter(|&(_, bits)| bits != 0);
    let pixels: String = pixels.map(|(x, bits)| format!("({x},1)->%[00000{bits}] ")).collect();
    format!("(1,1)->%[000002] {pixels}/ ::\n")
}

fn instruction(command: &str) -> String {
    format!("/ {command} ::\n")
}

fn from_brainfuck(code: &str) -> Vec<String> {
    let (mut commands, mut open) = (Vec::new(), Vec::new());
    for (index, symbol) in code.chars().enumerate() {
        let number = if symbol == ']' { open.pop().unwrap() } else { index };
        open.extend((symbol == '[').then_some(number));
        let text = match symbol {
            '+' => "+1 semitone",
            '-' => "-1 semitone",
            '>' => "+1 cent",
            '<' => "-1 cent",
            '.' => "listen closely",
            ',' => "let's play it again",
            '[' => "this sampled a# - b#|reversed|artist: a#|song: d#",
            _ => "this sampled c# - d#|fast-forward|artist: c#|song: b#",
        };
        commands.extend(text.replace('#', &number.to_string()).split('|').map(String::from));
    }
    commands
}

fn any_command(random: &mut Rng) -> String {
    match random.u8(..12) {
        0..=2 => format!("this sampled {} - {}", random.u8(..5), random.u8(..51) / 10),
        3 | 4 => format!("{:+} semitones", pick(random, &[1, -1, -1, 3, 200])),
        5 => format!("{:+} cents", pick(random, &[1, -1, 2, -2, 700, -3000, 2_000_000])),
        6 | 7 => "fast-forward".to_owned(),
        8 => "reversed".to_owned(),
        9 => "let's play it again".to_owned(),
        _ => "listen closely".to_owned(),
    }
}
