//! Checks each property on its samples, and on seeded mutations of them. `.ci/fuzz/run` gives the
//! same properties to libFuzzer.

mod properties;

use std::fs;
use std::panic::catch_unwind;
use std::path::Path;

use bstr::ByteSlice;
use fastrand::Rng;
use properties::support::DIALECTS;

const ROUNDS: usize = 4000;

/// The files that `luac` wrote, or else one input to a line.
fn samples(property: &str) -> Vec<Vec<u8>> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("compat-tests");
    if property == "chunk" {
        let files = fs::read_dir(tests.join("chunks/compiled")).unwrap();
        let mut chunks: Vec<_> =
            files.map(|file| fs::read(file.unwrap().path()).unwrap()).collect();
        chunks.sort();
        return chunks;
    }
    let path = tests.join(format!("fuzz/samples/{property}.txt"));
    fs::read(path).unwrap().lines().map(Vec::from).collect()
}

/// Changes a bit, or copies a few bytes over others. A chunk whose parts move is refused at once.
fn mutate_in_place(input: &mut [u8], dice: &mut Rng) {
    let (length, from) = (dice.usize(1..=8), dice.usize(..input.len() - 8));
    if dice.bool() {
        input[from] ^= 1 << dice.u8(..8);
    } else {
        input.copy_within(from..from + length, from.saturating_sub(4 * dice.usize(1..16)));
    }
}

/// Puts a piece of `donor`, or any one byte, in the place of a piece of `input`.
fn mutate(input: &mut Vec<u8>, donor: &[u8], dice: &mut Rng) {
    let mut piece_of = |bytes: &[u8]| {
        let start = dice.usize(..=bytes.len());
        start..bytes.len().min(start + dice.usize(..6))
    };
    let (old, new) = (piece_of(input), piece_of(donor));
    let byte = [dice.u8(..)];
    input.splice(old, if dice.u8(..4) == 0 { &byte } else { &donor[new] }.iter().copied());
}

#[test]
fn the_properties_hold() {
    for (name, check) in properties::ALL {
        let (samples, mut dice) = (samples(name), Rng::with_seed(1993));
        for round in 0..ROUNDS {
            // Each sample comes first as it is, in each dialect.
            let (pass, mut input) = (round / samples.len(), samples[round % samples.len()].clone());
            for _ in 0..if pass < DIALECTS.len() { 0 } else { dice.usize(1..4) } {
                if name == "chunk" && round % 7 > 0 {
                    mutate_in_place(&mut input, &mut dice);
                } else {
                    mutate(&mut input, &samples[dice.usize(..samples.len())], &mut dice);
                }
            }
            input.push(pass as u8);
            assert!(catch_unwind(|| check(&input)).is_ok(), "{name}: {:?}", input.as_bstr());
        }
    }
}
