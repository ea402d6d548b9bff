//! The program's arguments, as cells.

/// The cells at -1, -2 and onwards: a 1 before each byte, two zeros after each argument, and a 0
/// and a 1 to end with.
pub(super) fn cells(arguments: &[Vec<u8>]) -> Vec<u8> {
    let each = arguments
        .iter()
        .flat_map(|argument| argument.iter().flat_map(|&byte| [1, byte]).chain([0, 0]));
    each.chain([0, 1]).collect()
}
