//! Draws made before they are asked for.
//!
//! One at a time, each rejected try costs a mispredicted branch, which is most of the time. So
//! while a client repeats one kind of draw, the kernels make them in batches. When it asks for
//! something else, the stream goes back to just after the last one that it took.

use fairdraw_core::Source;
use fairdraw_core::generators::Stream;
use fairdraw_core::integers::kernels::Kernel;
use fairdraw_core::integers::{Bounds, MAX_BOUND};
use fairdraw_core::variates::Shape;

/// The length of a run's first batch, and of its longest.
const BATCHES: (usize, usize) = (16, 1024);

/// A run of fewer draws than this does not repay the draws that are thrown away at its end.
const WORTHWHILE: usize = 128;

/// Bytes to draw singly before the first run, and after one that was not worthwhile.
const PAUSES: (u64, u64) = (256, 1 << 15);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Draw {
    /// The bound is at least 2.
    Below(u64),
    Variate(Shape),
}

impl Draw {
    /// As the header knows it.
    pub fn tag(self) -> u64 {
        match self {
            Self::Below(m) => m,
            Self::Variate(Shape::Normal) => MAX_BOUND + 1,
            Self::Variate(Shape::Exponential) => MAX_BOUND + 2,
        }
    }

    /// Variates are written as their bits.
    fn fill(self, stream: &mut Stream, out: &mut [u64]) {
        match self {
            Self::Below(m) => stream.fill_u64(Bounds::Fixed(m), out),
            Self::Variate(shape) => {
                shape.fill_on(Kernel::active(), stream, bytemuck::cast_slice_mut(out))
            }
        }
    }
}

struct Run {
    draw: Draw,
    /// Draws in all its batches so far.
    made: usize,
    /// The stream's position before the last batch.
    start: u64,
}

pub struct Ahead {
    run: Option<Run>,
    batch: Vec<u64>,
    /// The position from which a run may begin.
    due: u64,
}

impl Ahead {
    pub fn new(position: u64) -> Self {
        Self {
            run: None,
            batch: Vec::new(),
            due: position + PAUSES.0,
        }
    }

    /// The next batch of `draw`, if one is worth making. `left` of the last one were not taken.
    #[inline(always)]
    pub fn next(&mut self, stream: &mut Stream, draw: Draw, left: usize) -> Option<&[u64]> {
        if left > 0 || self.run.as_ref().is_some_and(|run| run.draw != draw) {
            self.stop(stream, left);
        }
        (stream.position() >= self.due).then(|| self.make(stream, draw))
    }

    fn make(&mut self, stream: &mut Stream, draw: Draw) -> &[u64] {
        let made = self.run.as_ref().map_or(0, |run| run.made);
        self.batch.resize((made / 2).clamp(BATCHES.0, BATCHES.1), 0);
        self.run = Some(Run {
            draw,
            made: made.saturating_add(self.batch.len()),
            start: stream.position(),
        });
        draw.fill(stream, &mut self.batch);
        &self.batch
    }

    /// Ends any run, and leaves the stream as if the last `left` draws had not been made.
    #[inline(always)]
    pub fn stop(&mut self, stream: &mut Stream, left: usize) {
        let Some(run) = self.run.take() else {
            return;
        };
        if left > 0 {
            let taken = self.batch.len() - left;
            stream.seek(run.start);
            run.draw.fill(stream, &mut self.batch[..taken]);
        }
        if run.made - left < WORTHWHILE {
            self.due = stream.position() + PAUSES.1;
        }
    }
}
