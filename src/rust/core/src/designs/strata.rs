//! Gives each stratum its units and a stream of its own.

use super::groups::Members;
use crate::generators::{Stream, StreamKind};
use crate::samplers::draw_key;
use crate::{Result, Source, Watch};

/// The units of one stratum, from 0.
#[derive(Clone, Copy)]
pub enum Units<'a> {
    /// So many, with no list, since a design without strata has no need of one.
    All(usize),
    Listed(&'a [u32]),
}

impl Units<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::All(count) => count,
            Self::Listed(units) => units.len(),
        }
    }

    pub fn get(self, i: usize) -> usize {
        match self {
            Self::All(_) => i,
            Self::Listed(units) => units[i] as usize,
        }
    }
}

/// Runs `draw` on each stratum in turn, with its index from 0. `strata` numbers the stratum of each
/// of the `count` units. Without strata, `draw` runs once on `source` itself.
///
/// Stratum `j`, from 1, draws from the `sha256` generator with the seed `key/j`. The key is
/// drawn from `source`. If there are `names`, the stratum's own takes the place of `j`.
pub fn for_each_stratum(
    source: &mut dyn Source,
    count: usize,
    strata: Option<&[i32]>,
    names: Option<&[&[u8]]>,
    watch: &mut Watch,
    mut draw: impl FnMut(&mut dyn Source, usize, Units, &mut Watch) -> Result<()>,
) -> Result<()> {
    let Some(strata) = strata else {
        return draw(source, 0, Units::All(count), watch);
    };
    let (key, members) = (draw_key(source), Members::new(strata, watch)?);
    for stratum in 0..members.groups() {
        let number = (stratum + 1).to_string();
        let name = names.map_or(number.as_bytes(), |names| names[stratum]);
        let seed = [key.as_bytes(), b"/", name].concat();
        let stream = &mut Stream::new(StreamKind::Sha256, &seed);
        draw(stream, stratum, Units::Listed(members.of(stratum)), watch)?;
        watch.tick(64)?;
    }
    Ok(())
}
