//! What the languages tell an editor.

use esorun::{Lang, Options, Program, Source, Target};

fn compile(lang: &str, text: &str) -> Program {
    Lang::named(lang).unwrap().compile(Source::new("draft", text), &Options::default()).unwrap()
}

/// Each highlight as `text:role`, then any tag and group.
fn colours(lang: &str, text: &str) -> String {
    let program = compile(lang, text);
    let described = program.highlights().map(|each| {
        let group = each.group.map(|group| format!("/{group}")).unwrap_or_default();
        let tag = each.tag.unwrap_or_default();
        format!("{}:{}{tag}{group}", &text[each.span.range()], each.role.name())
    });
    described.collect::<Vec<_>>().join(" ")
}

/// The help at the `‸`: its heading, and a line for each choice, with `>` before the current one.
fn help(lang: &str, text: &str) -> String {
    let program = compile(lang, &text.replace('‸', ""));
    let Some(help) = program.next_word(text.find('‸').unwrap()) else { return String::new() };
    help.choices.iter().fold(help.heading, |lines, choice| {
        let mark = if choice.current { ">" } else { "" };
        format!("{lines}\n{mark}{}: {}", choice.form, choice.meaning)
    })
}

#[track_caller]
fn offers(lang: &str, text: &str, expected: &str) {
    let help = help(lang, text);
    assert!(help.contains(expected), "{expected:?} is not in:\n{help}");
}

#[test]
fn text_is_coloured_by_meaning() {
    assert_eq!(colours("brainfuck", "+ no é >."), "+:arithmetic no é:comment >:move .:io");
    assert_eq!(
        colours("mwot", "to a 42 to a"),
        "to:arithmetic0/0 a:arithmetic1/0 42:comment to:arithmetic0/0 a:plain1/1"
    );
    assert_eq!(colours("mawp", "7! x W:"), "7:data !:move x:comment W:arithmetic ::io");
    assert_eq!(
        colours("wordwang", "a wholeheartedly jumps!a"),
        "a:move wholeheartedly:arithmetic jumps!a:control"
    );
    assert_eq!(
        colours("mott", "// hi\nunit One. P unit."),
        "// hi:comment unit:data One:data .:plain P:io unit:plain .:plain"
    );
    assert_eq!(colours("wiwh-ih", "/ +1 cent :: / song: a ::"), "+1 cent:move song: a:control");
}

#[test]
fn mwot_says_where_each_parity_leads() {
    assert_eq!(
        help("mwot", "to to to to a‸"),
        "word 2 of 3 in instruction 2\neven: 0 leads to `>` or `<`\n>odd: 1 leads to `+` or `-`"
    );
    offers("mwot", "to a ‸", "even: 0 makes `+`: add 1\nodd: 1 makes `-`");
}

#[test]
fn every_length_that_wordwang_offers_does_what_it_says() {
    for index in 0..60 {
        let before = "a ".repeat(index);
        for choice in compile("wordwang", &before).next_word(before.len()).unwrap().choices {
            for length in choice.form.split(' ').next().unwrap().split('–') {
                let text = before.clone() + &"x".repeat(length.parse().unwrap());
                let meaning = compile("wordwang", &text).explain().last().unwrap().meaning;
                assert_eq!(meaning[..5], choice.meaning[..5], "{text}");
                assert!(meaning.starts_with("if 1") || meaning == choice.meaning, "{text}");
            }
        }
    }
    offers("wordwang", "a forever!ok‸", "1 letter: go to word 0, `a`\n>2 letters: go to word 1");
}

#[test]
fn mott_knows_the_part_that_each_word_plays() {
    offers("mott", "unit One.‸", "1 capital: print");
    offers("mott", "Add‸", ">3, capital: multiply");
    offers("mott", "least‸", ">5, L…: jump if a < b");
    offers("mott", "unit One. To unit ‸", "`To` adds: the variable on the right\n`unit`");
    offers("mott", "unit One. Finish. Equal unit unit Finish‸.", ">`Finish`: a label");
    offers("mott", "unit One ‸.", "`nine`: 9\n`comma`");
    offers("mott", "To a b c ‸", "complete\n`.`");
    offers("mott", "// a note\n‸", "the first word");
    assert_eq!(help("mott", "// a ‸note\nP."), "");
}

#[test]
fn the_other_languages_list_their_instructions() {
    offers("brainfuck", "+‸>", ">`+`: add 1");
    offers("mawp", "12M‸", ">`M`: add\n");
    offers("mawp", "1 2+‸", "`M`: push variable M");
    offers("wiwh-ih", "/ -3 ce‸nts ::", ">`/ +2 cents ::`");
}

#[test]
fn a_mwot_draft_is_compared_with_its_target() {
    let progress = |lang: &str, draft: &str| {
        Lang::named(lang).unwrap().progress(&Source::new("draft", draft), Target::Text("+ and ."))
    };
    let wrong = progress("mwot", "to a a").unwrap();
    assert_eq!((wrong.right, wrong.total), (2, 6));
    assert_eq!(wrong.mistake.unwrap().span().unwrap().range(), 5..6);
    let coming: Vec<_> = wrong.coming.iter().map(|each| (&*each.piece, &*each.words)).collect();
    assert_eq!(coming, [("+", &["even"][..]), (".", &["odd", "even", "even"])]);
    assert_eq!(progress("mwot", "to a to a to to").unwrap().mistake, None);
    assert_eq!(progress("mott", ""), None);
}
