//! The module `dialect`: the traits that our Lua asks for, under the same names on both sides.

use std::borrow::Cow;

use crate::dialect::{ReadFormats, Rounding, Traits, lua5};

pub(crate) enum Field {
    Switch(bool),
    Count(usize),
    /// ASCII. A list has spaces between its words.
    Text(Cow<'static, str>),
}

/// `modules` has the names of one side's modules, in which the dialect's overlays are found.
pub(crate) fn dialect_table(
    traits: &'static Traits,
    modules: impl Iterator<Item = &'static str> + Clone,
) -> Vec<(&'static str, Field)> {
    use Field::{Count, Switch};
    let text = |text: &'static str| Field::Text(text.into());
    let Traits { numbers, patterns, files, tables, .. } = traits;
    let overlays = traits.overlays.iter().flat_map(|&folder| {
        modules.clone().filter(move |name| overlay_folder(name) == Some(folder))
    });
    let formats = match files.formats {
        ReadFormats::Prefixes => "prefixes",
        ReadFormats::Names => "names",
        ReadFormats::OnePattern => "one pattern",
    };
    vec![
        ("is_legacy", Switch(traits.is_legacy)),
        ("globals", Field::Text(traits.global_names().into())),
        ("io_globals", Field::Text(traits.io_names().into())),
        ("lua5_globals", Field::Text(lua5::STOCK_GLOBALS.join(" ").into())),
        ("has_file_globals", Switch(traits.globals().any(|global| global.name == "_INPUT"))),
        ("overlays", Field::Text(overlays.collect::<Vec<_>>().join(" ").into())),
        ("marks_lines", Switch(traits.semantics.marks_lines)),
        ("single_precision", Switch(numbers.single_precision)),
        ("long_bits", Count(numbers.long_bits as usize)),
        ("short_text", Switch(numbers.short_text)),
        ("newer_format", Switch(numbers.newer_format)),
        ("scales_digits", Switch(numbers.strings == Rounding::Scaled)),
        ("class_letters", Field::Text(String::from_utf8_lossy(patterns.class_letters))),
        ("plus", Switch(patterns.plus)),
        ("shortest", Switch(patterns.shortest)),
        ("escapes_hide_brackets", Switch(patterns.escapes_hide_brackets)),
        ("nested_skips", Switch(patterns.nested_skips)),
        ("finds_c_strings", Switch(patterns.finds_c_strings)),
        ("max_captures", Count(patterns.max_captures)),
        ("ends_with_escape", text(patterns.ends_with_escape)),
        ("unclosed_set", text(patterns.unclosed_set)),
        ("short_balance", text(patterns.short_balance)),
        ("formats", text(formats)),
        ("partial_reads", Switch(files.partial_reads)),
        ("handle_arguments", Switch(files.handle_arguments)),
        ("error_numbers", Switch(files.error_numbers)),
        ("layout", text(tables.scheme)),
        ("stride", text(tables.stride)),
        ("growth", text(tables.growth)),
        ("hashes_strings", Switch(tables.hashes_strings)),
        ("list_batch", Count(tables.list_batch)),
        ("record_batch", Count(tables.record_batch)),
        ("presized_arguments", Switch(tables.presized_arguments)),
    ]
}

/// The folder of `dialects/` that a module is in, if any.
pub(crate) fn overlay_folder(module: &str) -> Option<&str> {
    module.strip_prefix("dialects/")?.split('/').next()
}
