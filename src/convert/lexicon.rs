//! The words that prose is written with.

/// A place in a sentence pattern. The nouns are singular and the verbs past, so all of them agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Determiner,
    Adjective,
    Noun,
    Thing,
    Place,
    Transitive,
    Intransitive,
    Adverb,
    Preposition,
    Conjunction,
    Name,
    Command,
    /// No word: a comma after the one before.
    Comma,
}

impl Part {
    /// The words with an even number of letters, and those with an odd number. Repeats are likelier.
    #[rustfmt::skip]
    pub(super) fn words(self) -> [&'static [&'static str]; 2] {
        match self {
            Self::Determiner => [
                &["this", "that", "some", "each", "my", "this", "that"],
                &["the", "the", "the", "the", "one", "our", "every", "another"],
            ],
            Self::Adjective => [
                &["cheerful", "clever", "gentle", "hungry", "sleepy", "stubborn", "polite",
                  "lonely", "tall", "kind", "solemn", "restless"],
                &["weary", "quiet", "young", "old", "tired", "patient", "curious", "careful",
                  "proud", "shy", "brave", "nervous"],
            ],
            Self::Noun => [
                &["sailor", "farmer", "doctor", "poet", "miller", "tailor", "crow", "badger",
                  "stranger", "shepherd", "cook"],
                &["baker", "teacher", "child", "fox", "heron", "neighbour", "soldier", "painter",
                  "fiddler", "pilot", "cat", "otter", "widow", "traveller"],
            ],
            Self::Thing => [
                &["letter", "basket", "coat", "ladder", "kettle", "ribbon", "candle", "coin",
                  "book", "loaf", "violin", "parcel", "bucket", "rope"],
                &["lantern", "apple", "map", "key", "blanket", "compass", "feather", "hat",
                  "spoon"],
            ],
            Self::Place => [
                &["bridge", "garden", "barn", "mill", "chapel", "market", "meadow", "gate", "well",
                  "forest", "wall", "pond", "school"],
                &["river", "harbour", "orchard", "tower", "station", "cottage", "inn"],
            ],
            Self::Transitive => [
                &["mended", "sold", "bought", "borrowed", "lost", "wanted", "forgot", "kept",
                  "lifted", "took"],
                &["found", "carried", "dropped", "hid", "noticed", "fetched", "admired", "stole",
                  "wrapped", "brought"],
            ],
            Self::Intransitive => [
                &["waited", "sang", "paused", "wandered", "listened", "smiled", "sighed", "danced",
                  "rested", "shivered", "whistled", "yawned", "lingered", "wept", "worked",
                  "grumbled", "hummed"],
                &["slept", "laughed", "hurried"],
            ],
            Self::Adverb => [
                &["slowly", "gladly", "softly", "suddenly", "politely", "calmly"],
                &["quietly", "sadly", "again", "often", "patiently", "happily", "today", "briefly",
                  "nervously", "yesterday"],
            ],
            Self::Preposition => [
                &["near", "beside", "behind", "beyond", "by", "opposite", "near", "by"],
                &["outside", "alongside"],
            ],
            Self::Conjunction => [
                &["so", "although", "as"],
                &["and", "but", "yet", "while", "because", "until"],
            ],
            Self::Name => [
                &["Anna", "Ruth", "Lena", "Hugo", "Martin", "Samuel", "Nora", "Owen"],
                &["Peter", "Maria", "Tom", "Oscar", "Clara", "Ida", "Felix", "Agnes"],
            ],
            Self::Command => [
                &["listen", "wait", "look", "rest"],
                &["hurry", "begin", "smile", "think"],
            ],
            Self::Comma => [&[], &[]],
        }
    }
}
