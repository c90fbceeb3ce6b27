//! Designs: samples by stratum, by cluster and in proportion to size, and the arms of a trial.
//!
//! Rows, groups and arms are numbered from 1 in arguments and results, as in [`samplers`].
//!
//! [`samplers`]: crate::samplers

mod allocation;
mod arms;
mod chance;
mod frame;
mod groups;
mod masses;
mod pps;
mod strata;
mod variances;

pub use allocation::*;
pub use arms::*;
pub use frame::{Design, Sample, sample_frame};
pub use groups::Numbering;
pub use masses::Measures;
pub use pps::{Method, Shares, shares};
pub use variances::{Spread, Variance, variances};
