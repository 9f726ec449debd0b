//! C's `rand`, so that a seed gives the original's numbers, with a state of its own for each runtime.

use crate::dialect::CLibrary;

pub(crate) enum Random {
    Gnu(LaggedFibonacci),
    /// The state of a linear congruential generator, of which 15 bits show.
    Microsoft(u32),
}

impl Random {
    pub(crate) fn new(seed: i32, library: CLibrary) -> Random {
        match library {
            CLibrary::Gnu => Random::Gnu(LaggedFibonacci::new(seed)),
            CLibrary::Microsoft => Random::Microsoft(seed as u32),
        }
    }

    /// From 0 up to, but never, 1.
    pub(crate) fn fraction(&mut self) -> f64 {
        let ratio = |value: u32, largest: u32| f64::from(value % largest) / f64::from(largest);
        match self {
            Random::Gnu(generator) => ratio(generator.next(), MODULUS as u32),
            Random::Microsoft(state) => {
                *state = state.wrapping_mul(214_013).wrapping_add(2_531_011);
                ratio(*state >> 16 & 0x7FFF, 0x7FFF)
            }
        }
    }
}

const LONG_LAG: usize = 31;
const SHORT_LAG: usize = 3;
const MODULUS: i32 = i32::MAX;

/// glibc's generator: `r[i] = r[i-3] + r[i-31]`.
pub(crate) struct LaggedFibonacci {
    recent: [u32; LONG_LAG],
    /// The place of the oldest value.
    oldest: usize,
}

impl LaggedFibonacci {
    fn new(seed: i32) -> LaggedFibonacci {
        let mut value = i64::from(if seed == 0 { 1 } else { seed });
        let recent = std::array::from_fn(|_| {
            let current = value as u32;
            value = (value * 16807).rem_euclid(MODULUS.into());
            current
        });
        let mut generator = LaggedFibonacci { recent, oldest: SHORT_LAG };
        for _ in 0..10 * LONG_LAG {
            generator.next();
        }
        generator
    }

    fn next(&mut self) -> u32 {
        let lagged = self.recent[(self.oldest + LONG_LAG - SHORT_LAG) % LONG_LAG];
        let value = self.recent[self.oldest].wrapping_add(lagged);
        self.recent[self.oldest] = value;
        self.oldest = (self.oldest + 1) % LONG_LAG;
        value >> 1
    }
}
