//! Batches of rearrangements for permutation tests.

use crate::r::arguments::field;
use crate::r::boundary::{interrupted, respond};
use crate::r::transaction::draw;
use crate::r::vectors::{contents, copied, filled};
use extendr_api::prelude::*;
use fairdraw_core::memory::reserved;
use fairdraw_core::rearrangements::{
    Contrast, Inversion, Linear, Rearrangements, Supply, keep_lowest,
};
use fairdraw_core::{Result, Watch};

/// The rearrangements themselves, or if the scheme has `values`, their linear statistics.
fn batch(scheme: &Robj, supply: Supply, times: f64, watch: &mut Watch) -> Result<Robj> {
    let [units, strata, values, weights, groups] =
        ["units", "strata", "values", "weights", "groups"].map(|name| field(scheme, name));
    let units = units.as_integer().unwrap_or(1) as usize;
    let strata = contents(&strata)?;
    let mut rearrangements = Rearrangements {
        units,
        strata,
        supply,
    };
    if values.is_null() {
        return filled(times * units as f64, |out| rearrangements.fill(out, watch));
    }
    let (values, weights, groups) = (
        contents(&values)?,
        contents(&weights)?,
        contents::<i32>(&groups)?,
    );
    let width = groups.iter().copied().max().unwrap_or(1) as usize;
    let [sizes, firsts] = ["sizes", "firsts"].map(|name| field(scheme, name));
    let (sizes, firsts) = (contents(&sizes)?, contents(&firsts)?);
    let statistic = match (weights, groups) {
        _ if !sizes.is_empty() => Linear::Contrast(Contrast { sizes, firsts }),
        ([], []) => Linear::Signed,
        (_, []) => Linear::Weighted(weights),
        _ => Linear::Grouped(groups, width),
    };
    filled(times * width as f64, |out| {
        rearrangements.summarise(values, &statistic, out, watch)
    })
}

#[extendr]
fn rs_draw_rearrangements(scheme: Robj, times: f64, rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, watch| {
            batch(
                &scheme,
                Supply::Drawn(engine.cryptographic()?),
                times,
                watch,
            )
        })
    })
}

// Also gives the `labels` for the next batch.
#[extendr]
fn rs_list_rearrangements(scheme: Robj, times: f64, labels: Robj) -> Robj {
    respond(|| {
        let (mut labels, watch) = (
            contents::<i32>(&labels)?.to_vec(),
            &mut Watch::new(&interrupted, 1),
        );
        let batch = batch(&scheme, Supply::Listed(&mut labels), times, watch)?;
        Ok(list!(batch = batch, labels = copied(&labels)?).into())
    })
}

#[extendr]
fn rs_ends_beyond(test: Robj, a: Robj, b: Robj, lower: f64, upper: f64) -> Robj {
    respond(|| {
        let number = |name| field(&test, name).as_real().unwrap_or(0.0);
        let inversion = Inversion {
            effect: number("effect"),
            absolute: field(&test, "absolute").as_bool() == Some(true),
            tolerance: number("tolerance"),
        };
        let [lows, highs] = inversion.ends_beyond(contents(&a)?, contents(&b)?, lower, upper);
        Ok(list!(lower = copied(&lows)?, upper = copied(&highs)?).into())
    })
}

// R's partial sort is several times as slow.
#[extendr]
fn rs_keep_lowest(pieces: List, count: f64) -> Robj {
    respond(|| {
        let mut ends = Vec::new();
        for piece in pieces.values() {
            let piece = contents::<f64>(&piece)?;
            reserved::<f64>(ends.try_reserve(piece.len()), ends.len() + piece.len())?;
            ends.extend_from_slice(piece);
        }
        keep_lowest(&mut ends, count as usize);
        copied(&ends)
    })
}

extendr_module! {
    mod permutation;
    fn rs_draw_rearrangements;
    fn rs_list_rearrangements;
    fn rs_ends_beyond;
    fn rs_keep_lowest;
}
