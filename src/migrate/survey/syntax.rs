//! Surveys one script by its syntax tree.

use super::{Effect, Habit, Survey, known_name};
use crate::analysis::walk::{Place, Usage, Visitor, walk};
use crate::dialect::Traits;
use crate::lint::facts::Facts;
use crate::lint::library;
use crate::migrate::nan::NanFlow;
use crate::migrate::rewrite::{MAX_NESTED_CODE, is_defined_for_pragma};
use crate::syntax::parse;
use crate::syntax::tree::{Chunk, Expression, ExpressionKind, Span, Statement, Suffix};

impl Survey {
    /// Gives nothing if `source` does not parse.
    pub(super) fn of_source(
        source: &[u8],
        traits: &'static Traits,
        depth: usize,
    ) -> Option<Survey> {
        let chunk =
            parse(source, &traits.grammar, &|name| is_defined_for_pragma(traits, name)).ok()?;
        Some(Survey::of_chunk(&chunk, &Facts::gather(&chunk, source, traits), traits, depth))
    }

    /// `depth` counts the `dostring`s around the chunk.
    pub(in crate::migrate) fn of_chunk<'a>(
        chunk: &'a Chunk<'a>,
        facts: &'a Facts<'a>,
        traits: &'static Traits,
        depth: usize,
    ) -> Survey {
        let (survey, place, span) = Default::default();
        let mut surveyor = Surveyor { survey, place, span, facts, traits, depth };
        walk(chunk, &mut surveyor);
        // What the other scripts define changes only what may come back from the shared place.
        if let Some(span) = NanFlow::gather(chunk, facts, traits, &Survey::default()).first_escape()
        {
            surveyor.span = span;
            surveyor.add(&[Habit::StoredNan]);
        }
        surveyor.survey
    }
}

struct Surveyor<'a, 'f> {
    survey: Survey,
    place: Place<'a>,
    /// The expression that is being visited.
    span: Span,
    facts: &'f Facts<'a>,
    traits: &'static Traits,
    depth: usize,
}

impl<'a> Surveyor<'a, '_> {
    fn add(&mut self, habits: &[Habit]) {
        self.note(habits.iter().copied().map(Effect::Uses));
    }

    fn note(&mut self, effects: impl IntoIterator<Item = Effect>) {
        for effect in effects {
            self.survey.effects.entry(effect).or_insert(self.span);
        }
    }

    fn assigns(&mut self, name: &[u8]) {
        self.survey.globals.insert(name.into());
        self.note(known_name(self.traits, name).map(Effect::Assigns));
        if matches!(name, b"_ERRORMESSAGE" | b"_ALERT") {
            self.add(&[Habit::Handlers]);
        }
    }

    fn library_name(&self, expression: &Expression<'a>) -> Option<&'static str> {
        library::name_in(self.traits, self.facts.global(expression)?)
    }

    /// `arguments` are unknown if the function is not called on the spot.
    fn library_use(
        &mut self,
        name: &str,
        arguments: Option<&'a [Expression<'a>]>,
        usage: Usage<'a>,
    ) {
        let facts = self.facts;
        let text = |index: usize| facts.string(arguments?.get(index)?);
        let first = arguments.and_then(<[_]>::first).map(|first| &facts.resolve(first).kind);
        match name {
            "settagmethod" | "copytagmethods" => {
                if matches!(first, Some(ExpressionKind::Number(_) | ExpressionKind::Negate(_))) {
                    self.add(&[Habit::DefaultTags]);
                }
                self.method(if name == "settagmethod" { text(1) } else { Some(b"") });
            }
            "setfallback" if text(0) == Some(b"error") => self.add(&[Habit::Handlers]),
            "setfallback" => {
                self.add(&[Habit::DefaultTags]);
                self.method(text(0));
            }
            "tag" => {
                let is_no_table = matches!(
                    first,
                    Some(
                        ExpressionKind::Nil | ExpressionKind::Number(_) | ExpressionKind::String(_)
                    )
                );
                if !is_no_table && !matches!(usage, Usage::Equated(_) | Usage::Text) {
                    self.add(&[Habit::DefaultTags]);
                }
            }
            "globals" if matches!(arguments, Some([])) => self.add(&[Habit::Veils]),
            "globals" => self.add(&[Habit::Veils, Habit::OwnGlobals]),
            "setglobal" | "rawsetglobal" => text(0).into_iter().for_each(|name| self.assigns(name)),
            "call" if arguments.is_none_or(|given| given.len() > 3) => self.add(&[Habit::Handlers]),
            "seterrormethod" => self.add(&[Habit::Handlers]),
            "read" | "strchar" => self.add(&[Habit::BinaryText]),
            "dostring" if self.depth < MAX_NESTED_CODE => {
                if arguments.is_some_and(|given| given.len() > 1) && text(1).is_none() {
                    self.add(&[Habit::Handlers]);
                }
                let survey = |code| Survey::of_source(code, self.traits, self.depth + 1);
                let inner = text(0).and_then(survey).unwrap_or_default();
                self.survey.globals.extend(inner.globals);
                self.note(inner.effects.into_keys());
            }
            _ => {}
        }
    }

    /// A method for `event`, or for any.
    fn method(&mut self, event: Option<&[u8]>) {
        self.add(&[Habit::Methods]);
        self.add(match event {
            Some(b"add" | b"sub") => &[Habit::SumMethods],
            Some(b"pow" | b"arith") => &[Habit::PowerMethods],
            Some(b"concat") => &[Habit::ConcatMethods],
            Some(b"lt" | b"le" | b"gt" | b"ge" | b"order") => &[Habit::OwnOrder],
            Some(b"gettable" | b"settable") => &[Habit::Veils],
            Some(_) => &[],
            None => &[
                Habit::SumMethods,
                Habit::PowerMethods,
                Habit::ConcatMethods,
                Habit::OwnOrder,
                Habit::Veils,
            ],
        });
    }
}

impl<'a> Visitor<'a> for Surveyor<'a, '_> {
    fn place(&mut self) -> &mut Place<'a> {
        &mut self.place
    }

    fn statement(&mut self, _: &'a Statement<'a>) {}

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        self.span = expression.span;
        if let (Usage::Target, Some(name)) = (usage, self.facts.global(expression)) {
            self.assigns(name);
        }
        match &expression.kind {
            ExpressionKind::String(text) if text.contains(&0) => self.add(&[Habit::BinaryText]),
            ExpressionKind::Suffixed(base, suffixes) => {
                if let (Some(name), Suffix::Call { method: None, arguments, .. }) =
                    (self.library_name(base), &suffixes[0])
                {
                    self.library_use(name, Some(arguments), usage);
                }
            }
            ExpressionKind::Variable(_) if self.facts.global(expression) == Some(b"io") => {
                self.add(&[Habit::BinaryText])
            }
            ExpressionKind::Variable(_)
                if !matches!(usage, Usage::Prefix | Usage::Target | Usage::Tested) =>
            {
                if let Some(name) = self.library_name(expression) {
                    self.library_use(name, None, usage);
                }
            }
            _ => {}
        }
    }
}
