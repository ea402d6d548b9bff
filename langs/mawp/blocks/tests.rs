use super::Blocks;
use crate::langs::mawp::fixture::ir;

/// The blocks on one line.
fn blocks(dialect: &str, text: &str) -> String {
    Blocks::new(&ir(dialect, text))
        .to_string()
        .replace("\n  ", "; ")
        .replace(":;", ":")
        .replace('\n', " ")
        .trim_end()
        .to_owned()
}

fn has_pieces(text: &str) -> bool {
    Blocks::new(&ir("1.1", text)).blocks[0].pieces.is_some()
}

#[test]
fn constants_are_folded() {
    assert_eq!(blocks("1.1", "99W"), "@0: push 81");
    assert_eq!(blocks("0.0", "07A2P"), "@0: push -4");
    assert_eq!(blocks("2.0", "1 4$"), "@0: push 0.25");
}

#[test]
fn a_fault_is_not_folded() {
    assert_eq!(blocks("1.1", "10P"), "@0: t0 = Divide(1, 0); push t0");
}

#[test]
fn big_constants_are_folded_and_only_the_last_is_kept() {
    assert_eq!(blocks("1.1", "2!W!W!W!W!W!W1M"), "@0: t0 = 18446744073709551617; push t0");
    assert_eq!(blocks("1.1", "2!W!W!W!W!W!W!P"), "@0: push 1");
}

#[test]
fn a_huge_constant_is_not_folded() {
    assert!(blocks("1.1", &format!("2{}", "!W".repeat(30))).contains("Multiply"));
}

#[test]
fn one_block_works_at_both_ends() {
    assert_eq!(
        blocks("1.1", "~3W~1A"),
        "@0: t2 = pop; t0 = pop bottom; t1 = Multiply(t0, 3); t3 = Distance(t2, 1); push t3; push bottom t1"
    );
    assert_eq!(blocks("1.1", "5/\\~"), "@0: push 5; reverse");
}

#[test]
fn only_a_block_whose_ends_could_meet_has_pieces() {
    assert!(has_pieces("~3W~1A") && has_pieces("//") && has_pieces("5\\"));
    assert!(!has_pieces("~3W~") && !has_pieces("%~%") && !has_pieces("/\\"));
}

#[test]
fn prints_and_strings_do_not_end_a_block() {
    assert_eq!(blocks("2.0", "\"a\"=M 65;M:"), "@0: M = \"a\"; print character 65; print \"a\"");
}

#[test]
fn a_branch_on_a_literal_string_is_folded() {
    assert_eq!(blocks("2.0", "\"a\"{}"), "@0: push \"a\" @2:");
    assert_eq!(blocks("2.0", "\"0\"{}"), "@0: push \"0\"; jump @3 @2:");
}

#[test]
fn a_spent_temporary_is_used_again_but_an_input_is_not() {
    assert_eq!(
        blocks("1.1", "1M2W"),
        "@0: t0 = pop; t1 = Add(t0, 1); t1 = Multiply(t1, 2); push t1"
    );
}
