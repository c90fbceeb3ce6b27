//! Rounds a table of strata by arms so that its totals are rounded too, and nothing is biased.
//!
//! This is unbiased controlled rounding (Cox 1987), in whole numbers.

use crate::memory::{push, zeroed};
use crate::{Result, Source, Watch};

/// For each stratum of these `sizes`, and within it each arm, whether the arm's ideal count is
/// rounded up. The chance of that is the count's fractional part. Each stratum's counts add up to
/// its size, and each arm's to its ideal total rounded up or down.
///
/// It takes at most one draw for each stratum and arm, and there must be fewer than 2^31 units.
pub fn odd_units(
    source: &mut dyn Source,
    ratio: &[i32],
    sizes: &[u64],
    watch: &mut Watch,
) -> Result<Vec<bool>> {
    let mut table = Table::new(ratio, sizes, watch)?;
    let mut path = Vec::new();
    for row in 0..sizes.len() {
        while let Some(start) = table.find_cycle(row, &mut path) {
            table.shift(source, &path[start..]);
            watch.tick(4 * path.len())?;
        }
    }
    let mut odd = zeroed((sizes.len() * ratio.len()) as u64)?;
    watch.each(odd.len(), |cell| odd[cell] = table.parts[cell] > 0)?;
    Ok(odd)
}

/// A cell is *open* while its part is strictly between 0 and `whole`. Every row and column adds up
/// to a multiple of `whole`, so none has just one open cell.
struct Table {
    whole: u64,
    rows: usize,
    width: usize,
    /// The fractional parts times `whole`, row by row. The last row makes up the columns' sums.
    parts: Vec<u64>,
    /// The rows and then the columns.
    lines: Vec<Line>,
}

#[derive(Default)]
struct Line {
    /// From last to first. Closed cells are dropped only as they are met.
    cells: Vec<usize>,
    /// The step at which the current path left this line.
    left_at: Option<usize>,
}

impl Table {
    fn new(ratio: &[i32], sizes: &[u64], watch: &mut Watch) -> Result<Self> {
        let whole: u64 = ratio.iter().map(|&share| share as u64).sum();
        let (rows, width) = (sizes.len() + 1, ratio.len());
        let lacking = whole - sizes.iter().sum::<u64>() % whole;
        let mut parts = zeroed::<u64>(rows as u64 * width as u64)?;
        watch.each(parts.len(), |cell| {
            let size = sizes.get(cell / width).unwrap_or(&lacking);
            parts[cell] = size * ratio[cell % width] as u64 % whole;
        })?;
        let mut lines = Vec::new();
        (0..rows + width).try_for_each(|_| push(&mut lines, Line::default()))?;
        for cell in (0..parts.len()).rev().filter(|&cell| parts[cell] > 0) {
            push(&mut lines[cell / width].cells, cell)?;
            push(&mut lines[rows + cell % width].cells, cell)?;
            watch.tick(4)?;
        }
        Ok(Self {
            whole,
            rows,
            width,
            parts,
            lines,
        })
    }

    /// Walks from `row` over open cells, along rows and columns in turn, until it comes to a line
    /// that it has been on. The cycle is the `path` from the step that this gives.
    fn find_cycle(&mut self, row: usize, path: &mut Vec<usize>) -> Option<usize> {
        path.clear();
        let mut line = row;
        while self.lines[line].left_at.is_none() {
            let cell = self.first_open(line, path.last().copied())?;
            self.lines[line].left_at = Some(path.len());
            path.push(cell);
            let [its_row, its_column] = self.lines_of(cell);
            line = if line == its_row { its_column } else { its_row };
        }
        let start = self.lines[line].left_at;
        for &cell in path.iter() {
            for line in self.lines_of(cell) {
                self.lines[line].left_at = None;
            }
        }
        start
    }

    fn lines_of(&self, cell: usize) -> [usize; 2] {
        [cell / self.width, self.rows + cell % self.width]
    }

    fn first_open(&mut self, line: usize, except: Option<usize>) -> Option<usize> {
        let closed = |cell: &mut usize| [0, self.whole].contains(&self.parts[*cell]);
        let cells = &mut self.lines[line].cells;
        while cells.pop_if(closed).is_some() {}
        let set_aside = cells.pop_if(|cell| Some(*cell) == except);
        while cells.pop_if(closed).is_some() {}
        let first = cells.last().copied();
        cells.extend(set_aside);
        first
    }

    /// Raises and lowers the cells of a `cycle` by turns until one closes. That keeps every sum,
    /// and the direction is drawn so that each cell keeps its mean.
    fn shift(&mut self, source: &mut dyn Source, cycle: &[usize]) {
        let raised = |step: usize, forward: bool| step.is_multiple_of(2) == forward;
        let room = |forward: bool| {
            let cells = cycle.iter().map(|&cell| self.parts[cell]).enumerate();
            cells.fold(self.whole, |least, (step, part)| {
                least.min(match raised(step, forward) {
                    true => self.whole - part,
                    false => part,
                })
            })
        };
        let (ahead, back) = (room(true), room(false));
        let forward = source.below(ahead + back) < back;
        let amount = if forward { ahead } else { back };
        for (step, &cell) in cycle.iter().enumerate() {
            match raised(step, forward) {
                true => self.parts[cell] += amount,
                false => self.parts[cell] -= amount,
            }
        }
    }
}
