//! Surveys one script by its syntax tree.

use super::{Feature, SideEffect, Survey, UNLISTED, known_name};
use crate::analysis::MAX_NESTED_CODE;
use crate::analysis::facts::{Facts, callee};
use crate::analysis::library::{Overrides, is_defined_at_start};
use crate::analysis::nan::NanFlow;
use crate::analysis::walk::{Ancestors, Usage, Visitor, walk};
use crate::dialect::Traits;
use crate::dialect::library::columns::Effect;
use crate::dialect::library::{self, Global};
use crate::syntax::parse;
use crate::syntax::tree::{Expression, ExpressionKind, Span, Statement, Suffix};

impl Survey {
    /// Gives nothing if `source` does not parse.
    pub(super) fn of_source(
        source: &[u8],
        traits: &'static Traits,
        depth: usize,
    ) -> Option<Survey> {
        let chunk =
            parse(source, &traits.grammar, &|name| is_defined_at_start(traits, name)).ok()?;
        Some(Survey::of_script(&Facts::gather(&chunk, source, traits), depth))
    }

    /// `depth` counts the `dostring`s around the chunk.
    pub(crate) fn of_script<'a>(facts: &'a Facts<'a>, depth: usize) -> Survey {
        let (survey, ancestors, span) = Default::default();
        let mut surveyor = Surveyor { survey, ancestors, span, facts, depth };
        walk(facts.chunk, &mut surveyor);
        // What the other scripts define changes only what may come back from the shared location.
        if let Some(span) = NanFlow::gather(facts, &Survey::default()).first_escape() {
            surveyor.span = span;
            surveyor.add(&[Feature::StoredNan]);
        }
        surveyor.survey
    }
}

struct Surveyor<'a> {
    survey: Survey,
    ancestors: Ancestors<'a>,
    /// The expression that is being visited.
    span: Span,
    facts: &'a Facts<'a>,
    depth: usize,
}

impl<'a> Surveyor<'a> {
    fn add(&mut self, features: &[Feature]) {
        let (unlisted, listed): (Vec<_>, Vec<_>) =
            features.iter().partition(|feature| UNLISTED.contains(feature));
        self.survey.unlisted.extend::<Vec<Feature>>(unlisted);
        self.note(listed.into_iter().map(SideEffect::Uses));
    }

    fn note(&mut self, effects: impl IntoIterator<Item = SideEffect>) {
        for effect in effects {
            self.survey.effects.entry(effect).or_insert(self.span);
        }
    }

    fn assigns(&mut self, name: &[u8]) {
        self.survey.globals.insert(name.into());
        self.note(known_name(self.facts.traits, name).map(SideEffect::Assigns));
        let effect = library::find(name).and_then(|global| global.effect);
        if matches!(effect, Some(Effect::ErrorHandler | Effect::AlertHandler)) {
            self.add(&[Feature::ErrorHandlers]);
        }
    }

    /// `arguments` are unknown if the function is not called on the spot.
    fn library_use(
        &mut self,
        function: &Global,
        arguments: Option<&'a [Expression<'a>]>,
        usage: Usage<'a>,
    ) {
        let facts = self.facts;
        let text = |index: usize| facts.string(arguments?.get(index)?);
        let first = arguments.and_then(<[_]>::first).map(|first| &facts.resolve(first).kind);
        let Some(effect) = function.effect else { return };
        match effect {
            Effect::SetsTagMethod | Effect::CopiesTagMethods => {
                if matches!(
                    first,
                    None | Some(ExpressionKind::Number(_) | ExpressionKind::Negate(_))
                ) {
                    self.add(&[Feature::DefaultTags]);
                }
                let event = effect.event_argument().map_or(Some(&b""[..]), text);
                // A negation has nil as its second operand, so nil's method serves every table.
                let source = arguments.and_then(|given| callee(facts.resolve(given.first()?)));
                if source.is_some_and(|source| facts.global(source) == Some(b"tag"))
                    && event.is_none_or(|event| event == b"unm")
                {
                    self.add(&[Feature::DefaultTags]);
                }
                self.method(event);
            }
            Effect::SetsFallback if text(0) == Some(b"error") => {
                self.add(&[Feature::ErrorHandlers])
            }
            Effect::SetsFallback => {
                self.add(&[Feature::DefaultTags]);
                self.method(text(0));
            }
            Effect::ReadsTag => {
                let is_no_table = matches!(
                    first,
                    Some(
                        ExpressionKind::Nil | ExpressionKind::Number(_) | ExpressionKind::String(_)
                    )
                );
                if !matches!(usage, Usage::Equated(_) | Usage::Text) {
                    self.add(&[if is_no_table {
                        Feature::ScalarTags
                    } else {
                        Feature::DefaultTags
                    }]);
                }
            }
            Effect::ExposesGlobals if matches!(arguments, Some([])) => {
                self.add(&[Feature::AccessMethods])
            }
            Effect::ExposesGlobals => self.add(&[Feature::AccessMethods, Feature::ReplacedGlobals]),
            Effect::ReadsGlobal => {
                if let Some(named) = text(0).and_then(|name| facts.traits.global(name)) {
                    self.library_use(named, None, usage);
                }
            }
            Effect::AssignsGlobal => text(0).into_iter().for_each(|name| self.assigns(name)),
            Effect::ProtectedCall if arguments.is_none_or(|given| given.len() > 3) => {
                self.add(&[Feature::ErrorHandlers])
            }
            Effect::SetsErrorHandler => self.add(&[Feature::ErrorHandlers]),
            Effect::MakesZeroBytes => self.add(&[Feature::ZeroBytes]),
            Effect::RunsString if self.depth < MAX_NESTED_CODE => {
                if arguments.is_some_and(|given| given.len() > 1) && text(1).is_none() {
                    self.add(&[Feature::ErrorHandlers]);
                }
                let survey = |code| Survey::of_source(code, self.facts.traits, self.depth + 1);
                let inner = text(0).and_then(survey).unwrap_or_default();
                self.survey.globals.extend(inner.globals);
                self.survey.unlisted.extend(inner.unlisted);
                self.note(inner.effects.into_keys());
            }
            _ => {}
        }
    }

    /// A method for `event`, or for any.
    fn method(&mut self, event: Option<&[u8]>) {
        self.add(&[Feature::TagMethods]);
        self.add(match event {
            Some(b"add" | b"sub") => &[Feature::SumMethods],
            Some(b"pow") => &[Feature::PowerMethods],
            Some(b"arith") => {
                &[Feature::SumMethods, Feature::ProductMethods, Feature::PowerMethods]
            }
            Some(b"mul" | b"div" | b"unm") => &[Feature::ProductMethods],
            Some(b"getglobal" | b"setglobal") => &[Feature::VariableMethods],
            Some(b"concat") => &[Feature::ConcatMethods],
            Some(b"lt" | b"le" | b"gt" | b"ge" | b"order") => &[Feature::OrderMethods],
            Some(b"gettable" | b"settable") => &[Feature::AccessMethods],
            Some(_) => &[],
            None => &[
                Feature::SumMethods,
                Feature::ProductMethods,
                Feature::VariableMethods,
                Feature::PowerMethods,
                Feature::ConcatMethods,
                Feature::OrderMethods,
                Feature::AccessMethods,
            ],
        });
    }
}

impl<'a> Visitor<'a> for Surveyor<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, _: &'a Statement<'a>) {}

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        self.span = expression.span;
        if let (Usage::Target, Some(name)) = (usage, self.facts.global(expression)) {
            self.assigns(name);
        }
        match &expression.kind {
            ExpressionKind::String(text) if text.contains(&0) => self.add(&[Feature::ZeroBytes]),
            ExpressionKind::Suffixed(base, suffixes) => {
                if let (Some(function), Suffix::Call { method: None, arguments, .. }) =
                    (self.facts.library_global(base, Overrides::Ignored), &suffixes[0])
                {
                    self.library_use(function, Some(arguments), usage);
                }
            }
            ExpressionKind::Variable(_) if self.facts.global(expression) == Some(b"io") => {
                self.add(&[Feature::ZeroBytes])
            }
            ExpressionKind::Variable(_)
                if !matches!(usage, Usage::Prefix | Usage::Target | Usage::Tested) =>
            {
                if let Some(function) = self.facts.library_global(expression, Overrides::Ignored) {
                    self.library_use(function, None, usage);
                }
            }
            _ => {}
        }
    }
}
