//! Draws by design. The R code has checked the columns and sizes against each other.

use crate::r::boundary::{interrupted, respond};
use crate::r::transaction::draw;
use crate::r::vectors::{contents, copied, filled, optional, string_objects};
use extendr_api::prelude::*;
use fairdraw_core::designs::{self, Design, Measures, Method, Numbering};
use fairdraw_core::{Result, Watch};

fn number(count: usize, key: impl Fn(usize) -> u64) -> Result<Robj> {
    let mut first = Vec::new();
    let numbers = filled(count as f64, |out| {
        first = Numbering::fill(key, out, &mut Watch::new(&interrupted, 1))?.first;
        Ok(())
    })?;
    Ok(list!(number = numbers, first = copied(&first)?).into())
}

// Numbers the values of an integer, double or character vector by their bits.
#[extendr]
fn rs_number_values(values: Robj) -> Robj {
    respond(|| {
        if values.rtype() == Rtype::Integers {
            let values = contents::<i32>(&values)?;
            return number(values.len(), |i| u64::from(values[i] as u32));
        }
        if values.is_string() {
            // R keeps one copy of each string in each encoding.
            let values = string_objects(&values)?;
            return number(values.len(), |i| values[i] as u64);
        }
        let values = contents::<f64>(&values)?;
        number(values.len(), |i| values[i].to_bits().swap_bytes())
    })
}

#[extendr]
fn rs_number_pairs(left: Robj, right: Robj) -> Robj {
    respond(|| {
        let (left, right) = (contents::<i32>(&left)?, contents::<i32>(&right)?);
        number(left.len(), |i| (left[i] as u64) << 31 ^ right[i] as u64)
    })
}

#[extendr]
fn rs_sample_frame(
    rows: i32,
    strata: Robj,
    clusters: Robj,
    measures: Robj,
    sizes: Robj,
    replace: bool,
    rng: Robj,
) -> Robj {
    respond(|| {
        let design = Design {
            rows: rows as usize,
            strata: optional(&strata)?,
            clusters: optional(&clusters)?,
            measures: optional(&measures)?,
            replace,
        };
        let sizes = contents(&sizes)?;
        draw(&rng, |engine, watch| {
            let sample = designs::sample_frame(engine.cryptographic()?, &design, sizes, watch)?;
            Ok(list!(
                row = copied(&sample.row)?,
                prob = copied(&sample.prob)?,
                units = copied(&sample.units)?,
                draw = copied(&sample.draw)?
            )
            .into())
        })
    })
}

#[extendr]
fn rs_sample_pps(weights: Robj, size: f64, times: f64, systematic: bool, rng: Robj) -> Robj {
    let method = if systematic {
        Method::Systematic
    } else {
        Method::Pivotal
    };
    respond(|| {
        let weights = contents::<f64>(&weights)?;
        draw(&rng, |engine, watch| {
            let source = engine.cryptographic()?;
            let measures = Measures::new(weights, None, watch)?;
            let shares = designs::shares(measures, size as usize, false, watch)?;
            filled(size * times, |out| {
                let mut samples = out.chunks_mut(size.max(1.0) as usize);
                samples.try_for_each(|sample| shares.draw(source, method, sample, watch))
            })
        })
    })
}

#[extendr]
fn rs_inclusion_probabilities(weights: Robj, size: f64) -> Robj {
    respond(|| {
        let (weights, watch) = (contents::<f64>(&weights)?, &mut Watch::new(&interrupted, 4));
        let measures = Measures::new(weights, None, watch)?;
        let shares = designs::shares(measures, size as usize, false, watch)?;
        filled(weights.len() as f64, |out| {
            watch.each(out.len(), |unit| out[unit] = shares.of(unit))
        })
    })
}

extendr_module! {
    mod design;
    fn rs_number_values;
    fn rs_number_pairs;
    fn rs_sample_frame;
    fn rs_sample_pps;
    fn rs_inclusion_probabilities;
}
