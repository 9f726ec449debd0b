//! A script's survey as the words in its mark, such as `; assigns write; uses handlers`.

use std::collections::BTreeSet;

use bstr::ByteSlice;

use super::{Feature, SideEffect, Survey, UNLISTED, known_name, tokens};
use crate::dialect::Traits;
use crate::syntax::tree::Span;

/// Users' migrated scripts have these words, so none may change.
const WORDS: [(Feature, &str); 11] = [
    (Feature::TagMethods, "methods"),
    (Feature::SumMethods, "sum-methods"),
    (Feature::ConcatMethods, "concat-methods"),
    (Feature::PowerMethods, "power-methods"),
    (Feature::OrderMethods, "own-order"),
    (Feature::StoredNan, "nan"),
    (Feature::AccessMethods, "access-methods"),
    (Feature::DefaultTags, "default-tags"),
    (Feature::ReplacedGlobals, "own-globals"),
    (Feature::ErrorHandlers, "handlers"),
    (Feature::ZeroBytes, "binary-text"),
];

const INFERRED: &str = "; inferred from ";

impl SideEffect {
    /// What stands for it in a mark.
    pub(crate) fn word(self) -> &'static str {
        match self {
            SideEffect::Assigns(name) => name,
            SideEffect::Uses(feature) => {
                WORDS.iter().find(|(each, _)| *each == feature).map_or("", |(_, word)| word)
            }
        }
    }

    fn from_word(word: &[u8], traits: &Traits) -> Option<SideEffect> {
        let feature = WORDS.iter().find(|(_, name)| word == name.as_bytes());
        let feature = feature.map(|&(feature, _)| SideEffect::Uses(feature));
        feature.or_else(|| known_name(traits, word).map(SideEffect::Assigns))
    }
}

impl Survey {
    /// Reads what [`Survey::mark_words`] gives. `rest` follows the start of the mark.
    pub(super) fn of_migrated(rest: &[u8], traits: &'static Traits) -> Survey {
        let (list, code) = rest.split_once_str("]]").unwrap_or((rest, b""));
        let words = list.split(|byte| b"; ".contains(byte));
        let marked: BTreeSet<_> =
            words.filter_map(|word| SideEffect::from_word(word, traits)).collect();
        let has_methods = marked.contains(&SideEffect::Uses(Feature::TagMethods));
        let count = list.split_once_str(INFERRED).and_then(|(_, rest)| rest.split_str(" ").next());
        Survey {
            unlisted: UNLISTED.into_iter().filter(|_| has_methods).collect(),
            inferred_from: count.and_then(|count| count.to_str().ok()?.parse().ok()),
            effects: marked.iter().map(|&effect| (effect, Span::default())).collect(),
            globals: tokens::assigned_names(code, traits).into_iter().map(Box::from).collect(),
            expected: BTreeSet::new(),
            marked: Some(marked),
        }
    }

    /// The words for this script's mark. A script with a syntax error gets no mark, so this one says
    /// which of its `shared` names it expects such a script to assign.
    pub(crate) fn mark_words(&self, tree: &Survey, shared: &BTreeSet<&'static str>) -> String {
        let (names, features): (Vec<_>, _) =
            self.effects.keys().partition(|effect| matches!(effect, SideEffect::Assigns(_)));
        let expected = tree.expected.intersection(shared).copied().map(SideEffect::Assigns);
        // After the first run, a mark cannot speak for all the scripts.
        let is_unlisted =
            |effect: &SideEffect| tree.marked.is_none() && !tree.effects.contains_key(effect);
        let expected = expected.filter(is_unlisted).collect();
        let lists = [("assigns", names), ("uses", features), ("expects", expected)];
        let filled = lists.into_iter().filter(|(_, effects)| !effects.is_empty());
        filled.fold(String::new(), |text, (verb, effects)| {
            let words: Vec<_> = effects.into_iter().map(SideEffect::word).collect();
            format!("{text}; {verb} {}", words.join(" "))
        })
    }

    /// The last words in the mark of a script that counts on what all `count` scripts of its tree do.
    pub(crate) fn inference_words(count: usize) -> String {
        format!("{INFERRED}{count} script{}", if count == 1 { "" } else { "s" })
    }

    /// What this script does that no mark in `tree` lists, and where. The scripts that have those
    /// marks were migrated without it.
    pub(crate) fn missing_from_marks(&self, tree: &Survey) -> Vec<(SideEffect, Span)> {
        let Some(marked) = &tree.marked else { return Vec::new() };
        let effects = self.effects.iter().map(|(&effect, &span)| (effect, span));
        effects.filter(|(effect, _)| !marked.contains(effect)).collect()
    }
}
