//! The AVX-512 kernel: 64 bytes of keystream a step.

use super::Layers;
use super::portable::{Progress, Rule};
use super::vectors::{self, RANKS, byte_swap, scan};
use std::arch::x86_64::*;

pub fn detected() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && super::avx2::detected()
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
pub fn scan_u32(rule: Rule, bytes: &[u8], out: &mut [u32]) -> Progress {
    let swap: __m512i = bytemuck::cast(byte_swap::<u32, 64>());
    let shift = _mm512_set1_epi32(rule.shift as i32);
    scan(
        rule,
        bytes,
        out,
        |words| _mm512_srlv_epi32(_mm512_shuffle_epi8(words, swap), shift),
        |values, drops, max| {
            let limits = _mm512_sub_epi32(_mm512_set1_epi32(max as i32), drops);
            _mm512_cmple_epu32_mask(values, limits).into()
        },
        |keep| {
            let [low, high] = (keep as u16).to_le_bytes();
            let carried = u64::from(low.count_ones()) * u64::from_le_bytes([1; 8]);
            let bytes = [RANKS[usize::from(low)], RANKS[usize::from(high)] + carried];
            _mm512_cvtepu8_epi32(bytemuck::cast(bytes))
        },
        |values, keep| _mm512_mask_compress_epi32(values, keep as u16, values),
    )
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
pub fn scan_u64(rule: Rule, bytes: &[u8], out: &mut [u64]) -> Progress {
    let swap: __m512i = bytemuck::cast(byte_swap::<u64, 64>());
    let shift = _mm512_set1_epi64(rule.shift.into());
    scan(
        rule,
        bytes,
        out,
        |words| _mm512_srlv_epi64(_mm512_shuffle_epi8(words, swap), shift),
        |values, drops, max| {
            let limits = _mm512_sub_epi64(_mm512_set1_epi64(max as i64), drops);
            _mm512_cmple_epu64_mask(values, limits).into()
        },
        |keep| _mm512_cvtepu8_epi64(bytemuck::cast([RANKS[keep as usize % 256], 0])),
        |values, keep| _mm512_mask_compress_epi64(values, keep as u8, values),
    )
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
pub fn run<T>(plain: impl FnOnce() -> T) -> T {
    plain()
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
pub fn inner_points(layers: Layers, bytes: &[u8], out: &mut [f64]) -> usize {
    let swap: __m512i = bytemuck::cast(byte_swap::<u64, 64>());
    let sign = _mm512_set1_epi64(layers.sign_mask() as i64);
    let evens = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
    let odds = _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15);
    vectors::inner_points(layers, bytes, out, |words: &[[u8; 8]; 8]| {
        let [left, right]: [__m512d; 2] = bytemuck::cast(layers.edges_of(words));
        let [outer, inner] = [evens, odds].map(|lanes| _mm512_permutex2var_pd(left, lanes, right));
        let words = _mm512_shuffle_epi8(bytemuck::cast(*words), swap);
        let above_one = _mm512_or_pd(
            _mm512_castsi512_pd(_mm512_srli_epi64::<12>(words)),
            _mm512_set1_pd(1.0),
        );
        let x = _mm512_mul_pd(
            _mm512_sub_pd(above_one, _mm512_set1_pd(vectors::ALMOST_ONE)),
            outer,
        );
        let signs = _mm512_castsi512_pd(_mm512_and_si512(_mm512_slli_epi64::<53>(words), sign));
        (
            bytemuck::cast(_mm512_or_pd(x, signs)),
            _mm512_cmp_pd_mask::<_CMP_GE_OQ>(x, inner).into(),
        )
    })
}
