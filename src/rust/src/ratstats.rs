//! Replays RAT-STATS.

use extendr_api::prelude::*;

extendr_module! {
    mod ratstats;
}
