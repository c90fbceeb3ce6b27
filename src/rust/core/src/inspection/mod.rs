//! Inspects a population.
