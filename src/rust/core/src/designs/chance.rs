//! Exact choices among whole numbers of any length. Each reads a random fraction between 0 and 1,
//! a digit at a time, for as long as the answer depends on more digits.

use super::masses::Mass;
use crate::Source;
use num_bigint::BigUint;

/// The digits have this many bits.
pub const DIGIT_BITS: u32 = 20;

/// True with probability `top / bottom`: whether the fraction is less than that.
#[inline]
pub fn chance<T: Mass>(source: &mut dyn Source, mut top: T, bottom: &T) -> bool {
    while top < *bottom {
        if top.is_zero() {
            return false;
        }
        let passed = T::from(source.below(1 << DIGIT_BITS)) * bottom;
        top = top << DIGIT_BITS;
        if top <= passed {
            return false;
        }
        top -= passed;
    }
    true
}

/// A uniform integer below `bound`: the fraction times `bound`, rounded down.
pub fn long_integer(source: &mut dyn Source, bound: &BigUint) -> BigUint {
    let (mut product, mut bits) = (BigUint::ZERO, 0);
    loop {
        let least = &product >> bits;
        if (&product + bound - 1u8) >> bits == least {
            return least;
        }
        product = (product << DIGIT_BITS) + bound * source.below(1 << DIGIT_BITS);
        bits += DIGIT_BITS;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BASE: u64 = 1 << DIGIT_BITS;

    /// Plays these digits and then zeros, and counts how many were read.
    struct Digits<'a>(&'a [u64], usize);

    impl Source for Digits<'_> {
        fn below(&mut self, m: u64) -> u64 {
            assert_eq!(m, BASE);
            self.1 += 1;
            self.0.get(self.1 - 1).copied().unwrap_or(0)
        }

        fn uniform(&mut self) -> f64 {
            panic!("an exact choice drew a uniform")
        }
    }

    /// The first digits of `top / bottom`, by long division.
    fn expansion(top: &BigUint, bottom: &BigUint, count: u32) -> Vec<u64> {
        let digit = |place: u32| ((top << (DIGIT_BITS * place)) / bottom % BASE).try_into();
        (1..=count).map(|place| digit(place).unwrap()).collect()
    }

    fn fractions() -> Vec<(BigUint, BigUint)> {
        let big = |value: u8| BigUint::from(value);
        let huge = big(3).pow(1300);
        vec![
            (big(1), big(3)),
            (big(6), big(7)),
            (big(1), huge.clone()),
            (&huge - 1u8, huge),
        ]
    }

    /// The set of fractions that say yes is just those below the ratio, so its measure is the
    /// ratio.
    #[test]
    fn a_fraction_says_yes_exactly_when_it_is_below_the_ratio() {
        for (top, bottom) in fractions() {
            let digits = expansion(&top, &bottom, 110);
            for (place, &digit) in digits.iter().enumerate() {
                let others = [0, digit.saturating_sub(1), digit + 1, BASE - 1];
                for other in others.into_iter().filter(|&d| d != digit && d < BASE) {
                    let played = [&digits[..place], &[other]].concat();
                    let source = &mut Digits(&played, 0);
                    assert_eq!(chance(source, top.clone(), &bottom), other < digit);
                    assert_eq!(source.1, place + 1);
                }
            }
        }
    }

    #[test]
    fn a_ratio_that_ends_is_decided_at_its_last_digit() {
        let yes = (0..BASE).filter(|&d| chance(&mut Digits(&[d], 0), 3u128, &8));
        assert_eq!(yes.count() as u64, 3 * BASE / 8);
        let unread = &mut Digits(&[], 0);
        assert!(chance(unread, 5u128, &5) && !chance(unread, 0u128, &5) && unread.1 == 0);
    }

    #[test]
    fn a_long_integer_changes_exactly_at_each_multiple_of_one_over_the_bound() {
        for (top, bottom) in fractions() {
            let mut digits = expansion(&top, &bottom, 110);
            let last = (0..110).rfind(|&i| (1..BASE - 1).contains(&digits[i]));
            let last = last.unwrap();
            digits[last] += 1;
            assert_eq!(long_integer(&mut Digits(&digits, 0), &bottom), top);
            digits[last] -= 2;
            assert_eq!(long_integer(&mut Digits(&digits, 0), &bottom), top - 1u8);
        }
    }
}
