//! A program as a tree of statements: all the structure that printing and reducing need.
//!
//! Any statement may be dropped, but never a part of one. So whatever keeps a program repeatable,
//! such as a loop's counter or the closing of a file, belongs to the statement that needs it.

use std::fmt;

/// The functions that programs call to show what happens, separated by blank lines.
const HELPERS: &str = include_str!("helpers.lua");

/// A whole script. It displays as source, after the helpers that it uses.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub statements: Vec<Statement>,
}

/// One line, or blocks and the line that closes them.
#[derive(Clone, Debug)]
pub struct Statement {
    pub blocks: Vec<Block>,
    pub last_line: String,
}

/// A line such as `else`, and the statements under it.
#[derive(Clone, Debug)]
pub struct Block {
    pub heading: String,
    pub body: Vec<Statement>,
}

impl Statement {
    pub fn line(text: impl Into<String>) -> Self {
        Self { blocks: Vec::new(), last_line: text.into() }
    }

    pub fn block(heading: impl Into<String>, body: Vec<Self>, end: impl Into<String>) -> Self {
        Self { blocks: vec![Block { heading: heading.into(), body }], last_line: end.into() }
    }

    fn write(&self, source: &mut String, depth: usize) {
        let line = |text| format!("{}{text}\n", "  ".repeat(depth));
        for block in &self.blocks {
            source.push_str(&line(&block.heading));
            for statement in &block.body {
                statement.write(source, depth + 1);
            }
        }
        source.push_str(&line(&self.last_line));
    }
}

impl Program {
    /// A copy without one statement, counting in source order through nested ones too.
    /// `None` if there are not that many.
    pub fn without(&self, mut position: usize) -> Option<Self> {
        let mut copy = self.clone();
        remove(&mut copy.statements, &mut position).then_some(copy)
    }
}

fn remove(statements: &mut Vec<Statement>, to_pass: &mut usize) -> bool {
    for index in 0..statements.len() {
        if *to_pass == 0 {
            statements.remove(index);
            return true;
        }
        *to_pass -= 1;
        if statements[index].blocks.iter_mut().any(|block| remove(&mut block.body, to_pass)) {
            return true;
        }
    }
    false
}

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut source = String::new();
        for statement in &self.statements {
            statement.write(&mut source, 0);
        }
        // A helper uses only those above it, so one pass from the bottom finds all that are needed.
        for helper in HELPERS.trim_end().rsplit("\n\n") {
            if let Some((_, definition)) = helper.split_once("function ")
                && let Some((name, _)) = definition.split_once('(')
                && source.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
            {
                let code: Vec<_> = helper.lines().filter(|line| !line.starts_with("--")).collect();
                source = format!("{}\n{source}", code.join("\n"));
            }
        }
        formatter.write_str(&source)
    }
}
