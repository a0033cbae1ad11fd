//! Random choices that are the same on every platform, and the integers that tests are made of.

use fastrand::Rng;
use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;

use super::constants::named_integers;

/// Small numbers come most often, since they are also counts, indices and truth values.
const SMALL: [i8; 16] = [0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5, 7, -1, -3];

pub(super) struct Random {
    generator: Rng,
    /// The unusual integers that the definition names, without their signs.
    pub named: Vec<Int>,
}

impl Random {
    pub fn new(definition: &Definition, seed: u64) -> Self {
        Self { generator: Rng::with_seed(seed), named: named_integers(definition) }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.generator.u32(..bound.max(1) as u32) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        choices.get(self.below(choices.len()))
    }

    /// A position, drawn in proportion to its weight.
    pub fn weighted(&mut self, weights: &[usize]) -> Option<usize> {
        let mut ticket = self.below(weights.iter().sum());
        for (index, &weight) in weights.iter().enumerate() {
            if ticket < weight {
                return Some(index);
            }
            ticket -= weight;
        }
        None
    }

    /// Cuts a whole into this many parts at random points, so that no part is favoured by its position.
    pub fn shares(&mut self, whole: usize, count: usize) -> Vec<usize> {
        let mut cuts: Vec<usize> = (1..count).map(|_| self.below(whole + 1)).collect();
        cuts.extend([0, whole]);
        cuts.sort_unstable();
        cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    pub fn integer(&mut self) -> Int {
        match self.below(16) {
            0 => Int::from(self.generator.i32(-20..=40)),
            1 if let Some(n) = self.named_integer() => n,
            _ => Int::from(SMALL[self.below(SMALL.len())]),
        }
    }

    /// An integer at or just past one that the definition names, on either side of zero.
    pub fn named_integer(&mut self) -> Option<Int> {
        // The earlier ones are written in the file, and the later only calculated.
        let index = self.below(self.named.len()).min(self.below(self.named.len()));
        let named = self.named.get(index)?.clone();
        let near: Int = named + [-1i8, 0, 0, 1, 1, 2][self.below(6)];
        Some(if self.one_in(3) { -near } else { near })
    }
}
