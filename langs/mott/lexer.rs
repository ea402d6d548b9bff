//! Words and full stops.

use logos::Logos;

use super::operation::Operation;
use crate::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
enum Lexeme {
    #[token(".")]
    Stop,
    #[regex(r"[^\s.]+")]
    Word,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A statement's first word, with the operation that it picks.
    First(Option<Operation>),
    Word,
    Stop,
}

/// The tokens from `start` on, without comments.
pub(super) fn tokenize(text: &str, start: usize) -> impl Iterator<Item = Token> {
    let mut lexer = Lexeme::lexer(text);
    lexer.bump(start);
    let mut between_statements = true;
    std::iter::from_fn(move || {
        loop {
            let kind = match lexer.next()? {
                Ok(Lexeme::Stop) => Kind::Stop,
                _ if !between_statements => Kind::Word,
                _ if lexer.slice().starts_with("//") => {
                    let rest = lexer.remainder();
                    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
                    continue;
                }
                _ => Kind::First(Operation::of(lexer.slice())),
            };
            between_statements = kind == Kind::Stop;
            return Some(Token { kind, span: lexer.span().into() });
        }
    })
}
