//! What a file defines, going by its tokens alone. This serves the files that have no syntax
//! tree: half-typed scripts, and definition files, which are often Lua 5.

use bstr::ByteSlice;

use crate::dialect::Traits;
use crate::syntax::is_name;
use crate::syntax::lexeme::lexemes;
use crate::syntax::tree::Span;

/// A declaration of a local, or an assignment to a global or a field.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) kind: DefinitionKind,
    /// With its dots, for a field: `Ship:dock`.
    pub(crate) name: Span,
    /// A function's whole text, or else the name.
    pub(crate) extent: Span,
    /// Those of a function, with any `...`.
    pub(crate) parameters: Option<Vec<Span>>,
    pub(crate) in_function: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DefinitionKind {
    Global,
    Field,
    /// A local or a parameter, and the offset at which its scope ends.
    Local(usize),
}

/// The definitions in `source`, in order.
pub(crate) fn outline(source: &[u8], traits: &'static Traits) -> Vec<Definition> {
    let spans = recovered_tokens(source, traits);
    let words: Vec<&[u8]> = spans.iter().map(|span| span.of(source)).collect();
    let (found, open, locals) = Default::default();
    let mut reader = Reader { source, spans: &spans, words: &words, found, open, locals };
    (0..words.len()).for_each(|index| reader.token(index));
    while reader.close(source.len()) {}
    reader.found
}

/// The tokens of `source`. Where the lexer refuses something, they go on at the next line.
pub(crate) fn recovered_tokens(source: &[u8], traits: &'static Traits) -> Vec<Span> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < source.len() {
        let found = lexemes(&source[start..], &traits.grammar, &|_| false);
        let spans = found.iter().filter(|(lexeme, _)| lexeme.is_token());
        tokens.extend(spans.map(|(_, span)| Span::new(start + span.start(), start + span.end())));
        let rest =
            source[start + found.last().map_or(0, |(_, span)| span.end())..].trim_ascii_start();
        start = source.len() - rest.split_once_str("\n").map_or(0, |(_, next)| next.len());
    }
    tokens
}

/// The comment lines directly above the line that holds `offset`, without their dashes.
pub(crate) fn comment_above(source: &[u8], offset: usize) -> Vec<&[u8]> {
    let above = source[..offset].rsplit_str("\n").skip(1).map(<[u8]>::trim_ascii);
    let comments = above.take_while(|line| line.starts_with(b"--"));
    let mut lines: Vec<&[u8]> =
        comments.map(|line| line.trim_start_with(|each| each == '-').trim_ascii()).collect();
    lines.reverse();
    lines
}

struct Reader<'r> {
    source: &'r [u8],
    spans: &'r [Span],
    words: &'r [&'r [u8]],
    found: Vec<Definition>,
    open: Vec<Scope>,
    /// The locals in scope, as indices into `found`.
    locals: Vec<usize>,
}

struct Scope {
    opener: Opener,
    outer_locals: usize,
    in_function: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    /// With the index of its definition, if it has a name.
    Function(Option<usize>),
    /// A `for` whose `do` is still to come.
    LoopHeader,
    Block,
    Constructor,
}

/// The parser's limit. It bounds the search for a name in a file that is no script at all.
const MAX_LOCALS: usize = 200;

impl Reader<'_> {
    fn token(&mut self, index: usize) {
        let top = self.open.last().map(|scope| scope.opener);
        match self.words[index..] {
            [b"function", ..] => self.function(index),
            [b"local", ..] => self.declare_list(index + 1),
            [b"for", _, b"=" | b"," | b"in", ..] => {
                self.enter(Opener::LoopHeader);
                self.declare_list(index + 1);
            }
            [b"do", ..] => match self.open.last_mut() {
                Some(scope) if scope.opener == Opener::LoopHeader => scope.opener = Opener::Block,
                _ => self.enter(Opener::Block),
            },
            [b"if" | b"repeat", ..] => self.enter(Opener::Block),
            [b"else" | b"elseif", ..] if top == Some(Opener::Block) => {
                self.close(self.spans[index].start());
                self.enter(Opener::Block);
            }
            [b"end" | b"until", ..] => {
                self.open.pop_if(|scope| scope.opener == Opener::Constructor);
                self.close(self.spans[index].end());
            }
            [b"{", ..] => self.enter(Opener::Constructor),
            [b"}", ..] => drop(self.open.pop_if(|scope| scope.opener == Opener::Constructor)),
            [b"=", ..] if top != Some(Opener::Constructor) => self.assignment(index),
            _ => {}
        }
    }

    /// `function a.b:c(x, y)`, or `function (x, y)` after the `=` of the last definition.
    fn function(&mut self, keyword: usize) {
        let mut bracket = keyword + 1;
        while self.is_name(bracket) {
            bracket += 1;
            let Some(&(b"." | b":")) = self.words.get(bracket) else { break };
            bracket += 1;
        }
        let count = self.found.len();
        let definition = match self.words[..keyword] {
            [.., b"local"] if bracket > keyword + 1 => Some(self.declare(keyword + 1)),
            _ if bracket > keyword + 1 => self.assign(keyword + 1, bracket - 1).then_some(count),
            [.., _, b"="] => count
                .checked_sub(1)
                .filter(|&last| self.found[last].name.end() == self.spans[keyword - 2].end()),
            _ => None,
        };
        self.enter(Opener::Function(definition));
        let first = self.found.len();
        if self.words.get(bracket) == Some(&&b"("[..]) {
            self.declare_list(bracket + 1);
        }
        let mut parameters: Vec<Span> = self.found[first..].iter().map(|each| each.name).collect();
        let after = bracket + 1 + 2 * parameters.len();
        parameters.extend(self.spans.get(after).filter(|span| span.of(self.source) == b"..."));
        if let Some(definition) = definition.map(|index| &mut self.found[index]) {
            let start = definition.name.start().min(self.spans[keyword].start());
            definition.extent = Span::new(start, definition.name.end());
            definition.parameters = Some(parameters);
        }
    }

    /// The targets in `a, b.c =`, back to the first that is more than names and dots.
    fn assignment(&mut self, equals: usize) {
        let (mut targets, mut end) = (Vec::new(), equals);
        while let Some(last) = end.checked_sub(1).filter(|&last| self.is_name(last)) {
            let mut first = last;
            while first > 1 && self.words[first - 1] == b"." && self.is_name(first - 2) {
                first -= 2;
            }
            if !matches!(self.words[..first], [.., b"."]) {
                targets.push((first, last));
            }
            let [.., b","] = self.words[..first] else { break };
            end = first - 1;
        }
        for &(first, last) in targets.iter().rev() {
            self.assign(first, last);
        }
    }

    /// Records the target between two tokens, unless it is a local. Returns whether it did.
    fn assign(&mut self, first: usize, last: usize) -> bool {
        let name = self.spans[first].to(self.spans[last]);
        let is_same =
            |&local: &usize| self.found[local].name.of(self.source) == name.of(self.source);
        if self.locals.iter().rev().take(MAX_LOCALS).any(is_same) {
            return false;
        }
        self.add(if first == last { DefinitionKind::Global } else { DefinitionKind::Field }, name);
        true
    }

    /// `a, b, c`
    fn declare_list(&mut self, mut index: usize) {
        while self.is_name(index) {
            self.declare(index);
            let Some(&b",") = self.words.get(index + 1) else { break };
            index += 2;
        }
    }

    fn declare(&mut self, token: usize) -> usize {
        self.locals.push(self.found.len());
        self.add(DefinitionKind::Local(self.source.len()), self.spans[token]);
        self.found.len() - 1
    }

    fn add(&mut self, kind: DefinitionKind, name: Span) {
        let in_function = self.in_function();
        self.found.push(Definition { kind, name, extent: name, parameters: None, in_function });
    }

    fn enter(&mut self, opener: Opener) {
        let in_function = self.in_function() || matches!(opener, Opener::Function(_));
        self.open.push(Scope { opener, outer_locals: self.locals.len(), in_function });
    }

    /// Ends the innermost scope at `offset`. Returns whether there was one.
    fn close(&mut self, offset: usize) -> bool {
        let Some(scope) = self.open.pop() else { return false };
        for local in self.locals.drain(scope.outer_locals..) {
            self.found[local].kind = DefinitionKind::Local(offset);
        }
        if let Opener::Function(Some(index)) = scope.opener {
            self.found[index].extent = Span::new(self.found[index].extent.start(), offset);
        }
        true
    }

    fn in_function(&self) -> bool {
        self.open.last().is_some_and(|scope| scope.in_function)
    }

    fn is_name(&self, index: usize) -> bool {
        self.words.get(index).is_some_and(|word| is_name(word))
    }
}
