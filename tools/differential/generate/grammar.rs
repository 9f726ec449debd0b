//! Expands the files in `rules/`, so that covering one more function takes one more line of data.
//!
//! A rule is a line `name:` and then one line for each alternative. Before an alternative's `|`
//! may stand a weight, and the only version or variant that gets it. After it comes Lua, with holes:
//!
//! | Hole | Becomes |
//! |---|---|
//! | `<-3..9>` | a whole number in that range |
//! | `<name>` | an alternative of that rule |
//! | `<name * 1..4>` | that many, run together |
//! | `<name , 1..4>` | that many, with commas between |
//! | `<name ; 1..4>` | that many statements, each of which reduction may drop |
//!
//! A `<` before a space or `=` is Lua's own. The rules are compiled in, so a faulty one panics.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use clap::ValueEnum;
use oldmoon::Variant;

use super::dice::Dice;
use crate::dialect::Dialect;
use crate::program::{Block, Statement};

/// The rules of one dialect. An alternative is listed as many times as its weight.
pub struct Grammar {
    rules: HashMap<&'static str, Vec<Vec<Piece>>>,
}

#[derive(Clone)]
enum Piece {
    Lua(&'static str),
    Number(RangeInclusive<i32>),
    Rule(&'static str),
    List { rule: &'static str, separator: &'static str, length: RangeInclusive<i32> },
    Body { rule: &'static str, length: RangeInclusive<i32> },
}

impl Grammar {
    pub fn parse(files: &[&'static str], dialect: Dialect, variants: &[Variant]) -> Self {
        let mut rules = HashMap::new();
        let mut current = "";
        for line in files.iter().flat_map(|file| file.lines()).map(str::trim) {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            if let Some((margin, text)) = line.split_once('|') {
                let alternatives: &mut Vec<_> = rules.get_mut(current).expect("a rule's name");
                alternatives
                    .extend(vec![pieces(text.trim_start()); weight(margin, dialect, variants)]);
            } else {
                current = line.strip_suffix(':').unwrap_or_else(|| panic!("not a rule: {line}"));
                assert!(rules.insert(current, Vec::new()).is_none(), "two rules named {current}");
            }
        }
        Self { rules }
    }

    /// Expands a rule that has no statement holes.
    pub fn text(&self, rule: &str, dice: &Dice) -> String {
        let statement = self.statement(rule, dice);
        assert!(statement.blocks.is_empty(), "{rule} has statements, but is part of a line");
        statement.last_line
    }

    pub fn statement(&self, rule: &str, dice: &Dice) -> Statement {
        let alternatives = self.rules.get(rule).unwrap_or_else(|| panic!("no rule named {rule}"));
        let pieces = dice.pick(alternatives);
        if let [Piece::Rule(only)] = pieces[..] {
            return self.statement(only, dice);
        }
        let (mut blocks, mut line) = (Vec::new(), String::new());
        for piece in pieces {
            match piece {
                Piece::Lua(text) => line += text,
                Piece::Number(range) => line += &dice.roll(range.clone()).to_string(),
                Piece::Rule(rule) => line += &self.text(rule, dice),
                Piece::List { rule, separator, length } => {
                    line += &dice.repeat(length.clone(), || self.text(rule, dice)).join(separator);
                }
                Piece::Body { rule, length } => {
                    let body = dice.repeat(length.clone(), || self.statement(rule, dice));
                    blocks.push(Block { heading: line.trim().to_owned(), body });
                    line.clear();
                }
            }
        }
        Statement { blocks, last_line: line.trim().to_owned() }
    }
}

fn weight(margin: &str, dialect: Dialect, variants: &[Variant]) -> usize {
    let factor = |word: &str| match (Dialect::from_str(word, false), word.parse()) {
        (Ok(only), _) => usize::from(only == dialect),
        (_, Ok(only)) => usize::from(variants.contains(&only)),
        _ => word.parse().unwrap_or_else(|_| panic!("not a weight, version or variant: {word}")),
    };
    margin.split_whitespace().map(factor).product()
}

fn pieces(mut text: &'static str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some((start, _)) =
        text.match_indices('<').find(|&(start, _)| text[start + 1..].starts_with(opens_hole))
    {
        let (inside, rest) =
            text[start + 1..].split_once('>').unwrap_or_else(|| panic!("an open hole: {text}"));
        pieces.push(Piece::Lua(&text[..start]));
        pieces.push(hole(inside).unwrap_or_else(|| panic!("not a hole: <{inside}>")));
        text = rest;
    }
    pieces.push(Piece::Lua(text));
    pieces.retain(|piece| !matches!(piece, Piece::Lua("")));
    pieces
}

fn opens_hole(next: char) -> bool {
    next != ' ' && next != '='
}

fn hole(inside: &'static str) -> Option<Piece> {
    Some(match inside.split(' ').collect::<Vec<_>>()[..] {
        [word] => range(word).map_or(Piece::Rule(word), Piece::Number),
        [rule, "*", length] => Piece::List { rule, separator: "", length: range(length)? },
        [rule, ",", length] => Piece::List { rule, separator: ", ", length: range(length)? },
        [rule, ";", length] => Piece::Body { rule, length: range(length)? },
        _ => return None,
    })
}

fn range(text: &str) -> Option<RangeInclusive<i32>> {
    let (low, high) = text.split_once("..")?;
    Some(low.parse().ok()?..=high.parse().ok()?)
}
