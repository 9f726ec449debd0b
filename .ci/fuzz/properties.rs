//! Fuzzes the property that the variable `PROPERTY` names.
#![no_main]

use std::sync::LazyLock;

#[path = "../../compat-tests/fuzz/properties/mod.rs"]
mod properties;

static CHECK: LazyLock<properties::Check> = LazyLock::new(|| {
    let wanted = std::env::var("PROPERTY").unwrap_or_default();
    properties::ALL.iter().find(|(name, _)| *name == wanted).expect("no such property").1
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| CHECK(input));
