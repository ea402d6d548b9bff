use crate::{Lang, Options, Program, Source};

/// An editor asks about every state that a text passes through, and most of them have errors.
#[test]
fn any_draft_is_coloured_in_order_and_has_help_at_any_caret() {
    let pieces: Vec<&str> = "a|To|Equal|Finish|numb|One|forever|!|.|//| | |\n|\r\n|é|👩|#!|[|]|\"|=|M|7|+|`|```\n|/|::|song: x|(1,1)|->|%[000002]"
        .split('|')
        .collect();
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..300 {
        let text: String =
            (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for lang in Lang::all() {
            let draft: Program = lang
                .compile(Source::new("draft", &text), &Options::default())
                .unwrap_or_else(|error| *error.draft.unwrap());
            let mut end = 0;
            for span in draft.highlights().map(|highlight| highlight.span) {
                let is_text = text.get(span.range()).is_some_and(|piece| !piece.is_empty());
                assert!(end <= span.start() && is_text, "{lang:?} {text:?}");
                end = span.end();
            }
            for help in (0..text.len() + 2).filter_map(|caret| draft.next_word(caret)) {
                let current = help.choices.iter().filter(|choice| choice.current).count();
                assert!(current <= 1 && text.get(help.span.range()).is_some(), "{text:?} {help:?}");
            }
        }
    }
}
