//! The AVX2 kernel: 32 bytes of keystream a step.

use super::Layers;
use super::portable::{Progress, Rule};
use super::vectors::{self, RANKS, byte_swap, scan};
use std::arch::x86_64::*;

/// AVX2 has no instruction that packs lanes. So for each mask of words that are `width` 32-bit
/// lanes wide, this lists the lanes to keep.
const fn lanes_to_keep<const MASKS: usize>(width: u32) -> [[u32; 8]; MASKS] {
    let mut table = [[0; 8]; MASKS];
    let mut mask = 0;
    while mask < MASKS {
        let (mut lane, mut count) = (0, 0);
        while lane < 8 {
            if mask >> (lane / width) & 1 == 1 {
                table[mask][count] = lane;
                count += 1;
            }
            lane += 1;
        }
        mask += 1;
    }
    table
}

static NARROW: [[u32; 8]; 256] = lanes_to_keep(1);
static WIDE: [[u32; 8]; 16] = lanes_to_keep(2);

pub fn detected() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn scan_u32(rule: Rule, bytes: &[u8], out: &mut [u32]) -> Progress {
    let swap: __m256i = bytemuck::cast(byte_swap::<u32, 32>());
    let shift = _mm256_set1_epi32(rule.shift as i32);
    scan(
        rule,
        bytes,
        out,
        |words| _mm256_srlv_epi32(_mm256_shuffle_epi8(words, swap), shift),
        |values, drops, max| {
            let limits = _mm256_sub_epi32(_mm256_set1_epi32(max as i32), drops);
            let capped = _mm256_cmpeq_epi32(_mm256_min_epu32(values, limits), values);
            _mm256_movemask_ps(_mm256_castsi256_ps(capped)) as u32
        },
        |keep| _mm256_cvtepu8_epi32(bytemuck::cast([RANKS[keep as usize % 256], 0])),
        |values, keep| {
            _mm256_permutevar8x32_epi32(values, bytemuck::cast(NARROW[keep as usize % 256]))
        },
    )
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn scan_u64(rule: Rule, bytes: &[u8], out: &mut [u64]) -> Progress {
    let swap: __m256i = bytemuck::cast(byte_swap::<u64, 32>());
    let shift = _mm256_set1_epi64x(rule.shift.into());
    scan(
        rule,
        bytes,
        out,
        |words| _mm256_srlv_epi64(_mm256_shuffle_epi8(words, swap), shift),
        // The comparison is signed, which is right for values below 2^53.
        |values, drops, max| {
            let bounds = _mm256_sub_epi64(_mm256_set1_epi64x(max as i64 + 1), drops);
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(bounds, values))) as u32
        },
        |keep| _mm256_cvtepu8_epi64(bytemuck::cast([RANKS[keep as usize % 16], 0])),
        |values, keep| {
            _mm256_permutevar8x32_epi32(values, bytemuck::cast(WIDE[keep as usize % 16]))
        },
    )
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn run<T>(plain: impl FnOnce() -> T) -> T {
    plain()
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn inner_points(layers: Layers, bytes: &[u8], out: &mut [f64]) -> usize {
    let swap: __m256i = bytemuck::cast(byte_swap::<u64, 32>());
    let sign = _mm256_set1_epi64x(layers.sign_mask() as i64);
    vectors::inner_points(layers, bytes, out, |words: &[[u8; 8]; 4]| {
        let [a, b, c, d] = layers.edges_of(words);
        let [left, right]: [__m256d; 2] = bytemuck::cast([a, c, b, d]);
        let (outer, inner) = (
            _mm256_unpacklo_pd(left, right),
            _mm256_unpackhi_pd(left, right),
        );
        let words = _mm256_shuffle_epi8(bytemuck::cast(*words), swap);
        let above_one = _mm256_or_pd(
            _mm256_castsi256_pd(_mm256_srli_epi64::<12>(words)),
            _mm256_set1_pd(1.0),
        );
        let x = _mm256_mul_pd(
            _mm256_sub_pd(above_one, _mm256_set1_pd(vectors::ALMOST_ONE)),
            outer,
        );
        let signs = _mm256_castsi256_pd(_mm256_and_si256(_mm256_slli_epi64::<53>(words), sign));
        let outside = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GE_OQ>(x, inner));
        (bytemuck::cast(_mm256_or_pd(x, signs)), outside as u32)
    })
}
