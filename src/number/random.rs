//! glibc's `rand`, so that a seed gives the original's numbers, with a state of its own for
//! each runtime. It is a lagged Fibonacci generator: `r[i] = r[i-3] + r[i-31]`.

const LONG_LAG: usize = 31;
const SHORT_LAG: usize = 3;
const MODULUS: i32 = i32::MAX;

pub(crate) struct Random {
    recent: [u32; LONG_LAG],
    /// The place of the oldest value.
    oldest: usize,
}

impl Random {
    pub(crate) fn new(seed: i32) -> Random {
        let mut value = i64::from(if seed == 0 { 1 } else { seed });
        let recent = std::array::from_fn(|_| {
            let current = value as u32;
            value = (value * 16807).rem_euclid(MODULUS.into());
            current
        });
        let mut random = Random { recent, oldest: SHORT_LAG };
        for _ in 0..10 * LONG_LAG {
            random.next();
        }
        random
    }

    fn next(&mut self) -> u32 {
        let lagged = self.recent[(self.oldest + LONG_LAG - SHORT_LAG) % LONG_LAG];
        let value = self.recent[self.oldest].wrapping_add(lagged);
        self.recent[self.oldest] = value;
        self.oldest = (self.oldest + 1) % LONG_LAG;
        value >> 1
    }

    /// From 0 up to, but never, 1.
    pub(crate) fn fraction(&mut self) -> f64 {
        f64::from(self.next() % MODULUS as u32) / f64::from(MODULUS)
    }
}
