//! Seeded choices. They need only a shared reference, so that one can be an argument of another.

use std::cell::RefCell;
use std::ops::RangeInclusive;

/// The only source of chance in a program.
pub struct Dice(RefCell<fastrand::Rng>);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(RefCell::new(fastrand::Rng::with_seed(seed)))
    }

    pub fn roll(&self, range: RangeInclusive<i32>) -> i32 {
        self.0.borrow_mut().i32(range)
    }

    pub fn one_in(&self, chances: i32) -> bool {
        self.roll(1..=chances) == 1
    }

    /// Panics if there is nothing to pick.
    pub fn pick<'a, T>(&self, choices: &'a [T]) -> &'a T {
        // A `usize` roll would give other programs on a 32-bit machine.
        &choices[self.roll(0..=choices.len() as i32 - 1) as usize]
    }

    pub fn repeat<T>(&self, times: RangeInclusive<i32>, mut make: impl FnMut() -> T) -> Vec<T> {
        (0..self.roll(times)).map(|_| make()).collect()
    }
}
