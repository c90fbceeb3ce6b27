//! Filling a result with draws.

use super::kernels::Kernel;
use super::whole::Whole;
use super::{Bounds, Source};
use bytemuck::cast_slice_mut;

/// The element type of a result.
pub trait Cell: Whole {
    /// Sets each cell to `offset` plus a draw, using no other memory.
    fn fill(source: &mut dyn Source, bounds: Bounds, offset: i64, out: &mut [Self]);
}

impl Cell for i32 {
    fn fill(source: &mut dyn Source, bounds: Bounds, offset: i64, out: &mut [Self]) {
        source.fill_u32(bounds, cast_slice_mut(out));
        if offset != 0 {
            Kernel::active().add(offset as i32, out);
        }
    }
}

impl Cell for f64 {
    fn fill(source: &mut dyn Source, bounds: Bounds, offset: i64, out: &mut [Self]) {
        source.fill_u64(bounds, cast_slice_mut(out));
        Kernel::active().make_doubles(offset, out);
    }
}
