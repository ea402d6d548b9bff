//! Random wordwang.

use fastrand::Rng;

use crate::pick;

pub fn wordwang(random: &mut Rng) -> String {
    let count = pick(random, &[4, 8, 16, 40]) - random.usize(..=4);
    let word = |index: usize| {
        let wanted = pick(random, &[0, 0, 1, 1, 2, 3, 3]);
        let length = (1..)
            .find(|length| ((length + index) as f64).sqrt().round() as usize % 4 == wanted)
            .unwrap();
        format!("{}!{} ", "w".repeat(length), "o".repeat(random.usize(..count + 3)))
    };
    (0..count).map(word).collect()
}
