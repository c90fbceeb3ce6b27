//! Whole numbers in the element types of a result.

use bytemuck::Pod;
use std::ops::Sub;

/// A type that holds every integer of a result exactly. The caller picks one that is wide enough.
pub trait Whole: Pod + PartialOrd + From<i32> + Sub<Output = Self> {
    /// The cell that holds `value`.
    fn new(value: u64) -> Self;

    /// The value of a cell that is not negative.
    fn get(self) -> u64;

    /// Whether every cell is at least 0 and below `limit`, found without a branch for each.
    #[inline]
    fn all_below(cells: &[Self], limit: u64) -> bool {
        let range = Self::from(0)..Self::new(limit);
        let inside = |cell: &Self| (range.start <= *cell) & (*cell < range.end);
        cells.iter().fold(true, |all, cell| all & inside(cell))
    }

    /// Writes two values, with one store if they fit in a register.
    #[inline]
    fn store_pair(cells: &mut [Self; 2], values: [u32; 2]) {
        *cells = values.map(|value| Self::new(value.into()));
    }
}

impl Whole for i32 {
    #[inline]
    fn new(value: u64) -> Self {
        value as i32
    }

    #[inline]
    fn get(self) -> u64 {
        u64::from(self as u32)
    }

    #[inline]
    fn all_below(cells: &[Self], limit: u64) -> bool {
        let largest = cells
            .iter()
            .fold(0, |largest, &cell| (cell as u32).max(largest));
        u64::from(largest) < limit
    }

    #[cfg(target_endian = "little")]
    #[inline]
    fn store_pair(cells: &mut [Self; 2], [first, second]: [u32; 2]) {
        let both = u64::from(first) | u64::from(second) << 32;
        *bytemuck::cast_mut(cells) = both.to_le_bytes();
    }
}

impl Whole for f64 {
    #[inline]
    fn new(value: u64) -> Self {
        value as i64 as f64
    }

    #[inline]
    fn get(self) -> u64 {
        self as i64 as u64
    }
}
