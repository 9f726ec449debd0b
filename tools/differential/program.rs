//! A program as a tree of statements: all the structure that printing and reducing need.
//!
//! Any statement may be dropped, but never a part of one. So whatever keeps a program repeatable,
//! such as a loop's counter or the closing of a file, belongs to the statement that needs it.

use std::fmt;

use crate::tree::HEADING;

/// The functions that programs call to show what happens, separated by blank lines.
const HELPERS: &str = include_str!("helpers.lua");
const HELPERS_FOR_MIGRATION: &str = include_str!("helpers-for-migration.lua");

/// A whole script. It displays as source, after the helpers that it uses.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub statements: Vec<Statement>,
    /// Its helpers show neither table order nor the text of errors.
    pub is_for_migration: bool,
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

    /// Drops the innermost statement on each of these lines of the source. Returns whether there was any.
    pub fn drop_lines(&mut self, lines: &[usize]) -> bool {
        let before = self.body();
        let mut line = self.to_string().lines().count() - before.lines().count();
        drop_lines(&mut self.statements, lines, &mut line);
        self.body() != before
    }

    fn body(&self) -> String {
        let mut source = String::new();
        self.statements.iter().for_each(|statement| statement.write(&mut source, 0));
        source
    }
}

/// `line` is the number of the line before `statements`, and becomes that of their last.
fn drop_lines(statements: &mut Vec<Statement>, lines: &[usize], line: &mut usize) {
    let passes = |text: &str, line: &mut usize| {
        let first = *line + 1;
        *line += text.split('\n').count();
        !lines.iter().any(|each| (first..=*line).contains(each))
    };
    statements.retain_mut(|statement| {
        let mut is_kept = true;
        for block in &mut statement.blocks {
            is_kept &= passes(&block.heading, line);
            drop_lines(&mut block.body, lines, line);
        }
        passes(&statement.last_line, line) && is_kept
    });
}

fn remove(statements: &mut Vec<Statement>, to_pass: &mut usize) -> bool {
    for index in 0..statements.len() {
        if statements[index].last_line.starts_with(HEADING) {
            continue;
        }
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
        let mut source = self.body();
        let stand_ins =
            HELPERS_FOR_MIGRATION.trim_end().rsplit("\n\n").filter(|_| self.is_for_migration);
        let mut defined = Vec::new();
        // A helper uses only those above it, so one pass from the bottom finds all that are needed.
        for helper in stand_ins.chain(HELPERS.trim_end().rsplit("\n\n")) {
            if let Some((_, definition)) = helper.split_once("function ")
                && let Some((name, _)) = definition.split_once('(')
                && source.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
                && !defined.contains(&name)
            {
                defined.push(name);
                let code: Vec<_> = helper.lines().filter(|line| !line.starts_with("--")).collect();
                source = format!("{}\n{source}", code.join("\n"));
            }
        }
        formatter.write_str(&source)
    }
}
