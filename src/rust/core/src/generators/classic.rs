//! The ordinary generators that the papers discuss. They are for comparison only.

use super::fields::{Reader, ensure};
use super::lcg::{Lcg, parse_numbers};
use crate::{Error, Result};
use rand_core::{Rng, SeedableRng};
use rand_mt::Mt;
use rand_pcg::Pcg32;
use rand_xorshift::XorShiftRng;

/// Which classic generator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClassicKind {
    /// Any LCG. Its seed is `a,c,m,x`.
    Lcg,
    /// 65539 x mod 2^31.
    Randu,
    /// 16807 x mod 2^31 - 1.
    Minstd,
    /// 69069 x mod 2^32.
    SuperDuper,
    /// Wichmann and Hill (1982).
    WichmannHill,
    /// Marsaglia's KISS of 1999.
    Kiss,
    /// The Mersenne Twister, with the seeding of 2002.
    Mt19937,
    /// O'Neill's PCG XSH RR, with 64 bits of state and 32 of output.
    Pcg32,
    /// Marsaglia's xor128 of 2003.
    Xorshift,
    /// Knuth's `x[n] = x[n - 100] - x[n - 37] mod 2^30`.
    LaggedFibonacci,
}

/// The multiplier and modulus of each part of Wichmann-Hill.
const WICHMANN_HILL: [(u32, u32); 3] = [(171, 30269), (172, 30307), (170, 30323)];
const TWISTER_WORDS: usize = 624;
const WORD: u128 = 1 << 32;
/// The stream of PCG's generators that take only a seed.
const PCG_STREAM: u128 = 1_442_695_040_888_963_407 >> 1;
const LAGS: (usize, usize) = (100, 37);
const LAGGED_RANGE: u128 = 1 << 30;

#[derive(Clone, Copy)]
enum Rule {
    Lcg(Lcg),
    WichmannHill,
    Kiss,
    /// The state is the current 624 outputs, from which `rand_mt` can carry on.
    Twister,
    /// The state is the crate's, and then the stream.
    Pcg,
    /// The state is the last four outputs.
    Xorshift,
    /// The state is the last 100 outputs, in a ring.
    Lagged,
}

/// A generator whose outputs are whole numbers below [`range`](Self::range).
pub struct Classic {
    rule: Rule,
    state: Vec<u64>,
    /// Outputs so far.
    pub(super) position: u64,
    /// Set once rejection has given up. The draws since then are void.
    pub(crate) stuck: bool,
}

impl Classic {
    pub(super) fn new(kind: ClassicKind, seed: &str) -> Result<Self> {
        let seed = parse_numbers(seed)?;
        let multiplicative = |a, m| Ok((Rule::Lcg(Lcg::new(a, 0, m)?), in_range(&seed, 1, &[m])?));
        let (rule, state) = match (kind, &seed[..]) {
            (ClassicKind::Lcg, &[a, c, m @ 2..=u128::MAX, x]) => {
                (Rule::Lcg(Lcg::new(a, c, m)?), in_range(&[x], 0, &[m])?)
            }
            (ClassicKind::Lcg, _) => return Err(Error::Invalid("`m` must be at least 2.".into())),
            (ClassicKind::Randu, _) => multiplicative(65539, 1 << 31)?,
            (ClassicKind::Minstd, _) => multiplicative(16807, (1 << 31) - 1)?,
            (ClassicKind::SuperDuper, _) => multiplicative(69069, WORD)?,
            (ClassicKind::WichmannHill, _) => {
                let moduli = WICHMANN_HILL.map(|part| part.1.into());
                (Rule::WichmannHill, several(&seed, &moduli)?)
            }
            (ClassicKind::Kiss, _) => (Rule::Kiss, several(&seed, &[WORD; 4])?),
            (ClassicKind::Pcg32, _) => {
                let both = if let [one] = seed[..] {
                    vec![one, PCG_STREAM]
                } else {
                    seed
                };
                let both = in_range(&both, 0, &[1 << 64, 1 << 63])?;
                (
                    Rule::Pcg,
                    vec![Pcg32::new(both[0], both[1]).state(), both[1]],
                )
            }
            (ClassicKind::Xorshift, _) => (Rule::Xorshift, several(&seed, &[WORD; 4])?),
            (ClassicKind::LaggedFibonacci, _) => (Rule::Lagged, lagged_state(&seed)?),
            (ClassicKind::Mt19937, _) => {
                let key = in_range(&seed, 0, &vec![WORD; seed.len()])?;
                let twister = match key[..] {
                    [one] => Mt::new(one as u32),
                    _ => Mt::new_with_key(key.iter().map(|&word| word as u32).collect::<Vec<_>>()),
                };
                (Rule::Twister, twister_outputs(twister))
            }
        };
        Ok(Self {
            rule,
            state,
            position: 0,
            stuck: false,
        })
    }

    /// One more than the largest possible output.
    pub fn range(&self) -> u128 {
        match self.rule {
            Rule::Lcg(lcg) => lcg.m,
            Rule::WichmannHill => WICHMANN_HILL
                .iter()
                .map(|part| u128::from(part.1))
                .product(),
            Rule::Kiss | Rule::Twister | Rule::Pcg | Rule::Xorshift => WORD,
            Rule::Lagged => LAGGED_RANGE,
        }
    }

    /// The next output.
    pub fn output(&mut self) -> u64 {
        let range = self.range() as u64;
        let index = (self.position % self.state.len() as u64) as usize;
        let state = &mut self.state;
        self.position += 1;
        match self.rule {
            Rule::Lcg(lcg) => {
                state[0] = lcg.step(state[0]);
                state[0]
            }
            Rule::WichmannHill => {
                let parts = state.iter_mut().zip(WICHMANN_HILL).map(|(s, (a, m))| {
                    *s = *s * u64::from(a) % u64::from(m);
                    *s * (range / u64::from(m))
                });
                parts.sum::<u64>() % range
            }
            Rule::Kiss => {
                let (next, output) = kiss(std::array::from_fn(|i| state[i] as u32));
                state.copy_from_slice(&next.map(u64::from));
                output.into()
            }
            Rule::Pcg => {
                let mut pcg = Pcg32::from_state(state[0], state[1]);
                let output = pcg.next_u32();
                state[0] = pcg.state();
                output.into()
            }
            Rule::Xorshift => {
                let words: [_; 4] = std::array::from_fn(|i| (state[i] as u32).to_le_bytes());
                state.rotate_left(1);
                state[3] = XorShiftRng::from_seed(bytemuck::cast(words))
                    .next_u32()
                    .into();
                state[3]
            }
            Rule::Lagged => {
                let (long, short) = LAGS;
                state[index] =
                    state[index].wrapping_sub(state[(index + long - short) % long]) % range;
                state[index]
            }
            Rule::Twister => {
                let output = state[index];
                if index + 1 == TWISTER_WORDS {
                    let outputs: [u32; TWISTER_WORDS] = std::array::from_fn(|i| state[i] as u32);
                    *state = twister_outputs(outputs.into());
                }
                output
            }
        }
    }

    /// The next output over the range. Wichmann-Hill sums three quotients, as published.
    pub fn fraction(&mut self) -> f64 {
        let output = self.output();
        if let Rule::WichmannHill = self.rule {
            let parts = self.state.iter().zip(WICHMANN_HILL);
            return parts
                .map(|(&s, (_, m))| s as f64 / f64::from(m))
                .sum::<f64>()
                .fract();
        }
        output as f64 / self.range() as f64
    }

    /// Writes each number of the state in 8 bytes.
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.extend(self.state.iter().flat_map(|word| word.to_be_bytes()));
    }

    pub(super) fn read(&mut self, position: u64, reader: &mut Reader) -> Result<()> {
        let range = if let Rule::Pcg = self.rule {
            1 << 64
        } else {
            self.range()
        };
        self.position = position;
        for word in &mut self.state {
            *word = reader.u64()?;
            ensure(u128::from(*word) < range)?;
        }
        Ok(())
    }
}

/// Two multiply-with-carry generators, a shift register and an LCG.
fn kiss([z, w, shift, congruential]: [u32; 4]) -> ([u32; 4], u32) {
    let z = 36969 * (z & 0xffff) + (z >> 16);
    let w = 18000 * (w & 0xffff) + (w >> 16);
    let shift = shift ^ (shift << 17);
    let shift = shift ^ (shift >> 13);
    let shift = shift ^ (shift << 5);
    let congruential = congruential.wrapping_mul(69069).wrapping_add(1_234_567);
    let output = ((z << 16).wrapping_add(w) ^ congruential).wrapping_add(shift);
    ([z, w, shift, congruential], output)
}

/// One number gives the top bits of its spread, whose low bits are far from random.
fn lagged_state(seed: &[u128]) -> Result<Vec<u64>> {
    let state = match seed {
        [_] => several(seed, &[WORD; LAGS.0])?
            .iter()
            .map(|word| word >> 2)
            .collect(),
        _ => in_range(seed, 0, &[LAGGED_RANGE; LAGS.0])?,
    };
    if state.iter().all(|word| word % 2 == 0) {
        return Err(Error::Invalid(
            "`seed` must hold an odd number, or no output is odd.".into(),
        ));
    }
    Ok(state)
}

fn twister_outputs(mut twister: Mt) -> Vec<u64> {
    (0..TWISTER_WORDS)
        .map(|_| twister.next_u32().into())
        .collect()
}

/// The seed, if it has one number for each limit, from `least` to below that limit.
fn in_range(seed: &[u128], least: u128, limits: &[u128]) -> Result<Vec<u64>> {
    if seed.len() != limits.len() {
        let or_all = if limits.len() > 1 {
            format!(" or {}", limits.len())
        } else {
            String::new()
        };
        let message = format!(
            "`seed` must hold 1{or_all} number(s) here, not {}.",
            seed.len()
        );
        return Err(Error::Invalid(message));
    }
    let check = |(&value, &limit): (&u128, &u128)| {
        let message = || format!("`seed` must be from {least} to {}, not {value}.", limit - 1);
        let fits = (least..limit).contains(&value);
        fits.then_some(value as u64)
            .ok_or_else(|| Error::Invalid(message()))
    };
    seed.iter().zip(limits).map(check).collect()
}

/// A state of several numbers, given whole or spread from one number as R's `set.seed()` does:
/// by the 51st and later values of `s = 69069 s + 1 mod 2^32`.
fn several(seed: &[u128], limits: &[u128]) -> Result<Vec<u64>> {
    if seed.len() != 1 {
        return in_range(seed, 1, limits);
    }
    let spreader = Lcg::new(69069, 1, WORD)?;
    let start = in_range(seed, 0, &[WORD])?[0];
    let values = std::iter::successors(Some(start), |&s| Some(spreader.step(s))).skip(51);
    Ok(values
        .zip(limits)
        .map(|(s, &limit)| (s % limit as u64).max(1))
        .collect())
}
