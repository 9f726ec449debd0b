//! The tokens of every old Lua.

use super::tree::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    And,
    Break,
    Do,
    Else,
    Elseif,
    End,
    For,
    Function,
    If,
    Local,
    Nil,
    Not,
    Or,
    Repeat,
    Return,
    Then,
    Until,
    While,
    Concat,
    Dots,
    Equal,
    NotEqual,
    LessEqual,
    GreaterEqual,
    /// Any other byte, or a UTF-8 character by its first, whether or not the grammar has a use for it.
    Symbol(u8),
    Name,
    Number,
    String,
    EndOfInput,
}

impl Kind {
    pub(super) fn keyword(word: &[u8]) -> Option<Kind> {
        Some(match word {
            b"and" => Kind::And,
            b"break" => Kind::Break,
            b"do" => Kind::Do,
            b"else" => Kind::Else,
            b"elseif" => Kind::Elseif,
            b"end" => Kind::End,
            b"for" => Kind::For,
            b"function" => Kind::Function,
            b"if" => Kind::If,
            b"local" => Kind::Local,
            b"nil" => Kind::Nil,
            b"not" => Kind::Not,
            b"or" => Kind::Or,
            b"repeat" => Kind::Repeat,
            b"return" => Kind::Return,
            b"then" => Kind::Then,
            b"until" => Kind::Until,
            b"while" => Kind::While,
            _ => return None,
        })
    }

    /// How a message names a keyword or symbol that was expected.
    pub(super) fn spelling(self) -> String {
        match self {
            Kind::Symbol(byte) => char::from(byte).into(),
            keyword => format!("{keyword:?}").to_lowercase(),
        }
    }

    pub(super) fn ends_block(self) -> bool {
        matches!(self, Kind::Else | Kind::Elseif | Kind::End | Kind::Until | Kind::EndOfInput)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}
