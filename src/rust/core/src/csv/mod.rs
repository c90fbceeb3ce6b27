//! Writes the CSV files of a public draw.
