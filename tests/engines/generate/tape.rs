//! Random brainfuck and MWOT, built up from small loops.

use fastrand::Rng;

use crate::pick;

pub fn moves(distance: i32) -> String {
    (if distance < 0 { "<" } else { ">" }).repeat(distance.unsigned_abs() as usize)
}

pub fn at(offset: i32, code: &str) -> String {
    format!("{}{code}{}", moves(offset), moves(-offset))
}

fn additions(random: &mut Rng) -> String {
    pick(random, &["+", "+", "+", "-", "-", "++", "+++", "--", "+++++"]).to_owned()
}

pub fn brainfuck(random: &mut Rng) -> String {
    let start = moves(pick(random, &[0, 4, 12]));
    // Values that come from input are ones that the optimiser cannot know.
    let unknowns: String = (0..random.i32(0..5)).map(|offset| at(offset, ",")).collect();
    let body: String = (0..random.usize(1..9)).map(|_| tape_piece(random, 3)).collect();
    // The test at the end tells a zero from a cell whose low byte is zero.
    format!("{start}{unknowns}{body}<<<<.>.>.>.>.>.>.>.>.<<<<[>+.<[-]]")
}

pub fn tape_piece(random: &mut Rng, depth: u32) -> String {
    let inner = |random: &mut Rng| {
        (0..random.usize(..5)).map(|_| tape_piece(random, depth - 1)).collect::<String>()
    };
    let stride = pick(random, &[1, 1, 1, 2, 2, 3, 4, 9]) * pick(random, &[1, -1]);
    match random.u8(..if depth == 0 { 11 } else { 20 }) {
        0..=2 => additions(random),
        3 | 4 => moves(random.i32(-3..=3)),
        5 => pick(random, &[".", ".", ",", "[-]", "[+]", "<>", "[]"]).to_owned(),
        6 => format!("[{}]", moves(stride)),
        7 => {
            format!("+{}", moves(stride)).repeat(pick(random, &[2, 5, 40, 70]))
                + &moves(-stride)
                + &format!("[{}]", moves(-stride))
        }
        8 => at(pick(random, &[127, 128, 129, -128, 600]), &additions(random)),
        9 | 10 => counting_loop(random, 2),
        11 => format!("[{}[-]]", at(stride, &inner(random))),
        12 => format!("[-{}]", at(stride, &inner(random))),
        13 => format!("[{}{}]", counting_loop(random, 1), moves(stride)),
        14 => format!("+[{}+]", moves(stride * 5) + pick(random, &["", "."])),
        15..=17 => branching_loop(random),
        _ => format!("[{}]", inner(random)),
    }
}

/// A loop that counts two cells down and does something else when the second runs out. The test
/// either leaves the head in one of two places, or goes through a copy.
fn branching_loop(random: &mut Rng) -> String {
    let extra = |random: &mut Rng| at(pick(random, &[-2, -1, 1, 2, 3, 6]), &additions(random));
    let (usually, at_zero) = (extra(random), extra(random));
    let step = pick(random, &["-", "-", "-", "+", "---", "--"]);
    let test = match random.u8(..4) {
        0 => format!(">>+<[{step}{usually}>-]>[-{at_zero}>]<<<"),
        1 => format!("{}>{step}[>>>]>[[-<+>]>+>>]<<<<<", at(2, "+")),
        2 => format!(">[->+>+<<]>[-<+>]+>[<-<{step}{usually}>>[-]]<[-{at_zero}]<<"),
        _ => format!(">{step}>>+<<[->+<]>[>-<[-<+>]]>[-{at_zero}]<<<"),
    };
    let counts = [pick(random, &[0, 1, 9, 40]), pick(random, &[0, 1, 2, 7, 50])];
    format!("{}{}[-{test}]", "+".repeat(counts[0]), at(1, &"+".repeat(counts[1])))
}

/// A loop that leaves the head where it was, and that counts unless its body spoils the counter.
fn counting_loop(random: &mut Rng, depth: u32) -> String {
    let part = |random: &mut Rng| {
        let (offset, other) = (pick(random, &[1, 2, 3, -1, -2]), pick(random, &[1, 2, 3, 4, -3]));
        let code = match random.u8(..if depth == 0 { 4 } else { 9 }) {
            0 => format!("[-]{}", pick(random, &["", "++"])),
            1..=3 => additions(random),
            4 | 5 => format!(
                "[-{}{}]{}",
                at(other, "+"),
                at(5, "+"),
                at(5, &format!("[-{}]", at(-5, "+")))
            ),
            6 => format!("[{}[-]]", at(other, "+")),
            _ => additions(random) + &counting_loop(random, depth - 1),
        };
        at(offset, &code)
    };
    let parts: String = (0..random.usize(..4)).map(|_| part(random)).collect();
    format!("[{parts}{}]", pick(random, &["-", "-", "-", "-", "-", "+", "---", "--"]))
}

pub fn as_mwot(brainfuck: &str) -> String {
    let bits = brainfuck.chars().filter_map(|symbol| "><+-.,[]".find(symbol));
    bits.flat_map(|bits| [4, 2, 1].map(|bit| if bits & bit == 0 { "so " } else { "I\n" })).collect()
}
