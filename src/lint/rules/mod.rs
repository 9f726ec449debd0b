//! One file for each rule. Its doc comment is the users' page, and the source of `docs/rules.md`.
//! Lint's rules are here, and check's under `check/`.

mod ambiguous_call;
mod and_or_precedence;
mod bad_read_pattern;
mod block_comment;
pub(crate) mod boolean_name;
mod boolean_value;
mod c_comment;
mod call_in_constructor;
mod changed_escape;
mod changed_function;
mod changed_upvalue;
pub(crate) mod check;
mod empty_constructor_part;
mod implicit_arg;
mod indexed_function_name;
pub(crate) mod integer_overflow;
mod invalid_escape;
mod local_before_function;
mod long_string_newline;
mod loop_variable;
pub(crate) mod migration;
mod nested_long_string;
pub(crate) mod number_text;
mod numeral_touches_name;
mod one_value_arguments;
mod parenthesized_call;
mod pipe_name;
pub(crate) mod pragma;
mod read_pattern;
mod removed_global;
mod reserved_name;
mod shadowed_library;
mod special_global;
pub(crate) mod stored_boolean;
pub(crate) mod string_field;
pub(crate) mod syntax_error;
mod table_for;
pub(crate) mod tag_method;
mod tail_recursion;
pub(crate) mod traversal_order;
mod unknown_suppression;
pub(crate) mod unordered_comparison;
mod until_scope;
mod upvalue;

pub(super) static ALL: &[&super::Rule] = &[
    &ambiguous_call::RULE,
    &and_or_precedence::RULE,
    &bad_read_pattern::RULE,
    &block_comment::RULE,
    &boolean_name::RULE,
    &boolean_value::RULE,
    &c_comment::RULE,
    &call_in_constructor::RULE,
    &changed_escape::RULE,
    &changed_function::RULE,
    &changed_upvalue::RULE,
    &empty_constructor_part::RULE,
    &implicit_arg::RULE,
    &indexed_function_name::RULE,
    &integer_overflow::RULE,
    &invalid_escape::RULE,
    &local_before_function::RULE,
    &long_string_newline::RULE,
    &loop_variable::RULE,
    &nested_long_string::RULE,
    &number_text::RULE,
    &numeral_touches_name::RULE,
    &one_value_arguments::RULE,
    &parenthesized_call::RULE,
    &pipe_name::RULE,
    &pragma::RULE,
    &read_pattern::RULE,
    &removed_global::RULE,
    &reserved_name::RULE,
    &shadowed_library::RULE,
    &special_global::RULE,
    &stored_boolean::RULE,
    &string_field::RULE,
    &syntax_error::RULE,
    &table_for::RULE,
    &tag_method::RULE,
    &tail_recursion::RULE,
    &traversal_order::RULE,
    &unknown_suppression::RULE,
    &unordered_comparison::RULE,
    &until_scope::RULE,
    &upvalue::RULE,
];

/// Whether migrate resolves most findings of `rule` by itself. The rules mark the exceptions.
pub(super) fn is_resolved_by_migrate(rule: &super::Rule) -> bool {
    let manual = [
        &bad_read_pattern::RULE,
        &string_field::RULE,
        &syntax_error::RULE,
        &traversal_order::RULE,
        &unknown_suppression::RULE,
    ];
    ALL.contains(&rule) && !manual.contains(&rule)
}

/// What every rule is written with.
mod prelude {
    pub(super) use crate::ReadPattern;
    pub(super) use crate::analysis::walk::Usage;
    pub(super) use crate::dialect::library::columns::Count;
    pub(super) use crate::lint::checker::{Checker, LibraryCall};
    pub(super) use crate::lint::rule::{Check, rule};
    pub(super) use crate::lint::{Rule, Severity, Target};
    pub(super) use crate::syntax::lexeme::Lexeme;
    pub(super) use crate::syntax::tree::*;
}
