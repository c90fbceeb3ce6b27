//! Draws the rows of a frame. The units are its rows, or its clusters if it has any.

use super::groups::Members;
use super::strata::{Units, for_each_stratum};
use super::{Measures, Method, Shares, shares};
use crate::memory::{ensure_room, push, reserved, zeroed};
use crate::{Error, Result, Source, Watch, samplers};

/// Columns with a value for each of fewer than 2^31 rows. Groups are numbered as they first appear.
pub struct Design<'a> {
    /// The number of rows.
    pub rows: usize,
    /// Each row's stratum.
    pub strata: Option<&'a [i32]>,
    /// Each row's cluster, which lies within one stratum.
    pub clusters: Option<&'a [i32]>,
    /// Each row's measure of size: finite, and at least zero.
    pub measures: Option<&'a [f64]>,
    /// Whether a unit can be drawn again.
    pub replace: bool,
}

/// The rows drawn, stratum by stratum and in the order drawn.
#[derive(Default)]
pub struct Sample {
    /// The row's number.
    pub row: Vec<i32>,
    /// Its inclusion probability, or with replacement its expected number of draws.
    pub prob: Vec<f64>,
    /// The number of units in its stratum.
    pub units: Vec<i32>,
    /// The number of the draw within its stratum.
    pub draw: Vec<i32>,
}

/// Draws `sizes[j]` units from each stratum `j`, which must have enough of them.
pub fn sample_frame(
    source: &mut dyn Source,
    design: &Design,
    sizes: &[i32],
    watch: &mut Watch,
) -> Result<Sample> {
    let clusters = design.clusters.map(|numbers| Members::new(numbers, watch));
    let frame = Frame {
        design,
        clusters: clusters.transpose()?,
    };
    let count = frame.clusters.as_ref().map_or(design.rows, Members::groups);
    let of_clusters = frame.strata_of_clusters();
    let strata = of_clusters.as_deref().or(design.strata);
    let mut sample = Sample::default();
    sample.reserve(sizes.iter().map(|&size| size as usize).sum())?;
    for_each_stratum(
        source,
        count,
        strata,
        None,
        watch,
        |source, j, units, watch| {
            frame.draw_stratum(source, units, sizes[j] as usize, &mut sample, watch)
        },
    )?;
    Ok(sample)
}

struct Frame<'a> {
    design: &'a Design<'a>,
    clusters: Option<Members>,
}

impl Frame<'_> {
    fn strata_of_clusters(&self) -> Option<Vec<i32>> {
        let (clusters, strata) = (self.clusters.as_ref()?, self.design.strata?);
        let stratum = |cluster| strata[clusters.of(cluster)[0] as usize];
        Some((0..clusters.groups()).map(stratum).collect())
    }

    fn rows_of<'b>(&'b self, unit: &'b u32) -> &'b [u32] {
        match &self.clusters {
            Some(clusters) => clusters.of(*unit as usize),
            None => std::slice::from_ref(unit),
        }
    }

    fn draw_stratum(
        &self,
        source: &mut dyn Source,
        units: Units,
        size: usize,
        sample: &mut Sample,
        watch: &mut Watch,
    ) -> Result<()> {
        let (count, replace) = (units.len() as u64, self.design.replace);
        let mut picks = zeroed::<i32>(size as u64)?;
        let Some(column) = self.design.measures else {
            samplers::simple(source, count, size, replace, &mut picks, watch)?;
            return self.append(units, &picks, None, sample, watch);
        };
        let (mut values, mut ends) = (Vec::new(), Vec::new());
        for i in 0..units.len() {
            for &row in self.rows_of(&(units.get(i) as u32)) {
                push(&mut values, column[row as usize])?;
            }
            push(&mut ends, values.len() as u32)?;
            watch.tick(1)?;
        }
        let measures = Measures::new(&values, self.clusters.as_ref().map(|_| &ends[..]), watch)?;
        let shares = shares(measures, size, replace, watch)?;
        if replace {
            // A row drawn in proportion to its measure draws its cluster in proportion to the sum.
            samplers::weighted(source, &values, true, size, &mut picks, watch)?;
            let unit_of = |row: i32| 1 + ends.partition_point(|&end| end < row as u32) as i32;
            watch.each(size, |i| picks[i] = unit_of(picks[i]))?;
        } else {
            shares.draw(source, Method::Pivotal, &mut picks, watch)?;
        }
        self.append(units, &picks, Some(&*shares), sample, watch)
    }

    fn append(
        &self,
        units: Units,
        picks: &[i32],
        shares: Option<&dyn Shares>,
        sample: &mut Sample,
        watch: &mut Watch,
    ) -> Result<()> {
        let unit = |pick: i32| units.get(pick as usize - 1) as u32;
        let added = picks.iter().map(|&pick| self.rows_of(&unit(pick)).len());
        sample.reserve(added.sum())?;
        let equal = picks.len() as f64 / units.len() as f64;
        for (draw, &pick) in picks.iter().enumerate() {
            let prob = shares.map_or(equal, |shares| shares.of(pick as usize - 1));
            let unit = unit(pick);
            for &row in self.rows_of(&unit) {
                sample.row.push(row as i32 + 1);
                sample.prob.push(prob);
                sample.units.push(units.len() as i32);
                sample.draw.push(draw as i32 + 1);
                watch.tick(2)?;
            }
        }
        Ok(())
    }
}

impl Sample {
    fn reserve(&mut self, more: usize) -> Result<()> {
        let rows = self.row.len() + more;
        if rows > i32::MAX as usize {
            return Err(Error::Invalid(
                "The sample would have more than 2^31 - 1 rows, the limit. Lower `size`.".into(),
            ));
        }
        if rows > self.row.capacity() {
            // The caller copies the result.
            ensure_room(40 * rows as u128)?;
        }
        for column in [&mut self.row, &mut self.units, &mut self.draw] {
            reserved::<i32>(column.try_reserve(more), rows)?;
        }
        reserved::<f64>(self.prob.try_reserve(more), rows)
    }
}
