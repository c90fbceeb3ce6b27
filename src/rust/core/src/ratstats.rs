//! Replays RAT-STATS.
