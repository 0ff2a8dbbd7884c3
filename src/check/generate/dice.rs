//! Even and weighted choices from quickcheck's generator.

use quickcheck::Gen;

pub trait Dice {
    /// A number from 0 up to `bound`, which is left out and is not 0.
    fn below(&mut self, bound: usize) -> usize;

    fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// One of the choices, each as often as its weight says. Some weight is above 0.
    fn weighted<T: Copy>(&mut self, choices: &[(usize, T)]) -> T {
        let mut ticket = self.below(choices.iter().map(|&(weight, _)| weight).sum());
        let mut at = 0;
        while ticket >= choices[at].0 {
            ticket -= choices[at].0;
            at += 1;
        }
        choices[at].1
    }
}

const BYTES: [u8; 256] = {
    let (mut bytes, mut at) = ([0; 256], 0);
    while at < bytes.len() {
        bytes[at] = at as u8;
        at += 1;
    }
    bytes
};

impl Dice for Gen {
    // `usize::arbitrary` favours the extremes, and `choose` is the one even draw that `Gen` has.
    fn below(&mut self, bound: usize) -> usize {
        self.choose(&BYTES[..bound.min(BYTES.len())]).map_or(0, |&byte| byte.into())
    }
}
